#include "distance/bounds/separation.hpp"

#include <algorithm>

#include "bezier/square_product.hpp"
#include "interval/elementary.hpp"
#include "simd/kernels.hpp"
#include "spatial/oriented_box.hpp"

namespace rootbox::solver {
namespace {

// Shortens a bound, in case rounding has left a unit direction or axis slightly longer than 1.
constexpr double kShortfall = 1 - 16 * kRoundoff;

// Estimates how much a function changes along each side of a cell, from its Bernstein coefficients.
template <class Value>
Parameters changes_of(Degrees degrees, Value value) {
  Parameters result{};
  const std::size_t columns = degrees[0] + 1;
  for (std::size_t j = 0, k = 0; j <= degrees[1]; ++j) {
    for (std::size_t i = 0; i < columns; ++i, ++k) {
      if (i > 0) result[0] = std::max(result[0], std::abs(value(k) - value(k - 1)));
      if (j > 0) result[1] = std::max(result[1], std::abs(value(k) - value(k - columns)));
    }
  }
  return {result[0] * static_cast<double>(degrees[0]), result[1] * static_cast<double>(degrees[1])};
}

// The range of a radial distance on a cell. The square is formed after the cut and the shift to the
// centre, which keeps small distances as precise as the poles are.
Interval range_of(const JetBounds& cell, const RadialDistance& radial, Parameters& changes) {
  const Patch& patch = cell.patch();
  const Vec3 centre = radial.centre - patch.origin();
  std::vector<Pole> net(cell.net().begin(), cell.net().end());
  double longest = 0;
  double heaviest = 0;
  for (Pole& pole : net) {
    const Vec3 from_centre = pole.weighted() - pole.weight() * centre;
    pole = Pole::of(radial.axis ? cross(*radial.axis, from_centre) : from_centre, pole.weight());
    longest = std::max(longest, length(pole.weighted()));
    heaviest = std::max(heaviest, pole.weight());
  }
  // The poles' errors, and the rounding of the shift and of the cross product.
  const double error = patch.error().weighted + length(centre) * patch.error().weight +
                       16 * kRoundoff * heaviest * (length(centre) + patch.size());
  const double numerator_error = error_of_square(net.size(), longest, error);
  const double weight_error = error_of_square(net.size(), heaviest, patch.error().weight);
  std::vector<Pole> squares;
  square_of(
      net, patch.degrees(),
      [](const Pole& a, const Pole& b) {
        return Pole::of({dot(a.weighted(), b.weighted()), 0, 0}, a.weight() * b.weight());
      },
      squares);
  Interval range = Interval::empty();
  for (Pole& c : squares) {
    range = hull(range, widened(c.lanes[0], numerator_error) / widened(c.weight(), weight_error));
    c.lanes[1] = std::sqrt(std::max(0.0, c.lanes[0] / c.weight()));
  }
  changes = changes_of({2 * patch.degrees()[0], 2 * patch.degrees()[1]},
                       [&](std::size_t k) { return squares[k].lanes[1]; });
  return sqrt(range);
}

// The sphere or the cylinder that has the surface's curvatures in its middle, if it is either.
std::optional<RadialDistance> osculating_distance(const Patch& surface) {
  const SecondJet<Vec3> jet = jet_at(surface, {0.5, 0.5});
  const auto& [u, v] = jet.first;
  const double area = length(cross(u, v));
  const Vec3 normal = cross(u, v) / area;
  const double l = dot(normal, jet.second[0]);
  const double m = dot(normal, jet.second[1]);
  const double n = dot(normal, jet.second[2]);
  const double sum = (l * dot(v, v) - 2 * m * dot(u, v) + n * dot(u, u)) / (area * area);
  const double product = (l * n - m * m) / (area * area);
  // Relative curvatures closer than this count as equal. The result is a guess that the caller
  // checks.
  constexpr double kSlack = 1e-6;
  if (!(std::abs(sum) * surface.size() > kSlack)) return std::nullopt;
  const Vec3 point = surface.origin() + jet.point;
  if (std::abs(4 * product - sum * sum) < kSlack * sum * sum)
    return RadialDistance{point + 2 / sum * normal, {}};
  if (!(std::abs(product) < kSlack * sum * sum)) return std::nullopt;
  const Vec3 ruling = std::abs(l) > std::abs(n) ? m * u - l * v : n * u - m * v;
  return RadialDistance{point + normal / sum, ruling / length(ruling)};
}

}  // namespace

std::optional<RadialDistance> level_distance_of(const Patch& patch, double precision) {
  if (patch.degrees()[0] == 0) return RadialDistance{patch.origin(), {}};
  if (patch.degrees()[1] == 0) {
    const Vec3 chord = patch.poles().back().point() - patch.poles()[0].point();
    if (patch.degrees()[0] > 1 || !(length(chord) > precision)) return std::nullopt;
    return RadialDistance{patch.point(0.5), chord / length(chord)};
  }
  const std::optional<RadialDistance> radial = osculating_distance(patch);
  if (!radial) return std::nullopt;
  JetBounds whole;
  whole.reset(patch);
  whole.cut(whole_square(patch));
  Parameters changes{};
  return range_of(whole, *radial, changes).width() <= precision ? radial : std::nullopt;
}

double separation(const Chain& pair, const Vec3& direction) {
  constexpr double kLeastLength = 1e-140;  // Its square does not underflow.
  const double size = length(direction);
  return size > kLeastLength && size < kInfinity
             ? kShortfall * pair.leg_along(0, direction / size).mignitude()
             : 0;
}

double separation(const Chain& pair) {
  const auto chords_of = [](const JetBounds& cell) {
    return OrientedBox{{}, half_chords(cell.points(), cell.patch().degrees())};
  };
  const std::array chords{chords_of(pair.bounds(0)), chords_of(pair.bounds(1))};
  // A few sweeps towards the closest points of the two parallelograms. Any direction gives a
  // valid bound, so more sweeps would only tighten it.
  constexpr std::size_t kSweeps = 3;
  Vec3 leg = middle(pair.leg(0));
  std::array<double, 4> at{};
  for (std::size_t step = 0; step < kSweeps * at.size(); ++step) {
    const std::size_t k = step % at.size();
    const Vec3& motion = chords[k / 2].along[k % 2];
    if (!(dot(motion, motion) > 0)) continue;
    const double next = std::clamp(at[k] - dot(leg, motion) / dot(motion, motion), -1.0, 1.0);
    leg = leg + (next - at[k]) * motion;
    at[k] = next;
  }
  double best = std::max({separation(pair, leg), separation(pair, chords[0].across(leg)),
                          separation(pair, chords[1].across(leg))});
  if (pair.axes().size() == 2)
    best = std::max(best, separation(pair, cross(chords[0].chord(), chords[1].chord())));
  return best;
}

Separation separation_by(const Chain& pair, const Vec3& direction) {
  Separation bound{separation(pair, direction)};
  const Vec3 unit = direction / std::max(length(direction), kUnderflow);
  for (std::size_t i = 0; i < 2; ++i) {
    const JetBounds& cell = pair.bounds(i);
    bound.changes[i] = changes_of(cell.patch().degrees(),
                                  [&](std::size_t k) { return dot(unit, cell.points()[k]); });
  }
  return bound;
}

Separation separation_by(const Chain& pair, const RadialDistance& radial) {
  Separation bound;
  const Interval first = range_of(pair.bounds(0), radial, bound.changes[0]);
  const Interval second = range_of(pair.bounds(1), radial, bound.changes[1]);
  bound.lower = kShortfall * (second - first).mignitude();
  return bound;
}

std::optional<RadialDistance> radial_distance_at(const Chain& pair, const Sample& sample,
                                                 const ScaledHessian& hessian) {
  // How the two points move in each direction along which the distance is level.
  using Slide = std::array<Vec3, 2>;
  std::vector<Slide> slides;
  for (std::size_t k = 0; k < hessian.eigensystem.size; ++k) {
    if (!hessian.is_level(k)) continue;
    Slide& slide = slides.emplace_back();
    for (std::size_t i = 0; i < pair.axes().size(); ++i) {
      const auto [node, side] = pair.axes()[i];
      slide[node] = slide[node] + hessian.eigensystem.vectors[k][i] * hessian.scales[i] *
                                      sample.jets[node].first[side];
    }
  }
  if (slides.empty()) return std::nullopt;
  // In a rotation about a centre on the leg's line, the two points move in proportion to their
  // distances from the centre.
  const auto lag = [](const Slide& slide) { return slide[0] - slide[1]; };
  std::ranges::sort(slides, std::greater<>(),
                    [&](const Slide& slide) { return length(lag(slide)); });
  const Vec3 turn = lag(slides[0]);
  constexpr double kLeastTurn = 1e-9;  // Any less is a translation, which a plane bounds.
  if (!(length(turn) > kLeastTurn)) return std::nullopt;
  RadialDistance radial{
      pair.point(sample, 0) + dot(slides[0][0], turn) / dot(turn, turn) * sample.legs[0], {}};
  // If a second slide, minus a share of the first, is a translation, that translation runs along
  // the axis of a cylinder.
  if (slides.size() > 1) {
    const double share = dot(lag(slides[1]), turn) / dot(turn, turn);
    const Vec3 shift = slides[1][0] - share * slides[0][0];
    // Slides have about unit speed. A much shorter shift has no reliable direction.
    constexpr double kLeastShift = 0.01;
    if (length(lag(slides[1]) - share * turn) < kLeastTurn && length(shift) > kLeastShift)
      radial.axis = shift / length(shift);
  }
  return radial;
}

}  // namespace rootbox::solver
