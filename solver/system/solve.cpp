#include "interval/floating_point_scope.hpp"
#include "rootbox/solver.hpp"
#include "search/search.hpp"
#include "system/problem.hpp"

namespace rootbox {

Solution solve(const System& system, const Options& options) {
  const solver::FloatingPointScope scope;
  solver::validate(options);
  const solver::Statement& statement = solver::ExpressionAccess::statement(system);
  if (statement.unknowns.empty()) throw Error("the system has no unknown");

  solver::Budget budget(options);
  solver::SystemProblem problem(statement, make_recipe(options.method, statement, budget), options,
                                budget);
  std::vector<solver::Task> tasks{{statement.domain()}};
  search(problem, tasks, budget);
  Solution solution = std::move(problem).solution(tasks);
  solution.stats = budget.stats();
  return solution;
}

}  // namespace rootbox
