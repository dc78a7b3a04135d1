// The arcs in which two surface cells cross, where the curve is a graph over one parameter. Each
// arc ends on a side of one of the cells, so the curve/surface solver finds all the ends.
#pragma once

#include <cstdint>
#include <vector>

#include "intersect/patch_intersector.hpp"
#include "section/cell_tests.hpp"
#include "section/surface_pair.hpp"

namespace rootbox::solver {

/// A part of the section of two patches.
struct SectionArc {
  PatchPair patches{};
  std::array<SectionPoint, 2> ends;
  /// How far from each end the next arc may start.
  Parameters slacks{};
  /// Empty for a part of a line of tangency.
  std::optional<Monotone> monotone;
  bool follows_side = false;  ///< Whether its cells have a side that lies on the other.
};

class ArcFinder {
 public:
  /// A side of a cell that stays within `precision` of the other cell counts as lying on it.
  ArcFinder(double precision, Budget& budget) : precision_(precision), budget_(budget) {}

  /// Tells for each parameter of the current patches whether the surface ends with it.
  void set_last(const std::array<std::array<bool, 2>, 2>& is_last) { is_last_ = is_last; }

  /// Adds the arcs of the cells. One that runs along the high end of a parameter is left to the
  /// next cell, if there is one. False, with nothing added, if the cells must be split first.
  bool find(const CellPair& cells, const Monotone& monotone, std::vector<SectionArc>& arcs);

  /// Adds the points at which a side of a patch comes within the tolerance of the other cell.
  void find_contacts(const CellPair& cells, std::size_t node, double tolerance,
                     std::vector<Vec3>& points);

 private:
  struct End {
    SectionPoint place;
    double slack = 0;
    bool is_simple = false;  // A proved root, clear of all other sides.
  };

  bool add_ends(const CellPair& cells, Axis axis, std::size_t end, const Monotone& monotone);
  [[nodiscard]] std::optional<bool> has_arc(const CellPair& cells, const Monotone& monotone,
                                            const End& from, const End& to) const;

  double precision_;
  Budget& budget_;
  PatchIntersector intersector_;
  std::array<std::array<bool, 2>, 2> is_last_{};
  std::vector<End> ends_;
  /// The ranges of the monotone parameter over which the curve runs along a side of these cells,
  /// and along one of the next.
  std::array<std::vector<Interval>, 2> along_sides_;
};

}  // namespace rootbox::solver
