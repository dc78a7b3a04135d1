// Bounds on the roots of Laurent polynomials.
#include "polynomial/laurent.hpp"

#include <gtest/gtest.h>

#include "support/random.hpp"

namespace rootbox::solver {
namespace {

TEST(Laurent, APlantedRootOfAnySizeIsWithinTheBound) {
  testing::Random random(42);
  for (int sample = 0; sample < 2000; ++sample) {
    const double root = random.scaled(12);
    Laurent product = Laurent(1, 1) - Laurent(root);
    for (int k = 0; k < sample % 4; ++k)
      product = product * (Laurent(random.scaled(6), 1) + Laurent(random.scaled(6)));
    const Interval roots = product.roots(Indeterminate::t);
    ASSERT_TRUE(roots.contains(root) && roots.is_bounded()) << sample;
    ASSERT_TRUE(
        (product * Laurent(1, -2)).roots(Indeterminate::exp_t).contains(std::log(std::abs(root))))
        << sample;
  }
}

TEST(Laurent, ACoefficientCancelsOnlyWithinRoundingError) {
  const auto difference = [](double a, double b) {
    return Laurent(a, 1) - Laurent(b, 1) + Laurent(1);
  };
  EXPECT_TRUE(difference(0.1 + 0.2, 0.3).roots(Indeterminate::t).is_empty());
  EXPECT_TRUE(difference(0, 1e-30).roots(Indeterminate::t).contains(1 / 1e-30));
  EXPECT_TRUE(difference(1, 1 + 0x1p-44).roots(Indeterminate::t).contains(0x1p44));
  EXPECT_FALSE((Laurent({-1, 1}, 1) + Laurent(1)).roots(Indeterminate::t).is_bounded());
}

}  // namespace
}  // namespace rootbox::solver
