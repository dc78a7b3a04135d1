"""Systems of equations and inequalities, and all of their real solutions in a box."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Union

from . import _core
from ._arguments import Cancelled, Path, encoded, number, numbers, request, type_name
from ._expression import Constraint, Expression, Graph, wrap
from ._geometry import Geometry, Operand, as_geometry
from ._record import record
from ._results import NamedLocation, Solution

Requirement = Union[str, Constraint, Expression]


class System:
    """Unknowns with their domains, and constraints on them.

        system = rootbox.System()
        x, y = system.unknown("x", -2, 2), system.unknown("y", -2, 2)
        system.require(x**2 + y**2 == 1, y == rootbox.sin(x))
        rootbox.solve(system).roots

    Adding to a copy leaves the original unchanged, and the original's formulas are valid in it.
    """

    def __init__(self) -> None:
        self._native = _core.System()
        self._graph = Graph()
        self._geometries: dict[str, Geometry] = {}

    @staticmethod
    def parse(text: str) -> System:
        """Read the text of a Minibex or a PHCpack file."""
        system = System()
        system._native = _core.System.parse(text)
        return system

    @staticmethod
    def read(path: Path, geometries: Mapping[str, Operand] | None = None) -> System:
        """Read a Minibex or a PHCpack file, which may call the geometries by their names."""
        system = System()
        system._geometries = {name: as_geometry(x) for name, x in (geometries or {}).items()}
        system._native = _core.System.read(encoded(path), _operands(system._geometries))
        return system

    def unknown(self, name: str, low: float, high: float) -> Expression:
        """Return a new unknown in [low, high]. An end may be infinite."""
        with self._graph.lock:
            native = self._native.unknown(name, number(low, "low"), number(high, "high"))
        return wrap(native, self._graph)

    def set_domain(self, name: str, low: float, high: float) -> None:
        """Change the domain of an unknown."""
        with self._graph.lock:
            self._native.set_domain(name, number(low, "low"), number(high, "high"))

    def require(self, *constraints: Requirement) -> None:
        """Add constraints, such as `x**2 + y**2 == 1` or the text "x^2 + y^2 = 1; x >= 0".

        A formula f with no relation means f = 0.
        """
        with self._graph.lock:
            for given in constraints:
                item = Constraint(given, "==", 0) if isinstance(given, Expression) else given
                if isinstance(item, str):
                    self._native.require_text(item)
                elif isinstance(item, Constraint):
                    self._native.require(item._left._native, item._relation, item._right._native)
                else:
                    raise TypeError(f"expected a Constraint or a text, not {type_name(item)}")

    def define(self, name: str, geometry: Operand) -> None:
        """Let texts call a curve, surface, edge or face by this name, as in "c(t) = s(u, v)"."""
        prepared = as_geometry(geometry)
        with self._graph.lock:
            self._native.define(name, prepared._operand)
            self._geometries[name] = prepared

    def names(self) -> list[str]:
        """Return the names of the unknowns, in the order of a root's coordinates."""
        return self._native.names()

    def __copy__(self) -> System:
        other = System()
        with self._graph.lock:
            other._native, other._graph = self._native.copy(), self._graph
            other._geometries = dict(self._geometries)
        return other

    def __deepcopy__(self, _memo: object) -> System:
        return self.__copy__()

    def __repr__(self) -> str:
        return f"<rootbox.System in {', '.join(self.names()) or 'no unknown'}>"


def _operands(geometries: Mapping[str, Geometry]) -> dict[str, _core.Operand]:
    return {name: geometry._operand for name, geometry in geometries.items()}


def solve(
    system: System | str | Iterable[str],
    domains: Mapping[str, Sequence[float]] | None = None,
    *,
    geometries: Mapping[str, Operand] | None = None,
    method: str = "auto",
    lp: str = "auto",
    first: bool = False,
    tolerance: float | None = None,
    time_limit: float | None = None,
    threads: int = 1,
    cancelled: Cancelled | None = None,
) -> Solution:
    """Find all real solutions of a System, or of constraints that are given as text.

        rootbox.solve(["x^2 + y^2 = 1", "y = x"], {"x": (-2, 2), "y": (-2, 2)})

    `domains` gives the unknowns of a text, or replaces domains of a System for this call. A text
    may call the `geometries` by name. `method` and `lp` take the command line's names. `first`
    stops at the first root that is proved unique. The tolerance, 1e-8 by default, is the width
    below which a box is not split.
    """
    options = request(tolerance, time_limit, threads, cancelled, first)
    stated = system.__copy__() if isinstance(system, System) else System()
    for name, domain in dict(domains or {}).items():
        declare = stated.set_domain if isinstance(system, System) else stated.unknown
        declare(name, *numbers(domain, f"the domain of {name}", 2))
    for name, geometry in dict(geometries or {}).items():
        stated.define(name, geometry)
    if not isinstance(system, System):
        stated.require(*([system] if isinstance(system, str) else system))

    # A document tells its geometries apart by name, so those of `Geometry.at` get one.
    named = dict(stated._geometries)
    for i, geometry in enumerate(stated._graph.geometries):
        if all(geometry._operand is not other._operand for other in stated._geometries.values()):
            stated.define(f"_unnamed_{i}", geometry)
    with stated._graph.lock:
        document = stated._native.solve(_operands(stated._geometries), method, lp, options)
    for root in document["roots"]:
        root["locations"] = [
            record(
                NamedLocation,
                at if at["name"] in named else {**at, "name": ""},
                {"": stated._geometries[at["name"]]},
            )
            for at in root.get("locations", ())
        ]
    return record(Solution, document)
