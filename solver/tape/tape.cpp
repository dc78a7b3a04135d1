#include "tape/tape.hpp"

#include <algorithm>
#include <numeric>
#include <set>
#include <unordered_map>
#include <utility>

#include "limits/interruption.hpp"
#include "rootbox/error.hpp"
#include "tape/tape_writer.hpp"

namespace rootbox::solver {
namespace {

constexpr std::size_t kWorkPerTerm = 300;  // In rough nanoseconds: each term is a node of a map.
// The Bernstein inequalities of a power need all lower powers. Past this degree the inequalities
// are ill-conditioned.
constexpr int kHighestBernsteinPower = 8;

// Walks the graph from the leaves up. The value of a node is a polynomial in the steps written so
// far, and becomes a step itself only when a function or an unexpanded product needs one.
class Compiler {
 public:
  Compiler(const Statement& statement, const Subsystem& part, Expansion expansion)
      : graph_(*statement.graph), expansion_(expansion) {
    std::vector<Index> roots;
    for (const Condition& condition : part.conditions) roots.push_back(condition.node);
    for (const Index root : roots) ++values_[root].uses;
    const std::vector<Index> nodes = graph_.below(roots);

    tape_.graph = statement.graph;
    tape_.own_count = part.unknowns.size();
    const auto add_unknown = [&](Index unknown) {
      Polynomial& value = values_[statement.unknowns[unknown].node].polynomial;
      if (!value.is_constant()) return;
      value = Polynomial::variable(static_cast<Index>(tape_.unknowns.size()));
      tape_.unknowns.push_back(unknown);
      tape_.steps.emplace_back();
    };
    std::ranges::for_each(part.unknowns, add_unknown);
    for (const Index node : nodes) {
      interruption_point(kWorkPerTerm);
      if (graph_[node].kind == Graph::Kind::unknown) add_unknown(statement.unknown_at(node));
      for (const Index argument : graph_[node].used()) ++values_[argument].uses;
    }
    for (const Index node : nodes) {
      if (graph_[node].kind != Graph::Kind::unknown)
        values_[node].polynomial = value_of(graph_[node]);
    }
  }

  Polynomial take(Index node) {
    Value& value = values_[node];
    interruption_point(kWorkPerTerm * (value.uses > 1 ? value.polynomial.terms().size() : 1));
    return --value.uses == 0 ? std::move(value.polynomial) : value.polynomial;
  }
  TapeWriter& writer() { return writer_; }
  Tape& tape() { return tape_; }

 private:
  struct Value {
    Polynomial polynomial;
    int uses = 0;  // The last use moves the polynomial, so a long sum costs linear time.
  };

  Polynomial value_of(const Graph::Node& node) {
    if (node.kind == Graph::Kind::constant) return Polynomial(node.constant);
    Polynomial x = take(node.arguments[0]);
    if (node.kind == Graph::Kind::power) return power(std::move(x), node.exponent);
    if (node.kind == Graph::Kind::unary) {
      return Polynomial::variable(writer_.write(*node.unary, writer_.write(x)));
    }
    Polynomial y = take(node.arguments[1]);
    if (node.kind == Graph::Kind::binary) {
      const Index first = writer_.write(x);
      return Polynomial::variable(writer_.write(*node.binary, first, writer_.write(y)));
    }
    if (node.kind == Graph::Kind::product) return product(x, y);
    if (x.terms().size() < y.terms().size()) std::swap(x, y);
    x += y;
    return x;
  }

  // Writes the polynomial as a step, and returns that step as a single term. The sign is
  // normalised, so that x - y and y - x share a step.
  Polynomial as_single_term(const Polynomial& x) {
    if (x.terms().size() <= 1) return x;
    const Polynomial sign(x.terms().rbegin()->second.high < 0 ? -1 : 1);
    return sign * Polynomial::variable(writer_.write(sign * x));
  }

  [[nodiscard]] bool multiplies_out(const Polynomial& x, const Polynomial& y) const {
    // Limits the time and memory of a full expansion.
    constexpr std::size_t kMostTerms = 100'000;
    // A heuristic: expanding lets constraints share terms, but lengthens the tape.
    constexpr std::size_t kMostSelectiveTerms = 16;
    const std::size_t terms = x.terms().size() * y.terms().size();
    if (expansion_ == Expansion::full) return terms <= kMostTerms;
    return expansion_ == Expansion::selective && terms <= kMostSelectiveTerms;
  }

  Polynomial product(const Polynomial& x, const Polynomial& y) {
    if (x.is_constant() || y.is_constant() || multiplies_out(x, y)) {
      interruption_point(kWorkPerTerm * x.terms().size() * y.terms().size());
      return x * y;
    }
    const Polynomial first = as_single_term(x);
    return first * as_single_term(y);
  }

  Polynomial power(Polynomial base, int exponent) {
    // The bounds of (x - y)^2 are tighter than those of its three terms. (x - c)^2 loses nothing.
    const bool helps = exponent == 2 && base.degrees().size() == 1;
    if (exponent > 1 && expansion_ != Expansion::full &&
        !(expansion_ == Expansion::selective && helps)) {
      base = as_single_term(base);
    }
    Polynomial result(1);
    for (; exponent > 0; exponent /= 2) {
      if (exponent % 2 == 1) result = product(result, base);
      if (exponent > 1) base = product(base, base);
    }
    return result;
  }

  const Graph& graph_;
  Expansion expansion_;
  Tape tape_;
  TapeWriter writer_{tape_, expansion_ == Expansion::full ? kHighestBernsteinPower : 0};
  std::unordered_map<Index, Value> values_;
};

}  // namespace

std::vector<Index> Tape::steps_below(Index step) const {
  std::set<Index, std::greater<>> found{step};
  for (const Index index : found) {  // Arguments come before their step, so later in this set.
    for (const Argument& argument : arguments_of(steps[index])) found.insert(argument.step);
  }
  interruption_point(kWorkPerTerm * found.size());
  return {found.begin(), found.end()};
}

Subsystem Subsystem::whole(const Statement& statement) {
  Subsystem part{statement.conditions, std::vector<Index>(statement.unknowns.size())};
  std::iota(part.unknowns.begin(), part.unknowns.end(), 0);
  return part;
}

Tape compile(const Statement& statement, const Subsystem& part, Expansion expansion) {
  Compiler compiler(statement, part, expansion);
  Tape& tape = compiler.tape();
  for (const bool equations : {true, false}) {
    for (const Condition& condition : part.conditions) {
      if (condition.is_equation() != equations) continue;
      const Index step = compiler.writer().write(compiler.take(condition.node));
      tape.rows.push_back({step, condition.range, tape.steps_below(step)});
    }
    if (equations) tape.equation_count = tape.rows.size();
  }
  return std::move(tape);
}

std::vector<Polynomial> expand(const Statement& statement, std::span<const Condition> conditions) {
  Subsystem part = Subsystem::whole(statement);
  part.conditions.assign(conditions.begin(), conditions.end());
  Compiler compiler(statement, part, Expansion::full);
  if (compiler.tape().steps.size() > part.unknowns.size()) {
    throw Error("it needs polynomials of at most 100,000 terms");
  }
  std::vector<Polynomial> result;
  for (const Condition& condition : conditions) result.push_back(compiler.take(condition.node));
  return result;
}

}  // namespace rootbox::solver
