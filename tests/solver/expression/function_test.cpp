// One conformance suite for every function that a formula may call.
#include <gtest/gtest.h>

#include <functional>
#include <string>
#include <vector>

#include "expression/graph.hpp"
#include "rootbox/system.hpp"
#include "solver/exact.hpp"
#include "support/random.hpp"
#include "tape/band.hpp"

namespace rootbox::solver {
namespace {

using testing::Random;

struct Case {
  std::string name;
  std::shared_ptr<const UnaryFunction> function;
  std::function<Exact(const Exact&)> exact;
};

std::ostream& operator<<(std::ostream& out, const Case& c) { return out << c.name; }

const Graph::Node& node_of(const Expression& x) {
  Graph& graph = *ExpressionAccess::graph(x);
  return graph[ExpressionAccess::node_in(graph, x)];
}

std::vector<Case> cases() {
  const Expression x = System().unknown("x", 0, 1);
  const auto by = [](Exact::Unary f) { return [f](const Exact& a) { return a.map(f); }; };
  const auto to_the = [](double p) { return [p](const Exact& a) { return a.map(mpfr_pow, p); }; };
  const auto of = [](const Expression& call) { return node_of(call).unary; };
  return {{"square", whole_power(2), to_the(2)},
          {"cube", whole_power(3), to_the(3)},
          {"sixth", whole_power(6), to_the(6)},
          {"real_power", of(pow(x, 1.75)), to_the(1.75)},
          {"reciprocal", (*ExpressionAccess::graph(x))[node_of(pow(x, -1)).arguments[0]].unary,
           to_the(-1)},
          {"sqrt", of(sqrt(x)), by(mpfr_sqrt)},
          {"exp", of(exp(x)), by(mpfr_exp)},
          {"log", of(log(x)), by(mpfr_log)},
          {"sin", of(sin(x)), by(mpfr_sin)},
          {"cos", of(cos(x)), by(mpfr_cos)},
          {"tan", of(tan(x)), by(mpfr_tan)},
          {"asin", of(asin(x)), by(mpfr_asin)},
          {"acos", of(acos(x)), by(mpfr_acos)},
          {"atan", of(atan(x)), by(mpfr_atan)},
          {"sinh", of(sinh(x)), by(mpfr_sinh)},
          {"cosh", of(cosh(x)), by(mpfr_cosh)},
          {"tanh", of(tanh(x)), by(mpfr_tanh)},
          {"asinh", of(asinh(x)), by(mpfr_asinh)},
          {"acosh", of(acosh(x)), by(mpfr_acosh)},
          {"atanh", of(atanh(x)), by(mpfr_atanh)},
          {"abs", of(abs(x)), by(mpfr_abs)},
          {"floor", of(floor(x)), by(mpfr_rint_floor)},
          {"sign", of(sign(x)),
           [](const Exact& a) { return a.rounded() == 0 ? a : a / a.map(mpfr_abs); }},
          {"step", of(step(x)), [](const Exact& a) { return a.rounded() > 0 ? 1 : 0; }}};
}

struct Sample {
  Interval x;
  double point;
};

Sample any_sample(Random& random) {
  const double point =
      random.whole(0, 19) == 0 ? random.whole(-1, 1) : random.scaled(random.flip() ? 1 : 4);
  const auto margin = [&] {
    return random.whole(0, 3) == 0 ? 0 : std::abs(random.scaled(5)) / 1000;
  };
  const double below = margin();
  return {{point - below, point + margin()}, point};
}

class Function : public ::testing::TestWithParam<Case> {
 protected:
  // Calls `check(sample, exact value)` at points where the function is defined.
  template <class Check>
  void for_each_sample(Check check) {
    Random random(2);
    for (int count = 0; count < 3000 && !HasFailure(); ++count) {
      const Sample sample = any_sample(random);
      const Exact value = GetParam().exact(sample.point);
      SCOPED_TRACE(::testing::Message() << sample.point << " in " << sample.x);
      if (value.is_number()) {
        check(sample, value);
      } else {
        EXPECT_FALSE(f().is_defined(sample.x) || f().is_smooth(sample.x));
      }
    }
  }
  static const UnaryFunction& f() { return *GetParam().function; }
};

TEST_P(Function, ValueEnclosesTheExactOneAndIsTightAtAPoint) {
  for_each_sample([](Sample sample, const Exact& value) {
    EXPECT_TRUE(value.lies_in(f().value(sample.x)));
    if (std::abs(value.rounded()) > kLargest) return;
    EXPECT_LE(f().value(sample.point).width(), 1e-13 * std::abs(value.rounded()) + 1e-300);
  });
}

TEST_P(Function, PreimageKeepsThePoint) {
  for_each_sample([](Sample sample, const Exact& value) {
    const Interval y = widened(value.enclosure(), 0);  // Even 400 bits round tanh to 1.
    EXPECT_TRUE(f().preimage(sample.x, y).contains(sample.point));
    EXPECT_TRUE(f().preimage(Interval::whole(), y).contains(sample.point));
  });
}

TEST_P(Function, DerivativesAgreeWithDifferenceQuotients) {
  for_each_sample([](Sample sample, const Exact& value) {
    if (!f().is_smooth(sample.x)) return;
    // The error of a quotient, from truncation or from 400-bit rounding, is far below the margin.
    constexpr double kStep = 0x1p-110;
    constexpr double kMargin = 1e-30;
    const Exact h = kStep;
    const Exact up = GetParam().exact(sample.point + h);
    const Exact down = GetParam().exact(sample.point - h);
    const auto is_near = [](Interval bound, const Exact& quotient) {
      return widened(bound, kMargin).meets(quotient.enclosure());
    };
    EXPECT_TRUE(is_near(f().slope(sample.x), (up - down) / (2 * h)));
    EXPECT_TRUE(is_near(f().second_derivative(sample.x), (up - 2 * value + down) / (h * h)));
  });
}

TEST_P(Function, BandsEncloseTheGraph) {
  for_each_sample([](Sample sample, const Exact& value) {
    const double origin = 0;
    const auto holds = [&](const Band& band) {
      return (value - band.slope * (Exact(sample.point) - origin)).lies_in(band.offset);
    };
    EXPECT_TRUE(holds(thin_band_of(f(), sample.x, f().value(sample.x), origin)));
    EXPECT_TRUE(!f().is_smooth(sample.x) || holds(tangent_band_of(f(), sample.x, sample.x.low)));
  });
}

INSTANTIATE_TEST_SUITE_P(All, Function, ::testing::ValuesIn(cases()),
                         [](const auto& test) { return test.param.name; });

TEST(BinaryFunction, ValueAndPreimageKeepTheExactPoint) {
  System system;
  const Expression x = system.unknown("x", 0, 1);
  const auto atan2_function = node_of(atan2(x, x)).binary;
  const auto max_function = node_of(max(x, x)).binary;
  Random random(3);
  for (int count = 0; count < 5000; ++count) {
    const Sample a = any_sample(random);
    const Sample b = any_sample(random);
    if (a.point == 0 && b.point == 0) continue;
    const auto check = [&](const BinaryFunction& f, Exact::Binary exact) {
      const Exact value = Exact(a.point).map(exact, b.point);
      const Pair kept = f.preimage({a.x, b.x}, value.enclosure());
      return value.lies_in(f.value({a.x, b.x})) && kept[0].contains(a.point) &&
             kept[1].contains(b.point);
    };
    ASSERT_TRUE(check(*atan2_function, mpfr_atan2)) << a.x << b.x;
    ASSERT_TRUE(check(*max_function, mpfr_max)) << a.x << b.x;
  }
}

}  // namespace
}  // namespace rootbox::solver
