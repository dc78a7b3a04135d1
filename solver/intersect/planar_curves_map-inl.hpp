// The difference of two polynomial curves in the plane z = 0, as a Map for TransversalProblem.
#if defined(ROOTBOX_INTERSECT_PLANAR_CURVES_MAP_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ROOTBOX_INTERSECT_PLANAR_CURVES_MAP_INL
#undef ROOTBOX_INTERSECT_PLANAR_CURVES_MAP_INL
#else
#define ROOTBOX_INTERSECT_PLANAR_CURVES_MAP_INL
#endif

#include "intersect/transversal_problem-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace rootbox::solver::HWY_NAMESPACE {

/// F(s, t) = a(s) - b(t). Both curves get one degree N, and share their vectors: a has the first
/// two lanes, and -b the last two. Each coordinate fills both of a curve's lanes, so that mixing
/// needs no shuffle.
template <std::size_t N>
class PlanarCurvesMap {
 public:
  PlanarCurvesMap(const Patch& a, const Patch& b, double tolerance) {
    const Vec3 apart = a.origin() - b.origin();
    const std::array<Vec3, N + 1> of_a = points_of(a);
    const std::array<Vec3, N + 1> of_b = points_of(b);
    for (std::size_t i = 0; i <= N; ++i) {
      const Vec3 p = apart + of_a[i];
      const Vec3 q = -of_b[i];
      whole_[0][i] = Quad(Lanes{p.x, p.x, q.x, q.x});
      whole_[1][i] = Quad(Lanes{p.y, p.y, q.y, q.y});
      points_[i] = Quad(Lanes{p.x, p.y, q.x, q.y});
    }
    const double size = length(apart) + a.size() + b.size();
    // Two cuts of a strip, and 64u for the degree elevation, the mixing and the sums after it.
    const double error = padded(a.point_error() + b.point_error() +
                                (2 * subdivision_error(N) + 64 * kRoundoff) * size);
    const double band = kToleranceBand * tolerance + kBandErrors * error;
    limits_ = {error, band, padded(band + 2 * error)};
  }

  [[nodiscard]] const TransversalLimits& limits() const { return limits_; }

  bool cut(const Square& cell) {
    const Quad drop = by_curve(cell[0].low, cell[1].low);
    const Quad keep = (by_curve(cell[0].high, cell[1].high) - drop) / (Quad(1.0) - drop);
    for (std::size_t axis = 0; axis < 2; ++axis) {
      Strip c = whole_[axis];
      cut_strip(c, N, drop, keep);
      part_[axis] = c;
      QuadRange range = QuadRange::empty();
      for (const Quad x : c) range.take(x);
      const Lanes least = range.low.lanes();
      const Lanes most = range.high.lanes();
      if (least[0] + least[2] > limits_.slack || most[0] + most[2] < -limits_.slack) return false;
    }
    return true;
  }

  [[nodiscard]] Parameters chord(std::size_t j) const {
    return {(part_[0][N] - part_[0][0]).lanes()[2 * j], (part_[1][N] - part_[1][0]).lanes()[2 * j]};
  }

  std::array<Interval, 2> remainders(const Mixing& m, const Parameters& gains) {
    const Quad by_x(Lanes{m[0][0], m[1][0], m[0][0], m[1][0]});
    const Quad by_y(Lanes{m[0][1], m[1][1], m[0][1], m[1][1]});
    const Quad linear(Lanes{gains[0], 0, 0, gains[1]});
    QuadRange range = QuadRange::empty();
    for (std::size_t i = 0; i <= N; ++i) {
      mixed_[i] = (by_x * part_[0][i]).plus(by_y, part_[1][i]);
      range.take(mixed_[i].plus(linear, Quad(-static_cast<double>(i) / N)));
    }
    const Lanes least = range.low.lanes();
    const Lanes most = range.high.lanes();
    return {{{least[0] + least[2], most[0] + most[2]}, {least[1] + least[3], most[1] + most[3]}}};
  }

  [[nodiscard]] std::array<std::array<Interval, 2>, 2> slopes() const {
    QuadRange steps = QuadRange::empty();
    for (std::size_t i = 0; i < N; ++i) steps.take(mixed_[i + 1] - mixed_[i]);
    const Lanes least = steps.low.lanes();
    const Lanes most = steps.high.lanes();
    const auto slope = [&](std::size_t k) {
      return slope_from(least[k], most[k], N, limits_.error);
    };
    return {{{slope(0), slope(1)}, {slope(2), slope(3)}}};
  }

  [[nodiscard]] TransversalSample sample(const Parameters& at) const {
    const StripJet jet = evaluate_strip(N, by_curve(at[0], at[1]),
                                        [&](std::size_t i) HWY_ATTR { return points_[i]; });
    const Lanes value = jet.value.lanes();
    const Lanes slope = jet.slope.lanes();
    return {{value[0] + value[2], value[1] + value[3]},
            {{{slope[0], slope[1]}, {slope[2], slope[3]}}}};
  }

  static bool record(const TransversalRoot& root, std::vector<PatchHit>& found) {
    found.push_back({.at = {root.at[0], root.at[1], 0},
                     .enclosure = {root.enclosure[0], root.enclosure[1], 0},
                     .reach = {root.reach[0], root.reach[1], 0},
                     .kind = PatchHit::Kind::root,
                     .sense = {0, 0, root.sample.determinant()}});
    return true;
  }

 private:
  using Strip = std::array<Quad, N + 1>;

  static Quad by_curve(double a, double b) { return Quad(Lanes{a, a, b, b}); }

  // The control points after degree elevation to N.
  static std::array<Vec3, N + 1> points_of(const Patch& curve) {
    std::array<Vec3, N + 1> points;
    for (std::size_t i = 0; i <= N; ++i)
      points[i] = curve.poles()[std::min(i, curve.degrees()[0])].weighted();
    for (std::size_t degree = curve.degrees()[0] + 1; degree <= N; ++degree) {
      for (std::size_t i = degree - 1; i > 0; --i)
        points[i] = points[i] + static_cast<double>(i) / static_cast<double>(degree) *
                                    (points[i - 1] - points[i]);
    }
    return points;
  }

  TransversalLimits limits_;
  std::array<Strip, 2> whole_;  // By coordinate.
  std::array<Strip, 2> part_;
  Strip mixed_;
  Strip points_;
};

}  // namespace rootbox::solver::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
