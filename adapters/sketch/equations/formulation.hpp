// Splits a sketch into connected components, and formulates each as a constraint system.
#pragma once

#include "sketch/model/constraint_system.hpp"
#include "sketch/model/definition.hpp"

namespace rootbox::adapters {

/// Entities that constraints or shared points connect, and their driving constraints. Both lists
/// are sorted.
struct Component {
  Indices entities;
  Indices constraints;
};

/// External entities connect nothing, and belong to no component.
std::vector<Component> components_of(const SketchDefinition& definition);

/// The group of a row is the index of its constraint in the sketch definition.
struct Formulation {
  /// The variable that holds one of a constraint's two chiralities.
  struct Chirality {
    Index constraint = 0;
    std::size_t slot = 0;
    Index variable = 0;
  };

  solver::ConstraintSystem system;
  /// For each entity of the component, its first variable if it has any.
  Indices first_variables{};
  std::vector<Chirality> chiralities{};
  /// Maps a constraint to the others that its rows assume, as a tangency assumes the incidences at
  /// its point of contact.
  std::multimap<Index, Index> dependencies{};
  /// The entity of each size row.
  std::vector<std::pair<Index, Index>> sized_entities{};
};

/// What a formulation depends on, beside the sketch.
struct Circumstances {
  /// The region of the global search. No point in it counts as having run off to infinity.
  Box3 region;
  /// By constraint, the value that an edited dimension had before.
  std::map<Index, double> old_values{};
  std::optional<Vec3> drag_target{};
};

Formulation formulate(const SketchDefinition& definition, const Component& component,
                      const Circumstances& circumstances);

}  // namespace rootbox::adapters
