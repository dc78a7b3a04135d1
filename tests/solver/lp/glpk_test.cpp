// GLPK behind the Simplex interface: its errors, its interruption, and its agreement with the dense
// simplex method.
#include <glpk.h>
#include <gtest/gtest.h>

#include <array>
#include <vector>

#include "limits/interruption.hpp"
#include "lp/linear_program.hpp"
#include "lp/simplex.hpp"
#include "support/random.hpp"

namespace rootbox::solver {
namespace {

TEST(Glpk, AnErrorGivesNoResultAndLeavesTheHostsProblemAlone) {
  glp_prob* hosts = glp_create_prob();
  glp_add_cols(hosts, 3);
  SimplexResult result;
  ::testing::internal::CaptureStdout();
  with_glpk(2, [&](Simplex& simplex) {
    simplex.add_row(0, {{{0, 1}, {0, 1}}, {0, 1}});  // GLPK aborts on a column that comes twice.
    simplex.minimise({}, result);
  });
  EXPECT_EQ(::testing::internal::GetCapturedStdout(), "");
  EXPECT_EQ(result.kind, SimplexResult::Kind::none);
  EXPECT_EQ(glp_get_num_cols(hosts), 3);
  glp_delete_prob(hosts);
}

TEST(Glpk, IsInterruptedInTheMiddleOfACall) {
  constexpr std::uint32_t kSize = 3000;
  testing::Random random(2);
  std::vector<Slab> rows(kSize, {{}, {0.01, 0.02}});
  for (std::uint32_t i = 0; i < kSize; ++i) {
    for (const std::uint32_t step : {0U, 1U, 2 + 7 * i % 1000, 1500 + 13 * i % 1000})
      rows[i].entries.push_back({(i + step) % kSize, random.between(-1, 1)});
  }
  bool is_minimising = false;
  Options options;
  options.cancelled = [&, polls = 0]() mutable { return is_minimising && ++polls > 6; };
  Budget budget(options);
  const InterruptionScope watching(&budget);
  const auto minimise = [&](Simplex& simplex) {
    for (std::uint32_t i = 0; i < kSize; ++i) simplex.add_row(i, rows[i]);
    is_minimising = true;
    SimplexResult result;
    simplex.minimise(std::array{Entry<double>{0, 1}}, result);
  };
  ::testing::internal::CaptureStdout();
  EXPECT_THROW(with_glpk(kSize, minimise), Interrupted);
  EXPECT_EQ(::testing::internal::GetCapturedStdout(), "");
}

// Narrow slabs round `point`.
Polytope polytope_round(const std::vector<double>& point, testing::Random& random) {
  Polytope polytope;
  polytope.reset(point.size());
  for (int row = random.whole(1, 20); row > 0; --row) {
    std::vector<Entry<double>> entries;
    Interval value = 0;
    for (std::uint32_t j = 0; j < point.size(); ++j) {
      if (j > 0 && random.flip()) continue;
      entries.push_back({j, random.between(-1, 1)});
      value += Interval(entries.back().value) * point[j];
    }
    polytope.add(entries, 0, widened(value, random.between(0, 0.3)));
  }
  return polytope;
}

TEST(Glpk, AgreesWithTheDenseSimplexAndNeitherLosesAPlantedPoint) {
  testing::Random random(1);
  const Options options;
  Budget budget(options);
  for (int trial = 0; trial < 200; ++trial) {
    std::vector<double> point(static_cast<std::size_t>(random.whole(1, 12)));
    for (double& x : point) x = random.between(-1, 1);
    Polytope polytope = polytope_round(point, random);
    const std::array objective{Entry<double>{0, 1}};
    std::vector<double> bounds;
    const auto minimise = [&](Simplex& simplex) {
      for (std::uint32_t row = 0; row < polytope.rows().size(); ++row)
        simplex.add_row(row, polytope.rows()[row]);
      SimplexResult result;
      simplex.minimise(objective, result);
      bounds.push_back(polytope.bound(objective, result.multipliers).low);
    };
    with_glpk(point.size(), minimise);
    with_dense_simplex(point.size(), budget, minimise);
    EXPECT_LE(std::max(bounds[0], bounds[1]), point[0]) << trial;
    EXPECT_NEAR(bounds[0], bounds[1], 1e-6) << trial;
  }
}

TEST(Glpk, ShrinksAndRefutesAProgramThatIsTooWideForTheDenseSimplex) {
  const Options options;
  Budget budget(options);
  Polytope polytope;
  polytope.reset(5000);
  polytope.add(std::array<Entry<double>, 2>{{{0, 1}, {4999, 1}}}, 0, 0.5);
  polytope.add(std::array<Entry<double>, 2>{{{0, 1}, {4999, -1}}}, 0, 0.25);
  ASSERT_TRUE(shrink(polytope, 1, LpEngine::automatic, budget));
  EXPECT_TRUE(polytope.side(0).contains(0.375) && polytope.side(0).width() < 1e-8);
  polytope.add(std::array<Entry<double>, 2>{{{0, 1}, {4999, 3}}}, 0, 0.5);
  EXPECT_FALSE(shrink(polytope, 1, LpEngine::automatic, budget));
}

}  // namespace
}  // namespace rootbox::solver
