#include "certify/preconditioner.hpp"

#include <algorithm>
#include <utility>

#include "certify/newton.hpp"
#include "limits/interruption.hpp"

namespace rootbox::solver {
namespace {

// The work of one entry of a dense product, for the interruption points, in rough nanoseconds.
constexpr std::size_t kWorkPerEntry = 10;

}  // namespace

bool split_jacobian(const SparseLines<Interval>& gradients, SparseLines<double>& middles,
                    SparseLines<double>& radii) {
  radii.resize(middles.size());
  for (std::size_t j = 0; j < middles.size(); ++j) {
    middles[j].clear();
    radii[j].clear();
  }
  for (Index row = 0; row < gradients.size(); ++row) {
    for (const auto& [unknown, slope] : gradients[row]) {
      if (unknown >= middles.size()) continue;
      if (!slope.is_bounded()) return false;
      middles[unknown].push_back({row, slope.middle()});
      radii[unknown].push_back({row, slope.radius()});
    }
  }
  return true;
}

Preconditioner::Preconditioner(Tape equations)
    : tape_(std::move(equations)),
      evaluator_(tape_),
      middles_(tape_.own_count),
      radii_(tape_.own_count) {}

bool Preconditioner::differentiate(const Box& box) {
  if (box == differentiated_) return true;
  differentiated_.clear();
  if (!is_smooth(box) || !split_jacobian(evaluator_.differentiate(), middles_, radii_))
    return false;
  differentiated_ = box;
  return true;
}

bool Preconditioner::invert_jacobian(const Box& box) {
  return differentiate(box) && invert(middles_, tape_.rows.size(), inverse_);
}

bool Preconditioner::polish(Point& x, const Box& region) {
  Box values;
  return solver::polish(x, region, [&](const Point& at, Point& step) {
    point_.assign(at.begin(), at.end());
    differentiated_.clear();  // Forces an evaluation, since the values are needed too.
    if (!invert_jacobian(point_)) return NewtonState::failed;
    apply_to_values(values);
    bool is_done = true;
    for (std::size_t i = 0; i < at.size(); ++i) {
      step[i] = values[i].middle();
      is_done = is_done && is_rounding_error(step[i], values[i].width(), at[i], region[i].width());
    }
    return is_done ? NewtonState::converged : NewtonState::moving;
  });
}

bool Preconditioner::residual(const Point& x, Box& values) {
  point_.assign(x.begin(), x.end());
  return enclose(point_, values);
}

bool Preconditioner::enclose(const Box& box, Box& values) {
  if (!is_smooth(box)) return false;
  apply_to_values(values);
  return is_bounded(values);
}

bool Preconditioner::residual(const Point& x, std::size_t i, Interval& value) {
  point_.assign(x.begin(), x.end());
  if (!is_smooth(point_)) return false;
  value = 0;
  for (std::size_t row = 0; row < tape_.rows.size(); ++row)
    value += inverse_(i, row) * evaluator_.value(row);
  return value.is_bounded();
}

void Preconditioner::apply_to_values(Box& values) const {
  values.assign(inverse_.rows(), 0);
  for (std::size_t row = 0; row < tape_.rows.size(); ++row) {
    interruption_point(kWorkPerEntry * values.size());
    const Interval value = evaluator_.value(row);
    for (std::size_t i = 0; i < values.size(); ++i) values[i] += inverse_(i, row) * value;
  }
}

bool Preconditioner::deviation(const Box& box, Rows& deviation) {
  if (!differentiate(box)) return false;
  const std::size_t n = middles_.size();
  deviation.resize(n, std::vector<double>(n));
  std::vector<double> centre(n);
  std::vector<double> spread(n);
  for (std::size_t j = 0; j < n; ++j) {
    interruption_point(n * (kWorkPerEntry + 2 * middles_[j].size()));
    std::ranges::fill(centre, 0);
    std::ranges::fill(spread, 0);
    const double rounding = rounding_of_sum(middles_[j].size());
    for (std::size_t k = 0; k < middles_[j].size(); ++k) {
      const auto& [row, middle] = middles_[j][k];
      add_scaled(centre, middle, inverse_.column(row));
      add_scaled_abs(spread, radii_[j][k].value + rounding * std::abs(middle),
                     inverse_.column(row));
    }
    centre[j] -= 1;
    // The floor keeps what follows clear of subnormal numbers, which are slow.
    constexpr double kFloor = 1e-100;
    for (std::size_t i = 0; i < n; ++i) {
      deviation[i][j] = padded(std::abs(centre[i]) + spread[i]) + kFloor;
    }
  }
  return true;
}

}  // namespace rootbox::solver
