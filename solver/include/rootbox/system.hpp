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

/// Unknowns with their domains, and constraints on them. A copy takes more of either without
/// changing the original, and the original's formulas are valid in it.
class ROOTBOX_EXPORT System {
 public:
  System();
  System(const System& other);
  System& operator=(const System& other);
  ~System();

  /// From the text of a Minibex or a PHCpack file; the second leaves the domains endless. Throws
  /// Error, with the line, the column and what was expected.
  static System parse(std::string_view text);
  static System read(const std::filesystem::path& path);

  /// A new unknown in [low, high]; an end may be infinite. Throws Error on an empty domain.
  Expression unknown(const std::string& name, double low, double high);
  void set_domain(const std::string& name, double low, double high);
  void require(const Constraint& constraint);
  /// Constraints as Minibex writes them, such as "x^2 + y^2 = 1; x >= 0". A bare formula is to be
  /// zero.
  void require(std::string_view constraints);

  /// Of the unknowns, in the order of every point and box of a solution.
  [[nodiscard]] std::vector<std::string> names() const;

 private:
  friend struct solver::ExpressionAccess;

  std::unique_ptr<solver::Statement> statement_;
};

}  // namespace rootbox
