#include "sketch/model/definition.hpp"

#include <algorithm>
#include <utility>

#include "format/formats.hpp"
#include "format/tokens.hpp"
#include "geometry/read/read_values.hpp"

namespace rootbox::adapters {
namespace {

double number_of(const SketchValue& value, const std::map<std::string, double>& parameters) {
  if (const double* number = std::get_if<double>(&value)) return read_number(*number);
  solver::Names names;
  for (const auto& [name, number] : parameters) names.emplace_back(name, number);
  const std::vector<Expression> formulas =
      solver::read_formulas(std::get<std::string>(value), names);
  if (formulas.size() != 1) throw Error("a value must be one formula, with a point for decimals");
  return read_number(solver::ExpressionAccess::constant(formulas[0])->middle());
}

bool uses(const SketchValue& value, const std::function<bool(const std::string&)>& is_sought) {
  const std::string* text = std::get_if<std::string>(&value);
  if (text == nullptr) return false;
  for (solver::Tokens tokens(*text); tokens.peek().kind != solver::Token::Kind::end;) {
    if (is_sought(std::string(tokens.take().text))) return true;
  }
  return false;
}

// Evaluates each parameter once those that its formula uses are known.
std::map<std::string, double> values_of(std::map<std::string, SketchValue> waiting) {
  std::map<std::string, double> values;
  const auto is_waiting = [&](const std::string& name) { return waiting.contains(name); };
  while (!waiting.empty()) {
    const std::size_t done = std::erase_if(waiting, [&](const auto& entry) {
      return naming("parameter", entry.first, [&] {
        if (uses(entry.second, is_waiting)) return false;
        const solver::Tokens name(entry.first);
        if (name.peek().kind != solver::Token::Kind::name || name.peek().text != entry.first)
          throw Error("a name is made of letters, digits and _");
        values[entry.first] = number_of(entry.second, values);
        return true;
      });
    });
    if (done == 0)
      throw Error("parameter '" + waiting.begin()->first + "': its formula goes round in a circle");
  }
  return values;
}

// Throws Error unless the stated side applies: left or right of a line or in an angle, and inside
// or outside of a circle.
void check_side(const ResolvedConstraint& constraint) {
  const ConstraintSide side = constraint.stated.side;
  const std::string curves = constraint.signature.substr(
      constraint.type() == ConstraintType::tangent && constraint.on.size() == 3 ? 1 : 0);
  const bool has_pair = (constraint.type() == ConstraintType::tangent ||
                         constraint.type() == ConstraintType::distance) &&
                        curves.size() == 2 && curves.find_first_of("es") == std::string::npos;
  const bool has_line = curves.find('l') != std::string::npos;
  const bool is_handed =
      constraint.type() == ConstraintType::angle
          ? constraint.on.size() > 1
          : has_pair && has_line &&
                !(constraint.type() == ConstraintType::tangent && curves == "ll");
  const bool is_round = has_pair && !has_line && curves != "pp";
  if (side != ConstraintSide::as_drawn &&
      !(side == ConstraintSide::left || side == ConstraintSide::right ? is_handed : is_round)) {
    throw Error("it has no side called " +
                std::string(kSideNames.at(static_cast<std::size_t>(side))));
  }
}

void check_knot(const Entity& spline, double number) {
  if (!spline.spline) throw Error("an external curve has no knots");
  const std::size_t last = distinct_knots(spline).size() - 1;
  if (number != std::floor(number) || number < 0 || number > static_cast<double>(last))
    throw Error("the knot's number must be a whole number from 0 to " + std::to_string(last));
}

}  // namespace

std::vector<double> distinct_knots(const Entity& spline) {
  std::vector<double> knots = completed(*spline.spline).knots;
  std::erase_if(knots, [&](double knot) { return !spline.expression->domain()[0].contains(knot); });
  knots.erase(std::ranges::unique(knots).begin(), knots.end());
  return knots;
}

double SketchDefinition::value_for(const ResolvedConstraint& constraint,
                                   const std::optional<SketchValue>& value,
                                   const std::map<std::string, double>& parameters) const {
  const std::string name(name_of(constraint.type()));
  if (constraint.stated.reference) return 0;
  if (takes_value(constraint.type()) != value.has_value())
    throw Error(name + (value ? " takes no value" : " needs a value"));
  const double number = value ? number_of(*value, parameters) : 0;
  if (is_length(constraint.type()) && constraint.signature != "p" && number < 0)
    throw Error("a length cannot be negative");
  if ((constraint.type() == ConstraintType::ratio ||
       constraint.type() == ConstraintType::refraction) &&
      number <= 0)
    throw Error("a ratio must be positive");
  if (constraint.type() == ConstraintType::knot) check_knot(entities[constraint.on[1]], number);
  return number;
}

void SketchDefinition::resolve_weights(Entity& spline) const {
  const std::vector<std::string>& circles = spline.spline->weight_circles;
  if (circles.empty()) return;
  if (!spline.spline->weights.empty()) throw Error("it has both weights and weight circles");
  if (circles.size() != spline.points.size())
    throw Error("there must be one weight circle for each pole");
  for (const std::string& id : circles) {
    const Index index = entity_called(id);
    if (entities[index].kind != EntityKind::circle || entities[index].is_external)
      throw Error("'" + id + "' is not a circle of the sketch");
    spline.weight_circles.push_back(index);
  }
}

double SketchDefinition::weight_of(const Entity& spline, std::size_t pole) const {
  if (!spline.weight_circles.empty()) return entities[spline.weight_circles[pole]].radius;
  return spline.spline->weights.empty() ? 1 : spline.spline->weights[pole];
}

void SketchDefinition::check_new(const std::string& id) const {
  if (id.empty()) throw Error("an id cannot be empty");
  if (entity_ids_.contains(id) || constraint_ids_.contains(id))
    throw Error("the id is a duplicate");
}

Index SketchDefinition::entity_called(const std::string& id) const {
  const auto found = entity_ids_.find(id);
  if (found == entity_ids_.end()) throw Error("there is no entity called '" + id + "'");
  return found->second;
}

Index SketchDefinition::constraint_called(const std::string& id) const {
  const auto found = constraint_ids_.find(id);
  if (found == constraint_ids_.end()) throw Error("there is no constraint called '" + id + "'");
  return found->second;
}

void SketchDefinition::add(Entity entity, const std::vector<std::string>& points) {
  naming("entity", entity.id, [&] {
    check_new(entity.id);
    for (const double number : {entity.at.x, entity.at.y, entity.at.z, entity.radius})
      read_number(number);
    if (entity.has_radius() && entity.kind != EntityKind::arc && !(entity.radius > 0))
      throw Error("the radius must be positive");
    for (const std::string& id : points) {
      const Index index = entity_called(id);
      if (entities[index].kind != EntityKind::point) throw Error("'" + id + "' is not a point");
      if (!entity.spline && std::ranges::count(entity.points, index) > 0)
        throw Error("it names '" + id + "' twice");
      entity.points.push_back(index);
      entity.dimension = std::max(entity.dimension, entities[index].dimension);
    }
    if (entity.dimension == 3 && entity.kind > EntityKind::line)
      throw Error("its points must lie in the plane");
    if (!entity.spline) return;
    entity.expression = std::make_shared<SplineExpression>(completed(*entity.spline));
    resolve_weights(entity);
  });
  if (entity.kind == EntityKind::arc) {
    const Vec3 centre = point_of(entity, 0);
    entity.radius =
        (length(point_of(entity, 1) - centre) + length(point_of(entity, 2) - centre)) / 2;
  }
  entity_ids_[entity.id] = static_cast<Index>(entities.size());
  entities.push_back(std::move(entity));
}

void SketchDefinition::resolve(ResolvedConstraint& constraint) const {
  std::vector<std::pair<char, Index>> operands;
  for (const std::string& id : constraint.stated.on) {
    if (constraint_ids_.contains(id)) {
      if (!is_dimension(constraints[constraint_called(id)].type()))
        throw Error("'" + id + "' is not an entity or a dimension");
      operands.emplace_back('d', constraint_called(id));
    } else {
      const Entity& entity = entities[entity_called(id)];
      operands.emplace_back(letter_of(entity.kind), entity_called(id));
      constraint.is_spatial = constraint.is_spatial || entity.dimension == 3;
    }
  }
  // Two angles may share a line.
  const bool may_repeat = constraint.type() == ConstraintType::equal && operands.size() == 4;
  auto sorted = operands;
  std::ranges::sort(sorted);
  if (!may_repeat && std::ranges::adjacent_find(sorted) != sorted.end())
    throw Error("it names an operand twice");
  if (!is_ordered(constraint.type()))
    std::ranges::stable_sort(operands, {}, [](auto operand) {
      return std::string_view("plcaesud").find(operand.first == 'a' ? 'c' : operand.first);
    });
  for (const auto& [letter, index] : operands) {
    constraint.signature += letter;
    constraint.on.push_back(index);
  }
  check_signature(constraint.type(), constraint.signature, constraint.is_spatial);
}

std::string SketchDefinition::add(SketchConstraint stated) {
  for (std::size_t number = constraints.size() + 1; stated.id.empty(); ++number) {
    const std::string id = "#" + std::to_string(number);
    if (!constraint_ids_.contains(id) && !entity_ids_.contains(id)) stated.id = id;
  }
  ResolvedConstraint constraint{std::move(stated)};
  naming("constraint", constraint.stated.id, [&] {
    check_new(constraint.stated.id);
    resolve(constraint);
    check_side(constraint);
    const bool has_curves = constraint.type() == ConstraintType::angle &&
                            constraint.on.size() == 2 && constraint.signature != "ll";
    if (constraint.stated.reference && (!is_dimension(constraint.type()) || has_curves))
      throw Error("it cannot be a reference");
    constraint.value = value_for(constraint, constraint.stated.value, values_);
  });
  constraint_ids_[constraint.stated.id] = static_cast<Index>(constraints.size());
  return constraints.emplace_back(std::move(constraint)).stated.id;
}

void SketchDefinition::remove(const std::string& id) {
  const Index index = constraint_called(id);
  for (const ResolvedConstraint& constraint : constraints) {
    if (!constraint.is_removed && std::ranges::count(constraint.stated.on, id) > 0)
      throw Error("constraint '" + constraint.stated.id + "' needs '" + id + "'");
  }
  constraints[index].is_removed = true;
  constraint_ids_.erase(id);
}

std::map<Index, double> SketchDefinition::set_parameters(
    std::map<std::string, SketchValue> parameters) {
  std::map<std::string, double> values = values_of(parameters);
  std::vector<std::pair<Index, double>> changes;
  for (Index i = 0; i < constraints.size(); ++i) {
    const ResolvedConstraint& constraint = constraints[i];
    if (!constraint.is_driving()) continue;
    const double value = naming("constraint", constraint.stated.id, [&] {
      return value_for(constraint, constraint.stated.value, values);
    });
    if (value != constraint.value) changes.emplace_back(i, value);
  }
  parameters_ = std::move(parameters);
  values_ = std::move(values);
  std::map<Index, double> old_values;
  for (const auto& [index, value] : changes)
    old_values[index] = std::exchange(constraints[index].value, value);
  return old_values;
}

Index SketchDefinition::set_value(const std::string& id, const SketchValue& value) {
  ResolvedConstraint& constraint = constraints[constraint_called(id)];
  naming("constraint", id, [&] {
    if (constraint.stated.reference) throw Error("a reference only measures");
    constraint.value = value_for(constraint, value, values_);
  });
  constraint.stated.value = value;
  return constraint_called(id);
}

Indices SketchDefinition::entities_of(const ResolvedConstraint& constraint) const {
  Indices all;
  for (std::size_t k = 0; k < constraint.on.size(); ++k) {
    const Indices operand_entities = constraint.signature[k] == 'd'
                                         ? constraints[constraint.on[k]].on
                                         : Indices{constraint.on[k]};
    all.insert(all.end(), operand_entities.begin(), operand_entities.end());
  }
  return all;
}

}  // namespace rootbox::adapters
