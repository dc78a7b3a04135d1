#include "system/polynomial_form.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

#include "bezier/square_product.hpp"
#include "expression/parametric_function.hpp"
#include "expression/piecewise_polynomial.hpp"
#include "expression/substitution.hpp"
#include "interval/elementary.hpp"

namespace rootbox::solver {
namespace {

using Kind = Graph::Kind;

// The function that the operation calls on an unknown.
template <class Operation>
const UnaryFunction* function_of(Operation operation) {
  Statement scratch;
  const Expression x = operation(scratch.add_unknown("", 0, 0));
  return (*scratch.graph)[scratch.graph->below({ExpressionAccess::node_in(*scratch.graph, x)})[1]]
      .unary.get();
}

bool is_sine(const Graph::Node& node) {
  static const UnaryFunction* const sine = function_of([](const Expression& x) { return sin(x); });
  return node.unary.get() == sine;
}

bool is_reciprocal(const Graph::Node& node) {
  static const UnaryFunction* const reciprocal =
      function_of([](const Expression& x) { return pow(x, -1); });
  return node.unary.get() == reciprocal;
}

const PiecewisePolynomial* spline_of(const Graph::Node& node) {
  return dynamic_cast<const PiecewisePolynomial*>(node.binary.get());
}

// A side of a cell becomes this range. Powers about the centre cancel far less than those about an
// end, which matters to methods that bound each monomial alone.
constexpr Interval kCentred{-1, 1};

Interval centre_of(Interval side) { return 0.5 * (Interval(side.low) + side.high); }
Interval radius_of(Interval side) { return 0.5 * (Interval(side.high) - side.low); }

// The coefficients of the powers, with the unit square mapped to kCentred. Horner's rule sums the
// terms c_i (n over i) a^(n - i) b^i, where a = (1 - s) / 2 and b = (1 + s) / 2.
std::vector<Interval> centred_powers_of(std::span<const Interval> bernstein) {
  const auto multiply = [](std::vector<Interval>& powers, double sign) {
    powers.emplace_back(0);
    for (std::size_t k = powers.size(); k-- > 0;)
      powers[k] = 0.5 * (k > 0 ? powers[k] + sign * powers[k - 1] : powers[k]);
  };
  std::vector<Interval> sum{bernstein[0]};
  std::vector<Interval> rising{1};
  for (std::size_t i = 1; i < bernstein.size(); ++i) {
    multiply(sum, -1);
    multiply(rising, 1);
    for (std::size_t k = 0; k <= i; ++k)
      sum[k] += kBinomials[bernstein.size() - 1][i] * bernstein[i] * rising[k];
  }
  return sum;
}

std::vector<Interval> centred_powers_of(const Tensor& tensor) {
  std::vector<Interval> all(tensor.coefficients().begin(), tensor.coefficients().end());
  const std::array<std::size_t, 2> counts{tensor.degrees()[0] + 1U, tensor.degrees()[1] + 1U};
  const std::array<std::size_t, 2> strides{1, counts[0]};
  for (std::size_t j = 0; j < 2; ++j) {
    for (std::size_t other = 0; other < counts[1 - j]; ++other) {
      std::vector<Interval> line(counts[j]);
      const auto entry = [&](std::size_t k) -> Interval& {
        return all[k * strides[j] + other * strides[1 - j]];
      };
      for (std::size_t k = 0; k < line.size(); ++k) line[k] = entry(k);
      line = centred_powers_of(line);
      for (std::size_t k = 0; k < line.size(); ++k) entry(k) = line[k];
    }
  }
  return all;
}

// A numerator over powers of factors, which are known by their numbers.
struct Fraction {
  Expression numerator;
  std::map<Index, int> powers{};
};

}  // namespace

bool is_sine_or_cosine(const Graph::Node& node) {
  static const UnaryFunction* const cosine =
      function_of([](const Expression& x) { return cos(x); });
  return is_sine(node) || node.unary.get() == cosine;
}

bool has_plain_parameters(const Statement& statement) {
  const Graph& graph = *statement.graph;
  return std::ranges::all_of(graph.below(statement.condition_nodes()), [&](Index node) {
    return spline_of(graph[node]) == nullptr ||
           std::ranges::all_of(graph[node].used(),
                               [&](Index argument) { return graph[argument].used().empty(); });
  });
}

// Rewrites each node as a fraction. Equal nodes are rewritten once, so that equal denominators are
// seen to be so.
class PolynomialForm::Writer {
 public:
  Writer(const PolynomialForm& form, const Box& cell, const Box& part)
      : form_(form), graph_(*form.statement_.graph), cell_(cell) {
    for (std::size_t i = 0; i < cell.size(); ++i) add_unknown(i, part[i]);
    for (const Index node : form.nodes_) {
      const Graph::Node& source = graph_[node];
      if (source.kind == Kind::unknown) continue;
      std::array<Index, 2> arguments{};
      std::ranges::transform(source.used(), arguments.begin(),
                             [&](Index k) { return firsts_.at(k); });
      // Two constants with one enclosure may differ.
      const Index own = source.constant.width() > 0 ? node : 0;
      firsts_[node] =
          known_
              .try_emplace({source.kind, arguments, source.exponent, source.constant.low, own,
                            source.unary.get(), source.binary.get()},
                           node)
              .first->second;
      if (firsts_[node] == node) fractions_[node] = fraction_of(source, arguments);
    }
  }

  Statement finish() && {
    for (const Condition& condition : form_.statement_.conditions) {
      if (dynamic_cast<const DomainTerm*>(graph_[condition.left_side].binary.get()) != nullptr)
        continue;
      const Fraction& fraction = fractions_.at(firsts_.at(condition.node));
      Expression cleared = fraction.numerator;
      for (const auto& [factor, power] : fraction.powers) {
        if (!condition.is_equation() && power % 2 == 1) cleared *= factors_.at(factor);
      }
      const Index node = ExpressionAccess::node_in(*result_.graph, cleared);
      result_.conditions.push_back({node, condition.range, node});
    }
    return std::move(result_);
  }

 private:
  void add_unknown(std::size_t i, Interval part) {
    const Unknown& unknown = form_.statement_.unknowns[i];
    const Interval side = cell_[i];
    const Change change = form_.changes_[i];
    Interval domain = part;
    if (change == Change::affine)
      domain = part == side ? kCentred
                            : intersection((part - centre_of(side)) / radius_of(side), kCentred);
    if (change == Change::half_angle) domain = tan(0.5 * (part - side.middle()));
    const Expression s =
        own_.emplace_back(result_.add_unknown(unknown.name, domain.low, domain.high));
    firsts_[unknown.node] = unknown.node;
    Expression& x = fractions_[unknown.node].numerator = s;
    if (change == Change::affine) x = constant(centre_of(side)) + constant(radius_of(side)) * s;
    if (change == Change::half_angle) x = side.middle() + 2 * atan(s);
  }

  [[nodiscard]] Expression product_of(const std::map<Index, int>& powers) const {
    Expression product = 1;
    for (const auto& [factor, power] : powers) product *= raise(factors_.at(factor), power);
    return product;
  }

  [[nodiscard]] Fraction sum_of(const Fraction& a, const Fraction& b) const {
    std::map<Index, int> common = a.powers;
    for (const auto& [factor, power] : b.powers) common[factor] = std::max(common[factor], power);
    const auto expanded = [&](const Fraction& term) {
      std::map<Index, int> missing = common;
      for (const auto& [factor, power] : term.powers) missing[factor] -= power;
      return term.numerator * product_of(missing);
    };
    return {expanded(a) + expanded(b), common};
  }

  // With s the tangent of half the angle from the cell's middle m, the cosine of that angle is
  // (1 - s^2) / (1 + s^2), and its sine 2 s / (1 + s^2).
  Fraction wave_of(const Graph::Node& node, Index unknown) {
    const std::size_t i = form_.statement_.unknown_at(unknown);
    const Expression& s = own_[i];
    const Expression c = constant(cos(Interval(cell_[i].middle())));
    const Expression z = constant(sin(Interval(cell_[i].middle())));
    const auto factor = static_cast<Index>(~unknown);  // No node has this number.
    factors_[factor] = 1 + square(s);
    return {is_sine(node) ? z * (1 - square(s)) + 2 * c * s : c * (1 - square(s)) - 2 * z * s,
            {{factor, 1}}};
  }

  [[nodiscard]] Expression polynomial_of(const PiecewisePolynomial& spline,
                                         std::array<Index, 2> arguments) const {
    Pair box;
    std::array<Expression, 2> shares;
    for (std::size_t j = 0; j < 2; ++j) {
      const Graph::Node& argument = graph_[arguments[j]];
      const bool is_free = argument.kind == Kind::unknown;
      box[j] = is_free ? cell_[form_.statement_.unknown_at(arguments[j])] : argument.constant;
      shares[j] = is_free ? own_[form_.statement_.unknown_at(arguments[j])] : constant(kCentred);
    }
    const Tensor tensor = spline.on(box);
    const std::vector<Interval> c = centred_powers_of(tensor);
    const std::size_t row = tensor.degrees()[0] + 1;
    Expression sum;
    for (std::size_t k = 0; k < c.size(); ++k) {
      sum += constant(c[k]) * raise(shares[0], static_cast<int>(k % row)) *
             raise(shares[1], static_cast<int>(k / row));
    }
    return sum;
  }

  Fraction fraction_of(const Graph::Node& node, std::array<Index, 2> arguments) {
    if (node.kind == Kind::constant) return {constant(node.constant)};
    if (dynamic_cast<const DomainTerm*>(node.binary.get()) != nullptr) return {};
    if (const PiecewisePolynomial* spline = spline_of(node))
      return {polynomial_of(*spline, arguments)};
    if (is_sine_or_cosine(node) && graph_[arguments[0]].kind == Kind::unknown &&
        form_.changes_[form_.statement_.unknown_at(arguments[0])] == Change::half_angle)
      return wave_of(node, arguments[0]);
    Fraction x = fractions_.at(arguments[0]);
    const Fraction y = node.used().size() > 1 ? fractions_.at(arguments[1]) : Fraction();
    if (node.kind == Kind::sum) return sum_of(x, y);
    if (node.kind == Kind::product || node.kind == Kind::power) {
      for (auto& [factor, power] : x.powers) power *= node.kind == Kind::power ? node.exponent : 1;
      for (const auto& [factor, power] : y.powers) x.powers[factor] += power;
      return {apply_node(node, x.numerator, y.numerator), x.powers};
    }
    if (is_reciprocal(node)) {
      factors_[arguments[0]] = x.numerator;
      return {product_of(x.powers), {{arguments[0], 1}}};
    }
    return {
        apply_node(node, x.numerator / product_of(x.powers), y.numerator / product_of(y.powers))};
  }

  using Key = std::tuple<Kind, std::array<Index, 2>, int, double, Index, const UnaryFunction*,
                         const BinaryFunction*>;

  const PolynomialForm& form_;
  const Graph& graph_;
  const Box& cell_;
  Statement result_;
  std::vector<Expression> own_;
  std::map<Key, Index> known_;
  std::map<Index, Index> firsts_;  // The first node that is equal to each.
  std::map<Index, Fraction> fractions_;
  std::map<Index, Expression> factors_;
};

PolynomialForm::PolynomialForm(const Statement& statement)
    : statement_(statement),
      nodes_(statement.graph->below(statement.condition_nodes())),
      changes_(statement.unknowns.size()),
      cuts_(statement.unknowns.size()) {
  const Graph& graph = *statement.graph;
  for (const Index index : nodes_) {
    const Graph::Node& node = graph[index];
    for (std::size_t j = 0; j < node.used().size(); ++j) {
      if (graph[node.arguments[j]].kind != Kind::unknown) continue;
      const std::size_t i = statement.unknown_at(node.arguments[j]);
      if (const PiecewisePolynomial* spline = spline_of(node)) {
        changes_[i] = Change::affine;
        std::ranges::copy(spline->breaks(j), std::back_inserter(cuts_[i]));
      }
      constexpr double kWidestAngle = 1e3;  // More would take too many cells.
      if (is_sine_or_cosine(node) && changes_[i] == Change::none &&
          statement.unknowns[i].outer.width() < kWidestAngle)
        changes_[i] = Change::half_angle;
    }
  }
  for (std::size_t i = 0; i < cuts_.size(); ++i) {
    const Interval domain = statement.unknowns[i].outer;
    constexpr double kLongestArc = 1.7;  // A whole turn takes four.
    const int arcs = changes_[i] == Change::half_angle
                         ? static_cast<int>(std::ceil(domain.width() / kLongestArc))
                         : 1;
    for (int k = 1; k < arcs; ++k) cuts_[i].push_back(domain.low + k * domain.width() / arcs);
    std::erase_if(cuts_[i], [&](double cut) { return !(domain.low < cut && cut < domain.high); });
    std::ranges::sort(cuts_[i]);
    cuts_[i].erase(std::unique(cuts_[i].begin(), cuts_[i].end()), cuts_[i].end());
    cuts_[i].insert(cuts_[i].begin(), domain.low);
    cuts_[i].push_back(domain.high);
  }
}

Statement PolynomialForm::on(const Box& cell, const Box& part) const {
  return Writer(*this, cell, part).finish();
}

Box PolynomialForm::original(const Box& cell, Box box) const {
  for (std::size_t i = 0; i < box.size(); ++i) {
    if (changes_[i] == Change::affine) box[i] = centre_of(cell[i]) + radius_of(cell[i]) * box[i];
    if (changes_[i] == Change::half_angle) box[i] = cell[i].middle() + 2 * atan(box[i]);
  }
  return box;
}

}  // namespace rootbox::solver
