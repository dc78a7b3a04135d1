// What a sketch's result says when its search was not, or could not be, finished.
#include <Geom_Plane.hxx>

#include "adapters/sketch/sketches.hpp"

namespace rootbox::testing {
namespace {

TestSketch arm() {
  TestSketch s({{"A", 0, 0}, {"B", 6, 8}, {"C", 12, 0}}, {"AB", "BC"});
  s.constrain(Type::fixed, {"A"});
  s.constrain(Type::distance, {"AB"}, 10.0);
  s.constrain(Type::distance, {"BC"}, 10.0);
  return s;
}

TEST(SketchDrag, IsCompleteAtItsTargetOrAsNearAsItGets) {
  EXPECT_TRUE(arm().drag("C", gp_Pnt2d(3, 4)).complete);
  EXPECT_TRUE(arm().drag("C", gp_Pnt2d(30, 40)).complete);
  EXPECT_TRUE(arm().drag("A", gp_Pnt2d(30, 40)).complete);
  TestSketch held = arm();
  held.constrain(Type::max_distance, {"A", "C"}, 15.0);
  EXPECT_TRUE(held.drag("C", gp_Pnt2d(30, 40)).complete);
  EXPECT_THAT(held["C"], IsAt(9, 12));
}

TEST(SketchDrag, ThatIsCutShortSaysSoAndKeepsTheConstraints) {
  TestSketch s = arm();
  SketchOptions options;
  options.time_limit = 0;
  const SketchResult result = s.drag("C", gp_Pnt2d(3, 4), options);
  EXPECT_EQ(result.status, SketchStatus::solved);
  EXPECT_FALSE(result.complete);
  EXPECT_NEAR(s.length("BC"), 10, 1e-9);
}

TEST(SketchListing, CountsTheFlipOfASmallFeatureOfALargeSketch) {
  TestSketch s({{"A", 0, 0}, {"B", 6e-4, 0}, {"C", 3e-4, 4e-4}, {"F", 1000, 0}});
  s.constrain(Type::fixed, {"A", "B"});
  for (const char* end : {"A", "B"}) s.constrain(Type::distance, {"C", end}, 5e-4);
  s.constrain(Type::horizontal, {"A", "F"});
  s.constrain(Type::distance_x, {"F"}, 1000.0);
  const SketchResult result = s.listed();
  ASSERT_EQ(result.solutions.size(), 2U);
  EXPECT_NEAR(result.solutions[1].at("C").at[1], -4e-4, 1e-9);
}

// The tangency is stated at P, since P lies on both. But the line misses the circle wherever P is.
TEST(SketchConflict, WithAConstraintThatItDoesNotNeedIsNotCalledMinimal) {
  TestSketch s({{"A", 0, 0}, {"B", 0, 9}, {"O", 5, 5}, {"P", 3, 5}}, {"AB"});
  s.add_circle("c", "O", 2);
  s.constrain(Type::fixed, {"AB", "c"}, {}, "fixed");
  s.constrain(Type::on, {"P", "c"}, {}, "on c");
  s.constrain(Type::on, {"P", "AB"}, {}, "on AB");
  s.constrain(Type::tangent, {"AB", "c"}, {}, "tangent");
  const SketchResult result = s.solve();
  ASSERT_EQ(result.status, SketchStatus::conflict);
  // The minimal sets are {fixed, tangent} and {fixed, on c, on AB}.
  for (const Ids& set : result.conflicts) EXPECT_TRUE(set.size() < 4 || !result.complete);
}

TEST(SketchConflict, DoesNotComeFromCuttingAnUnboundedSurface) {
  for (const double height : {0.0, 1.0}) {
    TestSketch s;
    s.add_external("floor", Geometry(Handle(Geom_Surface)(new Geom_Plane(gp_Ax3()))));
    s.add_point("A", gp_Pnt(50'000, 3, height));
    s.constrain(Type::on, {"A", "floor"});
    s.constrain(Type::fixed, {"A"});
    EXPECT_EQ(s.solve().status, height == 0 ? SketchStatus::solved : SketchStatus::conflict);
  }
}

TEST(SketchLimit, EndsTheCombiningOfComponents) {
  TestSketch s;
  for (int k = 0; k < 20; ++k) {
    const std::string id = std::to_string(k);
    s.add_point("A" + id, gp_Pnt2d(0, 0));
    s.add_point("B" + id, gp_Pnt2d(6, 0));
    s.add_point("C" + id, gp_Pnt2d(3, 4));
    s.constrain(Type::fixed, {"A" + id, "B" + id});
    for (const char* end : {"A", "B"}) s.constrain(Type::distance, {"C" + id, end + id}, 5.0);
  }
  SketchOptions options;
  options.all = true;
  options.max_solutions = 20'000;
  options.cancelled = [polls = 0]() mutable { return ++polls > 5000; };
  const SketchResult result = s.solved(options);
  EXPECT_FALSE(result.complete);
  EXPECT_THAT(result.solutions.size(), ::testing::AllOf(::testing::Ge(100U), ::testing::Le(5000U)));
}

// A grid of hinged rods, which is one large block.
TEST(SketchLimit, ALargeSketchThatIsStoppedKeepsItsDrawing) {
  constexpr int kSide = 50;
  TestSketch s;
  const auto id = [](int i, int j) { return std::to_string(i) + "," + std::to_string(j); };
  for (int i = 0; i < kSide; ++i) {
    for (int j = 0; j < kSide; ++j) {
      s.add_point(id(i, j), gp_Pnt2d(i, j));
      if (i > 0) s.constrain(Type::distance, {id(i, j), id(i - 1, j)}, 1.1);
      if (j > 0) s.constrain(Type::distance, {id(i, j), id(i, j - 1)}, 1.1);
    }
  }
  SketchOptions options;
  options.cancelled = [polls = 0]() mutable { return ++polls > 30; };
  const SketchResult result = s.solve(options);
  EXPECT_EQ(result.status, SketchStatus::stopped);
  EXPECT_FALSE(result.complete || result.certified);
  EXPECT_THAT(s[id(7, 9)], IsAt(7, 9));
}

}  // namespace
}  // namespace rootbox::testing
