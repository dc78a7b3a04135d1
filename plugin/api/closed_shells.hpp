// Reads a shape for `classify`, in which a closed shell counts as a solid. In the other queries it
// has no inside, so such a shape has two models.
#pragma once

#include <TopoDS_Shape.hxx>
#include <memory>

namespace rootbox {

namespace adapters {
class Model;
}

/// The shape's model. If there are closed shells outside its solids, the pointer also owns a second
/// model, in which they are solids.
std::shared_ptr<const adapters::Model> read_with_closed_shells(const TopoDS_Shape& shape);

/// That second model if there is one, and otherwise `model` itself.
const adapters::Model& with_shells_as_solids(const std::shared_ptr<const adapters::Model>& model);

}  // namespace rootbox
