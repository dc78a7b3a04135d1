#include "report/literal.hpp"

#include <Geom_Plane.hxx>
#include <algorithm>
#include <cmath>

#include "format/formats.hpp"
#include "format/text.hpp"
#include "interval/floating_point_scope.hpp"
#include "report/numbers.hpp"

namespace rootbox::plugin {
namespace {

gp_XYZ read_triple(const std::string& text) {
  const std::vector<std::string> parts = split(text, ',');
  if (parts.size() != 3) throw Error("expected three numbers with commas between, not " + text);
  return {read_finite(parts[0]), read_finite(parts[1]), read_finite(parts[2])};
}

gp_Ax1 read_axis(const std::vector<std::string>& fields) {
  if (fields.size() != 3) throw Error("expected " + fields[0] + ":X,Y,Z:DX,DY,DZ");
  return axis_through(read_triple(fields[1]), read_triple(fields[2]));
}

// An end such as 2*pi is not a double. The nearest double inside the range is taken, since the
// formula may be undefined outside.
Range read_range(const std::string& text) {
  const solver::FloatingPointScope scope;
  const std::vector<Expression> ends = solver::read_formulas(text, {});
  if (ends.size() != 2) throw Error("expected LOW,HIGH, not " + text);
  return {solver::ExpressionAccess::constant(ends[0])->high,
          solver::ExpressionAccess::constant(ends[1])->low};
}

Operand read_point(const std::vector<std::string>& fields) {
  if (fields.size() != 2) throw Error("expected point:X,Y,Z");
  if (split(fields[1], ',').size() != 2) return {Geometry(gp_Pnt(read_triple(fields[1]))), {}};
  const gp_XYZ point = read_triple(fields[1] + ",0");
  return {Geometry(gp_Pnt2d(point.X(), point.Y())), {}, false, true};
}

Operand read_plane(const std::vector<std::string>& fields) {
  if (fields.size() != 3) throw Error("expected plane:X,Y,Z:NX,NY,NZ");
  const gp_Ax1 normal = read_axis(fields);
  const gp_Pln plane(normal.Location(), normal.Direction());
  return {Geometry(Handle(Geom_Plane)(new Geom_Plane(plane))), {}, true, false, false, {}, plane};
}

Operand read_curve(const std::vector<std::string>& fields) {
  if (fields.size() != 3) throw Error("expected curve:X,Y:LOW,HIGH or curve:X,Y,Z:LOW,HIGH, in t");
  std::size_t count = 0;
  const auto point = [&](const Expression& t) {
    std::vector<Expression> coordinates = solver::read_formulas(fields[1], {{"t", t}});
    count = coordinates.size();
    return coordinates;
  };
  const solver::FloatingPointScope scope;
  const Geometry curve = Geometry::curve(point, read_range(fields[2]));
  return {curve, {}, false, count == 2};
}

}  // namespace

std::vector<std::string> split(std::string_view text, char separator) {
  std::vector<std::string> parts(1);
  for (const char c : text) {
    if (c == separator) {
      parts.emplace_back();
    } else {
      parts.back() += c;
    }
  }
  return parts;
}

double read_finite(const std::string& text) {
  const std::optional<double> value = parse_number<double>(text);
  if (!value || !std::isfinite(*value)) throw Error("'" + text + "' is not a finite number");
  return *value;
}

gp_Ax1 axis_through(const gp_XYZ& point, const gp_XYZ& direction) {
  const double largest =
      std::max({std::abs(direction.X()), std::abs(direction.Y()), std::abs(direction.Z())});
  if (largest == 0) throw Error("the direction is zero");
  return {gp_Pnt(point), gp_Dir(direction / largest)};
}

std::optional<Operand> read_literal(const std::string& text) {
  const std::vector<std::string> fields = split(text, ':');
  if (fields.size() == 1) return std::nullopt;
  const std::string kind = solver::lower_case(fields[0]);
  if (kind == "line") return Operand{Geometry(gp_Lin(read_axis(fields))), {}};
  if (kind == "ray") return Operand{Geometry::ray(read_axis(fields)), {}};
  if (kind == "point") return read_point(fields);
  if (kind == "plane") return read_plane(fields);
  if (kind == "curve") return read_curve(fields);
  if (kind != "surface") return std::nullopt;
  if (fields.size() != 4) throw Error("expected surface:X,Y,Z:LOW,HIGH:LOW,HIGH, in u and v");
  return Operand{
      Geometry::surface(fields[1], read_range(fields[2]), read_range(fields[3])), {}, true};
}

}  // namespace rootbox::plugin
