// The sketch solver. docs/sketch.md is its manual.
#pragma once

#include <filesystem>
#include <functional>
#include <gp_Ax3.hxx>
#include <memory>
#include <string>
#include <string_view>

#include "rootbox/geometry.hpp"
#include "rootbox/sketch_types.hpp"

namespace rootbox {

namespace adapters {
class Editor;
}

/// Entities and constraints, each with a unique id, and a drawing: the current positions and radii,
/// which solving changes to satisfy the constraints. Coordinates are those of the sketch's plane.
///
/// A call that names something unknown, or of the wrong kind, throws Error and changes nothing.
/// Copies are independent.
class ROOTBOX_EXPORT Sketch {
 public:
  /// Gives the geometry that a file names as an external entity's `shape`, or throws Error.
  using Lookup = std::function<Geometry(const std::string& source)>;

  explicit Sketch(const gp_Ax3& plane = {});
  Sketch(const Sketch& other);
  Sketch& operator=(const Sketch& other);
  ~Sketch();

  static Sketch parse(std::string_view json, const Lookup& lookup = {});
  static Sketch read(const std::filesystem::path& path, const Lookup& lookup = {});
  /// The sketch as it is now, in the form that `parse` reads.
  [[nodiscard]] std::string json() const;

  void add_point(const std::string& id, const gp_Pnt2d& at);
  /// A point that moves in space.
  void add_point(const std::string& id, const gp_Pnt& at);
  void add_line(const std::string& id, const std::string& from, const std::string& to);
  void add_circle(const std::string& id, const std::string& center, double radius);
  /// Arcs run anticlockwise.
  void add_arc(const std::string& id, const std::string& center, const std::string& from,
               const std::string& to);
  /// The point `axis` ends one semi-axis, and `radius` is the other.
  void add_ellipse(const std::string& id, const std::string& center, const std::string& axis,
                   double radius);
  void add_elliptic_arc(const std::string& id, const std::string& center, const std::string& axis,
                        double radius, const std::string& from, const std::string& to);
  void add_bspline(const std::string& id, const SketchSpline& spline);
  /// One point, curve or surface that never moves. `json` writes `source` in its place.
  void add_external(const std::string& id, const Geometry& geometry,
                    const std::string& source = {});
  /// A construction curve takes constraints, and is left out of `shapes`.
  void set_construction(const std::string& id, bool is_construction = true);

  void add_parameter(const std::string& name, const SketchValue& value);
  /// Returns the constraint's id.
  std::string add_constraint(const SketchConstraint& constraint);
  void remove_constraint(const std::string& id);

  /// If the status is `solved`, the first solution becomes the drawing. If not, nothing changes.
  SketchResult solve(const SketchOptions& options = {});
  /// An edit solves only the components that it affects. An edit that fails is undone.
  SketchResult set_value(const std::string& constraint, const SketchValue& value,
                         const SketchOptions& options = {});
  SketchResult set_parameter(const std::string& name, const SketchValue& value,
                             const SketchOptions& options = {});
  /// Several edits as one. Each key names a parameter or, if there is no such parameter, a
  /// constraint.
  SketchResult set_values(const std::map<std::string, SketchValue>& values,
                          const SketchOptions& options = {});
  /// Moves a point as near to `target` as it can get without a jump.
  SketchResult drag(const std::string& point, const gp_Pnt2d& target,
                    const SketchOptions& options = {});
  SketchResult drag(const std::string& point, const gp_Pnt& target,
                    const SketchOptions& options = {});
  /// Makes these poses, such as another solution's, part of the drawing.
  void adopt(const SketchSolution& solution);

  [[nodiscard]] gp_Pnt point(const std::string& id) const;
  [[nodiscard]] double radius(const std::string& id) const;
  /// The drawing, placed on its plane.
  [[nodiscard]] SketchShapes shapes() const;

 private:
  friend struct SketchAccess;

  std::unique_ptr<adapters::Editor> editor_;
};

}  // namespace rootbox
