#include "sketch/editor.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "geometry/read/read_values.hpp"
#include "limits/interruption.hpp"
#include "sketch/edit_limit.hpp"
#include "sketch/model/external.hpp"
#include "sketch/model/symbolic_entity.hpp"

namespace rootbox::adapters {
namespace {

constexpr double kDefaultTimeLimit =
    10;  // Seconds: about as long as a user of an editor will wait.
constexpr std::size_t kWorkPerComponent =
    20'000;  // Rough nanoseconds that even the smallest takes.
// A wider region makes a proved conflict say more, and the proof take longer.
constexpr double kRegionMargin = 10;

// The region of the global search. By default it is the drawing's box, widened by `kRegionMargin`
// times the sum of its diagonal, radii and stated lengths.
Box region_of(const SketchDefinition& definition, const SketchOptions& options) {
  Box3 box = solver::kEmptyBox;
  double lengths = 0;
  std::size_t dimension = 2;
  for (const Entity& entity : definition.entities) {
    if (entity.kind == EntityKind::point) box = hull(box, box_of(entity.at));
    for (std::size_t k = 0; k < entity.constants.size() && !entity.expression; ++k)
      box = hull(box, box_of(entity.constants[k]));
    lengths += entity.radius;
    dimension = std::max<std::size_t>(dimension, entity.dimension);
  }
  for (const ResolvedConstraint& constraint : definition.constraints)
    lengths += constraint.is_driving() && (is_length(constraint.type()) ||
                                           constraint.type() == ConstraintType::difference)
                   ? std::abs(constraint.value)
                   : 0;
  if (!is_bounded(box)) box = {};
  lengths += length(widths(box));
  box = widened(box, kRegionMargin * (lengths > 0 ? lengths : 1));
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

solver::SearchSpace search_space_of(const Box& region, bool has_all_chiralities) {
  const auto side = [&](std::size_t k) {
    return k < region.size() ? Interval(region[k].low, region[k].high) : Interval(0);
  };
  return {{side(0), side(1), side(2)}, has_all_chiralities};
}

bool is_seen_from_above(const SketchDefinition& definition, Index entity) {
  return std::ranges::any_of(definition.constraints, [&](const ResolvedConstraint& constraint) {
    return constraint.is_driving() && !constraint.is_spatial &&
           std::ranges::count(definition.entities_of(constraint), entity) > 0;
  });
}

}  // namespace

SketchDefinition& Editor::rebuild() {
  components_.reset();
  dragged_.reset();
  return definition_;
}

void Editor::find_components() {
  if (components_) return;
  components_.emplace();
  component_of_entity_.resize(definition_.entities.size());
  component_of_constraint_.resize(definition_.constraints.size());
  for (Component& component : components_of(definition_)) {
    for (const Index entity : component.entities)
      component_of_entity_[entity] = components_->size();
    for (const Index constraint : component.constraints)
      component_of_constraint_[constraint] = components_->size();
    components_->push_back({std::move(component)});
  }
}

SketchResult Editor::solve(const SketchOptions& options) {
  if (options.all || options.tolerance) rebuild();
  return update({}, std::nullopt, options, Listed::all);
}

SketchResult Editor::set_values(const Values& parameters, const Values& dimensions,
                                const SketchOptions& options) {
  const Values old_parameters = definition_.parameters();
  std::map<Index, ResolvedConstraint> old_constraints;
  for (const auto& [id, value] : dimensions)
    old_constraints.emplace(definition_.constraint_called(id),
                            definition_.constraints[definition_.constraint_called(id)]);
  Values new_parameters = old_parameters;
  for (const auto& [name, value] : parameters) {
    if (!new_parameters.contains(name)) throw Error("there is no parameter called '" + name + "'");
    new_parameters[name] = value;
  }
  const auto undo = [&] {
    for (const auto& [index, constraint] : old_constraints)
      definition_.constraints[index] = constraint;
    if (!parameters.empty()) definition_.set_parameters(old_parameters);
  };
  try {
    std::map<Index, double> old_values;
    if (!parameters.empty()) old_values = definition_.set_parameters(new_parameters);
    for (const auto& [id, value] : dimensions) {
      const Index index = definition_.set_value(id, value);
      old_values[index] = old_constraints.at(index).value;
    }
    SketchResult result = update(old_values, std::nullopt, options, Listed::changed);
    if (result.limit) add_parameters(definition_, old_parameters, old_values, *result.limit);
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
  return update({}, Drag{index, target}, options, Listed::changed);
}

ComponentSolution Editor::solve_one(std::size_t index, const std::optional<Drag>& drag,
                                    const std::map<Index, double>& old_values,
                                    const solver::SearchSpace& space, const SketchOptions& options,
                                    solver::Budget& budget) {
  const CachedComponent& cached = (*components_)[index];
  const bool is_dragged = drag && component_of_entity_[drag->point] == index;
  const bool is_formulated =
      is_dragged && dragged_ && dragged_->index == index && cached.outcome &&
      length(drag->target - dragged_->target) <= dragged_->formulation->system.extent();
  const std::optional<Vec3> target = is_dragged ? std::optional(drag->target) : std::nullopt;
  const auto formulation =
      is_formulated ? dragged_->formulation
                    : std::make_shared<const Formulation>(formulate(
                          definition_, cached.component, {space.region, old_values, target}));
  if (is_dragged && !is_formulated) dragged_ = {index, formulation, drag->target};
  const solver::Point start =
      is_formulated ? cached.outcome->solutions[0].x : formulation->system.drawing();
  return solve_component(definition_, cached.component, *formulation, start, drag, space,
                         options.max_solutions, budget);
}

// Solves the components that are affected or not yet solved, and commits them if all succeed.
SketchResult Editor::update(const std::map<Index, double>& old_values,
                            const std::optional<Drag>& drag, const SketchOptions& options,
                            Listed listed) {
  solver::validate(options);
  if (options.max_solutions == 0) throw Error("the most solutions must be at least 1");
  Options limits = static_cast<const Options&>(options);
  limits.time_limit = options.time_limit.value_or(kDefaultTimeLimit);
  solver::Budget budget(limits);
  SketchResult result;
  result.region = region_of(definition_, options);
  find_components();
  if (!drag) dragged_.reset();
  // A proof about the region must see all of an unbounded entity that lies in it.
  Box3 needed = search_space_of(result.region, false).region;
  if (drag) needed = hull(needed, box_of(drag->target));
  for (Index i = 0; i < definition_.entities.size(); ++i) {
    Entity& entity = definition_.entities[i];
    if (entity.unbounded &&
        extend_spline_expression(entity, needed, is_seen_from_above(definition_, i)))
      dragged_.reset();
  }

  std::map<std::size_t, ComponentSolution> fresh;
  for (const auto& [constraint, value] : old_values) fresh[component_of_constraint_[constraint]];
  if (drag) fresh[component_of_entity_[drag->point]];
  for (std::size_t i = 0; i < components_->size(); ++i) {
    if (!(*components_)[i].outcome || listed == Listed::all) fresh[i];
  }
  try {
    const solver::InterruptionScope watching(&budget, solver::kGrace);
    for (auto& [index, outcome] : fresh) {
      solver::interruption_point(kWorkPerComponent);
      const CachedComponent& cached = (*components_)[index];
      outcome = listed == Listed::all && cached.is_final
                    ? *cached.outcome
                    : solve_one(index, drag, old_values,
                                search_space_of(result.region, options.all), options, budget);
    }
  } catch (const solver::Interrupted&) {
    result.complete = false;  // The remaining components stay unsolved.
  }
  summarize(fresh, result);
  report_limit(fresh, old_values, result);
  if (result.status == SketchStatus::solved) {
    list(fresh, options.max_solutions, budget, result);
    for (auto& [index, outcome] : fresh) {
      commit(definition_, (*components_)[index].component, outcome);
      (*components_)[index].is_final = outcome.is_complete && !options.all && !options.tolerance;
      outcome.limit.reset();
      outcome.is_complete = true;
      outcome.has_jumped = false;
      (*components_)[index].outcome = std::move(outcome);
    }
    for (const ResolvedConstraint& constraint : definition_.constraints) {
      if (constraint.stated.reference && !constraint.is_removed)
        result.measures[constraint.stated.id] = measure(constraint);
    }
  } else {
    dragged_.reset();
  }
  result.stats = budget.stats();
  return result;
}

// Of several components, the one that stops first limits the edit.
void Editor::report_limit(const std::map<std::size_t, ComponentSolution>& fresh,
                          const std::map<Index, double>& old_values, SketchResult& result) const {
  double undone = -1;
  for (const auto& [index, outcome] : fresh) {
    if (!outcome.limit || outcome.undone <= undone) continue;
    result.limit = outcome.limit;
    undone = outcome.undone;
  }
  if (!result.limit) return;
  for (const auto& [index, old] : old_values) {
    const ResolvedConstraint& constraint = definition_.constraints[index];
    result.limit->values[constraint.stated.id] = std::lerp(constraint.value, old, undone);
  }
}

void Editor::summarize(const std::map<std::size_t, ComponentSolution>& fresh,
                       SketchResult& result) const {
  const auto add_sets = [&](const std::vector<Indices>& sets,
                            std::vector<std::vector<std::string>>& named) {
    for (const Indices& set : sets) {
      std::vector<std::string>& ids = named.emplace_back();
      for (const Index constraint : set)
        ids.push_back(definition_.constraints[constraint].stated.id);
    }
  };
  result.certified = true;
  for (std::size_t i = 0; i < components_->size(); ++i) {
    const auto found = fresh.find(i);
    const ComponentSolution& outcome =
        found != fresh.end() ? found->second : *(*components_)[i].outcome;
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

// Lists the `count` nearest combinations of the components' solutions.
void Editor::list(const std::map<std::size_t, ComponentSolution>& fresh, std::size_t count,
                  solver::Budget& budget, SketchResult& result) const {
  struct Choice {
    double cost = 0;
    // The solution's index, for each component that does not take its first.
    std::map<std::size_t, std::size_t> others;
  };
  // A few small components have millions of combinations. Once the budget has stopped, the list is
  // limited to the default length, or to the longest list of one component.
  std::size_t late_count = SketchOptions().max_solutions;
  for (const auto& [index, outcome] : fresh)
    late_count = std::max(late_count, outcome.solutions.size());
  std::vector<Choice> choices(1);
  for (const auto& [index, outcome] : fresh) {
    if (outcome.solutions.size() == 1) continue;
    if (choices.size() > late_count && budget.poll()) count = late_count;
    const std::size_t known = choices.size();
    for (std::size_t k = 1; k < outcome.solutions.size(); ++k) {
      // Combining choice i with solution k is no better than (i + 1)(k + 1) combinations, so a
      // large i k cannot be among the nearest.
      for (std::size_t i = 0; i < known && i * k < count; ++i) {
        choices.push_back(choices[i]);
        choices.back().cost += outcome.solutions[k].cost - outcome.solutions[0].cost;
        choices.back().others[index] = k;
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
    for (const auto& [index, outcome] : fresh)
      add_poses(definition_, (*components_)[index].component, outcome,
                choice.others.contains(index) ? choice.others.at(index) : 0, poses);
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
  for (ResolvedConstraint& constraint : definition.constraints) constraint.chiralities = {};
  rebuild() = std::move(definition);
}

double Editor::measure(const ResolvedConstraint& constraint) const {
  if (constraint.type() == ConstraintType::angle && constraint.on.size() == 2 &&
      constraint.signature != "ll")
    return constraint.value;
  try {
    return solver::ExpressionAccess::constant(SymbolicEntities(definition_).measure(constraint))
        ->middle();
  } catch (const Error&) {
    return std::numeric_limits<double>::quiet_NaN();
  }
}

}  // namespace rootbox::adapters
