// A preconditioned interval Newton step, like Hansen and Sengupta's (1981), on the hyperplane
// bounds of tape/linear_bounds.hpp in place of an interval Jacobian.
//
// Each equation is a linear form in variables z in [-1, 1]: the scaled unknowns, and the remainders
// of the nonlinear steps. The forms are multiplied by an approximate inverse of the unknowns'
// columns, and row i of the product is solved for z[i].
//
// An inverse is dense. So a large sparse system is solved with its LU factors alone wherever they
// give as tight a bound, which takes linear time on a banded one.
#include <algorithm>
#include <utility>

#include "algebra/sparse_lu.hpp"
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
  // The same product, bounded through sparse factors. False if the inverse would gain more.
  bool precondition_by_factors();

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
  bounds_.update(propagation_.values());
  const bool is_linearised = linearise();
  if (!is_linearised || !precondition_by_factors()) {
    constexpr double kWorkPerProduct = 3;  // In rough nanoseconds.
    budget_.charge(kWorkPerProduct * static_cast<double>(tape.own_count * tape.arguments.size()));
    if (!is_linearised ||
        !invert(std::span(columns_).first(tape.own_count), tape.equation_count, inverse_))
      return true;
    precondition();
  }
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

// The forms read A z + R w + c = 0, and C is the product of A's factors. For any z0,
// C (z - z0) = -(A z0 + c) - R w + (C - A) (z - z0).
bool Preconditioned::precondition_by_factors() {
  constexpr double kWorkPerArgument = 200;  // In rough nanoseconds.
  constexpr std::size_t kSamples = 4;       // Of the columns on which the bound is tried.
  const std::size_t n = diagonal_.size();
  const auto own = std::span(columns_).first(n);
  if (offsets_.size() != n || !suits_sparse_lu(own)) return false;
  budget_.charge(kWorkPerArgument * static_cast<double>(propagation_.tape().arguments.size()));
  std::optional<SparseLu> factors = SparseLu::of(own);
  // A matrix that is singular, or whose solutions overflow, has no useful inverse either.
  spreads_.assign(n, kInfinity);
  centres_ = factors ? factors->solve(offsets_) : spreads_;  // This is -z0.
  if (!factors) return true;
  std::vector<Interval> residuals(offsets_.begin(), offsets_.end());
  std::vector<double> sizes = offset_errors_;
  std::vector<double> reach(n);
  std::vector<std::span<const Entry<double>>> remainders;
  for (std::size_t step = 0; step < n; ++step) {
    if (!std::isfinite(centres_[step])) return true;
    reach[step] = padded(1 + std::abs(centres_[step]));
    for (const auto& [row, value] : columns_[step])
      residuals[row] -= Interval(value) * centres_[step];
  }
  std::vector<double> corner(n);  // R w at one corner of the cube.
  for (const auto& column : std::span(columns_).subspan(n)) {
    if (!column.empty()) remainders.emplace_back(column);
    for (const auto& [row, value] : column) {
      sizes[row] += std::abs(value);
      corner[row] += value;
    }
  }
  for (std::size_t row = 0; row < n; ++row)
    sizes[row] = padded(sizes[row]) + residuals[row].magnitude();
  factors->add_error(reach, sizes);
  spreads_ = factors->bound_solution(std::move(sizes));
  std::ranges::fill(diagonal_, 1);

  bool is_tight = true;
  for (std::size_t k = 0; k < kSamples && is_tight; ++k) {
    const auto spread_over = [&](std::size_t count) {
      return (2 * k + 1) * count / (2 * kSamples);
    };
    const Entry<double> unit{static_cast<Index>(spread_over(n)), 1};
    is_tight = factors->is_tight_on(
        remainders.empty() ? std::span(&unit, 1) : remainders[spread_over(remainders.size())]);
  }
  if (is_tight) return true;
  // The inverse's spread is at least the solution at any corner, so it may be of no use either.
  corner = factors->solve(corner);
  constexpr double kWidestHopeful = 16;  // In radii of a side.
  std::size_t hopeful = 0;
  for (std::size_t i = 0; i < n; ++i)
    hopeful += std::abs(corner[i]) < std::min(reach[i], kWidestHopeful) ? 1U : 0U;
  return 2 * hopeful < n;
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
