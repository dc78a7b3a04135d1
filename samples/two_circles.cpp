// The solver on its own, without OCCT.
#include <iostream>
#include <rootbox/solver.hpp>

int main() {
  rootbox::System system;
  const rootbox::Expression x = system.unknown("x", -10, 10);
  const rootbox::Expression y = system.unknown("y", -10, 10);
  system.require(square(x) + square(y) == 4);
  system.require(square(x - 2) + square(y) == 4);

  const rootbox::Solution solution = rootbox::solve(system);
  std::cout << solution.roots.size() << " roots\n";
  for (const rootbox::Root& root : solution.roots) {
    std::cout << "x = " << root.point[0] << ", y = " << root.point[1]
              << (root.status == rootbox::RootStatus::unique ? " (proved)\n" : "\n");
  }
  return solution.complete ? 0 : 1;
}
