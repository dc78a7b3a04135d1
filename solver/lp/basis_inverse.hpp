// The dense inverse of a simplex basis, reduced to its kernel: the square matrix of the tight rows
// and the basic columns. It is much smaller than a tableau when most columns lie at a bound and
// most rows are slack.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include "algebra/elimination.hpp"
#include "algebra/matrix.hpp"

namespace rootbox::solver {

/// Each basic column has a line, which expresses it in slots: one for each tight row. There is
/// always room for one more slot, and unused slots hold zero.
class BasisInverse {
 public:
  [[nodiscard]] std::size_t lines() const { return values_.size() / stride_; }
  /// The length of a line.
  [[nodiscard]] std::size_t stride() const { return stride_; }
  [[nodiscard]] std::span<double> line(std::size_t i) {
    return {values_.data() + i * stride_, stride_};
  }

  void add_line(std::span<const double> form) {
    values_.insert(values_.end(), form.begin(), form.end());
  }
  /// The last line takes the place of line i.
  void remove_line(std::size_t i) {
    if (i + 1 < lines()) std::ranges::copy(line(lines() - 1), line(i).begin());
    values_.resize(values_.size() - stride_);
  }
  /// The slot `last` takes the place of `slot`.
  void remove_slot(std::size_t slot, std::size_t last) {
    for (std::size_t start = 0; start < values_.size(); start += stride_) {
      values_[start + slot] = values_[start + last];
      values_[start + last] = 0;
    }
  }
  /// Replaces the variable of `slot` by `form` in each line.
  void replace(std::size_t slot, std::span<const double> form) { substitute(values_, slot, form); }

  /// Fits the lines to their number, after a pivot.
  void fit() {
    const std::size_t count = lines();
    const std::size_t wanted = padded_length(count + 1);
    // Lines shrink late, so that a size that wavers copies nothing.
    if (wanted <= stride_ && stride_ <= wanted + 2 * kEliminationLanes) return;
    spare_.assign(count * wanted, 0);
    for (std::size_t i = 0; i < count; ++i)
      std::copy_n(line(i).begin(), count, &spare_[i * wanted]);
    values_.swap(spare_);
    stride_ = wanted;
  }

 private:
  std::size_t stride_ = kEliminationLanes;
  std::vector<double> values_;
  std::vector<double> spare_;
};

}  // namespace rootbox::solver
