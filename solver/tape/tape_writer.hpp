#pragma once

#include <map>
#include <tuple>
#include <utility>
#include <vector>

#include "tape/tape.hpp"

namespace rootbox::solver {

/// Appends steps to a tape, and finds a step again in place of writing it twice. The variables of
/// its polynomials are steps.
class TapeWriter {
 public:
  /// A power up to `ladder` comes with all lower powers of its base.
  TapeWriter(Tape& tape, int ladder) : tape_(tape), ladder_(ladder) {}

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
  int ladder_;
  std::map<Key, Index> written_;
  std::map<int, const UnaryFunction*> powers_;
};

}  // namespace rootbox::solver
