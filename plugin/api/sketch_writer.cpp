// Writes a Sketch in the JSON format of docs/sketch-files.md, with one entry on each line.
#include <nlohmann/json.hpp>

#include "rootbox/sketch.hpp"
#include "sketch/editor.hpp"

namespace rootbox {
namespace {

using adapters::Entity;
using adapters::EntityKind;
using Json = nlohmann::ordered_json;

Json json_of(const SketchValue& value) {
  return std::visit([](const auto& held) { return Json(held); }, value);
}

Json json_of(const gp_XYZ& p) { return {p.X(), p.Y(), p.Z()}; }

void add_spline(const SketchSpline& spline, Json& entry) {
  entry["poles"] = spline.poles;
  entry["degree"] = spline.degree;
  if (!spline.knots.empty()) entry["knots"] = spline.knots;
  if (!spline.weights.empty()) entry["weights"] = spline.weights;
  if (!spline.weight_circles.empty()) entry["weight_circles"] = spline.weight_circles;
  if (spline.periodic) entry["periodic"] = true;
}

Json json_of(const adapters::SketchDefinition& definition, const Entity& entity) {
  if (entity.is_external) {
    if (entity.source.empty())
      throw Error("entity '" + entity.id +
                  "': it was added without a source, so it cannot be written");
    return {{"id", entity.id}, {"type", "external"}, {"shape", entity.source}};
  }
  Json entry{{"id", entity.id},
             {"type", adapters::kEntityNames.at(static_cast<std::size_t>(entity.kind))}};
  auto point = entity.points.begin();
  const auto name_point = [&](const char* key) { entry[key] = definition.entities[*point++].id; };
  if (entity.kind == EntityKind::point)
    entry["at"] = entity.dimension == 2 ? Json{entity.at.x, entity.at.y}
                                        : Json{entity.at.x, entity.at.y, entity.at.z};
  if (entity.has_radius()) name_point("center");
  if (entity.has_radius() && entity.kind >= EntityKind::ellipse) name_point("axis");
  if (entity.has_radius() && entity.kind != EntityKind::arc) entry["radius"] = entity.radius;
  if (entity.kind == EntityKind::line || entity.is_arc()) {
    name_point("from");
    name_point("to");
  }
  if (entity.spline) add_spline(*entity.spline, entry);
  if (entity.is_construction) entry["construction"] = true;
  return entry;
}

Json json_of(const SketchConstraint& constraint, std::size_t number) {
  Json entry;
  if (constraint.id != "#" + std::to_string(number)) entry["id"] = constraint.id;
  entry["type"] = adapters::name_of(constraint.type);
  entry["on"] = constraint.on;
  if (constraint.value) entry["value"] = json_of(*constraint.value);
  if (constraint.side != SketchConstraint::Side::as_drawn)
    entry["side"] = adapters::kSideNames.at(static_cast<std::size_t>(constraint.side));
  if (constraint.reference) entry["reference"] = true;
  return entry;
}

std::string text_of(const Json& json) {
  try {
    return json.dump();
  } catch (const Json::type_error&) {
    throw Error("an id or a formula is not UTF-8");
  }
}

std::string lines_of(const std::vector<Json>& entries) {
  std::string text = "[";
  for (const Json& entry : entries) text += (text.size() > 1 ? ",\n  " : "\n  ") + text_of(entry);
  return text + "]";
}

}  // namespace

std::string Sketch::json() const {
  const adapters::SketchDefinition& definition = editor_->definition();
  const auto plane_of = [](const gp_Ax3& plane) {
    const gp_XYZ x = plane.XDirection().XYZ();
    return Json{{"origin", json_of(plane.Location().XYZ())},
                {"normal", json_of(x.Crossed(plane.YDirection().XYZ()))},
                {"x", json_of(x)}};
  };
  std::string text = "{\"version\": 1,\n";
  if (plane_of(definition.plane()) != plane_of({}))
    text += " \"plane\": " + text_of(plane_of(definition.plane())) + ",\n";
  Json parameters;
  for (const auto& [name, value] : definition.parameters()) parameters[name] = json_of(value);
  if (!parameters.empty()) text += " \"parameters\": " + text_of(parameters) + ",\n";
  std::vector<Json> entities;
  for (const Entity& entity : definition.entities) entities.push_back(json_of(definition, entity));
  std::vector<Json> constraints;
  for (const adapters::ResolvedConstraint& constraint : definition.constraints) {
    if (!constraint.is_removed)
      constraints.push_back(json_of(constraint.stated, constraints.size() + 1));
  }
  return text + " \"entities\": " + lines_of(entities) +
         ",\n \"constraints\": " + lines_of(constraints) + "}\n";
}

}  // namespace rootbox
