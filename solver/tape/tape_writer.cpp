#include "tape/tape_writer.hpp"

#include "interval/exact.hpp"
#include "limits/interruption.hpp"

namespace rootbox::solver {

Index TapeWriter::write(const Polynomial& polynomial) {
  Tape::Step sum{.kind = Tape::Kind::sum};
  std::vector<Tape::Argument> terms;
  for (const auto& [monomial, coefficient] : polynomial.terms()) {
    if (monomial.empty()) {
      sum.constant = coefficient;
    } else {
      terms.push_back({write(monomial), coefficient});
    }
  }
  const bool is_bare =
      terms.size() == 1 && terms[0].factor == Interval(1) && sum.constant == Interval(0);
  return is_bare ? terms[0].step : write(sum, terms);
}

Index TapeWriter::write(const UnaryFunction& function, Index x) {
  return write({.kind = Tape::Kind::unary, .unary = &function}, {{x}});
}

Index TapeWriter::write(const BinaryFunction& function, Index x, Index y) {
  return write({.kind = Tape::Kind::binary, .binary = &function}, {{x}, {y}});
}

Index TapeWriter::write(const Monomial& monomial) {
  Index product = write(monomial[0]);
  for (std::size_t i = 1; i < monomial.size(); ++i) {
    product = write({.kind = Tape::Kind::product}, {{product}, {write(monomial[i])}});
  }
  return product;
}

Index TapeWriter::write(Power power) {
  if (power.exponent == 1) return power.variable;
  if (power.exponent <= fill_powers_to_) write(Power{power.variable, power.exponent - 1});
  const UnaryFunction*& function = powers_[power.exponent];
  if (function == nullptr) function = tape_.powers.emplace_back(whole_power(power.exponent)).get();
  return write({.kind = Tape::Kind::unary, .exponent = power.exponent, .unary = function},
               {{power.variable}});
}

Index TapeWriter::write(Tape::Step step, const std::vector<Tape::Argument>& arguments) {
  constexpr std::size_t kNanosecondsPerStep = 300;
  constexpr std::size_t kNanosecondsPerArgument = 20;
  interruption_point(kNanosecondsPerStep + kNanosecondsPerArgument * arguments.size());
  // Two constants with the same enclosure may differ, so only steps with exact constants are
  // shared.
  bool is_exact = true;
  std::vector<double> numbers;
  const auto note = [&](Interval x) {
    is_exact = is_exact && is_point(x);
    numbers.insert(numbers.end(), {x.low, x.high});
  };
  note(step.constant);
  for (const Tape::Argument& argument : arguments) {
    numbers.push_back(argument.step);
    note(argument.factor);
  }
  const auto next = static_cast<Index>(tape_.steps.size());
  if (is_exact) {
    const auto [known, is_new] =
        written_.try_emplace({step.kind, step.unary, step.binary, std::move(numbers)}, next);
    if (!is_new) return known->second;
  }
  step.first = static_cast<Index>(tape_.arguments.size());
  tape_.arguments.insert(tape_.arguments.end(), arguments.begin(), arguments.end());
  step.last = static_cast<Index>(tape_.arguments.size());
  tape_.steps.push_back(step);
  return next;
}

}  // namespace rootbox::solver
