"""One way to make and measure shapes in each host, so that one test serves them all."""

import importlib
import importlib.util
import os
import sys

# FreeCAD's module is in the `lib` of a conda environment, or in a folder of Debian's.
sys.path += [os.path.join(sys.base_prefix, x) for x in ("lib", "lib/freecad-python3/lib")]


class CadQuery:
    name = module = "cadquery"

    def __init__(self):
        self.cq = importlib.import_module("cadquery")

    def box(self, size, corner=(0, 0, 0)):
        return self.cq.Solid.makeBox(size, size, size).moved(self.cq.Location(corner))

    def ball(self, radius, center):
        return self.cq.Workplane().sphere(radius).translate(center).val()

    def move(self, shape, offset):
        shape.move(self.cq.Location(offset))

    def compound(self, shapes):
        return self.cq.Compound.makeCompound(shapes)

    def subshapes(self, shape, kind):
        return getattr(shape, {"vertex": "Vertices"}.get(kind, kind.capitalize() + "s"))()

    def is_same(self, a, b):
        return a.isSame(b)

    def length(self, shape):
        return shape.Length()

    def area(self, shape):
        return shape.Area()

    def center(self, shape):
        return shape.Center().toTuple()

    def is_valid(self, shape):
        return shape.isValid()

    def null(self):
        return importlib.import_module("OCP.TopoDS").TopoDS_Shape()


class Ocp(CadQuery):
    """The bare shapes inside CadQuery's."""

    name = "ocp"

    def __init__(self):
        self.outer = CadQuery()

    def cast(self, shape):
        assert type(shape).__name__ not in ("TopoDS_Shape", "Shape")
        return self.outer.cq.Shape.cast(shape)

    def box(self, *arguments):
        return self.outer.box(*arguments).wrapped

    def ball(self, *arguments):
        return self.outer.ball(*arguments).wrapped

    def move(self, shape, offset):
        shape.Move(self.outer.cq.Location(offset).wrapped)

    def compound(self, shapes):
        return self.outer.compound([self.cast(shape) for shape in shapes]).wrapped

    def subshapes(self, shape, kind):
        return [x.wrapped for x in self.outer.subshapes(self.cast(shape), kind)]

    def is_same(self, a, b):
        return a.IsSame(b)

    def length(self, shape):
        return self.cast(shape).Length()

    def area(self, shape):
        return self.cast(shape).Area()

    def center(self, shape):
        return self.outer.center(self.cast(shape))

    def is_valid(self, shape):
        return self.cast(shape).isValid()


class PythonOcc:
    name = "pythonocc"
    module = "OCC"

    def get(self, name):
        return importlib.import_module(f"OCC.Core.{name}")

    def box(self, size, corner=(0, 0, 0)):
        shape = self.get("BRepPrimAPI").BRepPrimAPI_MakeBox(size, size, size).Shape()
        self.move(shape, corner)
        return shape

    def ball(self, radius, center):
        point = self.get("gp").gp_Pnt(*center)
        return self.get("BRepPrimAPI").BRepPrimAPI_MakeSphere(point, radius).Shape()

    def move(self, shape, offset):
        motion = self.get("gp").gp_Trsf()
        motion.SetTranslation(self.get("gp").gp_Vec(*offset))
        shape.Move(self.get("TopLoc").TopLoc_Location(motion))

    def compound(self, shapes):
        compound, builder = self.get("TopoDS").TopoDS_Compound(), self.get("BRep").BRep_Builder()
        builder.MakeCompound(compound)
        for shape in shapes:
            builder.Add(compound, shape)
        return compound

    def subshapes(self, shape, kind):
        explorer = importlib.import_module("OCC.Extend.TopologyUtils").TopologyExplorer(shape)
        return list(getattr(explorer, {"vertex": "vertices"}.get(kind, kind + "s"))())

    def is_same(self, a, b):
        return a.IsSame(b)

    def properties(self, shape, kind):
        result = self.get("GProp").GProp_GProps()
        getattr(self.get("BRepGProp").brepgprop, kind + "Properties")(shape, result)
        return result

    def length(self, shape):
        return self.properties(shape, "Linear").Mass()

    def area(self, shape):
        return self.properties(shape, "Surface").Mass()

    def center(self, shape):
        return self.properties(shape, "Surface").CentreOfMass().Coord()

    def is_valid(self, shape):
        return self.get("BRepCheck").BRepCheck_Analyzer(shape).IsValid()

    def null(self):
        return self.get("TopoDS").TopoDS_Shape()


class FreeCad:
    name = "freecad"
    module = "FreeCAD"

    def __init__(self):
        self.app = importlib.import_module("FreeCAD")
        self.part = importlib.import_module("Part")

    def box(self, size, corner=(0, 0, 0)):
        shape = self.part.makeBox(size, size, size)
        self.move(shape, corner)
        return shape

    def ball(self, radius, center):
        return self.part.makeSphere(radius, self.app.Vector(*center))

    def move(self, shape, offset):
        shape.translate(self.app.Vector(*offset))

    def compound(self, shapes):
        return self.part.makeCompound(shapes)

    def subshapes(self, shape, kind):
        return getattr(shape, {"vertex": "Vertexes"}.get(kind, kind.capitalize() + "s"))

    def is_same(self, a, b):
        return a.isSame(b)

    def length(self, shape):
        return shape.Length

    def area(self, shape):
        return shape.Area

    def center(self, shape):
        return tuple(shape.CenterOfMass)

    def is_valid(self, shape):
        return shape.isValid()

    def null(self):
        return self.part.Shape()


ALL = {host.name: host for host in (CadQuery, Ocp, PythonOcc, FreeCad)}
# ROOTBOX_TEST_HOSTS names those that must be there. The default is all that are.
NAMES = os.environ.get("ROOTBOX_TEST_HOSTS", "").split() or [
    name for name, host in ALL.items() if importlib.util.find_spec(host.module)
]
