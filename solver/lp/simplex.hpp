// The interface of the floating-point simplex methods. No proof trusts their results: they suggest
// dual multipliers, from which Polytope::bound derives a rigorous bound.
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
    infeasible,  ///< The multipliers combine the rows into a contradiction (Farkas).
    none,        ///< The method failed or reached its iteration limit.
  };

  Kind kind = Kind::none;
  std::vector<Entry<double>> multipliers;
  std::vector<double> point;  ///< The optimum.
};

/// A linear program that starts as a box, and keeps its basis from one objective to the next.
class Simplex {
 public:
  virtual ~Simplex() = default;

  /// `id` is the index of the row's multiplier in a result. The row must outlive the program.
  virtual void add_row(std::uint32_t id, const Slab& row) = 0;
  virtual void minimise(std::span<const Entry<double>> objective, SimplexResult& result) = 0;
};

/// Whether this build links GLPK.
bool has_glpk();

/// Calls `work` with GLPK's simplex method on the cube [-1, 1]^columns.
///
/// GLPK keeps its state per thread, prints, and after an error must be reset whole. So GLPK and
/// `work` run on a thread of their own, which watches the caller's budget, and a host's use of GLPK
/// is left alone. A build without GLPK never calls `work`.
void with_glpk(std::size_t columns, const std::function<void(Simplex&)>& work);

/// Calls `work` with a dense dual simplex method on the cube [-1, 1]^columns. It suits small
/// programs, where GLPK's overhead would dominate, and charges its work to the budget.
void with_dense_simplex(std::size_t columns, Budget& budget,
                        const std::function<void(Simplex&)>& work);

}  // namespace rootbox::solver
