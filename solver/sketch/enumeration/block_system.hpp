// A block of a mechanism as a System, for the global search.
#pragma once

#include <map>

#include "interval/vector3.hpp"
#include "rootbox/system.hpp"
#include "sketch/model/constraint_system.hpp"

namespace rootbox::solver {

/// What a global search covers.
struct Scope {
  Box3 region;  ///< Holds every point. No length exceeds its diagonal.
  bool has_all_sides = false;
};

/// Its unknowns are the block's and the sides that are still open, scaled so that the region is
/// about 1 wide. Each solution of the block within the scope, for inputs within their boxes, is a
/// solution of it.
///
/// A block that floats freely is searched only up to its symmetry: the unknowns are then the
/// differences along a tree of points, whose first edge lies on the x axis if the block may turn.
class BlockSystem {
 public:
  /// `known` holds the inputs, and [-1, 1] for an open side. A block can only float if `is_last`:
  /// no other depends on it. Throws Error if a row is undefined at the inputs.
  BlockSystem(const ConstraintSystem& constraints, const Block& block, const Box& known,
              const Scope& scope, double tolerance, bool is_last);

  [[nodiscard]] const System& system() const { return system_; }
  /// The length that 1 stands for.
  [[nodiscard]] double scale() const { return scale_; }
  /// The variables that it solves for.
  [[nodiscard]] const Indices& variables() const { return variables_; }
  /// Sets those variables from a box of the system.
  void read(std::span<const Range> sides, Box& box) const;

 private:
  // A variable is the sum of its parent, if it has one, and origin + factor * unknown.
  struct Link {
    Index variable = 0;
    std::optional<Index> parent{};
    double origin = 0;
    double factor = 0;  // Zero if there is no unknown.
  };

  void add(const Link& link, Interval domain);
  void add_in_place(Index variable, const Scope& scope);
  void add_floating(const Block& block, std::span<const Index> rows, const Scope& scope);
  void require(Index row, double slack);

  const ConstraintSystem& constraints_;
  const Box& known_;
  double scale_;
  System system_;
  std::vector<Link> links_;  // Parents come first.
  Indices variables_;
  std::map<Index, Expression> formulas_;
};

}  // namespace rootbox::solver
