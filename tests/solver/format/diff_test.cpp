// Minibex's `diff`, above all inside functions, where derivatives by parameters are partial.
#include <gmock/gmock.h>

#include <cmath>
#include <string>

#include "rootbox/solver.hpp"
#include "support/errors.hpp"

namespace rootbox {
namespace {

System system_with(const std::string& functions, const std::string& formula) {
  return System::parse(functions + " variables y; t in [-9, 9]; constraints t = 2; y = " + formula +
                       "; end");
}

// The formula's value at t = 2.
double value_of(const std::string& functions, const std::string& formula) {
  const Solution solution = solve(system_with(functions, formula));
  EXPECT_TRUE(solution.complete && solution.roots.size() == 1) << formula;
  return solution.roots.at(0).point[0];
}

TEST(DiffInAFunction, IsPartialWhateverTheArgumentsAre) {
  const std::string f = "function f(a, b) return diff(a^2 * b, a); end";  // 2 a b
  EXPECT_NEAR(value_of(f, "f(t, t)"), 8, 1e-9);
  EXPECT_NEAR(value_of(f, "f(t, t^3)"), 32, 1e-9);
  EXPECT_NEAR(value_of(f, "f(t + 1, 5 * t)"), 60, 1e-9);
  EXPECT_NEAR(value_of(f, "f(3, t)"), 12, 1e-9);
  EXPECT_NEAR(value_of(f, "f(f(t, t), t)"), 32, 1e-9);
}

TEST(DiffInAFunction, OfConstantsIsAConstant) {
  const std::string f = "function f(a, b) return diff(a * b, a); end";
  EXPECT_NEAR(value_of(f, "(-t)^f(7, 3)"), -8, 1e-9);
  EXPECT_NEAR(value_of(f, "sum(i = 1:f(7, 3), i * t)"), 12, 1e-9);
}

TEST(DiffInAFunction, LeavesOtherConstantsUsableAsExponentsAndIndices) {
  EXPECT_NEAR(value_of("function f(a, n) return diff(a^(n + 1), a); end", "f(-t, 2)"), 12, 1e-9);
  EXPECT_NEAR(value_of("function f(p[2]) return diff(p(1)^p(2), p(1)); end", "f((-2; 3))"), 12,
              1e-9);
  EXPECT_NEAR(value_of("function f(v[2], i) return diff(v(1) * v(2)^2, v(i)); end", "f((t; 3), 2)"),
              12, 1e-9);
  EXPECT_NEAR(value_of("function f(a, n) return diff(a^n, n); end", "f(t, 3)"), 8 * std::log(2),
              1e-9);
}

TEST(DiffInAFunction, TakesVectorsAndMatrices) {
  const std::string gradient = "function g(v[2]) return diff(v(1)^2 * v(2), v); end";
  EXPECT_NEAR(value_of(gradient, "g((t; t)) * (1; 10)"), 48, 1e-9);
  EXPECT_NEAR(value_of(gradient, "g(3) * (1; t)"), 36, 1e-9);
  const std::string cofactor =
      "function c(m[2][2]) return diff(m(1,1) * m(2,2) - m(1,2) * m(2,1), m(1,2)); end";
  EXPECT_NEAR(value_of(cofactor, "c(((t, t); (3 * t, t)))"), -6, 1e-9);
  const std::string divergence =
      "function d(v[3]) return sum(i = 1:3, diff(v(i)^2 * v(1), v(i))); end";
  EXPECT_NEAR(value_of(divergence, "d((1; t; 5))"), 3 + 4 + 10, 1e-9);
}

TEST(DiffInAFunction, SeesThroughAbbreviationsAndCalls) {
  EXPECT_NEAR(value_of("function f(a, b) s = a * b; c = a; return diff(s * s, c); end", "f(3, t)"),
              24, 1e-9);
  const std::string nested =
      "function p(a, b) return a^2 * b; end "
      "function q(a, b) return diff(p(a, b), a); end "      // 2 a b
      "function r(a, b) return diff(q(a, a * b), a); end";  // 4 a b
  EXPECT_NEAR(value_of(nested, "r(t, t)"), 16, 1e-9);
  EXPECT_NEAR(value_of(nested, "r(3, 5)"), 60, 1e-9);
  EXPECT_NEAR(value_of(nested, "diff(r(t, t^2), t)"), 48, 1e-9);
}

TEST(DiffInAFunction, TakesSecondDerivatives) {
  const std::string f = "function f(a, b) return diff(diff(a^3 * b^2, a), b); end";  // 6 a^2 b
  EXPECT_NEAR(value_of(f, "f(t, t)"), 48, 1e-9);
  EXPECT_NEAR(value_of(f, "f(1, 3)"), 18, 1e-9);
}

TEST(DiffInAFunction, TellsAParameterFromTheUnknownThatItIsGiven) {
  const Solution solution =
      solve(System::parse("variables x in [0, 3]; function f(a) return diff(a * x^2, x); end "
                          "constraints f(x) = 2; end"));
  ASSERT_EQ(solution.roots.size(), 1U);
  EXPECT_NEAR(solution.roots[0].point[0], 1, 1e-9);
}

TEST(DiffInAFunction, RefusesWhatIsNoParameter) {
  for (const char* call : {"f(t)", "f(1)"}) {
    EXPECT_THAT([&] { system_with("function f(a) s = 2 * a; return diff(s, s); end", call); },
                testing::fails_with("diff needs unknowns"));
  }
}

TEST(Diff, OfAMaximumHoldsWhereItsArgumentsAreEqual) {
  EXPECT_NEAR(value_of("", "diff(max(t^2, t * t), t)"), 4, 1e-7);
}

}  // namespace
}  // namespace rootbox
