#include "expression/taylor_series.hpp"

#include <algorithm>

#include "interval/elementary.hpp"

namespace rootbox::solver {
namespace {

// Adds a * b to `sum`, truncated at the order of `sum`.
void add_product(const TaylorSeries& a, const TaylorSeries& b, TaylorSeries& sum) {
  a.for_each_term(a.order(), [&](std::size_t i, std::size_t j) {
    if (a(i, j) == Interval(0)) return;
    b.for_each_term(std::min(b.order(), sum.order() - i - j), [&](std::size_t k, std::size_t l) {
      if (b(k, l) != Interval(0)) sum(i + k, j + l) += a(i, j) * b(k, l);
    });
  });
}

TaylorSeries product(const TaylorSeries& a, const TaylorSeries& b) {
  TaylorSeries result(a.order(), a.has_y());
  add_product(a, b, result);
  return result;
}

// The exponent is at least 0.
TaylorSeries power(const TaylorSeries& base, int exponent) {
  if (exponent < 2) return exponent == 1 ? base : TaylorSeries(base.order(), base.has_y(), 1);
  const TaylorSeries half = power(base, exponent / 2);
  TaylorSeries result =
      exponent % 2 == 0 ? product(half, half) : product(product(half, half), base);
  result(0, 0) = pow(base(0, 0), exponent);  // Tighter than a product of dependent factors.
  return result;
}

// A series of this order, in the variables of `series`, whose term (i, j) is `term(i, j)`.
template <class Term>
TaylorSeries series_from(const TaylorSeries& series, std::size_t order, Term term) {
  TaylorSeries result(order, series.has_y());
  series.for_each_term(order, [&](std::size_t i, std::size_t j) { result(i, j) = term(i, j); });
  return result;
}

}  // namespace

TaylorSeries::TaylorSeries(std::size_t order, bool has_y, Interval constant)
    : order_(order), has_y_(has_y), terms_((order + 1) * (has_y ? order + 1 : 1)) {
  terms_[0] = constant;
}

Expression Formulas::add_unknown() {
  unknowns.push_back(graph->add({}));
  return ExpressionAccess::make(graph, unknowns.back());
}

void Formulas::add_result(const Expression& result) {
  results.push_back(ExpressionAccess::node_in(*graph, result));
}

std::optional<std::vector<TaylorSeries>> TaylorExpander::expand(
    const Formulas& formulas, std::span<const TaylorSeries> unknowns) {
  std::map<Index, TaylorSeries> values;
  for (std::size_t i = 0; i < unknowns.size(); ++i)
    values.emplace(formulas.unknowns[i], unknowns[i]);
  const std::size_t order = unknowns[0].order();
  for (const Index index : formulas.graph->below(formulas.results)) {
    const Graph::Node& node = (*formulas.graph)[index];
    std::vector<TaylorSeries> x;
    for (const Index argument : node.used()) x.push_back(values.at(argument));
    std::optional<TaylorSeries> value;
    switch (node.kind) {
      case Graph::Kind::unknown:
        continue;
      case Graph::Kind::constant:
        value.emplace(order, unknowns[0].has_y(), node.constant);
        break;
      case Graph::Kind::sum:
        value = series_from(x[0], order,
                            [&](std::size_t i, std::size_t j) { return x[0](i, j) + x[1](i, j); });
        break;
      case Graph::Kind::product:
        value = product(x[0], x[1]);
        break;
      case Graph::Kind::power:
        value = power(x[0], node.exponent);
        break;
      default:
        value = call(node, x);
    }
    if (!value) return std::nullopt;
    values.emplace(index, std::move(*value));
  }
  std::vector<TaylorSeries> results;
  for (const Index index : formulas.results) results.push_back(values.at(index));
  return results;
}

// Let the operator D multiply each term by its total degree. By the chain rule D f(x) = f'(x) D x,
// and D x has no constant term, so f'(x) is needed only to one order less.
std::optional<TaylorSeries> TaylorExpander::call(const Graph::Node& node,
                                                 std::span<const TaylorSeries> arguments) {
  const TaylorSeries& x = arguments[0];
  const Pair at{x(0, 0), arguments.back()(0, 0)};
  const Interval value = node.unary ? node.unary->value(at[0]) : node.binary->value(at);
  if (value.is_empty()) return std::nullopt;
  TaylorSeries result(x.order(), x.has_y());
  if (x.order() > 0) {
    if (!(node.unary ? node.unary->is_smooth(at[0]) : node.binary->is_smooth(at)))
      return std::nullopt;
    std::vector<TaylorSeries> shorter;
    for (const TaylorSeries& a : arguments) shorter.push_back(series_from(a, x.order() - 1, a));
    const std::optional<std::vector<TaylorSeries>> slopes = expand(slopes_of(node), shorter);
    if (!slopes) return std::nullopt;
    for (std::size_t k = 0; k < arguments.size(); ++k) {
      const auto times_degree = [&](std::size_t i, std::size_t j) {
        return arguments[k](i, j) * static_cast<double>(i + j);
      };
      add_product((*slopes)[k], series_from(x, x.order(), times_degree), result);
    }
  }
  return series_from(x, x.order(), [&](std::size_t i, std::size_t j) {
    return i + j == 0 ? value : result(i, j) / static_cast<double>(i + j);
  });
}

const Formulas& TaylorExpander::slopes_of(const Graph::Node& node) {
  const auto [entry, is_new] = slopes_.try_emplace({node.unary.get(), node.binary.get()});
  Formulas& formulas = entry->second;
  if (!is_new) return formulas;
  const Expression x = formulas.add_unknown();
  if (node.unary) {
    formulas.add_result(node.unary->slope(x));
  } else {
    for (const Expression& slope : node.binary->slopes(x, formulas.add_unknown()))
      formulas.add_result(slope);
  }
  return formulas;
}

}  // namespace rootbox::solver
