// Each kind of constraint, from a drawing that breaks it.
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepExtrema_DistShapeShape.hxx>
#include <BRep_Tool.hxx>
#include <GeomAPI_ProjectPointOnCurve.hxx>
#include <Geom_SphericalSurface.hxx>
#include <gp_Circ.hxx>

#include "adapters/sketch/sketches.hpp"

namespace rootbox::testing {
namespace {

constexpr double kExact = 1e-9;

// Loose points, two lines, two circles, an arc, an ellipse and a spline.
class SketchConstraintType : public ::testing::Test {
 protected:
  SketchConstraintType() {
    s.add_circle("c", "O", 2);
    s.add_circle("k", "K", 1);
    s.add_arc("a", "M", "U", "V");
    s.add_ellipse("e", "E", "X", 1.5);
    s.add_bspline("s", {{"1", "2", "3", "4", "5"}});
  }

  // Adds a constraint, and expects it to remove `cost` degrees of freedom without redundancy.
  void apply(Type type, Ids on, std::optional<SketchValue> value, std::size_t cost,
             Side side = Side::as_drawn) {
    const std::size_t before = s.solved().freedom;
    s.constrain(type, std::move(on), std::move(value), {}, side);
    const SketchResult result = s.solved();
    EXPECT_EQ(before - result.freedom, cost) << s.json();
    EXPECT_THAT(result.redundant, ::testing::IsEmpty());
  }

  [[nodiscard]] double sweep() const { return std::fmod(s.angle("MU", "MV") + 360, 360) * kDegree; }

  // By OCCT: the distance of a point from an edge, and the edge's direction there.
  [[nodiscard]] std::pair<double, gp_XY> foot(const gp_Pnt& point, const std::string& id) const {
    double first = 0;
    double last = 0;
    const Handle(Geom_Curve) curve = BRep_Tool::Curve(s.shapes().edges.at(id), first, last);
    const GeomAPI_ProjectPointOnCurve projection(point, curve);
    const gp_Vec along = curve->DN(projection.LowerDistanceParameter(), 1).Normalized();
    return {projection.LowerDistance(), {along.X(), along.Y()}};
  }

  void expect_touch(const std::string& a, const std::string& b) const {
    const SketchShapes shapes = s.shapes();
    const BRepExtrema_DistShapeShape nearest(shapes.edges.at(a), shapes.edges.at(b));
    EXPECT_LT(nearest.Value(), 1e-6);
    EXPECT_NEAR(foot(nearest.PointOnShape1(1), a).second ^ foot(nearest.PointOnShape1(1), b).second,
                0, 2e-3);
  }

  TestSketch s{{{"A", -6, 0},
                {"B", 14, 1},
                {"C", 1, 3},
                {"D", 5, 6},
                {"P", 3, 2},
                {"Q", 4, -2},
                {"O", 8, 4},
                {"K", 12, 6},
                {"M", -4, 5},
                {"U", -2, 5},
                {"V", -4, 7},
                {"E", 2, -4},
                {"X", 5, -3},
                {"1", -3, -5},
                {"2", 0, -9},
                {"3", 3, -6},
                {"4", 6, -8},
                {"5", 9, -12}},
               {"AB", "CD"}};
};

TEST_F(SketchConstraintType, FixedHoldsEachKindOfEntityAsDrawn) {
  for (const auto& [id, cost] :
       {std::pair("P", 2U), {"AB", 4}, {"c", 3}, {"a", 5}, {"e", 5}, {"s", 10}})
    apply(Type::fixed, {id}, {}, cost);
  apply(Type::coincident, {"Q", "V"}, {}, 2);
  EXPECT_THAT(s["Q"], IsAt(-4, 7));
  apply(Type::equal, {"k", "c"}, {}, 1);
  EXPECT_NEAR(s.radius("k"), 2, kExact);
}

TEST_F(SketchConstraintType, PointsGoOnLinesAndConics) {
  apply(Type::on, {"P", "AB"}, {}, 1);
  apply(Type::on, {"c", "D"}, {}, 1);
  apply(Type::on, {"C", "a"}, {}, 1);
  apply(Type::on, {"Q", "e"}, {}, 1);
  EXPECT_NEAR(s.height("AB", "P"), 0, kExact);
  EXPECT_NEAR(s.length("OD"), s.radius("c"), kExact);
  EXPECT_NEAR(s.length("MC"), s.length("MU"), kExact);
  EXPECT_NEAR(foot(s.point("Q"), "e").first, 0, 1e-7);
}

TEST_F(SketchConstraintType, PointsGoOnOpenRationalAndPeriodicSplines) {
  s.add_bspline("r", {{"A", "C", "D", "B"}, 2, {0, 0, 0, 1, 3, 3, 3}, {1, 2, 0.5, 1}});
  s.add_bspline("loop", {{"O", "K", "X", "E"}, 3, {}, {}, true});
  for (const auto& [point, curve] : {std::pair("Q", "s"), {"P", "r"}, {"U", "loop"}}) {
    apply(Type::on, {point, curve}, {}, 1);
    EXPECT_NEAR(foot(s.point(point), curve).first, 0, 1e-7) << curve;
  }
}

TEST_F(SketchConstraintType, MidpointsHalveLinesPairsAndArcs) {
  apply(Type::midpoint, {"P", "AB"}, {}, 2);
  apply(Type::midpoint, {"Q", "O", "E"}, {}, 2);
  apply(Type::midpoint, {"C", "a"}, {}, 2);
  EXPECT_THAT(s["A"] + s["B"] - 2 * s["P"], IsAt(0, 0));
  EXPECT_THAT(s["O"] + s["E"] - 2 * s["Q"], IsAt(0, 0));
  EXPECT_NEAR(s.angle("MU", "MC") * kDegree, sweep() / 2, kExact);
  EXPECT_NEAR(s.length("MC"), s.radius("a"), kExact);
}

TEST_F(SketchConstraintType, LinesBecomeHorizontalParallelOrPerpendicular) {
  s.add_line("PQ", "P", "Q");
  apply(Type::parallel, {"AB", "CD"}, {}, 1);
  apply(Type::perpendicular, {"AB", "PQ"}, {}, 1);
  apply(Type::horizontal, {"CD"}, {}, 1);
  apply(Type::vertical, {"O", "K"}, {}, 1);
  for (const double zero :
       {s.along("AB").Y(), s.along("CD").Y(), s.along("PQ").X(), s.along("OK").X()})
    EXPECT_NEAR(zero, 0, kExact);
}

TEST_F(SketchConstraintType, CurvesCrossAtRightAngles) {
  apply(Type::perpendicular, {"CD", "a"}, {}, 1);
  apply(Type::perpendicular, {"c", "k"}, {}, 1);
  apply(Type::on, {"B", "s"}, {}, 1);
  apply(Type::perpendicular, {"AB", "s"}, {}, 1);
  EXPECT_NEAR(s.height("CD", "M"), 0, kExact);
  EXPECT_NEAR(s.length("OK"), std::hypot(s.radius("c"), s.radius("k")), kExact);
  EXPECT_NEAR(foot(s.point("B"), "s").second * s.along("AB"), 0, 1e-5);
}

TEST_F(SketchConstraintType, AnglesTurnTheWayTheyAreDrawn) {
  apply(Type::angle, {"CD", "AB"}, 70.0, 1);
  apply(Type::angle, {"AB"}, -10.0, 1);
  apply(Type::angle, {"O", "P", "Q"}, 120.0, 1);
  apply(Type::angle, {"a"}, 200.0, 1);
  EXPECT_NEAR(s.angle("CD", "AB"), -70, kExact);
  EXPECT_NEAR(s.along("AB").Y() / s.length("AB"), std::sin(-10 * kDegree), kExact);
  EXPECT_NEAR(s.angle("PO", "PQ"), -120, kExact);
  EXPECT_NEAR(sweep(), 200 * kDegree, kExact);
}

TEST_F(SketchConstraintType, AnAngleBetweenCurvesIsTakenWhereTheyMeet) {
  apply(Type::on, {"D", "c"}, {}, 1);
  apply(Type::angle, {"CD", "c"}, 100.0, 1, Side::right);
  EXPECT_NEAR(s.angle("CD", "OD"), 170, kExact);
}

TEST_F(SketchConstraintType, DistancesHoldInEveryPairing) {
  apply(Type::distance, {"P", "Q"}, 7.0, 1);
  apply(Type::distance, {"CD"}, 3.0, 1);
  apply(Type::distance, {"AB", "Q"}, 1.0, 1);
  apply(Type::distance, {"P", "c"}, 2.0, 1);
  apply(Type::distance, {"AB", "k"}, 6.0, 1);
  apply(Type::distance, {"c", "k"}, 3.0, 1);
  apply(Type::distance, {"AB", "CD"}, 4.0, 2);
  EXPECT_NEAR(s.length("PQ"), 7, kExact);
  EXPECT_NEAR(s.length("CD"), 3, kExact);
  EXPECT_NEAR(s.height("AB", "Q"), -1, kExact);
  EXPECT_NEAR(s.length("OP") - s.radius("c"), 2, kExact);
  EXPECT_NEAR(s.height("AB", "K") - s.radius("k"), 6, kExact);
  EXPECT_NEAR(s.length("OK") - s.radius("c") - s.radius("k"), 3, kExact);
  for (const char* end : {"C", "D"}) EXPECT_NEAR(s.height("AB", end), 4, kExact);
}

TEST_F(SketchConstraintType, ParallelLinesTakeADistanceWithoutRedundancy) {
  apply(Type::parallel, {"AB", "CD"}, {}, 1);
  apply(Type::distance, {"AB", "CD"}, 4.0, 1, Side::right);
  EXPECT_NEAR(s.height("AB", "D"), -4, kExact);
}

TEST_F(SketchConstraintType, DistancesHoldAlongAxesAndLines) {
  apply(Type::distance_x, {"Q", "A"}, 3.0, 1);
  apply(Type::distance_y, {"CD"}, 1.0, 1);
  apply(Type::distance_x, {"O"}, -2.0, 1);
  apply(Type::distance_along, {"P", "K", "CD"}, 2.0, 1);
  EXPECT_NEAR(s.along("QA").X(), -3, kExact);
  EXPECT_NEAR(s.along("CD").Y(), 1, kExact);
  EXPECT_NEAR(s["O"].X(), -2, kExact);
  EXPECT_NEAR(s.along("PK") * s.along("CD") / s.length("CD"), 2, kExact);
}

TEST_F(SketchConstraintType, CirclesAndEllipsesTakeTheirSizes) {
  apply(Type::radius, {"a"}, 3.0, 1);
  apply(Type::arc_length, {"a"}, 12.0, 1);
  apply(Type::diameter, {"c"}, 7.0, 1);
  apply(Type::radius, {"e"}, 2.0, 1);
  apply(Type::concentric, {"k", "e"}, {}, 2);
  apply(Type::focus, {"Q", "e"}, {}, 2);
  EXPECT_NEAR(s.length("MV"), 3, kExact);
  EXPECT_NEAR(sweep(), 4, kExact);
  EXPECT_NEAR(s.radius("c"), 3.5, kExact);
  EXPECT_THAT(s.along("KE"), IsAt(0, 0));
  EXPECT_NEAR(std::hypot(s.length("EQ"), 2), s.length("EX"), kExact);
  EXPECT_NEAR(s.height("EX", "Q"), 0, kExact);
}

TEST_F(SketchConstraintType, SizesAreEqualOrInRatioOrDiffer) {
  s.add_ellipse("f", "P", "Q", 1);
  s.add_constraint({Type::distance, {"O", "AB"}, {}, "h", Side::as_drawn, true});
  apply(Type::ratio, {"AB", "CD"}, 2.0, 1);
  apply(Type::difference, {"k", "c"}, 0.5, 1);
  apply(Type::equal, {"a", "CD"}, {}, 1);
  apply(Type::equal, {"e", "f"}, {}, 2);
  apply(Type::equal, {"h", "CD"}, {}, 1);
  EXPECT_NEAR(s.length("AB"), 2 * s.length("CD"), kExact);
  EXPECT_NEAR(s.radius("k") - s.radius("c"), 0.5, kExact);
  EXPECT_NEAR(sweep() * s.radius("a"), s.length("CD"), kExact);
  EXPECT_NEAR(s.length("PQ") + s.radius("e"), s.length("EX") + s.radius("f"), kExact);
  EXPECT_NEAR(s.height("AB", "O"), s.length("CD"), kExact);
  EXPECT_NEAR(s.solved().measures.at("h"), s.length("CD"), kExact);
}

TEST_F(SketchConstraintType, AnglesAreEqualOrFollowSnellsLaw) {
  for (const std::string line : {"PQ", "OK", "DP"})
    s.add_line(line, line.substr(0, 1), line.substr(1));
  apply(Type::equal, {"AB", "CD", "AB", "OK"}, {}, 1);
  apply(Type::refraction, {"DP", "PQ", "AB"}, 1.5, 1);
  EXPECT_NEAR(s.angle("AB", "CD"), s.angle("AB", "OK"), kExact);
  EXPECT_NEAR(std::cos(s.angle("AB", "DP") * kDegree),
              1.5 * std::cos(s.angle("AB", "PQ") * kDegree), kExact);
}

TEST_F(SketchConstraintType, PointsAreSymmetricAboutALineOrAPoint) {
  apply(Type::symmetric, {"P", "Q", "AB"}, {}, 2);
  apply(Type::symmetric, {"C", "K", "O"}, {}, 2);
  EXPECT_NEAR(s.height("AB", "P"), -s.height("AB", "Q"), kExact);
  EXPECT_NEAR(s.along("AB") * s.along("PQ"), 0, kExact);
  EXPECT_THAT(s.along("CO") - s.along("OK"), IsAt(0, 0));
}

TEST_F(SketchConstraintType, LinesAndCirclesTouchOnTheDrawnSideOrTheStatedOne) {
  apply(Type::tangent, {"c", "AB"}, {}, 1);
  apply(Type::tangent, {"c", "k"}, {}, 1);
  apply(Type::tangent, {"a", "c"}, {}, 1, Side::inside);
  EXPECT_NEAR(s.height("AB", "O"), s.radius("c"), kExact);
  EXPECT_NEAR(s.length("OK"), s.radius("c") + s.radius("k"), kExact);
  EXPECT_NEAR(s.length("OM"), std::abs(s.radius("c") - s.radius("a")), kExact);
  apply(Type::tangent, {"AB", "CD"}, {}, 2);
  EXPECT_NEAR(std::hypot(s.height("AB", "C"), s.height("AB", "D")), 0, kExact);
}

TEST_F(SketchConstraintType, CurvesTouchAtASharedEnd) {
  apply(Type::coincident, {"C", "U"}, {}, 2);
  apply(Type::tangent, {"CD", "a"}, {}, 1);
  apply(Type::coincident, {"A", "1"}, {}, 2);
  apply(Type::tangent, {"AB", "s"}, {}, 1);
  apply(Type::tangent, {"D", "CD", "c"}, {}, 2);
  EXPECT_NEAR(s.along("MU") * s.along("CD"), 0, kExact);
  EXPECT_NEAR(s.height("AB", "2"), 0, kExact);
  EXPECT_NEAR(s.along("OD") * s.along("CD"), 0, kExact);
  EXPECT_NEAR(s.length("OD"), s.radius("c"), kExact);
}

TEST_F(SketchConstraintType, AnyTwoCurvesTouchAnywhere) {
  s.constrain(Type::fixed, {"s"});
  for (const auto& [a, b] : {std::pair("e", "s"), {"AB", "e"}, {"c", "e"}}) {
    apply(Type::tangent, {a, b}, {}, 1);
    expect_touch(a, b);
  }
}

TEST_F(SketchConstraintType, InequalitiesActOnlyWhenViolated) {
  apply(Type::min_distance, {"P", "Q"}, 1.0, 0);
  EXPECT_THAT(s["P"], IsAt(3, 2));
  apply(Type::min_distance, {"c", "k"}, 4.0, 0);
  apply(Type::max_distance, {"AB", "D"}, 2.0, 0);
  EXPECT_NEAR(s.length("OK") - s.radius("c") - s.radius("k"), 4, kExact);
  EXPECT_NEAR(s.height("AB", "D"), 2, kExact);
}

TEST_F(SketchConstraintType, ExternalEdgesAndFormulasNeverMove) {
  s.add_external("rail",
                 Geometry(BRepBuilderAPI_MakeEdge(gp_Pnt(0, 9, 0), gp_Pnt(1, 9, 5)).Edge()));
  s.add_external(
      "rim", Geometry(BRepBuilderAPI_MakeEdge(gp_Circ(gp_Ax2({20, 0, 3}, {0, 0, 1}), 4)).Edge()));
  s.add_external("wave", Geometry::curve("t, sin(t)", {-10, 10}));
  apply(Type::tangent, {"c", "rail"}, {}, 1);
  apply(Type::concentric, {"k", "rim"}, {}, 2);
  apply(Type::on, {"P", "wave"}, {}, 1);
  EXPECT_NEAR(s["O"].Y() + s.radius("c"), 9, kExact);
  EXPECT_THAT(s["K"], IsAt(20, 0));
  EXPECT_NEAR(s["P"].Y(), std::sin(s["P"].X()), 1e-8);
}

TEST_F(SketchConstraintType, PointsInSpaceGoOnPlanesLinesAndSurfaces) {
  for (const auto& [id, at] : {std::pair("p", gp_Pnt(1, 2, 3)),
                               {"q", {4, 0, 1}},
                               {"r", {0, 5, 2}},
                               {"t", {3, 3, 6}},
                               {"w", {1, 1, 1}}})
    s.add_point(id, at);
  s.add_line("pq", "p", "q");
  s.add_external("ball", Geometry(Handle(Geom_Surface)(new Geom_SphericalSurface(gp_Ax3(), 5))));
  apply(Type::on, {"p", "ball"}, {}, 1);
  apply(Type::coplanar, {"p", "q", "r", "t"}, {}, 1);
  apply(Type::distance, {"q", "A"}, 6.0, 1);
  apply(Type::on, {"w", "pq"}, {}, 2);
  const auto from_p = [&](const char* id) { return gp_Vec(s.point("p"), s.point(id)); };
  EXPECT_NEAR(s.point("p").XYZ().Modulus(), 5, kExact);
  EXPECT_NEAR(from_p("q").DotCross(from_p("r"), from_p("t")), 0, kExact);
  EXPECT_NEAR(s.point("q").Distance(s.point("A")), 6, kExact);
  EXPECT_NEAR(from_p("q").CrossMagnitude(from_p("w")), 0, kExact);
}

}  // namespace
}  // namespace rootbox::testing
