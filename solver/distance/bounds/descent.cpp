#include "distance/bounds/descent.hpp"

#include <algorithm>
#include <optional>

namespace rootbox::solver {
namespace {

using Vector = SmallVector<double>;

// A relative eigenvalue below this counts as zero: about the square root of the roundoff.
constexpr double kEigenvalueFloor = 1e-8;

// The least length of a tangent, in units of the noise. A shorter one, as along a collapsed side,
// is all rounding error.
constexpr double kLeastSpeed = 100;

Vector scales_at(const Chain& chain, const Sample& sample) {
  Vector scales{};
  for (std::size_t i = 0; i < chain.axes().size(); ++i) {
    const Axis axis = chain.axes()[i];
    const double speed = length(sample.jets[axis.node].first[axis.side]);
    scales[i] = speed > kLeastSpeed * chain.noise() ? 1 / speed : 0;
  }
  return scales;
}

Eigensystem scaled_eigensystem(const Chain& chain, const Sample& sample, const Vector& scales) {
  SmallMatrix<double> matrix;
  const std::size_t n = chain.axes().size();
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t j = 0; j < n; ++j) matrix[i][j] = scales[i] * scales[j] * sample.hessian[i][j];
  }
  return {matrix, n};
}

// The usual size of an eigenvalue of the scaled Hessian.
double unit_of(const Chain& chain, const Sample& sample) {
  return chain.kind() == Chain::Kind::pair ? 1 : 1 / std::max(sample.length, chain.noise());
}

// Newton's step, with `divisor(eigenvalue)` in place of each eigenvalue. An axis with a scale of 0
// is held fixed. The result is empty if the gradient is down to rounding.
template <class Divisor>
std::optional<Vector> newton_step(const Chain& chain, const Sample& sample, const Vector& scales,
                                  Divisor divisor) {
  // The usual rounding error, as a share of its worst-case bound.
  constexpr double kUsualError = 1.0 / 256;
  const std::size_t n = chain.axes().size();
  Vector gradient{};
  Vector errors{};
  double least_error = kInfinity;
  bool is_zero = true;
  for (std::size_t i = 0; i < n; ++i) {
    gradient[i] = scales[i] * sample.gradient[i];
    errors[i] = kUsualError * scales[i] * sample.errors[i];
    if (scales[i] > 0) least_error = std::min(least_error, errors[i]);
    is_zero = is_zero && std::abs(gradient[i]) <= errors[i];
  }
  // Near a pole the error bound of the slow axis is huge, and would hide the gradient along the
  // other axes. So no error counts as more than a multiple of the least.
  constexpr double kLargestErrorRatio = 16;
  for (double& error : errors) error = std::min(error, kLargestErrorRatio * least_error);
  if (is_zero) return std::nullopt;
  const Eigensystem eigensystem = scaled_eigensystem(chain, sample, scales);
  Vector step{};
  bool moves = false;
  for (std::size_t k = 0; k < n; ++k) {
    double error = 0;
    for (std::size_t i = 0; i < n; ++i) error += std::abs(eigensystem.vectors[k][i]) * errors[i];
    const double share = eigensystem.component(k, gradient);
    if (!(std::abs(share) > error)) continue;
    const double size = share / divisor(eigensystem.values[k], share);
    moves = moves || size != 0;
    for (std::size_t i = 0; i < n; ++i) step[i] -= size * eigensystem.vectors[k][i] * scales[i];
  }
  return moves ? std::optional(step) : std::nullopt;
}

// Newton's step by Gaussian elimination, which is several times as quick. Empty unless the Hessian
// is clearly positive definite and the gradient far above rounding.
std::optional<Vector> convex_step(const Chain& chain, const Sample& sample, const Vector& scales) {
  constexpr double kLeastPivot = 1e-2;
  constexpr double kLeastGradient = 64;  // In rounding errors.
  const std::size_t n = chain.axes().size();
  SmallMatrix<double> matrix;
  Vector step{};
  bool is_steep = false;
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t j = i; j < n; ++j) matrix[i][j] = scales[i] * scales[j] * sample.hessian[i][j];
    if (scales[i] == 0) matrix[i][i] = unit_of(chain, sample);
    step[i] = -scales[i] * sample.gradient[i];
    is_steep = is_steep || std::abs(step[i]) > kLeastGradient * scales[i] * sample.errors[i];
  }
  if (!is_steep) return std::nullopt;
  for (std::size_t k = 0; k < n; ++k) {
    if (!(matrix[k][k] > kLeastPivot * unit_of(chain, sample))) return std::nullopt;
    for (std::size_t i = k + 1; i < n; ++i) {
      const double factor = matrix[k][i] / matrix[k][k];
      for (std::size_t j = i; j < n; ++j) matrix[i][j] -= factor * matrix[k][j];
      step[i] -= factor * step[k];
    }
  }
  for (std::size_t k = n; k-- > 0;) {
    for (std::size_t j = k + 1; j < n; ++j) step[k] -= matrix[k][j] * step[j];
    step[k] /= matrix[k][k];
  }
  for (std::size_t i = 0; i < n; ++i) step[i] *= scales[i];
  return step;
}

// The step downhill in the axes that are not pressed against a side of their cell.
std::optional<Vector> feasible_step(const Chain& chain, const Sample& sample) {
  constexpr double kLeastCurvature = 1e-13;  // Keeps the step finite in a level direction.
  Vector scales = scales_at(chain, sample);
  const auto hold_blocked = [&](const Vector& motion, double sign) {
    bool any = false;
    for (std::size_t i = 0; i < chain.axes().size(); ++i) {
      const Axis axis = chain.axes()[i];
      const double end = sign * motion[i] > 0 ? chain.range(axis).high : chain.range(axis).low;
      if (scales[i] == 0 || motion[i] == 0 || sample.at[axis.node][axis.side] != end) continue;
      scales[i] = 0;
      any = true;
    }
    return any;
  };
  hold_blocked(sample.gradient, -1);
  for (;;) {
    std::optional<Vector> step = convex_step(chain, sample, scales);
    if (!step) {
      step = newton_step(chain, sample, scales, [&](double value, double) {
        return std::max(std::abs(value), kLeastCurvature);
      });
    }
    if (!step || !hold_blocked(*step, 1)) return step;
  }
}

// Beside a family of zeros, the eigenvalue along the family is as small as the distance from the
// family, and dividing by that eigenvalue would send the step far along. So such a direction waits
// until the others have converged.
std::optional<Vector> step_to_zero(const Chain& chain, const Sample& sample) {
  constexpr double kLevelEigenvalue = 1e-12;  // A smaller one is rounding error.
  // A direction waits if its slope is below this share of the steepest, and its slope changes by
  // less than this multiple of the steepest across a patch.
  constexpr double kMinorSlope = 1.0 / 16;
  constexpr double kMinorChange = 4;
  const double level = kLevelEigenvalue * unit_of(chain, sample);
  const Vector scales = scales_at(chain, sample);
  double steepest = 0;
  double fastest = 0;
  for (std::size_t i = 0; i < chain.axes().size(); ++i) {
    steepest = std::max(steepest, std::abs(scales[i] * sample.gradient[i]));
    if (scales[i] > 0) fastest = std::max(fastest, 1 / scales[i]);
  }
  return newton_step(chain, sample, scales, [&](double value, double share) {
    const bool waits = std::abs(share) < kMinorSlope * steepest &&
                       std::abs(value) * fastest < kMinorChange * steepest;
    return std::abs(value) < level || waits ? kInfinity : value;
  });
}

}  // namespace

ScaledHessian::ScaledHessian(const Chain& chain, const Sample& sample)
    : scales(scales_at(chain, sample)),
      floor(kEigenvalueFloor * unit_of(chain, sample)),
      eigensystem(scaled_eigensystem(chain, sample, scales)) {}

std::size_t ScaledHessian::level_count() const {
  std::size_t count = 0;
  for (std::size_t k = 0; k < eigensystem.size; ++k) count += is_level(k) ? 1 : 0;
  return count;
}

void descend(const Chain& chain, Sample& sample) {
  constexpr int kMostEvaluations = 40;  // A slower descent is left to smaller cells.
  // A step that climbs by more than this share of the noise is shortened by this factor.
  constexpr double kAllowedRise = 1.0 / 16;
  constexpr double kBacktracking = 4;
  const std::span<const Axis> axes = chain.axes();
  for (int count = 0; count < kMostEvaluations;) {
    const std::optional<Vector> step = feasible_step(chain, sample);
    if (!step) return;
    // The step ends at the first side of a cell that it meets.
    Vector shares{};
    double share = 1;
    for (std::size_t i = 0; i < axes.size(); ++i) {
      const double end = (*step)[i] > 0 ? chain.range(axes[i]).high : chain.range(axes[i]).low;
      shares[i] =
          (*step)[i] == 0 ? kInfinity : (end - sample.at[axes[i].node][axes[i].side]) / (*step)[i];
      share = std::min(share, shares[i]);
    }
    const auto start = sample.at;
    const double before = sample.length;
    for (;; share /= kBacktracking) {
      for (std::size_t i = 0; i < axes.size(); ++i) {
        const auto [node, side] = axes[i];
        const Interval range = chain.range(axes[i]);
        const double reached = share >= shares[i] ? std::copysign(kInfinity, (*step)[i])
                                                  : start[node][side] + share * (*step)[i];
        sample.at[node][side] = std::clamp(reached, range.low, range.high);
      }
      chain.evaluate(sample);
      if (++count >= kMostEvaluations || sample.length <= before + kAllowedRise * chain.noise())
        break;
    }
    if (!(sample.length <= before + chain.noise())) {
      sample.at = start;
      chain.evaluate(sample);
    }
  }
}

void straighten(const Chain& chain, Sample& sample) {
  for (std::size_t i = 0; i + 1 < chain.axes().size(); ++i) {
    const std::size_t node = chain.axes()[i].node;
    if (chain.axes()[i + 1].node != node) continue;
    const SecondJet<Vec3>& jet = sample.jets[node];
    const auto& [u, v] = jet.first;
    if (std::min(length(u), length(v)) <= kLeastSpeed * chain.noise()) continue;
    const Vec3 normal = cross(u, v);
    if (!(dot(normal, normal) > 0)) continue;
    const Vec3 slope =
        cross(sample.gradient[i] * v - sample.gradient[i + 1] * u, normal) / dot(normal, normal);
    for (std::size_t k = 0; k < 4; ++k)
      sample.hessian[i + k / 2][i + k % 2] -= dot(slope, jet.second[k / 2 + k % 2]);
  }
}

bool find_zero(const Chain& chain, Sample& sample, double room) {
  constexpr int kMostSteps = 24;  // Each only halves the distance to a double root.
  const std::span<const Axis> axes = chain.axes();
  for (int count = 0, outside = 0; count < kMostSteps && outside < 2; ++count) {
    straighten(chain, sample);
    const std::optional<Vector> step = step_to_zero(chain, sample);
    if (!step) break;
    bool is_outside = false;
    for (std::size_t i = 0; i < axes.size(); ++i) {
      const Interval range = widened(chain.range(axes[i]), room * chain.range(axes[i]).width());
      double& at = sample.at[axes[i].node][axes[i].side];
      is_outside = is_outside || !range.contains(at + (*step)[i]);
      at = std::clamp(at + (*step)[i], range.low, range.high);
    }
    outside += is_outside ? 1 : 0;
    chain.evaluate(sample);
  }
  for (std::size_t i = 0; i < axes.size(); ++i) {
    if (!(std::abs(sample.gradient[i]) <= 2 * sample.errors[i])) return false;
  }
  return true;
}

}  // namespace rootbox::solver
