// Sections of solids: they are closed, measure the solid, and serve OCCT's algorithms.
#include <BRepAdaptor_Curve.hxx>
#include <BRepBndLib.hxx>
#include <BRepBuilderAPI_Copy.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_Transform.hxx>
#include <BRepCheck_Analyzer.hxx>
#include <BRepFeat_SplitShape.hxx>
#include <BRepGProp.hxx>
#include <BRepPrimAPI_MakeSphere.hxx>
#include <BRepTopAdaptor_FClass2d.hxx>
#include <BRep_Tool.hxx>
#include <Bnd_Box.hxx>
#include <ElSLib.hxx>
#include <GProp_GProps.hxx>
#include <TopExp.hxx>
#include <TopoDS.hxx>
#include <algorithm>

#include "adapters/section/sections.hpp"
#include "adapters/specimens.hpp"
#include "topology/shape_index.hpp"

namespace rootbox::testing {
namespace {

std::vector<Solid> all_solids() {
  std::vector<Solid> solids = made_solids();
  for (const Solid& solid : real_solids()) solids.push_back(solid);
  return solids;
}

adapters::ShapeIndex parts_of(const TopoDS_Shape& shape, TopAbs_ShapeEnum type) {
  adapters::ShapeIndex parts;
  TopExp::MapShapes(shape, type, parts);
  return parts;
}

gp_Pnt any_vertex(Random& random, const TopoDS_Shape& shape) {
  const adapters::ShapeIndex vertices = parts_of(shape, TopAbs_VERTEX);
  return BRep_Tool::Pnt(TopoDS::Vertex(vertices(random.whole(1, vertices.Extent()))));
}

Bnd_Box box_of(const TopoDS_Shape& shape) {
  Bnd_Box box;
  BRepBndLib::AddOptimal(shape, box, false);
  return box;
}

// A plane in general position that passes close to the centre of the box.
gp_Pln any_plane(Random& random, const Bnd_Box& box) {
  const gp_XYZ shares{random.between(0.4, 0.6), random.between(0.4, 0.6), random.between(0.4, 0.6)};
  const gp_XYZ low = box.CornerMin().XYZ();
  return {low + (box.CornerMax().XYZ() - low).Multiplied(shares), any_direction(random)};
}

// Through a vertex and along a coordinate plane, or through two or three vertices. Such planes hold
// edges, seams, poles, apexes and whole faces.
gp_Pln special_plane(Random& random, const TopoDS_Shape& shape) {
  const gp_Pnt origin = any_vertex(random, shape);
  const std::array axes{gp::DX(), gp::DY(), gp::DZ()};
  const auto direction = [&] {
    const int choice = random.whole(0, 5);
    if (choice < 3) return gp_Vec(axes.at(static_cast<std::size_t>(choice)));
    return choice == 3 ? gp_Vec(any_direction(random)) : gp_Vec(origin, any_vertex(random, shape));
  };
  for (;;) {
    const gp_Vec first = direction();
    const gp_Vec normal = first.Crossed(direction());
    if (normal.Magnitude() > 1e-2) return {origin, normal};
  }
}

double area_of(const TopoDS_Shape& shape) {
  GProp_GProps properties;
  BRepGProp::SurfaceProperties(shape, properties, 1e-9);
  return properties.Mass();
}

double volume_of(const TopoDS_Shape& shape) {
  GProp_GProps properties;
  BRepGProp::VolumeProperties(shape, properties, 1e-9);
  return properties.Mass();
}

TEST(SolidSection, APlaneInGeneralPositionGivesWiresThatMakeFaces) {
  Random random(1);
  for (const auto& [name, shape] : all_solids()) {
    const Geometry solid(shape);
    const Bnd_Box box = box_of(shape);
    for (int i = 0; i < 6; ++i) {
      const gp_Pln plane = any_plane(random, box);
      const Trial trial(name + std::to_string(i), shape, face_on(plane, 200));
      const Section result = Trial::run(solid, endless(plane));
      EXPECT_TRUE(is_closed(result));
      EXPECT_FALSE(result.contours.empty());
      for (const Contour& contour : result.contours) {
        const bool is_loop = contour.closed && contour.shape.ShapeType() == TopAbs_WIRE;
        EXPECT_TRUE(is_loop) << summary_of(result);
        if (!is_loop) continue;
        const BRepBuilderAPI_MakeFace face(TopoDS::Wire(contour.shape), true);
        EXPECT_TRUE(face.IsDone() && BRepCheck_Analyzer(face.Face()).IsValid());
      }
    }
  }
}

// The number of `crossing` curves that have a free end. A curve along which a plane only touches a
// solid may have one.
int open_crossings(const Section& section) {
  std::vector<TopoDS_Vertex> ends;
  for (const SectionCurve& curve : section.curves)
    ends.insert(ends.end(), {TopExp::FirstVertex(curve.edge), TopExp::LastVertex(curve.edge)});
  int count = 0;
  for (std::size_t i = 0; i < ends.size(); ++i) {
    const auto degree = std::ranges::count_if(ends, [&](auto& end) { return end.IsSame(ends[i]); });
    if (degree == 1 && section.curves[i / 2].kind == HitKind::crossing) ++count;
  }
  return count;
}

TEST(SolidSection, APlaneThroughVerticesLeavesNoCrossingOpen) {
  Random random(2);
  for (const auto& [name, shape] : all_solids()) {
    const Geometry solid(shape);
    for (int i = 0; i < 16; ++i) {
      const gp_Pln plane = special_plane(random, shape);
      const Trial trial(name + std::to_string(i), shape, face_on(plane, 200));
      const Section result = Trial::run(solid, endless(plane));
      EXPECT_TRUE(is_sound(result));
      const double reach = 2 * std::max(1e-6, BRep_Tool::MaxTolerance(shape, TopAbs_VERTEX));
      EXPECT_FALSE(result.curves.empty() && result.points.empty());
      // A tangency is reported by one of its points, which may be anywhere within it.
      if (result.points.empty() && result.overlaps.empty()) {
        EXPECT_LE(distance_to(result, plane.Location()), reach) << summary_of(result);
      }
      EXPECT_EQ(open_crossings(result), 0) << summary_of(result);
    }
  }
}

TEST(SolidSection, APlaneThroughAVertexAndTheInsideOfAConvexSolidGivesOneLoop) {
  Random random(3);
  for (const auto& [name, shape] : made_solids()) {
    if (name == "ring" || name.ends_with("drilled")) continue;
    GProp_GProps properties;
    BRepGProp::VolumeProperties(shape, properties);
    for (int i = 0; i < 12; ++i) {
      const gp_Pnt vertex = any_vertex(random, shape);
      const gp_Vec inwards(vertex, properties.CentreOfMass());
      gp_Vec normal = inwards.Crossed(gp_Vec(vertex, any_vertex(random, shape)));
      if (normal.Magnitude() < 1e-2) normal = inwards.Crossed(any_direction(random));
      const Trial trial(name + std::to_string(i), shape, face_on(gp_Pln(vertex, normal), 20));
      const Section result = trial.run();
      EXPECT_TRUE(is_closed(result));
      EXPECT_TRUE(result.contours.size() == 1 && result.points.empty() &&
                  result.contours[0].shape.ShapeType() == TopAbs_WIRE)
          << summary_of(result);
      EXPECT_LE(distance_to(result, vertex), 1e-6);
    }
  }
}

TEST(SolidSection, TwoSolidsMeetInClosedContours) {
  Random random(4);
  std::size_t contours = 0;
  for (const auto& [name, shape] : all_solids()) {
    const Bnd_Box box = box_of(shape);
    for (int i = 0; i < 2; ++i) {
      gp_Trsf turn;
      turn.SetRotation(any_plane(random, box).Axis(), random.between(0.3, 3));
      const Trial trial(name + std::to_string(i), shape, BRepBuilderAPI_Transform(shape, turn));
      const Section result = trial.run();
      EXPECT_TRUE(is_closed(result));
      contours += result.contours.size();
    }
  }
  EXPECT_GE(contours, 26U);
}

// The area within the wires of a planar section. A wire inside an odd number of others is a hole.
double area_within(const Section& section, const gp_Pln& plane) {
  std::vector<TopoDS_Face> discs;
  for (const Contour& contour : section.contours)
    discs.push_back(BRepBuilderAPI_MakeFace(plane, TopoDS::Wire(contour.shape)));
  double area = 0;
  for (std::size_t i = 0; i < discs.size(); ++i) {
    const BRepAdaptor_Curve curve(section.curves[section.contours[i].curves[0]].edge);
    double u = 0;
    double v = 0;
    ElSLib::Parameters(plane, curve.Value(curve.FirstParameter()), u, v);
    double sign = 1;
    for (std::size_t k = 0; k < discs.size(); ++k) {
      if (k != i && BRepTopAdaptor_FClass2d(discs[k], 1e-7).Perform({u, v}) == TopAbs_IN)
        sign = -sign;
    }
    area += sign * std::abs(area_of(discs[i]));
  }
  return area;
}

// Along a slanted direction the area is continuous, so the midpoint rule converges quickly.
TEST(SolidSection, TheAreasOfSlicesIntegrateToTheVolume) {
  constexpr int kSlices = 60;
  const gp_Dir normal(3, 2, 4);
  gp_Trsf upright;
  upright.SetTransformation(gp_Ax3(gp::Origin(), normal));
  for (const auto& [name, shape] : all_solids()) {
    const Bnd_Box box = box_of(BRepBuilderAPI_Transform(shape, upright));
    const double step = (box.CornerMax().Z() - box.CornerMin().Z()) / kSlices;
    std::vector<gp_Pln> planes;
    for (int i = 0; i < kSlices; ++i)
      planes.emplace_back((box.CornerMin().Z() + (i + 0.5) * step) * normal.XYZ(), normal);
    const std::vector<Section> slices = slice(Geometry(shape), planes);
    ASSERT_EQ(slices.size(), planes.size());
    double volume = 0;
    for (std::size_t i = 0; i < slices.size(); ++i) {
      const Trial trial(name + std::to_string(i), shape, face_on(planes[i], 200));
      const bool has_loops = std::ranges::all_of(slices[i].contours, [](const Contour& contour) {
        return contour.closed && contour.shape.ShapeType() == TopAbs_WIRE;
      });
      EXPECT_TRUE(slices[i].complete && has_loops) << summary_of(slices[i]);
      if (has_loops) volume += step * area_within(slices[i], planes[i]);
    }
    EXPECT_NEAR(volume / volume_of(shape), 1, 3e-3) << name;
  }
}

// Imprints the section with `tool` on the solid, whose faces become more and keep their area.
void expect_imprint(const std::string& name, const TopoDS_Shape& original,
                    const TopoDS_Shape& tool) {
  const Trial trial(name, original, tool);
  const TopoDS_Shape shape = BRepBuilderAPI_Copy(original);  // The splitter changes its input.
  const Section result = Trial::run(Geometry(shape), Geometry(tool));
  ASSERT_TRUE(is_closed(result));
  ASSERT_FALSE(result.curves.empty());
  BRepFeat_SplitShape splitter(shape);
  try {
    for (const SectionCurve& curve : result.curves) splitter.Add(curve.edge, TopoDS::Face(curve.a));
    splitter.Build();
  } catch (const Standard_Failure& failure) {
    FAIL() << "the splitter throws: " << failure;
  }
  ASSERT_TRUE(splitter.IsDone());
  const TopoDS_Shape& split = splitter.Shape();
  EXPECT_TRUE(BRepCheck_Analyzer(split).IsValid());
  // The splitter leaves a torus whole if the loops go round its tube, even with OCCT's own edges.
  if (name != "ring-plane") {
    EXPECT_GT(parts_of(split, TopAbs_FACE).Extent(), parts_of(original, TopAbs_FACE).Extent());
  }
  EXPECT_NEAR(area_of(split) / area_of(original), 1, 1e-4);
}

TEST(SolidSection, BRepFeatSplitShapeAcceptsTheEdges) {
  Random random(5);
  for (const auto& [name, shape] : all_solids()) {
    const Bnd_Box box = box_of(shape);
    expect_imprint(name + "-plane", shape, face_on(any_plane(random, box), 200));
    const double radius = std::sqrt(box.SquareExtent()) / 7;
    const gp_Pnt centre =
        any_vertex(random, shape).XYZ() + radius / 2 * any_direction(random).XYZ();
    expect_imprint(name + "-ball", shape,
                   BRepPrimAPI_MakeSphere(gp_Ax2(centre, any_direction(random)), radius));
  }
}

}  // namespace
}  // namespace rootbox::testing
