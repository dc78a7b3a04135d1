// The first step of an intersection: the solver's meetings of one curve with a whole model, in
// OCCT's parameters and classified against the trimming.
#pragma once

#include <cstddef>
#include <vector>

#include "topology/model.hpp"
#include "tuned/meeting.hpp"

namespace rootbox::adapters {

/// One edge, vertex, curve or point of operand a, against all of b.
struct Query {
  const Model& a;
  std::size_t source;
  const Model& b;
  double option_tolerance;

  [[nodiscard]] const Element& curve() const { return a.elements()[source]; }
  /// Before b's own is counted.
  [[nodiscard]] double tolerance() const { return std::max(option_tolerance, curve().tolerance); }
  [[nodiscard]] double tolerance(std::size_t element) const {
    return std::max(tolerance(), b.elements()[element].tolerance);
  }
};

struct Finding {
  std::size_t element = 0;  ///< Of b.
  solver::Meeting meeting;
  Vec3 on_a;
  Vec3 on_b;
  /// Where a root, or a contact's closest approach, lies on its face.
  solver::Side side = solver::Side::inside;
  /// For a contact that lies outside: whether a root of its cell may still lie inside.
  bool may_hide_root = false;
  /// For a contact: the box round the ends of its reach on a.
  Box3 extent;
};

/// A range of a's parameter that the search of one element left undecided.
struct Gap {
  std::size_t element = 0;
  Interval range;
};

struct Trace {
  std::vector<Finding> findings;
  std::vector<Gap> gaps;
  std::vector<Interval> unsearched;  ///< Against any element.
};

Trace trace(const Query& query, solver::Budget& budget);

}  // namespace rootbox::adapters
