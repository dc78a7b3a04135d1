// Inequalities that a moving point must not pass, nor leap over.
#pragma once

#include "sketch/model/constraint_system.hpp"

namespace rootbox::solver {

class Barriers {
 public:
  /// The rows hold at x, within `tolerance` as a length.
  Barriers(const ConstraintSystem& constraints, Indices rows, const Point& x, double tolerance);

  enum class Step : std::uint8_t {
    clear,     ///< It is taken, and the next one starts at its end.
    too_long,  ///< Some row is too far from linear on it to tell.
    blocked,
  };
  Step diagnose(const Point& end);

  struct Contact {
    Index row = 0;
    Point at;  ///< On the step, about where the row is at its bound.
  };
  /// Of the step that was blocked, if any was.
  [[nodiscard]] const std::optional<Contact>& contact() const { return contact_; }

 private:
  // The rows' values, and their gradients one after another.
  struct Reading {
    Point x;
    std::vector<double> values;
    std::vector<double> gradients;
  };

  Reading read(const Point& x);

  const ConstraintSystem& constraints_;
  Indices rows_;
  double tolerance_;
  ConstraintSystem::Scratch<double> scratch_;
  Reading start_;
  std::optional<Contact> contact_;
};

}  // namespace rootbox::solver
