#include "format/value.hpp"

#include <string>

#include "interval/exact.hpp"
#include "rootbox/error.hpp"

namespace rootbox::solver {
namespace {

std::string shape_of(std::size_t rows, std::size_t columns) {
  return std::to_string(rows) + " by " + std::to_string(columns);
}

[[noreturn]] void mismatch(const Value& x, const Value& y) {
  throw Error("the shapes " + shape_of(x.rows, x.columns) + " and " + shape_of(y.rows, y.columns) +
              " do not fit");
}

void check_size(std::size_t rows, std::size_t columns) {
  constexpr double kMostEntries = 1e6;  // Limits the memory of one value.
  if (static_cast<double>(rows) * static_cast<double>(columns) > kMostEntries) {
    throw Error("a matrix may have at most a million entries");
  }
}

}  // namespace

Expression MatrixEntry::formula() const {
  return ends_ ? constant(hull((*ends_)[0], (*ends_)[1])) : formula_;
}

Pair MatrixEntry::ends() const {
  if (ends_) return *ends_;
  const std::optional<Interval> value = ExpressionAccess::constant(formula_);
  if (!value) throw Error("expected a constant, but this holds an unknown");
  return {*value, *value};
}

MatrixEntry MatrixEntry::operator-() const {
  return ends_ ? MatrixEntry(-(*ends_)[1], -(*ends_)[0]) : MatrixEntry(-formula_);
}

const MatrixEntry& Value::entry() const {
  if (!is_scalar()) throw Error("expected a scalar, but this is " + shape_of(rows, columns));
  return entries[0];
}

std::ptrdiff_t Value::whole_number() const {
  // Far above any valid index or dimension, and safe to convert to an integer.
  constexpr double kLargestInteger = 1e9;
  const auto [low, high] = entry().ends();
  if (!is_point(hull(low, high)) || low.low != std::floor(low.low) ||
      low.magnitude() > kLargestInteger) {
    throw Error("expected a whole number");
  }
  return static_cast<std::ptrdiff_t>(low.low);
}

Value Value::transposed() const {
  Value result{columns, rows, {}};
  for (std::size_t k = 0; k < entries.size(); ++k)
    result.entries.push_back(entries[k % rows * columns + k / rows]);
  return result;
}

Value Value::part(Slice of_rows, Slice of_columns) const {
  const auto count = [&](Slice slice, std::size_t size) {
    if (slice.first < 0 || slice.last < slice.first ||
        static_cast<std::size_t>(slice.last) >= size) {
      throw Error("the index is outside this value, which is " + shape_of(rows, columns));
    }
    return static_cast<std::size_t>(slice.last - slice.first) + 1;
  };
  Value result{count(of_rows, rows), count(of_columns, columns), {}};
  for (std::ptrdiff_t i = of_rows.first; i <= of_rows.last; ++i) {
    const auto row = entries.begin() + i * static_cast<std::ptrdiff_t>(columns);
    result.entries.insert(result.entries.end(), row + of_columns.first, row + of_columns.last + 1);
  }
  return result;
}

Value Value::broadcast(std::size_t to_rows, std::size_t to_columns) const {
  check_size(to_rows, to_columns);
  if (is_scalar()) return {to_rows, to_columns, std::vector(to_rows * to_columns, entries[0])};
  if (rows != to_rows || columns != to_columns) mismatch(*this, {to_rows, to_columns, {}});
  return *this;
}

void Value::stack(const Value& below) {
  if (columns != below.columns) mismatch(*this, below);
  check_size(rows += below.rows, columns);
  entries.insert(entries.end(), below.entries.begin(), below.entries.end());
}

Value operator-(Value x) {
  for (MatrixEntry& entry : x.entries) entry = -entry;
  return x;
}

Value operator+(Value x, const Value& y) {
  if (x.rows != y.rows || x.columns != y.columns) mismatch(x, y);
  for (std::size_t k = 0; k < x.entries.size(); ++k)
    x.entries[k] = x.entries[k].formula() + y.entries[k].formula();
  return x;
}

Value operator*(const Value& x, const Value& y) {
  if (x.is_scalar() || y.is_scalar()) {
    Value result = x.is_scalar() ? y : x;
    const Expression factor = (x.is_scalar() ? x : y).entry().formula();
    for (MatrixEntry& entry : result.entries) entry = factor * entry.formula();
    return result;
  }
  // Two vectors of one shape give their dot product.
  if (x.columns != y.rows && x.rows == y.rows && x.columns == 1 && y.columns == 1)
    return x.transposed() * y;
  if (x.columns != y.rows) mismatch(x, y);
  Value result = Value::scalar({}).broadcast(x.rows, y.columns);
  for (std::size_t k = 0; k < result.entries.size(); ++k) {
    Expression sum;
    for (std::size_t j = 0; j < x.columns; ++j) {
      sum += x.entries[k / y.columns * x.columns + j].formula() *
             y.entries[j * y.columns + k % y.columns].formula();
    }
    result.entries[k] = sum;
  }
  return result;
}

}  // namespace rootbox::solver
