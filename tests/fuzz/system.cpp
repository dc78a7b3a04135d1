// Minibex and PHCpack files.
#include "fuzz/target.hpp"
#include "rootbox/solver.hpp"

void read_input(const std::string& bytes) {
  rootbox::Options options;
  options.time_limit = 0;
  solve(rootbox::System::parse(bytes), options);
}
