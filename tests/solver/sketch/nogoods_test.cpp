// What the polar search remembers of refuted decisions.
#include "sketch/relaxation/nogoods.hpp"

#include <gtest/gtest.h>

namespace rootbox::solver {
namespace {

TEST(Nogoods, RefuteTheSameDecisionsInAnyOrderAndNoOthers) {
  constexpr Index kFirstDecision = 100;
  Nogoods nogoods(kFirstDecision);
  EXPECT_FALSE(nogoods.decide(0, 7, 1));
  EXPECT_FALSE(nogoods.decide(1, 8, -1));
  EXPECT_FALSE(nogoods.decide(2, 9, {0, 90}));
  nogoods.record({3, 5, kFirstDecision, kFirstDecision + 2});

  EXPECT_FALSE(nogoods.decide(2, 9, {0, 180}));
  EXPECT_FALSE(nogoods.decide(0, 9, {0, 90}));  // This takes back that subject 7 is 1.
  EXPECT_FALSE(nogoods.decide(1, 7, -1));
  EXPECT_EQ(nogoods.decide(1, 7, 1), (Indices{3, 5, kFirstDecision, kFirstDecision + 1}));
}

}  // namespace
}  // namespace rootbox::solver
