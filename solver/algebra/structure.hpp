// What the pattern of a system alone tells: the decomposition of Dulmage and Mendelsohn.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace rootbox::solver {

using Index = std::uint32_t;
using Indices = std::vector<Index>;

/// Rows, and the unknowns that they determine once all earlier blocks are solved. All lists rise.
struct Block {
  Indices unknowns;
  Indices equations;          ///< As many as unknowns, or fewer in a loose block.
  Indices surplus_equations;  ///< Equations beyond those.
  Indices inequalities;

  [[nodiscard]] bool is_underdetermined() const { return equations.size() < unknowns.size(); }
};

/// `rows` lists the unknowns of each row, and the first `equation_count` rows are equations. The
/// irreducible square blocks come first, and then the loose ones, on which nothing depends. Earlier
/// equations are preferred, so the spares are the last that can be. A row that determines nothing
/// goes with the last block that it touches, or else with the first.
std::vector<Block> decompose(std::span<const Indices> rows, std::size_t equation_count,
                             std::size_t unknown_count);

}  // namespace rootbox::solver
