#pragma once

#include <memory>
#include <string>
#include <vector>

#include "rootbox/expression.hpp"

namespace rootbox {

namespace solver {
struct Statement;
}

/// Unknowns with their domains, and constraints on them. A copy takes more of either without
/// changing the original, and the original's formulas are valid in it.
class System {
 public:
  System();
  System(const System& other);
  System& operator=(const System& other);
  ~System();

  /// A new unknown in [low, high]; an end may be infinite. Throws Error on an empty domain.
  Expression unknown(const std::string& name, double low, double high);
  void require(const Constraint& constraint);

  /// Of the unknowns, in the order of every point and box of a solution.
  [[nodiscard]] std::vector<std::string> names() const;

 private:
  friend struct solver::ExpressionAccess;

  std::unique_ptr<solver::Statement> statement_;
};

}  // namespace rootbox
