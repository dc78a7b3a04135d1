// A system that was built round a known root, and the tape of a whole system.
#pragma once

#include "interval/box.hpp"
#include "rootbox/solver.hpp"
#include "tape/tape.hpp"

namespace rootbox::solver {

struct Planted {
  System system;
  Point root;
};

inline Tape tape_of(const System& system) {
  const Statement& statement = ExpressionAccess::statement(system);
  return compile(statement, Subsystem::whole(statement), Expansion::none);
}

}  // namespace rootbox::solver
