#include "sketch/editor.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "geometry/read/read_values.hpp"
#include "limits/interruption.hpp"
#include "sketch/model/external.hpp"
#include "sketch/model/symbolic_entity.hpp"

namespace rootbox::adapters {
namespace {

constexpr double kDefaultTimeLimit = 10;
constexpr std::size_t kWorkPerPart = 20'000;  // Nanoseconds that even the smallest takes.

// Unless it is given, it reaches ten times as far as the drawing and all its lengths laid end to
// end.
Box region_of(const SketchDefinition& definition, const SketchOptions& options) {
  Box3 box = solver::kNowhere;
  double lengths = 0;
  std::size_t dimension = 2;
  for (const Entity& entity : definition.entities) {
    if (entity.kind == EntityKind::point) box = hull(box, box_of(entity.at));
    for (std::size_t k = 0; k < entity.constants.size() && !entity.expression; ++k)
      box = hull(box, box_of(entity.constants[k]));
    lengths += entity.radius;
    dimension = std::max<std::size_t>(dimension, entity.dimension);
  }
  for (const ResolvedConstraint& rule : definition.rules)
    lengths +=
        rule.is_driving() && (is_length(rule.type()) || rule.type() == ConstraintType::difference)
            ? std::abs(rule.value)
            : 0;
  if (!is_bounded(box)) box = {};
  lengths += length(widths(box));
  box = widened(box, 10 * (lengths > 0 ? lengths : 1));
  if (options.region.size() == 1 || options.region.size() > 3)
    throw Error("the region needs a range for each of two or three axes");
  Box region;
  for (std::size_t axis = 0; axis < dimension; ++axis) {
    const Range range =
        axis < options.region.size() ? options.region[axis] : Range{box[axis].low, box[axis].high};
    if (!(range.low < range.high) || !std::isfinite(range.high - range.low))
      throw Error("the region is empty, reversed or endless");
    region.push_back(range);
  }
  return region;
}

solver::Scope scope_of(const Box& region, bool has_all_sides) {
  const auto side = [&](std::size_t k) {
    return k < region.size() ? Interval(region[k].low, region[k].high) : Interval(0);
  };
  return {{side(0), side(1), side(2)}, has_all_sides};
}

}  // namespace

SketchDefinition& Editor::rebuild() {
  parts_.reset();
  dragged_.reset();
  return definition_;
}

void Editor::divide() {
  if (parts_) return;
  parts_.emplace();
  part_of_entity_.resize(definition_.entities.size());
  part_of_rule_.resize(definition_.rules.size());
  for (Component& component : components_of(definition_)) {
    for (const Index entity : component.entities) part_of_entity_[entity] = parts_->size();
    for (const Index rule : component.rules) part_of_rule_[rule] = parts_->size();
    parts_->push_back({std::move(component)});
  }
}

SketchResult Editor::solve(const SketchOptions& options) {
  rebuild();
  return update({}, std::nullopt, options);
}

SketchResult Editor::set_values(const Values& parameters, const Values& dimensions,
                                const SketchOptions& options) {
  const Values old_parameters = definition_.parameters();
  std::map<Index, ResolvedConstraint> old_rules;
  for (const auto& [id, value] : dimensions)
    old_rules.emplace(definition_.rule_called(id), definition_.rules[definition_.rule_called(id)]);
  Values new_parameters = old_parameters;
  for (const auto& [name, value] : parameters) {
    if (!new_parameters.contains(name)) throw Error("there is no parameter called '" + name + "'");
    new_parameters[name] = value;
  }
  const auto undo = [&] {
    for (const auto& [index, rule] : old_rules) definition_.rules[index] = rule;
    if (!parameters.empty()) definition_.set_parameters(old_parameters);
  };
  try {
    Indices changed = parameters.empty() ? Indices{} : definition_.set_parameters(new_parameters);
    for (const auto& [id, value] : dimensions) changed.push_back(definition_.set_value(id, value));
    SketchResult result = update(changed, std::nullopt, options);
    if (result.status != SketchStatus::solved) undo();
    return result;
  } catch (...) {
    undo();
    throw;
  }
}

SketchResult Editor::drag(const std::string& point, const Vec3& target,
                          const SketchOptions& options) {
  const Index index = definition_.entity_called(point);
  if (definition_.entities[index].kind != EntityKind::point ||
      definition_.entities[index].is_external)
    throw Error("'" + point + "' is not a point of the sketch");
  return update({}, Drag{index, target}, options);
}

ComponentSolution Editor::solve_one(std::size_t index, const std::optional<Drag>& drag,
                                    const solver::Scope& scope, const SketchOptions& options,
                                    solver::Budget& budget) {
  const Part& part = (*parts_)[index];
  const bool is_dragged = drag && part_of_entity_[drag->point] == index;
  const bool is_translated = is_dragged && dragged_ && dragged_->part == index && part.outcome;
  const auto formulation =
      is_translated ? dragged_->formulation
                    : std::make_shared<const Formulation>(formulate(definition_, part.component));
  if (is_dragged) dragged_ = {index, formulation};
  const solver::Point start =
      is_translated ? part.outcome->solutions[0].x : formulation->constraints.drawing();
  return solve_component(definition_, part.component, *formulation, start, drag, scope,
                         options.max_solutions, budget);
}

SketchResult Editor::update(const Indices& changed, const std::optional<Drag>& drag,
                            const SketchOptions& options) {
  solver::validate(options);
  if (options.max_solutions == 0) throw Error("the most solutions must be at least 1");
  Options limits = static_cast<const Options&>(options);
  limits.time_limit = options.time_limit.value_or(kDefaultTimeLimit);
  solver::Budget budget(limits);
  SketchResult result;
  result.region = region_of(definition_, options);
  divide();
  if (!drag) dragged_.reset();
  // A proof about the region must see all of an endless entity that lies in it.
  Box3 needed = scope_of(result.region, false).region;
  if (drag) needed = hull(needed, box_of(drag->target));
  for (Entity& entity : definition_.entities) {
    if (extend_spline_expression(entity, needed)) dragged_.reset();
  }

  std::map<std::size_t, ComponentSolution> fresh;
  for (const Index rule : changed) fresh[part_of_rule_[rule]];
  if (drag) fresh[part_of_entity_[drag->point]];
  for (std::size_t i = 0; i < parts_->size(); ++i) {
    if (!(*parts_)[i].outcome) fresh[i];
  }
  try {
    const solver::InterruptionScope watching(&budget, solver::kGrace);
    for (auto& [part, outcome] : fresh) {
      solver::interruption_point(kWorkPerPart);
      outcome = solve_one(part, drag, scope_of(result.region, options.all), options, budget);
    }
  } catch (const solver::Interrupted&) {
    result.complete = false;  // The parts that are left have no solution.
  }
  summarize(fresh, result);
  if (result.status == SketchStatus::solved) {
    list(fresh, options.max_solutions, budget, result);
    for (auto& [part, outcome] : fresh) {
      commit(definition_, (*parts_)[part].component, outcome);
      outcome.is_complete = true;
      outcome.has_jumped = false;
      (*parts_)[part].outcome = std::move(outcome);
    }
    for (const ResolvedConstraint& rule : definition_.rules) {
      if (rule.stated.reference && !rule.is_removed)
        result.measures[rule.stated.id] = measure(rule);
    }
  } else {
    dragged_.reset();
  }
  result.stats = budget.stats();
  return result;
}

void Editor::summarize(const std::map<std::size_t, ComponentSolution>& fresh,
                       SketchResult& result) const {
  const auto add_sets = [&](const std::vector<Indices>& sets,
                            std::vector<std::vector<std::string>>& named) {
    for (const Indices& set : sets) {
      std::vector<std::string>& ids = named.emplace_back();
      for (const Index rule : set) ids.push_back(definition_.rules[rule].stated.id);
    }
  };
  result.certified = true;
  for (std::size_t i = 0; i < parts_->size(); ++i) {
    const auto found = fresh.find(i);
    const ComponentSolution& outcome = found != fresh.end() ? found->second : *(*parts_)[i].outcome;
    if (outcome.solutions.empty()) result.status = SketchStatus::stopped;
    result.complete = result.complete && outcome.is_complete;
    result.certified = result.certified && outcome.is_certified;
    result.jumped = result.jumped || outcome.has_jumped;
    result.freedom += outcome.freedom;
    for (const Index entity : outcome.moving)
      result.moving.push_back(definition_.entities[entity].id);
    add_sets(outcome.redundant, result.redundant);
    add_sets(outcome.conflicts, result.conflicts);
  }
  if (!result.conflicts.empty()) result.status = SketchStatus::conflict;
}

// The nearest combinations of the parts' solutions.
void Editor::list(const std::map<std::size_t, ComponentSolution>& fresh, std::size_t count,
                  solver::Budget& budget, SketchResult& result) const {
  struct Choice {
    double cost = 0;
    std::map<std::size_t, std::size_t> others;  // The parts that do not take their first solution.
  };
  // A few small parts have millions of combinations. Once the budget has stopped, the list is no
  // longer than one part's own, or than a list is by default.
  std::size_t late_count = SketchOptions().max_solutions;
  for (const auto& [part, outcome] : fresh)
    late_count = std::max(late_count, outcome.solutions.size());
  std::vector<Choice> choices(1);
  for (const auto& [part, outcome] : fresh) {
    if (outcome.solutions.size() == 1) continue;
    if (choices.size() > late_count && budget.poll()) count = late_count;
    const std::size_t known = choices.size();
    for (std::size_t k = 1; k < outcome.solutions.size(); ++k) {
      // A choice that is i-th here and k-th there has (i + 1)(k + 1) that are no worse.
      for (std::size_t i = 0; i < known && i * k < count; ++i) {
        choices.push_back(choices[i]);
        choices.back().cost += outcome.solutions[k].cost - outcome.solutions[0].cost;
        choices.back().others[part] = k;
      }
    }
    std::ranges::stable_sort(choices, {}, &Choice::cost);
    result.complete = result.complete && choices.size() <= count;
    choices.resize(std::min(choices.size(), count));
  }
  for (const Choice& choice : choices) {
    if (result.solutions.size() >= late_count && budget.poll()) {
      result.complete = false;
      break;
    }
    SketchSolution& poses = result.solutions.emplace_back();
    for (const auto& [part, outcome] : fresh)
      add_poses(definition_, (*parts_)[part].component, outcome,
                choice.others.contains(part) ? choice.others.at(part) : 0, poses);
  }
}

void Editor::adopt(const SketchSolution& solution) {
  SketchDefinition definition = definition_;
  for (const auto& [id, pose] : solution) {
    Entity& entity = definition.entities[definition.entity_called(id)];
    const bool fits = entity.kind == EntityKind::point ? pose.at.size() == entity.dimension
                                                       : entity.has_radius() && pose.radius > 0;
    if (!fits || entity.is_external) throw Error("the pose does not fit '" + id + "'");
    if (entity.has_radius()) {
      entity.radius = read_number(*pose.radius);
    } else {
      entity.at = read_vector(gp_XYZ(pose.at[0], pose.at[1], pose.at.size() == 3 ? pose.at[2] : 0));
    }
  }
  for (ResolvedConstraint& rule : definition.rules) rule.sides = {};
  rebuild() = std::move(definition);
}

double Editor::measure(const ResolvedConstraint& rule) const {
  if (rule.type() == ConstraintType::angle && rule.on.size() == 2 && rule.signature != "ll")
    return rule.value;
  try {
    return solver::ExpressionAccess::constant(SymbolicEntities(definition_).measure(rule))
        ->middle();
  } catch (const Error&) {
    return std::numeric_limits<double>::quiet_NaN();
  }
}

}  // namespace rootbox::adapters
