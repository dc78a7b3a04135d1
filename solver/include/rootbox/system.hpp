// A system of equations and inequalities, built in code or read from text.
#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "rootbox/expression.hpp"

namespace rootbox {

namespace solver {
struct Statement;
}

/// The partial derivative of `f`, valid where f is smooth. Throws Error unless `unknown` is one.
ROOTBOX_EXPORT Expression derivative(const Expression& f, const Expression& unknown);

/// Unknowns with their domains, and constraints on them. Adding to a copy leaves the original
/// unchanged, and the original's formulas are valid in the copy.
class ROOTBOX_EXPORT System {
 public:
  System();
  System(const System& other);
  System& operator=(const System& other);
  ~System();

  /// Parses the text of a Minibex or a PHCpack file. PHCpack's unknowns have unbounded domains.
  /// Throws Error, with the line, the column and what was expected.
  static System parse(std::string_view text);
  static System read(const std::filesystem::path& path);

  /// A new unknown in [low, high]; an end may be infinite. Throws Error on an empty domain.
  Expression unknown(const std::string& name, double low, double high);
  void set_domain(const std::string& name, double low, double high);
  void require(const Constraint& constraint);
  /// Adds constraints in Minibex syntax, such as "x^2 + y^2 = 1; x >= 0". A formula f with no
  /// relation means f = 0.
  void require(std::string_view constraints);

  /// The names of the unknowns, in the order of the coordinates of a solution's points and boxes.
  [[nodiscard]] std::vector<std::string> names() const;

 private:
  friend struct solver::ExpressionAccess;

  std::unique_ptr<solver::Statement> statement_;
};

}  // namespace rootbox
