// Finds the pairs of faces of two models that may meet, and the section of each pair.
#pragma once

#include <functional>
#include <vector>

#include "section/face_section.hpp"

namespace rootbox::adapters {

/// Calls `work(i)` for each i below a count, in any order and on any threads.
using ParallelLoop = std::function<void(std::size_t, const std::function<void(std::size_t)>&)>;

/// In the order of the faces. `budget` counts the boxes of all threads.
std::vector<FaceSection> section_faces(const Model& a, const Model& b, double tolerance,
                                       const ParallelLoop& loop, solver::Budget& budget);

}  // namespace rootbox::adapters
