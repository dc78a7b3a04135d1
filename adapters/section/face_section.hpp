// The section of two trimmed faces: their surfaces' branches, cut at the nodes on their edges.
#pragma once

#include <array>
#include <bitset>
#include <optional>
#include <span>
#include <vector>

#include "section/face_branches.hpp"

namespace rootbox::adapters {

/// A part of a branch between two nodes.
struct Segment {
  enum class Status : std::uint8_t {
    inside,
    /// Outside a face, but within the tolerance of its nodes. It counts if it closes a gap.
    doubtful,
    /// No longer than that tolerance, so that its nodes are one.
    collapsed,
  };

  std::shared_ptr<const Branch> branch;
  Interval range;
  /// Empty at an infinite end.
  std::array<std::optional<std::size_t>, 2> nodes;
  Status status = Status::inside;
  /// The sides of one face to which the other is proved to go on from here. Along an edge, each of
  /// its faces gives one.
  std::bitset<2> sides{};
  std::size_t pair = 0;  ///< The index of its FaceSection.

  [[nodiscard]] bool is_crossing() const { return sides.all(); }
};

/// An edge's tolerance is this many precisions, unless its curves need more.
inline constexpr double kEdgeTolerance = 10;

struct FaceSection {
  std::array<SectionFace, 2> faces;
  double tolerance = 0;  ///< The query's, or the faces' own if that is larger.
  double precision = 0;  ///< The share of an edge's tolerance that each approximation may take.
  std::vector<Node> nodes{};
  std::vector<Segment> segments{};
  bool overlap = false;
  std::vector<Box3> pending{};

  /// The point's feet, if it is within `slack` of both trimmed faces.
  std::optional<std::array<Foot, 2>> feet_of(const Vec3& point, double slack);
};

/// Fills in the section. `hits` are those of each face's edges with the other face.
void trim_section(FaceSection& section, const Box3& region, std::span<const BorderHits* const> hits,
                  solver::Budget& budget);

}  // namespace rootbox::adapters
