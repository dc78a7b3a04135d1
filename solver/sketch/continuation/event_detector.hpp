// Event detection along a path: finds the first inequality that a step violates, and rejects a step
// that may have jumped over an infeasible gap. This is a heuristic, from the values and gradients
// at the two ends of the step. A row holds where it is at least 0.
#pragma once

#include "sketch/model/constraint_system.hpp"

namespace rootbox::solver {

class EventDetector {
 public:
  /// The path starts at x, where the inequalities `rows` hold within the length `tolerance`.
  EventDetector(const ConstraintSystem& system, Indices rows, const Point& x, double tolerance);

  enum class Step : std::uint8_t {
    clear,  ///< The step is accepted, and the next one starts at its end.
    /// A violated row is too curved to locate its zero, or another may have dipped below 0 on the
    /// way.
    too_long,
    blocked,  ///< The step violates a row; see `event`.
  };
  Step check_step(const Point& end);

  struct Event {
    Index row = 0;
    Point at;  ///< On the step, about where the row is at its bound.
  };
  /// The event that blocked a step, if any did.
  [[nodiscard]] const std::optional<Event>& event() const { return event_; }

 private:
  // The rows' values, and their gradients one after another.
  struct Evaluation {
    Point x;
    std::vector<double> values;
    std::vector<double> gradients;
  };

  Evaluation evaluate_at(const Point& x);

  const ConstraintSystem& system_;
  Indices rows_;
  double tolerance_;
  ConstraintSystem::Scratch<double> scratch_;
  Evaluation start_;
  std::optional<Event> event_;
};

}  // namespace rootbox::solver
