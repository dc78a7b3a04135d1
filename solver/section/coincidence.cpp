// Tells by samples whether two surface cells coincide.
#include <algorithm>

#include "section/tangency.hpp"
#include "simd/kernels.hpp"

namespace rootbox::solver {
namespace {

enum class Sampled : std::uint8_t { beside, apart, on_boundary, inside };

// A point that has no foot within the other cell is replaced by the nearest one that has.
Sampled sample(const Patch& own, const Patch& other, Parameters at, Parameters& foot,
               double tolerance) {
  const auto is_interior = [](const Parameters& p) {
    constexpr double kMargin = 1e-6;
    return std::min({p[0], p[1], 1 - p[0], 1 - p[1]}) > kMargin;
  };
  foot = nearby_foot(other, point_at(own, at), foot);
  const bool has_foot = is_interior(foot);
  if (!has_foot) {
    at = nearby_foot(own, point_at(other, foot), at);
    foot = nearby_foot(other, point_at(own, at), foot);
  }
  const SecondJet<Vec3> a = jet_at(own, at);
  const SecondJet<Vec3> b = jet_at(other, foot);
  const Vec3 gap = (own.origin() - other.origin()) + (a.point - b.point);
  const Vec3 of_a = cross(a.first[0], a.first[1]);
  const Vec3 of_b = cross(b.first[0], b.first[1]);
  if (length(gap) > tolerance) {
    const bool is_beside = !has_foot && length(cross(gap, of_b)) > length(gap) * length(of_b) / 2;
    return is_beside ? Sampled::beside : Sampled::apart;
  }
  if (has_foot) return Sampled::inside;
  // Surfaces that cross on a common boundary must be searched, as they may cross beside it too.
  constexpr double kLargestSine = 1e-4;
  const double noise = own.size() * other.size() * tolerance * tolerance;  // For a pole.
  return length(cross(of_a, of_b)) <= kLargestSine * length(of_a) * length(of_b) + noise
             ? Sampled::on_boundary
             : Sampled::apart;
}

}  // namespace

Coincidence find_coincidence(const CellPair& cells, double tolerance) {
  Coincidence result = Coincidence::none;
  for (std::size_t i = 0; i < 2; ++i) {
    const Patch& own = cells[i]->part();
    const auto steps = [&](std::size_t j) {
      return 2 + std::max(own.degrees()[j], std::ranges::max(cells[1 - i]->part().degrees()));
    };
    for (std::size_t k = 0; k < (steps(0) + 1) * (steps(1) + 1); ++k) {
      const std::size_t row = k / (steps(0) + 1);
      const Parameters at{static_cast<double>(k % (steps(0) + 1)) / static_cast<double>(steps(0)),
                          static_cast<double>(row) / static_cast<double>(steps(1))};
      Parameters foot{0.5, 0.5};
      const Sampled found = sample(own, cells[1 - i]->part(), at, foot, tolerance);
      if (found == Sampled::apart) return Coincidence::none;
      if (found == Sampled::inside) result = Coincidence::region;
      if (found == Sampled::on_boundary) result = std::max(result, Coincidence::boundary);
    }
  }
  return result;
}

}  // namespace rootbox::solver
