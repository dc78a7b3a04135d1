// A search that can never end still finds the simple roots, wherever they lie.
#include <gtest/gtest.h>

#include <algorithm>
#include <atomic>
#include <vector>

#include "rootbox/solver.hpp"
#include "support/random.hpp"

namespace rootbox {
namespace {

bool holds(const Box& box, const std::vector<double>& point) {
  return std::ranges::equal(box, point,
                            [](Range side, double x) { return side.low <= x && x <= side.high; });
}

bool proves(const Solution& solution, const std::vector<double>& point) {
  return std::ranges::any_of(solution.roots, [&](const Root& root) {
    return root.status == RootStatus::unique && holds(root.box, point);
  });
}

Solution solve_for_a_while(const System& system, int threads) {
  std::atomic<int> boxes = 0;
  Options options;
  options.threads = threads;
  options.progress = [&](const Progress&) { ++boxes; };
  options.cancelled = [&] { return boxes > 60'000; };
  return solve(system, options);
}

TEST(FairSearch, ProvesASimpleRootBesideACurveOfRootsAndLosesNoPointOfTheCurve) {
  testing::Random random(5);
  for (int trial = 0; trial < 4; ++trial) {
    const double a = random.between(5, 9);
    const double b = random.between(-9, 1);
    System system;
    const Expression x = system.unknown("x", -10, 10);
    const Expression y = system.unknown("y", -10, 10);
    system.require((x - y) * (x - a) == 0);
    system.require((x - y) * (y - b) == 0);
    const Solution solution = solve_for_a_while(system, 1 + trial % 2);
    EXPECT_TRUE(!solution.complete && proves(solution, {a, b})) << trial;
    for (int k = 0; k < 100; ++k) {
      const double t = random.between(-10, 10);
      const auto has_it = [&](const Box& box) { return holds(box, {t, t}); };
      EXPECT_TRUE(std::ranges::any_of(solution.pending, has_it) ||
                  std::ranges::any_of(solution.roots, has_it, &Root::box));
    }
  }
}

TEST(FairSearch, ProvesASimpleRootBeyondAnEssentialSingularity) {
  System system;
  const Expression x = system.unknown("x", 0, 10);
  system.require(sin(1000 / x) * (x - 7) == 0);
  const Solution solution = solve_for_a_while(system, 1);
  EXPECT_TRUE(!solution.complete && proves(solution, {7}));
}

}  // namespace
}  // namespace rootbox
