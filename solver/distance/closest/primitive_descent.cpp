#include "distance/closest/primitive_descent.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "simd/kernels.hpp"

namespace rootbox::solver {
namespace {

// Newton's method mostly takes five steps. At a flat minimum it gains only a third with each.
constexpr int kMostSteps = 32;

}  // namespace

PrimitiveWitness PrimitiveDescent::evaluate(const Parameters& at) const {
  const Primitive& primitive = *primitive_;
  const SecondJet<Vec3> jet = jet_at(*patch_, at);
  PrimitiveWitness result;
  result.at = at;
  result.point = patch_->origin() + jet.point;
  result.local = primitive.local_vector((patch_->origin() - primitive.origin) + jet.point);
  result.elevation = primitive.elevation(result.local);
  result.tangents = {primitive.local_vector(jet.first[0]), primitive.local_vector(jet.first[1])};
  const Elevation& e = result.elevation;
  // The level set through the point bends round the axis, and round the core along a meridian.
  const Vec3 around =
      e.from_axis > 0 ? Vec3{-result.local.y, result.local.x, 0} / e.from_axis : Vec3{0, 1, 0};
  const Vec3 outward = cross(around, {0, 0, 1});
  const bool has_round_meridian =
      primitive.core() == Primitive::Core::point || primitive.core() == Primitive::Core::circle;
  const double across_core = e.from_core > 0 ? 1 / e.from_core : 0;
  double bend_around = e.from_axis > 0 ? dot(e.normal, outward) / e.from_axis : 0;
  if (primitive.core() == Primitive::Core::point) bend_around = across_core;
  const Vec3 meridian = cross(e.normal, around);
  const double scale = primitive.is_surface() ? sign_ : e.distance;
  for (std::size_t j = 0; j < 2; ++j) {
    result.slopes[j] = dot(e.normal, result.tangents[j]);
    result.gradient[j] = scale * result.slopes[j];
  }
  for (std::size_t k = 0; k < 3; ++k) {
    const Vec3& one = result.tangents[k / 2];
    const Vec3& other = result.tangents[(k + 1) / 2];
    result.hessian[k] =
        scale *
        (dot(e.normal, primitive.local_vector(jet.second[k])) +
         bend_around * dot(around, one) * dot(around, other) +
         (has_round_meridian ? across_core * dot(meridian, one) * dot(meridian, other) : 0));
    if (!primitive.is_surface()) result.hessian[k] += dot(e.normal, one) * dot(e.normal, other);
    // On a curve itself there is no one normal, and all of a step counts but that along the curve.
    if (!primitive.is_surface() && e.normal == Vec3{}) {
      const Vec3 along = primitive.kind == Primitive::Kind::line ? Vec3{0, 0, 1} : around;
      result.hessian[k] = dot(one, other) - dot(along, one) * dot(along, other);
    }
  }
  return result;
}

PrimitiveWitness PrimitiveDescent::descend(const Square& square, Parameters at) const {
  // Newton's steps shrink quadratically, so the one after a step this short is lost in rounding.
  constexpr double kLastStep = 1e-9;
  // A Hessian nearer to singular is a valley's, along which a step would go astray.
  constexpr double kLeastDeterminant = 1e-9;
  PrimitiveWitness witness = evaluate(at);
  for (int count = 0; count < kMostSteps; ++count) {
    const Parameters& g = witness.gradient;
    const std::array<double, 3>& h = witness.hessian;
    Parameters step{};
    std::array<bool, 2> moves{};
    for (std::size_t j = 0; j < 2; ++j) {
      const double end = g[j] > 0 ? square[j].low : square[j].high;
      moves[j] = at[j] != end && std::abs(witness.slopes[j]) > noise_ / 64;
      if (moves[j]) step[j] = h[2 * j] > 0 ? -g[j] / h[2 * j] : (end - at[j]) / 2;
    }
    const double determinant = h[0] * h[2] - h[1] * h[1];
    if (moves[0] && moves[1] && h[0] > 0 && determinant > kLeastDeterminant * h[0] * h[2])
      step = {(h[1] * g[1] - h[2] * g[0]) / determinant, (h[1] * g[0] - h[0] * g[1]) / determinant};
    double moved = 0;
    for (std::size_t j = 0; j < 2; ++j) {
      const double next = std::clamp(at[j] + step[j], square[j].low, square[j].high);
      moved += std::abs(next - std::exchange(at[j], next));
    }
    if (!(moved > 0)) break;
    witness = evaluate(at);
    if (moved < kLastStep) break;
  }
  return witness;
}

PrimitiveWitness PrimitiveDescent::zero_along(const Square& square, std::size_t axis,
                                              Parameters at) const {
  PrimitiveWitness witness = evaluate(at);
  for (int count = 0; count < kMostSteps && std::abs(witness.elevation.distance) > noise_ / 64 &&
                      witness.slopes[axis] != 0;
       ++count) {
    const double next = std::clamp(at[axis] - witness.elevation.distance / witness.slopes[axis],
                                   square[axis].low, square[axis].high);
    if (std::exchange(at[axis], next) == next) break;
    witness = evaluate(at);
  }
  return witness;
}

Square PrimitiveDescent::round_minimum(const PrimitiveWitness& witness, double tolerance) const {
  tolerance *= 2;
  const double rise =
      primitive_->is_surface() ? tolerance : tolerance * (witness.elevation.distance + tolerance);
  const std::array<double, 3>& h = witness.hessian;
  Square part = whole_square(*patch_);
  for (std::size_t j = 0; j < 2; ++j) {
    const bool is_coupled =
        h[2 - 2 * j] > 0 && h[0] * h[2] > 2 * h[1] * h[1] * kRoundoff + h[1] * h[1];
    const double bend = h[2 * j] - (is_coupled ? h[1] * h[1] / h[2 - 2 * j] : 0);
    double step = bend > 0 ? std::sqrt(2 * rise / bend) : 1;
    if (witness.gradient[j] != 0) step = std::min(step, rise / std::abs(witness.gradient[j]));
    part[j] = intersection(part[j], {witness.at[j] - step, witness.at[j] + step});
  }
  return part;
}

}  // namespace rootbox::solver
