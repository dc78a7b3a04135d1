#include "expression/parametric_function.hpp"

#include <algorithm>
#include <string>

#include "rootbox/error.hpp"

namespace rootbox::solver {
namespace {

// The range, with one more period at each end.
Interval extended(Interval range, Interval period) {
  return period.high > 0 ? widened(range, period.low) : range;
}

}  // namespace

std::vector<Expression> point_of(const std::shared_ptr<const ParametricFunction>& function,
                                 std::span<const Expression> parameters) {
  if (parameters.size() != function->parameter_count()) {
    throw Error(std::string(function->parameter_count() == 1 ? "a curve takes one parameter"
                                                             : "a surface takes two parameters") +
                ", not " + std::to_string(parameters.size()));
  }
  const Expression& u = parameters[0];
  const Expression v = parameters.size() > 1 ? parameters[1] : 0;
  const auto term = std::make_shared<const DomainTerm>(function);
  const std::optional<Interval> fixed_u = ExpressionAccess::constant(u);
  const std::optional<Interval> fixed_v = ExpressionAccess::constant(v);
  if (fixed_u && fixed_v) {
    if (term->value({*fixed_u, *fixed_v}).is_empty())
      throw Error("these parameters lie outside the curve or surface");
    return function->coordinates(u, v);
  }
  const Expression zero = applied(term, u, v);
  std::vector<Expression> point = function->coordinates(u, v);
  for (Expression& coordinate : point) coordinate += zero;
  return point;
}

Side DomainTerm::locate(Pair x) const {
  const Pair ranges = function_->ranges();
  const Pair periods = function_->periods();
  bool is_within = true;
  std::array<std::vector<Interval>, 2> parts;
  for (std::size_t j = 0; j < 2; ++j) {
    is_within = is_within && extended(ranges[j], periods[j]).contains(x[j]);
    for (const double turns : {0.0, -1.0, 1.0}) {
      const Interval part = intersection(turns == 0 ? x[j] : x[j] + turns * periods[j], ranges[j]);
      if (!part.is_empty() && (turns == 0 || periods[j].high > 0)) parts[j].push_back(part);
    }
  }
  bool is_outside = true;
  for (const Interval u : parts[0]) {
    for (const Interval v : parts[1]) {
      const Side side = function_->locate({u, v});
      is_outside = is_outside && side == Side::outside;
      is_within = is_within && side == Side::inside;
    }
  }
  if (is_outside) return Side::outside;
  return is_within ? Side::inside : Side::boundary;
}

Interval DomainTerm::value(Pair x) const {
  return locate(x) == Side::outside ? Interval::empty() : 0;
}

Pair DomainTerm::preimage(Pair x, Interval /*y*/) const {
  for (std::size_t j = 0; j < 2; ++j)
    x[j] = intersection(x[j], extended(function_->ranges()[j], function_->periods()[j]));
  return x;
}

// A derivative is a use of the function too.
std::array<Expression, 2> DomainTerm::slopes(const Expression& x, const Expression& y) const {
  const Expression zero = applied(std::make_shared<const DomainTerm>(function_), x, y);
  return {zero, zero};
}

std::vector<FunctionUse> uses_of_functions(const Statement& statement) {
  const Graph& graph = *statement.graph;
  const auto is_same = [&](Index a, Index b) {
    return a == b ||
           (graph[a].kind == Graph::Kind::constant && graph[b].kind == Graph::Kind::constant &&
            graph[a].constant == graph[b].constant);
  };
  std::vector<FunctionUse> uses;
  for (const Index node : graph.below(statement.condition_nodes())) {
    const auto* term = dynamic_cast<const DomainTerm*>(graph[node].binary.get());
    if (term == nullptr) continue;
    const FunctionUse use{node, &term->function(), graph[node].arguments};
    if (std::ranges::none_of(uses, [&](const FunctionUse& known) {
          return known.function == use.function &&
                 std::ranges::equal(known.arguments, use.arguments, is_same);
        }))
      uses.push_back(use);
  }
  return uses;
}

}  // namespace rootbox::solver
