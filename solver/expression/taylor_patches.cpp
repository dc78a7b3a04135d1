#include "expression/taylor_patches.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <sstream>
#include <utility>

#include "polynomial/tensor.hpp"
#include "rootbox/error.hpp"

namespace rootbox::solver {
namespace {

// The order of the Taylor polynomials. A higher order needs fewer patches, but each patch costs a
// query more.
constexpr std::size_t kOrder = 11;
// The error to aim for, and the largest that is accepted, as fractions of the scale. The target is
// missed only next to a point with no derivative.
constexpr double kTargetError = 1e-12;
constexpr double kWorstError = 1e-7;
// A formula up to this size has one scale throughout. Its target error is then at most a hundredth
// of the default tolerance.
constexpr double kUniformSize = 1e3;
// Rounding alone errs by about kTargetError times this fraction of a point's distance from the
// origin.
constexpr double kFractionOfDistance = 1e-3;
// A patch's rounding error grows with its size, so a patch may span at most this many times its
// scale.
constexpr double kWidestPatch = 1024;
// Where the formulas are sampled to estimate their size, as fractions of the ranges. The spacing is
// uneven, so that the samples of a periodic formula are unlikely to share one phase.
constexpr std::array kSamplesInU{0.0, 0.13, 0.29, 0.47, 0.71, 0.89, 1.0};
constexpr std::array kSamplesInV{0.0, 0.37, 0.61, 1.0};
// The most windows to examine, which limits the time. A surface's series have more terms.
constexpr std::size_t kMostCurveWindows = 100'000;
constexpr std::size_t kMostSurfaceWindows = 8'000;

// Whether the error of a large formula follows its values nearby, or its size as a whole.
enum class Scale : std::uint8_t { local, global };

// Bisects the parameter ranges until the Taylor polynomial of each window is accurate enough.
class Converter {
 public:
  Converter(const Formulas& formulas, const Square& ranges, Scale scale)
      : formulas_(formulas),
        ranges_(ranges),
        is_surface_(formulas.unknowns.size() == 2),
        scale_(scale) {
    Box3 box = kEmptyBox;
    for (const double s : kSamplesInU) {
      for (const double t : kSamplesInV) {
        const Square at{std::lerp(ranges[0].low, ranges[0].high, s),
                        std::lerp(ranges[1].low, ranges[1].high, t)};
        box = hull(box, range_on(at));
        if (!is_bounded(box)) refuse("is unbounded", at);
      }
    }
    size_ = length(widths(box)) + kFractionOfDistance * farthest(box);
  }

  // The patches, or none if a local scale would take too many.
  std::vector<FormulaPatch> run() && {
    const std::size_t most_visits = is_surface_ ? kMostSurfaceWindows : kMostCurveWindows;
    std::vector<Square> windows{ranges_};
    for (std::size_t visits = 0; !windows.empty(); ++visits) {
      Square window = windows.back();
      windows.pop_back();
      if (visits > most_visits && scale_ == Scale::local && size_ > kUniformSize) return {};
      if (visits > most_visits) refuse("has no derivative, or too many waves,", window);
      const std::optional<std::size_t> axis = convert(window);
      if (!axis) continue;
      Square upper = window;
      upper[*axis].low = window[*axis].high = window[*axis].middle();
      windows.insert(windows.end(), {upper, window});
    }
    return std::move(patches_);
  }

 private:
  [[noreturn]] void refuse(const char* cause, const Square& window) const {
    std::ostringstream text;
    text.imbue(std::locale::classic());
    text << "the formula " << cause << " near " << (is_surface_ ? "u = " : "t = ")
         << window[0].middle();
    if (is_surface_) text << ", v = " << window[1].middle();
    throw Error(text.str());
  }

  // The results' Taylor series about every point of `centre`, in variables that run from -1 to 1
  // across the window.
  std::optional<std::vector<TaylorSeries>> series_at(const Square& centre, const Square& window,
                                                     std::size_t order) {
    std::vector<TaylorSeries> unknowns;
    for (std::size_t k = 0; k < formulas_.unknowns.size(); ++k) {
      TaylorSeries& x = unknowns.emplace_back(order, is_surface_, centre[k]);
      if (order > 0) x(1 - k, k) = 0.5 * (Interval(window[k].high) - window[k].low);
    }
    return expander_.expand(formulas_, unknowns);
  }

  // The length relative to which the error is measured, for a patch within this box.
  [[nodiscard]] double scale_in(const Box3& box) const {
    return scale_ == Scale::global ? size_ : std::min(size_, local_scale(box));
  }

  static double local_scale(const Box3& box) {
    const double nearest = std::max({box.x.mignitude(), box.y.mignitude(), box.z.mignitude()});
    return std::max(kUniformSize, kFractionOfDistance * nearest);
  }

  Box3 range_on(const Square& window) {
    const auto values = series_at(window, window, 0);
    if (!values) refuse("is undefined", window);
    return {(*values)[0](0, 0), (*values)[1](0, 0), (*values)[2](0, 0)};
  }

  // Adds the window's patch, or returns the axis along which to bisect the window.
  std::optional<std::size_t> convert(const Square& window) {
    Square centre;
    Square around;
    for (std::size_t k = 0; k < formulas_.unknowns.size(); ++k) {
      centre[k] = 0.5 * (Interval(window[k].low) + window[k].high);
      around[k] = intersection(ranges_[k], widened(window[k], kInflation * window[k].width()));
    }
    const auto over_window = series_at(around, window, kOrder);
    auto series = over_window ? series_at(centre, window, kOrder) : std::nullopt;
    if (!series) return convert_nonsmooth(window);
    // Without this limit, bisection would follow a singularity through a thousand powers of two.
    constexpr double kLargestCoordinate = 1e15;
    if (std::ranges::any_of(*series, [](const TaylorSeries& x) {
          return x(0, 0).mignitude() > kLargestCoordinate;
        }))
      refuse("is unbounded, or above 1e15,", window);
    double remainder = 0;
    double rounding = 0;
    Parameters axis_error{};  // How much of the remainder is due to each parameter.
    for (std::size_t c = 0; c < 3; ++c) {
      TaylorSeries& terms = (*series)[c];
      terms.for_each_term(kOrder, [&](std::size_t i, std::size_t j) {
        rounding += terms(i, j).width();
        if (i + j < kOrder) return;
        terms(i, j) = (*over_window)[c](i, j);
        const double width = terms(i, j).width();
        remainder += width;
        axis_error = {axis_error[0] + static_cast<double>(i) * width,
                      axis_error[1] + static_cast<double>(j) * width};
      });
    }
    if (!(remainder + rounding < kInfinity)) return convert_nonsmooth(window);
    const double scale =
        scale_in({(*over_window)[0](0, 0), (*over_window)[1](0, 0), (*over_window)[2](0, 0)});
    if (remainder > std::max(kTargetError * scale, std::min(rounding, kWorstError * scale))) {
      const std::size_t axis = axis_error[1] > axis_error[0] ? 1 : 0;
      return is_divisible(window[axis]) ? axis : convert_nonsmooth(window);
    }
    Patch patch = patch_of(*series);
    if (scale_ == Scale::local && patch.size() > kWidestPatch * local_scale(patch.bounds())) {
      const std::size_t axis = longer_side(patch);
      if (is_divisible(window[axis])) return axis;
    }
    patches_.push_back({window, std::move(patch)});
    return std::nullopt;
  }

  static std::size_t longer_side(const Patch& patch) {
    const std::span<const Pole> poles = patch.poles();
    const std::size_t columns = patch.degrees()[0] + 1;
    Parameters lengths{};
    for (std::size_t k = 0; k < poles.size(); ++k) {
      if (k % columns > 0) lengths[0] += length((poles[k] - poles[k - 1]).weighted());
      if (k >= columns) lengths[1] += length((poles[k] - poles[k - columns]).weighted());
    }
    return lengths[1] > lengths[0] ? 1 : 0;
  }

  static bool is_divisible(Interval side) {
    return side.low < side.middle() && side.middle() < side.high;
  }

  // Like `convert`, for a window with no usable Taylor series. Near a point with no derivative, a
  // curve's window is bisected until its whole image is within the error, and then becomes a
  // degenerate segment. A surface is refused there.
  std::optional<std::size_t> convert_nonsmooth(const Square& window) {
    const Box3 box = range_on(window);
    const auto fraction = [&](std::size_t k) { return window[k].width() / ranges_[k].width(); };
    if (is_surface_) {
      // A heuristic: a window this small with no series is taken to contain a singularity.
      constexpr double kLeastFraction = 1e-9;
      if (std::max(fraction(0), fraction(1)) < kLeastFraction) refuse("has no derivative", window);
      return fraction(1) > fraction(0) ? 1 : 0;
    }
    const double spread = length(widths(box));
    if (!(spread <= kTargetError * scale_in(box)) && is_divisible(window[0])) return 0;
    if (!(spread <= kWorstError * size_)) refuse("jumps or is unbounded", window);
    patches_.push_back({window, Patch::segment(box, box)});
    return std::nullopt;
  }

  // The change of basis would magnify the coefficients' widths, so the widths are added afterwards.
  [[nodiscard]] Patch patch_of(std::span<const TaylorSeries> series) const {
    Degrees degrees{1, is_surface_ ? 1U : 0U};
    for (const TaylorSeries& terms : series) {
      terms.for_each_term(kOrder, [&](std::size_t i, std::size_t j) {
        if (terms(i, j) != Interval(0))
          degrees = {std::max(degrees[0], i), std::max(degrees[1], j)};
      });
    }
    const std::size_t count = (degrees[0] + 1) * (degrees[1] + 1);
    std::array<std::vector<Interval>, 3> nets;
    for (std::size_t c = 0; c < 3; ++c) {
      std::vector<Interval> powers(count);
      double error = 0;
      series[c].for_each_term(kOrder, [&](std::size_t i, std::size_t j) {
        if (i > degrees[0] || j > degrees[1]) return;
        if (i + j > 0) powers[j * (degrees[0] + 1) + i] = series[c](i, j).middle();
        error += series[c](i, j).radius();
      });
      const Tensor tensor = Tensor::from_powers({degrees[0], degrees[1]}, std::move(powers),
                                                Square{Interval(-1, 1), Interval(-1, 1)});
      for (const Interval coefficient : tensor.coefficients())
        nets[c].push_back(widened(coefficient, padded(error)));
    }
    std::vector<IntervalPole> poles;
    for (std::size_t k = 0; k < count; ++k) poles.push_back({{nets[0][k], nets[1][k], nets[2][k]}});
    return Patch::enclosing(
        {series[0](0, 0).middle(), series[1](0, 0).middle(), series[2](0, 0).middle()}, poles,
        degrees);
  }

  const Formulas& formulas_;
  Square ranges_;
  bool is_surface_;
  Scale scale_;
  double size_ = 0;
  TaylorExpander expander_;
  std::vector<FormulaPatch> patches_;
};

}  // namespace

std::vector<FormulaPatch> patches_of(const Formulas& formulas, const Square& ranges) {
  std::vector<FormulaPatch> patches = Converter(formulas, ranges, Scale::local).run();
  return patches.empty() ? Converter(formulas, ranges, Scale::global).run() : std::move(patches);
}

}  // namespace rootbox::solver
