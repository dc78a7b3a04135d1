#include "intersect/linear_model.hpp"

#include <cstdint>
#include <optional>

namespace rootbox::solver {
namespace {

// An active set: each unknown is held at one of its bounds, or is free.
enum class Role : std::uint8_t { at_zero, at_one, free };
using Roles = std::array<Role, 3>;

// The least-squares point with the free unknowns unconstrained, if it lies in the cube. Dependent
// free chords give nothing: the minimum is then attained on a side of the cube too.
std::optional<Approach> minimum_on_side(const LinearModel& model, const Roles& roles) {
  constexpr double kLeastSine = 1e-12;  // Chords at a smaller angle count as dependent.
  Approach best{{}, model.corner};
  std::array<Vec3, 3> basis;                         // The free chords after Gram-Schmidt.
  std::array<std::array<double, 3>, 3> in_chords{};  // Each of the basis, in terms of the chords.
  const auto remove_basis = [&](Vec3& vector, std::array<double, 3>& weights, std::size_t count) {
    for (int pass = 0; pass < 2; ++pass) {  // The second pass removes the first one's rounding.
      for (std::size_t k = 0; k < count; ++k) {
        const double part = dot(vector, basis[k]) / dot(basis[k], basis[k]);
        vector = vector - part * basis[k];
        for (std::size_t j = 0; j < 3; ++j) weights[j] -= part * in_chords[k][j];
      }
    }
  };
  std::size_t rank = 0;
  for (std::size_t j = 0; j < model.unknowns; ++j) {
    if (roles[j] == Role::at_one) {
      best.at[j] = 1;
      best.offset = best.offset + model.chords[j];
    } else if (roles[j] == Role::free) {
      basis[rank] = model.chords[j];
      in_chords[rank][j] = 1;
      remove_basis(basis[rank], in_chords[rank], rank);
      if (!(length(basis[rank]) > kLeastSine * length(model.chords[j]))) return std::nullopt;
      ++rank;
    }
  }
  remove_basis(best.offset, best.at, rank);
  for (const double s : best.at) {
    if (!Interval(0, 1).contains(s)) return std::nullopt;
  }
  return best;
}

// One interval Gauss-Seidel sweep on |F(s) along the direction| <= tolerance.
bool confine_along(const LinearModel& model, const Vec3& direction, double tolerance, Cell& cell) {
  const double largest =
      std::max({std::abs(direction.x), std::abs(direction.y), std::abs(direction.z)});
  if (!(largest > 0)) return true;
  const Vec3 scaled = direction / largest;
  const double constant = dot(scaled, model.corner);
  std::array<double, 3> slopes{};
  Vec3 sizes = abs(model.corner);
  for (std::size_t j = 0; j < model.unknowns; ++j) {
    slopes[j] = dot(scaled, model.chords[j]);
    sizes = sizes + abs(model.chords[j]);
  }
  // The unknowns are at most 1, so one margin covers the dot products, the sums and the quotient.
  const double band = length(scaled) * (tolerance + model.remainder);
  const double margin = padded(band + 16 * kRoundoff * (band + dot(abs(scaled), sizes)));
  if (!(margin < kInfinity)) return true;
  const auto term = [&](std::size_t j) {
    return hull(slopes[j] * cell[j].low, slopes[j] * cell[j].high);
  };
  for (std::size_t j = 0; j < model.unknowns; ++j) {
    Interval rest(constant - margin, constant + margin);
    for (std::size_t k = 0; k < model.unknowns; ++k) {
      if (k != j) rest = {rest.low + term(k).low, rest.high + term(k).high};
    }
    const Interval own = term(j);
    if (rest.low + own.low > 0 || rest.high + own.high < 0) return false;
    if (rest.high + own.low >= 0 && rest.low + own.high <= 0) continue;
    cell[j] = intersection(cell[j], hull(-rest.low / slopes[j], -rest.high / slopes[j]));
    if (cell[j].is_empty()) return false;
  }
  return true;
}

}  // namespace

Approach closest_approach(const LinearModel& model) {
  constexpr std::array kRoles{Role::free, Role::at_zero, Role::at_one};
  std::size_t sides = 1;
  for (std::size_t j = 0; j < model.unknowns; ++j) sides *= kRoles.size();
  Approach best{{}, model.corner};
  for (std::size_t side = 0; side < sides; ++side) {
    const auto found =
        minimum_on_side(model, {kRoles[side % 3], kRoles[side / 3 % 3], kRoles[side / 9]});
    if (found && length(found->offset) < length(best.offset)) best = *found;
  }
  return best;
}

bool confine(const LinearModel& model, const Vec3& offset, double tolerance, Cell& cell) {
  if (!confine_along(model, offset, tolerance, cell)) return false;
  // A direction at right angles to one or two chords bounds the other unknowns. Together these cut
  // a segment down to the part that lies over a segment or a parallelogram, even when parallel to
  // it.
  for (std::size_t j = 0; j < model.unknowns; ++j) {
    const Vec3& chord = model.chords[j];
    if (!confine_along(model, chord, tolerance, cell)) return false;
    for (std::size_t k = 0; k < j; ++k) {
      const Vec3 normal = cross(chord, model.chords[k]);
      for (const Vec3& direction : {normal, cross(normal, chord), cross(normal, model.chords[k])}) {
        if (!confine_along(model, direction, tolerance, cell)) return false;
      }
    }
  }
  return true;
}

}  // namespace rootbox::solver
