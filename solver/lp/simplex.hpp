// A simplex method only advises: it suggests multipliers, and Polytope::bound proves what they
// show.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "limits/budget.hpp"
#include "lp/polytope.hpp"

namespace rootbox::solver {

struct SimplexResult {
  enum class Kind : std::uint8_t {
    optimum,     ///< The multipliers bound the objective.
    infeasible,  ///< They combine the rows into a contradiction.
    none,
  };

  Kind kind = Kind::none;
  std::vector<Entry<double>> multipliers;
  std::vector<double> point;  ///< The optimum.
};

/// A linear program that starts as a box, and keeps its basis from one objective to the next.
class Simplex {
 public:
  virtual ~Simplex() = default;

  /// `name` is the index of its multiplier. The row must outlive the program.
  virtual void add_row(std::uint32_t name, const Slab& row) = 0;
  virtual void minimise(std::span<const Entry<double>> objective, SimplexResult& advice) = 0;
};

/// Calls `work` with GLPK's simplex method on the cube [-1, 1]^columns.
///
/// GLPK keeps its state per thread, prints, and after an error must be reset whole. So it gets a
/// thread of its own, on which `work` runs too, and a host's use of GLPK is left alone. A build
/// without GLPK never calls `work`. That thread watches the same budget as the caller's.
void with_glpk(std::size_t columns, const std::function<void(Simplex&)>& work);

/// The same with a method for small programs, on which GLPK's overhead would rule. It charges its
/// work.
void with_dense_simplex(std::size_t columns, Budget& budget,
                        const std::function<void(Simplex&)>& work);

}  // namespace rootbox::solver
