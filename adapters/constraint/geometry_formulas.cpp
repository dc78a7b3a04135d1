#include "constraint/geometry_formulas.hpp"

#include "constraint/spline_function.hpp"
#include "expression/gradient.hpp"
#include "expression/substitution.hpp"
#include "expression/taylor_series.hpp"
#include "rootbox/error.hpp"

namespace rootbox::adapters {
namespace {

using solver::constant;
using solver::ExpressionAccess;
using Vector = solver::Vector3<Expression>;

Vector vector_of(const PointFormula& p) { return {p[0], p[1], p[2]}; }
Vector vector_of(const Box3& box) { return {constant(box.x), constant(box.y), constant(box.z)}; }

// The sum of factors times constant vectors, without the terms that are zero.
Vector combination(const Box3& origin, std::initializer_list<std::pair<Expression, Box3>> terms) {
  PointFormula sum;
  for (std::size_t k = 0; k < sum.size(); ++k) {
    sum[k] = constant(origin[k]);
    for (const auto& [factor, vector] : terms) {
      if (vector[k] != Interval(0)) sum[k] += constant(vector[k]) * factor;
    }
  }
  return vector_of(sum);
}

Vector placed(const Placement& place, const Vector& p) {
  if (place.is_identity()) return p;
  return combination(place.point({}), {{p.x, place.vector({1, 0, 0})},
                                       {p.y, place.vector({0, 1, 0})},
                                       {p.z, place.vector({0, 0, 1})}});
}

Vector slope_of(const Vector& p, const Expression& unknown) {
  const solver::Index node = ExpressionAccess::node_in(*ExpressionAccess::graph(unknown), unknown);
  return {solver::gradient(p.x)[node], solver::gradient(p.y)[node], solver::gradient(p.z)[node]};
}

// Each overload writes one kind of geometry.
struct Writer {
  Expression u;
  Expression v;  // The constant 0 for a curve.

  Vector operator()(const Box3& point) const { return vector_of(point); }
  Vector operator()(const Spline& spline) const { return vector_of(spline_formulas(spline, u, v)); }

  Vector operator()(const Conic& conic) const {
    using Kind = Conic::Kind;
    if (conic.kind == Kind::line) return combination(conic.origin, {{u, conic.x}});
    if (conic.kind == Kind::parabola)
      return combination(conic.origin, {{square(u), conic.x}, {u, conic.y}});
    if (conic.kind == Kind::ellipse)
      return combination(conic.origin, {{cos(u), conic.x}, {sin(u), conic.y}});
    return combination(conic.origin, {{cosh(u), conic.x}, {sinh(u), conic.y}});
  }

  Vector operator()(const Curve& curve) const { return std::visit(Writer{u, 0}, curve.geometry()); }

  Vector operator()(const Extrusion& surface) const {
    return (*this)(surface.profile) + combination({}, {{v, surface.direction}});
  }

  Vector operator()(const Revolution& surface) const {
    const Vector p = Writer{v, 0}(surface.profile);
    const Expression c = cos(u);
    const Expression s = sin(u);
    return placed(surface.frame, {c * p.x - s * p.y, s * p.x + c * p.y, p.z});
  }

  Vector operator()(const Offset& offset) const {
    const Vector base = std::visit(*this, offset.base->shape());
    const Vector normal =
        cross(slope_of(base, u), offset.axis ? vector_of(*offset.axis) : slope_of(base, v));
    const Expression scale =
        offset.distance / sqrt(square(normal.x) + square(normal.y) + square(normal.z));
    return placed(offset.place, base + scale * normal);
  }

  Vector operator()(const Formula& formula) const {
    const solver::Formulas& own = formula.formulas();
    const std::vector<Expression> p = substitute(*own.graph, own.results, [&](solver::Index node) {
      return node == own.unknowns[0] ? u : v;
    });
    return placed(formula.placement(), {p[0], p[1], p[2]});
  }
};

Interval period_of(const Curve& curve) {
  if (const Spline* spline = curve.spline()) return period_of(*spline->net, 0);
  if (const Offset* offset = curve.offset()) return period_of(*offset->base, 0);
  return curve.conic() != nullptr && !curve.is_open() ? 2 * solver::kPi : 0;
}

// The profile lies in the plane y = 0 of the frame, as that of OCCT's elementary surfaces does.
std::optional<Expression> implicit_form(const Revolution& surface, const Vector& point) {
  const Conic* profile = surface.profile.conic();
  const auto is_zero = [](Interval x) { return x == Interval(0); };
  if (profile == nullptr || !is_zero(profile->origin.y) || !is_zero(profile->origin.z) ||
      !is_zero(profile->x.y))
    return std::nullopt;
  const auto [x, y, z] = placed(surface.frame.inverse(), point);
  const Expression across = square(x) + square(y);
  const Expression major = constant(profile->origin.x);
  const Vector way = vector_of(profile->x);
  if (profile->kind == Conic::Kind::line)
    return square(way.z) * across - square(major * way.z + way.x * z);
  if (profile->kind != Conic::Kind::ellipse || !is_zero(profile->x.z) ||
      profile->y != Box3{0, 0, profile->x.x})
    return std::nullopt;
  const Expression ball = across + square(z) - square(way.x);
  return is_zero(profile->origin.x) ? ball
                                    : square(ball + square(major)) - 4 * square(major) * across;
}

}  // namespace

PointFormula formulas_of(const ParametricGeometry& geometry, const Expression& u,
                         const Expression& v) {
  const auto [x, y, z] = std::visit(Writer{u, v}, geometry.shape());
  return {x, y, z};
}

Interval period_of(const ParametricGeometry& geometry, std::size_t axis) {
  const ParametricGeometry::Shape& shape = geometry.shape();
  if (const auto* spline = std::get_if<Spline>(&shape)) return period_of(*spline->net, axis);
  if (const auto* offset = std::get_if<Offset>(&shape)) return period_of(*offset->base, axis);
  if (const auto* turned = std::get_if<Revolution>(&shape))
    return axis == 0 ? 2 * solver::kPi : period_of(turned->profile);
  const auto* swept = std::get_if<Extrusion>(&shape);
  const Curve* curve = swept != nullptr ? &swept->profile : geometry.curve();
  return curve != nullptr && axis == 0 ? period_of(*curve) : 0;
}

Expression implicit_form(const ParametricGeometry& geometry, const PointFormula& point) {
  if (const auto* turned = std::get_if<Revolution>(&geometry.shape())) {
    if (const std::optional<Expression> form = implicit_form(*turned, vector_of(point)))
      return *form;
  }
  const auto* swept = std::get_if<Extrusion>(&geometry.shape());
  const Conic* line = swept != nullptr ? swept->profile.conic() : nullptr;
  if (line == nullptr || line->kind != Conic::Kind::line)
    throw Error("only a plane, a cylinder, a cone, a sphere or a torus has an implicit form");
  return dot(vector_of(cross(line->x, swept->direction)),
             vector_of(point) - vector_of(line->origin));
}

}  // namespace rootbox::adapters
