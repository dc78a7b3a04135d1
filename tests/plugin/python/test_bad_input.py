"""Bad input raises Error or TypeError, and names the cause."""

import math

import numpy as np
import pytest

import rootbox
from rootbox import Error, Geometry

PLANE = "plane:0,0,0:0,0,1"
NAN, INF = math.nan, math.inf


def unknown():
    return rootbox.System().unknown("x", 0, 1)


CASES = [
    (Error, r"points\[1, 2\] is nan", lambda: rootbox.project([[0] * 3, [0, 0, NAN]], PLANE)),
    (Error, r"points\[0\] is inf", lambda: rootbox.project([INF, 0, 0], PLANE)),
    (Error, "must lie within", lambda: rootbox.project([1e300, 0, 0], PLANE)),
    (Error, r"\(\.\.\., 3\), not \(3, 2\)", lambda: rootbox.project(np.zeros((3, 2)), PLANE)),
    (Error, r"\(\.\.\., 6\), not \(\)", lambda: rootbox.shoot(1.0, PLANE)),
    (Error, "must form an array", lambda: rootbox.project([[0, 0, 0], [0]], PLANE)),
    (TypeError, "complex", lambda: rootbox.project([1j, 0, 0], PLANE)),
    (TypeError, "real numbers", lambda: rootbox.project(None, PLANE)),
    (Error, r"rays\[1\] is zero", lambda: rootbox.shoot([[1] * 6, [0] * 6], PLANE)),
    (Error, "planes", lambda: rootbox.slice(PLANE, [0, 0, 0, 0, 0, 1])),
    (TypeError, "FreeCAD, not object", lambda: Geometry(object())),
    (TypeError, "not NoneType", lambda: rootbox.closest(None, PLANE)),
    (TypeError, "not numpy.ndarray", lambda: rootbox.closest(np.zeros((4, 3)), PLANE)),
    (TypeError, "not numpy.ndarray", lambda: rootbox.closest(np.zeros(()), PLANE)),
    (Error, "empty", lambda: Geometry([])),
    (Error, "NaN", lambda: Geometry((0, NAN, 0))),
    (Error, "2 or 3 numbers, not 4", lambda: Geometry((0, 0, 0, 0))),
    (Error, "finite", lambda: Geometry.line((0, 0, INF), (1, 0, 0))),
    (Error, "direction is zero", lambda: Geometry.plane((0, 0, 0), (0, 0, 0))),
    (Error, "range", lambda: Geometry.curve("t, t", (1, 0))),
    (Error, "two or three", lambda: Geometry.curve(lambda t: [t], (0, 1))),
    (TypeError, "not str", lambda: Geometry.curve(lambda t: [t, "t"], (0, 1))),
    (Error, r"missing\.step", lambda: rootbox.read("missing.step")),
    (Error, "null character", lambda: rootbox.read("a\0b")),
    (Error, "caf\xe9", lambda: rootbox.read("caf\udce9.step")),
    (Error, "unit", lambda: rootbox.read(PLANE, unit="furlong")),
    (Error, "use section", lambda: rootbox.intersect(PLANE, PLANE)),
    (Error, "no solid", lambda: rootbox.clashes(PLANE)),
    (Error, "no host", lambda: rootbox.section(PLANE, PLANE, host="paper")),
    (Error, "tolerance", lambda: rootbox.closest((0, 0, 1), PLANE, tolerance=-1)),
    (Error, "threads", lambda: rootbox.project([0, 0, 1], PLANE, threads=0)),
    (TypeError, "cancelled", lambda: rootbox.project([0, 0, 1], PLANE, cancelled=True)),
    (Error, "no method", lambda: rootbox.solve("x = 0", {"x": (0, 1)}, method="luck")),
    (Error, "'y'", lambda: rootbox.solve("x = y", {"x": (0, 1)})),
    (Error, "domain of x", lambda: rootbox.solve("x = 0", {"x": (0, 1, 2)})),
    (Error, "NaN", lambda: unknown() + NAN),
    (Error, "systems", lambda: unknown() + unknown()),
    (TypeError, "two constraints", lambda: 0 <= unknown() <= 1),
    (TypeError, "not bool", lambda: rootbox.System().require(True)),
    (Error, "NaN", lambda: rootbox.Sketch().add_point("A", (NAN, 0))),
    (Error, "'A'", lambda: rootbox.Sketch().add_line("l", "A", "B")),
    (Error, "glued", lambda: rootbox.Sketch().add_constraint("glued", [])),
    (Error, "two directions", lambda: rootbox.Sketch(normal=(0, 0, 1), x=(0, 0, 1))),
    (Error, "finite", lambda: rootbox.Sketch(origin=(INF, 0, 0))),
]


@pytest.mark.parametrize(("kind", "cause", "call"), CASES, ids=[case[1] for case in CASES])
def test_the_cause_is_named(kind, cause, call):
    with pytest.raises(kind, match=cause):
        call()


def test_an_error_is_a_value_error():
    assert issubclass(Error, ValueError)


def test_a_file_that_crashes_occts_reader_is_an_error(run_python, cube_file):
    # The vertices of an edge become shapes that do not exist yet.
    program = f"""
        import pathlib, re, rootbox, signal
        text = pathlib.Path({str(cube_file)!r}).read_text()
        for broken in (text[:len(text) // 2], re.sub(r"[+-]\\d+ 0 \\*", "+9999999 0 *", text)):
            pathlib.Path("broken.brep").write_text(broken)
            try:
                rootbox.read("broken.brep")
            except rootbox.Error as error:
                print(error)
        try:
            signal.raise_signal(signal.SIGINT)
        except KeyboardInterrupt:
            print("Python has its handler")
    """
    printed = run_python("-c", program)
    assert printed.count("damaged or cut short") == 2
    assert "Python has its handler" in printed
