#include "section/surface_pair.hpp"

#include <algorithm>
#include <cmath>

#include "simd/kernels.hpp"

namespace rootbox::solver {
namespace {

constexpr int kMostSteps = 12;  // From a fair start, Newton's method takes four or five.
// After a step this short in the parameters, the error is about its square.
constexpr double kLastStep = 1e-9;

using Jets = std::array<SecondJet<Vec3>, 2>;

Jets jets_at(const PatchPair& patches, const SectionPoint& place) {
  Jets jets{jet_at(*patches[0], place.at[0]), jet_at(*patches[1], place.at[1])};
  for (std::size_t i = 0; i < 2; ++i) jets[i].point = jets[i].point + patches[i]->origin();
  return jets;
}

Vec3 normal_of(const SecondJet<Vec3>& jet) { return cross(jet.first[0], jet.first[1]); }

// The change of the parameters that moves a point by the tangential part of `step`.
Parameters parameters_for(const SecondJet<Vec3>& jet, const Vec3& step) {
  const Vec3 normal = normal_of(jet);
  const Vec3 turned = cross(normal, step) / dot(normal, normal);
  return {dot(turned, jet.first[1]), -dot(turned, jet.first[0])};
}

// Repeats `target_of(jets)`, the next point in space. The patches' polynomials serve a little way
// beyond their squares.
template <class Target>
std::optional<SectionPoint> correct(const PatchPair& patches, SectionPoint place,
                                    Target target_of) {
  constexpr double kFarthest = 0.75;  // From the middle of a square.
  double last = kInfinity;
  for (int count = 0; count < kMostSteps; ++count) {
    const Jets jets = jets_at(patches, place);
    place.point = target_of(jets);
    double size = 0;
    for (std::size_t i = 0; i < 2; ++i) {
      const Parameters step = parameters_for(jets[i], place.point - jets[i].point);
      for (std::size_t j = 0; j < 2; ++j) {
        place.at[i][j] += step[j];
        size += std::abs(step[j]);
        if (!(std::abs(place.at[i][j] - 0.5) < kFarthest)) return std::nullopt;
      }
    }
    // At a shallow angle or next to a pole, rounding errors keep the steps from getting so short.
    const double noise = 64 * kRoundoff * length(place.point) + patches[0]->point_error() +
                         patches[1]->point_error();
    if (size < kLastStep || (size > last / 2 && length(jets[0].point - jets[1].point) < noise))
      return place;
    last = size;
  }
  return std::nullopt;
}

// The second fundamental form, for the steps `one` and `other` in space.
double bend_of(const SecondJet<Vec3>& jet, const Vec3& normal, const Vec3& one, const Vec3& other) {
  const Parameters p = parameters_for(jet, one);
  const Parameters q = parameters_for(jet, other);
  return dot(normal, p[0] * q[0] * jet.second[0] + (p[0] * q[1] + p[1] * q[0]) * jet.second[1] +
                         p[1] * q[1] * jet.second[2]);
}

// At a pole there is no normal, so the derivatives are taken beside it.
SecondJet<Vec3> regular_jet(const Patch& patch, const Parameters& at) {
  constexpr double kBeside = 1e-6;
  SecondJet<Vec3> jet = jet_at(patch, at);
  const Vec3 point = patch.origin() + jet.point;
  const auto [shorter, longer] = std::minmax({length(jet.first[0]), length(jet.first[1])});
  if (shorter < kBeside * longer)
    jet = jet_at(
        patch, {std::clamp(at[0], kBeside, 1 - kBeside), std::clamp(at[1], kBeside, 1 - kBeside)});
  jet.point = point;
  return jet;
}

}  // namespace

SectionPoint lerp(const SectionPoint& from, const SectionPoint& to, double share) {
  SectionPoint result{from.at, from.point + share * (to.point - from.point)};
  for (std::size_t k = 0; k < 4; ++k)
    result.at[k / 2][k % 2] += share * (to.at[k / 2][k % 2] - from.at[k / 2][k % 2]);
  return result;
}

std::optional<SectionPoint> correct_along(const PatchPair& patches, SectionPoint start,
                                          Axis fixed) {
  return correct(patches, start, [&](const Jets& jets) {
    const SecondJet<Vec3>& own = jets[fixed.node];
    const SecondJet<Vec3>& other = jets[1 - fixed.node];
    const Vec3& tangent = own.first[1 - fixed.side];
    const Vec3 normal = normal_of(other);
    return own.point + dot(normal, other.point - own.point) / dot(normal, tangent) * tangent;
  });
}

std::optional<SectionPoint> correct_in_plane(const PatchPair& patches, SectionPoint start,
                                             const Vec3& normal) {
  return correct(patches, start, [&](const Jets& jets) {
    const Vec3 of_a = normal_of(jets[0]);
    const Vec3 of_b = normal_of(jets[1]);
    const Vec3 tangent = cross(of_a, of_b);
    const Vec3& from = jets[0].point;
    return from + (dot(of_b, jets[1].point - from) * cross(normal, of_a) +
                   dot(normal, start.point - from) * tangent) /
                      dot(normal, tangent);
  });
}

GapModel gap_model(const PatchPair& patches, const SectionPoint& guess) {
  GapModel model;
  SectionPoint& place = model.place;
  place.at[0] = nearby_foot(*patches[0], guess.point, guess.at[0]);
  const SecondJet<Vec3> a = regular_jet(*patches[0], place.at[0]);
  place.at[1] = nearby_foot(*patches[1], a.point, guess.at[1]);
  const SecondJet<Vec3> b = regular_jet(*patches[1], place.at[1]);
  place.point = 0.5 * (a.point + b.point);
  const Vec3 normal = normal_of(b) / length(normal_of(b));
  model.gap = dot(normal, a.point - b.point);
  model.overhang = length(cross(normal, a.point - b.point));
  const Vec3 x = perpendicular(normal) / length(perpendicular(normal));
  const Vec3 y = cross(normal, x);
  const auto bend = [&](const Vec3& one, const Vec3& other) {
    return bend_of(a, normal, one, other) - bend_of(b, normal, one, other);
  };
  const double xx = bend(x, x);
  const double xy = bend(x, y);
  const double yy = bend(y, y);
  const double sign = xx + yy < 0 ? -1 : 1;
  const double angle = std::atan2(2 * sign * xy, sign * (xx - yy)) / 2;
  const double half_difference = sign * std::hypot((xx - yy) / 2, xy);
  const Vec3 across = std::cos(angle) * x + std::sin(angle) * y;
  model.frame = {across, cross(normal, across), normal};
  model.curvatures = {(xx + yy) / 2 + half_difference, (xx + yy) / 2 - half_difference};
  for (std::size_t j = 0; j < 2; ++j)
    model.slopes[j] = -dot(normal_of(a), model.frame[j]) / dot(normal_of(a), normal);
  return model;
}

GapModel descend_to_valley(const PatchPair& patches, const SectionPoint& guess,
                           const std::optional<Vec3>& plane) {
  const double size = std::min(patches[0]->size(), patches[1]->size());
  GapModel model = gap_model(patches, guess);
  for (int count = 0; count < kMostSteps; ++count) {
    Vec3 step = model.step(0) * model.frame[0];
    if (plane) {
      step = step + dot(*plane, guess.point - model.place.point - step) /
                        dot(*plane, model.frame[1]) * model.frame[1];
    }
    if (!(length(step) < size) || length(step) < kLastStep * kLastStep * size) break;
    const Vec3 before = model.place.point;
    model = gap_model(patches, {model.place.at, before + step});
    if (length(model.place.point - before) < kLastStep * size) break;
  }
  return model;
}

}  // namespace rootbox::solver
