#include "constraint/element_function.hpp"

#include <algorithm>
#include <string>

#include "constraint/geometry_formulas.hpp"
#include "expression/substitution.hpp"
#include "intersection/supports.hpp"
#include "rootbox/error.hpp"

namespace rootbox::adapters {

ElementFunction::ElementFunction(const Model& model, std::size_t element)
    : model_(model), element_(element) {
  for (std::size_t j = 0; j < 2; ++j) {
    // A range of 2 pi as a double falls short of a turn.
    const Interval period = period_of(geometry(), j);
    periods_[j] =
        geometry().ranges()[j].width() >= (1 - 64 * solver::kRoundoff) * period.low ? period : 0;
  }
  const Expression u = formulas_.add_unknown();
  const PointFormula point = formulas_of(geometry(), u, formulas_.add_unknown());
  for (const Expression& coordinate : std::span(point).first(model.space() == Space::plane ? 2 : 3))
    formulas_.add_result(coordinate);
}

std::size_t ElementFunction::parameter_count() const {
  return geometry().dimension() == Dimension::surface ? 2 : 1;
}

std::vector<Expression> ElementFunction::coordinates(const Expression& u,
                                                     const Expression& v) const {
  return substitute(*formulas_.graph, formulas_.results,
                    [&](solver::Index node) { return node == formulas_.unknowns[0] ? u : v; });
}

Expression ElementFunction::implicit(std::span<const Expression, 3> point) const {
  return implicit_form(geometry(), {point[0], point[1], point[2]});
}

Location ElementFunction::location(std::array<double, 2> at) const {
  for (std::size_t j = 0; j < 2; ++j) {
    const Interval range = ranges()[j];
    if (!range.contains(at[j]))
      at[j] += at[j] < range.low ? periods_[j].middle() : -periods_[j].middle();
    at[j] = std::clamp(at[j], range.low, range.high);
  }
  const Vec3 point = geometry().pieces({at[0], at[1]}).front().patch.point(0, 0);
  return model_.location(
      on_border({model_, element_, model_, kDefaultTolerance}, {element_, at, point}));
}

std::shared_ptr<const solver::ParametricFunction> function_of(
    const std::shared_ptr<const Model>& model) {
  const auto make = [&]() -> std::shared_ptr<const solver::ParametricFunction> {
    std::vector<std::size_t> main;
    for (std::size_t i = 0; i < model->element_count() && main.size() < 2; ++i) {
      if (!model->element(i).is_border) main.push_back(i);
    }
    if (main.size() == 1 && model->element(main[0]).geometry.dimension() != Dimension::point)
      return std::make_shared<const ElementFunction>(*model, main[0]);
    const std::string several = model->has_surfaces() ? "several faces" : "several edges";
    const std::string other = main.size() > 1 ? several : "a point, or nothing";
    throw Error("a formula needs one curve, surface, edge or face, not " +
                (model->has_solids() ? "a solid" : other));
  };
  return {model, model->function().get(make).get()};
}

Location location_of(const solver::Statement& statement, const solver::FunctionUse& use,
                     const Root& root) {
  if (root.point.size() != statement.unknowns.size())
    throw Error("the root is not one of this system");
  const std::vector<Interval> at = values_at(statement, {use.arguments[0], use.arguments[1]},
                                             {root.point.begin(), root.point.end()});
  return dynamic_cast<const ElementFunction&>(*use.function)
      .location({at[0].middle(), at[1].middle()});
}

}  // namespace rootbox::adapters
