// Turns the graph of a section into OCCT's vertices, edges and wires.
#pragma once

#include <span>

#include "rootbox/section.hpp"
#include "section/face_pairs.hpp"
#include "section/section_graph.hpp"

namespace rootbox::adapters {

/// All but the statistics.
Section section_result(const SectionGraph& graph, std::span<FaceSection> sections,
                       const ParallelLoop& loop);

}  // namespace rootbox::adapters
