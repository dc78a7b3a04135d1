#include "sketch/continuation/event_detector.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace rootbox::solver {

EventDetector::EventDetector(const ConstraintSystem& system, Indices rows, const Point& x,
                             double tolerance)
    : system_(system), rows_(std::move(rows)), tolerance_(tolerance), start_(evaluate_at(x)) {}

EventDetector::Evaluation EventDetector::evaluate_at(const Point& x) {
  Evaluation evaluation{x, {}, {}};
  for (const Index row : rows_) {
    evaluation.values.push_back(system_.evaluate(row, x, scratch_));
    evaluation.gradients.insert(evaluation.gradients.end(), scratch_.gradient.begin(),
                                scratch_.gradient.end());
  }
  return evaluation;
}

EventDetector::Step EventDetector::check_step(const Point& end) {
  // A crossing is located by linear interpolation, so the row may depart from its tangent by only
  // this fraction of its change.
  constexpr double kMostNonlinearity = 0.1;
  Evaluation evaluation = evaluate_at(end);
  std::optional<std::pair<double, Index>> first;  // The fraction of the step, and the row.
  for (std::size_t k = 0, entry = 0; k < rows_.size(); ++k) {
    const double from = start_.values[k];
    const double to = evaluation.values[k];
    double predicted = from;
    double agreement = 0;  // The dot product of the gradients at the two ends.
    double slack = 0;
    for (const Index i : system_.rows()[rows_[k]].variables) {
      const Variable& variable = system_.variables()[i];
      const double slope = start_.gradients[entry];
      predicted += slope * (end[i] - start_.x[i]);
      agreement += variable.is_unknown() ? slope * evaluation.gradients[entry] : 0;
      slack = std::max(slack, tolerance_ * std::abs(slope) / variable.speed);
      ++entry;
    }
    if (to >= -slack) {
      const bool has_jumped_a_gap = predicted < -slack && agreement < 0;
      if (has_jumped_a_gap) return Step::too_long;
      continue;
    }
    if (!(std::abs(to - predicted) <= kMostNonlinearity * (from - to))) return Step::too_long;
    const std::pair hit(std::max(0.0, from / (from - to)), rows_[k]);
    first = std::min(first.value_or(hit), hit);
  }
  if (!first) {
    start_ = std::move(evaluation);
    return Step::clear;
  }
  event_ = {first->second, end};
  for (std::size_t i = 0; i < end.size(); ++i)
    event_->at[i] = std::lerp(start_.x[i], end[i], first->first);
  return Step::blocked;
}

}  // namespace rootbox::solver
