#pragma once

#include <vector>

#include "algebra/matrix.hpp"
#include "interval/interval.hpp"

namespace rootbox::solver {

/// The claim that a value lies in `offset` plus the sum of the entries' values times z[index],
/// where each z lies in [-1, 1].
struct LinearForm {
  std::vector<Entry<double>> entries;
  Interval offset;

  [[nodiscard]] Interval range() const {
    Interval sum = offset;
    for (const Entry<double>& entry : entries) sum += entry.value * Interval(-1, 1);
    return sum;
  }
};

}  // namespace rootbox::solver
