// Entities whose coordinates and radii are expressions, and plane geometry on those expressions.
#pragma once

#include <functional>

#include "sketch/model/definition.hpp"

namespace rootbox::adapters {

/// A vector in the plane.
struct Planar {
  Expression x;
  Expression y;

  friend Planar operator+(const Planar& a, const Planar& b) { return {a.x + b.x, a.y + b.y}; }
  friend Planar operator-(const Planar& a, const Planar& b) { return {a.x - b.x, a.y - b.y}; }
  friend Planar operator*(const Expression& s, const Planar& a) { return {s * a.x, s * a.y}; }
};

inline Planar planar(const Coordinates& p) { return {p[0], p[1]}; }
inline Planar turned_left(const Planar& a) { return {-a.y, a.x}; }
inline Expression dot(const Planar& a, const Planar& b) { return a.x * b.x + a.y * b.y; }
inline Expression cross(const Planar& a, const Planar& b) { return a.x * b.y - a.y * b.x; }
inline Expression squared_length(const Planar& a) { return square(a.x) + square(a.y); }
inline Expression length(const Planar& a) { return sqrt(squared_length(a)); }
Expression squared_distance(const Coordinates& a, const Coordinates& b);

struct SymbolicEntity {
  const Entity* entity = nullptr;
  /// The entity's defining points, as in Entity::points. For a point, the point itself.
  std::vector<Coordinates> points;
  Expression radius;
  std::vector<Expression> weights{};  ///< Of a spline, if they are unknowns.

  [[nodiscard]] Planar point(std::size_t k = 0) const { return planar(points[k]); }
  /// From a line's start to its end, or along an ellipse's first axis.
  [[nodiscard]] Planar direction() const { return point(1) - point(0); }
  /// The signed distance of p from a line, positive on the left.
  [[nodiscard]] Expression height_of(const Planar& p) const {
    return cross(direction(), p - point()) / length(direction());
  }
  /// The angle that an arc subtends, in radians.
  [[nodiscard]] Expression sweep() const;
  /// A point of the entity's spline expression, and a positive multiple of its derivative along u.
  [[nodiscard]] Coordinates point_at(const Expression& u, const Expression& v) const;
  [[nodiscard]] Planar tangent_at(const Expression& u) const;
};

/// Makes symbolic entities, and the measurements that constraints take of them.
class SymbolicEntities {
 public:
  /// The k-th number of an entity that is not external: a point's coordinate, or else its radius.
  using Source = std::function<Expression(Index entity, std::size_t k)>;

  SymbolicEntities(const SketchDefinition& definition, Source source)
      : definition_(definition), source_(std::move(source)) {}
  /// Uses the drawn values, as constants.
  explicit SymbolicEntities(const SketchDefinition& definition);

  /// In the plane, an external entity is projected along z. In space, a point of the plane has z =
  /// 0.
  [[nodiscard]] SymbolicEntity of(Index entity, bool is_spatial = false) const;
  [[nodiscard]] std::vector<SymbolicEntity> of(const ResolvedConstraint& constraint) const;

  /// The value of a dimension, or the distance of a minimum or a maximum.
  [[nodiscard]] Expression measure(const ResolvedConstraint& constraint) const;
  /// The two sizes that an equality, a ratio or a difference compares.
  [[nodiscard]] std::array<Expression, 2> sizes(const ResolvedConstraint& constraint) const;

 private:
  const SketchDefinition& definition_;
  Source source_;
};

/// The two points of a constraint on a line or on two points.
inline std::array<Coordinates, 2> ends_of(const std::vector<SymbolicEntity>& on) {
  return {on[0].points[0], on.size() == 1 ? on[0].points[1] : on[1].points[0]};
}

/// The directions between which an angle on lines or points lies.
std::array<Planar, 2> arms_of(const std::vector<SymbolicEntity>& on);

inline Expression radians(const Expression& degrees) { return degrees * Expression::pi() / 180; }

}  // namespace rootbox::adapters
