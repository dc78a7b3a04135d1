// Compiles constraints into a tape, which the search evaluates: a flat list of steps, in which each
// distinct term appears once and each sum is one step.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "expression/statement.hpp"
#include "polynomial/sparse.hpp"

namespace rootbox::solver {

struct Tape {
  enum class Kind : std::uint8_t { unknown, sum, product, unary, binary };

  struct Argument {
    Index step = 0;
    Interval factor = 1;  ///< The coefficient, if the step is a sum.
  };

  struct Step {
    Kind kind = Kind::unknown;
    Index first = 0;  ///< The step's arguments are `arguments[first, last)`.
    Index last = 0;
    Interval constant{};  ///< The constant term of a sum.
    int exponent = 0;     ///< Non-zero if `unary` is an integer power.
    const UnaryFunction* unary = nullptr;
    const BinaryFunction* binary = nullptr;

    [[nodiscard]] bool is_nonlinear() const { return kind != Kind::unknown && kind != Kind::sum; }
  };

  /// One constraint: the value of `step` must lie in `range`.
  struct Row {
    Index step = 0;
    Interval range;
    std::vector<Index> below;  ///< `steps_below(step)`.
  };

  /// The first steps are these unknowns of the system. Those after the first `own_count` are
  /// parameters: another part of the system solves for them.
  std::vector<Index> unknowns;
  std::size_t own_count = 0;
  std::vector<Step> steps;
  std::vector<Argument> arguments;
  std::vector<Row> rows;  ///< The equations come first.
  std::size_t equation_count = 0;
  /// These keep alive the functions to which the steps point.
  std::shared_ptr<const Graph> graph;
  std::vector<std::shared_ptr<const UnaryFunction>> powers;

  [[nodiscard]] std::span<const Argument> arguments_of(const Step& step) const {
    return {arguments.data() + step.first, arguments.data() + step.last};
  }
  /// The steps on which `step` depends, itself first, in descending order.
  [[nodiscard]] std::vector<Index> steps_below(Index step) const;
};

/// How far products of sums are multiplied out.
enum class Expansion : std::uint8_t {
  none,       ///< As written, which is usually the tightest for intervals.
  selective,  ///< Where constraints can then share terms, with hyperplane bounds no looser.
  full,       ///< Into monomials, unless there would be very many.
};

/// A subsystem: some of a system's conditions, and the unknowns that they are to determine.
struct Subsystem {
  std::vector<Condition> conditions;
  std::vector<Index> unknowns;

  static Subsystem whole(const Statement& statement);
};

Tape compile(const Statement& statement, const Subsystem& part, Expansion expansion);

/// The conditions as polynomials in the system's unknowns. Throws Error if a condition is not a
/// polynomial, or has too many terms.
std::vector<Polynomial> expand(const Statement& statement, std::span<const Condition> conditions);

}  // namespace rootbox::solver
