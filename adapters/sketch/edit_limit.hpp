// Tells how far an edit could be followed, in the names that the sketch's author knows.
#pragma once

#include "sketch/continuation/following.hpp"
#include "sketch/equations/formulation.hpp"

namespace rootbox::adapters {

/// The cause and the ids of a limit, without its values.
SketchLimit limit_of(const SketchDefinition& definition, const Component& component,
                     const Formulation& formulation, const solver::PathLimit& limit);

/// Adds the edited parameters to a limit, if they take the dimensions there when they have come the
/// same fraction of their way. They do if the formulas are linear. `old_values` are by constraint.
void add_parameters(const SketchDefinition& definition,
                    const std::map<std::string, SketchValue>& old_parameters,
                    const std::map<Index, double>& old_values, SketchLimit& limit);

}  // namespace rootbox::adapters
