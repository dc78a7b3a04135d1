"""Design rules of a CadQuery assembly as tests: run `pytest` on this file."""

import cadquery as cq
import pytest

import rootbox

LEAST_GAP = 0.4


def spindle(wheel_diameter=30):
    """A wheel on a shaft, in a housing whose cavity has the diameter 31."""
    housing = cq.Workplane().box(40, 40, 20).faces(">Z").workplane().cboreHole(8, 31, 12)
    shaft = cq.Workplane().cylinder(30, 4)
    wheel = cq.Workplane().circle(wheel_diameter / 2).circle(4).extrude(8)
    return (
        cq.Assembly(name="spindle")
        .add(housing, name="housing")
        .add(shaft, name="shaft")
        .add(wheel, name="wheel")
    )


def faults(assembly):
    """The pairs that interfere or are too close. Parts may touch, as the shaft and its bore do."""
    result = rootbox.clashes(assembly, gap=LEAST_GAP)
    assert result.complete
    return [(p.relation, p.a.name, p.b.name) for p in result.pairs if p.relation != "touching"]


def test_all_parts_are_clear():
    assert faults(spindle()) == []


@pytest.mark.parametrize(("diameter", "relation"), [(30.5, "near"), (32, "interfering")])
def test_a_larger_wheel_is_caught(diameter, relation):
    assert faults(spindle(diameter)) == [(relation, "spindle/housing", "spindle/wheel")]
