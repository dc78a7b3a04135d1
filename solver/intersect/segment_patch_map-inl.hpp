// A segment against a patch, as a Map for TransversalProblem. Projected along itself the segment is
// a point, and the patch passes through that point where two of its homogeneous coordinates vanish,
// so the equations are polynomial. If the patch is a curve, only a miss can be proved.
#if defined(ROOTBOX_INTERSECT_SEGMENT_PATCH_MAP_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ROOTBOX_INTERSECT_SEGMENT_PATCH_MAP_INL
#undef ROOTBOX_INTERSECT_SEGMENT_PATCH_MAP_INL
#else
#define ROOTBOX_INTERSECT_SEGMENT_PATCH_MAP_INL
#endif

#include "intersect/transversal_problem-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace rootbox::solver::HWY_NAMESPACE {

/// Each pole has four lanes, all times its weight: two offsets across the segment, the distance
/// past the segment's start, and the distance left to its end.
class SegmentPatchMap {
 public:
  // The buffers are large, and only the part in use is filled.
  SegmentPatchMap(const Patch& segment, const Patch& surface, double tolerance)
      : shape_{surface.degrees()[0], surface.degrees()[1]} {
    const Vec3 along = (segment.poles()[1] - segment.poles()[0]).weighted();
    const Vec3 side = perpendicular(along);
    const Frame frame = Frame::along({side, cross(along, side), along, -along});
    const Lanes seen = frame(along).lanes();
    length_ = seen[2];
    const Vec3 apart = segment.origin() - surface.origin();
    const Quad shift = Quad(Lanes{0, 0, 0, length_}) - frame(apart + segment.poles()[0].weighted());
    double heaviest = 0;
    for (std::size_t i = 0; i < shape_.count(); ++i) {
      const Pole& pole = surface.poles()[i];
      frame(pole.weighted()).plus(Quad(pole.weight()), shift).store(whole_[i].lanes);
      heaviest = std::max(heaviest, pole.weight());
    }
    // Two directions within `tilt` of the frame's first are at right angles to the exact segment.
    const double tilt =
        2 * (std::abs(seen[0]) + std::abs(seen[1]) + 2 * segment.point_error()) / length_ +
        16 * kRoundoff;
    const double size = length(apart) + segment.size() + surface.size() + length_;
    heaviest += surface.error().weight;
    // Two cuts of the net, and 64u for the frame, the mixing and the sums after them.
    const double rounding = 2 * subdivision_error(shape_.u + shape_.v) + 64 * kRoundoff;
    const double error = padded(heaviest * ((tilt + rounding) * size + 4 * segment.point_error()) +
                                surface.error().weighted + size * surface.error().weight);
    const double band =
        kToleranceBand * tolerance +
        kBandErrors * (segment.point_error() + surface.point_error() + 64 * kRoundoff * size);
    // A segment too short for a reliable direction gets an infinite slack, so that nothing is
    // proved.
    constexpr double kMostTilt = 1e-6;
    limits_ = {error, band,
               length_ > 0 && tilt < kMostTilt ? padded(heaviest * band + 2 * error) : kInfinity};
  }

  [[nodiscard]] const TransversalLimits& limits() const { return limits_; }

  bool cut(const Square& cell) {
    net_ = whole_.data();
    for (std::size_t axis = 0; axis < 2; ++axis) {
      if (cell[axis] == Interval(0, 1)) continue;
      cut_net(net_, shape_, axis, cell[axis], part_.data());
      net_ = part_.data();
    }
    QuadRange range = QuadRange::empty();
    for (std::size_t i = 0; i < shape_.count(); ++i) range.take(Quad(net_[i]));
    const Lanes least = range.low.lanes();
    const Lanes most = range.high.lanes();
    return !(std::max(least[0], least[1]) > limits_.slack ||
             std::min(std::min(most[0], most[1]), std::min(most[2], most[3])) < -limits_.slack);
  }

  [[nodiscard]] Parameters chord(std::size_t axis) const {
    const std::size_t last = shape_.count() - 1;
    const Quad diagonal = Quad(net_[last]) - Quad(net_[0]);
    if (shape_.v == 0) {
      // A curve has no second chord. A normal stands in for it, with a length far below the error.
      constexpr double kTiny = 1e-30;
      const Lanes along = diagonal.lanes();
      return axis == 0 ? Parameters{along[0], along[1]}
                       : Parameters{-kTiny * along[1], kTiny * along[0]};
    }
    const Quad other = Quad(net_[shape_.u]) - Quad(net_[last - shape_.u]);
    const Lanes twice = (axis == 0 ? diagonal + other : diagonal - other).lanes();
    return {0.5 * twice[0], 0.5 * twice[1]};
  }

  std::array<Interval, 2> remainders(const Mixing& m, const Parameters& gains) {
    const Quad by_x(Lanes{m[0][0], m[1][0], 0, 0});
    const Quad by_y(Lanes{m[0][1], m[1][1], 0, 0});
    const Quad kept(Lanes{0, 0, 1, 1});
    const Quad column_step = Quad(-gains[0] / static_cast<double>(shape_.u)) * Quad::unit(0);
    const Quad row_step =
        Quad(-gains[1] / static_cast<double>(std::max<std::size_t>(shape_.v, 1))) * Quad::unit(1);
    QuadRange range = QuadRange::empty();
    Quad row(0.0);
    for (std::size_t j = 0, index = 0; j <= shape_.v; ++j, row = row + row_step) {
      Quad linear = row;
      for (std::size_t i = 0; i <= shape_.u; ++i, ++index, linear = linear + column_step) {
        const Pole& pole = net_[index];
        const Quad mixed =
            (kept * Quad(pole)).plus(by_x, Quad(pole.lanes[0])).plus(by_y, Quad(pole.lanes[1]));
        mixed.store(part_[index].lanes);
        range.take(mixed + linear);
      }
    }
    const Lanes least = range.low.lanes();
    const Lanes most = range.high.lanes();
    return {{{least[0], most[0]}, {least[1], most[1]}}};
  }

  std::array<std::array<Interval, 2>, 2> slopes() {
    std::array<std::array<Interval, 2>, 2> result;
    for (std::size_t j = 0; j < (shape_.v > 0 ? 2 : 1); ++j) {
      const QuadRange steps = differences(part_.data(), shape_, j);
      const Lanes least = steps.low.lanes();
      const Lanes most = steps.high.lanes();
      const auto slope = [&](std::size_t k) {
        return slope_from(least[k], most[k], j == 0 ? shape_.u : shape_.v, limits_.error);
      };
      result[j] = {slope(0), slope(1)};
      steepness_[j] = hull(slope(2), slope(3)).magnitude();
    }
    return result;
  }

  [[nodiscard]] TransversalSample sample(const Parameters& at) const {
    const NetJet jet = evaluate_net(whole_.data(), shape_, at.data());
    const Lanes value = jet.value.lanes();
    return {value, {jet.slopes[0].lanes(), jet.slopes[1].lanes()}, (value[2] + value[3]) / length_};
  }

  /// A root clearly beyond an end of the segment is no hit. One near an end is left to the full
  /// search.
  bool record(const TransversalRoot& root, std::vector<PatchHit>& found) const {
    const auto& [value, slopes, weight] = root.sample;
    const auto change_within = [&](const Parameters& radii) {
      return padded(limits_.error + steepness_[0] * radii[0] + steepness_[1] * radii[1]);
    };
    const double clearance = change_within(root.far) + 2 * limits_.slack;
    const double to_an_end = std::min(value[2], value[3]);
    if (to_an_end < -clearance) return true;
    if (!(to_an_end > 2 * clearance)) return false;

    const double sum = value[2] + value[3];
    const double t = value[2] / sum;
    const auto t_slope = [&](std::size_t j) {
      return (slopes[j][2] - t * (slopes[j][2] + slopes[j][3])) / sum;
    };
    const double determinant = root.sample.determinant();
    const auto across = [&](std::size_t k) {
      return (t_slope(0) * slopes[1][k] - t_slope(1) * slopes[0][k]) * weight / determinant;
    };
    const double radius = limits_.band * length(Vec3{across(0), across(1), 1 / length_});
    const Interval enclosure =
        widened(t, padded(2 * change_within(root.near) / sum + 4 * kRoundoff));
    const double at = std::clamp(t - t_slope(0) * root.step[0] - t_slope(1) * root.step[1],
                                 enclosure.low, enclosure.high);
    found.push_back({.at = {at, root.at[0], root.at[1]},
                     .enclosure = {enclosure, root.enclosure[0], root.enclosure[1]},
                     .reach = {Interval(at - radius, at + radius), root.reach[0], root.reach[1]},
                     .kind = PatchHit::Kind::root,
                     .sense = {std::copysign(1.0, determinant), 0, 0}});
    return true;
  }

 private:
  static constexpr std::size_t kCapacity = (kMaxDegree + 1) * (kMaxDegree + 1);

  NetShape shape_;
  double length_ = 0;
  TransversalLimits limits_;
  Parameters steepness_{};  // Bounds the last two lanes' derivatives on the cell.
  const Pole* net_ = nullptr;
  alignas(32) std::array<Pole, kCapacity> whole_;
  alignas(32) std::array<Pole, kCapacity> part_;  // Cut, and then mixed.
};

}  // namespace rootbox::solver::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
