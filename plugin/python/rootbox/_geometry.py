"""The operand of every query, and the way back from its supports to the caller's own shapes."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from numbers import Real
from typing import Any

import numpy as np

from . import _core, _hosts
from ._arguments import Path, encoded, numbers, type_name
from ._core import Error
from ._expression import Expression, Term, as_expression, build, wrap
from ._hosts import Host, Member, Raw

# A Geometry, or whatever its constructor takes.
Operand = Any


class Geometry:
    """An operand of a query: make it once and query it often.

    It copies what it needs, so later changes to the original have no effect. Any number of threads
    may use one at once. Each query also takes whatever this constructor takes.
    """

    _host: Host | None = None
    _raw: Raw = None
    """The host's shape, in which supports are looked up."""
    _shape: _core.Shape | None = None
    """None for bare geometry."""
    _description = "shape"

    def __init__(self, value: Operand) -> None:
        """Prepare an operand from one of these:

        - a shape of CadQuery, build123d, OCP, pythonocc or FreeCAD;
        - CadQuery's Workplane, Sketch or Assembly, or an object of a FreeCAD document;
        - a list of those, or a dict from names to them;
        - a point of two or three coordinates;
        - a path or a literal, as `read` takes it.
        """
        source = as_geometry(value)
        source._operand  # noqa: B018  It is prepared now, so that errors come now.
        self.__dict__.update(source.__dict__)

    @staticmethod
    def line(point: Iterable[float], direction: Iterable[float]) -> Geometry:
        """Return an endless line. Its parameter is the signed distance from the point."""
        return _literal(
            "line", numbers(point, "the point", 3), numbers(direction, "the direction", 3)
        )

    @staticmethod
    def ray(point: Iterable[float], direction: Iterable[float]) -> Geometry:
        """Return a half-line. Its parameter is the distance from the point."""
        return _literal(
            "ray", numbers(point, "the point", 3), numbers(direction, "the direction", 3)
        )

    @staticmethod
    def plane(point: Iterable[float], normal: Iterable[float]) -> Geometry:
        """Return an endless plane."""
        return _literal("plane", numbers(point, "the point", 3), numbers(normal, "the normal", 3))

    @staticmethod
    def curve(point: str | Callable[[Expression], Iterable[Term]], t: Sequence[float]) -> Geometry:
        """Return a curve of two or three coordinates, for t in the range (low, high).

        `point` is a text such as "t * cos(t), t * sin(t)", or a function of an Expression.
        """
        return _of(_core.Operand.curve(_formulas(point), numbers(t, "the range of t", 2)), "curve")

    @staticmethod
    def surface(
        point: str | Callable[[Expression, Expression], Iterable[Term]],
        u: Sequence[float],
        v: Sequence[float],
    ) -> Geometry:
        """Return a surface of three smooth coordinates: a text in u and v, or a function."""
        ranges = numbers(u, "the range of u", 2), numbers(v, "the range of v", 2)
        return _of(_core.Operand.surface(_formulas(point), *ranges), "surface")

    def at(self, u: Term, v: Term | None = None) -> list[Expression]:
        """Return the point of a curve or an edge, or with `v` of a surface or a face, for a System.

        The parameters are OCCT's. A solution must lie within the range and the trimming.
        """
        point = build(lambda *at: self._operand.at(at), *([u] if v is None else [u, v]))
        graph = point[0]._graph
        if graph and self not in graph.geometries:
            graph.geometries.append(self)
        return point

    def implicit(self, x: Term, y: Term, z: Term) -> Expression:
        """Return a polynomial that is zero on a plane, a quadric or a torus, however trimmed."""
        return build(lambda *point: [self._operand.implicit(*point)], x, y, z)[0]

    def brep(self) -> bytes:
        """Return the shape as the contents of a BREP file."""
        if self._shape is None:
            raise Error(f"{self._description} is bare geometry, not a shape")
        return self._shape.brep()

    @property
    def skipped(self) -> list[str]:
        """The parts of its file that `read` left out, each with its line and the cause."""
        return self._shape.skipped() if self._shape else []

    def __repr__(self) -> str:
        if self._shape is None:
            return f"<rootbox.Geometry {self._description}>"
        counts = ", ".join(
            f"{kind}s={self._shape.count(kind)}" for kind in ("solid", "face", "edge")
        )
        return f"<rootbox.Geometry {self._description}: {counts}>"

    @cached_property
    def _operand(self) -> _core.Operand:
        assert self._shape is not None  # Bare geometry is made with its operand.
        return _core.Operand(self._shape)

    @cached_property
    def _subshapes(self) -> dict[str, Sequence[Raw]]:
        return {}

    def _support(self, kind: str, number: int) -> Any:
        """Return the caller's own sub-shape, or for a file its kind and number."""
        if self._host is None or self._shape is None:
            return kind, number
        if kind not in self._subshapes:
            found = self._host.subshapes(self._raw, kind)
            if len(found) != self._shape.count(kind):
                raise Error(f"the shape has gained or lost a {kind} since its Geometry was made")
            self._subshapes[kind] = found
        return self._host.wrap(self._subshapes[kind][number - 1])


def read(operand: Path, *, unit: str = "mm", skip_unreadable: bool = False) -> Geometry:
    """Read a STEP, IGES or BREP file, or any other operand of the command line.

    Examples are "part.step", "part.step:face:12", "gearbox.step:part:lid" and "plane:0,0,5:0,0,1".
    STEP and IGES are converted to `unit`: um, mm, cm, m, in or ft. With `skip_unreadable`, the
    parts that cannot be read are left out and listed in the result's `skipped`.
    """
    return Geometry(_read(operand, unit, skip_unreadable))


def _read(operand: Path, unit: str = "mm", skip_unreadable: bool = False) -> Geometry:
    try:
        found = _core.read(encoded(operand), unit, bool(skip_unreadable))
    except Error as error:
        raise Error(str(error).replace("--skip-unreadable", "skip_unreadable=True")) from None
    return _of(found, os.fsdecode(operand))


def _of(native: _core.Shape | _core.Operand, description: str) -> Geometry:
    geometry = Geometry.__new__(Geometry)
    geometry._description = description
    if isinstance(native, _core.Shape):
        geometry._shape = native
    else:
        geometry._operand = native
    return geometry


def _literal(kind: str, *fields: list[float]) -> Geometry:
    text = ":".join([kind, *(",".join(map(repr, field)) for field in fields)])
    return _of(_core.Operand.literal(text), text)


def _formulas(point: str | Callable[..., Iterable[Term]]) -> Any:
    if isinstance(point, str):
        return point
    if not callable(point):
        raise TypeError(f"the coordinates must be a text or a function, not {type_name(point)}")
    function = point
    return lambda *at: [as_expression(x)._native for x in function(*(wrap(t, None) for t in at))]


def _is_point(value: Any) -> bool:
    if isinstance(value, np.ndarray):
        return value.ndim == 1 and value.dtype != object
    if isinstance(value, (list, tuple)):
        return bool(value) and isinstance(value[0], Real)
    return type(value).__name__ in ("Vector", "gp_Pnt", "gp_Pnt2d")


def _host_members(value: Any) -> tuple[Host, list[Member]] | None:
    for host in _hosts.imported():
        members = host.members(value)
        if members is not None:
            return host, members
    return None


def _members(value: Any) -> tuple[Host | None, list[Member]]:
    """Return the shapes of an operand and their host. Those of files have none."""
    if isinstance(value, (str, os.PathLike)):
        value = _read(value)
    if isinstance(value, Geometry):
        if value._shape is None:
            raise Error(f"{value._description} is bare geometry, not a shape")
        return value._host, [(value._raw if value._host else value._shape, "")]
    if found := _host_members(value):
        return found
    if not isinstance(value, (Mapping, list, tuple)):
        raise TypeError(
            "expected a Geometry, a path, a point, or a shape of CadQuery, build123d, OCP, "
            f"pythonocc or FreeCAD, not {type_name(value)}"
        )
    hosts: set[Host | None] = set()
    members: list[Member] = []
    for key, item in value.items() if isinstance(value, Mapping) else (("", x) for x in value):
        host, parts = _members(item)
        hosts.add(host)
        for shape, name in parts:
            # A key replaces the name of a single shape, and is put before those of several.
            path = (str(key), "" if key != "" and len(parts) == 1 else name)
            members.append((shape, "/".join(filter(None, path))))
    if len(hosts) > 1:
        raise TypeError("the shapes of one operand must all be of one host, or all from files")
    return next(iter(hosts), None), members


def as_geometry(value: Operand) -> Geometry:
    """Return any operand as a Geometry, which is prepared when a query first needs that."""
    if isinstance(value, Geometry):
        return value
    if isinstance(value, (str, os.PathLike)):
        return _read(value)
    found = _host_members(value)
    if not found and _is_point(value):
        return _literal("point", numbers(value, "a point", 2, 3))
    host, members = found or _members(value)
    if not members:
        raise Error("the shape is empty")
    shapes, names = zip(*members, strict=True)
    if host is None:
        geometry = _of(_core.Shape.compound(shapes), "compound")
    else:
        raw = host.compound(shapes) if len(shapes) > 1 or any(names) else shapes[0]
        geometry = _of(_core.Shape.from_brep(host.write(raw)), f"of {host.name}")
        geometry._host, geometry._raw = host, raw
    if geometry._shape and any(names):
        geometry._shape.name_parts(names)
    return geometry


def host_for(name: str | None, *operands: Geometry) -> Host | None:
    """Return the host of new shapes: the one named, or an operand's, or one that is imported."""
    if name is not None:
        return _hosts.called(name)
    return next(iter([x._host for x in operands if x._host] + _hosts.imported()), None)


def shapes_in(compound: _core.Shape, host: Host | None) -> list[Any]:
    """Return the members of a compound as the host's shapes, or without a host as geometries."""
    if host is None:
        return [_of(child, "shape") for child in compound.children()]
    return [host.wrap(child) for child in host.read_children(compound.brep())]
