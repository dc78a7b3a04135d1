// A sketch as its author stated it, with every name checked and resolved.
#pragma once

#include <gp_Ax3.hxx>
#include <map>
#include <memory>
#include <string>
#include <unordered_map>
#include <vector>

#include "algebra/structure.hpp"
#include "sketch/model/spline_expression.hpp"
#include "sketch/model/vocabulary.hpp"

namespace rootbox::adapters {

using solver::Index;
using solver::Indices;

class ParametricGeometry;

struct Entity {
  std::string id;
  EntityKind kind = EntityKind::point;
  /// The defining points. A line: its ends. A circle: its centre. An ellipse: its centre and the
  /// end of one axis. An arc of either: the same, and then its ends. A spline: its poles.
  Indices points{};
  Vec3 at{};
  Index dimension = 2;
  double radius = 0;  ///< Of an ellipse, the other semi-axis.
  bool is_construction = false;
  std::shared_ptr<const SketchSpline> spline{};  ///< As stated.
  std::shared_ptr<const SplineExpression> expression{};
  Indices weight_circles{};  ///< Of a spline whose weights are unknowns.

  /// An external entity never moves, and has `constants` in place of `points`.
  bool is_external = false;
  std::vector<Vec3> constants{};
  std::string source{};
  /// The whole of an unbounded curve or surface. `expression` has all of it that lies in `covered`.
  std::shared_ptr<const ParametricGeometry> unbounded{};
  Box3 covered{};

  [[nodiscard]] bool has_radius() const {
    return kind >= EntityKind::circle && kind <= EntityKind::elliptic_arc;
  }
  [[nodiscard]] bool is_arc() const {
    return kind == EntityKind::arc || kind == EntityKind::elliptic_arc;
  }
};

struct ResolvedConstraint {
  SketchConstraint stated;
  /// The operands: entities, or constraints where the signature has a d (see `letter_of`).
  Indices on{};
  std::string signature{};
  bool is_spatial = false;
  double value = 0;
  /// The chiralities of the last solution, or 0 if there is none. The drawing cannot tell them
  /// while a distance is zero.
  std::array<double, 2> chiralities{};
  bool is_removed = false;

  [[nodiscard]] ConstraintType type() const { return stated.type; }
  [[nodiscard]] bool is_driving() const { return !is_removed && !stated.reference; }
};

/// An invalid change throws Error, which names the entry, and leaves the definition as it was.
class SketchDefinition {
 public:
  explicit SketchDefinition(const gp_Ax3& plane) : plane_(plane) {}

  void add(Entity entity, const std::vector<std::string>& points);
  /// Returns the constraint's id.
  std::string add(SketchConstraint stated);
  void remove(const std::string& id);
  /// Returns the old value of each constraint that changes. Parameters may use each other in any
  /// order.
  std::map<Index, double> set_parameters(std::map<std::string, SketchValue> parameters);
  /// Returns the constraint.
  Index set_value(const std::string& id, const SketchValue& value);

  [[nodiscard]] Index entity_called(const std::string& id) const;
  [[nodiscard]] bool has_constraint(const std::string& id) const {
    return constraint_ids_.contains(id);
  }
  [[nodiscard]] Index constraint_called(const std::string& id) const;
  /// The constraint's entities, including those of the dimensions that it names.
  [[nodiscard]] Indices entities_of(const ResolvedConstraint& constraint) const;
  /// The entity's k-th point as drawn.
  [[nodiscard]] Vec3 point_of(const Entity& entity, std::size_t k) const {
    return entity.is_external ? entity.constants[k] : entities[entity.points[k]].at;
  }
  /// The weight of a spline's pole as drawn.
  [[nodiscard]] double weight_of(const Entity& spline, std::size_t pole) const;
  [[nodiscard]] const gp_Ax3& plane() const { return plane_; }
  [[nodiscard]] const std::map<std::string, SketchValue>& parameters() const { return parameters_; }
  [[nodiscard]] double value_of(const std::string& parameter) const {
    return values_.at(parameter);
  }

  std::vector<Entity> entities;
  std::vector<ResolvedConstraint> constraints;

 private:
  void check_new(const std::string& id) const;
  void resolve_weights(Entity& spline) const;
  [[nodiscard]] double value_for(const ResolvedConstraint& constraint,
                                 const std::optional<SketchValue>& value,
                                 const std::map<std::string, double>& parameters) const;
  void resolve(ResolvedConstraint& constraint) const;

  gp_Ax3 plane_;
  std::map<std::string, SketchValue> parameters_;
  std::map<std::string, double> values_;  // Of the parameters.
  std::unordered_map<std::string, Index> entity_ids_;
  std::unordered_map<std::string, Index> constraint_ids_;
};

/// The distinct knots in a spline's range of parameters, in rising order.
std::vector<double> distinct_knots(const Entity& spline);

/// Runs `act`, and puts the entry's name before the message of any Error.
template <class Act>
auto naming(std::string_view noun, const std::string& id, Act act) {
  try {
    return act();
  } catch (const Error& error) {
    throw Error(std::string(noun) + " '" + id + "': " + error.what());
  }
}

}  // namespace rootbox::adapters
