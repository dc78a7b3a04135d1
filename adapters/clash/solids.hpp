// The solids of an assembly as placed copies of a few models, each of which is read once.
#pragma once

#include <memory>
#include <vector>

#include "rootbox/clash.hpp"
#include "topology/model.hpp"

namespace rootbox::adapters {

struct PlacedSolid {
  Part part;
  Instance instance;
  std::size_t model_number = 0;  ///< The same for copies of one solid.
  Box3 bounds;
  bool is_open = false;
  std::size_t operand = 0;

  /// A shell that is not closed is only some surfaces, and takes no part in the check.
  [[nodiscard]] bool is_loose() const { return is_open && part.shape.ShapeType() == TopAbs_SHELL; }
};

/// The solids and shells of each operand in turn. Throws Error if one has none that is closed, or
/// if a solid cannot be read.
std::vector<PlacedSolid> read_solids(std::span<const Assembly* const> operands, int threads);

}  // namespace rootbox::adapters
