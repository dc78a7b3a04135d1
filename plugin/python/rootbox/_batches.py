"""Queries on NumPy arrays of points and rays. No row becomes a Python object."""

from __future__ import annotations

import time
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._arguments import Cancelled, axes, request, rows
from ._geometry import Geometry, Operand, as_geometry
from ._results import Stats

Floats = NDArray[np.float64]

# The layouts and codes of batches.hpp.
_PLACE = np.dtype([("point", "f8", 3), ("u", "f8"), ("v", "f8"), ("type", "i4"), ("number", "i4")])
_FOOT = np.dtype([("place", _PLACE), ("distance", "f8"), ("normal", "f8", 3), ("complete", "i8")])
_HIT = np.dtype([("place", _PLACE), ("distance", "f8"), ("kind", "i4"), ("passage", "i4")])
_RAY = np.dtype([("count", "i4"), ("complete", "i4")])
_SUPPORT_TYPES = np.array(["", "vertex", "edge", "face"])
_KINDS = np.array(["crossing", "touch", "overlap_from", "overlap_to"])
_PASSAGES = np.array(["none", "enters", "leaves"])


class _Places:
    """Arrays of places on one geometry."""

    _geometry: Geometry
    _places: NDArray[Any]
    _shown: tuple[str, ...]

    @property
    def u(self) -> Floats:
        """The first parameter on the support."""
        return self._places["u"]

    @property
    def v(self) -> Floats:
        """The second parameter on the support."""
        return self._places["v"]

    @cached_property
    def support_type(self) -> NDArray[np.str_]:
        """The strings "vertex", "edge" and "face", and "" where there is no support."""
        return _looked_up(_SUPPORT_TYPES, self._places["type"])

    @property
    def support_number(self) -> NDArray[np.int32]:
        """The support's number, from 1, as TopExp::MapShapes gives it. 0 where there is none."""
        return self._places["number"]

    @cached_property
    def support(self) -> NDArray[np.object_]:
        """The caller's own shapes, or None. Rows on one shape share one object."""
        base = len(_SUPPORT_TYPES)
        keys = self.support_number.astype(np.int64) * base + self._places["type"]
        table = np.empty(keys.max(initial=0) + 1, object)
        for key in np.unique(keys).tolist():
            if key:
                table[key] = self._geometry._support(str(_SUPPORT_TYPES[key % base]), key // base)
        return _looked_up(table, keys)

    def __repr__(self) -> str:
        with np.printoptions(threshold=6, edgeitems=2):
            fields = ", ".join(f"{name}={getattr(self, name)!r}" for name in self._shown)
        return f"{type(self).__name__}({fields})"


def _looked_up(table: NDArray[Any], indices: NDArray[Any]) -> NDArray[Any]:
    """Return `table[indices]` as an array, even if it has no dimension."""
    return np.asarray(table[indices.reshape(-1)]).reshape(indices.shape)


class Projections(_Places):
    """The nearest place to each point. Each array has the points' leading shape."""

    _shown = ("complete", "distance", "foot", "normal", "stats")

    def __init__(self, feet: NDArray[Any], geometry: Geometry, stats: Stats) -> None:
        self._geometry, self._places = geometry, feet["place"]
        self.pending: NDArray[np.bool_] = feet["complete"] == 0
        """Where a limit stopped the search. The foot is then the best found, if any."""
        self.complete = not self.pending.any()
        """True if no row is pending."""
        self.distance: Floats = feet["distance"]
        """Negative inside a solid; infinite if there is no foot."""
        if not self.complete:  # The rows that were never reached are still zero.
            self.distance[self.pending & (self.distance == 0)] = np.inf
        self.foot: Floats = self._places["point"]
        """Of shape (..., 3)."""
        self.normal: Floats = feet["normal"]
        """Of shape (..., 3): the unit normal, out of a solid, or zero if there is none."""
        self.stats = stats


class RayHits(_Places):
    """All hits of all rays, ray by ray and nearest first. Each array has one row for each hit."""

    _shown = ("row", "distance", "point")

    def __init__(self, hits: NDArray[Any], counts: NDArray[np.int32], geometry: Geometry) -> None:
        self._geometry, self._places = geometry, hits["place"]
        self._hits, self._counts = hits, counts
        self.distance: Floats = hits["distance"]
        """From the start of the ray."""
        self.point: Floats = self._places["point"]

    def __len__(self) -> int:
        return len(self._hits)

    @cached_property
    def row(self) -> NDArray[np.intp]:
        """The index of the hit's ray in `rays.reshape(-1, 6)`."""
        return np.repeat(np.arange(self._counts.size), self._counts.reshape(-1))

    @cached_property
    def kind(self) -> NDArray[np.str_]:
        """The strings "crossing", which is proved, "touch", "overlap_from" and "overlap_to"."""
        return _looked_up(_KINDS, self._hits["kind"])

    @cached_property
    def passage(self) -> NDArray[np.str_]:
        """The strings "enters", "leaves" and "none"."""
        return _looked_up(_PASSAGES, self._hits["passage"])


class Shots(_Places):
    """The first hit of each ray, in arrays of the rays' leading shape, and all hits in `hits`."""

    _shown = ("complete", "distance", "count", "stats")

    def __init__(
        self, rays: NDArray[Any], hits: NDArray[Any], geometry: Geometry, stats: Stats
    ) -> None:
        self._geometry = geometry
        self.pending: NDArray[np.bool_] = rays["complete"] == 0
        """Where a limit stopped the search, so that hits may be missing."""
        self.complete = not self.pending.any()
        """True if no ray is pending."""
        self.count: NDArray[np.int32] = rays["count"]
        """The number of the ray's rows in `hits`."""
        self.hits = RayHits(hits, self.count, geometry)
        self.distance: Floats = np.where(self.pending, np.nan, np.inf)
        """To the first hit. Infinite for a miss, and NaN for a pending ray that has no hit yet."""
        self.distance[self.count > 0] = self.hits.distance[self._firsts]
        self.stats = stats

    @property
    def point(self) -> Floats:
        """The first hit, of shape (..., 3). NaN if there is none."""
        return self._places["point"]

    @cached_property
    def _firsts(self) -> NDArray[np.intp]:
        counts = self.count.reshape(-1)
        return np.asarray((np.cumsum(counts) - counts)[counts > 0])

    @cached_property
    def _places(self) -> NDArray[Any]:  # type: ignore[override]
        places = np.zeros(self.count.shape, _PLACE)
        places["point"] = places["u"] = places["v"] = np.nan
        places[self.count > 0] = self.hits._places[self._firsts]
        return places


def project(
    points: ArrayLike,
    geometry: Operand,
    *,
    tolerance: float | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
    cancelled: Cancelled | None = None,
) -> Projections:
    """Find the nearest place of `geometry` to each point of an array of shape (..., 3).

    The result's `distance` has the shape (...), and is negative inside a solid. The time limit is
    for all points together.
    """
    options = request(tolerance, time_limit, threads, cancelled)
    array, target = rows(points, "points", 3), as_geometry(geometry)
    feet = np.zeros(array.shape[:-1], _FOOT)
    operand, start = target._operand, time.perf_counter()
    _core.project(array.reshape(-1), operand, options, feet.reshape(-1))
    return Projections(feet, target, Stats(seconds=time.perf_counter() - start, boxes=0))


def shoot(
    rays: ArrayLike,
    geometry: Operand,
    *,
    first: bool = False,
    tolerance: float | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
    cancelled: Cancelled | None = None,
) -> Shots:
    """Intersect `geometry` with each ray of an array of shape (..., 6): a point and a direction.

    The result's `distance` has the shape (...), and is infinite for a miss. It is a length, however
    long the direction is. `first` stops each ray at its first hit. The time limit is for all rays
    together.
    """
    options = request(tolerance, time_limit, threads, cancelled, first)
    array, target = axes(rays, "rays"), as_geometry(geometry)
    counts = np.zeros(array.shape[:-1], _RAY)
    operand, start = target._operand, time.perf_counter()
    table: Any = _core.shoot(array.reshape(-1), operand, options, counts.reshape(-1))
    stats = Stats(seconds=time.perf_counter() - start, boxes=table.boxes)
    return Shots(counts, np.frombuffer(table, _HIT), target, stats)
