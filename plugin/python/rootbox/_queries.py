"""The geometric queries. The package's docstring describes the options that all of them take."""

from __future__ import annotations

from collections.abc import Iterable
from numbers import Real
from typing import Any

from numpy.typing import ArrayLike

from . import _core
from ._arguments import Cancelled, axes, number, request
from ._core import Error
from ._geometry import Geometry, Operand, as_geometry, host_for, shapes_in
from ._hosts import Host
from ._record import Owners, record
from ._results import (
    Clashes,
    Classification,
    Clearance,
    Distance,
    Extrema,
    Intersection,
    Location,
    OpenPart,
    RayTraps,
    Section,
)


def intersect(
    a: Operand,
    b: Operand | None = None,
    *,
    first: bool = False,
    method: str | None = None,
    tolerance: float | None = None,
    time_limit: float | None = None,
    threads: int = 1,
    cancelled: Cancelled | None = None,
) -> Intersection:
    """Find every place where `a` and `b` come within the tolerance of each other, once.

    One of them must be made of curves or points; for two with faces, use `section`. Without `b`,
    find where the curves of `a` meet themselves. `first` stops at the first hit along the curve.
    With a `method` of `solve`, the query is stated as systems, which is slower.
    """
    options = request(tolerance, time_limit, threads, cancelled, first)
    a = as_geometry(a)
    other = a if b is None else as_geometry(b)
    document = _core.intersect(a._operand, None if b is None else other._operand, method, options)
    curves = other if a._operand.has_surfaces else a
    return record(Intersection, document, {"a": a, "b": other, "pending": curves})


def classify(
    point: Operand,
    solids: Operand,
    *,
    tolerance: float | None = None,
    time_limit: float | None = None,
    threads: int = 1,
    cancelled: Cancelled | None = None,
) -> Classification:
    """Tell whether a point lies inside, outside or on the solids of a shape."""
    options = request(tolerance, time_limit, threads, cancelled)
    document = _core.classify(as_geometry(point)._operand, as_geometry(solids)._operand, options)
    return record(Classification, document)


def closest(
    a: Operand,
    b: Operand,
    *,
    tolerance: float | None = None,
    time_limit: float | None = None,
    threads: int = 1,
    cancelled: Cancelled | None = None,
) -> Distance:
    """Find the least distance between `a` and `b`, and every place that attains it."""
    options = request(tolerance, time_limit, threads, cancelled)
    a, b = as_geometry(a), as_geometry(b)
    return record(Distance, _core.closest(a._operand, b._operand, options), {"a": a, "b": b})


def clearance(
    a: Operand,
    b: Operand,
    limit: float,
    *,
    tolerance: float | None = None,
    time_limit: float | None = None,
    threads: int = 1,
    cancelled: Cancelled | None = None,
) -> Clearance:
    """Tell whether `a` and `b` are closer than `limit`. It stops as soon as it knows."""
    options = request(tolerance, time_limit, threads, cancelled)
    a, b = as_geometry(a), as_geometry(b)
    document = _core.clearance(a._operand, b._operand, number(limit, "the limit"), options)
    return record(Clearance, document, {"a": a, "b": b})


def extrema(
    a: Operand,
    b: Operand,
    *,
    method: str | None = None,
    tolerance: float | None = None,
    time_limit: float | None = None,
    threads: int = 1,
    cancelled: Cancelled | None = None,
) -> Extrema:
    """Find every pair of points at which the distance is stationary.

    With a `method` of `solve`, the query is stated as systems, which is slower.
    """
    options = request(tolerance, time_limit, threads, cancelled)
    a, b = as_geometry(a), as_geometry(b)
    return record(Extrema, _core.extrema(a._operand, b._operand, method, options), {"a": a, "b": b})


def ray_traps(
    mirrors: Iterable[Operand],
    *,
    method: str | None = None,
    tolerance: float | None = None,
    time_limit: float | None = None,
    threads: int = 1,
    cancelled: Cancelled | None = None,
) -> RayTraps:
    """Find every closed path that reflects off 2 to 8 mirrors in turn.

    All are surfaces, or all are curves in one plane. A mirror may come more than once. With a
    `method` of `solve`, the query is stated as systems, which is slower.
    """
    options = request(tolerance, time_limit, threads, cancelled)
    given = list(mirrors)
    # The search knows a mirror that repeats only if it is one Geometry.
    distinct = {id(mirror): as_geometry(mirror) for mirror in given}
    geometries = [distinct[id(mirror)] for mirror in given]
    document = _core.ray_traps([mirror._operand for mirror in geometries], method, options)
    for trap in document["traps"]:
        places = zip(trap["bounces"], geometries, strict=True)
        trap["bounces"] = [record(Location, at, {"": mirror}) for at, mirror in places]
    return record(RayTraps, document)


def section(
    a: Operand,
    b: Operand,
    *,
    host: str | None = None,
    tolerance: float | None = None,
    time_limit: float | None = None,
    threads: int = 1,
    cancelled: Cancelled | None = None,
) -> Section:
    """Find every curve and point in which the faces or surfaces of `a` meet those of `b`.

    The edges and wires are shapes of `host`: "cadquery", "build123d", "freecad", "pythonocc" or
    "ocp". The default is an operand's host, or else the first of these that is imported. With no
    host at all, each shape is a Geometry.
    """
    options = request(tolerance, time_limit, threads, cancelled)
    a, b = as_geometry(a), as_geometry(b)
    maker = host_for(host, a, b)
    return _sections(*_core.section(a._operand, b._operand, options), maker, {"a": a, "b": b})[0]


def slice(
    geometry: Operand,
    planes: ArrayLike,
    *,
    host: str | None = None,
    tolerance: float | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
    cancelled: Cancelled | None = None,
) -> list[Section]:
    """Return the `section` of `geometry` with each plane. The time limit is for all together.

    `planes` has the shape (n, 6): a point and a normal in each row.
    """
    options = request(tolerance, time_limit, threads, cancelled)
    rows = axes(planes, "planes")
    if rows.ndim != 2:
        raise Error(f"planes must have the shape (n, 6), not {rows.shape}")
    a = as_geometry(geometry)
    maker = host_for(host, a)
    return _sections(*_core.slice(a._operand, rows.tolist(), options), maker, {"a": a})


def _sections(
    documents: list[dict[str, Any]], compound: _core.Shape, host: Host | None, owners: Owners
) -> list[Section]:
    shapes = iter(shapes_in(compound, host))
    for document in documents:
        for curve in document["curves"]:
            curve["edge"] = next(shapes)
        for contour in document["contours"]:
            contour["shape"] = next(shapes)
    return [record(Section, document, owners) for document in documents]


def clashes(
    a: Operand,
    b: Operand | None = None,
    gap: float = 0,
    *,
    allow: float = 0,
    pair_time_limit: float | None = None,
    tolerance: float | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
    cancelled: Cancelled | None = None,
) -> Clashes:
    """Find every pair of solids that interfere, touch, or are closer than `gap`.

    The pairs are those within `a`, or those of one solid of `a` and one of `b`. The parts have
    names if an operand is a file, an assembly, or a dict from names to shapes. An interference up
    to the depth `allow` counts as touching. After `pair_time_limit`, 5 seconds by default, a pair
    is `unknown`.
    """
    if isinstance(b, Real) and gap == 0:  # clashes(assembly, gap), as in C++.
        gap, b = float(b), None
    options = request(tolerance, time_limit, threads, cancelled)
    a = as_geometry(a)
    owners = {"a": a, "b": a if b is None else as_geometry(b)}
    document = _core.clashes(
        _solids(a),
        None if b is None else _solids(owners["b"]),
        number(gap, "the gap"),
        number(allow, "the allowed depth"),
        None if pair_time_limit is None else number(pair_time_limit, "the time limit of a pair"),
        options,
    )
    document["open"] = [record(OpenPart, x, {"": owners[x["operand"]]}) for x in document["open"]]
    return record(Clashes, document, owners)


def _solids(geometry: Geometry) -> _core.Shape:
    if geometry._shape is None:
        raise Error(f"{geometry._description} has no solid")
    return geometry._shape
