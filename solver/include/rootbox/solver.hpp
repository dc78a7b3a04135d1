// All real solutions of a system in a box. This header and its library do not need OCCT.
#pragma once

#include <cstdint>
#include <type_traits>
#include <vector>

#include "rootbox/error.hpp"
#include "rootbox/options.hpp"
#include "rootbox/system.hpp"

namespace rootbox {

/// One range for each unknown.
using Box = std::vector<Range>;

enum class RootStatus : std::uint8_t {
  /// Proved: exactly one solution in the box.
  unique,
  /// Proved: exactly one root of the equations, in a box that straddles the domain's boundary or an
  /// inequality.
  boundary,
  /// Neither excluded nor proved at the tolerance, such as a multiple root.
  unresolved,
};

struct Root {
  std::vector<double> point;
  Box box;
  RootStatus status = RootStatus::unresolved;
};

struct CoverBox {
  Box box;
  bool inner = false;  ///< Proved to satisfy all inequalities.
};

/// Every solution lies in a box of `roots`, `cover` or `pending`.
struct Solution {
  /// True when `pending` is empty.
  bool complete = true;
  /// Sorted by their points.
  std::vector<Root> roots;
  /// Boxes that cover the solution set. They replace `roots` when there are fewer equations than
  /// unknowns.
  std::vector<CoverBox> cover;
  /// Not searched, because a limit was reached.
  std::vector<Box> pending;
  Stats stats;
};

/// The state of a running search, for Options::progress.
struct Progress {
  /// The fraction of the search tree that is done, from 0 to 1, assuming that each split halves the
  /// work.
  double done = 0;
  /// Roots and cover boxes so far, before merging.
  std::size_t found = 0;
  /// The box that is about to be examined.
  Box box;
};

/// The simplex method that solves a search's linear programs. No proof relies on it.
enum class LpEngine : std::uint8_t {
  automatic,  ///< `dense` for small programs, and `glpk` for large ones.
  glpk,       ///< GLPK's sparse simplex method. An error in a build without GLPK.
  dense,      ///< rootbox's own dual simplex method. An error above 10,000 columns.
};

/// Options, and what only `solve` takes.
struct SolveOptions : Options {
  LpEngine lp = LpEngine::automatic;
};

/// Finds all solutions in the unknowns' domains. Throws Error if the system has no unknown, if the
/// method does not support the system, or if an option is invalid.
ROOTBOX_EXPORT Solution solve(const System& system, const Options& options = {});

namespace detail {
ROOTBOX_EXPORT Solution solve_with(const System& system, const SolveOptions& options);
}  // namespace detail

/// As above, with SolveOptions. It is a template so that `solve(system, {})` is not ambiguous.
// NOLINTNEXTLINE(modernize-use-constraints): the header compiles as C++17.
template <class Derived, std::enable_if_t<std::is_base_of_v<SolveOptions, Derived>, bool> = true>
Solution solve(const System& system, const Derived& options) {
  return detail::solve_with(system, options);
}

}  // namespace rootbox
