#include "sketch/continuation/step_prover.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "algebra/disjoint_sets.hpp"
#include "algebra/matrix.hpp"
#include "limits/interruption.hpp"

namespace rootbox::solver {
namespace {

// Rows are normalized, so a pivot is at most 1. Below the first bound a row is dependent. Below the
// second it is if the tolerance can account for the pivot, as at a double root.
constexpr double kZeroPivot = 1e-9;
constexpr double kDoubtfulPivot = 1e-3;

// Scaling by a power of two is exact.
double power_of_two_near(double x) { return x == 1 ? x : std::ldexp(1.0, std::ilogb(x)); }

// Bounds how far a value lies from the straight line through its own two ends.
double bulge_of(const TaylorModel& value) { return std::abs(value.curvature) + 2 * value.error; }

}  // namespace

StepProver::StepProver(const ConstraintSystem& system, std::span<const Index> equations,
                       std::span<const Index> sizes, std::span<const Index> unknowns,
                       std::span<const Index> moving, double tolerance)
    : system_(system), moving_(moving), tolerance_(tolerance) {
  constexpr std::size_t kMostEntries = 1'000'000;  // Of a dense matrix.
  eliminate_differences(equations, unknowns);
  if (rows_.size() * (rows_.size() + column_count_) > kMostEntries) work_ = kInfinity;
  equations_.resize(rows_.size());
  std::iota(equations_.begin(), equations_.end(), 0);
  rows_.insert(rows_.end(), sizes.begin(), sizes.end());
  constexpr std::size_t kUsualInputs = 4;  // Those of two vectors.
  inputs_.reserve(kUsualInputs * rows_.size());
  starts_.reserve(rows_.size() + 1);
  starts_.push_back(0);
  for (const Index row : rows_) add_inputs(row);
}

void StepProver::add_inputs(Index row) {
  const std::span<const Operation> formula = system_.numerator_of(row);
  for (const Operation& operation : formula) {
    if (!operation.is_input) continue;
    Input& input = inputs_.emplace_back();
    const bool is_single = operation.kind == Operation::Kind::variable;
    for (std::size_t k = 0; k < (is_single ? 1 : 2); ++k) {
      const Index i = (is_single ? operation : formula[operation.arguments[k]]).arguments[0];
      input.places[k] = *place_in(moving_, i);
      input.columns[k] = columns_[input.places[k]];
      if (system_.variables()[i].is_unknown())
        input.speed = power_of_two_near(system_.variables()[i].speed);
    }
  }
  starts_.push_back(static_cast<Index>(inputs_.size()));
}

// Set 0 holds what cannot be corrected: the inputs, and the unknowns that are tied to them.
void StepProver::eliminate_differences(std::span<const Index> equations,
                                       std::span<const Index> unknowns) {
  DisjointSets sets(unknowns.size() + 1);
  rows_.reserve(equations.size());
  for (const Index row : equations) {
    std::array<std::size_t, 2> tied{};
    std::size_t count = 0;
    int sum = 0;
    for (const auto [variable, coefficient] : system_.rows()[row].whole_coefficients) {
      const std::optional<Index> place = place_in(unknowns, variable);
      if (!place) continue;
      tied[std::min<std::size_t>(count++, 1)] = *place + 1;
      sum += coefficient;
    }
    if (count == 1 || (count == 2 && sum == 0)) {
      sets.join(tied[0], tied[1]);
    } else {
      rows_.push_back(row);
    }
  }
  columns_.assign(moving_.size(), kNoGroup);
  for (std::size_t j = 0; j < unknowns.size(); ++j) {
    const std::size_t first = sets.representative(j + 1);
    if (first == 0) continue;
    columns_[*place_in(moving_, unknowns[j])] =
        first == j + 1 ? static_cast<Index>(column_count_++)
                       : columns_[*place_in(moving_, unknowns[first - 1])];
  }
}

bool StepProver::prove(std::span<const double> a, std::span<const double> b) {
  if (is_exhausted()) return false;
  if (selection_ && selection_->size() < equations_.size()) {
    Indices next = select_at(b);
    if (!encloses(next.size() > selection_->size() ? next : *selection_, a, b, 0)) return false;
    selection_ = std::move(next);
    return true;
  }
  // A proof for all equations needs no selection, and is the usual case.
  if (equations_.size() <= column_count_ && encloses(equations_, a, b, 0)) {
    if (inverse_.least_pivot() < kDoubtfulPivot) selection_ = select_at(b);
    return true;
  }
  if (selection_) return false;
  selection_ = select_at(a);
  return selection_->size() < equations_.size() && prove(a, b);
}

// Leaves out more and more rows, until the rest is regular for any residuals within the tolerance.
Indices StepProver::select_at(std::span<const double> x) {
  constexpr double kGrowth = 4;
  Indices rows = equations_;
  for (double pivot = kZeroPivot;; pivot = kGrowth * std::max(pivot, inverse_.least_pivot())) {
    start_on_chord(x, x);
    if (!linearize(equations_, 0)) break;
    rows = invert(equations_, pivot);
    if (inverse_.least_pivot() >= kDoubtfulPivot || pivot >= kDoubtfulPivot ||
        encloses(rows, x, x, tolerance_))
      break;
  }
  return rows;
}

// Krawczyk's test for these rows. Their residuals may also be off by the length `slack`.
bool StepProver::encloses(const Indices& rows, std::span<const double> a, std::span<const double> b,
                          double slack) {
  // Each round sizes the box for the Jacobian of the last one. The first is nearly always enough.
  constexpr int kMostRounds = 3;
  start_on_chord(a, b);
  if (!linearize(rows, slack) || invert(rows, kZeroPivot / 2).size() < rows.size()) return false;
  bound_defect(rows);
  if (!bend(rows, slack)) return false;
  for (int round = 0; round < kMostRounds && choose_radii(rows) && widen_jacobian(rows); ++round) {
    if (!contracts(rows)) continue;
    for (auto row = static_cast<Index>(equations_.size()); row < rows_.size(); ++row) {
      const double minimum = a[*place_in(moving_, system_.rows()[rows_[row]].minimum_variable())];
      if (!(evaluate(row, false).range().low > -minimum)) return false;
    }
    return true;
  }
  return false;
}

void StepProver::start_on_chord(std::span<const double> a, std::span<const double> b) {
  from_ = a;
  to_ = b;
  for (Input& input : inputs_) input.bend = input.radius = 0;
}

// The row's value on the tube round the parabola, for s from -1 to 1.
TaylorModel StepProver::evaluate(Index row, bool has_gradient) {
  constexpr double kWorkPerInput = 100;  // Rough nanoseconds.
  const std::span<const Input> inputs = inputs_of(row);
  work_ += kWorkPerInput * static_cast<double>(inputs.size());
  arguments_.resize(inputs.size());
  scratch_.gradient.resize(inputs.size());
  for (std::size_t k = 0; k < inputs.size(); ++k) {
    const auto [plus, minus] = inputs[k].places;
    const double a = from_[plus] - (minus == kNoGroup ? 0 : from_[minus]);
    const double b = to_[plus] - (minus == kNoGroup ? 0 : to_[minus]);
    const double bend = inputs[k].bend;
    arguments_[k] = {(a + b) / 2 + bend, (b - a) / 2, -bend,
                     TaylorModel::with_rounding(inputs[k].radius,
                                                (std::abs(a) + std::abs(b)) / 2 + std::abs(bend))};
  }
  const std::span<const Operation> formula = system_.numerator_of(rows_[row]);
  return has_gradient ? differentiate(formula, arguments_, scratch_)
                      : value_of(formula, arguments_, scratch_);
}

bool StepProver::linearize(const Indices& rows, double slack) {
  weights_.resize(rows.size());
  residuals_.resize(rows.size());
  curvatures_.resize(rows.size());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const TaylorModel value = evaluate(rows[i], true);
    double norm = 0;
    for (std::size_t k = 0; Input & input : inputs_of(rows[i])) {
      const TaylorModel& derivative = scratch_.gradient[k++];
      const double half = derivative.curvature / 2;
      input.derivative = {derivative.centre + half, derivative.slope, 0,
                          derivative.error + std::abs(half)};
      if (input.speed > 0) norm = std::max(norm, std::abs(input.derivative.centre) / input.speed);
    }
    if (!value.is_finite() || !std::isfinite(norm)) return false;
    weights_[i] = norm > 0 ? 1 / norm : 1;
    residuals_[i] = bulge_of(value) + slack * norm;
    curvatures_[i] = value.curvature;
  }
  return true;
}

// Returns the positions of the independent rows.
Indices StepProver::invert(const Indices& rows, double least_pivot) {
  inverse_.reset(rows.size(), column_count_);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    for (const Input& input : inputs_of(rows[i])) {
      if (!input.is_corrected()) continue;
      const double entry = weights_[i] * input.derivative.centre / input.speed;
      if (input.columns[0] != kNoGroup) inverse_(i, input.columns[0]) += entry;
      if (input.columns[1] != kNoGroup) inverse_(i, input.columns[1]) -= entry;
    }
  }
  Indices independent = inverse_.eliminate(least_pivot);
  work_ += static_cast<double>(inverse_.work() + inputs_.size() * rows.size());
  return independent;
}

// Sets the responses, and the defect. Each z is a length, and each row is weighted to be one. The
// rounding of the sums is part of the errors that `widen_jacobian` sets.
void StepProver::bound_defect(const Indices& rows) {
  const std::size_t m = rows.size();
  responses_.assign(inputs_.size() * m, 0);
  for (const Input& input : inputs_) {
    if (!input.is_corrected()) continue;
    for (std::size_t k = 0; k < 2; ++k) {
      if (input.columns[k] == kNoGroup) continue;
      const std::span<const double> row = inverse_.row(input.columns[k]);
      add_scaled(response_of(input).first(row.size()), (k == 0 ? 1 : -1) / input.speed, row);
    }
  }
  defect_.assign(m * m, 0);
  for (std::size_t i = 0; i < m; ++i) {
    const std::span<double> row = std::span(defect_).subspan(i * m, m);
    box_.assign(m, 0);
    for (const Input& input : inputs_of(rows[i])) {
      if (!input.is_corrected()) continue;
      add_scaled(row, weights_[i] * input.derivative.centre, response_of(input));
      add_scaled(box_, weights_[i] * input.derivative.slope, response_of(input));
    }
    row[i] -= 1;
    for (std::size_t k = 0; k < m; ++k) row[k] = std::abs(row[k]) + std::abs(box_[k]);
  }
}

// Bends the chord so that the residuals lose their curvature, unless the bend is slight.
bool StepProver::bend(const Indices& rows, double slack) {
  constexpr double kSlight = 3e-3;  // Of the shortest length.
  double largest = 0;
  for (std::size_t i = 0; i < rows.size(); ++i) curvatures_[i] *= weights_[i];
  for (Input& input : inputs_) {
    if (!input.is_corrected()) continue;
    double spread = 0;
    for (std::size_t k = 0; const double response : response_of(input)) {
      input.bend += response * curvatures_[k];
      spread += std::abs(response * curvatures_[k++]);
    }
    largest = std::max(largest, spread * input.speed);
    // The sum is rounded, and so the inputs' bends are not quite those of the same variables.
    input.radius = rounding_of_sum(rows.size() + 2) * spread;
    input.bend_error = input.radius;
  }
  if (largest < kSlight * system_.unit()) {
    for (Input& input : inputs_) input.bend = input.bend_error = 0;
    return true;
  }
  for (std::size_t i = 0; i < rows.size(); ++i) {
    residuals_[i] = bulge_of(evaluate(rows[i], false)) + slack / weights_[i];
    if (!std::isfinite(residuals_[i])) return false;
  }
  return true;
}

// Makes the Jacobian's errors cover the tube.
bool StepProver::widen_jacobian(const Indices& rows) {
  for (const Index row : rows) {
    if (!evaluate(row, true).is_finite()) return false;
    for (std::size_t k = 0; Input & input : inputs_of(row)) {
      TaylorModel& line = input.derivative;
      const TaylorModel& wider = scratch_.gradient[k++];
      line.error = padded(wider.error + std::abs(wider.centre + wider.curvature / 2 - line.centre) +
                          std::abs(wider.slope - line.slope) + std::abs(wider.curvature) / 2 +
                          rounding_of_sum(scratch_.gradient.size() + 4) *
                              (line.magnitude() + wider.magnitude()));
    }
  }
  return true;
}

// Solves z = residuals + M z with a margin, by Gauss-Seidel iteration, where M bounds |I - J Y|.
// Returns false if that diverges.
bool StepProver::choose_radii(const Indices& rows) {
  constexpr double kMargin = 1.15;  // Leaves room for the growth of J's errors with the box.
  constexpr double kSettled = 1.03;
  constexpr int kMostSweeps = 16;
  // Of the largest residual. A row without one of its own still gets room for what the others add.
  constexpr double kLeastFraction = 1e-3;
  const std::size_t m = rows.size();
  bound_ = defect_;
  double least = 0;
  for (std::size_t i = 0; i < m; ++i) {
    for (const Input& input : inputs_of(rows[i])) {
      if (input.is_corrected())
        add_scaled_abs(std::span(bound_).subspan(i * m, m), weights_[i] * input.derivative.error,
                       response_of(input));
    }
    if (!(bound_[i * m + i] < 1)) return false;
    least = std::max(least, kLeastFraction * residuals_[i] * weights_[i]);
  }
  box_.assign(m, 0);
  bool has_settled = false;
  for (int sweep = 0; sweep < kMostSweeps && !has_settled; ++sweep) {
    has_settled = true;
    for (std::size_t i = 0; i < m; ++i) {
      const double before = std::exchange(box_[i], 0);
      const double image = std::transform_reduce(box_.begin(), box_.end(), &bound_[i * m],
                                                 2 * residuals_[i] * weights_[i] + least);
      box_[i] = kMargin * image / (1 - bound_[i * m + i]);
      has_settled = has_settled && box_[i] <= kSettled * before;
    }
    work_ += static_cast<double>(m * m);
    interruption_point(m * m);
  }
  for (Input& input : inputs_) {
    if (!has_settled || !input.is_corrected()) continue;
    input.radius = padded(std::transform_reduce(
        box_.begin(), box_.end(), response_of(input).begin(), input.bend_error, std::plus(),
        [](double z, double y) { return z * std::abs(y); }));
  }
  return has_settled;
}

bool StepProver::contracts(const Indices& rows) {
  const std::size_t m = rows.size();
  for (std::size_t i = 0; i < m; ++i) {
    double error = residuals_[i];
    for (const Input& input : inputs_of(rows[i])) error += input.derivative.error * input.radius;
    const double image =
        std::transform_reduce(box_.begin(), box_.end(), &defect_[i * m], weights_[i] * error);
    if (!(padded(image) < box_[i])) return false;
  }
  return true;
}

}  // namespace rootbox::solver
