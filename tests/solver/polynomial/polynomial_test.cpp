// Bernstein subdivision and its error bounds against MPFR, and sparse multiplication.
#include <gtest/gtest.h>

#include "polynomial/bernstein.hpp"
#include "polynomial/sparse.hpp"
#include "polynomial/tensor.hpp"
#include "solver/patches.hpp"

namespace rootbox::solver {
namespace {

using testing::Random;

// Coefficient i on [a, b] is the blossom with n - i arguments a and i arguments b.
Exact exact_coefficient(const std::vector<double>& coefficients, Interval part, std::size_t index) {
  std::vector<Exact> c(coefficients.begin(), coefficients.end());
  for (std::size_t count = c.size() - 1; count > 0; --count) {
    const Exact t = count <= index ? part.high : part.low;
    for (std::size_t i = 0; i < count; ++i) c[i] = c[i] + t * (c[i + 1] - c[i]);
  }
  return c[0];
}

std::vector<double> random_coefficients(Random& random) {
  std::vector<double> c(static_cast<std::size_t>(random.whole(2, 26)));
  for (double& value : c) value = random.between(-1, 1);
  return c;
}

TEST(Bernstein, SubdivisionStaysWithinItsErrorBound) {
  Random random(4);
  for (int sample = 0; sample < 200; ++sample) {
    const std::vector<double> whole = random_coefficients(random);
    const double from = random.between(0, 1);
    const Interval part(from, from + (1 - from) * std::pow(10, random.between(-12, 0)));
    std::vector<double> cut = whole;
    const std::size_t degree = cut.size() - 1;
    restrict_to(Strip<double>{cut.data(), degree}, part);
    for (std::size_t i = 0; i <= degree; ++i) {
      ASSERT_TRUE(
          exact_coefficient(whole, part, i).lies_in(widened(cut[i], subdivision_error(degree))));
    }
  }
}

TEST(Patch, BoundsAndPointErrorEncloseTheExactSurface) {
  Random random(5);
  for (int sample = 0; sample < 300; ++sample) {
    const Degrees degrees{static_cast<std::size_t>(random.whole(1, 9)),
                          static_cast<std::size_t>(random.whole(0, 5))};
    const Patch patch(random_poles(random, degrees, random.flip()), degrees, {}, {});
    const double u = random.between(0, 1);
    const double v = random.between(0, 1);
    const std::array<Exact, 3> exact = exact_point(patch.poles(), degrees, u, v);
    for (std::size_t k = 0; k < 3; ++k) {
      ASSERT_TRUE(exact[k].lies_in(patch.bounds()[k]));
      ASSERT_TRUE(exact[k].lies_in(widened(patch.point(u, v)[k], patch.point_error())));
    }
    ASSERT_LT(patch.point_error(), 1e-11);
  }
}

TEST(Tensor, EnclosesTheExactCoefficientsOnAnyInterval) {
  Random random(6);
  for (int sample = 0; sample < 100; ++sample) {
    const std::vector<double> whole = random_coefficients(random);
    const double one = random.between(-1, 2);
    const Interval part = hull(one, random.flip() ? one : random.between(-1, 2));
    const Tensor cut = Tensor({whole.size() - 1}, {whole.begin(), whole.end()}).on({&part, 1});
    for (std::size_t i = 0; i < whole.size(); ++i) {
      ASSERT_TRUE(exact_coefficient(whole, part, i).lies_in(cut.coefficients()[i]));
    }
  }
}

TEST(Polynomial, MultipliesOutAndDropsTermsThatCancel) {
  Polynomial sum = Polynomial::variable(0);
  Polynomial difference = sum;
  sum.add(2, {{7, 1}});
  difference.add(-2, {{7, 1}});
  const Polynomial product = sum * difference;
  EXPECT_EQ(product.terms(), (Polynomial::Terms{{{{0, 2}}, 1}, {{{7, 2}}, -4}}));
  EXPECT_EQ(product.degrees(), (Monomial{{0, 2}, {7, 2}}));
}

}  // namespace
}  // namespace rootbox::solver
