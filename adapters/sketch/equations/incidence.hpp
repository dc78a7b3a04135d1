// Points on curves, and the directions of two curves where they meet.
#pragma once

#include "algebra/disjoint_sets.hpp"
#include "sketch/equations/equation_writer.hpp"

namespace rootbox::adapters {

/// Tracks which points are known to lie on which curves. Tangency at such a point is stated by the
/// curves' directions there. A distance would say the same, but as a double root, which looks
/// redundant and converges slowly.
class Incidences {
 public:
  Incidences(EquationWriter& writer, const Component& component);

  /// Writes the rows that put a point on a curve: for an arc's own ends, or for a constraint.
  void put_on(Index point, Index curve, bool is_spatial = false);
  void put_on_knot(const ResolvedConstraint& knot);

  /// A point that is known to lie on both curves.
  std::optional<Index> shared_point(Index a, Index b);
  /// The curves' tangents at `point`, which is put on both. Without a point, an auxiliary one is
  /// put on both. It starts where the curves are closest to touching if `is_tangent`, or else to
  /// crossing.
  std::array<Planar, 2> directions(Index a, Index b, std::optional<Index> point, bool is_tangent);

 private:
  // A point on a curve, with the constraint that puts it there, if any.
  struct Incidence {
    Index point = 0;
    std::optional<Index> constraint{};
    std::optional<Expression> parameter{};
  };

  [[nodiscard]] bool coincide(Index p, Index q);
  Incidence* find(Index point, Index curve);
  void depend_on(const Incidence& incidence, Index point);
  Planar direction_at(Index point, Index curve);
  Expression parameter_near(const Vec3& p, Index curve, std::size_t axis, bool is_spatial);
  void state_on(const Coordinates& p, Index curve, std::optional<Expression>& parameter);
  [[nodiscard]] Planar tangent_of(const Planar& p, Index curve,
                                  const std::optional<Expression>& parameter) const;

  EquationWriter& writer_;
  const Component& component_;
  solver::DisjointSets classes_;  // Of the component's points that are coincident.
  std::map<Index, std::vector<Incidence>> incidences_;  // By curve.
};

}  // namespace rootbox::adapters
