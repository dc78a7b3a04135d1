"""Systems, from text and from Python's operators."""

import copy
import math
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from pytest import approx

import rootbox


def points_of(solution):
    assert solution.complete
    return np.array([root.point for root in solution.roots])


@pytest.mark.parametrize("method", ["auto", "hyperplane", "bernstein-lp"])
def test_a_line_meets_a_circle(method):
    domains = {"y": (-9, 9), "x": (-9, 9)}
    found = rootbox.solve(["x^2 + y^2 = 25", "3 * y = 4 * x"], domains, method=method)
    assert found.unknowns == ["y", "x"]
    assert np.allclose(points_of(found), [[-4, -3], [4, 3]])
    assert [root.status for root in found.roots] == ["unique"] * 2
    low, high = found.roots[1].box[0]
    assert low <= 4 <= high


def test_operators_work_from_both_sides():
    system = rootbox.System()
    x, y = system.unknown("x", 0.5, 9), system.unknown("y", -9, 9)
    system.require(np.float64(1) + 2**x - 6 / x == 7 * (4 - x), abs(-y) / 2 - x, 0 >= +y)  # noqa: SIM300
    assert np.allclose(points_of(rootbox.solve(system)), [[3, -6]])


@pytest.mark.parametrize(
    "name",
    ["sqrt", "exp", "log", *map("".join, product(("", "a"), ("sin", "cos", "tan"), ("", "h")))],
)
def test_each_function_is_its_namesake(name):
    at = 1.5 if name == "acosh" else 0.5
    system = rootbox.System()
    x = system.unknown("x", at - 0.2, at + 0.3)
    system.require(getattr(rootbox, name)(x) == getattr(math, name)(at))
    assert np.allclose(points_of(rootbox.solve(system)), [[at]])


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        (lambda x: rootbox.atan2(x, 2), math.atan2(2.5, 2)),
        (lambda x: rootbox.min(x, 1) + 10 * rootbox.max(x, 1), 26),
        (lambda x: rootbox.floor(x) + 10 * rootbox.ceil(x) + 100 * rootbox.sign(-x), -68),
        (lambda x: rootbox.derivative(x**3, x), 18.75),
        (lambda x: rootbox.bezier([0, 0, 1], x), 6.25),
        (lambda x: rootbox.bezier([[0, 0], [1, 1]], x, 7), 2.5),
        (lambda x: x * rootbox.pi * Fraction(1, 3), 2.5 * math.pi / 3),
    ],
)
def test_the_other_functions(formula, value):
    system = rootbox.System()
    x, y = system.unknown("x", 2.2, 2.9), system.unknown("y", -99, 99)
    system.require(x == 2.5, y == formula(x))
    assert np.allclose(points_of(rootbox.solve(system)), [[2.5, value]])


def test_an_integer_that_no_double_equals_is_enclosed():
    system = rootbox.System()
    x = system.unknown("x", -10, 10)
    system.require(x == rootbox.Expression(2**53 + 1) - 2**53)
    roots = rootbox.solve(system, tolerance=0.1).roots
    assert any(root.box[0][0] <= 1 <= root.box[0][1] for root in roots)


def test_an_inequality_gives_a_cover():
    cover = rootbox.solve("x^2 <= 4", {"x": (-9, 9)}, tolerance=1e-3).cover
    assert sum(part.box[0][1] - part.box[0][0] for part in cover) == approx(4, abs=0.01)


def test_copies_and_domains_leave_the_system_as_it_was():
    system = rootbox.System()
    x = system.unknown("x", -9, 9)
    system.require(x * x == 4)
    other = copy.copy(system)
    other.require(x <= 0)
    assert np.allclose(points_of(rootbox.solve(other)), [[-2]])
    assert np.allclose(points_of(rootbox.solve(system, {"x": (0, 9)})), [[2]])
    assert np.allclose(points_of(rootbox.solve(system)), [[-2], [2]])


def test_a_file_is_read_or_parsed(tmp_path):
    text = "Variables x in [0, 9]; Constraints x^2 = 9; end"
    (tmp_path / "system.mbx").write_text(text)
    for system in (rootbox.System.parse(text), rootbox.System.read(tmp_path / "system.mbx")):
        assert np.allclose(points_of(rootbox.solve(system)), [[3]])


def test_a_text_calls_a_geometry():
    parabola = rootbox.Geometry.curve("t, t^2", (0, 5))
    found = rootbox.solve("c(t) = (x; 9)", {"t": (0, 5), "x": (-9, 9)}, geometries={"c": parabola})
    (location,) = found.roots[0].locations
    assert (location.name, location.point) == ("c", approx((3, 9, 0)))


def test_each_face_in_a_formula_gives_its_own_support(cube_file):
    cube = rootbox.read(cube_file)
    supports = [rootbox.closest(p, cube).pairs[0].b.support for p in ((5, 5, 11), (5, 5, -1))]
    system = rootbox.System()
    for name, (_, number) in zip("ab", supports, strict=True):
        u, v = (system.unknown(name + axis, -20, 20) for axis in "uv")
        x, y, _ = rootbox.read(f"{cube_file}:face:{number}").at(u, v)
        system.require(x == 2, y == 3)
    (root,) = rootbox.solve(system).roots
    assert [at.support for at in root.locations] == supports
    assert np.allclose([at.point for at in root.locations], [[2, 3, 10], [2, 3, 0]])
    assert [at.name for at in root.locations] == ["", ""]


def test_a_plane_has_an_implicit_form():
    system = rootbox.System()
    z = system.unknown("z", -9, 9)
    system.require(rootbox.Geometry.plane((0, 0, 0), (1, 1, 1)).implicit(1, 2, z))
    assert np.allclose(points_of(rootbox.solve(system)), [[-3]])
