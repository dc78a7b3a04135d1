"""Formulas in the unknowns of a System, built with Python's operators."""

from __future__ import annotations

import math
import threading
from collections.abc import Callable, Sequence
from numbers import Real
from typing import Any, Union, cast

from . import _core
from ._arguments import number, numbers, type_name


class Graph:
    """What the formulas of one System share."""

    def __init__(self) -> None:
        # Building a formula changes the system, which a search on another thread may be reading.
        self.lock = threading.RLock()
        # The geometries that `Geometry.at` has put into it.
        self.geometries: list[Any] = []


class Expression:
    """A constant, or a formula in the unknowns of one System.

    It takes + - * / ** and abs(). With ==, <= or >= it gives a Constraint. A point at which any
    part of a formula is undefined is not a solution.
    """

    __slots__ = ("_graph", "_native")
    _graph: Graph | None
    _native: _core.Expression

    def __init__(self, value: float = 0) -> None:
        """Make a constant. A Fraction or an integer that no double equals is enclosed."""
        nearest = number(value, "a constant")
        self._graph = None
        if nearest == value:
            self._native = _core.Expression(nearest)
        else:
            ends = (math.nextafter(nearest, end) for end in (-math.inf, math.inf))
            self._native = _core.Expression.within(*ends)

    @staticmethod
    def within(low: float, high: float) -> Expression:
        """Return a constant that is only known to lie in a range. Proofs hold for all of it."""
        return wrap(_core.Expression.within(number(low, "low"), number(high, "high")), None)

    def __repr__(self) -> str:
        return "<rootbox.Expression>"

    def __neg__(self) -> Expression:
        return _unary("-", self)

    def __pos__(self) -> Expression:
        return self

    def __abs__(self) -> Expression:
        return _unary("abs", self)

    def __add__(self, other: Term) -> Expression:
        return _operator("+", self, other)

    def __radd__(self, other: float) -> Expression:
        return _operator("+", other, self)

    def __sub__(self, other: Term) -> Expression:
        return _operator("-", self, other)

    def __rsub__(self, other: float) -> Expression:
        return _operator("-", other, self)

    def __mul__(self, other: Term) -> Expression:
        return _operator("*", self, other)

    def __rmul__(self, other: float) -> Expression:
        return _operator("*", other, self)

    def __truediv__(self, other: Term) -> Expression:
        return _operator("/", self, other)

    def __rtruediv__(self, other: float) -> Expression:
        return _operator("/", other, self)

    def __pow__(self, other: Term) -> Expression:
        return _operator("pow", self, other)

    def __rpow__(self, other: float) -> Expression:
        return _operator("pow", other, self)

    def __eq__(self, other: Term) -> Constraint:  # type: ignore[override]
        if not _is_term(other):
            return NotImplemented
        return Constraint(self, "==", other)

    def __le__(self, other: Term) -> Constraint:
        return Constraint(self, "<=", other)

    def __ge__(self, other: Term) -> Constraint:
        return Constraint(self, ">=", other)

    __hash__ = None  # type: ignore[assignment]

    def __bool__(self) -> bool:
        raise TypeError("an Expression is neither true nor false")


Term = Union[Expression, float]


class Constraint:
    """An equation or an inequality for `System.require`, from ==, <= or >= on an Expression."""

    __slots__ = ("_left", "_relation", "_right")

    def __init__(self, left: Term, relation: str, right: Term) -> None:
        if relation not in ("==", "<=", ">="):
            raise _core.Error(f"the relation must be ==, <= or >=, not {relation!r}")
        self._left, self._relation, self._right = (
            as_expression(left),
            relation,
            as_expression(right),
        )

    def __repr__(self) -> str:
        return f"<rootbox.Constraint {self._relation}>"

    def __bool__(self) -> bool:
        # Python would silently drop the first half of a chain.
        raise TypeError(
            "a Constraint is neither true nor false: write 0 <= x <= 1 as two constraints, "
            "and put a NumPy number to the right of ==, <= or >="
        )


def wrap(native: _core.Expression, graph: Graph | None) -> Expression:
    """Return the Expression of a formula that the extension module has made."""
    result = Expression.__new__(Expression)
    result._native, result._graph = native, graph
    return result


def _is_term(value: object) -> bool:
    return isinstance(value, (Expression, float, Real))


def as_expression(term: Term) -> Expression:
    """Return a number as a constant, and an Expression as it is."""
    if not _is_term(term):
        raise TypeError(f"expected an Expression or a number, not {type_name(term)}")
    return term if isinstance(term, Expression) else Expression(term)


def build(make: Callable[..., list[_core.Expression]], *terms: Term) -> list[Expression]:
    """Return the formulas that `make` builds from the terms, in their system."""
    operands = [as_expression(term) for term in terms]
    graph = next((operand._graph for operand in operands if operand._graph), None)
    with graph.lock if graph else threading.RLock():
        return [wrap(native, graph) for native in make(*(x._native for x in operands))]


def _unary(name: str, x: Term) -> Expression:
    return build(lambda a: [_core.unary(name, a)], x)[0]


def _binary(name: str, x: Term, y: Term) -> Expression:
    return build(lambda a, b: [_core.binary(name, a, b)], x, y)[0]


def _operator(name: str, x: Term, y: Term) -> Expression:
    if _is_term(x) and _is_term(y):
        return _binary(name, x, y)
    return cast(Expression, NotImplemented)


def _function(name: str, meaning: str) -> Callable[[Term], Expression]:
    def function(x: Term) -> Expression:
        return _unary(name, x)

    function.__name__ = function.__qualname__ = name
    function.__doc__ = f"Return {meaning} of an Expression or a number, as an Expression."
    return function


pi = wrap(_core.Expression.pi(), None)
sqrt = _function("sqrt", "the square root")
exp = _function("exp", "e to the power")
log = _function("log", "the natural logarithm")
sin = _function("sin", "the sine")
cos = _function("cos", "the cosine")
tan = _function("tan", "the tangent")
asin = _function("asin", "the inverse sine")
acos = _function("acos", "the inverse cosine")
atan = _function("atan", "the inverse tangent")
sinh = _function("sinh", "the hyperbolic sine")
cosh = _function("cosh", "the hyperbolic cosine")
tanh = _function("tanh", "the hyperbolic tangent")
asinh = _function("asinh", "the inverse hyperbolic sine")
acosh = _function("acosh", "the inverse hyperbolic cosine")
atanh = _function("atanh", "the inverse hyperbolic tangent")
sign = _function("sign", "the sign")
floor = _function("floor", "the floor")
ceil = _function("ceil", "the ceiling")


def atan2(y: Term, x: Term) -> Expression:
    """Return the angle of the point (x, y)."""
    return _binary("atan2", y, x)


def min(x: Term, y: Term) -> Expression:
    """Return the lesser of two formulas."""
    return _binary("min", x, y)


def max(x: Term, y: Term) -> Expression:
    """Return the greater of two formulas."""
    return _binary("max", x, y)


def derivative(f: Term, unknown: Expression) -> Expression:
    """Return the partial derivative of `f`, which is valid where `f` is smooth."""
    return _binary("derivative", f, unknown)


def bezier(coefficients: Sequence[Any], u: Term, v: Term | None = None) -> Expression:
    """Return the polynomial that has these Bernstein coefficients on [0, 1].

    With `v`, it is a tensor product: `coefficients[i][j]` is of basis function i of u and j of v.
    """
    if v is None:
        row = numbers(coefficients, "the coefficients")
        return build(lambda t: [_core.bezier_curve(row, t)], u)[0]
    net = [numbers(row, "a row of coefficients") for row in coefficients]
    return build(lambda s, t: [_core.bezier_surface(net, s, t)], u, v)[0]
