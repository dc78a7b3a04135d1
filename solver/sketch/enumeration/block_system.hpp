// One block of a constraint system, restated as a System for the global search.
#pragma once

#include <map>

#include "interval/vector3.hpp"
#include "rootbox/system.hpp"
#include "sketch/model/constraint_system.hpp"

namespace rootbox::solver {

/// What a global search covers.
struct SearchSpace {
  Box3 region;                       ///< Holds every point. No length exceeds its diagonal.
  bool has_all_chiralities = false;  ///< Whether kept chiralities are flipped too.
};

/// The System's unknowns are those of the block and the undecided chiralities, scaled so that the
/// region is about 1 wide. Each solution of the block within the search space, for inputs within
/// their boxes, solves the System.
///
/// A floating block, which nothing anchors, is searched only up to its symmetry. The unknowns are
/// then the differences along a spanning tree of its points. If the block may rotate, the tree's
/// first edge lies on the x axis.
class BlockSystem {
 public:
  /// `known` holds the inputs, and [-1, 1] for an undecided chirality. A block can float only if
  /// `is_last`, which means that no other block depends on it. Throws Error if a row is undefined
  /// at the inputs.
  BlockSystem(const ConstraintSystem& source, const Block& block, const Box& known,
              const SearchSpace& space, double tolerance, bool is_last);

  [[nodiscard]] const System& system() const { return system_; }
  /// The length that 1 stands for.
  [[nodiscard]] double scale() const { return scale_; }
  /// The variables of the constraint system that the System determines.
  [[nodiscard]] const Indices& variables() const { return variables_; }
  /// Sets those variables in `box` from a box of the System.
  void read(std::span<const Range> sides, Box& box) const;

 private:
  // A variable equals factor * unknown, plus its parent if it has one, or else plus `origin`.
  struct Link {
    Index variable = 0;
    std::optional<Index> parent{};
    double origin = 0;
    double factor = 0;  // Zero if there is no unknown.
  };

  void add(const Link& link, Interval domain);
  void add_in_place(Index variable, const SearchSpace& space);
  void add_floating(const Block& block, std::span<const Index> rows, const SearchSpace& space);
  void require(Index row, double slack);

  const ConstraintSystem& source_;
  const Box& known_;
  double scale_;
  System system_;
  std::vector<Link> links_;  // Parents come first.
  Indices variables_;
  std::map<Index, Expression> formulas_;
};

}  // namespace rootbox::solver
