// The value of a Minibex expression: a matrix of formulas. Operations throw Error if the shapes do
// not fit.
#pragma once

#include <cstddef>
#include <exception>
#include <optional>
#include <string_view>
#include <vector>

#include "expression/graph.hpp"

namespace rootbox::solver {

/// An entry of a parameter of the function that is being read.
struct ParameterEntry {
  Index parameter = 0;
  Index entry = 0;
};

/// Thrown by `diff` to have the function's body read again, with unknowns in place of these
/// constant parameters.
struct ConstantParameters : std::exception {
  explicit ConstantParameters(std::vector<ParameterEntry> list) : entries(std::move(list)) {}

  std::vector<ParameterEntry> entries;
};

/// One entry of a matrix: a formula, or a range as it was written. A range that serves as a domain
/// may be unbounded.
class MatrixEntry {
 public:
  // NOLINTNEXTLINE(google-explicit-constructor)
  MatrixEntry(Expression formula = 0) : formula_(std::move(formula)) {}
  /// A range whose ends lie in `low` and `high`.
  MatrixEntry(Interval low, Interval high) : ends_({low, high}) {}

  [[nodiscard]] Expression formula() const;
  /// Enclosures of the two ends of a range or a constant. Throws Error on any other formula.
  [[nodiscard]] Pair ends() const;
  [[nodiscard]] bool is_constant() const { return !ExpressionAccess::graph(formula_); }
  MatrixEntry operator-() const;

  /// Set if this entry is a constant parameter itself, and not computed from one. See Parameters.
  std::optional<ParameterEntry> parameter;

 private:
  Expression formula_;
  std::optional<Pair> ends_;
};

/// Rows or columns `first` to `last`, counted from 0.
struct Slice {
  std::ptrdiff_t first = 0;
  std::ptrdiff_t last = 0;
};

struct Value {
  std::size_t rows = 1;
  std::size_t columns = 1;
  std::vector<MatrixEntry> entries;  ///< Row by row.

  static Value scalar(MatrixEntry entry) { return {1, 1, {std::move(entry)}}; }
  [[nodiscard]] bool is_scalar() const { return entries.size() == 1; }
  /// The only entry. Throws Error unless the value is a scalar.
  [[nodiscard]] const MatrixEntry& entry() const;
  [[nodiscard]] std::ptrdiff_t whole_number() const;

  [[nodiscard]] Value transposed() const;
  [[nodiscard]] Value part(Slice of_rows, Slice of_columns) const;
  /// Broadcasts a scalar to this shape. Any other value must have the shape already.
  [[nodiscard]] Value broadcast(std::size_t to_rows, std::size_t to_columns) const;
  /// Appends the rows of a value with as many columns.
  void stack(const Value& below);
};

Value operator-(Value x);
Value operator+(Value x, const Value& y);
/// The matrix product, or the product with a scalar.
Value operator*(const Value& x, const Value& y);

/// Whether `name` is one of Minibex's built-in functions.
bool is_built_in(std::string_view name);
Value call_built_in(std::string_view name, const std::vector<Value>& arguments);

}  // namespace rootbox::solver
