// The rows of a constraint system, compiled to a tape, and their values and gradients by
// reverse-mode automatic differentiation. Differences, lengths and angles of vectors are single
// operations, since sketches are made of them.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "expression/graph.hpp"
#include "sketch/model/taylor_model.hpp"

namespace rootbox::solver {

/// Room for the intermediate values of a row.
template <class T>
struct RowScratch {
  std::vector<T> values;
  std::vector<std::array<T, 2>> partials;  ///< Of each operation, by its arguments.
  std::vector<T> adjoints;
  std::vector<T> gradient;  ///< For each of the row's variables.
};

struct Operation {
  enum class Kind : std::uint8_t {
    variable,
    constant,
    sum,
    difference,
    product,
    root,
    reciprocal,
    norm,   ///< The length of the plane vector of its arguments.
    angle,  ///< atan2.
    unary,
    binary,
    /// A binary function that is continuous, and whose slopes hold where its smooth pieces meet.
    piecewise,
  };

  Kind kind = Kind::constant;
  /// Earlier operations of the row. For a variable: its index, and its position in the row.
  std::array<Index, 2> arguments{};
  Interval constant{};
  const UnaryFunction* unary = nullptr;
  const BinaryFunction* binary = nullptr;
  /// The difference of two variables, or a variable that something else uses. The formula is a
  /// function of its inputs, which vary less than its variables do when points move together.
  bool is_input = false;
};

class RowTape {
 public:
  /// One formula's part of the tape. Its last operation gives its value.
  struct Range {
    Index first = 0;
    Index count = 0;
  };
  struct Source {
    const Graph& graph;
    /// The graph's node of each variable, ascending.
    std::span<const Index> nodes;
    /// Whether the functions of this variable are `piecewise`.
    std::function<bool(Index)> is_spline_parameter;
  };

  /// Compiles the formula at `root`, and sets `variables` to those that it uses, sorted. If the
  /// formula is a product, the operations of its first factor come first.
  Range append(const Source& source, Index root, Indices& variables);
  [[nodiscard]] std::span<const Operation> operator[](Range range) const {
    return std::span(operations_).subspan(range.first, range.count);
  }

 private:
  // A node's place in the formula that begins at `first`.
  struct Slot {
    Index first = ~Index{0};
    Index place = 0;
  };

  Index place_of(const Source& source, Index node);
  Index compile(const Source& source, Index node);
  Index compile_unary(const Source& source, const Graph::Node& node);
  Index emit(const Operation& operation);

  std::vector<Operation> operations_;
  std::vector<Slot> slots_;  // By node.
  Index first_ = 0;          // Of the formula that is being compiled.
};

/// Returns the value of a formula at x, and leaves its gradient in `scratch.gradient`, which must
/// have the right size. Both are NaN, or unbounded, where the formula is not smooth.
double differentiate(std::span<const Operation> formula, std::span<const double> x,
                     RowScratch<double>& scratch);
Interval differentiate(std::span<const Operation> formula, std::span<const Interval> x,
                       RowScratch<Interval>& scratch);
/// Here x holds the formula's inputs in order, and the gradient is by them.
TaylorModel differentiate(std::span<const Operation> formula, std::span<const TaylorModel> x,
                          RowScratch<TaylorModel>& scratch);
/// Likewise, without the gradient.
TaylorModel value_of(std::span<const Operation> formula, std::span<const TaylorModel> x,
                     RowScratch<TaylorModel>& scratch);

}  // namespace rootbox::solver
