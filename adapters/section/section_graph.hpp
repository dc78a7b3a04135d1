// Joins the sections of all pairs of faces into one graph: nodes that coincide become one vertex,
// and a stretch that several pairs have found is kept once.
#pragma once

#include <span>
#include <vector>

#include "section/face_section.hpp"

namespace rootbox::adapters {

struct IsolatedPoint {
  std::size_t pair = 0;
  std::array<Foot, 2> feet;
};

struct SectionGraph {
  /// Their nodes are indices of vertices.
  std::vector<Segment> segments;
  /// For each vertex, how far the true curves may pass from it. Some vertices are unused.
  std::vector<double> uncertainties;
  std::vector<IsolatedPoint> points;
};

SectionGraph join_sections(std::span<FaceSection> sections);

}  // namespace rootbox::adapters
