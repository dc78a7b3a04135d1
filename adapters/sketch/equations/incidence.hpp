// Points on curves, and the directions of two curves where they meet.
#pragma once

#include "algebra/disjoint_sets.hpp"
#include "sketch/equations/equation_writer.hpp"

namespace rootbox::adapters {

/// Curves that touch at a point which is known to lie on both are constrained by their directions
/// there. A distance would say the same, but as a double root, which looks redundant and converges
/// slowly.
class Incidences {
 public:
  Incidences(EquationWriter& writer, const Component& component);

  /// For the curve's own ends, and for a constraint that puts the point there.
  void put_on(Index point, Index curve, bool is_spatial = false);

  /// A point that is known to lie on both.
  std::optional<Index> shared_point(Index a, Index b);
  /// The curves' directions at `point`, which is put on both. Without one, a helper is put on both,
  /// near to where they are closest to touching, or else to meeting.
  std::array<Planar, 2> directions(Index a, Index b, std::optional<Index> point, bool is_tangent);

 private:
  struct Known {
    Index point = 0;
    std::optional<Index> rule{};
    std::optional<Expression> parameter{};
  };

  [[nodiscard]] bool coincide(Index p, Index q);
  Known* find(Index point, Index curve);
  void rely_on(const Known& known, Index point);
  Planar direction_at(Index point, Index curve);
  Expression parameter_near(const Vec3& p, Index curve, std::size_t axis, bool is_spatial);
  void state_on(const Coordinates& p, Index curve, std::optional<Expression>& parameter);
  [[nodiscard]] Planar tangent_of(const Planar& p, Index curve,
                                  const std::optional<Expression>& parameter) const;

  EquationWriter& writer_;
  const Component& component_;
  solver::DisjointSets classes_;               // Of the component's points that are coincident.
  std::map<Index, std::vector<Known>> known_;  // By curve.
};

}  // namespace rootbox::adapters
