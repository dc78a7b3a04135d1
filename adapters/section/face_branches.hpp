// The branches in which the surfaces of two faces meet: in closed form if there is one, and else by
// the search of their patches.
#pragma once

#include <array>
#include <memory>
#include <vector>

#include "section/border_hits.hpp"
#include "section/section_face.hpp"
#include "section/surface_section.hpp"

namespace rootbox::adapters {

struct FaceBranches {
  std::vector<std::shared_ptr<const Branch>> branches;
  std::vector<Node> singular_points;
  /// Points at which the surfaces coincide, whatever the trimming.
  std::vector<Vec3> shared_points;
  bool coincides_wholly = false;
  std::vector<Box3> pending;

  [[nodiscard]] bool coincide() const { return !shared_points.empty(); }
};

/// `region` holds all common points of the faces, and is unbounded if both are endless.
FaceBranches find_branches(std::array<SectionFace, 2>& faces, const Box3& region,
                           solver::SectionTolerances tolerances, solver::Budget& budget);

}  // namespace rootbox::adapters
