// Edits of one dimension that once flipped, ran away or found no verdict, and the limits of edits.
#include "adapters/sketch/sketches.hpp"

namespace rootbox::testing {
namespace {

using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::IsSupersetOf;
using ::testing::UnorderedElementsAre;
using Cause = SketchLimit::Cause;

// A size counts as collapsed a little before it is zero.
constexpr double kNearLimit = 2e-3;

void expect_followed(const SketchResult& result) {
  EXPECT_EQ(result.status, SketchStatus::solved);
  EXPECT_FALSE(result.jumped);
  EXPECT_FALSE(result.limit.has_value());
}

// Expects a limit of the dimension `d`, and returns its ids.
Ids expect_limit(const SketchResult& result, Cause cause, double value, double error = kNearLimit) {
  const SketchLimit limit = result.limit.value_or(SketchLimit{{{"d", std::nan("")}}, {}, {}});
  EXPECT_EQ(limit.cause, cause);
  EXPECT_NEAR(limit.values.at("d"), value, error);
  return limit.ids;
}

TestSketch row_of_segments(int count, double pitch) {
  TestSketch s;
  for (int i = 0; i <= count; ++i) {
    const std::string id = std::to_string(i);
    s.add_point(id, gp_Pnt2d(10 * i, 0));
    if (i == 0) continue;
    s.add_line("L" + id, std::to_string(i - 1), id);
    s.constrain(Type::horizontal, {"L" + id});
    if (i > 1) s.constrain(Type::equal, {"L" + std::to_string(i - 1), "L" + id});
  }
  s.constrain(Type::fixed, {"0"});
  s.constrain(Type::distance_x, {"L1"}, pitch, "d");
  return s;
}

TEST(SketchFollowing, ARowOfEqualSegmentsNeverFolds) {
  for (const int count : {5, 40, 400}) {
    for (const double pitch : {0.1, 15.0, 20.0, 30.0, 5000.0}) {
      TestSketch edited = row_of_segments(count, 10);
      expect_followed(edited.set_value("d", pitch));
      EXPECT_THAT(edited[std::to_string(count)], IsAt(count * pitch, 0)) << count;
      TestSketch rough = row_of_segments(count, pitch);
      expect_followed(rough.solve());
      EXPECT_THAT(rough[std::to_string(count)], IsAt(count * pitch, 0)) << count;
    }
  }
}

TestSketch point_on_circle(double height) {
  TestSketch s({{"C", 0, 10}, {"P", 4, 7}});
  s.add_circle("c", "C", 5);
  s.constrain(Type::fixed, {"c"});
  s.constrain(Type::on, {"P", "c"}, {}, "on");
  s.constrain(Type::distance_y, {"P"}, height, "d");
  return s;
}

TEST(SketchFollowing, APointOnACircleKeepsItsSide) {
  for (const double height : {5.001, 11.0, 13.0, 14.999}) {
    TestSketch edited = point_on_circle(7);
    expect_followed(edited.set_value("d", height));
    TestSketch rough = point_on_circle(height);
    expect_followed(rough.solve());
    for (const TestSketch* s : {&edited, &rough})
      EXPECT_THAT((*s)["P"], IsAt(std::sqrt(25 - std::pow(height - 10, 2)), height));
  }
}

TEST(SketchFollowing, ReachesADoubleRootAndLeavesIt) {
  TestSketch s = point_on_circle(7);
  expect_followed(s.set_value("d", 15.0));
  EXPECT_NEAR(s["P"].X(), 0, 1e-4);
  s.adopt({{"P", {{0, 15}, {}}}});
  expect_followed(s.set_value("d", 13.0));
  EXPECT_NEAR(std::abs(s["P"].X()), 4, 1e-9);
}

// K and M are as near as their heights allow, so the drawing is singular all the way.
TEST(SketchFollowing, ADrawingThatStaysSingularIsNotJumped) {
  TestSketch s({{"O", 0, 0}, {"K", 3, 4}, {"M", 3, 5}});
  s.constrain(Type::fixed, {"O"});
  s.constrain(Type::distance, {"O", "K"}, 5.0);
  s.constrain(Type::distance_y, {"K", "M"}, 1.0);
  s.constrain(Type::distance, {"K", "M"}, 1.0);
  s.constrain(Type::distance_x, {"K"}, 3.0, "d");
  expect_followed(s.set_value("d", -4.0));
  EXPECT_THAT(s["K"], IsAt(-4, 3));
  EXPECT_NEAR(s["M"].X(), -4, 1e-4);
}

TEST(SketchFollowing, UsesFreedomBeforeALineReverses) {
  TestSketch s({{"O", 0, 0}, {"A", 5, -5}, {"P", 5, 0}, {"K", 6, -5}, {"B", 6, -6}, {"E", 6.5, -6}},
               {"PA", "BE"});
  s.add_arc("k", "K", "A", "B");
  s.constrain(Type::fixed, {"O"});
  s.constrain(Type::vertical, {"PA"});
  s.constrain(Type::horizontal, {"BE"});
  for (const char* line : {"PA", "BE"}) s.constrain(Type::tangent, {line, "k"});
  s.constrain(Type::distance_x, {"O", "P"}, 5.0, "d");
  expect_followed(s.set_value("d", 10.0));
  EXPECT_NEAR(s["A"].X(), 10, 1e-9);
  EXPECT_GT(s.along("BE").X(), 0.5 / 5 - 1e-9);
  EXPECT_GT(s.along("AK").X(), 1.0 / 5 - 1e-9);
}

// The crank cannot pass 120 degrees, where B is 7 from D, though 300 degrees is possible again.
TEST(SketchEditLimit, IsFoundEvenIfTheNewValueHasASolution) {
  TestSketch s({{"A", 0, 0}, {"B", 0, 3}, {"C", 4, 3}, {"D", 5, 0}}, {"AB", "BC", "CD"});
  s.constrain(Type::fixed, {"A", "D"});
  for (const auto& [line, length] : {std::pair("AB", 3.0), {"BC", 4.0}, {"CD", 3.0}})
    s.constrain(Type::distance, {line}, length, std::string("|") + line);
  s.constrain(Type::angle, {"AB"}, 90.0, "d");
  s.solved();
  const SketchResult result = s.set_value("d", 300.0);
  EXPECT_TRUE(result.status == SketchStatus::solved && result.jumped);
  EXPECT_THAT(expect_limit(result, Cause::tangency, 120, 0.02), IsSupersetOf({"|BC", "|CD"}));
}

TEST(SketchEditLimit, NamesTheLociThatTurnTangentAndCanItselfBeFollowed) {
  TestSketch s = point_on_circle(7);
  const SketchResult result = s.set_value("d", 20.0);
  EXPECT_EQ(result.status, SketchStatus::conflict);
  EXPECT_THAT(expect_limit(result, Cause::tangency, 15), IsSupersetOf({"on", "d"}));
  expect_followed(s.set_value("d", result.limit.value_or(SketchLimit{}).values.at("d")));
}

TEST(SketchEditLimit, IsWhereFilletsConsumeASide) {
  for (const double radius : {10.0, 15.0}) {
    TestSketch s = rounded_rectangle();
    s.constrain(Type::distance_x, {"H", "C"}, 40.0);
    s.constrain(Type::distance_y, {"A", "F"}, 20.0);
    const SketchResult result = s.set_value("d", radius);
    EXPECT_THAT(expect_limit(result, Cause::collapse, 10), UnorderedElementsAre("CD", "GH"));
    // Arcs of 270 degrees still fit.
    EXPECT_TRUE(result.status == SketchStatus::solved && result.jumped && result.certified);
    EXPECT_NEAR(std::abs(s.along("AF").Y()), 20, 1e-9);
    EXPECT_NEAR(s.length("PB"), radius, 1e-9);
  }
}

TEST(SketchEditLimit, WithFreedomIsWhereNoFreedomHelps) {
  TestSketch s({{"A", 0, 0}, {"B", 3, 0}, {"C", 4, 0}, {"D", 10, 0}}, {"AB", "BC", "CD"});
  s.constrain(Type::fixed, {"A", "D"});
  for (const char* line : {"AB", "BC"}) s.constrain(Type::horizontal, {line});
  s.constrain(Type::distance_x, {"AB"}, 3.0, "d");
  expect_followed(TestSketch(s).set_value("d", 9.9));
  EXPECT_THAT(expect_limit(s.set_value("d", 12.0), Cause::collapse, 10), Contains("BC"));
}

TEST(SketchEditLimit, GivesParametersWhoseFormulasAreLinear) {
  for (const auto& [formula, is_linear] : {std::pair("2 * p + 1", true), {"p * p - 2", false}}) {
    TestSketch s = point_on_circle(7);
    s.add_parameter("p", 3.0);
    s.set_value("d", formula);
    const SketchResult result = s.set_parameter("p", 10.0);
    expect_limit(result, Cause::tangency, 15, 0.01);
    const auto values = result.limit.value_or(SketchLimit{}).values;
    ASSERT_EQ(values.contains("p"), is_linear);
    if (is_linear) {
      EXPECT_NEAR(values.at("p"), 7, kNearLimit);
    }
  }
}

// B lies on the line x = 2, and the angle of AB sets its height.
TestSketch chamfer(double top) {
  TestSketch s({{"A", 0, 0}, {"B", 2, 2}, {"C", 2, top}}, {"AB", "BC"});
  s.constrain(Type::fixed, {"A", "C"}, {}, "fixed");
  s.constrain(Type::vertical, {"BC"}, {}, "vertical");
  s.constrain(Type::angle, {"AB"}, 45.0, "d");
  return s;
}

TEST(SketchConflict, IsNotSolvedAtInfinity) {
  for (const double angle : {90.0, 89.99999999994863, 89.99994}) {
    TestSketch s = chamfer(-10);
    const SketchResult result = s.set_value("d", angle);
    EXPECT_EQ(result.status, SketchStatus::conflict);
    EXPECT_THAT(result.conflicts, ElementsAre(UnorderedElementsAre("fixed", "vertical", "d")));
    EXPECT_THAT(expect_limit(result, Cause::infinity, 90, 1), ElementsAre("B"));
    EXPECT_THAT(expect_limit(chamfer(10).set_value("d", angle), Cause::collapse,
                             std::atan2(10, 2) / kDegree),
                ElementsAre("BC"));
  }
  TestSketch steep = chamfer(-10);
  expect_followed(steep.set_value("d", 89.5));
  EXPECT_THAT(steep["B"], IsAt(2, 2 * std::tan(89.5 * kDegree)));
}

TEST(SketchConflict, NamesWhatCollapsesALineAndNothingElse) {
  TestSketch s({{"A", 0, 2}, {"B", 9, 2}, {"C", 9, 1}, {"D", 12, 1}}, {"AB", "BC", "CD"});
  s.constrain(Type::horizontal, {"CD"});
  s.constrain(Type::horizontal, {"AB"}, {}, "level");
  s.constrain(Type::vertical, {"BC"}, {}, "upright");
  s.constrain(Type::fixed, {"A"}, {}, "fixed");
  s.constrain(Type::distance, {"AB"}, 9.0);
  s.constrain(Type::distance_y, {"C"}, 1.0, "d");
  const SketchResult result = s.set_value("d", 2.0);
  EXPECT_TRUE(result.complete);
  EXPECT_THAT(result.conflicts,
              ElementsAre(UnorderedElementsAre("level", "upright", "fixed", "d")));
  EXPECT_THAT(expect_limit(result, Cause::collapse, 2), ElementsAre("BC"));
}

TEST(SketchConflict, OfAnAngleThatOtherConstraintsImply) {
  TestSketch s({{"A", 0, 0}, {"B", 4, 0}, {"C", 4, 4}}, {"AB", "BC", "AC"});
  s.constrain(Type::horizontal, {"AB"});
  s.constrain(Type::vertical, {"BC"});
  s.constrain(Type::equal, {"AB", "BC"}, {}, "equal");
  s.constrain(Type::angle, {"AB", "AC"}, 45.0, "d");
  const SketchResult result = s.set_value("d", 49.5);
  EXPECT_TRUE(result.status == SketchStatus::conflict && result.complete);
  EXPECT_THAT(expect_limit(result, Cause::redundancy, 45, 0), IsSupersetOf({"equal", "d"}));
}

TEST(SketchConflict, OfAnArcThatClosesOnItself) {
  TestSketch s({{"O", 0, 0}, {"U", 0, -1}, {"V", 0, 1}});
  s.add_arc("arc", "O", "U", "V");
  s.constrain(Type::angle, {"arc"}, 180.0, "d");
  const SketchResult result = s.set_value("d", 360.0);
  EXPECT_THAT(result.conflicts, ElementsAre(ElementsAre("d")));
}

}  // namespace
}  // namespace rootbox::testing
