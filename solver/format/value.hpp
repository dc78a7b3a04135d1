// What a Minibex expression stands for: a matrix of formulas. Operations throw Error on a mismatch.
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
  Index cell = 0;
};

/// `diff` throws it to have the function's body read again, with unknowns for these constants.
struct ConstantParameters : std::exception {
  explicit ConstantParameters(std::vector<ParameterEntry> list) : entries(std::move(list)) {}

  std::vector<ParameterEntry> entries;
};

/// A formula, or a range as it was written, which as a domain may be endless.
class Cell {
 public:
  // NOLINTNEXTLINE(google-explicit-constructor)
  Cell(Expression formula = 0) : formula_(std::move(formula)) {}
  /// Its ends lie in `low` and `high`.
  Cell(Interval low, Interval high) : ends_({low, high}) {}

  [[nodiscard]] Expression formula() const;
  /// Of a range or a constant.
  [[nodiscard]] Pair ends() const;
  [[nodiscard]] bool is_constant() const { return !ExpressionAccess::graph(formula_); }
  Cell operator-() const;

  /// Of a constant that is a parameter itself, and not computed from one. See Parameters.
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
  std::vector<Cell> cells;  ///< Row by row.

  static Value scalar(Cell cell) { return {1, 1, {std::move(cell)}}; }
  [[nodiscard]] bool is_scalar() const { return cells.size() == 1; }
  /// Of a scalar.
  [[nodiscard]] const Cell& cell() const;
  [[nodiscard]] std::ptrdiff_t whole_number() const;

  [[nodiscard]] Value transposed() const;
  [[nodiscard]] Value part(Slice of_rows, Slice of_columns) const;
  /// This shape, from a value that has it or from a scalar.
  [[nodiscard]] Value spread(std::size_t to_rows, std::size_t to_columns) const;
  /// Appends the rows of a value with as many columns.
  void stack(const Value& below);
};

Value operator-(Value x);
Value operator+(Value x, const Value& y);
/// The matrix product, or a multiple.
Value operator*(const Value& x, const Value& y);

/// Whether `name` is one of Minibex's own functions.
bool is_built_in(std::string_view name);
Value call_built_in(std::string_view name, const std::vector<Value>& arguments);

}  // namespace rootbox::solver
