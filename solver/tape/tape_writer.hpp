// Appends steps to a tape, and eliminates common subexpressions.
#pragma once

#include <map>
#include <tuple>
#include <utility>
#include <vector>

#include "tape/tape.hpp"

namespace rootbox::solver {

/// Each `write` returns the index of a step, and reuses an equal step if there is one. The
/// variables of the polynomials are indices of steps.
class TapeWriter {
 public:
  /// Writing a power whose exponent is at most `fill_powers_to` also writes all lower powers of the
  /// same base.
  TapeWriter(Tape& tape, int fill_powers_to) : tape_(tape), fill_powers_to_(fill_powers_to) {}

  Index write(const Polynomial& polynomial);
  Index write(const UnaryFunction& function, Index x);
  Index write(const BinaryFunction& function, Index x, Index y);

 private:
  Index write(const Monomial& monomial);
  Index write(Power power);
  Index write(Tape::Step step, const std::vector<Tape::Argument>& arguments);

  using Key =
      std::tuple<Tape::Kind, const UnaryFunction*, const BinaryFunction*, std::vector<double>>;

  Tape& tape_;
  int fill_powers_to_;
  std::map<Key, Index> written_;
  std::map<int, const UnaryFunction*> powers_;
};

}  // namespace rootbox::solver
