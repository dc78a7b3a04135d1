"""Sketches: building, editing and diagnosing."""

import copy
import json
import math

import pytest
from pytest import approx

import rootbox


@pytest.fixture
def triangle():
    """Its sides are 3, 4 and 5, with the right angle at the origin."""
    sketch = rootbox.Sketch()
    for name, at in {"A": (0, 0), "B": (2.5, 0.2), "C": (0.3, 4.4)}.items():
        sketch.add_point(name, at)
    for name in ("AB", "BC", "CA"):
        sketch.add_line(name, *name)
    sketch.add_parameter("base", 3)
    sketch.add_constraint("fixed", "A")
    sketch.add_constraint("horizontal", "AB")
    sketch.add_constraint("distance", "AB", "base", id="c")
    sketch.add_constraint("distance", ["C", "A"], 4, id="b")
    sketch.add_constraint("distance", "BC", 5, id="a")
    return sketch


def test_a_triangle_is_solved_and_measured(triangle):
    triangle.add_constraint("angle", ["B", "A", "C"], reference=True, id="corner")
    result = triangle.solve()
    assert (result.status, result.certified, result.freedom) == ("solved", True, 0)
    assert result.solutions[0]["C"].at == approx((0, 4), abs=1e-9)
    assert result.measures == {"corner": approx(90)}
    assert triangle.point("B") == approx((3, 0, 0), abs=1e-9)


def test_an_edit_that_goes_too_far_tells_its_limit(triangle):
    assert triangle.solve().limit is None
    limit = triangle.set_value("a", 8).limit
    assert (limit.cause, limit.values) == ("tangency", {"a": approx(3 + 4, abs=1e-3)})


def test_another_solution_is_adopted(triangle):
    result = triangle.solve(all=True, region=[(-9, 9), (-9, 9)])
    assert (result.complete, len(result.solutions)) == (True, 4)
    triangle.adopt(result.solutions[-1])
    assert triangle.point("C") == approx((0, -4, 0), abs=1e-9)


def test_edits_change_the_drawing_and_not_its_copies(triangle):
    triangle.solve()
    before = copy.deepcopy(triangle)
    assert triangle.set_parameter("base", 4).status == "solved"
    triangle.set_value("a", 4, time_limit=5)
    assert triangle.point("C") == approx((2, math.sqrt(12), 0))
    triangle.set_values({"base": 5, "a": 13, "b": "2 * 6"})
    assert rootbox.Sketch.parse(triangle.json()).point("C") == approx((0, 12, 0), abs=1e-8)
    assert before.point("C") == approx((0, 4, 0), abs=1e-9)


def test_a_conflict_names_its_constraints(triangle):
    result = triangle.set_value("a", 8)
    assert result.status == "conflict"
    assert sorted(result.conflicts[0]) == ["a", "b", "c"]


def test_a_dragged_point_stays_on_its_circle(triangle):
    triangle.remove_constraint("a")
    assert triangle.solve().freedom == 1
    triangle.drag("C", (6, 8))
    assert triangle.point("C") == approx((2.4, 3.2, 0), abs=1e-6)


def test_a_side_overrides_the_drawing():
    sketch = rootbox.Sketch()
    sketch.add_external("axis", "line:0,0,0:1,0,0")
    sketch.add_point("O", (0, 3))
    sketch.add_circle("c", "O", 3)
    sketch.add_constraint("radius", "c", 2)
    sketch.add_constraint("tangent", ["axis", "c"], side="right")
    sketch.solve()
    assert (sketch.point("O")[1], sketch.radius("c")) == approx((-2, 2))


def test_each_kind_of_curve_becomes_its_edge_on_the_plane():
    sketch = rootbox.Sketch(origin=(0, 0, 7))
    for name, at in {"O": (0, 0), "X": (4, 0), "Y": (0, 4), "W": (-4, 0)}.items():
        sketch.add_point(name, at)
    sketch.add_point("S", (0, -3))
    sketch.add_arc("arc", "O", "X", "Y")
    sketch.add_ellipse("ellipse", "O", "X", 2)
    sketch.add_elliptic_arc("lower", "O", "X", 3, "W", "S")
    sketch.add_bspline("parabola", ["W", "Y", "X"], degree=2)
    sketch.add_line("hidden", "O", "X")
    sketch.set_construction("hidden")
    edges = sketch.shapes().edges
    found = {name: rootbox.closest((0, 9, 7), edge).distance for name, edge in edges.items()}
    assert found == approx({"arc": 5, "ellipse": 7, "lower": math.hypot(4, 9), "parabola": 7})


def test_an_external_shape_is_a_literal_or_is_looked_up(tmp_path):
    entities = [
        {"id": "P", "type": "point", "at": [0, 0]},
        {"id": "e", "type": "external", "shape": "point:1,2"},
    ]
    constraints = [{"type": "coincident", "on": ["P", "e"]}]
    path = tmp_path / "sketch.json"
    path.write_text(json.dumps({"version": 1, "entities": entities, "constraints": constraints}))
    for lookup, at in ((None, (1, 2)), (lambda _: (3, 4), (3, 4))):
        assert rootbox.Sketch.read(path, lookup).solve().solutions[0]["P"].at == approx(at)
