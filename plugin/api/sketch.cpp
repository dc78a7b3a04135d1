// The public Sketch class, which forwards to adapters::Editor.
#include "rootbox/sketch.hpp"

#include "api/access.hpp"
#include "geometry/read/failure.hpp"
#include "geometry/read/read_values.hpp"
#include "interval/floating_point_scope.hpp"
#include "sketch/editor.hpp"
#include "sketch/model/external.hpp"
#include "sketch/model/shapes.hpp"

namespace rootbox {
namespace {

using adapters::Editor;
using adapters::Entity;
using adapters::EntityKind;
using solver::FloatingPointScope;

void add(Editor& editor, Entity entity, const std::vector<std::string>& points = {}) {
  const FloatingPointScope scope;
  editor.rebuild().add(std::move(entity), points);
}

const Entity& entity_called(const Editor& editor, const std::string& id) {
  return editor.definition().entities[editor.definition().entity_called(id)];
}

}  // namespace

Sketch::Sketch(const gp_Ax3& plane) : editor_(std::make_unique<Editor>(plane)) {}
Sketch::Sketch(const Sketch& other) : editor_(std::make_unique<Editor>(*other.editor_)) {}
Sketch::~Sketch() = default;

Sketch& Sketch::operator=(const Sketch& other) {
  if (this != &other) *editor_ = *other.editor_;
  return *this;
}

void Sketch::add_point(const std::string& id, const gp_Pnt2d& at) {
  add(*editor_, {.id = id, .at = {at.X(), at.Y(), 0}});
}

void Sketch::add_point(const std::string& id, const gp_Pnt& at) {
  add(*editor_, {.id = id, .at = {at.X(), at.Y(), at.Z()}, .dimension = 3});
}

void Sketch::add_line(const std::string& id, const std::string& from, const std::string& to) {
  add(*editor_, {id, EntityKind::line}, {from, to});
}

void Sketch::add_circle(const std::string& id, const std::string& center, double radius) {
  add(*editor_, {.id = id, .kind = EntityKind::circle, .radius = radius}, {center});
}

void Sketch::add_arc(const std::string& id, const std::string& center, const std::string& from,
                     const std::string& to) {
  add(*editor_, {id, EntityKind::arc}, {center, from, to});
}

void Sketch::add_ellipse(const std::string& id, const std::string& center, const std::string& axis,
                         double radius) {
  add(*editor_, {.id = id, .kind = EntityKind::ellipse, .radius = radius}, {center, axis});
}

void Sketch::add_elliptic_arc(const std::string& id, const std::string& center,
                              const std::string& axis, double radius, const std::string& from,
                              const std::string& to) {
  add(*editor_, {.id = id, .kind = EntityKind::elliptic_arc, .radius = radius},
      {center, axis, from, to});
}

void Sketch::add_bspline(const std::string& id, const SketchSpline& spline) {
  add(*editor_,
      {.id = id, .kind = EntityKind::bspline, .spline = std::make_shared<SketchSpline>(spline)},
      spline.poles);
}

void Sketch::add_external(const std::string& id, const Geometry& geometry,
                          const std::string& source) {
  const FloatingPointScope scope;
  Entity entity = adapters::naming("entity", id, [&] {
    return external_entity(GeometryAccess::model(geometry), editor_->definition().plane());
  });
  entity.id = id;
  entity.source = source;
  add(*editor_, std::move(entity));
}

void Sketch::set_construction(const std::string& id, bool is_construction) {
  adapters::SketchDefinition& definition = editor_->rebuild();
  Entity& entity = definition.entities[definition.entity_called(id)];
  entity.is_construction = is_construction || entity.is_external;
}

void Sketch::add_parameter(const std::string& name, const SketchValue& value) {
  const FloatingPointScope scope;
  std::map<std::string, SketchValue> parameters = editor_->definition().parameters();
  if (!parameters.emplace(name, value).second)
    throw Error("parameter '" + name + "': the name is a duplicate");
  editor_->rebuild().set_parameters(std::move(parameters));
}

std::string Sketch::add_constraint(const SketchConstraint& constraint) {
  const FloatingPointScope scope;
  return editor_->rebuild().add(constraint);
}

void Sketch::remove_constraint(const std::string& id) { editor_->rebuild().remove(id); }

SketchResult Sketch::solve(const SketchOptions& options) {
  const FloatingPointScope scope;
  return editor_->solve(options);
}

SketchResult Sketch::set_value(const std::string& constraint, const SketchValue& value,
                               const SketchOptions& options) {
  const FloatingPointScope scope;
  return editor_->set_values({}, {{constraint, value}}, options);
}

SketchResult Sketch::set_parameter(const std::string& name, const SketchValue& value,
                                   const SketchOptions& options) {
  const FloatingPointScope scope;
  return editor_->set_values({{name, value}}, {}, options);
}

SketchResult Sketch::set_values(const std::map<std::string, SketchValue>& values,
                                const SketchOptions& options) {
  const FloatingPointScope scope;
  const adapters::SketchDefinition& definition = editor_->definition();
  adapters::Editor::Values parameters;
  adapters::Editor::Values dimensions;
  for (const auto& [name, value] : values) {
    const bool is_parameter = definition.parameters().contains(name);
    if (!is_parameter && !definition.has_constraint(name))
      throw Error("there is no parameter or constraint called '" + name + "'");
    (is_parameter ? parameters : dimensions).emplace(name, value);
  }
  return editor_->set_values(parameters, dimensions, options);
}

SketchResult Sketch::drag(const std::string& point, const gp_Pnt2d& target,
                          const SketchOptions& options) {
  return drag(point, gp_Pnt(target.X(), target.Y(), this->point(point).Z()), options);
}

SketchResult Sketch::drag(const std::string& point, const gp_Pnt& target,
                          const SketchOptions& options) {
  const FloatingPointScope scope;
  return editor_->drag(point, adapters::read_vector(target.XYZ()), options);
}

void Sketch::adopt(const SketchSolution& solution) { editor_->adopt(solution); }

gp_Pnt Sketch::point(const std::string& id) const {
  const Entity& entity = entity_called(*editor_, id);
  if (entity.kind != EntityKind::point) throw Error("'" + id + "' is not a point");
  return {entity.at.x, entity.at.y, entity.at.z};
}

double Sketch::radius(const std::string& id) const {
  const Entity& entity = entity_called(*editor_, id);
  if (!entity.has_radius()) throw Error("'" + id + "' has no radius");
  return entity.radius;
}

SketchShapes Sketch::shapes() const {
  const FloatingPointScope scope;
  try {
    return shapes_of(editor_->definition());
  } catch (const Standard_Failure& failure) {
    throw Error("OCCT cannot make the sketch's shapes: " + adapters::message_of(failure));
  }
}

}  // namespace rootbox
