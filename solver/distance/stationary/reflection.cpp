#include "distance/stationary/reflection.hpp"

#include <algorithm>
#include <vector>

#include "interval/elementary.hpp"

namespace rootbox::solver {
namespace {

// A ray that meets a mirror at a smaller angle grazes the mirror, and is not reflected.
constexpr double kLeastAngle = 1e-6;

bool narrow(Box3& box, const Box3& other) {
  box = {intersection(box.x, other.x), intersection(box.y, other.y), intersection(box.z, other.z)};
  return !box.x.is_empty() && !box.y.is_empty() && !box.z.is_empty();
}

// The corners of a cell's patch that lie on a side that the cell touches.
std::vector<Vec3> corners_near(const JetBounds& bounds) {
  const Patch& patch = bounds.patch();
  const Degrees& degrees = patch.degrees();
  std::vector<Vec3> corners;
  for (const std::size_t j : {0U, 1U}) {
    for (const std::size_t i : {0U, 1U}) {
      const bool touches = bounds.cell()[0].contains(static_cast<double>(i)) ||
                           (degrees[1] > 0 && bounds.cell()[1].contains(static_cast<double>(j)));
      if (touches)
        corners.push_back(
            patch.origin() +
            patch.poles()[j * degrees[1] * (degrees[0] + 1) + i * degrees[0]].point());
    }
  }
  return corners;
}

// Whether the cells of node i and of the next node adjoin on one smooth mirror, to within `gap`.
bool are_neighbours(const Chain& loop, std::span<const OrientedPatch* const> patches, std::size_t i,
                    double gap) {
  const std::size_t j = loop.next(i);
  const JetBounds& a = loop.bounds(i);
  const JetBounds& b = loop.bounds(j);
  if (patches[i]->sheet != patches[j]->sheet ||
      !meets(widened(loop.extent(i), gap), loop.extent(j)))
    return false;
  if (&a.patch() == &b.patch() && a.cell()[0].meets(b.cell()[0]) && a.cell()[1].meets(b.cell()[1]))
    return true;
  const std::vector<Vec3> corners = corners_near(b);
  return &a.patch() != &b.patch() && std::ranges::any_of(corners_near(a), [&](const Vec3& p) {
    return std::ranges::any_of(corners, [&](const Vec3& q) { return length(p - q) <= gap; });
  });
}

}  // namespace

Box3 normals_of(const OrientedPatch& oriented, JetBounds& bounds) {
  const SecondJet<Box3>& jet = bounds.boxes();
  std::array<Box3, 2> tangents = jet.first;
  if (bounds.patch().degrees()[1] == 0) tangents[1] = box_of(oriented.plane);
  for (std::size_t axis = 0; axis < 2; ++axis) {
    if (!bounds.touches_pole(axis)) continue;
    // The tangent is the distance from the pole times a mean of the mixed derivative.
    const Interval across = bounds.cell()[1 - axis];
    const Interval sign(across.high == 1 ? -1 : 1, across.low == 0 ? 1 : -1);
    tangents[axis] = sign * jet.second[1];
  }
  const Box3 normals = directions_of(cross(tangents[0], tangents[1]));
  return oriented.is_reversed ? -normals : normals;
}

bool may_reflect(const Box3& from, const Box3& at, const Box3& normals, const Box3& to) {
  const Box3 in = directions_of(at - from);
  const Box3 out = directions_of(to - at);
  return holds_zero(cross(out - in, normals)) && dot(out + in, normals).contains(0);
}

bool may_trap(Chain& loop, std::span<const OrientedPatch* const> patches, double shortest) {
  const std::size_t count = loop.size();
  std::array<Box3, kMostNodes> normals;
  std::array<Box3, kMostNodes> legs;
  std::array<Interval, kMostNodes> sines;  // The outgoing leg's part along the normal.
  for (std::size_t i = 0; i < count; ++i) {
    if (farthest(loop.leg(i)) < shortest) return false;
    legs[i] = directions_of(loop.leg(i));
    normals[i] = normals_of(*patches[i], loop.bounds(i));
    sines[i] = {-1, 1};
  }
  if (count == 2 && !holds_zero(cross(normals[0], normals[1]))) return false;
  // A chord of a nearly flat sheet is nearly tangent to it.
  for (std::size_t i = 0; i < count; ++i) {
    const double slope = 2 * length(widths(hull(normals[i], normals[loop.next(i)])));
    if (!(slope < 1) || !are_neighbours(loop, patches, i, shortest + 4 * loop.noise())) continue;
    for (const std::size_t end : {i, loop.next(i)})
      sines[end] = intersection(sines[end], {-slope, slope});
  }
  // Each leg's direction bounds the next one's, so a long leg also narrows a short one.
  for (std::size_t step = 0; step < 2 * count; ++step) {
    const std::size_t i = step % count;
    Box3& in = legs[loop.previous(i)];
    sines[i] = intersection(sines[i], intersection(dot(legs[i], normals[i]), -dot(in, normals[i])));
    if (sines[i].is_empty() || sines[i].magnitude() < kLeastAngle / 2) return false;
    const Box3 turn = (2 * sines[i]) * normals[i];
    if (!narrow(legs[i], in + turn) || !narrow(in, legs[i] - turn)) return false;
  }
  // A closed path turns through a full circle at least (Fenchel).
  Interval half_turn = 0;
  for (std::size_t i = 0; i < count; ++i) half_turn += asin(Interval(sines[i].magnitude()));
  return half_turn.high >= kPi.low;
}

bool is_trap(const Chain& loop, const Sample& sample, double shortest) {
  if (loop.kind() == Chain::Kind::pair) return sample.length >= shortest;
  for (std::size_t i = 0; i < loop.size(); ++i) {
    const Vec3& in = sample.legs[loop.previous(i)];
    const Vec3& out = sample.legs[i];
    if (!(length(out) >= shortest && length(out / length(out) - in / length(in)) >= kLeastAngle))
      return false;
  }
  return true;
}

}  // namespace rootbox::solver
