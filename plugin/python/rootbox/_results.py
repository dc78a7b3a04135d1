"""What the queries return. The manual's page for each query has the full meaning of each field."""

from __future__ import annotations

from typing import Any, Literal

from ._record import Record, Support

Point = tuple[float, float, float]
Range = tuple[float, float]


class Stats(Record):
    """What a query cost: its time, and the regions that it examined."""

    seconds: float
    boxes: int


class Location(Record):
    """A place on one operand.

    `support` is the vertex, edge or face of lowest dimension that holds the point, and `u` and `v`
    are the parameters there. On an assembly, `part` is the name of the part.
    """

    point: Point
    support: Support
    u: float
    v: float
    part: str = ""


class LocationPair(Record):
    """A place on each operand."""

    a: Location
    b: Location


class Hit(LocationPair):
    """A place where two operands meet. A `crossing` is proved."""

    kind: Literal["crossing", "touch"]
    passage: Literal["none", "enters", "leaves"]


class Overlap(Record):
    """A stretch that both operands share."""

    from_: Hit
    to: Hit


class Stretch(Record):
    """A stretch of one curve or edge."""

    from_: Location
    to: Location


class Intersection(Record):
    """The hits and overlaps, in order along the curve. If `complete`, there are no others."""

    complete: bool
    hits: list[Hit]
    overlaps: list[Overlap]
    pending: list[Stretch]
    stats: Stats


class Classification(Record):
    """Where a point lies."""

    complete: bool
    state: Literal["inside", "outside", "on", "unknown"]
    stats: Stats


class Distance(Record):
    """The least distance, a proved bound on it, and every separate place that attains it.

    With `continuum`, some pair stands for infinitely many. With `inside`, one operand lies within
    a solid of the other, and the distance is to its boundary.
    """

    complete: bool
    distance: float
    lower_bound: float
    pairs: list[LocationPair]
    continuum: bool
    inside: bool
    stats: Stats


class Clearance(Record):
    """Whether some pair is `closer` than the limit, and if so one such `pair`.

    With `buried`, a connected part of one operand lies within a solid of the other.
    """

    complete: bool
    closer: bool
    pair: LocationPair | None
    inside: bool
    buried: bool
    stats: Stats


class Extremum(LocationPair):
    """Two points whose segment is at right angles to both operands."""

    kind: Literal["minimum", "maximum", "saddle", "degenerate"]
    distance: float
    continuum: bool


class Extrema(Record):
    """The stationary pairs, by rising distance."""

    complete: bool
    extrema: list[Extremum]
    stats: Stats


class Trap(Record):
    """A closed path with one bounce on each mirror. It is `blocked` if a leg meets a mirror."""

    bounces: list[Location]
    length: float
    blocked: bool
    continuum: bool


class RayTraps(Record):
    """The closed paths, by rising length."""

    complete: bool
    traps: list[Trap]
    stats: Stats


class FacePair(Record):
    """A face of each operand, and on an assembly the names of their parts."""

    a: Support
    b: Support
    a_part: str = ""
    b_part: str = ""


class SectionCurve(FacePair):
    """A curve in which two faces meet. The true one lies within `tolerance` of the `edge`."""

    edge: Any
    kind: Literal["crossing", "touch"]
    type: Literal["line", "circle", "ellipse", "parabola", "hyperbola", "spline"]
    tolerance: float
    from_: Point | None
    to: Point | None


class Contour(Record):
    """Connected curves, by their indices. The `shape` is a wire, or a compound if it branches."""

    closed: bool
    length: float
    curves: list[int]
    shape: Any


class PendingRegion(FacePair):
    """A box in which the section of two faces is undecided."""

    low: Point
    high: Point


class Section(Record):
    """The curves, the isolated points, and the faces that share a region."""

    complete: bool
    curves: list[SectionCurve]
    contours: list[Contour]
    points: list[LocationPair]
    overlaps: list[FacePair]
    pending: list[PendingRegion]
    stats: Stats


class Part(Record):
    """A solid or a closed shell, and the name of its part."""

    shape: Support
    name: str


class OpenPart(Part):
    """A solid or a shell whose faces do not close."""

    operand: Literal["a", "b"]


class Clash(Record):
    """Two solids that are not clear of each other.

    If they interfere, the ball of radius `depth` round `point` lies inside both, and the box from
    `low` to `high` holds their overlap. If they are near, `on_a` and `on_b` are `distance` apart.
    """

    relation: Literal["interfering", "unknown", "near", "touching"]
    a: Part
    b: Part
    distance: float
    depth: float
    point: Point
    on_a: Point
    on_b: Point
    low: Point
    high: Point


class Clashes(Record):
    """Every pair that is not clear, the worst first, and the number of solids that were checked."""

    complete: bool
    solids: int
    pairs: list[Clash]
    open: list[OpenPart]
    stats: Stats


class NamedLocation(Location):
    """The place of a root on a geometry, with the name that `System.define` gave to that."""

    name: str


class Root(Record):
    """A box that, if `unique`, is proved to hold exactly one solution, and a point in it."""

    status: Literal["unique", "boundary", "unresolved"]
    point: tuple[float, ...]
    box: list[Range]
    locations: list[NamedLocation]


class CoverBox(Record):
    """A part of the cover. If `inner`, it is proved to satisfy all inequalities."""

    inner: bool
    box: list[Range]


class Solution(Record):
    """Every solution lies in a box of `roots`, `cover` or `pending`."""

    complete: bool
    unknowns: list[str]
    roots: list[Root]
    cover: list[CoverBox]
    pending: list[list[Range]]
    stats: Stats


class SketchPose(Record):
    """The coordinates of a point, or the radius of a curve."""

    at: tuple[float, ...] | None = None
    radius: float | None = None


class SketchLimit(Record):
    """The last values to which an edit could be followed, and what stopped it there."""

    values: dict[str, float]
    cause: Literal["collapse", "tangency", "infinity", "redundancy"]
    ids: list[str]


class SketchResult(Record):
    """The solutions, nearest to the drawing first, and what is free, redundant or in conflict."""

    status: Literal["solved", "conflict", "stopped"]
    complete: bool
    certified: bool
    jumped: bool
    freedom: int
    moving: list[str]
    redundant: list[list[str]]
    conflicts: list[list[str]]
    solutions: list[dict[str, SketchPose]]
    measures: dict[str, float]
    limit: SketchLimit | None
    region: list[Range]
    stats: Stats


class SketchShapes(Record):
    """An edge for each curve by its id, the wires, and the faces with their holes."""

    edges: dict[str, Any]
    wires: list[Any]
    faces: list[Any]
