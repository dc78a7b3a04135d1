// The queries that intersect surfaces with surfaces: two operands, and a batch of planes.
#pragma once

#include <gp_Pln.hxx>
#include <span>
#include <vector>

#include "rootbox/section.hpp"
#include "topology/model.hpp"

namespace rootbox::adapters {

/// Throws Error unless both have faces or surfaces, and the options are valid.
Section section(const Model& a, const Model& b, const Options& options);

/// One section for each plane, which is its second operand.
std::vector<Section> slice(const Model& model, std::span<const gp_Pln> planes,
                           const Options& options);

}  // namespace rootbox::adapters
