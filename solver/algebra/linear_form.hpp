// An affine form with an interval offset: two parallel hyperplanes that enclose a function on a
// box.
#pragma once

#include <vector>

#include "algebra/matrix.hpp"
#include "interval/interval.hpp"

namespace rootbox::solver {

/// Encloses a value in `offset` + the sum of entry.value * z[entry.index]. Each variable z lies in
/// [-1, 1].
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
