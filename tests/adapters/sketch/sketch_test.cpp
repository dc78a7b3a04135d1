// Solving, editing and diagnosing sketches.
#include <BRepCheck_Analyzer.hxx>
#include <BRepGProp.hxx>
#include <GProp_GProps.hxx>
#include <TopExp_Explorer.hxx>

#include "adapters/sketch/sketches.hpp"
#include "support/errors.hpp"

namespace rootbox::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::IsEmpty;
using ::testing::UnorderedElementsAre;

TestSketch triangle(double ab, double bc, double ca, bool is_held = true) {
  TestSketch s({{"A", 0, 0}, {"B", 5, 0.2}, {"C", 1, 2}}, {"AB", "BC", "CA"});
  if (is_held) s.constrain(Type::fixed, {"A"});
  if (is_held) s.constrain(Type::horizontal, {"AB"});
  for (const auto& [line, length] : {std::pair("AB", ab), {"BC", bc}, {"CA", ca}})
    s.constrain(Type::distance, {line}, length, std::string("|") + line);
  return s;
}

TestSketch quadrilateral() {
  return TestSketch({{"A", 0, 0}, {"B", 30, 1}, {"C", 31, 20}, {"D", -1, 21}},
                    {"AB", "BC", "CD", "DA"});
}

TestSketch rectangle() {
  TestSketch s = quadrilateral();
  for (const auto& [type, line] : {std::pair(Type::horizontal, "AB"),
                                   {Type::vertical, "BC"},
                                   {Type::horizontal, "CD"},
                                   {Type::vertical, "DA"}})
    s.constrain(type, {line}, {}, std::string("_") + line);
  return s;
}

TEST(SketchEdit, KeepsTheBranchThroughLargeChanges) {
  TestSketch s = triangle(4, 5, 3);
  s.add_parameter("side", 4.0);
  for (const char* id : {"|BC", "|CA"}) s.set_value(id, "side");
  for (const double side : {2.001, 5000.0, 2.5}) {
    const SketchResult result = s.set_parameter("side", side);
    EXPECT_TRUE(result.certified);
    EXPECT_THAT(s["C"], IsAt(2, std::sqrt(side * side - 4)));
  }
}

TEST(SketchEdit, TakesSeveralValuesAsOneEdit) {
  TestSketch s = triangle(4, 5, 3);
  s.solved();
  EXPECT_EQ(s.set_value("|AB", 40.0).status, SketchStatus::conflict);
  const SketchResult result = s.set_values({{"|AB", 40.0}, {"|BC", 50.0}, {"|CA", 30.0}});
  EXPECT_FALSE(result.jumped);
  EXPECT_THAT(s["C"], IsAt(0, 30));
  EXPECT_THROW(s.set_values({{"|AB", 41.0}, {"|BC", -1.0}}), Error);
  s.solved();
  EXPECT_THAT(s["B"], IsAt(40, 0));
}

TEST(SketchEdit, KeepsAFilletSmoothWhenItOutgrowsItsSide) {
  TestSketch s({{"A", 0, 0}, {"B", 8, 0}, {"C", 10, 2}, {"D", 10, 10}, {"M", 8, 2}}, {"AB", "CD"});
  s.add_arc("arc", "M", "B", "C");
  s.constrain(Type::fixed, {"A", "D"});
  s.constrain(Type::horizontal, {"AB"});
  s.constrain(Type::vertical, {"CD"});
  for (const char* line : {"AB", "CD"}) s.constrain(Type::tangent, {line, "arc"});
  s.constrain(Type::radius, {"arc"}, 2.0, "r");
  s.solved();
  EXPECT_FALSE(s.set_value("r", 9.0).jumped);
  EXPECT_THAT(s["M"], IsAt(1, 9));
  // The nearer centre, at (-2, 12), would give two cusps.
  EXPECT_TRUE(s.set_value("r", 12.0).jumped);
  EXPECT_THAT(s["M"], IsAt(22, 12));
}

TEST(SketchEdit, SaysWhenItHasLeftTheDrawnSide) {
  TestSketch s({{"A", 0, 0}, {"B", 5, 0}, {"P", 2, 1}, {"Q", 2, -3}}, {"AB"});
  s.constrain(Type::fixed, {"AB", "Q"});
  s.constrain(Type::distance, {"P", "AB"}, 1.0);
  s.constrain(Type::distance, {"P", "Q"}, 4.5, "reach");
  EXPECT_FALSE(s.solved().jumped);
  EXPECT_TRUE(s.set_value("reach", 3.0).jumped);
  EXPECT_NEAR(s["P"].Y(), -1, 1e-9);
}

TEST(SketchEdit, KeepsASideThroughZeroAndAnAnglePastAHalfTurn) {
  TestSketch s({{"A", 0, 0}, {"B", 5, 0}, {"C", 1, -2}, {"P", 2, -1}}, {"AB", "AC"});
  s.constrain(Type::fixed, {"AB"});
  s.constrain(Type::distance, {"P", "AB"}, 1.0, "gap");
  s.constrain(Type::angle, {"AB", "AC"}, 60.0, "turn");
  s.solved();
  for (const double gap : {0.0, 3.0}) s.set_value("gap", gap);
  for (const double turn : {170.0, 190.0}) s.set_value("turn", turn);
  EXPECT_NEAR(s["P"].Y(), -3, 1e-9);
  EXPECT_NEAR(s.angle("AB", "AC"), 170, 1e-9);
}

TEST(SketchEdit, SolvesOnlyItsComponentAndIsUndoneIfItFails) {
  TestSketch s = triangle(4, 5, 3);
  s.add_point("far", gp_Pnt2d(9, 9));
  s.solved();
  const SketchResult result = s.set_value("|BC", 4.0);
  EXPECT_EQ(result.solutions.at(0).size(), 3U);
  EXPECT_THAT(result.moving, ElementsAre("far"));
  const std::string before = s.json();
  EXPECT_EQ(s.set_value("|BC", 40.0).status, SketchStatus::conflict);
  EXPECT_THAT([&] { s.set_value("|BC", -1.0); },
              fails_with("constraint '|BC': a length cannot be negative"));
  EXPECT_EQ(s.json(), before);
}

TEST(SketchDrag, TurnsACrankRoundWithoutFlippingItsRocker) {
  TestSketch s({{"A", 0, 0}, {"B", 1, 0}, {"C", 3, 3}, {"D", 4, 0}});
  s.constrain(Type::fixed, {"A", "D"});
  for (const auto& [a, b, length] : {std::tuple("A", "B", 1.0), {"B", "C", 3.5}, {"C", "D", 3.0}})
    s.constrain(Type::distance, {a, b}, length);
  EXPECT_THAT(s.solved().moving, ElementsAre("B", "C"));
  for (int degrees = 40; degrees < 800; degrees += 40) {
    const gp_XY towards(std::cos(degrees * kDegree), std::sin(degrees * kDegree));
    EXPECT_EQ(s.drag("B", gp_Pnt2d(3 * towards)).freedom, 1U);
    EXPECT_THAT(s["B"], IsAt(towards.X(), towards.Y())) << degrees;
    EXPECT_GT(s.height("BD", "C"), 0);
  }
}

TEST(SketchDrag, ReachesWhatItCanAndStopsAtABound) {
  TestSketch s = rectangle();
  s.constrain(Type::fixed, {"A"});
  s.constrain(Type::max_distance, {"AB"}, 50.0);
  s.drag("C", gp_Pnt2d(44, 7));
  EXPECT_THAT(s["C"], IsAt(44, 7));
  s.drag("C", gp_Pnt2d(70, 9));
  EXPECT_THAT(s["C"], IsAt(50, 9));
  s.drag("A", gp_Pnt2d(5, 5));
  EXPECT_THAT(s["A"], IsAt(0, 0));
}

TEST(SketchDrag, GoesAnyWayInOneStepEvenFromADeadCentre) {
  for (const gp_XY& target : {gp_XY(-12, 3), {15, 0}, {-40, 0}, {-40, 30}, {0, 1}}) {
    TestSketch arm({{"A", 0, 0}, {"B", 10, 0}, {"C", 20, 0}}, {"AB", "BC"});
    arm.constrain(Type::fixed, {"A"});
    arm.constrain(Type::distance, {"AB"}, 10.0);
    arm.constrain(Type::distance, {"BC"}, 10.0);
    EXPECT_FALSE(arm.drag("C", gp_Pnt2d(target)).jumped);
    const gp_XY nearest = std::min(1.0, 20 / target.Modulus()) * target;
    EXPECT_THAT(arm["C"], IsAt(nearest.X(), nearest.Y()));
  }
}

TEST(SketchDrag, StopsAtTheFirstLimitOnItsWay) {
  const auto drag_past = [](Type limit, double from) {
    TestSketch s({{"A", -5, 0}, {"B", 5, 0}, {"Q", 0, from}}, {"AB"});
    s.constrain(Type::fixed, {"AB"});
    s.constrain(limit, {"Q", "AB"}, 2.0);
    s.drag("Q", gp_Pnt2d(3, -20));
    return s["Q"];
  };
  EXPECT_THAT(drag_past(Type::min_distance, 5), IsAt(3, 2));
  EXPECT_THAT(drag_past(Type::max_distance, 1), IsAt(3, -2));
}

TEST(SketchDrag, GoesRoundAnObstacle) {
  TestSketch s({{"O", 0, 0}, {"Q", 10, 0}});
  s.constrain(Type::fixed, {"O"});
  s.constrain(Type::min_distance, {"O", "Q"}, 4.0);
  s.drag("Q", gp_Pnt2d(-10, 0));
  EXPECT_THAT(s["Q"], IsAt(-10, 0));
}

TEST(SketchDrag, SwingsARectangleRoundThatItHasSqueezed) {
  TestSketch s({{"A", 0, 0}, {"B", 10, 0}, {"C", 10, 4}, {"D", 0, 4}}, {"AB", "BC", "CD", "DA"});
  s.constrain(Type::fixed, {"A"});
  for (const char* side : {"BC", "DA"}) s.constrain(Type::perpendicular, {"AB", side});
  s.constrain(Type::parallel, {"AB", "CD"});
  s.drag("B", gp_Pnt2d(-8, 0.5));
  EXPECT_THAT(s["B"], IsAt(-8, 0.5));
  EXPECT_GT(s.height("AB", "C"), 0);
}

TEST(SketchDrag, DoesNotTurnAnOutlineInsideOut) {
  TestSketch both = rounded_rectangle();
  EXPECT_FALSE(both.drag("Q", gp_Pnt2d(-20, -20)).jumped);
  EXPECT_THAT(both["Q"], IsAt(5 + 30.0 / 5, 5 + 10.0 / 5));
  TestSketch one = rounded_rectangle();
  one.drag("Q", gp_Pnt2d(50, -10));
  EXPECT_THAT(one["Q"], IsAt(50, 5 + 10.0 / 5));
}

TEST(SketchSolve, MovesLeast) {
  TestSketch s({{"A", 0, 0}, {"B", 4, 0}, {"O", 0, 0}, {"P", 6, 8}});
  s.constrain(Type::distance, {"A", "B"}, 10.0);
  s.add_circle("c", "O", 5);
  s.constrain(Type::fixed, {"c"});
  s.constrain(Type::on, {"P", "c"});
  EXPECT_EQ(s.solved().freedom, 4U);
  EXPECT_THAT(s["A"], IsAt(-3, 0));
  EXPECT_THAT(s["P"], IsAt(3, 4));
}

TEST(SketchSolve, TurnsALineRatherThanCollapseIt) {
  for (const double x : {0.0, 0.01}) {
    TestSketch s({{"A", 0, 0}, {"B", x, 10}}, {"AB"});
    s.constrain(Type::horizontal, {"AB"});
    s.solved();
    EXPECT_NEAR(s.along("AB").Y(), 0, 1e-9);
    EXPECT_GT(s.length("AB"), 1.99);
  }
}

TEST(SketchSolve, RedundancyThatShowsOnlyAtTheSolutionShrinksNothing) {
  TestSketch s = rectangle();
  s.constrain(Type::equal, {"AB", "CD"}, {}, "same");
  s.constrain(Type::fixed, {"A"});
  s.constrain(Type::distance, {"BC"}, 20.0);
  const SketchResult result = s.solved();
  EXPECT_EQ(result.freedom, 1U);
  EXPECT_THAT(result.redundant, ElementsAre(UnorderedElementsAre("_BC", "_DA", "same")));
  EXPECT_THAT(s["C"], IsAt(30.5, 20));
}

TEST(SketchSolve, AFlatTriangleIsNeitherFreeNorRedundant) {
  TestSketch s = triangle(7, 4, 3);
  for (int pass = 0; pass < 2; ++pass) {
    const SketchResult result = s.solved();
    EXPECT_EQ(result.freedom, 0U);
    EXPECT_THAT(result.redundant, IsEmpty());
    EXPECT_FALSE(result.certified);
    s.adopt({{"C", {{3, 0}, {}}}});
  }
}

TEST(SketchSolve, TheGlobalSearchFindsABranchThatTheDrawingHides) {
  TestSketch s = triangle(4, 5, 3);
  s.add_point("P", gp_Pnt2d(0, -9));
  s.constrain(Type::fixed, {"P"});
  s.constrain(Type::max_distance, {"P", "C"}, 7.0);
  EXPECT_TRUE(s.solved().certified);
  EXPECT_THAT(s["C"], IsAt(0, -3));
}

void expect_conflicts(TestSketch s, const std::vector<Ids>& sets) {
  const SketchResult result = s.solve();
  EXPECT_EQ(result.status, SketchStatus::conflict);
  EXPECT_TRUE(result.complete);
  EXPECT_THAT(result.conflicts, ::testing::UnorderedElementsAreArray(sets));
}

TEST(SketchConflict, NamesTheSidesOfAnImpossibleTriangle) {
  for (const bool is_held : {true, false})
    expect_conflicts(triangle(20.001, 10, 10, is_held), {{"|AB", "|BC", "|CA"}});
}

TEST(SketchConflict, NamesDirectionsThatOnlyACollapseWouldSatisfy) {
  TestSketch s = rectangle();
  s.constrain(Type::parallel, {"AB", "BC"}, {}, "wrong");
  expect_conflicts(s, {{"_AB", "_BC", "wrong"}});
  TestSketch angles({{"A", 0, 0}, {"B", 5, 0}, {"C", 2, 4}}, {"AB", "BC", "CA"});
  for (const auto& [a, b, c] : {std::tuple("A", "B", "C"), {"B", "C", "A"}, {"C", "A", "B"}})
    angles.constrain(Type::angle, {a, b, c}, 65.0, std::string("<") + b);
  expect_conflicts(angles, {{"<B", "<C", "<A"}});
}

TEST(SketchConflict, NamesAnglesThatDoNotCloseRoundAPolygon) {
  TestSketch s = quadrilateral();
  for (const auto& [a, b] : {std::pair("AB", "BC"), {"BC", "CD"}, {"CD", "DA"}})
    s.constrain(Type::angle, {a, b}, 80.0, std::string("<") + a);
  TestSketch closed = s;
  closed.constrain(Type::angle, {"DA", "AB"}, 120.0);
  EXPECT_EQ(closed.solved().redundant.size(), 1U);
  s.constrain(Type::angle, {"DA", "AB"}, 120.001, "<DA");
  expect_conflicts(s, {{"<AB", "<BC", "<CD", "<DA"}});
}

TEST(SketchConflict, NamesEachOfTwoSets) {
  TestSketch s = rectangle();
  for (const auto& [line, length] : {std::pair("AB", 40.0), {"CD", 41.0}})
    s.constrain(Type::distance, {line}, length, std::string("|") + line);
  s.add_circle("c", "A", 2);
  s.constrain(Type::radius, {"c"}, 2.0, "r");
  s.constrain(Type::diameter, {"c"}, 5.0, "d");
  // The sides are 41 apart, so AB is too short at any slope.
  expect_conflicts(s, {{"_BC", "_CD", "_DA", "|AB", "|CD"}, {"r", "d"}});
}

TEST(SketchConflict, ASearchThatIsCutShortProvesNothing) {
  SketchOptions options;
  options.time_limit = 0;
  const SketchResult result = triangle(50, 10, 10).solve(options);
  EXPECT_EQ(result.status, SketchStatus::stopped);
  EXPECT_FALSE(result.complete);
}

TEST(SketchListing, GivesTheFourCommonTangentsOfTwoEllipses) {
  TestSketch s({{"E", 0, 0}, {"X", 3, 1}, {"F", 10, 2}, {"Y", 11, 4}, {"A", 0, 2}, {"B", 10, 5}},
               {"AB"});
  s.add_ellipse("e", "E", "X", 1.5);
  s.add_ellipse("f", "F", "Y", 1);
  s.constrain(Type::fixed, {"e", "f"});
  for (const auto& [end, ellipse] : {std::pair("A", "e"), {"B", "f"}})
    s.constrain(Type::tangent, {end, "AB", ellipse});
  const SketchResult result = s.listed();
  EXPECT_TRUE(result.complete && result.certified);
  std::vector<std::pair<bool, bool>> sides;
  for (const SketchSolution& solution : result.solutions) {
    s.adopt(solution);
    for (const auto& [axis, radius] : {std::pair<std::string, double>("EX", 1.5), {"FY", 1}}) {
      const double angle = s.angle("AB", axis) * kDegree;
      EXPECT_NEAR(std::abs(s.height("AB", axis.substr(0, 1))),
                  std::hypot(s.length(axis) * std::sin(angle), radius * std::cos(angle)), 1e-9);
    }
    sides.emplace_back(s.height("AB", "E") > 0, s.height("AB", "F") > 0);
  }
  EXPECT_THAT(sides, UnorderedElementsAre(std::pair(true, true), std::pair(true, false),
                                          std::pair(false, true), std::pair(false, false)));
}

TEST(SketchListing, ObeysItsLimitAndItsRegion) {
  SketchOptions options;
  options.all = true;
  options.max_solutions = 2;
  const SketchResult nearest = triangle(4, 5, 3).solved(options);
  EXPECT_FALSE(nearest.complete);
  ASSERT_EQ(nearest.solutions.size(), 2U);
  EXPECT_NEAR(nearest.solutions[1].at("C").at[1], -3, 1e-9);
  options.region = {{-9, 9}, {-1, 9}};
  const SketchResult upper = triangle(4, 5, 3).solved(options);
  EXPECT_TRUE(upper.complete);
  EXPECT_NEAR(upper.solutions.at(1).at("B").at[0], -4, 1e-9);
}

TEST(SketchListing, CombinesComponentsAndSeesThroughRedundancy) {
  TestSketch s = rectangle();
  s.constrain(Type::fixed, {"A"});
  for (const auto& [line, length] : {std::pair("AB", 0.3), {"CD", 0.1 + 0.2}, {"BC", 20.0}})
    s.constrain(Type::distance, {line}, length);
  s.add_point("P", gp_Pnt2d(1, 1));
  s.add_external("origin", Geometry(gp_Pnt2d(0, 0)));
  s.constrain(Type::horizontal, {"origin", "P"});
  s.constrain(Type::distance, {"origin", "P"}, 2.0);
  const SketchResult result = s.listed();
  EXPECT_TRUE(result.complete && result.certified);
  EXPECT_EQ(result.solutions.size(), 8U);
}

TEST(SketchSolve, NamesAnExternalLineThatItSeesEndOn) {
  TestSketch s({{"P", 1, 1}});
  s.add_external("post", Geometry(gp_Lin({2, 3, 0}, gp::DZ())));
  s.constrain(Type::on, {"P", "post"});
  EXPECT_THAT([&] { s.solve(); },
              ::testing::ThrowsMessage<Error>(::testing::HasSubstr("'post' stands")));
}

TEST(SketchShapes, LieOnThePlaneWithHolesAndKnownEdges) {
  Sketch s(gp_Ax3({0, 0, 7}, {1, 0, 0}, {0, 1, 0}));
  for (const auto& [id, x, y] :
       {std::tuple("A", -5.0, 0.0), {"B", 5, 0}, {"O", 0, 0}, {"H", 0, 2}, {"X", 0.5, 2}})
    s.add_point(id, gp_Pnt2d(x, y));
  s.add_line("chord", "B", "A");
  s.add_arc("bow", "O", "B", "A");
  s.add_ellipse("hole", "H", "X", 1);
  s.add_line("spoke", "O", "H");
  s.set_construction("spoke");
  const SketchShapes shapes = s.shapes();
  ASSERT_EQ(shapes.faces.size(), 1U);
  EXPECT_EQ(shapes.wires.size(), 2U);
  EXPECT_TRUE(BRepCheck_Analyzer(shapes.faces[0]).IsValid());
  GProp_GProps properties;
  BRepGProp::SurfaceProperties(shapes.faces[0], properties, 1e-9);
  EXPECT_NEAR(properties.Mass(), 12 * std::numbers::pi, 1e-7);
  EXPECT_NEAR(properties.CentreOfMass().Z(), 7 + (250.0 / 3 - std::numbers::pi) / properties.Mass(),
              1e-6);
  for (TopExp_Explorer edge(shapes.faces[0], TopAbs_EDGE); edge.More(); edge.Next()) {
    EXPECT_TRUE(std::ranges::any_of(
        shapes.edges, [&](const auto& entry) { return entry.second.IsSame(edge.Current()); }));
  }
}

}  // namespace
}  // namespace rootbox::testing
