#include "reduction/quadratic_system.hpp"

#include <map>
#include <utility>

namespace rootbox::solver {
namespace {

class Reader {
 public:
  Reader(const Tape& tape, const Box& box) : tape_(tape), box_(box) {
    for (Index i = 0; i < tape.own_count; ++i) factor_of(i);
  }

  std::optional<QuadraticSystem> read() && {
    for (const Tape::Row& row : std::span(tape_.rows).first(tape_.equation_count)) {
      QuadraticSystem::Equation equation{{{}, -row.range}};
      if (!add(row.step, 1, equation)) return std::nullopt;
      system_.equations.push_back(std::move(equation));
    }
    return std::move(system_);
  }

 private:
  // Each `add` adds a multiple of a step to a sum. False if the step's degree is too high.
  bool add(Index index, Interval weight, AffineForm& sum) const {
    const Tape::Step& step = tape_.steps[index];
    if (step.kind == Tape::Kind::sum) {
      sum.constant += weight * step.constant;
      return std::ranges::all_of(tape_.arguments_of(step), [&](const Tape::Argument& term) {
        return add(term.step, weight * term.factor, sum);
      });
    }
    if (step.is_nonlinear()) return false;
    if (index < tape_.own_count) {
      sum.terms.push_back({index, weight});
    } else {
      sum.constant += weight * box_[tape_.unknowns[index]];
    }
    return true;
  }

  bool add(Index index, Interval weight, QuadraticSystem::Equation& equation) {
    const Tape::Step& step = tape_.steps[index];
    const std::span<const Tape::Argument> arguments = tape_.arguments_of(step);
    if (step.kind == Tape::Kind::unknown) return add(index, weight, equation.linear);
    if (step.kind == Tape::Kind::sum) {
      equation.linear.constant += weight * step.constant;
      return std::ranges::all_of(arguments, [&](const Tape::Argument& term) {
        return add(term.step, weight * term.factor, equation);
      });
    }
    if (step.kind != Tape::Kind::product && step.exponent != 2) return false;
    const std::optional<Index> first = factor_of(arguments.front().step);
    const std::optional<Index> second = factor_of(arguments.back().step);
    if (!first || !second) return false;
    equation.products.push_back({*first, *second, weight});
    return true;
  }

  std::optional<Index> factor_of(Index step) {
    const auto [known, is_new] =
        factors_.try_emplace(step, static_cast<Index>(system_.factors.size()));
    if (is_new && !add(step, 1, system_.factors.emplace_back())) return std::nullopt;
    return known->second;
  }

  const Tape& tape_;
  const Box& box_;
  std::map<Index, Index> factors_;  // By step.
  QuadraticSystem system_;
};

}  // namespace

std::optional<QuadraticSystem> QuadraticSystem::of(const Tape& tape, const Box& box) {
  if (tape.equation_count != tape.own_count) return std::nullopt;
  return Reader(tape, box).read();
}

}  // namespace rootbox::solver
