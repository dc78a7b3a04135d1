// A preconditioned interval Newton step, like Hansen and Sengupta's (1981), on the hyperplane
// bounds of tape/linear_bounds.hpp in place of an interval Jacobian.
//
// Each equation is a linear form in variables z in [-1, 1]: the scaled unknowns, and the remainders
// of the nonlinear steps. The forms are multiplied by an approximate inverse of the unknowns'
// columns, and row i of the product is solved for z[i].
#include <algorithm>
#include <utility>

#include "contract/catalogue.hpp"
#include "interval/preimage.hpp"
#include "limits/interruption.hpp"
#include "tape/linear_bounds.hpp"

namespace rootbox::solver {
namespace {

class Preconditioned final : public Contractor {
 public:
  Preconditioned(Tape tape, Budget& budget);

  bool contract(Box& box) override;

 private:
  // Fills `columns_`, `offsets_` and `offset_errors_`. False if an equation's form is unbounded.
  bool linearise();
  // Multiplies the forms by `inverse_`.
  void precondition();

  Budget& budget_;
  Propagation propagation_;  // Tighter values give tighter remainders.
  LinearBounds bounds_;
  LinearForm form_;
  SparseLines<double> columns_;  // One for each step.
  std::vector<double> offsets_;
  std::vector<double> offset_errors_;  // Each offset's radius, and the rounding of its row.
  Matrix inverse_;
  // Row i of the product reads: diagonal z[i] + centre lies within ± spread.
  std::vector<double> diagonal_;
  std::vector<double> centres_;
  std::vector<double> spreads_;
  std::vector<double> column_;
};

Preconditioned::Preconditioned(Tape tape, Budget& budget)
    : budget_(budget),
      propagation_(std::move(tape)),
      bounds_(propagation_.tape()),
      columns_(propagation_.tape().steps.size()),
      offsets_(propagation_.tape().equation_count),
      offset_errors_(offsets_.size()),
      diagonal_(propagation_.tape().own_count) {}

bool Preconditioned::contract(Box& box) {
  if (!propagation_.contract(box)) return false;
  const Tape& tape = propagation_.tape();
  if (tape.equation_count < tape.own_count) return true;
  constexpr double kWorkPerProduct = 3;  // In rough nanoseconds.
  budget_.charge(kWorkPerProduct * static_cast<double>(tape.own_count * tape.arguments.size()));
  bounds_.update(propagation_.values());
  if (!linearise()) return true;
  if (!invert(std::span(columns_).first(tape.own_count), tape.equation_count, inverse_))
    return true;
  precondition();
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

bool Preconditioned::linearise() {
  const Tape& tape = propagation_.tape();
  const double rounding = rounding_of_sum(tape.equation_count);
  for (std::vector<Entry<double>>& column : columns_) column.clear();
  for (Index row = 0; row < tape.equation_count; ++row) {
    if (!bounds_.form_of(tape.rows[row], form_)) return false;
    offsets_[row] = form_.offset.middle();
    double size = std::abs(offsets_[row]);
    for (const auto& [step, value] : form_.entries) {
      columns_[step].push_back({row, value});
      size += std::abs(value);
    }
    offset_errors_[row] = form_.offset.radius() + rounding * size;
  }
  return true;
}

void Preconditioned::precondition() {
  const std::size_t n = diagonal_.size();
  centres_.assign(n, 0);
  spreads_.assign(n, kUnderflow);
  column_.resize(n);
  for (std::size_t row = 0; row < offsets_.size(); ++row) {
    interruption_point(2 * n);
    add_scaled(centres_, offsets_[row], inverse_.column(row));
    add_scaled_abs(spreads_, offset_errors_[row], inverse_.column(row));
  }
  for (std::size_t step = 0; step < columns_.size(); ++step) {
    if (columns_[step].empty()) continue;
    interruption_point(n * (2 + columns_[step].size()));
    std::ranges::fill(column_, 0);
    for (const auto& [row, value] : columns_[step])
      add_scaled(column_, value, inverse_.column(row));
    if (step < n) diagonal_[step] = std::exchange(column_[step], 0);
    add_scaled_abs(spreads_, 1, column_);
  }
}

}  // namespace

AnyContractor preconditioned_hyperplanes(Tape tape, Budget& budget) {
  return std::make_shared<Preconditioned>(std::move(tape), budget);
}

}  // namespace rootbox::solver
