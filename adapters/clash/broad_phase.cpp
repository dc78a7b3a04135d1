#include "clash/broad_phase.hpp"

#include <algorithm>
#include <cmath>
#include <gp_Quaternion.hxx>
#include <map>

namespace rootbox::adapters {
namespace {

using Key = std::pair<std::array<std::size_t, 2>, std::array<double, 12>>;

// The entries of the motion, rounded to a grid. Two equal positions on either side of a grid line
// are merely checked twice.
std::array<double, 12> rounded(const gp_Trsf& motion, const Model& moved, double tolerance) {
  constexpr double kGridsPerTolerance = 1000;
  std::array<double, 12> entries{};
  for (int k = 0; k < 12; ++k) {
    const double lever = k % 4 == 3 ? 1 : farthest(moved.bounds());
    entries.at(static_cast<std::size_t>(k)) =
        std::round(motion.Value(k / 4 + 1, k % 4 + 1) * lever * kGridsPerTolerance / tolerance);
  }
  return entries;
}

// A product of motions drifts from a rotation, which a quaternion restores.
gp_Trsf relative_motion(const TopLoc_Location& frame, const TopLoc_Location& location) {
  const gp_Trsf product = frame.Transformation().Inverted() * location.Transformation();
  gp_Trsf motion;
  motion.SetTransformation(product.GetRotation().Normalized(), gp_Vec(product.TranslationPart()));
  return motion;
}

}  // namespace

BroadPhase find_candidates(std::span<const PlacedSolid> solids, double reach, double tolerance) {
  std::vector<std::size_t> bounded;
  std::vector<Box3> boxes;
  for (std::size_t i = 0; i < solids.size(); ++i) {
    if (!is_bounded(solids[i].bounds) || solids[i].is_loose()) continue;
    bounded.push_back(i);
    boxes.push_back(solids[i].bounds);
  }
  const solver::BoundingHierarchy hierarchy(boxes);
  const bool is_one_operand = solids.back().operand == 0;
  BroadPhase result;
  std::map<Key, std::size_t> numbers;
  const auto add = [&](std::size_t i, std::size_t j) {
    const auto rank = [&](std::size_t k) {
      return std::pair(solids[k].instance.part->element_count(), solids[k].model_number);
    };
    if (rank(i) < rank(j)) std::swap(i, j);
    const PlacedSolid& fixed = solids[i];
    const PlacedSolid& moved = solids[j];
    const gp_Trsf motion = relative_motion(fixed.instance.location, moved.instance.location);
    const auto [known, is_new] =
        numbers.try_emplace({{fixed.model_number, moved.model_number},
                             rounded(motion, *moved.instance.part, tolerance)},
                            result.arrangements.size());
    if (is_new)
      result.arrangements.push_back({fixed.instance.part,
                                     {moved.instance.part, TopLoc_Location(motion)},
                                     fixed.is_open || moved.is_open});
    result.pairs.push_back({{i, j}, known->second});
  };
  for (std::size_t i = 0; i < bounded.size(); ++i) {
    const solver::CentredBox own = solver::CentredBox::around(boxes[i]);
    hierarchy.find(
        [&](const solver::CentredBox& box) { return own.distance_to(box) <= reach; },
        [&](std::size_t j) {
          if (j > i && (is_one_operand || solids[bounded[i]].operand != solids[bounded[j]].operand))
            add(bounded[i], bounded[j]);
        });
  }
  return result;
}

}  // namespace rootbox::adapters
