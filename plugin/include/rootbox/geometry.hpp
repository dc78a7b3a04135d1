// The operand of every geometric query: a point, a curve, a surface or a shape.
#pragma once

#include <Geom2d_Curve.hxx>
#include <Geom_Curve.hxx>
#include <Geom_Surface.hxx>
#include <TopoDS_Shape.hxx>
#include <functional>
#include <gp_Ax1.hxx>
#include <gp_Lin.hxx>
#include <gp_Pnt.hxx>
#include <gp_Pnt2d.hxx>
#include <memory>
#include <string_view>
#include <type_traits>
#include <vector>

#include "rootbox/expression.hpp"

namespace rootbox {

namespace adapters {
class Model;
}

/// An operand of a query: make it once and query it often.
///
/// A Geometry copies the numbers that it needs, so later changes to the original have no effect. A
/// face is converted when a query first comes near it, and copies of a Geometry share that work.
/// Any number of threads may use one at once. The constructors throw Error on a null handle, a NaN
/// or an unsupported class.
class ROOTBOX_EXPORT Geometry {
 public:
  explicit Geometry(const gp_Pnt& point);
  explicit Geometry(const gp_Pnt2d& point);
  /// The whole endless line.
  explicit Geometry(const gp_Lin& line);
  explicit Geometry(const TopoDS_Shape& shape);
  /// From any class derived from Geom_Curve, Geom2d_Curve or Geom_Surface.
  template <class T, std::enable_if_t<std::is_base_of_v<Geom_Curve, T> ||
                                          std::is_base_of_v<Geom2d_Curve, T> ||
                                          std::is_base_of_v<Geom_Surface, T>,
                                      bool> = true>
  explicit Geometry(const opencascade::handle<T>& handle) : model_(prepare(handle.get())) {}

  /// The half-line from the axis's location. Its parameter is the distance from there.
  static Geometry ray(const gp_Ax1& axis);

  /// A parametric curve from its coordinates: two for one in the plane, or three. Throws Error
  /// where they are undefined, unbounded or jump.
  static Geometry curve(const std::function<std::vector<Expression>(const Expression& t)>& point,
                        Range t);
  /// The same from text, such as "t * cos(t), t * sin(t)".
  static Geometry curve(std::string_view point, Range t);
  /// A parametric surface from its three coordinates, which must be smooth.
  static Geometry surface(
      const std::function<std::vector<Expression>(const Expression& u, const Expression& v)>& point,
      Range u, Range v);
  static Geometry surface(std::string_view point, Range u, Range v);

  /// The point of a curve or an edge at OCCT's parameter, as formulas for a System: two coordinates
  /// for a planar curve, and otherwise three. A solution must lie within the curve's range.
  [[nodiscard]] std::vector<Expression> at(const Expression& t) const;
  /// The same for a surface or a face. A solution must lie within the face's trimming.
  [[nodiscard]] std::vector<Expression> at(const Expression& u, const Expression& v) const;
  /// A polynomial that is zero on a plane, a quadric or a torus, whatever its trimming. Throws
  /// Error for any other geometry.
  [[nodiscard]] Expression implicit(const Expression& x, const Expression& y,
                                    const Expression& z) const;

  // There is no move, so no Geometry is ever left empty.
  Geometry(const Geometry&) = default;
  Geometry& operator=(const Geometry&) = default;
  ~Geometry() = default;

 private:
  using Prepared = std::shared_ptr<const adapters::Model>;
  friend struct GeometryAccess;

  explicit Geometry(Prepared model);
  static Prepared prepare(const Geom_Curve* curve);
  static Prepared prepare(const Geom2d_Curve* curve);
  static Prepared prepare(const Geom_Surface* surface);

  Prepared model_;
};

}  // namespace rootbox
