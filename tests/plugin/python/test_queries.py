"""Each geometric query, on files, literals and formulas. The right values are closed forms."""

import inspect
import math
from concurrent.futures import ThreadPoolExecutor

import pytest
from pytest import approx

import rootbox
from rootbox import Geometry


def circle(radius, x=0.0):
    return Geometry.curve(
        lambda t: (x + radius * rootbox.cos(t), radius * rootbox.sin(t)), (-1, 2 * math.pi - 1)
    )


def test_a_line_enters_and_leaves_a_cube(cube_file):
    result = rootbox.intersect(Geometry.line((-1, 2, 3), (5, 0, 0)), cube_file)
    assert result.complete
    assert [hit.a.u for hit in result.hits] == approx([1, 11])
    assert [(hit.kind, hit.passage) for hit in result.hits] == [
        ("crossing", "enters"),
        ("crossing", "leaves"),
    ]
    assert result.hits[0].a.support is None
    assert result.hits[1].b.point == approx((10, 2, 3))


def test_the_support_on_a_file_selects_that_face(cube_file):
    kind, number = rootbox.closest((4, 5, 13), cube_file).pairs[0].b.support
    face = rootbox.read(f"{cube_file}:{kind}:{number}")
    assert kind == "face"
    assert rootbox.project([[1, 1, 0], [9, 9, 0]], face).distance == approx([10, 10])


def test_first_stops_at_the_first_hit(cube_file):
    hits = rootbox.intersect(Geometry.ray((20, 2, 3), (-1, 0, 0)), cube_file, first=True).hits
    assert [hit.a.u for hit in hits] == approx([10])


def test_a_line_along_a_face_is_an_overlap(cube_file):
    (overlap,) = rootbox.intersect(cube_file, "line:0,5,10:1,0,0").overlaps
    assert (overlap.from_.b.u, overlap.to.b.u) == approx((0, 10), abs=1e-6)
    assert overlap.from_.a.support[0] == "edge"


def test_a_curve_crosses_itself():
    (hit,) = rootbox.intersect(Geometry.curve("t^2, t^3 - t", (-2, 2))).hits
    assert sorted([hit.a.u, hit.b.u]) == approx([-1, 1])


@pytest.mark.parametrize("method", [None, "hyperplane"])
def test_two_circles_cross_twice(method):
    hits = rootbox.intersect(circle(5), circle(5, 6), method=method).hits
    assert sorted(hit.a.point[1] for hit in hits) == approx([-4, 4])


@pytest.mark.parametrize(
    ("point", "state"), [((1, 1, 1), "inside"), ((1, 1, 10), "on"), ((1, 1, 11), "outside")]
)
def test_points_are_classified(cube_file, point, state):
    assert rootbox.classify(point, cube_file).state == state


def test_the_tolerance_reaches_the_query(cube_file):
    assert rootbox.classify((1, 1, 10.001), cube_file, tolerance=0.01).state == "on"


def test_clearance_is_decided_on_both_sides_of_the_distance(cube_file):
    near = rootbox.clearance((13, 14, 5), cube_file, 5.1)
    assert near.closer
    assert math.dist(near.pair.a.point, near.pair.b.point) < 5.1
    far = rootbox.clearance((13, 14, 5), cube_file, 4.9)
    assert not far.closer
    assert far.pair is None


def test_a_circle_has_a_nearest_and_a_farthest_point():
    found = rootbox.extrema((3, 4), circle(2)).extrema
    assert [pair.kind for pair in found] == ["minimum", "maximum"]
    assert [pair.distance for pair in found] == approx([3, 7])


def test_a_ray_is_trapped_between_two_circles():
    trap = rootbox.ray_traps([circle(1), circle(2, 10)]).traps[0]
    assert trap.length == approx(14)
    assert [bounce.point[0] for bounce in trap.bounces] == approx([1, 8])


def test_a_plane_cuts_a_hexagon_from_a_cube(cube_file):
    result = rootbox.section(cube_file, Geometry.plane((5, 5, 5), (1, 1, 1)))
    (contour,) = result.contours
    assert contour.closed
    assert contour.length == approx(30 * math.sqrt(2))
    assert sorted(curve.a for curve in result.curves) == [("face", i) for i in range(1, 7)]
    assert {(curve.type, curve.b) for curve in result.curves} == {("line", None)}
    # The hexagon's inradius.
    assert rootbox.closest((5, 5, 5), contour.shape).distance == approx(2.5 * math.sqrt(6))


def test_each_slice_has_its_own_shapes(cube_file):
    levels = [1, 20, 2]
    slices = rootbox.slice(cube_file, [[x, 0, 0, 1, 1, 1] for x in levels])
    assert [len(layer.contours) for layer in slices] == [1, 1, 1]
    for level, layer in zip(levels, slices, strict=True):
        side = min(level, 30 - level) * math.sqrt(2)
        assert layer.contours[0].length == approx(3 * side)
        center = [level / 3] * 3
        assert rootbox.closest(center, layer.contours[0].shape).distance == approx(side / 12**0.5)


def test_without_a_host_a_shape_is_a_geometry_that_can_be_saved(run_python, cube_file):
    program = f"""
        import pathlib, rootbox
        shape = rootbox.section({str(cube_file)!r}, "plane:0,0,4:0,0,1").contours[0].shape
        pathlib.Path("wire.brep").write_bytes(shape.brep())
        print(type(shape).__name__, rootbox.closest((5, 5, 4), "wire.brep").distance)
    """
    name, distance = run_python("-c", program).split()
    assert (name, float(distance)) == ("Geometry", approx(5))


def test_the_keys_of_a_dict_name_the_parts(cube_file):
    parts = {"one": cube_file, "other": rootbox.read(cube_file)}
    (pair,) = rootbox.clashes(parts).pairs
    assert (pair.relation, pair.a.name, pair.b.name) == ("interfering", "one", "other")
    assert (pair.a.shape, pair.b.shape) == (("solid", 1), ("solid", 2))
    assert 0 < pair.depth <= 5


def test_a_step_file_is_read_in_the_unit_asked_for(models):
    screw = models / "step/screw.step"
    millimetres = rootbox.closest((0, 0, 0), screw).distance
    inches = rootbox.closest((0, 0, 0), rootbox.read(screw, unit="in")).distance
    assert inches == approx(millimetres / 25.4)


def test_threads_share_a_geometry(cube_file):
    cube = rootbox.read(cube_file)
    with ThreadPoolExecutor(4) as pool:
        found = pool.map(lambda z: rootbox.closest((5, 5, z), cube).distance, range(11, 211))
    assert list(found) == approx(list(range(1, 201)))


def test_a_result_reads_as_its_fields(cube_file):
    text = repr(rootbox.closest((5, 5, 5), cube_file))
    assert text.startswith("Distance(complete=True, distance=5.0, ")
    assert "pairs=[LocationPair(a=Location(point=(5.0, 5.0, 5.0), support=None" in text
    assert "... 2 more]" in text  # The centre is as near to all six faces.
    assert repr(rootbox.read(cube_file)).endswith("cube.brep: solids=1, faces=6, edges=12>")


def test_every_call_has_a_docstring():
    public = [getattr(rootbox, name) for name in dir(rootbox) if not name.startswith("_")]
    for kind in [item for item in public if inspect.isclass(item) and item is not rootbox.Error]:
        public += [getattr(kind, name) for name in vars(kind) if not name.startswith("_")]
    assert [item for item in public if callable(item) and not item.__doc__] == []
