// A connected part of a sketch as a mechanism, and its solutions back as positions.
#pragma once

#include "sketch/model/constraint_system.hpp"
#include "sketch/model/definition.hpp"

namespace rootbox::adapters {

/// Entities that constraints or shared points connect, and their driving rules. Both lists rise.
struct Component {
  Indices entities;
  Indices rules;
};

/// External entities connect nothing, and are in none.
std::vector<Component> components_of(const SketchDefinition& definition);

/// The groups of the mechanism's rows are the plan's rules.
struct Formulation {
  struct Side {
    Index rule = 0;
    std::size_t slot = 0;
    Index variable = 0;
  };

  solver::ConstraintSystem constraints;
  /// For each entity of the component, its first variable if it has any.
  Indices firsts{};
  std::vector<Side> sides{};
  /// A rule, and another that its rows take for granted.
  std::multimap<Index, Index> premises{};
};

Formulation formulate(const SketchDefinition& definition, const Component& component);

}  // namespace rootbox::adapters
