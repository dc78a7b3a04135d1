// Linear systems without domains, and large banded systems. Each has a root planted at whole
// numbers.
#include <gtest/gtest.h>

#include <algorithm>
#include <string>

#include "algebra/sparse_lu.hpp"
#include "certify/sparse_krawczyk.hpp"
#include "contract/catalogue.hpp"
#include "rootbox/solver.hpp"
#include "solver/planted.hpp"
#include "support/random.hpp"

namespace rootbox::solver {
namespace {

using testing::Random;

struct Band {
  std::size_t size = 0;
  std::size_t reach = 1;  // From the diagonal.
  int diagonal = 0;       // Added to it. The other entries lie from -3 to 3.
  double curvature = 0;   // The factor of a square in each equation.
  double room = kInfinity;
};

Planted plant(Band band, Random& random) {
  Planted planted;
  std::vector<Expression> offsets;
  for (std::size_t i = 0; i < band.size; ++i) {
    const double root = planted.root.emplace_back(random.whole(-1000, 1000));
    const double low = root - band.room * random.between(0.1, 1);
    offsets.push_back(planted.system.unknown("x", low, root + band.room) - root);
  }
  for (std::size_t i = 0; i < band.size; ++i) {
    Expression sum = band.diagonal * offsets[i];
    if (band.curvature != 0) sum += band.curvature * square(offsets[i]);
    for (std::size_t j = i - std::min(i, band.reach); j <= i + band.reach && j < band.size; ++j)
      sum += random.between(-3, 3) * offsets[j];
    planted.system.require(sum == 0);
  }
  return planted;
}

void expect_only_the_planted_root(const Planted& planted) {
  Options options;
  options.cancelled = [polls = 0]() mutable { return ++polls > 100'000; };
  const Solution solution = solve(planted.system, options);
  ASSERT_TRUE(solution.complete && solution.roots.size() == 1);
  EXPECT_EQ(solution.roots[0].status, RootStatus::unique);
  EXPECT_TRUE(std::ranges::equal(solution.roots[0].box, planted.root, [](Range side, double x) {
    return side.low <= x && x <= side.high;
  }));
}

TEST(LinearSystem, NeedsNoDomains) {
  Random random(3);
  for (std::size_t size = 1; size <= 20; ++size)
    expect_only_the_planted_root(plant({.size = size, .reach = size}, random));
  expect_only_the_planted_root(plant({.size = 100}, random));
  expect_only_the_planted_root(plant({.size = 500, .diagonal = 20}, random));
}

TEST(LinearSystem, MayBeOneBlockOfANonlinearSystemOrHaveItsRootOutsideAHalfLine) {
  const std::string equations = "constraints t^2 = 4; x + y = t; x - y = 3*t; end";
  const Solution both = solve(System::parse("variables t; x; y; " + equations));
  ASSERT_TRUE(both.complete && both.roots.size() == 2);
  EXPECT_NEAR(both.roots[0].point[1], -4, 1e-12);
  const Solution one = solve(System::parse("variables t; x in [0, +oo]; y; " + equations));
  ASSERT_TRUE(one.complete && one.roots.size() == 1);
  EXPECT_NEAR(one.roots[0].point[2], -2, 1e-12);
}

TEST(BandedSystem, HasItsPlantedRootProved) {
  Random random(4);
  for (const std::size_t reach : {1U, 2U, 3U})
    expect_only_the_planted_root(plant({200, reach, 25, 1, 1}, random));
}

TEST(BandedSystem, KeepsItsRootThroughNewtonStepsWhateverItsDiagonal) {
  Random random(5);
  const Options options;
  Budget budget(options);
  int converged = 0;
  for (int trial = 0; trial < 30; ++trial) {
    const Planted planted = plant(
        {100, random.flip() ? 1U : 2U, random.whole(0, 12), 1, random.between(0.001, 0.3)}, random);
    const AnyContractor newton = preconditioned_hyperplanes(tape_of(planted.system), budget);
    Box box = ExpressionAccess::statement(planted.system).domain();
    for (int round = 0; round < 6; ++round) {
      ASSERT_TRUE(newton->contract(box)) << trial;
      ASSERT_TRUE(contains(box, {planted.root.begin(), planted.root.end()})) << trial;
    }
    converged += box[50].width() < 1e-8 ? 1 : 0;
  }
  EXPECT_GE(converged, 15);
}

// Each equation of x^2 = 1 has the roots 1 and -1.
TEST(SparseKrawczyk, ProvesOneRootAndNeverTwo) {
  const Planted planted{
      System::parse("variables x[100] in [-2,2]; constraints for i = 1:100; x(i)^2 = 1; end end"),
      Point(100, 1)};
  const Tape tape = tape_of(planted.system);
  SparseKrawczyk test(tape);
  Box region(100, {0.9, 1.1});
  EXPECT_TRUE(test.prove(planted.root, region).has_value());
  region[37].low = -1;
  EXPECT_FALSE(test.prove(planted.root, region).has_value());
}

// A x = b is exact in whole numbers, and C x = b + (C - A) x.
TEST(SparseLu, BoundsASolutionAndIsTightOnAnMMatrix) {
  constexpr Index kSize = 60;
  Random random(6);
  for (int trial = 0; trial < 100; ++trial) {
    const bool is_m_matrix = random.flip();
    SparseLines<double> columns(kSize);
    Point x(kSize);
    Point b(kSize);
    for (Index j = 0; j < kSize; ++j) {
      x[j] = random.whole(1, 3);
      for (const Index row : {j, (j + 1) % kSize, (j + 7) % kSize}) {
        const int value = row == j ? random.whole(19, 30) : -random.whole(1, 3);
        columns[j].push_back({row, is_m_matrix ? value : random.whole(1, 30) - 15.5});
        b[row] += columns[j].back().value * x[j];
      }
    }
    const SparseLu factors = SparseLu::of(columns).value();
    for (double& value : b) value = std::abs(value);
    factors.add_error(x, b);
    const Point bound = factors.bound_solution(b);
    for (Index j = 0; j < kSize; ++j)
      ASSERT_TRUE(bound[j] >= x[j] && (!is_m_matrix || bound[j] < x[j] + 1e-6)) << trial;
  }
}

}  // namespace
}  // namespace rootbox::solver
