// Planted roots of two patches are proved exactly once, on each instruction set.
#include "intersect/patch_intersector.hpp"

#include <gtest/gtest.h>
#include <hwy/targets.h>

#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <new>

#include "intersect/subdivision.hpp"
#include "solver/patches.hpp"

namespace {
std::atomic<std::size_t> allocations = 0;
}

// NOLINTBEGIN(*-no-malloc,misc-new-delete-overloads): counting needs the allocator replaced.
[[gnu::noinline]] void* operator new(std::size_t size) {
  ++allocations;
  return std::malloc(size);
}
[[gnu::noinline]] void* operator new(std::size_t size, const std::nothrow_t& /*tag*/) noexcept {
  return operator new(size);
}
[[gnu::noinline]] void operator delete(void* memory) noexcept { std::free(memory); }
[[gnu::noinline]] void operator delete(void* memory, std::size_t /*size*/) noexcept {
  std::free(memory);
}
// NOLINTEND(*-no-malloc,misc-new-delete-overloads)

namespace rootbox::solver {
namespace {

using testing::Random;
using Parameters = std::array<double, 3>;

constexpr double kTolerance = 1e-7;

struct Planted {
  Patch a;
  Patch b;
  Parameters at;
};

// Ends and split planes are where a root is most easily lost or found twice.
double any_parameter(Random& random) {
  return random.flip() ? random.whole(0, 4) / 4.0 : random.between(0, 1);
}

// Moves a so that it passes through a point of b. Its error covers the rounding of the move.
Planted plant(Random& random, std::size_t dimension_of_b, bool planar, bool is_segment) {
  const auto degree = [&](bool used) {
    return used ? static_cast<std::size_t>(random.whole(1, 5)) : 0;
  };
  const Degrees of_a{is_segment ? 1 : degree(true), 0};
  const Degrees of_b{degree(dimension_of_b > 0), degree(dimension_of_b > 1)};
  const Parameters at{any_parameter(random), of_b[0] > 0 ? any_parameter(random) : 0,
                      of_b[1] > 0 ? any_parameter(random) : 0};
  const std::vector<Pole> a = random_poles(random, of_a, !is_segment && random.flip(), planar);
  const std::vector<Pole> b =
      random_poles(random, of_b, dimension_of_b > 0 && random.flip(), planar);
  const std::array<Exact, 3> on_a = exact_point(a, of_a, at[0], 0);
  const std::array<Exact, 3> on_b = exact_point(b, of_b, at[1], at[2]);
  const auto shift = [&](std::size_t k) { return (on_b[k] - on_a[k]).rounded(); };
  return {{a, of_a, {shift(0), shift(1), shift(2)}, {1e-15, 0}}, {b, of_b, {}, {}}, at};
}

bool holds(const Cell& cell, const Parameters& at) {
  return std::ranges::equal(cell, at, [](Interval side, double x) { return side.contains(x); });
}

class OnEachInstructionSet : public ::testing::Test {
 protected:
  template <class Check>
  static void for_each_target(Check check) {
    const std::int64_t supported = hwy::SupportedTargets();
    for (const std::int64_t target : {HWY_AVX3, HWY_AVX2, HWY_SSE4, HWY_NEON, HWY_STATIC_TARGET}) {
      if ((supported & target) == 0) continue;
      hwy::SetSupportedTargetsForTest(target);
      SCOPED_TRACE(instruction_set());
      check();
    }
    hwy::SetSupportedTargetsForTest(0);
  }

  static void expect_planted_roots_proved_once(std::size_t dimension_of_b, bool planar,
                                               bool is_segment = false) {
    for_each_target([&] {
      Random random(7);
      const Options options;
      PatchIntersector intersector;
      for (int trial = 0; trial < 400; ++trial) {
        const Planted planted = plant(random, dimension_of_b, planar, is_segment);
        Budget budget(options);
        intersector.find(planted.a, planted.b, kTolerance, budget);
        ASSERT_TRUE(intersector.pending().empty()) << trial;
        const auto is_it = [&](const PatchHit& hit) {
          return hit.is_root() && holds(hit.enclosure, planted.at);
        };
        ASSERT_EQ(std::ranges::count_if(intersector.hits(), is_it), 1) << trial;
      }
    });
  }
};

TEST_F(OnEachInstructionSet, APlantedPointIsProvedOnce) {
  expect_planted_roots_proved_once(0, false);
}
TEST_F(OnEachInstructionSet, APlantedPlanarCrossingIsProvedOnce) {
  expect_planted_roots_proved_once(1, true);
}
TEST_F(OnEachInstructionSet, APlantedCrossingInSpaceIsProvedOnce) {
  expect_planted_roots_proved_once(1, false);
}
TEST_F(OnEachInstructionSet, APlantedCrossingOfASurfaceIsProvedOnce) {
  expect_planted_roots_proved_once(2, false);
}
TEST_F(OnEachInstructionSet, APlantedCrossingOfASegmentIsProvedOnce) {
  expect_planted_roots_proved_once(1, true, true);
  expect_planted_roots_proved_once(1, false, true);
  expect_planted_roots_proved_once(2, false, true);
}

// y = x^2 + lift, over -1 <= x <= 2.
Patch parabola(double lift) {
  return {{Pole::of({-1, 1, 0}, 1), Pole::of({0.5, -2, 0}, 1), Pole::of({2, 4, 0}, 1)},
          {2, 0},
          {0, lift, 0},
          {}};
}
Patch axis() { return Patch::segment({-3, 0, 0}, {3, 0, 0}); }

std::vector<PatchHit> hits_of(const Patch& a, const Patch& b) {
  const Options options;
  Budget budget(options);
  PatchIntersector intersector;
  intersector.find(a, b, kTolerance, budget);
  EXPECT_TRUE(intersector.pending().empty());
  return intersector.hits();
}

TEST_F(OnEachInstructionSet, ANearMissIsAContactOnlyWithinTheTolerance) {
  for_each_target([] {
    const std::vector<PatchHit> near = hits_of(parabola(0.9 * kTolerance), axis());
    EXPECT_TRUE(std::ranges::any_of(near, [](const PatchHit& hit) {
      return !hit.is_near_miss() && holds(hit.reach, {1.0 / 3, 0.5, 0});
    }));
    EXPECT_TRUE(std::ranges::none_of(near, &PatchHit::is_root));
    EXPECT_TRUE(hits_of(parabola(2 * kTolerance), axis()).empty());
  });
}

TEST(PatchIntersector, LeavesWhatItHasNotSearchedWhenCancelled) {
  Options options;
  options.cancelled = [] { return true; };
  Budget budget(options);
  PatchIntersector intersector;
  intersector.find(parabola(-1), axis(), kTolerance, budget);
  EXPECT_EQ(intersector.pending(), (std::vector<Cell>{{Interval(0, 1), Interval(0, 1), 0}}));
}

TEST(PatchIntersector, AllocatesNothingOnceItsListsHaveGrown) {
  Random random(8);
  const Planted planted = plant(random, 2, false, false);
  const Options options;
  Budget budget(options);
  PatchIntersector intersector;
  const std::size_t cold = allocations;
  intersector.find(planted.a, planted.b, kTolerance, budget);
  const std::size_t warm = allocations;
  intersector.find(planted.a, planted.b, kTolerance, budget);
  EXPECT_EQ(allocations, warm);
  EXPECT_GT(warm, cold);
  EXPECT_GT(budget.boxes(), 10U);
}

}  // namespace
}  // namespace rootbox::solver
