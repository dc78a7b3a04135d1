// Compiling formulas to a tape, and the tape's values, gradients and linear bounds.
#include <gtest/gtest.h>

#include <algorithm>

#include "rootbox/system.hpp"
#include "solver/exact.hpp"
#include "support/errors.hpp"
#include "tape/evaluator.hpp"
#include "tape/linear_bounds.hpp"

namespace rootbox::solver {
namespace {

using testing::fails_with;

class TapeTest : public ::testing::Test {
 protected:
  [[nodiscard]] Tape tape(Expansion expansion = Expansion::none) const {
    const Statement& statement = ExpressionAccess::statement(system);
    return compile(statement, Subsystem::whole(statement), expansion);
  }
  [[nodiscard]] std::ptrdiff_t nonlinear_steps(Expansion expansion) const {
    return std::ranges::count_if(tape(expansion).steps, &Tape::Step::is_nonlinear);
  }

  System system;
  Expression x = system.unknown("x", 0, 1);
  Expression y = system.unknown("y", 0, 1);
};

TEST_F(TapeTest, ATermThatIsWrittenTwiceIsOneStep) {
  system.require(sin(x + y) + square(x - y) == 1);
  system.require(2 * sin(y + x) == pow(y - x, 2));
  EXPECT_EQ(nonlinear_steps(Expansion::none), 2);
}

TEST_F(TapeTest, SelectiveExpansionSharesTheSquaresOfShiftedUnknowns) {
  system.require(square(x - 1) + square(y) == 1);
  system.require(square(x + 2) + square(y - 3) == 1);
  EXPECT_EQ(nonlinear_steps(Expansion::none), 4);
  EXPECT_EQ(nonlinear_steps(Expansion::selective), 2);
}

TEST_F(TapeTest, AFormulaMayBeAMillionOperationsDeep) {
  Expression sum;
  for (int i = 0; i < 1'000'000; ++i) sum += x;
  system.require(sum == 0);
  const Tape flat = tape();
  Evaluator evaluator(flat);
  ASSERT_TRUE(evaluator.evaluate({0.5, 0}));
  EXPECT_NEAR(evaluator.value(0).middle(), 500'000, 1e-9);
}

TEST_F(TapeTest, GradientsFollowTheChainRule) {
  system.require(x * exp(x * y) / (1 + y) == 0);
  const Tape flat = tape();
  Evaluator evaluator(flat);
  ASSERT_TRUE(evaluator.evaluate({2, 1}));
  for (const auto& [unknown, slope] : evaluator.differentiate()[0]) {
    EXPECT_NEAR(slope.middle(), 1.5 * std::exp(2), 1e-13) << unknown;  // Equal for x and y.
  }
  EXPECT_EQ(evaluator.differentiate()[0].size(), 2U);
}

TEST_F(TapeTest, AnEvaluationTellsWhenItMayHaveLeftADomainOrLostADerivative) {
  system.require(0 * sqrt(x) + y == 0);
  const Tape flat = tape();
  Evaluator evaluator(flat);
  EXPECT_FALSE(evaluator.evaluate({{-2, -1}, 0}));
  EXPECT_TRUE(evaluator.evaluate({{-1, 1}, 0}) && !evaluator.is_defined());
  EXPECT_TRUE(evaluator.evaluate({{0, 1}, 0}) && evaluator.is_defined() && !evaluator.is_smooth());
  EXPECT_TRUE(evaluator.evaluate({{1, 2}, 0}) && evaluator.is_smooth());
}

TEST_F(TapeTest, ABezierLeafIsBoundedByItsCoefficients) {
  system.require(bezier({-3, -2.5, 2}, x) == 0);                // 4x^2 + x - 3.
  system.require(bezier({{0, 0}, {0, 0}, {1, 3}}, x, y) == 0);  // x^2 (1 + 2y).
  const Tape flat = tape();
  Evaluator evaluator(flat);
  ASSERT_TRUE(evaluator.evaluate({{0, 1}, {0, 1}}));
  EXPECT_EQ(evaluator.value(0), Interval(-3, 2));
  ASSERT_TRUE(evaluator.evaluate({3, 2}));
  EXPECT_NEAR(evaluator.value(0).middle(), 36, 1e-12);
  for (const auto& [unknown, slope] : evaluator.differentiate()[1]) {
    EXPECT_NEAR(slope.middle(), unknown == 0 ? 30 : 18, 1e-12);
  }
}

// The worked example of the paper on hyperplane arithmetic.
TEST_F(TapeTest, TheUnitCircleLiesBetweenTwoHyperplanes) {
  system.require(square(x) + square(y) - 1 == 0);
  const Tape flat = tape();
  Evaluator evaluator(flat);
  ASSERT_TRUE(evaluator.evaluate({{0, 1}, {0, 1}}));
  LinearBounds bounds(flat);
  bounds.update(evaluator.values());
  LinearForm form;
  ASSERT_TRUE(bounds.form_of(flat.rows[0], form));

  Interval rest = form.offset;  // The range of the form minus (x + y).
  for (const auto& [step, value] : form.entries) {
    EXPECT_NEAR(value, step < 2 ? 0.5 : 0.125, 1e-12);
    rest += step < 2 ? Interval(-0.5) : value * Interval(-1, 1);
  }
  EXPECT_NEAR(rest.low, -1.5, 1e-12);
  EXPECT_NEAR(rest.high, -1, 1e-12);
}

TEST_F(TapeTest, BadFormulasAreRefused) {
  EXPECT_THAT([&] { x + std::nan(""); }, fails_with("not a finite number"));
  EXPECT_THAT([&] { x / 0; }, fails_with("undefined"));
  EXPECT_THAT([&] { x + System().unknown("z", 0, 1); }, fails_with("two systems"));
  EXPECT_THAT([&] { system.unknown("z", 1, 0); }, fails_with("domain of z"));
  EXPECT_THAT([&] { bezier({{1, 2}, {3}}, x, y); }, fails_with("differ in length"));
}

}  // namespace
}  // namespace rootbox::solver
