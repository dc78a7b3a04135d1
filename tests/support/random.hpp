// Random numbers for property tests and benchmarks.
#pragma once

#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <random>

namespace rootbox::testing {

/// Seeded numbers that are the same with every standard library. Setting ROOTBOX_TEST_SEED in the
/// environment gives every property test other cases.
class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_(seed + 1000 * extra_seed()) {}

  double between(double low, double high) {
    return low + (high - low) * std::ldexp(static_cast<double>(engine_() >> 11U), -53);
  }
  /// From `low` to `high`, both included.
  int whole(int low, int high) {
    return low + static_cast<int>(engine_() % static_cast<std::uint64_t>(high - low + 1));
  }
  bool flip() { return whole(0, 1) == 1; }
  /// Of either sign, and of any size from 10^-digits to 10^digits.
  double scaled(double digits) {
    const double sign = flip() ? 1 : -1;
    return sign * std::pow(10, between(-digits, digits));
  }

 private:
  static std::uint64_t extra_seed() {
    const char* text = std::getenv("ROOTBOX_TEST_SEED");
    return text == nullptr ? 0 : std::strtoull(text, nullptr, 10);
  }

  std::mt19937_64 engine_;
};

}  // namespace rootbox::testing
