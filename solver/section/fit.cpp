#include "section/fit.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "intersect/gap_bound.hpp"
#include "simd/kernels.hpp"

namespace rootbox::solver {
namespace {

// The curve in space, and its parameters on the two patches as points of the plane.
using Nets = std::array<FitNet, 3>;

void set_node(Nets& nets, std::size_t k, const SectionPoint& node) {
  nets[0][k] = node.point;
  for (std::size_t i = 0; i < 2; ++i) nets[i + 1][k] = {node.at[i][0], node.at[i][1], 0};
}

// The degree of the residual on a patch, plus one.
std::size_t node_count(const Patch& patch) {
  return kFitDegree * (patch.degrees()[0] + patch.degrees()[1] + (patch.is_rational() ? 1 : 0)) + 1;
}

// The residual is at most this many times its largest value at the nodes: their Lebesgue constant,
// and the ratio of the weights.
double growth_of(const Patch& patch) {
  Interval weights = Interval::empty();
  for (const Pole& pole : patch.poles()) weights = hull(weights, pole.weight());
  return (1 + 2 / std::numbers::pi * std::log(node_count(patch))) * weights.high / weights.low;
}

// A bound on the distance from the curve to the patch, or just some value above `limit`.
double residual_of(const Patch& patch, const FitNet& curve, const FitNet& parameters, double noise,
                   double limit) {
  const std::size_t count = node_count(patch);
  const double step = std::numbers::pi / static_cast<double>(count);
  const double factor = growth_of(patch);
  double largest = 0;
  for (std::size_t k = 0; k < count && !(factor * largest > limit); ++k) {
    // The middle comes first, since a fit that fails does so there.
    const auto node = static_cast<double>((k + count / 2) % count);
    const FitBasis basis = fit_basis(0.5 - 0.5 * std::cos((node + 0.5) * step));
    const Vec3 at = evaluate(parameters, basis);
    if (!(std::max(std::abs(at.x - 0.5), std::abs(at.y - 0.5)) <= 0.5 + kInflation))
      return kInfinity;
    largest = std::max(largest, length(point_at(patch, {at.x, at.y}) - evaluate(curve, basis)));
  }
  return padded(factor * (largest + noise));
}

class Fitter {
 public:
  Fitter(const PatchPair& patches, double goal, FittedBranch& branch)
      : patches_(patches),
        goal_(goal),
        noise_(gap_error(*patches[0], *patches[1]) +
               32 * kRoundoff * (length(patches[0]->origin()) + patches[0]->size())),
        branch_(branch) {}

  // Halves the arcs until each part fits. `depth` counts how often a single arc was halved.
  void fit(std::span<const SectionArc> arcs, int depth) {
    const std::optional<Nets> nets = interpolant_of(arcs);
    const auto [residual, gain] = nets ? error_of(arcs, *nets) : Error{kInfinity, 1};
    // Halving cannot bring the residual below the rounding errors and the errors of the arcs' ends.
    if (residual * gain <= goal_ || residual <= floor_of(arcs))
      return add((*nets)[0], residual * gain);
    if (arcs.size() > 1) {
      const std::size_t half = middle_of(arcs);
      fit(arcs.first(half), depth);
      return fit(arcs.subspan(half), depth);
    }
    const std::optional<SectionPoint> middle = may_halve(depth) ? middle_of(arcs[0]) : std::nullopt;
    if (!middle) return add_chord(arcs[0]);
    for (std::size_t k = 0; k < 2; ++k) {
      SectionArc half = arcs[0];
      half.ends[1 - k] = *middle;
      fit({&half, 1}, depth + 1);
    }
  }

 private:
  struct Error {
    double residual;
    double gain;
  };

  // A sharp turn beside a tangency needs many halvings in one place. An arc that fits nowhere must
  // not get as many everywhere.
  bool may_halve(int depth) {
    constexpr int kUsualDepth = 8;
    constexpr int kMostDepth = 24;
    constexpr int kMostDeepHalvings = 256;
    return depth < kUsualDepth || (depth < kMostDepth && ++deep_halvings_ <= kMostDeepHalvings);
  }

  static double chord_of(const SectionArc& arc) {
    return length(arc.ends[1].point - arc.ends[0].point);
  }

  static std::size_t middle_of(std::span<const SectionArc> arcs) {
    double rest = 0;
    for (const SectionArc& arc : arcs) rest += chord_of(arc) / 2;
    std::size_t count = 0;
    while (count + 1 < arcs.size() && rest > chord_of(arcs[count]) / 2)
      rest -= chord_of(arcs[count++]);
    return std::max<std::size_t>(count, 1);
  }

  [[nodiscard]] std::optional<SectionPoint> middle_of(const SectionArc& arc) const {
    const SectionPoint guess = lerp(arc.ends[0], arc.ends[1], 0.5);
    const auto in_plane = corrected(arc, guess, arc.ends[1].point - arc.ends[0].point);
    return in_plane || !arc.monotone ? in_plane
                                     : correct_along(patches_, guess, arc.monotone->axis);
  }

  [[nodiscard]] double floor_of(std::span<const SectionArc> arcs) const {
    const auto gap_at = [&](const SectionPoint& end) {
      return length(point_at(*patches_[0], end.at[0]) - point_at(*patches_[1], end.at[1]));
    };
    if (!arcs[0].monotone) return 0;
    return (growth_of(*patches_[0]) + growth_of(*patches_[1])) *
           (1.5 * noise_ + 2 * std::max(gap_at(arcs.front().ends[0]), gap_at(arcs.back().ends[1])));
  }

  [[nodiscard]] std::optional<SectionPoint> corrected(const SectionArc& arc,
                                                      const SectionPoint& guess,
                                                      const Vec3& normal) const {
    const std::optional<SectionPoint> found =
        arc.monotone ? correct_in_plane(patches_, guess, normal)
                     : descend_to_valley(patches_, guess, normal).place;
    return found && length(found->point - guess.point) <= chord_of(arc) ? found : std::nullopt;
  }

  // The point of the arcs whose height along their chord is this share of the chord's.
  [[nodiscard]] std::optional<SectionPoint> point_of(std::span<const SectionArc> arcs,
                                                     double share) const {
    const Vec3& start = arcs.front().ends[0].point;
    const Vec3 chord = arcs.back().ends[1].point - start;
    const auto height = [&](const SectionPoint& end) {
      return dot(end.point - start, chord) / dot(chord, chord);
    };
    for (const SectionArc& arc : arcs) {
      const double low = height(arc.ends[0]);
      const double high = height(arc.ends[1]);

      if (share <= high)
        return corrected(arc, lerp(arc.ends[0], arc.ends[1], (share - low) / (high - low)), chord);
    }
    return std::nullopt;
  }

  // Empty unless the arcs are a graph over their chord, which a loop is not.
  [[nodiscard]] std::optional<Nets> interpolant_of(std::span<const SectionArc> arcs) const {
    const Vec3 chord = arcs.back().ends[1].point - arcs.front().ends[0].point;
    if (!std::ranges::all_of(arcs, [&](const SectionArc& arc) {
          return dot(arc.ends[1].point - arc.ends[0].point, chord) > 0;
        }))
      return std::nullopt;
    Nets values;
    for (std::size_t k = 0; k <= kFitDegree; ++k) {
      std::optional<SectionPoint> node = k == 0 ? arcs.front().ends[0] : arcs.back().ends[1];
      if (k > 0 && k < kFitDegree) node = point_of(arcs, fit_nodes()[k]);
      if (!node) return std::nullopt;
      set_node(values, k, *node);
    }
    return Nets{interpolate(values[0]), interpolate(values[1]), interpolate(values[2])};
  }

  [[nodiscard]] Error error_of(std::span<const SectionArc> arcs, const Nets& nets) const {
    if (!arcs[0].monotone) return {error_of_valley(arcs, nets[0]), 1};
    double gain = 0;
    for (const SectionArc& arc : arcs) gain = std::max(gain, 1 + arc.monotone->gain);
    const double limit = std::max(goal_ / gain, floor_of(arcs));
    double residual = 0;
    for (std::size_t i = 0; i < 2 && residual <= limit; ++i)
      residual += residual_of(*patches_[i], nets[0], nets[i + 1], noise_, limit);
    return {residual, gain};
  }

  [[nodiscard]] double error_of_valley(std::span<const SectionArc> arcs,
                                       const FitNet& curve) const {
    double error = 0;
    for (const double t : {0.11, 0.5, 0.72, 0.98}) {
      const std::optional<SectionPoint> node = point_of(arcs, t);
      error = std::max(error,
                       node ? 2 * length(node->point - evaluate(curve, fit_basis(t))) : kInfinity);
    }
    return error;
  }

  void add(const FitNet& net, double deviation) {
    branch_.spans.push_back(net);
    branch_.deviation = std::max(branch_.deviation, deviation);
  }

  // Newton's method fails on a sliver of a patch, where the chord is as good.
  void add_chord(const SectionArc& arc) {
    Nets nets;
    for (std::size_t k = 0; k <= kFitDegree; ++k)
      set_node(nets, k, lerp(arc.ends[0], arc.ends[1], static_cast<double>(k) / kFitDegree));
    if (!arc.monotone) return add(nets[0], std::min(chord_of(arc), arc.slacks[0]));
    const double residual = residual_of(*patches_[0], nets[0], nets[1], noise_, kInfinity) +
                            residual_of(*patches_[1], nets[0], nets[2], noise_, kInfinity);
    add(nets[0], std::min(chord_of(arc), residual * (1 + arc.monotone->gain)));
  }

  PatchPair patches_;
  double goal_;
  double noise_;
  FittedBranch& branch_;
  int deep_halvings_ = 0;
};

}  // namespace

void fit_arcs(std::span<const SectionArc> arcs, double goal, FittedBranch& branch) {
  Fitter(arcs[0].patches, goal, branch).fit(arcs, 0);
}

}  // namespace rootbox::solver
