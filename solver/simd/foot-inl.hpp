// Point projection onto a patch by Newton's method. The foot is a local minimum of the distance,
// and a heuristic: another may be nearer.
#if defined(ROOTBOX_SIMD_FOOT_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ROOTBOX_SIMD_FOOT_INL
#undef ROOTBOX_SIMD_FOOT_INL
#else
#define ROOTBOX_SIMD_FOOT_INL
#endif

#include <algorithm>
#include <array>

#include "bezier/jet.hpp"
#include "simd/net-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace rootbox::solver::HWY_NAMESPACE {

/// A point of a patch, and the derivatives there of half its squared distance from a target.
struct Foot {
  Parameters at{};
  Vec3 point;  ///< Relative to the patch's origin, as the target is.
  std::array<Vec3, 2> tangents;
  double squared = 0;  ///< The squared distance.
  Parameters gradient{};
  std::array<double, 3> hessian{};  ///< The entries uu, uv and vv.
};

inline Foot foot_at(const Patch& patch, const Vec3& target, const Parameters& at) {
  const SecondJet<Vec3> jet = second_jet(patch, at);
  const Vec3 leg = jet.point - target;
  const auto [u, v] = jet.first;
  return {at,
          jet.point,
          jet.first,
          dot(leg, leg),
          {dot(leg, u), dot(leg, v)},
          {dot(u, u) + dot(leg, jet.second[0]), dot(u, v) + dot(leg, jet.second[1]),
           dot(v, v) + dot(leg, jet.second[2])}};
}

/// Newton's step, or the Gauss-Newton step where the distance is not convex, in the parameters that
/// may move.
inline Parameters step_from(const Foot& foot, const Square& cell) {
  std::array<double, 3> h = foot.hessian;
  Parameters g = foot.gradient;
  const auto is_blocked = [&](std::size_t j, double motion) {
    return foot.at[j] == (motion > 0 ? cell[j].high : cell[j].low);
  };
  const auto alone = [&](std::size_t j) {
    const double speed = dot(foot.tangents[j], foot.tangents[j]);
    return is_blocked(j, -g[j]) || speed == 0 ? 0 : -g[j] / (h[2 * j] > 0 ? h[2 * j] : speed);
  };
  if (is_blocked(0, -g[0]) || is_blocked(1, -g[1])) return {alone(0), alone(1)};
  if (!(h[0] > 0 && h[0] * h[2] > h[1] * h[1])) {
    const auto [u, v] = foot.tangents;
    h = {dot(u, u), dot(u, v), dot(v, v)};
  }
  const double inverse = 1 / (h[0] * h[2] - h[1] * h[1]);
  const Parameters step{(h[1] * g[1] - h[2] * g[0]) * inverse,
                        (h[1] * g[0] - h[0] * g[1]) * inverse};
  if (!(inverse > 0 && inverse < kInfinity)) return {alone(0), alone(1)};
  if (is_blocked(0, step[0])) return {0, alone(1)};
  return is_blocked(1, step[1]) ? Parameters{alone(0), 0} : step;
}

/// Walks downhill from `start`, within the cell.
inline Foot foot_near(const Patch& patch, const Vec3& target, const Square& cell,
                      const Parameters& start) {
  constexpr int kMostEvaluations = 40;  // Far more than Newton's method needs where it converges.
  constexpr double kLeastStep = 1e-13;  // Shorter steps are mostly rounding.
  constexpr double kBacktrack = 3;      // Divides a step that went uphill.
  Foot foot = foot_at(patch, target, start);
  Parameters step = step_from(foot, cell);
  for (int count = 0;
       count < kMostEvaluations && std::abs(step[0]) + std::abs(step[1]) > kLeastStep; ++count) {
    const Foot next = foot_at(patch, target,
                              {std::clamp(foot.at[0] + step[0], cell[0].low, cell[0].high),
                               std::clamp(foot.at[1] + step[1], cell[1].low, cell[1].high)});
    // A step this short is taken untested, as it lowers the distance by less than the rounding.
    constexpr double kSureStep = 1e-5;
    if (next.squared <= foot.squared || std::abs(step[0]) + std::abs(step[1]) < kSureStep) {
      foot = next;
      step = step_from(foot, cell);
    } else {
      step = {step[0] / kBacktrack, step[1] / kBacktrack};
    }
  }
  return foot;
}

}  // namespace rootbox::solver::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
