// The Dulmage-Mendelsohn decomposition: splits a system into blocks that can be solved one after
// another, from its sparsity pattern alone.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace rootbox::solver {

using Index = std::uint32_t;
using Indices = std::vector<Index>;

/// Rows, and the unknowns that they determine once all earlier blocks are solved. All lists are in
/// ascending order.
struct Block {
  Indices unknowns;
  Indices equations;          ///< As many as unknowns, or fewer if underdetermined.
  Indices surplus_equations;  ///< Equations that are matched to no unknown.
  Indices inequalities;

  [[nodiscard]] bool is_underdetermined() const { return equations.size() < unknowns.size(); }
};

/// `rows` lists the unknowns of each row, and the first `equation_count` rows are equations. The
/// irreducible square blocks come first, and then the underdetermined ones, on which no other block
/// depends. The matching prefers earlier equations, so the surplus ones are as late as possible. A
/// surplus equation or an inequality joins the last block whose unknowns it uses, or the first
/// block if it uses none.
std::vector<Block> decompose(std::span<const Indices> rows, std::size_t equation_count,
                             std::size_t unknown_count);

}  // namespace rootbox::solver
