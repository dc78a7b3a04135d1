// The Lyapunov-Schmidt reduction of nearly singular quadratic systems.
#include "reduction/reduction.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "rootbox/solver.hpp"
#include "solver/planted.hpp"
#include "support/random.hpp"

namespace rootbox::solver {
namespace {

using testing::Random;

// Sixty-fourths, so that the test's own sums and products are exact.
double exact_number(Random& random) { return random.whole(-64, 64) / 64.0; }

// Random quadratic equations that hold exactly at `root`.
System planted_system(const Point& root, Random& random) {
  System system;
  std::vector<Expression> x;
  for (std::size_t i = 0; i < root.size(); ++i) x.push_back(system.unknown("x", -2, 2));
  const auto any = [&] {
    return static_cast<std::size_t>(random.whole(0, static_cast<int>(x.size()) - 1));
  };
  for (std::size_t row = 0; row < x.size(); ++row) {
    Expression sum = x[row];
    double value = root[row];
    for (int term = 0; term < 3; ++term) {
      const std::size_t a = any();
      const std::size_t b = any();
      const std::size_t c = any();
      const double weight = exact_number(random);
      const double shift = exact_number(random);
      const Expression factor = x[a] - x[b] + shift;
      const double factor_value = root[a] - root[b] + shift;
      sum += weight * (term == 0 ? square(factor) : factor * x[c]);
      value += weight * factor_value * (term == 0 ? factor_value : root[c]);
    }
    system.require(sum == value);
  }
  return system;
}

NearKernel random_kernel(std::size_t size, Random& random) {
  NearKernel kernel{{}, {}, static_cast<std::size_t>(random.whole(1, 3))};
  for (Matrix* matrix : {&kernel.right, &kernel.left}) {
    matrix->reset(size, kernel.dimension);
    for (double& entry : matrix->values()) entry = exact_number(random);
  }
  return kernel;
}

// A side that holds `value`, often at its very end.
Interval side_round(double value, double size, Random& random) {
  const auto margin = [&] { return random.whole(0, 3) == 0 ? 0 : size * random.between(0, 1); };
  const double low = value - margin();
  return {low, value + margin()};
}

TEST(BorderedNewtonStep, KeepsAPlantedRootWithAnyKernel) {
  Random random(1);
  int contracted = 0;
  for (int trial = 0; trial < 400; ++trial) {
    Point root(static_cast<std::size_t>(random.whole(4, 12)));
    for (double& x : root) x = exact_number(random);
    const Box at_root(root.begin(), root.end());
    const std::optional<QuadraticSystem> system =
        QuadraticSystem::of(tape_of(planted_system(root, random)), at_root);
    if (!system) FAIL() << trial;
    const NearKernel kernel = random_kernel(root.size(), random);
    const double size = std::pow(10, random.between(-15, 0));
    // Each value is a multiple of 2^-12, and its enclosure is far narrower than that.
    const auto exact = [](Interval value) { return std::round(4096 * value.middle()) / 4096; };
    ReducedCell solution;
    for (const AffineForm& factor : system->factors)
      solution.factors.emplace_back(exact(factor.range_on(at_root)));
    for (std::size_t j = 0; j < kernel.dimension; ++j)
      solution.coordinates.emplace_back(exact(reduced_coordinate(kernel, j, at_root)));
    ReducedCell cell = solution;
    for (Interval& side : cell.factors) side = side_round(side.low, size, random);
    for (Interval& side : cell.coordinates) side = side_round(side.low, size, random);
    for (int step = 0; step < 5; ++step) {
      ASSERT_TRUE(bordered_newton_step(*system, kernel, cell)) << trial;
      ASSERT_TRUE(contains(cell.factors, solution.factors)) << trial;
      ASSERT_TRUE(contains(cell.coordinates, solution.coordinates)) << trial;
    }
    contracted += std::ranges::max(cell.factors, {}, &Interval::width).width() < size / 100 ? 1 : 0;
  }
  EXPECT_GT(contracted, 200);
}

TEST(QuadraticSystem, RefusesHigherDegreesAndFunctions) {
  for (const std::string term : {"x^3", "x * x * y", "(x * y + 1) * y", "sin(x)", "1 / x"}) {
    const System system = System::parse("variables x in [1, 2]; y in [1, 2]; constraints x = y; " +
                                        term + " = 1; end");
    EXPECT_FALSE(QuadraticSystem::of(tape_of(system), {{1, 2}, {1, 2}})) << term;
  }
}

// Takes a vector to its mirror image in the plane normal to (1, ..., 1), and so back again.
template <class T>
std::vector<T> mirrored(std::vector<T> x) {
  T sum = 0;
  for (const T& entry : x) sum += entry;
  for (T& entry : x) entry -= sum * (2.0 / static_cast<double>(x.size()));
  return x;
}

// With y the mirror image of x: y0 (y0 - `spacing`) = 0, y1^2 = 1/1024, and y0 and y1 determine the
// other fourteen. The equations are mirrored too, so that each has every unknown.
System nearly_singular(double spacing) {
  System system;
  std::vector<Expression> x;
  for (int i = 0; i < 16; ++i) x.push_back(system.unknown("x", -0.125, 0.125));
  const std::vector<Expression> y = mirrored(x);
  std::vector<Expression> rows{y[0] * (y[0] - spacing), square(y[1]) - 1.0 / 1024};
  for (std::size_t i = 2; i < y.size(); ++i) rows.push_back(y[i] - y[0] * y[1]);
  for (const Expression& row : mirrored(rows)) system.require(row == 0);
  return system;
}

// The number of the solution's roots of this status that hold the root with these y0 and y1.
std::ptrdiff_t count_roots_at(const Solution& solution, double y0, double y1, RootStatus status) {
  Point y(16, y0 * y1);
  y[0] = y0;
  y[1] = y1;
  const Point x = mirrored(y);
  return std::ranges::count_if(solution.roots, [&](const Root& root) {
    return root.status == status && std::ranges::equal(root.box, x, [](Range side, double value) {
             return side.low <= value && value <= side.high;
           });
  });
}

// Two of the roots lie on the planes that bisect the domain.
TEST(Reduction, ProvesEachRootOfANearlySingularSystemOnce) {
  const System system = nearly_singular(1.0 / 64);
  Options options;
  Budget budget(options);
  const auto reduction =
      Reduction::of(tape_of(system), ExpressionAccess::statement(system).domain(), 1e-8, budget);
  ASSERT_TRUE(reduction);
  EXPECT_EQ(reduction->whole().coordinates.size(), 2U);
  for (const int threads : {1, 2}) {
    options.threads = threads;
    const Solution solution = solve(system, options);
    EXPECT_TRUE(solution.complete);
    EXPECT_EQ(solution.roots.size(), 4U);
    for (const double y0 : {0.0, 1.0 / 64}) {
      for (const double y1 : {-1.0 / 32, 1.0 / 32})
        EXPECT_EQ(count_roots_at(solution, y0, y1, RootStatus::unique), 1);
    }
  }
}

// An unknown that has collapsed cannot shrink further, so splitting it would only copy the cell.
TEST(Reduction, SplitsNoUnknownBelowTheTolerance) {
  const System system = nearly_singular(1.0 / 64);
  const Box domain = ExpressionAccess::statement(system).domain();
  const Options options;
  Budget budget(options);
  for (const double tolerance : {0.2, 0.3}) {
    const auto reduction = Reduction::of(tape_of(system), domain, tolerance, budget);
    ASSERT_TRUE(reduction);
    EXPECT_EQ(reduction->is_small(reduction->whole()), domain[0].width() < tolerance);
  }
}

TEST(Reduction, LeavesDoubleRootsUnresolved) {
  const Solution solution = solve(nearly_singular(0));
  EXPECT_TRUE(solution.complete);
  EXPECT_EQ(solution.roots.size(), 2U);
  for (const double y1 : {-1.0 / 32, 1.0 / 32})
    EXPECT_EQ(count_roots_at(solution, 0, y1, RootStatus::unresolved), 1);
}

}  // namespace
}  // namespace rootbox::solver
