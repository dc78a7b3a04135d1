#include "distance/foot.hpp"

#include <algorithm>

namespace rootbox::solver {
namespace {

struct Slope {
  double distance = 0;
  Parameters gradient{};  // Of half the squared distance.
  std::array<Vec3, 2> tangents;
};

Slope slope_at(const Patch& patch, const Vec3& target, Parameters at) {
  Slope slope;
  const Vec3 offset = patch.point(at[0], at[1], slope.tangents) - target;
  slope.distance = length(offset);
  slope.gradient = {dot(offset, slope.tangents[0]), dot(offset, slope.tangents[1])};
  return slope;
}

// Newton's step in the parameters that are free to move. The second derivatives are differences.
Parameters step_from(const Patch& patch, const Vec3& target, Parameters at, const Slope& slope) {
  constexpr double kProbe = 1e-6;
  std::array<Parameters, 2> hessian{{{1, 0}, {0, 1}}};
  Parameters gradient{};
  std::array<bool, 2> is_free{};
  for (std::size_t j = 0; j < 2; ++j) {
    const double squared = dot(slope.tangents[j], slope.tangents[j]);
    is_free[j] = squared > 0 && at[j] != (slope.gradient[j] > 0 ? 0 : 1);
    if (!is_free[j]) continue;
    gradient[j] = slope.gradient[j];
    Parameters beside = at;
    beside[j] += kProbe;
    const Parameters there = slope_at(patch, target, beside).gradient;
    hessian[j] = {(there[0] - slope.gradient[0]) / kProbe, (there[1] - slope.gradient[1]) / kProbe};
    if (!(hessian[j][j] > 0)) hessian[j][j] = squared;
  }
  double mixed = is_free[0] && is_free[1] ? 0.5 * (hessian[0][1] + hessian[1][0]) : 0;
  if (!(mixed * mixed < hessian[0][0] * hessian[1][1])) mixed = 0;
  const double determinant = hessian[0][0] * hessian[1][1] - mixed * mixed;
  return {(hessian[1][1] * gradient[0] - mixed * gradient[1]) / determinant,
          (hessian[0][0] * gradient[1] - mixed * gradient[0]) / determinant};
}

}  // namespace

Parameters nearby_foot(const Patch& patch, const Vec3& target, Parameters start) {
  constexpr int kMostEvaluations = 40;
  constexpr double kLeastStep = 1e-14;
  const double noise = 8 * kRoundoff * (patch.size() + length(target));
  Slope slope = slope_at(patch, target, start);
  Parameters step = step_from(patch, target, start, slope);
  for (int count = 0; count < kMostEvaluations; ++count) {
    if (!(std::abs(step[0]) + std::abs(step[1]) > kLeastStep)) break;
    const Parameters next{std::clamp(start[0] - step[0], 0.0, 1.0),
                          std::clamp(start[1] - step[1], 0.0, 1.0)};
    const Slope there = slope_at(patch, target, next);
    if (!(there.distance <= slope.distance + noise)) {
      step = {step[0] / 4, step[1] / 4};
      continue;
    }
    const bool is_done = std::abs(next[0] - start[0]) + std::abs(next[1] - start[1]) < 1e-9;
    start = next;
    slope = there;
    if (is_done) break;
    step = step_from(patch, target, start, slope);
  }
  return start;
}

}  // namespace rootbox::solver
