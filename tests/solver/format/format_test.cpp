// The Minibex and PHCpack readers: what they accept, and their error messages.
#include <gtest/gtest.h>

#include <numbers>
#include <string>

#include "format/tokens.hpp"
#include "rootbox/solver.hpp"
#include "solver/exact.hpp"
#include "support/errors.hpp"

namespace rootbox::solver {
namespace {

using ::testing::DoubleNear;
using ::testing::ElementsAre;
using testing::fails_with;
using ::testing::Pointwise;

std::vector<double> only_root(const std::string& text) {
  const Solution solution = solve(System::parse(text));
  EXPECT_TRUE(solution.complete && solution.roots.size() == 1) << text;
  return solution.roots.at(0).point;
}

auto is_near(const std::vector<double>& point) { return Pointwise(DoubleNear(1e-8), point); }

double value_of(const std::string& formula) {
  return only_root("variables x; t in [2, 2]; constraints t = 2; x = " + formula + "; end")[0];
}

TEST(Minibex, OperatorsBindAsInIbex) {
  EXPECT_NEAR(value_of("t^3^2"), 64, 1e-9);
  EXPECT_NEAR(value_of("-t^2"), -4, 1e-9);
  EXPECT_NEAR(value_of("8/t/t - 1 - 1"), 0, 1e-9);
  EXPECT_NEAR(value_of("t^-1*3"), 0.125, 1e-9);
  EXPECT_NEAR(value_of("(-t)^(6/2)"), -8, 1e-9);
}

TEST(Minibex, HasIbexsFunctions) {
  EXPECT_NEAR(value_of("sqr(t) + ln(exp(t)) + pow(t, 0.5)^2"), 8, 1e-8);
  EXPECT_NEAR(value_of("max(1, t, 0) + min(t, -1) + abs(-t) + sign(t) + floor(t/3) + ceil(t/3)"), 5,
              1e-8);
  EXPECT_NEAR(value_of("atan2(t, t)"), std::numbers::pi / 4, 1e-9);
  EXPECT_NEAR(value_of("chi(t, 5, 7) + chi(-t, 50, 70)"), 57, 1e-9);
  EXPECT_NEAR(value_of("sum(i = 1:4, i*t) + sum(i = 1:0, (i))"), 20, 1e-9);
  EXPECT_NEAR(value_of("diff(t^3*sin(t), t)"), 12 * std::sin(2) + 8 * std::cos(2), 1e-9);
  EXPECT_NEAR(value_of("inf([1, 3]) + sup(<5, 1>) + mid([0, 4]) + #3ff8000000000000"), 10.5, 1e-9);
}

TEST(Minibex, OnlyTheBranchInUseNeedBeDefined) {
  const Solution solution = solve(
      System::parse("variables x in [-2,2]; constraints chi(x, x + 1, sqrt(x) - 1) = 0; end"));
  ASSERT_EQ(solution.roots.size(), 2U);
  EXPECT_THAT(solution.roots[0].point, is_near({-1}));
  EXPECT_TRUE(solve(System::parse("variables x in [-2,2]; constraints diff(ln(x), x) = -1; end"))
                  .roots.empty());
}

TEST(Minibex, ReadsConstantsVectorsLoopsAndFunctions) {
  const std::string text = R"(
    Constants
      n = 3;  A[2][2] = ((2, 0); (1, 1));  b[2] in (4; 5);  /* A comment. */
    function twice(v[2], k)
      w = k*v;  return w + w;
    end
    Variables
      x[n] in [-oo, +oo], y[2] in ([0, 10]; [0, 10]);
    Constraints
      A*y = b;
      for i = 1:n;
        for j = 1:i - 3; x(99) = 0; end
        s = twice(y, i);
        (x[i - 1] = s(1));
      end
      y'*y in [0, 20];
    END)";
  EXPECT_THAT(only_root(text), is_near({4, 8, 12, 2, 3}));
  EXPECT_THAT(System::parse(text).names(), ElementsAre("x(1)", "x(2)", "x(3)", "y(1)", "y(2)"));
}

TEST(Minibex, ADecimalIsEnclosedAndNotRounded) {
  EXPECT_TRUE((Exact(1) / 10).lies_in(enclose_number("0.1")));
  EXPECT_TRUE((Exact(123456789) / 1e9 / 1e21).lies_in(enclose_number("1.23456789E-22")));
  EXPECT_TRUE((Exact(0x1p53) + 1).lies_in(enclose_number("9007199254740993")));
  EXPECT_EQ(enclose_number("1.e8"), Interval(1e8));
  EXPECT_EQ(enclose_number(".375"), Interval(0.375));
  // In doubles, 0.1 * 3 is beyond 0.3 and the root would be lost.
  EXPECT_EQ(solve(System::parse("variables x in [0, 0.3]; constraints x = 0.1*3; end"))
                .roots.at(0)
                .status,
            RootStatus::boundary);
}

TEST(Minibex, AnErrorGivesLineColumnAndWhatWasExpected) {
  const auto expect_error = [](const std::string& constraints, const std::string& message) {
    EXPECT_THAT([&] { System::parse("variables x[2];\nconstraints\n" + constraints); },
                fails_with(message));
  };
  expect_error("x(1) + = 0; end",
               "line 3, column 8: expected a number, a name or '(', but found '='");
  expect_error("x(1) = 0\nx(2) = 0; end", "line 4, column 1: expected ';'");
  expect_error("x(1) = 2*z; end", "line 3, column 10: expected a declared name, but found 'z'");
  expect_error("x(3) = 0; end", "line 3, column 1: the index is outside");
  expect_error("x(1) = 1/0; end", "line 3, column 9: a constant is undefined");
  expect_error("x(1) = asin(1.00000000000000001); end", "a constant is undefined");
  EXPECT_THAT([] { System::parse("variables y; constraints Y = 1; end"); },
              fails_with("expected 'y'"));
  expect_error("x = (1; 2; 3); end", "do not fit");
  expect_error("x(1) = 0;", "expected 'end', but found the end of the text");
  expect_error("x(1) = 1,5; end", "expected ';', but found ','");
  expect_error("x(1) = " + std::string(5000, '(') + "; end", "nested more than 400 deep");
  EXPECT_THAT([] { System::parse("variables x in [2, 1]; constraints end"); },
              fails_with("column 16: this range is reversed"));
  EXPECT_THAT([] { System::parse(""); }, fails_with("line 1, column 1: expected 'constants'"));
}

TEST(Phcpack, ReadsPolynomialsAndIgnoresWhatFollows) {
  System system =
      System::parse(" 2\n y**2 - 4.0E+00*x;\n -x + 9/4;\n\nTITLE : Müller's \"system\" #1\n");
  EXPECT_THAT(system.names(), ElementsAre("y", "x"));
  system.set_domain("y", 0, 10);
  EXPECT_THAT(solve(system).roots.at(0).point, is_near({3, 2.25}));
  EXPECT_THAT(only_root("1\n x/-2*3 - 3;"), is_near({-2}));
  EXPECT_EQ(System::parse("1 2\n x + y;").names().size(), 2U);
}

TEST(Phcpack, RefusesWhatIsNoRealSystem) {
  EXPECT_THAT([] { System::parse("1\n x + 2*i;"); }, fails_with("line 2, column 8: complex"));
  EXPECT_THAT([] { System::parse("2\n x + y;"); }, fails_with("found the end of the text"));
  EXPECT_THAT([] { System::parse("1\n x + y;"); }, fails_with("expected 1 unknowns"));
}

}  // namespace
}  // namespace rootbox::solver
