// Two polynomial equations F = 0 in two unknowns, as a problem for the search. It takes the
// transversal case, in which every root is simple and well inside its cell, and gives up on any
// other.
//
// Let G = M F on a cell, with |dG[k]/ds[k]| >= d[k] and |dG[k]/ds[1 - k]| <= c[k], and let C be the
// matrix (d[0], -c[0]; -c[1], d[1]). If det C > 0, the mean value theorem gives |y - x| <=
// inverse(C) |G(y) - G(x)| for any two points. So there is at most one root, and by Miranda's
// theorem there is one within inverse(C) |G(x)| of x, provided that this box lies in the cell.
#if defined(ROOTBOX_INTERSECT_TRANSVERSAL_PROBLEM_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ROOTBOX_INTERSECT_TRANSVERSAL_PROBLEM_INL
#undef ROOTBOX_INTERSECT_TRANSVERSAL_PROBLEM_INL
#else
#define ROOTBOX_INTERSECT_TRANSVERSAL_PROBLEM_INL
#endif

#include <optional>
#include <vector>

#include "certify/newton.hpp"
#include "intersect/patch_hit.hpp"
#include "polynomial/bernstein.hpp"
#include "simd/net-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace rootbox::solver::HWY_NAMESPACE {

/// The rows of the preconditioner M. Each has a 1-norm of at most 1, so mixing enlarges no error.
using Mixing = std::array<Parameters, 2>;

/// F and its derivatives are in lanes 0 and 1. F is a distance times `weight`.
struct TransversalSample {
  Lanes value{};
  std::array<Lanes, 2> slopes{};
  double weight = 1;

  [[nodiscard]] double determinant() const {
    return slopes[0][0] * slopes[1][1] - slopes[1][0] * slopes[0][1];
  }
};

struct TransversalRoot {
  TransversalSample sample;  ///< At a point that is one Newton `step` from `at`.
  Parameters step{};
  Parameters at{};
  Square enclosure;
  Square reach;
  /// How far from the sample the root may be, as shares of the cell.
  Parameters near{};
  /// The same bound for any point in the tolerance band.
  Parameters far{};
};

struct TransversalLimits {
  double error = 0;  ///< Of a coefficient or a value of F, mixed or not.
  double band = 0;   ///< The tolerance band, as a distance.
  double slack = 0;  ///< No computed value of F within the band is larger.
};

/// A `Map` gives F. On each cell its members are called in this order, until one decides the cell:
///   cut(cell)                 False if F is proved to be beyond the slack.
///   chord(j)                  About the change of F across the cell.
///   remainders(mixing, gains) The range of G[k] - gains[k] s[k], up to the error.
///   slopes()                  Entry [j][k] holds dG[k]/ds[j].
///   sample(at)
///   record(root, found)       False if the root is not clear of the boundaries.
template <class Map>
class TransversalProblem {
 public:
  TransversalProblem(Map& map, std::vector<PatchHit>& found)
      : map_(map), limits_(map.limits()), found_(found) {}

  bool contract(Square& cell) {
    --cells_left_;
    searched_ = cell;
    if (!map_.cut(cell)) return false;
    const Parameters u = map_.chord(0);
    const Parameters v = map_.chord(1);
    const double determinant = u[0] * v[1] - u[1] * v[0];
    const auto scale_for = [&](const Parameters& chord) {
      constexpr double kLeastLength = 1e-140;  // Keeps the scale of a zero chord finite.
      return std::copysign(1 - 8 * kRoundoff, determinant) /
             (std::abs(chord[0]) + std::abs(chord[1]) + kLeastLength);
    };
    const Parameters scales{scale_for(v), scale_for(u)};
    mixing_ = {{{scales[0] * v[1], -scales[0] * v[0]}, {-scales[1] * u[1], scales[1] * u[0]}}};
    const Parameters gains{scales[0] * determinant, scales[1] * determinant};
    const std::array<Interval, 2> remainders = map_.remainders(mixing_, gains);
    for (std::size_t k = 0; k < 2; ++k) {
      const double least = -remainders[k].high - limits_.slack;
      const double most = limits_.slack - remainders[k].low;
      if (least > gains[k] || most < 0) return false;
      // The margin is far above the rounding, and keeps a root clear of the new sides.
      constexpr double kMargin = 1.0 / 64;
      const double width = cell[k].width();
      if (least > kMargin * gains[k]) cell[k].low += (least / gains[k] - kMargin) * width;
      if (most < (1 - kMargin) * gains[k]) cell[k].high -= (1 - kMargin - most / gains[k]) * width;
    }
    return true;
  }

  bool certify(const Square& cell) {
    slopes_ = map_.slopes();
    const Parameters diagonal{slopes_[0][0].low, slopes_[1][1].low};
    const Parameters off_diagonal{slopes_[1][0].magnitude(), slopes_[0][1].magnitude()};
    // Near to singular, the determinant would lose the digits that `padded` counts on.
    constexpr double kMostCancellation = 64;
    const double determinant = diagonal[0] * diagonal[1] - off_diagonal[0] * off_diagonal[1];
    if (!(diagonal[0] > 0 && diagonal[1] > 0 &&
          kMostCancellation * determinant > diagonal[0] * diagonal[1]))
      return false;

    TransversalRoot root;
    Parameters x = middle(cell);
    if (!polish(x, cell, [&](const Parameters& at, Parameters& step) HWY_ATTR {
          return newton_step(at, step, root);
        }))
      return false;
    const double residual =
        std::max(std::abs(root.sample.value[0]), std::abs(root.sample.value[1]));
    const double spread = limits_.band * root.sample.weight / std::abs(root.sample.determinant());
    bool is_clear = true;
    for (std::size_t j = 0; j < 2; ++j) {
      const double sensitivity = (diagonal[1 - j] + off_diagonal[j]) / determinant;
      const double width = searched_[j].width();
      root.near[j] = padded(sensitivity * (residual + limits_.error));
      root.far[j] = padded(sensitivity * (residual + limits_.error + limits_.slack));
      root.enclosure[j] = widened(x[j], padded(root.near[j] * width));
      root.at[j] = std::clamp(x[j] - root.step[j], root.enclosure[j].low, root.enclosure[j].high);
      // On a tiny part of the cell F is as good as linear, and the tangents give the reach.
      const Lanes& across = root.sample.slopes[1 - j];
      const double radius = spread * std::sqrt(across[0] * across[0] + across[1] * across[1]);
      root.reach[j] = {root.at[j] - radius, root.at[j] + radius};
      is_clear = is_clear && radius < kInflation * width &&
                 searched_[j].contains(widened(x[j], 2 * root.far[j] * width));
    }
    is_clear = is_clear && map_.record(root, found_);
    if (!is_clear) cells_left_ = 0;
    return is_clear;
  }

  static bool settle(const Square& /*cell*/) { return false; }
  [[nodiscard]] bool gives_up() const { return cells_left_ == 0; }

  std::optional<Square> split(Square& cell) {
    constexpr double kLeastWidth = 0x1p-20;  // Only a nearly singular root needs a smaller cell.
    if (std::min(cell[0].width(), cell[1].width()) < kLeastWidth) cells_left_ = 0;
    const Parameters kept{cell[0].width() / searched_[0].width(),
                          cell[1].width() / searched_[1].width()};
    // Clipping did better than a bisection would, so it is repeated.
    if (kept[0] * kept[1] < 0.5) return std::nullopt;
    const auto bend = [&](std::size_t j) {
      return (slopes_[j][0].width() + slopes_[j][1].width()) * kept[j] * kept[j];
    };
    const std::size_t best = bend(0) >= bend(1) ? 0 : 1;
    // Symmetric operands have their roots in the middle, and a root on a cell's side ends the
    // shortcut.
    constexpr double kOffCentre = 0.4903;
    Square lower = cell;
    lower[best].high = cell[best].low += kOffCentre * cell[best].width();
    return lower;
  }

 private:
  NewtonState newton_step(const Parameters& at, Parameters& step, TransversalRoot& root) const {
    const TransversalSample& s = root.sample = map_.sample(at);
    const double inverse = 1 / s.determinant();
    step = root.step = {inverse * (s.value[0] * s.slopes[1][1] - s.value[1] * s.slopes[1][0]),
                        inverse * (s.value[1] * s.slopes[0][0] - s.value[0] * s.slopes[0][1])};
    return std::abs(s.value[0]) <= limits_.error && std::abs(s.value[1]) <= limits_.error
               ? NewtonState::converged
               : NewtonState::moving;
  }

  Map& map_;
  TransversalLimits limits_;
  std::vector<PatchHit>& found_;
  // Transversal roots take few cells. More are likely to be wasted on a tangency.
  static constexpr int kMostCells = 64;
  int cells_left_ = kMostCells;

  Square searched_;  // The cell as it was before `contract`.
  Mixing mixing_{};
  std::array<std::array<Interval, 2>, 2> slopes_;
};

/// The range of a lane's derivative, from that of the differences of its coefficients. A difference
/// has the errors of two coefficients, and a third covers its rounding.
inline Interval slope_from(double least, double most, std::size_t degree, double error) {
  const auto n = static_cast<double>(degree);
  return {n * (least - 3 * error), n * (most + 3 * error)};
}

}  // namespace rootbox::solver::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
