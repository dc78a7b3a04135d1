"""Reads the DXF and SVG files of `rootbox section` with other people's readers, and measures them.

    drawings_test.py FOLDER_OF_ROOTBOX
"""

import math
import pathlib
import subprocess
import sys
import tempfile
import unittest
import xml.etree.ElementTree as xml

import ezdxf
import svgelements

BIN = pathlib.Path(sys.argv.pop(1)).resolve()
SHAPES = """pload MODELING
box plate 20 10 4; pcylinder drill 2 4; ttranslate drill 5 5 0; bcut part plate drill
pcylinder notch 3 4; ttranslate notch 20 10 0; bcut part part notch; save part plate.brep
pcylinder pipe 2 20; save pipe pipe.brep; pcylinder half 2 20 200; save half half.brep
pcone cone 3 0 3; save cone cone.brep; ptorus ring 5 2; save ring ring.brep
psphere ball 5; save ball ball.brep; ttranslate ball 2 4 4; save ball other.brep"""
STEPS = 200  # Points of each curve.


def points_of(entity):
    if entity.dxftype() == "LINE":
        return [entity.dxf.start.lerp(entity.dxf.end, i / STEPS) for i in range(STEPS + 1)]
    if entity.dxftype() == "SPLINE":
        return list(entity.construction_tool().approximate(STEPS))
    if entity.dxftype() == "ELLIPSE":
        return list(entity.vertices(entity.params(STEPS + 1)))
    if entity.dxftype() == "ARC":
        return list(entity.vertices(entity.angles(STEPS + 1)))
    return list(entity.vertices(360 * i / STEPS for i in range(STEPS + 1)))


def length_of(curves):
    return sum(math.dist(p, q) for points in curves for p, q in zip(points, points[1:]))


def perimeter(a, b, turn=2 * math.pi):
    """Of the ellipse (b cos t, a sin t) from t = 0."""
    return length_of([[(b * math.cos(turn * i / 1e4), a * math.sin(turn * i / 1e4)) for i in range(10001)]])


class Drawings(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.folder = pathlib.Path(folder.name)
        subprocess.run(["occt-draw", "-b", "-c", SHAPES], cwd=cls.folder, check=True, capture_output=True)

    def write(self, arguments, name):
        subprocess.run([BIN / "rootbox", "section", *arguments.split(), "-o", name], cwd=self.folder, check=True,
                       stdout=subprocess.DEVNULL)
        return self.folder / name

    def dxf(self, arguments):
        document = ezdxf.readfile(self.write(arguments, "out.dxf"))
        audit = document.audit()
        self.assertEqual([entry.message for entry in audit.errors + audit.fixes], [])
        return document

    def svg(self, arguments):
        return xml.parse(self.write(arguments, "out.svg")).getroot()

    def check(self, arguments, types, length, off_curve):
        """Both files have curves of this length, on which off_curve(x, y) is zero."""
        entities = list(self.dxf(arguments).modelspace())
        self.assertEqual({entity.dxftype() for entity in entities}, types)
        from_dxf = [[(p.x, p.y) for p in points_of(entity)] for entity in entities]

        root = self.svg(arguments)
        segments = [segment for path in root.findall(".//{*}path") for segment in svgelements.Path(path.get("d"))
                    if not isinstance(segment, svgelements.Move)]
        kinds = {"LINE": "Line", "SPLINE": "CubicBezier"}
        self.assertEqual({type(segment).__name__ for segment in segments} - {"Close"},
                         {kinds.get(name, "Arc") for name in types})
        from_svg = [[(p.x, -p.y) for p in (segment.point(i / STEPS) for i in range(STEPS + 1))] for segment in segments]
        left, top, width, height = map(float, root.get("viewBox").split())
        self.assertTrue(all(left < x < left + width and top < -y < top + height for points in from_svg for x, y in points))

        for curves, within in [(from_dxf, 2e-6), (from_svg, 1e-5 * max(width, height))]:
            self.assertAlmostEqual(length_of(curves) / length, 1, delta=2e-4)
            self.assertLess(max(abs(off_curve(x, y)) for points in curves for x, y in points), within)

    def test_lines_arcs_and_circles_keep_the_coordinates_of_the_model(self):
        def off_curve(x, y):
            if not (-1e-6 < x < 20 + 1e-6 and -1e-6 < y < 10 + 1e-6):
                return 1
            return min(x, y, 20 - x, 10 - y, abs(math.hypot(x - 5, y - 5) - 2), math.hypot(x - 20, y - 10) - 3)

        for normal in ["0,0,1", "0,0,-1"]:
            self.check(f"plate.brep plane:0,0,1:{normal}", {"LINE", "ARC", "CIRCLE"}, 54 + 5.5 * math.pi, off_curve)

    def test_ellipses_stay_ellipses(self):
        # The origin of the drawing is the foot of the model's, 6 below the centre of the ellipse.
        def off_ellipse(x, y):
            return math.hypot(x / 2, (y - 6) / 2.5) - 1

        for normal in ["0,-3,4", "0,3,-4"]:
            self.check(f"pipe.brep plane:0,0,10:{normal}", {"ELLIPSE"}, perimeter(2.5, 2), off_ellipse)
            turn = math.radians(200)
            self.check(f"half.brep:face:1 plane:0,0,10:{normal}", {"ELLIPSE"}, perimeter(2.5, 2, turn),
                       lambda x, y: off_ellipse(x, y) if y > 6 + 2.5 * math.sin(turn) - 1e-6 else 1)

    def test_a_hyperbola_is_a_spline_with_z_up(self):
        reach = math.sqrt(8)
        points = [(t, 3 - math.hypot(t, 1)) for t in (reach * i / 5000 for i in range(-5000, 5001))]
        for plane in ["plane:0,1,0:0,1,0", "plane:-1,0,0:1,0,0"]:
            self.check(f"cone.brep:face:1 {plane}", {"SPLINE"}, length_of([points]), lambda x, y: 3 - math.hypot(x, 1) - y)

    def test_a_free_form_curve_keeps_within_its_tolerance(self):
        # The plane x = 6 cuts the ring where it is 2 from its core.
        def half_width(z):
            return math.sqrt(max(0, (5 + math.sqrt(4 - z * z)) ** 2 - 36))

        heights = [math.sqrt(3) * math.sin(math.pi * i / 1e4) for i in range(-5000, 5001)]
        self.check("ring.brep --slices x:6,6,1", {"SPLINE"}, 2 * length_of([[(half_width(z), z) for z in heights]]),
                   lambda y, z: math.hypot(math.hypot(6, y) - 5, z) - 2)

    def test_the_plane_of_two_curved_operands_is_found(self):
        types = {entity.dxftype() for entity in self.dxf("ball.brep other.brep").modelspace()}
        self.assertLessEqual(types, {"ARC", "CIRCLE"})
        self.check("ball.brep other.brep", types, 8 * math.pi, lambda x, y: math.hypot(x, y) - 4)

    def test_each_slice_has_a_layer_and_a_contact_is_a_point(self):
        arguments = "ball.brep --slices z:-3,5,4 --unit in"
        document = self.dxf(arguments)
        self.assertEqual(document.units, ezdxf.units.IN)
        self.assertEqual([(entity.dxf.layer, entity.dxftype()) for entity in document.modelspace()],
                         [("z_-3", "CIRCLE"), ("z_1", "CIRCLE"), ("z_5", "POINT")])
        self.assertTrue(all(name in document.layers for name in ["z_-3", "z_1", "z_5"]))
        root = self.svg(arguments)
        self.assertEqual([(group.get("id"), group[0].tag.split("}")[1]) for group in root],
                         [("z_-3", "path"), ("z_1", "path"), ("z_5", "circle")])
        self.assertTrue(root[0][0].get("d").endswith("Z"))
        self.assertAlmostEqual(float(root.get("width").removesuffix("mm")), 25.4 * float(root.get("viewBox").split()[2]), 6)

    def test_an_empty_section_is_an_empty_drawing(self):
        self.assertEqual(len(self.dxf("ball.brep plane:0,0,9:0,0,1").modelspace()), 0)
        self.assertEqual(self.svg("ball.brep plane:0,0,9:0,0,1").findall(".//{*}path"), [])


unittest.main()
