// Minibex's built-in functions: the elementary ones, the ends of ranges, the conditional `chi` and
// the derivative `diff`.
#include <algorithm>
#include <functional>
#include <limits>
#include <map>
#include <string>

#include "expression/gradient.hpp"
#include "format/value.hpp"
#include "rootbox/error.hpp"

namespace rootbox::solver {
namespace {

using Arguments = const std::vector<Value>&;

struct BuiltIn {
  std::size_t least;  // The fewest and the most arguments.
  std::size_t most;
  std::function<Value(Arguments)> call;
};

Expression scalar(Arguments arguments, std::size_t k) { return arguments[k].entry().formula(); }

BuiltIn of_one(Expression (*f)(const Expression&)) {
  return {1, 1, [f](Arguments x) { return Value::scalar(f(scalar(x, 0))); }};
}

BuiltIn of_several(Expression (*f)(const Expression&, const Expression&), std::size_t most = 2) {
  return {2, most, [f](Arguments x) {
            Expression result = scalar(x, 0);
            for (std::size_t k = 1; k < x.size(); ++k) result = f(result, scalar(x, k));
            return Value::scalar(result);
          }};
}

BuiltIn of_range(Interval (*pick)(Pair)) {
  return {1, 1, [pick](Arguments x) { return Value::scalar(constant(pick(x[0].entry().ends()))); }};
}

// Equals `formula` where `is_used` is 1, and is defined everywhere that `is_used` is 0. To that
// end, each function with a restricted domain gets an argument inside its domain where `is_used` is
// 0.
Expression guarded(const Expression& formula, const Expression& is_used) {
  const std::shared_ptr<Graph> graph = ExpressionAccess::graph(formula);
  if (!graph) return formula;
  std::map<Index, Expression> copies;
  for (const Index index : graph->below({ExpressionAccess::node_in(*graph, formula)})) {
    Graph::Node node = (*graph)[index];
    constexpr Interval kAll = Interval::whole();
    const bool is_partial = (node.unary && !node.unary->is_defined(kAll)) ||
                            (node.binary && !node.binary->is_defined({kAll, kAll}));
    // 0.5 is in the domain of every function but acosh, which is defined at 2.
    const double safe_argument = node.unary && !node.unary->is_defined(0.5) ? 2 : 0.5;
    for (std::size_t k = 0; k < node.used().size(); ++k) {
      const Expression& argument = copies[node.arguments[k]];
      node.arguments[k] = ExpressionAccess::node_in(
          *graph, is_partial ? is_used * argument + (1 - is_used) * safe_argument : argument);
    }
    copies[index] = ExpressionAccess::make(graph, node.used().empty() ? index : graph->add(node));
  }
  return copies.rbegin()->second;
}

// chi(a, b, c) is b where a <= 0, and c elsewhere.
Value chi(Arguments x) {
  const Expression is_positive = step(scalar(x, 0));
  return Value::scalar((1 - is_positive) * guarded(scalar(x, 1), 1 - is_positive) +
                       is_positive * guarded(scalar(x, 2), is_positive));
}

// The nodes of the unknowns that are the entries of these values.
Indices unknowns_in(std::span<const Value> values) {
  Indices nodes;
  std::vector<ParameterEntry> constants;
  for (const Value& value : values) {
    for (const MatrixEntry& entry : value.entries) {
      if (entry.parameter) {
        constants.push_back(*entry.parameter);
        continue;
      }
      const std::shared_ptr<Graph> graph = ExpressionAccess::graph(entry.formula());
      nodes.push_back(graph ? ExpressionAccess::node_in(*graph, entry.formula()) : 0);
      if (!graph || (*graph)[nodes.back()].kind != Graph::Kind::unknown)
        throw Error("diff needs unknowns, or the function's parameters, after its first argument");
    }
  }
  if (!constants.empty()) throw ConstantParameters(std::move(constants));
  return nodes;
}

// The Jacobian of the first argument with respect to the others. A scalar's gradient is a row.
Value diff(Arguments x) {
  const Indices unknowns = unknowns_in(std::span(x).subspan(1));
  Value result = Value::scalar({}).broadcast(x[0].entries.size(), unknowns.size());
  auto next = result.entries.begin();
  for (const MatrixEntry& entry : x[0].entries) {
    std::map<Index, Expression> slopes = gradient(entry.formula());
    for (const Index node : unknowns)
      *next++ = slopes[node] + 0 * entry.formula();  // The product keeps the formula's domain.
  }
  return result;
}

const std::map<std::string_view, BuiltIn>& table() {
  constexpr std::size_t kAny = std::numeric_limits<std::size_t>::max();
  namespace rb = rootbox;
  static const std::map<std::string_view, BuiltIn> functions{
      {"abs", of_one(rb::abs)},
      {"sign", of_one(rb::sign)},
      {"floor", of_one(rb::floor)},
      {"ceil", of_one(rb::ceil)},
      {"sqr", of_one(rb::square)},
      {"sqrt", of_one(rb::sqrt)},
      {"exp", of_one(rb::exp)},
      {"ln", of_one(rb::log)},
      {"sin", of_one(rb::sin)},
      {"cos", of_one(rb::cos)},
      {"tan", of_one(rb::tan)},
      {"asin", of_one(rb::asin)},
      {"acos", of_one(rb::acos)},
      {"atan", of_one(rb::atan)},
      {"sinh", of_one(rb::sinh)},
      {"cosh", of_one(rb::cosh)},
      {"tanh", of_one(rb::tanh)},
      {"asinh", of_one(rb::asinh)},
      {"acosh", of_one(rb::acosh)},
      {"atanh", of_one(rb::atanh)},
      {"pow", of_several(rb::pow)},
      {"atan2", of_several(rb::atan2)},
      {"min", of_several(rb::min, kAny)},
      {"max", of_several(rb::max, kAny)},
      {"inf", of_range([](Pair ends) { return ends[0]; })},
      {"sup", of_range([](Pair ends) { return ends[1]; })},
      {"mid", of_range([](Pair ends) { return 0.5 * (ends[0] + ends[1]); })},
      {"chi", {3, 3, chi}},
      {"diff", {2, kAny, diff}}};
  return functions;
}

}  // namespace

bool is_built_in(std::string_view name) { return table().contains(name); }

Value call_built_in(std::string_view name, const std::vector<Value>& arguments) {
  const BuiltIn& function = table().at(name);
  if (arguments.size() < function.least || arguments.size() > function.most) {
    throw Error(std::string(name) + " takes " + std::to_string(function.least) +
                (function.most > function.least ? " or more" : "") + " argument" +
                (function.most > 1 ? "s" : ""));
  }
  return function.call(arguments);
}

}  // namespace rootbox::solver
