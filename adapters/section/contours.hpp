// The connected sets of a section's edges, as wires wherever they do not branch.
#pragma once

#include <span>
#include <vector>

#include "rootbox/section.hpp"
#include "section/section_graph.hpp"

namespace rootbox::adapters {

/// `curves` has an edge for each segment of the graph. The lengths are left at zero.
std::vector<Contour> contours_of(const SectionGraph& graph, std::span<const SectionCurve> curves);

}  // namespace rootbox::adapters
