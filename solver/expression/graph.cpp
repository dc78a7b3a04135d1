#include "expression/graph.hpp"

#include <algorithm>
#include <queue>
#include <utility>

#include "interval/exact.hpp"
#include "interval/floating_point_scope.hpp"
#include "limits/interruption.hpp"
#include "rootbox/error.hpp"

namespace rootbox {

using solver::ExpressionAccess;
using solver::Graph;
using solver::Interval;

namespace {

// Applies an operation to x and y. Two constants are folded at once by `fold`; otherwise `node` is
// added to the graph.
template <class Fold>
Expression combine(Graph::Node node, const Expression& x, const Expression& y, Fold fold) {
  const auto& graph = ExpressionAccess::graph(ExpressionAccess::graph(x) ? x : y);
  if (!graph) {
    const solver::FloatingPointScope scope;
    return solver::constant(fold(*ExpressionAccess::constant(x), *ExpressionAccess::constant(y)));
  }
  node.arguments = {ExpressionAccess::node_in(*graph, x), ExpressionAccess::node_in(*graph, y)};
  return ExpressionAccess::make(graph, graph->add(std::move(node)));
}

}  // namespace

Expression::Expression(double value) : constant_{value, value} {
  if (!std::isfinite(value)) throw Error("a constant is not a finite number");
}

Expression Expression::within(Range range) {
  if (!(range.low <= range.high))
    throw Error("a constant is undefined, or within rounding of being so");
  if (!Interval(range.low, range.high).is_bounded())
    throw Error("a constant is not a finite number");
  Expression result;
  result.constant_ = range;
  return result;
}

Expression Expression::pi() { return solver::constant(solver::kPi); }

Expression& Expression::operator+=(const Expression& other) { return *this = *this + other; }
Expression& Expression::operator-=(const Expression& other) { return *this = *this - other; }
Expression& Expression::operator*=(const Expression& other) { return *this = *this * other; }
Expression& Expression::operator/=(const Expression& other) { return *this = *this / other; }

Expression operator-(const Expression& x) { return -1 * x; }
Expression operator+(const Expression& x, const Expression& y) {
  return combine({.kind = Graph::Kind::sum}, x, y, solver::exact_sum);
}
Expression operator-(const Expression& x, const Expression& y) { return x + -y; }
Expression operator*(const Expression& x, const Expression& y) {
  return combine({.kind = Graph::Kind::product}, x, y, solver::exact_product);
}
Expression operator/(const Expression& x, const Expression& y) {
  if (ExpressionAccess::graph(x) || ExpressionAccess::graph(y)) return x * pow(y, -1);
  return combine({}, x, y, [](Interval a, Interval b) {
    return b.contains(0) ? Interval::empty() : exact_quotient(a, b);
  });
}

namespace solver {

std::span<const Index> Graph::Node::used() const {
  if (kind == Kind::unknown || kind == Kind::constant) return {};
  return {arguments.data(), kind == Kind::power || kind == Kind::unary ? 1U : 2U};
}

Index Graph::add(Node node) {
  constexpr std::size_t kMostNodes = 2'000'000;  // Limits the memory of one system.
  if (nodes_.size() >= kMostNodes) throw Error("a system may have at most 2 million operations");
  nodes_.push_back(std::move(node));
  return static_cast<Index>(nodes_.size() - 1);
}

std::vector<Index> Graph::below(std::vector<Index> roots) const {
  std::priority_queue<Index> waiting({}, std::move(roots));
  std::vector<Index> result;
  while (!waiting.empty()) {
    const Index index = waiting.top();
    waiting.pop();
    if (!result.empty() && result.back() == index) continue;
    result.push_back(index);
    constexpr std::size_t kNanosecondsPerNode = 50;
    interruption_point(kNanosecondsPerNode);
    for (const Index argument : nodes_[index].used()) waiting.push(argument);
  }
  std::ranges::reverse(result);
  return result;
}

Expression ExpressionAccess::make(std::shared_ptr<Graph> graph, Index node) {
  Expression result;
  result.graph_ = std::move(graph);
  result.node_ = node;
  return result;
}

Index ExpressionAccess::node_in(Graph& graph, const Expression& x) {
  if (!x.graph_) return graph.add({.kind = Graph::Kind::constant, .constant = *constant(x)});
  if (x.graph_.get() != &graph) throw Error("a formula mixes the unknowns of two systems");
  return x.node_;
}

std::optional<Interval> ExpressionAccess::constant(const Expression& x) {
  if (x.graph_) return std::nullopt;
  return Interval(x.constant_.low, x.constant_.high);
}

Expression constant(Interval value) { return Expression::within({value.low, value.high}); }

Expression applied(const std::shared_ptr<const UnaryFunction>& function, const Expression& x) {
  return combine({.kind = Graph::Kind::unary, .unary = function}, x, x, [&](Interval a, Interval) {
    return function->is_defined(a) ? function->value(a) : Interval::empty();
  });
}

Expression applied(const std::shared_ptr<const BinaryFunction>& function, const Expression& x,
                   const Expression& y) {
  return combine(
      {.kind = Graph::Kind::binary, .binary = function}, x, y, [&](Interval a, Interval b) {
        return function->is_defined({a, b}) ? function->value({a, b}) : Interval::empty();
      });
}

Expression raise(const Expression& x, int exponent) {
  return combine(
      {.kind = Graph::Kind::power, .exponent = exponent}, x, x, [&](Interval base, Interval) {
        Interval result = 1;
        for (int rest = exponent; rest > 0; rest /= 2, base = exact_product(base, base)) {
          if (rest % 2 == 1) result = exact_product(result, base);
        }
        return result;
      });
}

}  // namespace solver
}  // namespace rootbox
