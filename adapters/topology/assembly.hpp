// Reads an OCCT shape as a model, and finds the parts that it places, so that each is read once.
#pragma once

#include <TopoDS_Shape.hxx>
#include <memory>

#include "topology/model.hpp"

namespace rootbox::adapters {

/// Whether an Instance may have this location.
bool is_rigid(const TopLoc_Location& location);

/// An assembly if the shape has faces and is made of rigidly placed parts that share nothing, and
/// otherwise a plain list of elements. Throws Error, naming the sub-shape at fault.
std::shared_ptr<const Model> read_model(const TopoDS_Shape& shape);

}  // namespace rootbox::adapters
