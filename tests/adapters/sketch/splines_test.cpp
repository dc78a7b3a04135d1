// Points at the knots of splines, weights as unknowns, and points that slide along splines.
#include <BRep_Tool.hxx>
#include <Geom_Parabola.hxx>
#include <gp_Parab.hxx>

#include "adapters/sketch/sketches.hpp"
#include "support/errors.hpp"

namespace rootbox::testing {
namespace {

// A quadratic spline, which touches the middle of each inner side of its polygon at a knot.
TestSketch quadratic() {
  TestSketch s({{"A", 0, 0}, {"B", 2, 4}, {"C", 6, 2}, {"D", 8, 6}, {"E", 12, 0}, {"P", 5, 5}});
  s.add_bspline("s", {{"A", "B", "C", "D", "E"}, 2, {0, 0, 0, 0.5, 1, 1.5, 1.5, 1.5}});
  return s;
}

TEST(SketchKnot, HoldsAPointAtThatKnot) {
  const std::array<gp_XY, 4> at{{{0, 0}, {4, 3}, {7, 4}, {12, 0}}};
  for (std::size_t knot = 0; knot < at.size(); ++knot) {
    TestSketch s = quadratic();
    s.constrain(Type::fixed, {"s"});
    s.constrain(Type::knot, {"s", "P"}, static_cast<double>(knot));
    EXPECT_TRUE(s.solved().certified);
    EXPECT_THAT(s["P"], IsAt(at[knot].X(), at[knot].Y()));
    EXPECT_EQ(Sketch::parse(s.json()).json(), s.json());
  }
}

TEST(SketchKnot, PullsThePolesAndGivesATangencyItsPlace) {
  TestSketch s = quadratic();
  s.add_point("Q", gp_Pnt2d(9, 5));
  s.add_line("PQ", "P", "Q");
  s.constrain(Type::fixed, {"PQ"});
  s.constrain(Type::knot, {"P", "s"}, 1.0);
  s.constrain(Type::tangent, {"PQ", "s"});
  const SketchResult result = s.solved();
  EXPECT_EQ(result.freedom, 10U - 3);
  EXPECT_FALSE(result.jumped);
  EXPECT_THAT((s["B"] + s["C"]) / 2, IsAt(5, 5));
  EXPECT_NEAR(s.along("BC").Y(), 0, 1e-9);
}

TEST(SketchKnot, MustExist) {
  for (const double knot : {-1.0, 0.5, 4.0}) {
    EXPECT_THAT([&] { quadratic().constrain(Type::knot, {"P", "s"}, knot, "k"); },
                fails_with("constraint 'k': the knot's number must be a whole number from 0 to 3"));
  }
}

TestSketch conic() {
  TestSketch s({{"A", 1, 0}, {"B", 1, 1}, {"C", 0, 1}, {"P", 0.8, 0.6}});
  for (const std::string pole : {"A", "B", "C"}) s.add_circle("w" + pole, pole, 1);
  s.add_bspline("s", {.poles = {"A", "B", "C"}, .degree = 2, .weight_circles = {"wA", "wB", "wC"}});
  s.constrain(Type::fixed, {"A", "B", "C", "P"});
  s.constrain(Type::radius, {"wA"}, 1.0);
  s.constrain(Type::equal, {"wA", "wC"});
  return s;
}

// The conic through a point of the unit circle is that circle, whose middle weight is cos 45.
TEST(SketchWeights, AreSolvedForAndShapeTheEdge) {
  Sketch s = Sketch::parse([] {
    TestSketch drawn = conic();
    drawn.constrain(Type::on, {"P", "s"});
    return drawn.json();
  }());
  const SketchResult result = s.solve();
  EXPECT_TRUE(result.certified && !result.jumped);
  EXPECT_NEAR(s.radius("wB"), std::sqrt(0.5), 1e-9);
  double first = 0;
  double last = 0;
  const Handle(Geom_Curve) curve = BRep_Tool::Curve(s.shapes().edges.at("s"), first, last);
  EXPECT_NEAR(curve->Value(0.2).XYZ().Modulus(), 1, 1e-9);
}

TEST(SketchWeights, AreHeldByFixingTheSplineAndMustBeCircles) {
  TestSketch s = conic();
  EXPECT_EQ(s.solved().freedom, 1U);
  s.constrain(Type::fixed, {"s"});
  EXPECT_EQ(s.solved().freedom, 0U);
  const auto add = [&](Ids circles) {
    s.add_bspline("t", {.poles = {"A", "B"}, .degree = 1, .weight_circles = std::move(circles)});
  };
  EXPECT_THAT([&] { add({"wA"}); },
              fails_with("entity 't': there must be one weight circle for each pole"));
  EXPECT_THAT([&] { add({"wA", "P"}); },
              fails_with("entity 't': 'P' is not a circle of the sketch"));
}

TEST(SketchFollowing, APointSlidesPastTheKnotsOfASpline) {
  TestSketch s = quadratic();
  s.constrain(Type::fixed, {"s"});
  s.constrain(Type::on, {"P", "s"});
  s.constrain(Type::distance_x, {"P"}, 2.0, "x");
  s.solved();
  // The middle of the last span is (C + 5 D + 2 E) / 8.
  EXPECT_FALSE(s.set_value("x", 8.75).jumped);
  EXPECT_THAT(s["P"], IsAt(8.75, 4));
}

// The parabola z = x^2 / 4 looks like the x axis from above, however high it rises.
TEST(SketchConflict, DoesNotComeFromCuttingAnUprightParabola) {
  TestSketch s({{"P", 3000, 1}});
  const gp_Ax2 frame({0, 0, 0}, {0, 1, 0}, {0, 0, 1});
  s.add_external("bow", Geometry(Handle(Geom_Curve)(new Geom_Parabola(gp_Parab(frame, 1)))));
  s.constrain(Type::on, {"P", "bow"});
  s.constrain(Type::distance_x, {"P"}, 3000.0);
  s.solved();
  EXPECT_THAT(s["P"], IsAt(3000, 0));
}

}  // namespace
}  // namespace rootbox::testing
