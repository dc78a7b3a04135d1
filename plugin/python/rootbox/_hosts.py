"""Passes shapes to and from CadQuery, build123d, OCP, pythonocc and FreeCAD.

Each host has an OCCT of its own, so a shape travels as BREP data and never as a pointer. Both
sides number its sub-shapes with TopExp::MapShapes, whose order the data preserves.
"""

from __future__ import annotations

import importlib
import io
import sys
from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any

from ._core import Error

# A shape as a host's kernel holds it, such as OCP's TopoDS_Shape inside CadQuery's Shape.
Raw = Any
# A shape and its name, which may be empty.
Member = tuple[Raw, str]


class Host(ABC):
    """What rootbox needs of a program that has shapes."""

    name: str
    module: str
    """The module without which no object of this host can exist."""

    def get(self, name: str = "") -> Any:
        """Import the host's module, or one inside it."""
        return importlib.import_module(f"{self.module}.{name}" if name else self.module)

    @abstractmethod
    def members(self, value: Any) -> list[Member] | None:
        """Return the shapes of one of the host's objects, or None for any other object.

        Moving the object later does not move them.
        """

    @abstractmethod
    def compound(self, shapes: Sequence[Raw]) -> Raw:
        """Return a compound of the shapes."""

    @abstractmethod
    def write(self, shape: Raw) -> bytes | str:
        """Return BREP data that OCCT 7.6 reads."""

    @abstractmethod
    def read_children(self, text: bytes) -> list[Raw]:
        """Return the members of the compound in BREP text."""

    @abstractmethod
    def subshapes(self, shape: Raw, kind: str) -> Sequence[Raw]:
        """Return the sub-shapes of a kind, such as "face", in the order of TopExp::MapShapes."""

    def wrap(self, shape: Raw) -> Any:
        """Return the shape as the host's users know it."""
        return shape


def _checked(shape: Raw) -> Raw:
    """Return a copy of a TopoDS_Shape, which shares its geometry and has a location of its own."""
    if shape is None or shape.IsNull():
        raise Error("the shape is null")
    return shape.Oriented(shape.Orientation())


class _Bindings(Host):
    """A host that has OCCT's classes under their own names."""

    def members(self, value: Any) -> list[Member] | None:
        is_shape = isinstance(value, self.get("TopoDS").TopoDS_Shape)
        return [(_checked(value), "")] if is_shape else None

    def compound(self, shapes: Sequence[Raw]) -> Raw:
        compound, builder = self.get("TopoDS").TopoDS_Compound(), self.get("BRep").BRep_Builder()
        builder.MakeCompound(compound)
        for shape in shapes:
            builder.Add(compound, shape)
        return compound

    def children(self, compound: Raw) -> list[Raw]:
        children = []
        iterator = self.get("TopoDS").TopoDS_Iterator(compound)
        while iterator.More():
            children.append(_checked(iterator.Value()))
            iterator.Next()
        return children

    def subshapes(self, shape: Raw, kind: str) -> Sequence[Raw]:
        found = self.map_shapes(shape, getattr(self.get("TopAbs"), f"TopAbs_{kind.upper()}"))
        # The map owns its keys, and does not outlive this call.
        return [_checked(found.FindKey(i + 1)) for i in range(found.Size())]

    @abstractmethod
    def map_shapes(self, shape: Raw, kind: Any) -> Any:
        """Return the result of TopExp::MapShapes."""


class _Ocp(_Bindings):
    name = "ocp"
    module = "OCP"

    def get(self, name: str = "") -> Any:
        return importlib.import_module(f"OCP.{name}")

    def write(self, shape: Raw) -> bytes:
        data = io.BytesIO()
        version = self.get("BinTools").BinTools_FormatVersion.BinTools_FormatVersion_VERSION_3
        self.get("BinTools").BinTools.Write_s(shape, data, False, False, version)  # No mesh.
        return data.getvalue()

    def read_children(self, text: bytes) -> list[Raw]:
        shape, builder = self.get("TopoDS").TopoDS_Shape(), self.get("BRep").BRep_Builder()
        self.get("BRepTools").BRepTools.Read_s(shape, io.BytesIO(text), builder)
        return self.children(shape)

    def map_shapes(self, shape: Raw, kind: Any) -> Any:
        try:
            found = self.get("TopTools").TopTools_IndexedMapOfShape()
        except AttributeError:  # OCP 8 has moved it.
            found = self.get("collections").IndexedMap_TopoDS_Shape_TopTools_ShapeMapHasher()
        self.get("TopExp").TopExp.MapShapes_s(shape, kind, found)
        return found

    def wrap(self, shape: Raw) -> Any:
        kind = shape.ShapeType().name.removeprefix("TopAbs_").capitalize()
        casts = self.get("TopoDS").TopoDS
        # Before OCP 7.9 these are static methods, whose names end in _s.
        return (getattr(casts, kind, None) or getattr(casts, f"{kind}_s"))(_checked(shape))


class _CadQuery(_Ocp):
    name = module = "cadquery"

    def members(self, value: Any) -> list[Member] | None:
        cq = sys.modules[self.module]
        if isinstance(value, cq.Shape):
            return [(_checked(value.wrapped), "")]
        if isinstance(value, cq.Assembly):
            return [(shape.moved(place).wrapped, name) for shape, name, place, _ in value]
        if isinstance(value, (cq.Workplane, cq.Sketch)):
            items = value.vals() if isinstance(value, cq.Workplane) else value
            return [member for item in items for member in self.members(item) or []]
        return None

    def wrap(self, shape: Raw) -> Any:
        return importlib.import_module(self.module).Shape.cast(_checked(shape))


class _Build123d(_Ocp):
    name = module = "build123d"

    def members(self, value: Any) -> list[Member] | None:
        if not isinstance(value, sys.modules[self.module].Shape):
            return None
        return self.parts(value, self.get("TopLoc").TopLoc_Location(), "")

    def parts(self, node: Any, place: Any, path: str) -> list[Member]:
        """Return the leaves of an assembly's tree, each with the path of its labels."""
        # An empty shape holds None. Later versions assert on `wrapped`, and keep it in `_wrapped`.
        shape = node._wrapped if hasattr(node, "_wrapped") else node.wrapped
        if shape is None:
            return []
        shape = _checked(shape).Moved(place)
        path = "/".join(filter(None, (path, node.label)))
        if not node.children:
            return [(shape, path)]
        return [
            part for child in node.children for part in self.parts(child, shape.Location(), path)
        ]

    def wrap(self, shape: Raw) -> Any:
        return importlib.import_module(self.module).Compound.cast(_checked(shape))


class _PythonOcc(_Bindings):
    name = "pythonocc"
    module = "OCC.Core"

    def write(self, shape: Raw) -> str:
        return str(self.get("BRepTools").breptools.WriteToString(shape))

    def read_children(self, text: bytes) -> list[Raw]:
        return self.children(self.get("BRepTools").breptools.ReadFromString(text.decode()))

    def map_shapes(self, shape: Raw, kind: Any) -> Any:
        found = self.get("TopTools").TopTools_IndexedMapOfShape()
        self.get("TopExp").topexp.MapShapes(shape, kind, found)
        return found

    def wrap(self, shape: Raw) -> Any:
        return _checked(shape)


class _FreeCad(Host):
    name = "freecad"
    module = "FreeCAD"

    def get(self, name: str = "Part") -> Any:
        importlib.import_module(self.module)  # It puts its other modules on the path.
        return importlib.import_module(name)

    def members(self, value: Any) -> list[Member] | None:
        if isinstance(value, sys.modules[self.module].DocumentObject):
            shape, name = self.get().getShape(value), value.Label
        elif "Part" in sys.modules and isinstance(value, self.get().Shape):
            shape, name = value, ""
        else:
            return None
        if shape.isNull():
            raise Error(f"{name or 'the shape'} is null")
        return [(self.wrap(shape), name)]

    def compound(self, shapes: Sequence[Raw]) -> Raw:
        return self.get().makeCompound(list(shapes))

    def write(self, shape: Raw) -> str:
        return str(shape.exportBrepToString())

    def read_children(self, text: bytes) -> list[Raw]:
        compound = self.get().Shape()
        compound.importBrepFromString(text.decode(), False)  # No progress bar.
        return list(compound.childShapes())

    def subshapes(self, shape: Raw, kind: str) -> Sequence[Raw]:
        return list(getattr(shape, "Vertexes" if kind == "vertex" else f"{kind.capitalize()}s"))

    def wrap(self, shape: Raw) -> Any:
        # Unlike `copy`, this keeps the shape the same to `isSame`.
        return self.compound([shape]).childShapes()[0]


# Those that wrap OCP come before it.
_HOSTS = (_CadQuery(), _Build123d(), _FreeCad(), _PythonOcc(), _Ocp())


def imported() -> list[Host]:
    """Return the hosts that the program has imported."""
    return [host for host in _HOSTS if host.module in sys.modules]


def called(name: str) -> Host:
    """Return the host of this name."""
    for host in _HOSTS:
        if host.name == str(name).lower():
            return host
    names = ", ".join(host.name for host in _HOSTS)
    raise Error(f"there is no host {name!r}; choose one of {names}")
