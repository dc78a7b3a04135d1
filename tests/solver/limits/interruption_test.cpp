// An interruption reaches into every long computation, and loses no root.
#include "limits/interruption.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <array>

#include "algebra/matrix.hpp"
#include "lp/simplex.hpp"
#include "rootbox/solver.hpp"
#include "support/random.hpp"

namespace rootbox::solver {
namespace {

Options cancelled_at_poll(int last) {
  Options options;
  options.cancelled = [last, polls = 0]() mutable { return ++polls >= last; };
  return options;
}

// In `sparse_system`, each equation ties an unknown to two others. The point whose coordinates all
// equal `kPlanted` is a root.
constexpr double kPlanted = 0.5;
System sparse_system(std::size_t n) {
  System system;
  std::vector<Expression> x;
  for (std::size_t i = 0; i < n; ++i)
    x.push_back(system.unknown("x" + std::to_string(i), 0.25, 0.6));
  for (std::size_t i = 0; i < n; ++i)
    system.require(4 * x[i] + x[(i + 1) % n] * x[(7 * i + 3) % n] + square(x[i]) == 2.5);
  return system;
}

bool holds_planted(const rootbox::Box& box) {
  return std::ranges::all_of(
      box, [](Range side) { return side.low <= kPlanted && kPlanted <= side.high; });
}

TEST(Interruption, LosesNoRootWhereverItComes) {
  for (const Method method :
       {Method::automatic, Method::hyperplane, Method::naive_lp, Method::projected_polyhedron,
        Method::bernstein_lp, Method::box_consistency, Method::cones, Method::interval}) {
    const System system = sparse_system(method == Method::cones ? 12 : 200);
    for (int last = 1; last < 1000; last += 1 + last / 3) {
      Options options = cancelled_at_poll(last);
      options.method = method;
      const Solution solution = solve(system, options);
      ASSERT_TRUE(std::ranges::any_of(solution.pending, holds_planted) ||
                  std::ranges::any_of(solution.roots, holds_planted, &Root::box))
          << static_cast<int>(method) << " at poll " << last;
      if (solution.complete) break;
    }
  }
}

TEST(Interruption, OfThePreparationLeavesTheDomainPending) {
  const Solution solution = solve(sparse_system(2000), cancelled_at_poll(1));
  EXPECT_FALSE(solution.complete);
  ASSERT_EQ(solution.pending.size(), 1U);
  EXPECT_EQ(solution.pending[0].back().low, 0.25);
  EXPECT_EQ(solution.pending[0].back().high, 0.6);
}

TEST(Interruption, OfADeepSearchLeavesFewBoxesThatStillHoldTheRoot) {
  int boxes = 0;
  Options options;
  options.method = Method::interval;
  options.progress = [&](const Progress&) { ++boxes; };
  options.cancelled = [&] { return boxes > 1000; };
  const Solution solution = solve(sparse_system(2000), options);
  EXPECT_LE(solution.pending.size(), 250U);
  EXPECT_TRUE(std::ranges::any_of(solution.pending, holds_planted));
}

SparseLines<double> random_lines(int n, int entries) {
  testing::Random random(3);
  SparseLines<double> lines(static_cast<std::size_t>(n));
  for (int j = 0; j < n; ++j) {
    // The steps between entries add up to less than n, so no index comes twice.
    for (int k = 0, i = j + 1; k < entries; ++k, i += random.whole(1, n / entries)) {
      lines[static_cast<std::size_t>(j)].push_back(
          {static_cast<std::uint32_t>(i % n), random.between(-1, 1)});
    }
  }
  return lines;
}

template <class Work>
void expect_interrupted(Work work) {
  const Options options = cancelled_at_poll(10);
  Budget budget(options);
  const InterruptionScope watching(&budget);
  EXPECT_THROW(work(budget), Interrupted);
}

TEST(Interruption, ReachesIntoAnInverse) {
  for (const int entries : {5, 200}) {
    Matrix inverse;
    expect_interrupted([&](Budget&) { invert(random_lines(600, entries), 600, inverse); });
  }
}

TEST(Interruption, ReachesIntoTheDenseSimplex) {
  std::vector<Slab> rows;
  for (auto& entries : random_lines(1000, 5)) rows.push_back({std::move(entries), {0.01, 0.02}});
  expect_interrupted([&](Budget& budget) {
    with_dense_simplex(rows.size(), budget, [&](Simplex& simplex) {
      for (std::uint32_t i = 0; i < rows.size(); ++i) simplex.add_row(i, rows[i]);
      SimplexResult advice;
      simplex.minimise(std::array{Entry<double>{0, 1}}, advice);
    });
  });
}

TEST(Interruption, WaitsForItsGraceAndEndsWithItsScope) {
  const Options options = cancelled_at_poll(1);
  Budget budget(options);
  {
    const InterruptionScope watching(&budget, 2 * kWorkBetweenPolls);
    EXPECT_NO_THROW(interruption_point(2 * kWorkBetweenPolls));
    EXPECT_THROW(interruption_point(kWorkBetweenPolls), Interrupted);
  }
  EXPECT_NO_THROW(interruption_point(kWorkBetweenPolls));
}

TEST(SparseInverse, TimesItsMatrixIsTheIdentity) {
  constexpr std::size_t kSize = 150;
  SparseLines<double> columns = random_lines(kSize, 5);
  Matrix inverse;
  ASSERT_TRUE(invert(columns, kSize, inverse));
  for (std::size_t j = 0; j < kSize; ++j) {
    std::vector<double> product(kSize);
    for (const auto& [row, value] : columns[j]) add_scaled(product, value, inverse.column(row));
    for (std::size_t i = 0; i < kSize; ++i) ASSERT_NEAR(product[i], i == j ? 1 : 0, 1e-8);
  }
  columns[7].clear();
  EXPECT_FALSE(invert(columns, kSize, inverse));
}

}  // namespace
}  // namespace rootbox::solver
