#include "contract/preconditioned.hpp"

#include <algorithm>
#include <utility>

#include "interval/preimage.hpp"

namespace rootbox::solver {

Preconditioned::Preconditioned(Tape tape)
    : propagation_(std::move(tape)),
      bounds_(propagation_.tape()),
      columns_(propagation_.tape().steps.size()),
      offsets_(propagation_.tape().equation_count),
      noises_(offsets_.size()),
      diagonal_(propagation_.tape().own_count) {}

bool Preconditioned::contract(Box& box) {
  if (!propagation_.contract(box)) return false;
  const Tape& tape = propagation_.tape();
  if (tape.equation_count < tape.own_count) return true;
  bounds_.update(propagation_.values());
  if (!collect_forms()) return true;
  if (!invert(std::span(columns_).first(tape.own_count), tape.equation_count, inverse_))
    return true;
  combine_forms();
  for (Index i = 0; i < tape.own_count; ++i) {
    if (!std::isfinite(centres_[i] + spreads_[i] + diagonal_[i])) continue;
    const Interval z =
        solve_product({-1, 1}, diagonal_[i], widened(-centres_[i], padded(spreads_[i])));
    if (z.is_empty()) return false;
    Interval& side = box[tape.unknowns[i]];
    if (side.is_bounded()) side = intersection(side, bounds_.unscaled(i, z));
    if (side.is_empty()) return false;
  }
  return true;
}

bool Preconditioned::collect_forms() {
  const Tape& tape = propagation_.tape();
  // A sum of this many products errs by at most this much of the sum of their sizes.
  const double rounding = 2 * kRoundoff * static_cast<double>(tape.equation_count + 1);
  for (std::vector<Entry<double>>& column : columns_) column.clear();
  for (Index row = 0; row < tape.equation_count; ++row) {
    if (!bounds_.form_of(tape.rows[row], form_)) return false;
    offsets_[row] = form_.offset.middle();
    double size = std::abs(offsets_[row]);
    for (const auto& [step, value] : form_.entries) {
      columns_[step].push_back({row, value});
      size += std::abs(value);
    }
    noises_[row] = form_.offset.radius() + rounding * size;
  }
  return true;
}

void Preconditioned::combine_forms() {
  const std::size_t n = diagonal_.size();
  centres_.assign(n, 0);
  spreads_.assign(n, kUnderflow);
  column_.resize(n);
  const auto add_sizes = [&](double factor, std::span<const double> column) {
    for (std::size_t i = 0; i < n; ++i) spreads_[i] += std::abs(factor * column[i]);
  };
  for (std::size_t row = 0; row < offsets_.size(); ++row) {
    add_scaled(centres_, offsets_[row], inverse_.column(row));
    add_sizes(noises_[row], inverse_.column(row));
  }
  for (std::size_t step = 0; step < columns_.size(); ++step) {
    if (columns_[step].empty()) continue;
    std::ranges::fill(column_, 0);
    for (const auto& [row, value] : columns_[step])
      add_scaled(column_, value, inverse_.column(row));
    if (step < n) diagonal_[step] = std::exchange(column_[step], 0);
    add_sizes(1, column_);
  }
}

}  // namespace rootbox::solver
