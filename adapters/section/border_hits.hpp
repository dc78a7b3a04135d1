// Where an edge meets the surface of a face of the other operand. The section of a face changes
// from inside to outside only there, and both faces of the edge use the same points, so contours
// close.
#pragma once

#include <memory>
#include <vector>

#include "intersection/element_hits.hpp"
#include "section/branch.hpp"

namespace rootbox::adapters {

/// A point at which curves of the section may end.
struct Node {
  Vec3 point;
  double tolerance = 0;
  /// How far from the point the operands stay within that tolerance, as at a grazing edge.
  double spread = 0;
  /// How far the true curves may pass from a singular point.
  double uncertainty = 0;
  /// Whether an edge is proved to cross the other face here, so that some branch must pass by.
  bool is_crossing = false;
};

struct BorderHits {
  std::vector<Node> nodes;
  /// The parts of the edge that lie on the trimmed face. Their ends are among the nodes.
  std::vector<std::shared_ptr<const Branch>> overlaps;
  std::vector<Box3> pending;
};

/// In tolerances: the spread of a node for which the search gives none.
inline constexpr double kUnknownSpread = 64;

/// The query's curve against one face of its second operand.
BorderHits hits_on_face(const CurveQuery& query, std::size_t face, solver::Budget& budget);

}  // namespace rootbox::adapters
