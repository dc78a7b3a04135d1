// The parameters of one call of a Minibex function that uses `diff`.
//
// A derivative with respect to a parameter is partial: the result must not depend on whether two
// arguments are the same unknown, or whether one is a constant. So the body is read with a new
// unknown in place of each entry of an argument, and the arguments are then substituted into the
// result. A constant entry stays constant unless `diff` differentiates by it, since the body may
// need the constant as an index or an integer exponent.
#pragma once

#include <map>
#include <memory>
#include <vector>

#include "format/value.hpp"

namespace rootbox::solver {

class Parameters {
 public:
  Parameters(std::shared_ptr<Graph> graph, std::vector<Value> arguments);

  /// The values of the parameters while the body is read.
  [[nodiscard]] const std::vector<Value>& values() const { return values_; }
  /// Turns these constant entries into unknowns. The body must then be read again.
  void make_unknown(const std::vector<ParameterEntry>& places);
  /// The body's result in terms of the arguments. Throws Error if a part becomes an undefined
  /// constant.
  [[nodiscard]] Value substituted(Value result) const;

 private:
  void make_unknown(ParameterEntry place);

  std::shared_ptr<Graph> graph_;
  std::vector<Value> arguments_;
  std::vector<Value> values_;
  std::map<Index, Expression> replacements_;  // By the node of each new unknown.
};

}  // namespace rootbox::solver
