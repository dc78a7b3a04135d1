// Proves that a - b has exactly one root in a cell, by Krawczyk's test round the result of Newton's
// method, and bounds the root's reach: the parameters at which a and b are in the tolerance band.
#if defined(ROOTBOX_INTERSECT_ROOT_PROVER_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ROOTBOX_INTERSECT_ROOT_PROVER_INL
#undef ROOTBOX_INTERSECT_ROOT_PROVER_INL
#else
#define ROOTBOX_INTERSECT_ROOT_PROVER_INL
#endif

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <variant>

#include "certify/krawczyk.hpp"
#include "certify/newton.hpp"
#include "intersect/difference_map-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace rootbox::solver::HWY_NAMESPACE {

/// The thresholds of a search, as distances.
struct Thresholds {
  double tolerance = 0;
  double band = 0;   ///< What is within it is kept. It is at least the tolerance.
  double slack = 0;  ///< The band plus the noise: no computed value of F in the band is larger.
};

/// The proof failed, and the cell must be settled or split.
struct Unproved {};
/// No point of the cell is in the tolerance band.
struct ProvedEmpty {};
/// A PatchHit here is a root, the only one in its cell.
using RootOutcome = std::variant<Unproved, ProvedEmpty, PatchHit>;

template <std::size_t N>
using KrawczykTest = Krawczyk<typename DifferenceMap<N>::Matrix, typename DifferenceMap<N>::Point>;

/// One attempt at a proof, on the map's current cell.
template <std::size_t N>
class RootProver {
 public:
  RootProver(DifferenceMap<N>& map, const KrawczykTest<N>& test, const Thresholds& thresholds)
      : map_(map), test_(test), thresholds_(thresholds) {}

  /// `clipped` is what clipping left of the map's cell.
  RootOutcome prove(const Cell& clipped) {
    const Region region = inflated_cell();
    Point x{};
    for (std::size_t j = 0; j < N; ++j) x[j] = clipped[j].middle();
    Sample last;
    const auto newton_step = [&](const Point& at, Point& step) HWY_ATTR {
      last = map_.sample(at);
      step = last.step;
      return last.converged ? NewtonState::converged : NewtonState::moving;
    };
    if (!polish(x, region, newton_step)) return Unproved{};

    PatchHit root;
    if (!confine_around(x, last, 0, root.enclosure) ||
        !confine_around(x, last, thresholds_.band, root.reach))
      return Unproved{};
    for (std::size_t j = 0; j < N; ++j) {
      root.reach[j] = intersection(root.reach[j], clipped[j]);
      if (root.reach[j].is_empty()) return ProvedEmpty{};
    }
    // Without a root of its own the cell may still hold a contact, which the linear model measures.
    if (!lies_in_cell(root.enclosure, region, clipped) || !solves_extra_equations(last))
      return Unproved{};

    for (std::size_t j = 0; j < N; ++j) {
      const Interval inside = intersection(root.enclosure[j], {0, 1});
      root.at[j] = std::clamp(x[j] - last.step[j], inside.low, inside.high);
    }
    root.kind = PatchHit::Kind::root;
    root.sense = sense_of<N>(last.tangents);
    const std::optional<Cell> reach = tight_reach(last.tangents, root);
    if (!reach) return Unproved{};
    root.reach = *reach;
    return root;
  }

 private:
  using Point = typename DifferenceMap<N>::Point;
  using Sample = typename DifferenceMap<N>::Sample;
  using Region = std::array<Interval, N>;

  // The bounds on the derivatives hold here, so a root on a side of the cell can be proved too.
  [[nodiscard]] Region inflated_cell() const {
    Region region;
    for (std::size_t j = 0; j < N; ++j) {
      const Interval side = map_.cell()[j];
      const double margin = 0.5 * kInflation * side.width();
      region[j] = {side.low - margin, side.high + margin};
    }
    return region;
  }

  // Sets `around` to hold every point of the inflated cell at which the first N lanes are within
  // `allowance` of zero. False: Krawczyk's test fails.
  bool confine_around(const Point& x, const Sample& at, double allowance, Cell& around) const {
    Point residual{};
    Point radius{};
    for (std::size_t k = 0; k < N; ++k) {
      residual[k] = padded((std::abs(at.residual[k]) + at.error + allowance) / map_.gain(k));
    }
    if (!test_.radius(residual, radius)) return false;
    for (std::size_t j = 0; j < N; ++j) {
      around[j] = widened(x[j], padded(radius[j] * map_.cell()[j].width()));
    }
    return true;
  }

  // An enclosure within the region proves that the root exists. One that misses the clipped cell
  // holds a neighbour's root.
  static bool lies_in_cell(const Cell& enclosure, const Region& region, const Cell& clipped) {
    for (std::size_t j = 0; j < N; ++j) {
      if (!region[j].contains(enclosure[j]) || !clipped[j].meets(enclosure[j])) return false;
    }
    return true;
  }

  // With fewer than three unknowns, the lanes that Newton's method ignores must vanish too, up to
  // the sample's error and the rounding of the operands' coordinates.
  [[nodiscard]] bool solves_extra_equations(const Sample& at) const {
    const double rounding = 4 * at.error + 16 * kRoundoff * length(map_.curve().origin());
    const double limit = std::min(rounding, thresholds_.tolerance + map_.noise());
    for (std::size_t k = N; k < 3; ++k) {
      if (!(std::abs(at.residual[k]) <= limit)) return false;
    }
    return true;
  }

  // Krawczyk's reach can be many times too wide, which would merge the two sides of a thin wall, so
  // it is compared with the reach of the tangents. Empty: only a smaller cell can give a tight one.
  std::optional<Cell> tight_reach(const Columns& tangents, const PatchHit& root) {
    // In units of the slack: the reach of a root at an angle of about seven degrees.
    constexpr double kLongReach = 8;
    // Krawczyk's reach is good enough up to twice the width of the tangents' reach.
    constexpr double kMostRadii = 4;
    const double slack = thresholds_.slack;
    const std::array<Vec3, 4> rows = separating_directions<N>(tangents);
    Cell linear_reach;
    bool is_tiny = true;
    bool is_tight = true;
    bool is_long = false;
    bool leaves_patch = false;
    for (std::size_t j = 0; j < N; ++j) {
      const double radius = slack * length(rows[j]) / std::abs(dot(rows[j], tangents[j]));
      is_tiny = is_tiny && radius < kInflation * map_.cell()[j].width();
      is_tight = is_tight && root.reach[j].width() <= kMostRadii * radius;
      is_long = is_long || radius * length(tangents[j]) > kLongReach * slack;
      leaves_patch = leaves_patch || radius > std::min(root.at[j], 1 - root.at[j]);
      linear_reach[j] = {std::max(root.at[j] - radius, 0.0), std::min(root.at[j] + radius, 1.0)};
    }
    // The tangents know nothing of the patches' ends, past which the operands are not in contact.
    const bool must_be_cut = is_long && leaves_patch;
    // On a tiny part of the cell F is as good as linear, so the tangents' reach is the true one.
    if (is_tiny) {
      if (!must_be_cut) return linear_reach;
      return cut_reach(linear_reach, root, tangent_model(tangents, root, linear_reach),
                       linear_reach);
    }
    if (is_tight && !must_be_cut) return root.reach;
    if (!map_.is_flat(thresholds_.tolerance)) return std::nullopt;
    return cut_reach(root.reach, root, map_.linear_model(), map_.cell());
  }

  // F on a tiny cell round the root.
  [[nodiscard]] LinearModel tangent_model(const Columns& tangents, const PatchHit& root,
                                          const Cell& cell) const {
    LinearModel model{{}, {}, N, map_.noise()};
    for (std::size_t j = 0; j < N; ++j) {
      model.corner = model.corner + (cell[j].low - root.at[j]) * tangents[j];
      model.chords[j] = cell[j].width() * tangents[j];
    }
    return model;
  }

  // The root, and the part of `reach` in which `model` is in the tolerance band. The model stands
  // for F on `domain`.
  [[nodiscard]] Cell cut_reach(Cell reach, const PatchHit& root, const LinearModel& model,
                               const Cell& domain) const {
    Cell part = unit_cube<N>();
    const bool has_contact = confine(model, {}, thresholds_.band, part);
    for (std::size_t j = 0; j < N; ++j) {
      const Interval kept = has_contact ? parameters_of(domain[j], part[j]) : Interval::empty();
      reach[j] = hull(intersection(reach[j], kept), root.at[j]);
    }
    return reach;
  }

  DifferenceMap<N>& map_;
  const KrawczykTest<N>& test_;
  const Thresholds& thresholds_;
};

}  // namespace rootbox::solver::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
