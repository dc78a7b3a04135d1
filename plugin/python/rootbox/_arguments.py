"""Checks the numbers, arrays, paths and options that callers pass."""

from __future__ import annotations

import math
import operator
import os
from collections.abc import Callable, Iterable
from numbers import Real
from typing import Any, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._core import Error

Path = Union[str, "os.PathLike[str]"]
Cancelled = Callable[[], object]

# The largest coordinate that the library takes. Beyond it, doubles are over 0.1 apart.
_LARGEST_COORDINATE = 1e15
# More threads than any machine has, and few enough for a C++ int.
_MOST_THREADS = 1 << 20
_CORES = os.cpu_count() or 1


def type_name(value: object) -> str:
    """Return the full name of the value's class, for a message."""
    kind = type(value)
    return f"{kind.__module__}.{kind.__qualname__}".removeprefix("builtins.")


def number(value: object, what: str) -> float:
    """Return a real number as a float. It may be infinite."""
    if not isinstance(value, (float, Real)):
        raise TypeError(f"{what} must be a number, not {type_name(value)}")
    try:
        result = float(value)
    except OverflowError:
        raise Error(f"{what} is out of a double's range") from None
    if math.isnan(result):
        raise Error(f"{what} is NaN")
    return result


def numbers(values: Any, what: str, *counts: int) -> list[float]:
    """Return a sequence of numbers, or a host's point, as floats. `counts` are its valid sizes."""
    for method in ("toTuple", "Coord"):  # Of CadQuery's Vector, and of gp_Pnt.
        if hasattr(values, method):
            values = getattr(values, method)()
            break
    if isinstance(values, (str, bytes)) or not _is_sequence(values):
        raise TypeError(f"{what} must be a sequence of numbers, not {type_name(values)}")
    result = [number(value, f"an item of {what}") for value in values]
    if counts and len(result) not in counts:
        raise Error(f"{what} must have {' or '.join(map(str, counts))} numbers, not {len(result)}")
    return result


def _is_sequence(value: object) -> bool:
    """Return whether a loop can go over the value. FreeCAD's Vector has no `__iter__`."""
    return isinstance(value, Iterable) or hasattr(value, "__len__")


def rows(values: ArrayLike, what: str, width: int) -> NDArray[np.float64]:
    """Return a contiguous array of doubles of shape (..., width), all of them valid coordinates."""
    try:
        array = np.asarray(values)
    except ValueError as error:
        raise Error(f"{what} must form an array of shape (..., {width}): {error}") from None
    if array.dtype.kind not in "fiu":
        raise TypeError(f"{what} must be an array of real numbers, not of {array.dtype}")
    if array.shape == (0,):
        array = array.reshape(0, width)
    if array.shape[-1:] != (width,):
        raise Error(f"{what} must have the shape (..., {width}), not {array.shape}")
    doubles = np.require(array, np.float64, ["C_CONTIGUOUS", "ALIGNED"])
    # A NaN fails both comparisons.
    limit = _LARGEST_COORDINATE
    if doubles.size and not (-limit <= doubles.min() and doubles.max() <= limit):
        index = first_index(~(abs(doubles) <= limit))
        raise Error(f"{what}{index} is {doubles[tuple(index)]}; it must lie within ±{limit:g}")
    return doubles


def axes(values: ArrayLike, what: str) -> NDArray[np.float64]:
    """Return `rows` of a point and a direction, which is not zero."""
    array = rows(values, what, 6)
    is_zero = (array[..., 3] == 0) & (array[..., 4] == 0) & (array[..., 5] == 0)
    if is_zero.any():
        raise Error(f"the direction of {what}{first_index(is_zero) or ''} is zero")
    return array


def first_index(mask: NDArray[np.bool_]) -> list[int]:
    """Return the index of the first true item."""
    return [int(i) for i in np.unravel_index(np.argmax(mask), np.shape(mask))]


def encoded(path: Path) -> bytes:
    """Return a path as the bytes that the system takes."""
    result = os.fsencode(path)
    if b"\0" in result:
        raise Error("a path cannot hold a null character")
    return result


def request(
    tolerance: float | None,
    time_limit: float | None,
    threads: int | None,
    cancelled: Cancelled | None,
    first: bool = False,
) -> _core.Request:
    """Return the options that all queries take. No number of threads means all cores."""
    if cancelled is not None and not callable(cancelled):
        raise TypeError(f"cancelled must be a function, not {type_name(cancelled)}")
    return _core.Request(
        None if tolerance is None else number(tolerance, "the tolerance"),
        None if time_limit is None else number(time_limit, "the time limit"),
        _CORES if threads is None else min(max(operator.index(threads), 0), _MOST_THREADS),
        bool(first),
        cancelled,
    )
