"""Finds all solutions of geometric problems, proves it, and says so when it cannot.

    part = rootbox.Geometry(shape)              # of CadQuery, build123d, OCP, pythonocc or FreeCAD
    rootbox.closest(part, other).distance
    rootbox.project(points, part).distance      # (..., 3) -> (...)

Each query takes these options as keywords:

    tolerance   Geometry closer than this counts as intersecting. The default is 1e-7.
    time_limit  Seconds after which the query returns what it has, with `complete` false.
    threads     All cores for `project`, `shoot`, `slice` and `clashes`, and otherwise 1.
    cancelled   A function that is called every 25 ms. Returning true acts as the time limit does.

A query releases the GIL, and Ctrl-C stops it. Bad input raises `Error` or `TypeError`.
"""

from . import _load  # noqa: F401

# isort: split
from ._batches import Projections, RayHits, Shots, project, shoot
from ._core import Error
from ._core import version as __version__  # noqa: F401
from ._expression import (
    Constraint,
    Expression,
    acos,
    acosh,
    asin,
    asinh,
    atan,
    atan2,
    atanh,
    bezier,
    ceil,
    cos,
    cosh,
    derivative,
    exp,
    floor,
    log,
    pi,
    sign,
    sin,
    sinh,
    sqrt,
    tan,
    tanh,
)
from ._expression import max as max
from ._expression import min as min
from ._geometry import Geometry, read
from ._queries import clashes, classify, clearance, closest, extrema, intersect, ray_traps, section
from ._queries import slice as slice
from ._results import (
    Clashes,
    Classification,
    Clearance,
    Distance,
    Extrema,
    Intersection,
    Location,
    RayTraps,
    Section,
    SketchResult,
    SketchShapes,
    Solution,
)
from ._sketch import Sketch
from ._system import System, solve

# `max`, `min` and `slice` are left out, so that `from rootbox import *` hides no built-in.
__all__ = [
    "Clashes", "Classification", "Clearance", "Constraint", "Distance", "Error", "Expression",
    "Extrema", "Geometry", "Intersection", "Location", "Projections", "RayHits", "RayTraps",
    "Section", "Shots", "Sketch", "SketchResult", "SketchShapes", "Solution", "System",
    "acos", "acosh", "asin", "asinh", "atan", "atan2", "atanh", "bezier", "ceil", "clashes",
    "classify", "clearance", "closest", "cos", "cosh", "derivative", "exp", "extrema", "floor",
    "intersect", "log", "pi", "project", "ray_traps", "read", "section", "shoot", "sign", "sin",
    "sinh", "solve", "sqrt", "tan", "tanh",
]  # fmt: skip
