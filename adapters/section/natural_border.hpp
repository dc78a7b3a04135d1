// The curves in which a surface ends where no edge bounds it: those of a bare surface, and of a
// face that has no outer loop.
#pragma once

#include <memory>

#include "topology/model.hpp"

namespace rootbox::adapters {

/// A model of those curves. Null if there are none.
std::unique_ptr<const Model> natural_border(const Model& model, std::size_t face);

}  // namespace rootbox::adapters
