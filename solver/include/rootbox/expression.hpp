// Formulas in the unknowns of a System, built with ordinary operators.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

namespace rootbox {

namespace solver {
class Graph;
struct ExpressionAccess;
}  // namespace solver

/// A closed range of reals. An end may be infinite.
struct Range {
  double low = 0;
  double high = 0;
};

/// A constant, or a formula in the unknowns of one System. Cheap to copy.
///
/// A point at which any part of a formula is undefined is no solution. Building formulas changes
/// their System, so it must not overlap with other uses of that System. The operators throw Error
/// on a constant that is undefined or not finite, and on unknowns of two systems.
class Expression {
 public:
  /// Exactly this double.
  Expression(double value = 0);  // NOLINT(google-explicit-constructor)
  /// Some constant in this range, such as a decimal that no double equals. Proofs hold for each.
  static Expression within(Range range);
  static Expression pi();

  Expression& operator+=(const Expression& other);
  Expression& operator-=(const Expression& other);
  Expression& operator*=(const Expression& other);
  Expression& operator/=(const Expression& other);

 private:
  friend struct solver::ExpressionAccess;

  std::shared_ptr<solver::Graph> graph_;  // Null for a constant.
  std::uint32_t node_ = 0;
  Range constant_;
};

Expression operator-(const Expression& x);
Expression operator+(const Expression& x, const Expression& y);
Expression operator-(const Expression& x, const Expression& y);
Expression operator*(const Expression& x, const Expression& y);
Expression operator/(const Expression& x, const Expression& y);

/// A whole constant exponent allows any base, another constant a base >= 0, and a formula one > 0.
Expression pow(const Expression& base, const Expression& exponent);
Expression square(const Expression& x);
Expression sqrt(const Expression& x);
Expression exp(const Expression& x);
Expression log(const Expression& x);
Expression sin(const Expression& x);
Expression cos(const Expression& x);
Expression tan(const Expression& x);
Expression asin(const Expression& x);
Expression acos(const Expression& x);
Expression atan(const Expression& x);
Expression atan2(const Expression& y, const Expression& x);
Expression sinh(const Expression& x);
Expression cosh(const Expression& x);
Expression tanh(const Expression& x);
Expression asinh(const Expression& x);
Expression acosh(const Expression& x);
Expression atanh(const Expression& x);
Expression abs(const Expression& x);
Expression sign(const Expression& x);
Expression floor(const Expression& x);
Expression ceil(const Expression& x);
Expression min(const Expression& x, const Expression& y);
Expression max(const Expression& x, const Expression& y);

/// The polynomial in t that has these Bernstein coefficients on [0, 1].
Expression bezier(const std::vector<double>& coefficients, const Expression& t);
/// The same in two parameters: `net[i][j]` goes with basis function i of u and j of v.
Expression bezier(const std::vector<std::vector<double>>& net, const Expression& u,
                  const Expression& v);

/// An equation or an inequality, for System::require.
struct Constraint {
  enum class Relation : std::uint8_t { equal, at_most, at_least };

  Expression left;
  Relation relation = Relation::equal;
  Expression right;
};

inline Constraint operator==(const Expression& x, const Expression& y) {
  return {x, Constraint::Relation::equal, y};
}
inline Constraint operator<=(const Expression& x, const Expression& y) {
  return {x, Constraint::Relation::at_most, y};
}
inline Constraint operator>=(const Expression& x, const Expression& y) {
  return {x, Constraint::Relation::at_least, y};
}

}  // namespace rootbox
