#include "sketch/continuation/barriers.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace rootbox::solver {

Barriers::Barriers(const ConstraintSystem& constraints, Indices rows, const Point& x,
                   double tolerance)
    : constraints_(constraints), rows_(std::move(rows)), tolerance_(tolerance), start_(read(x)) {}

Barriers::Reading Barriers::read(const Point& x) {
  Reading reading{x, {}, {}};
  for (const Index row : rows_) {
    reading.values.push_back(constraints_.evaluate(row, x, scratch_));
    reading.gradients.insert(reading.gradients.end(), scratch_.gradient.begin(),
                             scratch_.gradient.end());
  }
  return reading;
}

Barriers::Step Barriers::diagnose(const Point& end) {
  constexpr double kMostBend = 0.1;
  Reading reading = read(end);
  std::optional<std::pair<double, Index>> first;  // The share of the step, and the row.
  for (std::size_t k = 0, entry = 0; k < rows_.size(); ++k) {
    const double from = start_.values[k];
    const double to = reading.values[k];
    double foreseen = from;
    double agreement = 0;  // Of the two gradients.
    double slack = 0;
    for (const Index i : constraints_.rows()[rows_[k]].variables) {
      const Variable& variable = constraints_.variables()[i];
      const double slope = start_.gradients[entry];
      foreseen += slope * (end[i] - start_.x[i]);
      agreement += variable.is_unknown() ? slope * reading.gradients[entry] : 0;
      slack = std::max(slack, tolerance_ * std::abs(slope) / variable.speed);
      ++entry;
    }
    if (to >= -slack) {
      const bool has_leapt_a_gap = foreseen < -slack && agreement < 0;
      if (has_leapt_a_gap) return Step::too_long;
      continue;
    }
    if (!(std::abs(to - foreseen) <= kMostBend * (from - to))) return Step::too_long;
    const std::pair hit(std::max(0.0, from / (from - to)), rows_[k]);
    first = std::min(first.value_or(hit), hit);
  }
  if (!first) {
    start_ = std::move(reading);
    return Step::clear;
  }
  contact_ = {first->second, end};
  for (std::size_t i = 0; i < end.size(); ++i)
    contact_->at[i] = std::lerp(start_.x[i], end[i], first->first);
  return Step::blocked;
}

}  // namespace rootbox::solver
