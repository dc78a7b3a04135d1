#include "distance/closest/witness.hpp"

#include <algorithm>
#include <cmath>

#include "distance/bounds/descent.hpp"

namespace rootbox::solver {

bool is_affine(const Chain& pair) {
  for (std::size_t i = 0; i < 2; ++i) {
    const Patch& patch = pair.patch(i);
    const std::span<const Pole> p = patch.poles();
    if (patch.is_rational() || patch.degrees()[0] > 1 || patch.degrees()[1] > 1) return false;
    if (p.size() == 4 && length((p[3] - p[2] - p[1] + p[0]).weighted()) > pair.noise())
      return false;
  }
  return true;
}

LocalMinimum minimum_at(const Chain& pair, const Witness& witness, const Incumbent& incumbent) {
  LocalMinimum minimum{{witness.at[0], witness.at[1]},
                       {pair.point(witness, 0), pair.point(witness, 1)},
                       {},
                       cross(witness.jets[1].first[0], witness.jets[1].first[1]),
                       witness.length};
  for (std::size_t i = 0; i < 2; ++i) {
    minimum.extents[i] = widened(box_of(minimum.points[i]), incumbent.spread(witness.length));
    minimum.neighbourhoods[i].box = {minimum.points[i], {}, incumbent.spread(witness.length)};
  }
  return minimum;
}

LocalMinimum isolated_minimum(const Chain& pair, const Witness& witness,
                              const Incumbent& incumbent) {
  LocalMinimum minimum = minimum_at(pair, witness, incumbent);
  const ScaledHessian hessian(pair, witness);
  std::array<Parameters, 2> steps{};
  for (std::size_t i = 0; i < pair.axes().size(); ++i) {
    const auto [node, side] = pair.axes()[i];
    double inverse_entry = 0;  // Entry (i, i) of the inverse Hessian.
    for (std::size_t k = 0; k < hessian.eigensystem.size; ++k) {
      const double share = hessian.eigensystem.vectors[k][i];
      inverse_entry +=
          share * share / std::max(std::abs(hessian.eigensystem.values[k]), hessian.floor);
    }
    const double step = steps[node][side] =
        std::min(pair.range({node, side}).width(),
                 incumbent.spread(witness.length) * std::sqrt(inverse_entry) * hessian.scales[i]);
    minimum.extents[node] =
        minimum.extents[node] + Interval(-step, step) * box_of(witness.jets[node].first[side]);
  }
  for (std::size_t i = 0; i < 2; ++i) {
    minimum.neighbourhoods[i] =
        Neighbourhood::along_tangents(pair.patch(i), minimum.points[i], witness.jets[i].first,
                                      steps[i], incumbent.spread(witness.length));
  }
  return minimum;
}

LocalMinimum level_minimum(const Chain& pair, const Witness& witness, const Incumbent& incumbent) {
  LocalMinimum minimum = minimum_at(pair, witness, incumbent);
  minimum.is_witnessed = witness.is_feasible();
  const double spread = incumbent.spread(witness.length);
  // Each point has its partner in the other cell. Between affine patches, all closest pairs have
  // the same leg.
  const Box3 leg = is_affine(pair) ? box_of(witness.legs[0]) : widened(Box3{}, witness.length);
  std::array<Neighbourhood, 2>& neighbourhoods = minimum.neighbourhoods;
  for (std::size_t i = 0; i < 2; ++i) {
    neighbourhoods[i] =
        Neighbourhood::of_cell(pair.patch(i), pair.bounds(i).cell(), spread + pair.noise());
    const Box3 own = widened(pair.extent(i), spread);
    const Box3 near = widened(pair.extent(1 - i) + (i == 0 ? -leg : leg), spread);
    minimum.extents[i] = {intersection(own.x, near.x), intersection(own.y, near.y),
                          intersection(own.z, near.z)};
  }
  if (is_affine(pair)) {
    const auto size = [](const OrientedBox& p) { return length(p.along[0]) + length(p.along[1]); };
    const std::size_t larger = size(neighbourhoods[0].box) > size(neighbourhoods[1].box) ? 0 : 1;
    OrientedBox moved = neighbourhoods[1 - larger].box;
    moved.centre = moved.centre + (larger == 0 ? -1.0 : 1.0) * witness.legs[0];
    neighbourhoods[larger] = {moved};
  }
  return minimum;
}

// A descent does not move along a continuum, so descents from different starts end at different
// points of the continuum.
bool lies_on_continuum(const Chain& pair, const Witness& witness, const Incumbent& incumbent) {
  // Two opposite corners of the cells, and a point off the centre in case the cells are symmetric.
  constexpr std::array kStarts{0.0, 1.0, 0.3};
  const double size = pair.patch(0).size() + pair.patch(1).size();
  const double far = incumbent.continuum_length(witness.length, size);
  Sample probe = witness;
  for (const double share : kStarts) {
    for (const Axis a : pair.axes())
      probe.at[a.node][a.side] = std::lerp(pair.range(a).low, pair.range(a).high, share);
    pair.evaluate(probe);
    descend(pair, probe);
    const auto moved = [&](std::size_t i) {
      return length(probe.jets[i].point - witness.jets[i].point);
    };
    if (std::abs(probe.length - witness.length) <= incumbent.continuum_precision(pair.noise()) &&
        std::max(moved(0), moved(1)) > far && is_on_faces(pair, probe))
      return true;
  }
  return false;
}

}  // namespace rootbox::solver
