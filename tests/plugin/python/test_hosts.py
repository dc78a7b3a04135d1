"""The hosts' own shapes, in and out. Each test runs for each host that is installed."""

import math

import hosts
import numpy as np
import pytest
from pytest import approx

import rootbox


def only(name):
    return pytest.mark.skipif(name not in hosts.NAMES, reason=f"{name} is not installed")


def test_a_support_is_the_callers_own_face(host):
    cube, ball = host.box(10, (1, 2, 3)), host.ball(2, (6, 7, 18))
    result = rootbox.closest(cube, ball)
    assert result.distance == approx(3)
    top = max(host.subshapes(cube, "face"), key=lambda face: host.center(face)[2])
    assert host.is_same(result.pairs[0].a.support, top)


def test_edges_are_found_after_the_degenerate_edges_of_a_ball(host):
    cube = host.box(10)
    both = host.compound([host.ball(1, (50, 0, 0)), cube])
    points = [[-1, -1, 5], [5, 11, 11], [11, 5, -1], [-1, -1, -1]]
    found = rootbox.project(points, both)
    assert list(found.support_type) == ["edge", "edge", "edge", "vertex"]
    for point, kind, support in zip(points, found.support_type, found.support, strict=True):
        assert any(host.is_same(support, own) for own in host.subshapes(cube, str(kind)))
        assert rootbox.closest(point, support).distance == approx(
            3**0.5 if kind == "vertex" else 2**0.5
        )


def test_moving_a_shape_does_not_move_its_geometry(host):
    cube = host.box(10)
    geometry = rootbox.Geometry(cube)
    host.move(cube, (0, 0, 100))
    place = rootbox.closest((5, 5, 12), geometry).pairs[0].b
    assert place.point == approx((5, 5, 10))
    assert host.center(place.support) == approx((5, 5, 10))
    assert rootbox.closest((5, 5, 12), cube).distance == approx(88)


def test_coordinates_keep_their_digits(host):
    found = rootbox.project([0, 0, 0], host.box(1, (1000 * math.pi, -0.5, -0.5)))
    assert float(found.distance) == approx(1000 * math.pi, rel=1e-14, abs=0)


def test_a_section_is_the_hosts_wire(host):
    ball = host.ball(5, (0, 0, 0))
    result = rootbox.section("plane:0,0,3:0,0,1", ball)
    (contour,) = result.contours
    assert host.is_valid(contour.shape)
    assert host.length(contour.shape) == approx(8 * math.pi)
    for curve in result.curves:
        assert any(host.is_same(curve.edge, x) for x in host.subshapes(contour.shape, "edge"))
        assert host.is_same(curve.b, host.subshapes(ball, "face")[0])


def test_slices_are_the_hosts_wires_and_may_be_empty(host):
    layers = rootbox.slice(host.ball(5, (0, 0, 0)), [[0, 0, z, 0, 0, 1] for z in (0, 9, 4)])
    lengths = [sum(host.length(contour.shape) for contour in layer.contours) for layer in layers]
    assert lengths == approx([10 * math.pi, 0, 6 * math.pi])
    assert rootbox.section(host.box(1), host.box(1, (5, 0, 0))).curves == []


def test_a_sketch_is_the_hosts_face(host):
    sketch = rootbox.Sketch(origin=(1, 2, 3), normal=(1, 0, 0), x=(0, 1, 0))
    sketch.add_point("O", (0, 0))
    sketch.add_circle("rim", "O", 5)
    sketch.add_circle("bore", "O", 3)
    shapes = sketch.shapes(host.name)
    (face,) = shapes.faces
    assert host.is_valid(face)
    assert host.area(face) == approx(16 * math.pi)
    assert host.center(face) == approx((1, 2, 3))
    assert host.length(shapes.edges["bore"]) == approx(6 * math.pi)
    assert len(shapes.wires) == 2


def test_clashes_give_the_callers_solids_and_names(host):
    parts = {
        "base": host.box(10),
        "lid": host.box(10, (0, 0, 10)),
        "pin": host.ball(1, (5, 5, 0)),
        "guard": host.ball(1, (12, 5, 5)),
    }
    result = rootbox.clashes(parts, 2)
    assert [(pair.relation, pair.a.name, pair.b.name) for pair in result.pairs] == [
        ("interfering", "base", "pin"),
        ("near", "base", "guard"),
        ("touching", "base", "lid"),
    ]
    assert result.pairs[1].distance == approx(1)
    assert host.is_same(result.pairs[2].b.shape, host.subshapes(parts["lid"], "solid")[0])
    assert rootbox.closest((20, 5, 5), parts).pairs[0].b.part == "guard"
    assert rootbox.clashes(parts["base"], parts["pin"], allow=2).pairs[0].relation == "touching"


def test_null_and_empty_shapes_are_errors(host):
    with pytest.raises(rootbox.Error, match="null"):
        rootbox.Geometry(host.null())
    with pytest.raises(rootbox.Error, match="empty"):
        rootbox.Geometry(host.compound([]))


@pytest.mark.parametrize("scope", ["RTLD_LOCAL", "RTLD_GLOBAL"])
@pytest.mark.parametrize("rootbox_first", [True, False])
def test_two_occts_live_in_one_process(host, run_python, models, scope, rootbox_first):
    steps = ["import rootbox", f"host = hosts.ALL[{host.name!r}](); host.box(1)"]
    program = f"""
        import os, sys, hosts
        sys.setdlopenflags(os.RTLD_NOW | os.{scope})
        {"; ".join(steps if rootbox_first else reversed(steps))}
        import os, sys, rootbox  # FreeCAD may have cleared these names.
        assert sys.getdlopenflags() == os.RTLD_NOW | os.{scope}
        assert rootbox.clashes({str(models / "step/screw.step")!r}).solids == 1
        wire = rootbox.section(host.ball(5, (0, 0, 0)), "plane:0,0,3:0,0,1").contours[0].shape
        assert host.is_valid(wire)
        print("length", host.length(wire))
    """
    assert float(run_python("-c", program).split("length")[1].split()[0]) == approx(8 * math.pi)


@only("cadquery")
def test_a_cadquery_assembly_has_its_names_and_places():
    cq = hosts.CadQuery().cq
    block = cq.Workplane().box(2, 2, 2)
    arm = cq.Assembly(name="arm", loc=cq.Location((1, 0, 0)))
    arm.add(block, name="tip", loc=cq.Location((2, 0, 0)))
    machine = cq.Assembly(name="machine").add(block, name="base").add(arm)
    (pair,) = rootbox.clashes(machine, gap=2).pairs
    assert (pair.a.name, pair.b.name) == ("machine/base", "machine/arm/tip")
    assert pair.distance == approx(1)


@only("cadquery")
def test_a_workplane_counts_with_all_of_its_shapes():
    cq = hosts.CadQuery().cq
    sides = cq.Workplane().box(2, 2, 2).faces("|X")
    assert np.allclose(rootbox.project([[3, 0, 0], [-3, 0, 0]], sides).distance, 2)
    assert rootbox.closest(cq.Vector(0, 0, 4), cq.Sketch().circle(1)).distance == approx(4)
    with pytest.raises(rootbox.Error, match="empty"):
        rootbox.Geometry(cq.Workplane())


@only("freecad")
def test_a_freecad_object_has_its_label_and_placement():
    app = hosts.FreeCad().app
    document = app.newDocument()
    base, lid = document.addObject("Part::Box", "Base"), document.addObject("Part::Box", "Lid")
    lid.Placement.Base = app.Vector(0, 0, 11)
    document.recompute()
    (pair,) = rootbox.clashes([base, lid], gap=2).pairs
    assert (pair.a.name, pair.b.name, pair.distance) == ("Base", "Lid", approx(1))
    assert rootbox.closest(app.Vector(5, 5, 25), lid).distance == approx(4)


@only("freecad")
def test_reading_in_another_unit_leaves_the_hosts_unit(models):
    part, screw = hosts.FreeCad().part, str(models / "step/screw.step")
    volume = part.read(screw).Volume
    rootbox.read(screw, unit="in")
    assert part.read(screw).Volume == approx(volume)
