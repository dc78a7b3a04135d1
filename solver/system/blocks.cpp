#include "system/blocks.hpp"

#include <algorithm>

#include "algebra/structure.hpp"

namespace rootbox::solver {

std::vector<Subsystem> blocks_of(const Statement& statement) {
  const std::size_t count = statement.unknowns.size();
  if (statement.equation_count() != count) return {Subsystem::whole(statement)};
  std::vector<Condition> conditions = statement.conditions;
  std::ranges::stable_partition(conditions, &Condition::is_equation);
  std::vector<Indices> rows;
  for (const Condition& condition : conditions) {
    Indices& unknowns = rows.emplace_back();
    for (const Index node : statement.graph->below({condition.node})) {
      if ((*statement.graph)[node].kind == Graph::Kind::unknown)
        unknowns.push_back(statement.unknown_at(node));
    }
  }
  std::vector<Subsystem> parts;
  for (const Block& block : decompose(rows, count, count)) {
    if (block.is_underdetermined() || !block.surplus_equations.empty())
      return {Subsystem::whole(statement)};
    Subsystem& part = parts.emplace_back();
    part.unknowns = block.unknowns;
    for (const Index row : block.equations) part.conditions.push_back(conditions[row]);
    for (const Index row : block.inequalities) part.conditions.push_back(conditions[row]);
  }
  return parts;
}

}  // namespace rootbox::solver
