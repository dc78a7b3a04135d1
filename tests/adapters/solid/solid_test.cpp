// Entering and leaving, inside and outside, and models of any size and place.
#include <BRepAlgoAPI_Cut.hxx>
#include <BRepBuilderAPI_MakePolygon.hxx>
#include <BRepBuilderAPI_Transform.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeCone.hxx>
#include <BRepPrimAPI_MakeSphere.hxx>
#include <BRepPrimAPI_MakeTorus.hxx>
#include <Geom_Circle.hxx>
#include <string>

#include "adapters/hits.hpp"
#include "adapters/specimens.hpp"
#include "support/errors.hpp"

namespace rootbox::testing {
namespace {

// One letter for each hit: enters, leaves or none.
std::string passages(const Intersection& result) {
  std::string letters = result.complete ? "" : "?";
  for (const Hit& hit : result.hits) letters += "nel"[static_cast<std::size_t>(hit.passage)];
  return letters;
}

TopoDS_Shape hollow_ball() {
  return BRepAlgoAPI_Cut(BRepPrimAPI_MakeSphere(2).Shape(), BRepPrimAPI_MakeSphere(1).Shape())
      .Shape();
}

TEST(Solid, PassagesAlternateThroughFacesPolesAndApexes) {
  const Geometry ball(hollow_ball());
  EXPECT_EQ(passages(intersect(line({}, {1, 2, 3}), ball)), "elel");
  EXPECT_EQ(passages(intersect(line({}, gp::DZ()), ball)), "elel");
  EXPECT_EQ(passages(intersect(line({0, 1, 0}, gp::DZ()), ball)), "enl");
  EXPECT_EQ(passages(intersect(Geometry::ray({{0, 1.5, 0}, gp::DY()}), ball)), "l");
  const Geometry cone(BRepPrimAPI_MakeCone(1, 0, 2).Shape());
  EXPECT_EQ(passages(intersect(line({}, gp::DZ()), cone)), "el");
  EXPECT_EQ(passages(intersect(line({0, 0, 2}, gp::DY()), cone)), "n");
}

TEST(Solid, AWireEntersAtItsCornerInItsOwnDirection) {
  const Geometry box(BRepPrimAPI_MakeBox(10, 10, 10).Shape());
  BRepBuilderAPI_MakePolygon through({-1, 5, 5}, {0, 5, 5}, {5, 6, 5}, {10, 5, 5});
  through.Add(gp_Pnt(5, 4, 5));
  EXPECT_EQ(passages(intersect(Geometry(through.Shape()), box)), "en");
  const TopoDS_Shape edge = BRepBuilderAPI_MakePolygon({-1, 5, 5}, {1, 5, 5});
  EXPECT_EQ(passages(intersect(Geometry(edge.Reversed()), box)), "l");
}

TEST(Solid, AWireIsFollowedHeadToTailHoweverItIsStored) {
  const Geometry box(BRepPrimAPI_MakeBox(10, 10, 10).Shape());
  const TopoDS_Shape wire = BRepBuilderAPI_MakePolygon({-2, 5, 5}, {5, 5, 5}, {12, 5, 5});
  const Intersection result = intersect(Geometry(wire.Reversed()), box);
  EXPECT_TRUE(has_hits(result, {{{10, 5, 5}}, {{0, 5, 5}}}));
  EXPECT_EQ(passages(result), "el");
}

TEST(Solid, AClosedCurveThatTouchesFromInsideAtItsSeamStaysInside) {
  const Handle(Geom_Curve) circle = new Geom_Circle({{7, 5, 5}, gp::DZ(), gp::DX()}, 3);
  EXPECT_EQ(
      passages(intersect(Geometry(circle), Geometry(BRepPrimAPI_MakeBox(10, 10, 10).Shape()))),
      "n");
}

TEST(Solid, APointIsInsideOutsideOrOnAsTheClosedFormSays) {
  const Geometry torus(BRepPrimAPI_MakeTorus(2, 0.9).Shape());
  Random random(16);
  for (int trial = 0; trial < 500; ++trial) {
    const gp_Pnt p = any_point(random);
    const bool inside = std::hypot(std::hypot(p.X(), p.Y()) - 2, p.Z()) < 0.9;
    ASSERT_EQ(classify(Geometry(p), torus).state, inside ? State::inside : State::outside);
  }
  EXPECT_EQ(classify(Geometry(gp_Pnt(0, 2, 0.9 + 5e-8)), torus).state, State::on);
  EXPECT_EQ(classify(Geometry(gp_Pnt(0, 2, 0.9 - 5e-7)), torus).state, State::inside);
  EXPECT_THAT([] { classify(Geometry(gp_Pnt()), line({}, gp::DX())); }, fails_with("no solid"));
}

TEST(Solid, TheFirstHitIsTheFullAnswersFirstAndCostsLess) {
  const Geometry torus(BRepPrimAPI_MakeTorus(10, 3).Shape());
  const Geometry ray = Geometry::ray({{-50, 1, 0.5}, gp::DX()});
  Options options;
  options.first = true;
  const Intersection first = intersect(ray, torus, options);
  const Intersection all = intersect(ray, torus);
  EXPECT_TRUE(has_hits(first, {{all.hits.at(0).a.point, kCrossing}}));
  EXPECT_EQ(passages(first), "e");
  EXPECT_LT(first.stats.boxes, all.stats.boxes);
}

TEST(Solid, SizePlaceAndMirroringChangeNothing) {
  for (const double scale : {1e-3, -1.0, 1e6, -1e6}) {
    for (const bool as_location : {false, true}) {
      gp_Trsf change;
      change.SetScale({}, scale);
      change.SetTranslationPart({1e6, -2e6, 3e5});
      const Geometry ball(as_location ? hollow_ball().Moved(change, false)
                                      : BRepBuilderAPI_Transform(hollow_ball(), change).Shape());
      const auto probe = [&](const gp_Pnt& point, const gp_Dir& d) {
        return passages(intersect(line(point.Transformed(change), d), ball));
      };
      EXPECT_EQ(probe({}, {1, 2, 3}), "elel") << scale << as_location;
      EXPECT_EQ(probe({}, gp::DZ()), "elel") << scale << as_location;
      EXPECT_EQ(probe({0, 1, 0}, gp::DZ()), "enl") << scale << as_location;
    }
  }
}

}  // namespace
}  // namespace rootbox::testing
