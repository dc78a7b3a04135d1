#include "section/pcurve.hpp"

#include <algorithm>
#include <cmath>

#include "section/occt_curves.hpp"

namespace rootbox::adapters {
namespace {

using solver::Primitive;

// A plane's parameters are affine in the point, so each curve keeps its kind.
Pcurve on_plane(const Segment& segment, std::span<const Piece> pieces, const Primitive& plane,
                double tolerance) {
  const auto flat = [&](const Vec3& v) {
    return Vec3{dot(plane.axes[0], v), dot(plane.axes[1], v), 0};
  };
  double error = 0;
  for (const double share : {0.0, 0.3, 0.7, 1.0}) {
    if (!segment.range.is_bounded()) break;
    const Vec3 point =
        segment.branch->point(std::lerp(segment.range.low, segment.range.high, share));
    error = std::max(error, std::abs(plane.local(point).z));
  }
  if (const solver::SectionConic* conic = segment.branch->conic())
    return {curve_in_plane(
                {conic->kind, flat(conic->origin - plane.origin), flat(conic->x), flat(conic->y)}),
            error};
  std::vector<Piece> flattened;
  for (const Piece& piece : pieces) {
    std::vector<solver::Pole> poles;
    for (const solver::Pole& pole : piece.patch.poles())
      poles.push_back(solver::Pole::of(flat(pole.weighted()), pole.weight()));
    flattened.push_back(
        {{std::move(poles), piece.patch.degrees(), flat(piece.patch.origin() - plane.origin), {}},
         piece.spans});
  }
  return {curve_in_plane(flattened, tolerance), error + 2 * tolerance};
}

// Interpolates the feet of a segment's points, each found from the last.
class PcurveFitter {
 public:
  PcurveFitter(const Segment& segment, SectionFace& face, double tolerance)
      : branch_(*segment.branch), whole_(segment.range), face_(face), tolerance_(tolerance) {
    // An end may lie on a seam or a pole, so the side is taken from a point further on. A node may
    // also lie a little beyond the end of a spline surface.
    constexpr double kReach = 1024;
    constexpr double kInner = 0.02;
    reach_ = kReach * (tolerance + branch_.deviation());
    const Interval range = segment.range;
    previous_ =
        face.foot(branch_.point(range.is_bounded() ? std::lerp(range.low, range.high, kInner)
                                                   : std::clamp(0.0, range.low, range.high)),
                  reach_);
  }

  // Circles and rulings of primitives are straight in the parameters. Null if this one is not.
  Handle(Geom2d_Curve) fit_line(Interval range) {
    const std::optional<Foot> start = previous_;
    const bool is_endless = !range.is_bounded();
    if (is_endless)
      range = intersection(range, widened(Interval(std::clamp(0.0, range.low, range.high)), 1));
    std::array<Sample, 5> samples;
    for (std::size_t i = 0; i < samples.size(); ++i)
      samples[i] = sample(std::lerp(range.low, range.high, 0.1 + 0.2 * static_cast<double>(i)));
    const Vec3 step = (samples.back().at - samples.front().at) / 4;
    double error = 0;
    for (std::size_t i = 0; i < samples.size(); ++i)
      error =
          std::max(error, samples[i].distance_to(samples[0].at + static_cast<double>(i) * step));
    const bool has_feet = previous_.has_value();
    previous_ = start;
    if (!has_feet || (error > tolerance_ / 4 && !is_endless)) return nullptr;
    const Vec3 first = samples[0].at - 0.5 * step;
    const Vec3 velocity = 5 / range.width() * step;
    const double speed = length(velocity);
    if (is_endless || std::abs(speed - 1) * range.width() * fastest_ < tolerance_ / 4)
      return curve_in_plane(
          {solver::SectionConic::Kind::line, first - range.low / speed * velocity, velocity, {}});
    return curve_in_plane(std::array{piece_of(std::array{first, first + 5 * step}, range)}, 0);
  }

  // Halves the range until the interpolant fits.
  void fit(Interval range, int depth) {
    // An end that lies just beside a pole takes more, since the angle round the pole swings there.
    const int most_depth = range.low == whole_.low || range.high == whole_.high ? 24 : 16;

    constexpr std::array kChecks{0.02, 0.5, 0.88};
    const std::optional<Foot> start = previous_;
    solver::FitNet values;
    std::array<Sample, kChecks.size()> checks;
    for (std::size_t k = 0, next = 0; k <= solver::kFitDegree; ++k) {
      if (next < kChecks.size() && kChecks[next] < solver::fit_nodes()[k]) {
        checks[next] = sample(std::lerp(range.low, range.high, kChecks[next]));
        ++next;
      }
      values[k] = node_of(range, solver::fit_nodes()[k]);
    }
    if (!previous_) return;
    const solver::FitNet net = solver::interpolate(values);
    double error = 0;
    for (std::size_t i = 0; i < checks.size(); ++i)
      error = std::max(error,
                       checks[i].distance_to(solver::evaluate(net, solver::fit_basis(kChecks[i]))));
    if (error <= tolerance_ + branch_.deviation() / 4 || depth >= most_depth) {
      error_ = std::max(error_, error);
      return pieces_.push_back(piece_of(net, range));
    }
    previous_ = start;
    fit({range.low, range.middle()}, depth + 1);
    fit({range.middle(), range.high}, depth + 1);
  }

  [[nodiscard]] Pcurve finish(const Handle(Geom2d_Curve) & line) const {
    if (!previous_) return {};
    // The samples need not catch the largest error, and smoothing the joints adds to it.
    return {line.IsNull() ? curve_in_plane(pieces_, tolerance_ / fastest_) : line,
            1.25 * gap_ + 2 * error_ + 2 * tolerance_};
  }

 private:
  struct Sample {
    Vec3 at;
    solver::Parameters speeds{};

    [[nodiscard]] double distance_to(const Vec3& other) const {
      return std::abs(other.x - at.x) * speeds[0] + std::abs(other.y - at.y) * speeds[1];
    }
  };

  // At a pole, one parameter is that of the way there.
  Vec3 node_of(Interval range, double share) {
    constexpr double kBeside = 1e-6;
    const Sample node = sample(std::lerp(range.low, range.high, share));
    const bool is_u_free = node.speeds[0] < kBeside * node.speeds[1];
    if (!is_u_free && !(node.speeds[1] < kBeside * node.speeds[0])) return node.at;
    const Vec3 beside =
        sample(std::lerp(range.low, range.high, std::clamp(share, kBeside, 1 - kBeside))).at;
    return is_u_free ? Vec3{beside.x, node.at.y, 0} : Vec3{node.at.x, beside.y, 0};
  }

  Sample sample(double t) {
    const Vec3 point = branch_.point(t);
    if (previous_) previous_ = face_.foot(point, reach_, &*previous_);
    if (!previous_) return {};
    gap_ = std::max(gap_, length(previous_->point - point));
    fastest_ = std::max(fastest_, previous_->speeds[0] + previous_->speeds[1]);
    return {{previous_->at[0], previous_->at[1], 0}, previous_->speeds};
  }

  const Branch& branch_;
  Interval whole_;
  SectionFace& face_;
  double tolerance_;
  double reach_;
  std::optional<Foot> previous_;  // Empty once a foot is missing.
  std::vector<Piece> pieces_;
  double gap_ = 0;
  double error_ = 0;
  double fastest_ = solver::kUnderflow;
};

}  // namespace

Pcurve pcurve_of(const Segment& segment, std::span<const Piece> pieces, SectionFace& face,
                 double tolerance) {
  const Primitive* primitive = face.exact_primitive();
  if (primitive != nullptr && primitive->kind == Primitive::Kind::plane)
    return on_plane(segment, pieces, *primitive, tolerance);
  PcurveFitter fitter(segment, face, tolerance);
  const Handle(Geom2d_Curve) line = pieces.empty() ? fitter.fit_line(segment.range) : nullptr;
  if (line.IsNull() && pieces.empty()) fitter.fit(segment.range, 0);
  for (const Piece& piece : pieces) fitter.fit(piece.spans[0].range, 0);
  return fitter.finish(line);
}

}  // namespace rootbox::adapters
