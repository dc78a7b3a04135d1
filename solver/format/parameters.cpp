#include "format/parameters.hpp"

#include <utility>

#include "expression/substitution.hpp"

namespace rootbox::solver {

Parameters::Parameters(std::shared_ptr<Graph> graph, std::vector<Value> arguments)
    : graph_(std::move(graph)), arguments_(std::move(arguments)), values_(arguments_) {
  for (Index k = 0; k < values_.size(); ++k) {
    for (Index i = 0; i < values_[k].cells.size(); ++i) {
      Cell& cell = values_[k].cells[i];
      cell.parameter = ParameterEntry{k, i};
      if (!cell.is_constant()) make_unknown(*cell.parameter);
    }
  }
}

void Parameters::make_unknown(ParameterEntry entry) {
  const Index node = graph_->add({});
  replacements_.emplace(node, arguments_[entry.parameter].cells[entry.cell].formula());
  values_[entry.parameter].cells[entry.cell] = ExpressionAccess::make(graph_, node);
}

void Parameters::make_unknown(const std::vector<ParameterEntry>& entries) {
  for (const ParameterEntry entry : entries) make_unknown(entry);
}

Value Parameters::substituted(Value result) const {
  Indices roots;
  for (const Cell& cell : result.cells) {
    if (!cell.is_constant()) roots.push_back(ExpressionAccess::node_in(*graph_, cell.formula()));
  }
  const std::vector<Expression> formulas = substitute(*graph_, roots, [&](Index node) {
    const auto found = replacements_.find(node);
    return found != replacements_.end() ? found->second : ExpressionAccess::make(graph_, node);
  });
  auto next = formulas.begin();
  for (Cell& cell : result.cells) {
    if (!cell.is_constant()) {
      cell = *next++;
    } else if (const std::optional<ParameterEntry> entry = cell.parameter) {
      cell = arguments_[entry->parameter].cells[entry->cell];
    }
  }
  return result;
}

}  // namespace rootbox::solver
