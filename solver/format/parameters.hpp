// The parameters of one call of a Minibex function that uses `diff`.
//
// A derivative by a parameter is partial: it must not see that two arguments are the same unknown,
// or that one is a constant. So the body is read with a new unknown in place of each entry of an
// argument, and the arguments are substituted into its result. A constant stays one unless `diff`
// asks for it, since the body may need it as an index or a whole exponent.
#pragma once

#include <map>
#include <memory>
#include <vector>

#include "format/value.hpp"

namespace rootbox::solver {

class Parameters {
 public:
  Parameters(std::shared_ptr<Graph> graph, std::vector<Value> arguments);

  /// What the body is to see.
  [[nodiscard]] const std::vector<Value>& values() const { return values_; }
  /// Turns these constant entries into unknowns. The body must then be read again.
  void make_unknown(const std::vector<ParameterEntry>& entries);
  /// The body's result in terms of the arguments. Throws Error if that is an undefined constant.
  [[nodiscard]] Value substituted(Value result) const;

 private:
  void make_unknown(ParameterEntry entry);

  std::shared_ptr<Graph> graph_;
  std::vector<Value> arguments_;
  std::vector<Value> values_;
  std::map<Index, Expression> replacements_;  // By the node of each new unknown.
};

}  // namespace rootbox::solver
