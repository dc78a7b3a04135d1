// Real models, from Debian's occt-misc.
#include <BRepAdaptor_Surface.hxx>
#include <BRepBuilderAPI_MakePolygon.hxx>
#include <BRepClass_FaceClassifier.hxx>
#include <BRep_Tool.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <algorithm>
#include <string>

#include "adapters/hits.hpp"
#include "adapters/specimens.hpp"
#include "io/read/model/shape_file.hpp"

namespace rootbox::testing {
namespace {

TopoDS_Shape model(const std::string& name) {
  return plugin::read_shape(ROOTBOX_MODELS "/" + name).shape;
}

double largest_tolerance(const TopoDS_Shape& shape) {
  return BRep_Tool::MaxTolerance(shape, TopAbs_VERTEX);
}

class Model : public ::testing::TestWithParam<std::string> {};

TEST_P(Model, ALineThroughAPointOfAFaceHitsItOnce) {
  const TopoDS_Shape shape = model(GetParam());
  const Geometry prepared(shape);
  const double tolerance = 2 * largest_tolerance(shape);
  Random random(10);
  int planted = 0;
  for (TopExp_Explorer faces(shape, TopAbs_FACE); faces.More(); faces.Next()) {
    const TopoDS_Face& face = TopoDS::Face(faces.Current());
    const BRepAdaptor_Surface surface(face);
    for (int trial = 0; trial < 4; ++trial) {
      const gp_Pnt2d uv(random.between(surface.FirstUParameter(), surface.LastUParameter()),
                        random.between(surface.FirstVParameter(), surface.LastVParameter()));
      if (BRepClass_FaceClassifier(face, uv, 1e-5).State() != TopAbs_IN) continue;
      const gp_Pnt point = surface.Value(uv.X(), uv.Y());
      const Intersection result = intersect(line(point, any_direction(random)), prepared);
      ASSERT_TRUE(result.complete);
      const auto is_near_point = [&](const Hit& hit) {
        return hit.a.point.Distance(point) <= tolerance;
      };
      const auto is_at_point_on_face = [&](const Hit& hit) {
        return hit.a.point.Distance(point) < 1e-7 && hit.b.support.IsSame(face);
      };
      ASSERT_TRUE(std::ranges::any_of(result.hits, is_near_point));
      ASSERT_LE(std::ranges::count_if(result.hits, is_at_point_on_face), 1);
      ++planted;
    }
  }
  EXPECT_GT(planted, 15);
}

INSTANTIATE_TEST_SUITE_P(OcctMisc, Model,
                         ::testing::Values("step/linkrods.step", "step/screw.step",
                                           "iges/bearing.iges", "occ/bottle.brep",
                                           "occ/CrankArm.brep"));

TEST(Threads, DoNotChangeTheResult) {
  Random random(11);
  BRepBuilderAPI_MakePolygon zigzag;
  for (int i = 0; i < 200; ++i) zigzag.Add(any_point(random, 30));
  const Geometry a(zigzag.Shape());
  const TopoDS_Shape bottle = model("occ/bottle.brep");
  Options options;
  options.threads = 4;
  const Intersection many = intersect(a, Geometry(bottle), options);
  std::vector<Expected> one;
  for (const Hit& hit : intersect(a, Geometry(bottle)).hits) one.push_back({hit.a.point, hit.kind});
  EXPECT_GT(one.size(), 50U);
  EXPECT_TRUE(has_hits(many, one, 0));
}

// The line grazes two faces of a nearly flat cone, which are mirror images in the plane z = 0.
TEST(Models, ALineAtATinyAngleOverlapsBothOfTwoMirroredFaces) {
  const gp_Lin line({-80.882249644170997, -66.171297699639695, 0}, gp::DZ());
  const Intersection found = intersect(Geometry(line), Geometry(model("occ/Top.brep")));
  ASSERT_TRUE(found.complete && found.overlaps.size() == 2);
  EXPECT_NEAR(found.overlaps[0].from.a.u, -found.overlaps[1].to.a.u, 1e-4);
  EXPECT_NEAR(found.overlaps[0].to.a.u, -found.overlaps[1].from.a.u, 1e-4);
}

}  // namespace
}  // namespace rootbox::testing
