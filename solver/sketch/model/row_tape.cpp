#include "sketch/model/row_tape.hpp"

#include <algorithm>
#include <limits>

#include "interval/elementary.hpp"
#include "limits/interruption.hpp"

namespace rootbox::solver {
namespace {

using Kind = Operation::Kind;

constexpr double kNaN = std::numeric_limits<double>::quiet_NaN();

// The functions that have operations of their own, as the graph refers to them.
struct KnownFunctions {
  KnownFunctions() {
    const auto graph = std::make_shared<Graph>();
    const Expression x = ExpressionAccess::make(graph, graph->add({}));
    const auto last_call = [&](const Expression& formula) {
      Index node = ExpressionAccess::node_in(*graph, formula);
      while ((*graph)[node].kind == Graph::Kind::power) node = (*graph)[node].arguments[0];
      return (*graph)[node];
    };
    root = last_call(sqrt(x)).unary;
    reciprocal = last_call(pow(x, -1)).unary;
    angle = last_call(atan2(x, x)).binary;
  }

  std::shared_ptr<const UnaryFunction> root;
  std::shared_ptr<const UnaryFunction> reciprocal;
  std::shared_ptr<const BinaryFunction> angle;
};

const KnownFunctions& known() {
  static const KnownFunctions functions;
  return functions;
}

bool is_square(const Graph::Node& node) {
  return node.kind == Graph::Kind::power && node.exponent == 2;
}

bool is_negation(const Graph& graph, const Graph::Node& node) {
  return node.kind == Graph::Kind::product &&
         graph[node.arguments[0]].kind == Graph::Kind::constant &&
         graph[node.arguments[0]].constant == Interval(-1);
}

template <class T>
T from(Interval x) {
  if constexpr (std::is_same_v<T, Interval>) {
    return x;
  } else if constexpr (std::is_same_v<T, TaylorModel>) {
    return TaylorModel::of(x);
  } else {
    return x.is_empty() || !x.is_bounded() ? kNaN : x.low / 2 + x.high / 2;
  }
}

// Each `apply` sets the value and the partial derivatives of a function call, and returns whether
// the function is smooth there.
bool apply(const Operation& call, Interval a, Interval b, Interval& value, Pair& partials) {
  if (call.kind == Kind::norm) {
    value = sqrt(square(a) + square(b));
    partials = {a / value, b / value};
    return value.low > 0;
  }
  if (call.unary != nullptr ? !call.unary->is_smooth(a) : !call.binary->is_smooth({a, b}))
    return false;
  value = call.unary != nullptr ? call.unary->value(a) : call.binary->value({a, b});
  partials = call.unary != nullptr ? Pair{call.unary->slope(a), 0} : call.binary->slopes({a, b});
  return true;
}

bool apply(const Operation& call, double a, double b, double& value,
           std::array<double, 2>& partials) {
  if (!std::isfinite(a + b)) return false;
  if (call.kind == Kind::norm) {
    value = std::sqrt(a * a + b * b);
    partials = {a / value, b / value};
  } else if (call.kind == Kind::root) {
    value = std::sqrt(a);
    partials = {0.5 / value, 0};
  } else if (call.kind == Kind::reciprocal) {
    value = 1 / a;
    partials = {-value * value, 0};
  } else if (call.kind == Kind::angle) {
    value = std::atan2(a, b);
    partials = {b / (a * a + b * b), -a / (a * a + b * b)};
  } else if (call.unary != nullptr) {
    value = from<double>(call.unary->value(a));
    partials = {from<double>(call.unary->slope(Interval(a))), 0};
  } else {
    const Pair slopes = call.binary->slopes(Pair{a, b});
    value = from<double>(call.binary->value({a, b}));
    partials = {from<double>(slopes[0]), from<double>(slopes[1])};
  }
  return true;
}

// Any function of one argument, by Taylor's theorem.
bool apply_taylor(const UnaryFunction& function, const TaylorModel& a, TaylorModel& value,
                  TaylorModel& slope) {
  const Interval range = hull(a.range(), a.centre);
  if (!function.is_smooth(range)) return false;
  const TaylorModel first = TaylorModel::of(function.slope(Interval(a.centre)));
  const TaylorModel growth = TaylorModel::of(function.second_derivative(range)) * a.change();
  value = TaylorModel::of(function.value(a.centre)) + (first + scaled(0.5, growth)) * a.change();
  slope = first + growth;
  return true;
}

// Any function of two arguments, by the mean value theorem.
bool apply_mean_value(const Operation& call, const TaylorModel& a, const TaylorModel& b,
                      TaylorModel& value, std::array<TaylorModel, 2>& partials) {
  const auto range_of = [](const TaylorModel& x) {
    return x.magnitude() + x.error == 0 ? Interval(0) : x.range();
  };
  const Pair ranges{range_of(a), range_of(b)};
  if (call.kind != Kind::piecewise && !call.binary->is_smooth(ranges)) return false;
  const Pair slopes = call.binary->slopes(ranges);
  partials = {TaylorModel::of(slopes[0]), TaylorModel::of(slopes[1])};
  value = TaylorModel::of(call.binary->value({a.centre, b.centre})) + partials[0] * a.change() +
          partials[1] * b.change();
  return true;
}

bool apply(const Operation& call, const TaylorModel& a, const TaylorModel& b, TaylorModel& value,
           std::array<TaylorModel, 2>& partials) {
  if (!a.is_finite() || !b.is_finite()) return false;
  if (call.kind == Kind::norm) {
    const std::optional<PolarModel> vector = polar(a, b);
    if (!vector) return false;
    value = vector->length;
    partials = {vector->cosine, vector->sine};
  } else if (call.kind == Kind::angle) {
    const std::optional<PolarModel> vector = polar(b, a);
    const std::optional<TaylorModel> inverse = vector ? reciprocal(vector->length) : std::nullopt;
    if (!vector || !inverse || !call.binary->is_smooth({a.range(), b.range()})) return false;
    value = TaylorModel::of(atan2(Interval(a.centre), Interval(b.centre))) + vector->turn;
    partials = {vector->cosine * *inverse, -vector->sine * *inverse};
  } else if (call.kind == Kind::reciprocal) {
    const std::optional<TaylorModel> inverse = reciprocal(a);
    if (!inverse) return false;
    value = *inverse;
    partials = {-*inverse * *inverse, {}};
  } else if (call.unary != nullptr) {
    partials[1] = {};
    return apply_taylor(*call.unary, a, value, partials[0]);
  } else {
    return apply_mean_value(call, a, b, value, partials);
  }
  return true;
}

template <class T>
constexpr bool kReadsInputs = std::is_same_v<T, TaylorModel>;

template <class T>
bool sweep_forward(std::span<const Operation> formula, std::span<const T> x,
                   RowScratch<T>& scratch) {
  constexpr std::size_t kWorkPerOperation = 20;  // Rough nanoseconds.
  interruption_point(kWorkPerOperation * formula.size());
  auto& [values, partials, adjoints, gradient] = scratch;
  if (values.size() < formula.size()) {
    values.resize(formula.size());
    partials.resize(formula.size());
    adjoints.resize(formula.size());
  }
  for (std::size_t k = 0, input = 0; k < formula.size(); ++k) {
    const auto [a, b] = formula[k].arguments;
    adjoints[k] = T{};
    if (kReadsInputs<T> && formula[k].is_input) {
      values[k] = x[input++];
      continue;
    }
    switch (formula[k].kind) {
      case Kind::variable:
        if (!kReadsInputs<T>) values[k] = x[a];
        break;
      case Kind::constant:
        values[k] = from<T>(formula[k].constant);
        break;
      case Kind::sum:
        values[k] = values[a] + values[b];
        break;
      case Kind::difference:
        values[k] = values[a] - values[b];
        break;
      case Kind::product:
        values[k] = values[a] * values[b];
        partials[k] = {values[b], values[a]};
        break;
      default:
        if (!apply(formula[k], values[a], values[b], values[k], partials[k])) return false;
    }
  }
  return true;
}

template <class T>
T sweep(std::span<const Operation> formula, std::span<const T> x, RowScratch<T>& scratch) {
  auto& [values, partials, adjoints, gradient] = scratch;
  if (!sweep_forward(formula, x, scratch)) {
    std::ranges::fill(gradient, from<T>(Interval::whole()));
    return from<T>(Interval::whole());
  }
  adjoints[formula.size() - 1] = T{1};
  for (std::size_t k = formula.size(), input = gradient.size(); k-- > 0;) {
    const auto [a, b] = formula[k].arguments;
    const T adjoint = adjoints[k];
    if (kReadsInputs<T> && formula[k].is_input) {
      gradient[--input] = adjoint;
      continue;
    }
    switch (formula[k].kind) {
      case Kind::variable:
        if (!kReadsInputs<T>) gradient[b] = adjoint;
        break;
      case Kind::constant:
        break;
      case Kind::sum:
      case Kind::difference:
        adjoints[a] = adjoints[a] + adjoint;
        adjoints[b] = adjoints[b] + (formula[k].kind == Kind::sum ? adjoint : -adjoint);
        break;
      default:
        adjoints[a] = adjoints[a] + adjoint * partials[k][0];
        adjoints[b] = adjoints[b] + adjoint * partials[k][1];
    }
  }
  return values[formula.size() - 1];
}

void mark_inputs(std::span<Operation> formula) {
  for (Operation& operation : formula) {
    if (operation.kind == Kind::variable || operation.kind == Kind::constant) continue;
    Operation& a = formula[operation.arguments[0]];
    Operation& b = formula[operation.arguments[1]];
    operation.is_input =
        operation.kind == Kind::difference && a.kind == Kind::variable && b.kind == Kind::variable;
    if (operation.is_input) continue;
    a.is_input = a.is_input || a.kind == Kind::variable;
    b.is_input = b.is_input || b.kind == Kind::variable;
  }
  if (formula.back().kind == Kind::variable) formula.back().is_input = true;
}

}  // namespace

RowTape::Range RowTape::append(const Source& source, Index root, Indices& variables) {
  first_ = static_cast<Index>(operations_.size());
  if (slots_.size() <= root) slots_.resize(2 * (std::size_t{root} + 1));
  place_of(source, root);
  const std::span<Operation> formula = std::span(operations_).subspan(first_);
  variables.clear();
  variables.reserve(
      static_cast<std::size_t>(std::ranges::count(formula, Kind::variable, &Operation::kind)));
  for (const Operation& operation : formula) {
    if (operation.kind == Kind::variable) variables.push_back(operation.arguments[0]);
  }
  std::ranges::sort(variables);
  mark_inputs(formula);
  for (Operation& operation : formula) {
    if (operation.kind != Kind::variable) continue;
    operation.arguments[1] = static_cast<Index>(
        std::ranges::lower_bound(variables, operation.arguments[0]) - variables.begin());
  }
  return {first_, static_cast<Index>(formula.size())};
}

Index RowTape::emit(const Operation& operation) {
  constexpr std::size_t kWorkPerOperation = 30;  // Rough nanoseconds.
  interruption_point(kWorkPerOperation);
  operations_.push_back(operation);
  return static_cast<Index>(operations_.size() - 1 - first_);
}

// The recursion is no deeper than a sum over the poles of a spline.
Index RowTape::place_of(const Source& source, Index node) {
  if (slots_[node].first != first_) slots_[node] = {first_, compile(source, node)};
  return slots_[node].place;
}

Index RowTape::compile_unary(const Source& source, const Graph::Node& node) {
  const Graph& graph = source.graph;
  const Graph::Node& inner = graph[node.arguments[0]];
  if (node.unary == known().root && inner.kind == Graph::Kind::sum &&
      is_square(graph[inner.arguments[0]]) && is_square(graph[inner.arguments[1]]))
    return emit({Kind::norm,
                 {place_of(source, graph[inner.arguments[0]].arguments[0]),
                  place_of(source, graph[inner.arguments[1]].arguments[0])}});
  const Index x = place_of(source, node.arguments[0]);
  const Kind other = node.unary == known().reciprocal ? Kind::reciprocal : Kind::unary;
  return emit({node.unary == known().root ? Kind::root : other, {x, x}, {}, node.unary.get()});
}

Index RowTape::compile(const Source& source, Index index) {
  const Graph::Node& node = source.graph[index];
  const auto variable_at = [&](Index unknown) {
    return static_cast<Index>(std::ranges::lower_bound(source.nodes, unknown) -
                              source.nodes.begin());
  };
  if (node.kind == Graph::Kind::unknown) return emit({Kind::variable, {variable_at(index), 0}});
  if (node.kind == Graph::Kind::constant) return emit({Kind::constant, {}, node.constant});
  if (node.kind == Graph::Kind::unary) return compile_unary(source, node);
  const Index a = place_of(source, node.arguments[0]);
  if (node.kind == Graph::Kind::power) {
    Index power = node.exponent == 0 ? emit({Kind::constant, {}, 1}) : a;
    for (int k = 1; k < node.exponent; ++k) power = emit({Kind::product, {power, a}});
    return power;
  }
  const Graph::Node& second = source.graph[node.arguments[1]];
  if (node.kind == Graph::Kind::sum && is_negation(source.graph, second))
    return emit({Kind::difference, {a, place_of(source, second.arguments[1])}});
  const Index b = place_of(source, node.arguments[1]);
  if (node.kind != Graph::Kind::binary)
    return emit({node.kind == Graph::Kind::sum ? Kind::sum : Kind::product, {a, b}});
  const bool is_spline = source.graph[node.arguments[0]].kind == Graph::Kind::unknown &&
                         source.is_spline_parameter(variable_at(node.arguments[0]));
  const Kind other = is_spline ? Kind::piecewise : Kind::binary;
  return emit(
      {node.binary == known().angle ? Kind::angle : other, {a, b}, {}, nullptr, node.binary.get()});
}

double differentiate(std::span<const Operation> formula, std::span<const double> x,
                     RowScratch<double>& scratch) {
  return sweep(formula, x, scratch);
}

Interval differentiate(std::span<const Operation> formula, std::span<const Interval> x,
                       RowScratch<Interval>& scratch) {
  return sweep(formula, x, scratch);
}

TaylorModel differentiate(std::span<const Operation> formula, std::span<const TaylorModel> x,
                          RowScratch<TaylorModel>& scratch) {
  return sweep(formula, x, scratch);
}

TaylorModel value_of(std::span<const Operation> formula, std::span<const TaylorModel> x,
                     RowScratch<TaylorModel>& scratch) {
  return sweep_forward(formula, x, scratch) ? scratch.values[formula.size() - 1]
                                            : TaylorModel::of(Interval::whole());
}

}  // namespace rootbox::solver
