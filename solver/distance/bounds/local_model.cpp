#include "distance/bounds/local_model.hpp"

#include <algorithm>
#include <numeric>
#include <vector>

#include "certify/krawczyk.hpp"

namespace rootbox::solver {
namespace {

// Covers the scaling, and a sum of up to kMaxSmallDimension products.
constexpr double kRounding = 64 * kRoundoff;

// A sum that overflowed says nothing.
Interval around(double centre, double error) {
  return std::abs(centre) + error < kInfinity ? widened(centre, padded(error)) : Interval::whole();
}

}  // namespace

LocalModel::LocalModel(const Chain& chain, const Sample& middle,
                       const Derivatives<Interval>& bounds)
    : chain_(chain), size_(chain.axes().size()), eigensystem_(eigensystem_at(middle)) {
  for (std::size_t i = 0; i < size_; ++i) {
    values_[i] = radii_[i] * middle.gradient[i];
    value_errors_[i] = radii_[i] * middle.errors[i] + kRounding * std::abs(values_[i]);
    for (std::size_t j = 0; j < size_; ++j) {
      const double scale = radii_[i] * radii_[j];
      slopes_[i][j] = scale * bounds.hessian[i][j].middle();
      slope_errors_[i][j] =
          scale * bounds.hessian[i][j].radius() + kRounding * std::abs(slopes_[i][j]);
    }
  }
}

Eigensystem LocalModel::eigensystem_at(const Sample& sample) {
  for (std::size_t i = 0; i < size_; ++i) radii_[i] = chain_.range(chain_.axes()[i]).radius();
  for (std::size_t i = 0; i < size_; ++i) {
    for (std::size_t j = 0; j < size_; ++j)
      slopes_[i][j] = radii_[i] * radii_[j] * sample.hessian[i][j];
  }
  return {slopes_, size_};
}

LocalModel::Row LocalModel::combined(const SmallVector<double>& weights) const {
  const auto sum = [&](const SmallVector<double>& centres, const SmallVector<double>& errors) {
    double centre = 0;
    double error = 0;
    for (std::size_t i = 0; i < size_; ++i) {
      centre += weights[i] * centres[i];
      error += std::abs(weights[i]) * errors[i];
    }
    return around(centre, error);
  };
  Row row;
  row.value = sum(values_, value_errors_);
  for (std::size_t j = 0; j < size_; ++j) row.slopes[j] = sum(slopes_[j], slope_errors_[j]);
  return row;
}

bool LocalModel::may_vanish() const {
  for (std::size_t k = 0; k < size_; ++k) {
    const Row row = combined(eigensystem_.vectors[k]);
    double change = 0;
    for (std::size_t j = 0; j < size_; ++j) change += row.slopes[j].magnitude();
    if (row.value.mignitude() > padded(change)) return false;
  }
  return true;
}

SmallVector<double> LocalModel::inverse_row(std::size_t i) const {
  SmallVector<double> row{};
  for (std::size_t k = 0; k < size_; ++k) {
    if (eigensystem_.values[k] == 0) continue;
    const double factor = eigensystem_.vectors[k][i] / eigensystem_.values[k];
    for (std::size_t j = 0; j < size_; ++j) row[j] += factor * eigensystem_.vectors[k][j];
  }
  return row;
}

// Hansen and Sengupta's step.
bool LocalModel::contract(std::span<Square> cells) const {
  // A side keeps this share of its radius as a margin, since a side of width zero would be held
  // fixed.
  constexpr double kMargin = 0x1p-12;
  SmallVector<Interval> steps;
  steps.fill({-1, 1});
  for (std::size_t i = 0; i < size_; ++i) {
    const Row row = combined(inverse_row(i));
    if (row.slopes[i].contains(0)) continue;
    Interval rest = row.value;
    for (std::size_t j = 0; j < size_; ++j) {
      if (j != i) rest += row.slopes[j] * steps[j];
    }
    steps[i] = intersection(steps[i], -rest / row.slopes[i]);
    if (steps[i].is_empty()) return false;
  }
  for (std::size_t i = 0; i < size_; ++i) {
    const Axis axis = chain_.axes()[i];
    const Interval range = chain_.range(axis);
    const Interval kept =
        intersection(range, range.middle() + radii_[i] * widened(steps[i], kMargin));
    if (kept.width() > 0) cells[axis.node][axis.side] = kept;
  }
  return true;
}

SmallVector<double> LocalModel::normalised_vector(std::size_t k) const {
  SmallVector<double> result{};
  const double scale = 1 / std::sqrt(std::abs(eigensystem_.values[k]));
  for (std::size_t i = 0; i < size_; ++i) result[i] = scale * eigensystem_.vectors[k][i];
  return result;
}

Interval LocalModel::normalised(const Row& first, std::size_t second) const {
  const SmallVector<double> weights = normalised_vector(second);
  Interval sum = 0;
  for (std::size_t j = 0; j < size_; ++j) sum += first.slopes[j] * weights[j];
  return sum;
}

// In the normalised basis the Hessian is at least m times the identity, by Gershgorin's theorem. So
// a gradient g lets the measure fall by at most |g|^2 / 2m.
std::optional<double> LocalModel::fall_from(const Sample& sample) const {
  if (size_ > 0 && !(eigensystem_.values[0] > 0)) return std::nullopt;
  double least = 1;
  double squares = 0;
  for (std::size_t k = 0; k < size_; ++k) {
    const SmallVector<double> weights = normalised_vector(k);
    const Row row = combined(weights);
    Interval margin = 0;
    Interval slope = 0;
    for (std::size_t j = 0; j < size_; ++j) {
      margin += j == k ? normalised(row, j) : -abs(normalised(row, j));
      // A slope that leads downhill out of the cell counts as zero.
      const Axis axis = chain_.axes()[j];
      const double at = sample.at[axis.node][axis.side];
      Interval g = widened(sample.gradient[j], sample.errors[j]);
      if (at == chain_.range(axis).low) g = {std::min(g.low, 0.0), std::min(g.high, 0.0)};
      if (at == chain_.range(axis).high) g = {std::max(g.low, 0.0), std::max(g.high, 0.0)};
      slope += g * radii_[j] * weights[j];
    }
    if (!(margin.low > 0)) return std::nullopt;
    least = std::min(least, margin.low);
    squares += square(slope).high;
  }
  return padded(squares / (2 * least));
}

// Leaves out the `dimension` flattest eigenvectors, and proves that on the others every Hessian is
// diagonally dominant, and so regular.
bool LocalModel::has_one_sheet(std::size_t dimension) const {
  SmallVector<std::size_t> all;
  const std::span<std::size_t> order(all.data(), size_);
  std::iota(order.begin(), order.end(), 0);
  // A side that has been contracted to a tiny width has a tiny eigenvalue too, but one with a small
  // relative error. So the eigenvectors are ordered by that error, not by their eigenvalues.
  SmallVector<double> accuracy{};
  for (std::size_t k = 0; k < size_ && dimension > 0; ++k) {
    if (eigensystem_.values[k] != 0)
      accuracy[k] = 1 / normalised(combined(normalised_vector(k)), k).width();
  }
  std::ranges::sort(order, {}, [&](std::size_t k) { return accuracy[k]; });
  for (const std::size_t k : order.subspan(dimension)) {
    if (eigensystem_.values[k] == 0) return false;
    const Row row = combined(normalised_vector(k));
    double others = 0;
    for (const std::size_t j : order.subspan(dimension))
      others += j == k ? 0 : normalised(row, j).magnitude();
    if (!(normalised(row, k).mignitude() > padded(others))) return false;
  }
  return true;
}

std::optional<SmallVector<double>> LocalModel::distance_to_zero(const Sample& sample) const {
  using Vector = std::vector<double>;
  std::vector<Vector> deviation(size_, Vector(size_));
  Vector residual(size_);
  for (std::size_t i = 0; i < size_; ++i) {
    const SmallVector<double> weights = inverse_row(i);
    const Row row = combined(weights);
    Interval value = 0;
    for (std::size_t j = 0; j < size_; ++j) {
      deviation[i][j] = (row.slopes[j] - (i == j ? 1 : 0)).magnitude();
      value += widened(sample.gradient[j], sample.errors[j]) * radii_[j] * weights[j];
    }
    residual[i] = value.magnitude();
  }
  const Krawczyk<std::vector<Vector>, Vector> test(deviation);
  Vector radius;
  if (!test.is_promising() || !test.radius(residual, radius)) return std::nullopt;
  SmallVector<double> result{};
  for (std::size_t i = 0; i < size_; ++i) result[i] = padded(radius[i] * radii_[i]);
  return result;
}

}  // namespace rootbox::solver
