#include "sketch/model/linearization.hpp"

#include <utility>

namespace rootbox::solver {
namespace {

SparseLines<double> pattern_of(const ConstraintSystem& constraints, const Indices& rows,
                               const Indices& unknowns) {
  SparseLines<double> pattern(rows.size());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    for (const Index variable : constraints.rows()[rows[i]].variables) {
      if (const auto place = place_in(unknowns, variable)) pattern[i].push_back({*place});
    }
  }
  return pattern;
}

// A row that changes with nothing keeps its own scale.
double steepness(const ConstraintSystem& constraints, Index row, std::span<const double> gradient) {
  double sum = 0;
  for (std::size_t k = 0; k < gradient.size(); ++k) {
    const Variable& variable = constraints.variables()[constraints.rows()[row].variables[k]];
    if (variable.is_unknown()) sum += gradient[k] * gradient[k] / (variable.speed * variable.speed);
  }
  return sum == 0 ? 1 : std::sqrt(sum);
}

}  // namespace

Linearization::Linearization(const ConstraintSystem& constraints, Indices rows, Indices unknowns)
    : constraints_(constraints),
      rows_(std::move(rows)),
      unknowns_(std::move(unknowns)),
      involved_(joined(constraints.unknowns_of(rows_), unknowns_)),
      jacobian_(pattern_of(constraints, rows_, unknowns_)),
      factors_(jacobian_, unknowns_.size()),
      eases_(unknowns_.size(), 1),
      values_(rows_.size()),
      offsets_(rows_.size()),
      residuals_(rows_.size()) {
  sort_and_merge(involved_);
}

bool Linearization::update(const Point& x, double share) {
  error_ = 0;
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    values_[i] = constraints_.evaluate(rows_[i], x, scratch_);
    const double weight = 1 / steepness(constraints_, rows_[i], scratch_.gradient);
    residuals_[i] = weight * (values_[i] - share * offsets_[i]);
    if (!std::isfinite(residuals_[i]) || weight == 0) {
      error_ = kInfinity;
      return false;
    }
    error_ = std::max(error_, std::abs(residuals_[i]));
    const Indices& variables = constraints_.rows()[rows_[i]].variables;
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

Extent::Extent(const ConstraintSystem& constraints, std::span<const Index> variables,
               const Point& x) {
  std::array ranges{Interval::empty(), Interval::empty(), Interval::empty()};
  for (const Index i : variables) {
    const Variable& variable = constraints.variables()[i];
    const double length = std::abs(x[i]) * variable.speed;
    reach = std::max(reach, length);
    if (variable.kind == Variable::Kind::coordinate) {
      ranges[variable.axis] = hull(ranges[variable.axis], x[i]);
      size = std::max(size, ranges[variable.axis].width());
    } else {
      size = std::max(size, variable.kind == Variable::Kind::length ? length : variable.speed);
    }
  }
  size = std::max(size, constraints.unit());
}

double margin_of(const ConstraintSystem& constraints, Index row, const Point& x,
                 ConstraintSystem::Scratch<double>& scratch) {
  const double value = constraints.evaluate(row, x, scratch);
  const double slope = steepness(constraints, row, scratch.gradient);
  return std::isfinite(slope) ? value / slope : value;
}

}  // namespace rootbox::solver
