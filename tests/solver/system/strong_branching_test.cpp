// Strong branching, and the circle packings that need it.
#include "contract/strong_branching.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "rootbox/solver.hpp"
#include "support/random.hpp"

namespace rootbox::solver {
namespace {

// Either half of x(1) narrows many other unknowns.
TEST(StrongBranching, PicksTheUnknownThatDeterminesTheOthers) {
  const System system = System::parse(R"(variables x[20] in [0, 1]; constraints
      for i = 2:20; x(i) <= x(1); sin(x(i))^2 + cos(x(i))^2 = 1; end
      for i = 2:10; x(i) >= x(1) - 0.3; end end)");
  const Statement& statement = ExpressionAccess::statement(system);
  const Options options;
  Budget budget(options);
  StrongBranching branching(std::make_shared<Propagation>(
                                compile(statement, Subsystem::whole(statement), Expansion::none)),
                            budget);
  std::vector<Entry<double>> candidates(20);
  for (Index i = 0; i < 20; ++i) candidates[i] = {i, 1};
  EXPECT_EQ(branching.pick(statement.domain(), candidates, 19), 0U);
}

// After Yamamura's circuit. Once v is narrow, most x are too, but a few still span several roots.
TEST(Smear, DoesNotKeepSplittingAnUnknownOfAllEquations) {
  System system;
  const Expression v = system.unknown("v", -1e9, 1e9);
  Expression sum;
  for (int i = 1; i <= 22; ++i) {
    const Expression x = system.unknown("x", -1e8, 1e8);
    system.require(2.5 * pow(x, 3) - 10.5 * square(x) + 11.8 * x + v == i);
    sum += x;
  }
  system.require(sum == v);
  Options options;
  options.time_limit = 20;
  const Solution solution = solve(system, options);
  EXPECT_TRUE(solution.complete);
  EXPECT_LT(solution.stats.boxes, 5000U);
}

struct Circle {
  double x, y, r;
};

// The circle in the gap between three that touch each other, by Descartes' theorem. Its centre is
// the one at the right distance from a and b that is also at the right distance from c.
Circle between(Circle a, Circle b, Circle c) {
  const double r =
      1 / (1 / a.r + 1 / b.r + 1 / c.r + 2 * std::sqrt((a.r + b.r + c.r) / (a.r * b.r * c.r)));
  const double d = a.r + b.r;
  const double along = (d * d + std::pow(a.r + r, 2) - std::pow(b.r + r, 2)) / (2 * d);
  const double side = (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
  const double across = std::copysign(std::sqrt(std::pow(a.r + r, 2) - along * along), side);
  return {a.x + (along * (b.x - a.x) - across * (b.y - a.y)) / d,
          a.y + (along * (b.y - a.y) + across * (b.x - a.x)) / d, r};
}

// Random Apollonian packings: each new circle touches three, and overlaps no other. One equation
// comes twice, so that the system is searched whole and not block by block.
TEST(CirclePacking, LosesNoApollonianPacking) {
  testing::Random random(7);
  for (int trial = 0; trial < 4; ++trial) {
    std::vector<Circle> circles{{-1, 0, 1}, {1, 0, 1}, {0, std::numbers::sqrt3, 1}};
    std::vector<std::array<Expression, 3>> terms{
        {-1, 0, 1}, {1, 0, 1}, {0, sqrt(Expression(3)), 1}};
    std::vector<std::array<std::size_t, 3>> gaps{{0, 1, 2}};
    System system;
    Expression first;
    for (std::size_t k = 3; k < 10; ++k) {
      const auto chosen =
          gaps.begin() + random.whole(0, std::min(2, static_cast<int>(gaps.size()) - 1));
      const std::array gap = *chosen;
      gaps.erase(chosen);
      gaps.insert(gaps.end(), {{gap[0], gap[1], k}, {gap[1], gap[2], k}, {gap[0], gap[2], k}});
      circles.push_back(between(circles[gap[0]], circles[gap[1]], circles[gap[2]]));
      terms.push_back({system.unknown("x", -0.5, 0.5), system.unknown("y", 0, 0.87),
                       system.unknown("r", 0.002, 0.16)});
      for (std::size_t j = 0; j < k; ++j) {
        const Expression gap_to = square(terms[k][0] - terms[j][0]) +
                                  square(terms[k][1] - terms[j][1]) -
                                  square(terms[k][2] + terms[j][2]);
        if (k == 3 && j == 0) first = gap_to;
        system.require(std::ranges::count(gap, j) > 0 ? gap_to == 0 : gap_to >= 0);
      }
    }
    system.require(2 * first == 0);
    const Solution solution = solve(system);
    ASSERT_TRUE(solution.complete && solution.roots.size() == 1) << trial;
    for (std::size_t k = 3; k < circles.size(); ++k) {
      EXPECT_NEAR(solution.roots[0].point[3 * (k - 3)], circles[k].x, 1e-9) << trial;
      EXPECT_NEAR(solution.roots[0].point[3 * (k - 3) + 2], circles[k].r, 1e-9) << trial;
    }
  }
}

}  // namespace
}  // namespace rootbox::solver
