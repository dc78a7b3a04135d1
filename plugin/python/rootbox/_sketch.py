"""Constraint sketches: solving, editing and diagnosing."""

from __future__ import annotations

import json
import math
import operator
import os
import threading
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, Union

from . import _core
from ._arguments import Cancelled, Path, encoded, number, numbers, request
from ._core import Error
from ._geometry import Operand, as_geometry, host_for, shapes_in
from ._record import record
from ._results import SketchPose, SketchResult, SketchShapes

# A number, or a formula in the sketch's parameters. Angles are in degrees.
Value = Union[float, str]
Lookup = Callable[[str], Operand]

# The kinds of operand that are text, and so are not relative to a sketch's file.
_LITERALS = ("point", "line", "ray", "plane", "curve", "surface")


class Sketch:
    """Entities and constraints, each with a unique id, and a drawing that solving changes.

    Coordinates are those of the sketch's plane. A call that names something unknown, or of the
    wrong kind, raises Error and changes nothing. Copies are independent. Each edit takes the
    options of `solve`, solves only the components that it affects, and is undone if it fails.
    """

    def __init__(
        self,
        origin: Iterable[float] = (0, 0, 0),
        normal: Iterable[float] = (0, 0, 1),
        x: Iterable[float] = (1, 0, 0),
    ) -> None:
        """Make an empty sketch on a plane, which has an origin, a normal and a direction of x."""
        given = {"origin": origin, "normal": normal, "x": x}
        plane = {key: numbers(value, key, 3) for key, value in given.items()}
        if not all(math.isfinite(x) for triple in plane.values() for x in triple):
            raise Error("the numbers of a sketch's plane must be finite")
        text = json.dumps({"version": 1, "plane": plane, "entities": []})
        self._native = _core.Sketch.parse(text, _resolver(None, ""))
        # A search changes the sketch while it has released the GIL.
        self._lock = threading.RLock()

    @staticmethod
    def parse(text: str, lookup: Lookup | None = None) -> Sketch:
        """Read a sketch from JSON. `lookup` gives the operand for an external entity's `shape`."""
        return _of(_core.Sketch.parse(text, _resolver(lookup, "")))

    @staticmethod
    def read(path: Path, lookup: Lookup | None = None) -> Sketch:
        """Read a sketch file. By default an external shape is a literal, or a file beside it."""
        return _of(_core.Sketch.read(encoded(path), _resolver(lookup, os.path.dirname(path))))

    def json(self) -> str:
        """Return the sketch as it is now, in the form that `parse` reads."""
        with self._lock:
            return self._native.json()

    def add_point(self, id: str, at: Iterable[float]) -> None:
        """Add a point of two coordinates, or of three if it moves in space."""
        with self._lock:
            self._native.add_point(id, numbers(at, "a point", 2, 3))

    def add_line(self, id: str, from_: str, to: str) -> None:
        """Add a line between two points."""
        with self._lock:
            self._native.add_line(id, from_, to)

    def add_circle(self, id: str, center: str, radius: float) -> None:
        """Add a circle round a point."""
        with self._lock:
            self._native.add_circle(id, center, number(radius, "the radius"))

    def add_arc(self, id: str, center: str, from_: str, to: str) -> None:
        """Add an arc, which runs anticlockwise."""
        with self._lock:
            self._native.add_arc(id, center, from_, to)

    def add_ellipse(self, id: str, center: str, axis: str, radius: float) -> None:
        """Add an ellipse. The point `axis` ends one semi-axis, and `radius` is the other."""
        with self._lock:
            self._native.add_ellipse(id, center, axis, number(radius, "the radius"))

    def add_elliptic_arc(
        self, id: str, center: str, axis: str, radius: float, from_: str, to: str
    ) -> None:
        """Add an arc of such an ellipse."""
        with self._lock:
            self._native.add_elliptic_arc(id, center, axis, number(radius, "the radius"), from_, to)

    def add_bspline(
        self,
        id: str,
        poles: Sequence[str],
        *,
        degree: int = 3,
        knots: Iterable[float] = (),
        weights: Iterable[float] = (),
        periodic: bool = False,
        weight_circles: Sequence[str] = (),
    ) -> None:
        """Add a spline. Each knot is repeated by its multiplicity; by default they are uniform.

        In place of `weights`, each pole may have a circle whose radius is its weight.
        """
        knots, weights = numbers(knots, "knots"), numbers(weights, "weights")
        with self._lock:
            self._native.add_bspline(id, poles, degree, knots, weights, periodic, weight_circles)

    def add_external(self, id: str, geometry: Operand, source: str = "") -> None:
        """Add a point, curve or surface that never moves. `json` writes `source` in its place."""
        with self._lock:
            self._native.add_external(id, as_geometry(geometry)._operand, source)

    def set_construction(self, id: str, is_construction: bool = True) -> None:
        """Make a curve one that takes constraints, and is left out of `shapes`."""
        with self._lock:
            self._native.set_construction(id, is_construction)

    def add_parameter(self, name: str, value: Value) -> None:
        """Add a name for a number, or for a formula in other parameters."""
        with self._lock:
            self._native.add_parameter(name, _value(value))

    def add_constraint(
        self,
        type: str,
        on: str | Sequence[str],
        value: Value | None = None,
        *,
        id: str = "",
        side: str = "as_drawn",
        reference: bool = False,
    ) -> str:
        """Add a constraint, such as `("distance", ["A", "B"], 4)`, and return its id.

        Types and sides are those of sketch files. A `reference` dimension only measures.
        """
        ids = [on] if isinstance(on, str) else on
        with self._lock:
            return self._native.add_constraint(
                type, ids, None if value is None else _value(value), id, side, reference
            )

    def remove_constraint(self, id: str) -> None:
        """Remove a constraint."""
        with self._lock:
            self._native.remove_constraint(id)

    def solve(
        self,
        *,
        all: bool = False,
        max_solutions: int = 100,
        region: Iterable[Sequence[float]] = (),
        tolerance: float | None = None,
        time_limit: float | None = None,
        threads: int = 1,
        cancelled: Cancelled | None = None,
    ) -> SketchResult:
        """Solve the sketch. If the status is "solved", the first solution becomes the drawing.

        `all` lists every solution in the `region`, which is a range (low, high) for each axis. The
        time limit is 10 seconds by default. The tolerance is the largest residual, as a length.
        """
        options = _options(all, max_solutions, region, tolerance, time_limit, threads, cancelled)
        with self._lock:
            return record(SketchResult, self._native.solve(options))

    def set_value(self, constraint: str, value: Value, **options: Any) -> SketchResult:
        """Change the value of a constraint, and solve."""
        return self._edit(self._native.set_value, constraint, _value(value), **options)

    def set_parameter(self, name: str, value: Value, **options: Any) -> SketchResult:
        """Change a parameter, and solve."""
        return self._edit(self._native.set_parameter, name, _value(value), **options)

    def set_values(self, values: Mapping[str, Value], **options: Any) -> SketchResult:
        """Change several parameters and constraints as one edit."""
        checked = {name: _value(value) for name, value in dict(values).items()}
        return self._edit(self._native.set_values, checked, **options)

    def drag(self, point: str, target: Iterable[float], **options: Any) -> SketchResult:
        """Move a point as near to `target` as it can get without a jump."""
        return self._edit(self._native.drag, point, numbers(target, "the target", 2, 3), **options)

    def _edit(self, edit: Callable[..., Any], *arguments: Any, **options: Any) -> SketchResult:
        with self._lock:
            return record(SketchResult, edit(*arguments, _options(**options)))

    def adopt(self, solution: Mapping[str, SketchPose]) -> None:
        """Make these poses, such as another of a result's solutions, part of the drawing."""
        if not all(isinstance(pose, SketchPose) for pose in dict(solution).values()):
            raise TypeError("expected one of a result's solutions")
        with self._lock:
            self._native.adopt({id: (pose.at or (), pose.radius) for id, pose in solution.items()})

    def point(self, id: str) -> tuple[float, ...]:
        """Return the three coordinates of a point of the drawing."""
        with self._lock:
            return tuple(self._native.point(id))

    def radius(self, id: str) -> float:
        """Return the radius of a curve of the drawing."""
        with self._lock:
            return self._native.radius(id)

    def shapes(self, host: str | None = None) -> SketchShapes:
        """Return the drawing, placed on its plane, as shapes of a host. See `section` for that."""
        with self._lock:
            ids, wire_count, compound = self._native.shapes()
        shapes = shapes_in(compound, host_for(host))
        others = shapes[len(ids) :]
        edges = dict(zip(ids, shapes, strict=False))
        return SketchShapes(edges=edges, wires=others[:wire_count], faces=others[wire_count:])

    def __copy__(self) -> Sketch:
        with self._lock:
            return _of(self._native.copy())

    def __deepcopy__(self, _memo: object) -> Sketch:
        return self.__copy__()

    def __repr__(self) -> str:
        return "<rootbox.Sketch>"


def _of(native: _core.Sketch) -> Sketch:
    sketch = Sketch()
    sketch._native = native
    return sketch


def _value(value: Value) -> Value:
    return value if isinstance(value, str) else number(value, "a value")


def _resolver(lookup: Lookup | None, folder: str) -> Callable[[str], _core.Operand]:
    def beside(source: str) -> str:
        is_literal = ":" in source and source.split(":")[0].lower() in _LITERALS
        return source if is_literal else os.path.join(folder, source)

    return lambda source: as_geometry((lookup or beside)(source))._operand


def _options(
    all: bool = False,
    max_solutions: int = 100,
    region: Iterable[Sequence[float]] = (),
    tolerance: float | None = None,
    time_limit: float | None = None,
    threads: int = 1,
    cancelled: Cancelled | None = None,
) -> _core.SketchRequest:
    if operator.index(max_solutions) < 0:
        raise Error("max_solutions must not be negative")
    return _core.SketchRequest(
        request(tolerance, time_limit, threads, cancelled),
        bool(all),
        max_solutions,
        [numbers(side, "a range of the region", 2) for side in region],
    )
