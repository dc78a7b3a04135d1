#include "format/parameters.hpp"

#include <utility>

#include "expression/substitution.hpp"

namespace rootbox::solver {

Parameters::Parameters(std::shared_ptr<Graph> graph, std::vector<Value> arguments)
    : graph_(std::move(graph)), arguments_(std::move(arguments)), values_(arguments_) {
  for (Index k = 0; k < values_.size(); ++k) {
    for (Index i = 0; i < values_[k].entries.size(); ++i) {
      MatrixEntry& entry = values_[k].entries[i];
      entry.parameter = ParameterEntry{k, i};
      if (!entry.is_constant()) make_unknown(*entry.parameter);
    }
  }
}

void Parameters::make_unknown(ParameterEntry place) {
  const Index node = graph_->add({});
  replacements_.emplace(node, arguments_[place.parameter].entries[place.entry].formula());
  values_[place.parameter].entries[place.entry] = ExpressionAccess::make(graph_, node);
}

void Parameters::make_unknown(const std::vector<ParameterEntry>& places) {
  for (const ParameterEntry place : places) make_unknown(place);
}

Value Parameters::substituted(Value result) const {
  Indices roots;
  for (const MatrixEntry& entry : result.entries) {
    if (!entry.is_constant()) roots.push_back(ExpressionAccess::node_in(*graph_, entry.formula()));
  }
  const std::vector<Expression> formulas = substitute(*graph_, roots, [&](Index node) {
    const auto found = replacements_.find(node);
    return found != replacements_.end() ? found->second : ExpressionAccess::make(graph_, node);
  });
  auto next = formulas.begin();
  for (MatrixEntry& entry : result.entries) {
    if (!entry.is_constant()) {
      entry = *next++;
    } else if (const std::optional<ParameterEntry> place = entry.parameter) {
      entry = arguments_[place->parameter].entries[place->entry];
    }
  }
  return result;
}

}  // namespace rootbox::solver
