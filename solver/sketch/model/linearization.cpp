#include "sketch/model/linearization.hpp"

#include <utility>

namespace rootbox::solver {
namespace {

SparseLines<double> pattern_of(const ConstraintSystem& system, const Indices& rows,
                               const Indices& unknowns) {
  SparseLines<double> pattern(rows.size());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    pattern[i].reserve(std::min(unknowns.size(), system.rows()[rows[i]].variables.size()));
    for (const Index variable : system.rows()[rows[i]].variables) {
      if (const auto place = place_in(unknowns, variable)) pattern[i].push_back({*place});
    }
  }
  return pattern;
}

// The norm of a row's gradient in the scaled unknowns. For a zero gradient it is 1, which leaves
// the row unscaled.
double gradient_norm(const ConstraintSystem& system, Index row, std::span<const double> gradient) {
  double sum = 0;
  for (std::size_t k = 0; k < gradient.size(); ++k) {
    const Variable& variable = system.variables()[system.rows()[row].variables[k]];
    if (variable.is_unknown()) sum += gradient[k] * gradient[k] / (variable.speed * variable.speed);
  }
  return sum == 0 ? 1 : std::sqrt(sum);
}

}  // namespace

Linearization::Linearization(const ConstraintSystem& system, Indices rows, Indices unknowns)
    : system_(system),
      rows_(std::move(rows)),
      unknowns_(std::move(unknowns)),
      involved_(joined(system.unknowns_of(rows_), unknowns_)),
      jacobian_(pattern_of(system, rows_, unknowns_)),
      factors_(jacobian_, unknowns_.size()),
      column_scales_(unknowns_.size(), 1),
      values_(rows_.size()),
      offsets_(rows_.size()),
      residuals_(rows_.size()) {
  sort_and_merge(involved_);
}

bool Linearization::update(const Point& x, double t) {
  error_ = 0;
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    values_[i] = system_.evaluate(rows_[i], x, scratch_);
    const double weight = 1 / gradient_norm(system_, rows_[i], scratch_.gradient);
    residuals_[i] = weight * (values_[i] - t * offsets_[i]);
    if (!std::isfinite(residuals_[i]) || weight == 0) {
      error_ = kInfinity;
      return false;
    }
    error_ = std::max(error_, std::abs(residuals_[i]));
    const Indices& variables = system_.rows()[rows_[i]].variables;
    std::size_t k = 0;
    for (Entry<double>& entry : jacobian_[i]) {
      while (variables[k] != unknowns_[entry.index]) ++k;
      entry.value = weight * scratch_.gradient[k] * scale(entry.index);
    }
  }
  return true;
}

void Linearization::move(Point& x, double factor, std::span<const double> step) const {
  for (std::size_t j = 0; j < unknowns_.size(); ++j) x[unknowns_[j]] += factor * step[j] * scale(j);
}

LengthScale::LengthScale(const ConstraintSystem& system, std::span<const Index> variables,
                         const Point& x) {
  std::array ranges{Interval::empty(), Interval::empty(), Interval::empty()};
  for (const Index i : variables) {
    const Variable& variable = system.variables()[i];
    const double length = std::abs(x[i]) * variable.speed;
    largest_value = std::max(largest_value, length);
    if (variable.kind == Variable::Kind::coordinate) {
      ranges[variable.axis] = hull(ranges[variable.axis], x[i]);
      size = std::max(size, ranges[variable.axis].width());
    } else {
      size = std::max(size, variable.kind == Variable::Kind::length ? length : variable.speed);
    }
  }
  size = std::clamp(size, system.unit(), system.extent());
  largest_value = std::min(largest_value, system.scale().largest_value);
}

double slack_of(const ConstraintSystem& system, Index row, const Point& x,
                ConstraintSystem::Scratch<double>& scratch) {
  const double value = system.evaluate(row, x, scratch);
  const double slope = gradient_norm(system, row, scratch.gradient);
  return std::isfinite(slope) ? value / slope : value;
}

}  // namespace rootbox::solver
