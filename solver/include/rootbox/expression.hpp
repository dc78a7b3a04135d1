// Formulas in the unknowns of a System, built with ordinary operators.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "rootbox/export.hpp"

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
/// A point at which any part of a formula is undefined is not a solution. Building a formula
/// changes its System, so no other thread may use that System meanwhile. The operators throw Error
/// on a constant that is undefined or not finite, and on unknowns of two systems.
class ROOTBOX_EXPORT Expression {
 public:
  /// Exactly this double.
  Expression(double value = 0);  // NOLINT(google-explicit-constructor)
  /// A constant that is only known to lie in this range, such as a decimal that no double equals.
  /// Proofs hold for every value in the range.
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

ROOTBOX_EXPORT Expression operator-(const Expression& x);
ROOTBOX_EXPORT Expression operator+(const Expression& x, const Expression& y);
ROOTBOX_EXPORT Expression operator-(const Expression& x, const Expression& y);
ROOTBOX_EXPORT Expression operator*(const Expression& x, const Expression& y);
ROOTBOX_EXPORT Expression operator/(const Expression& x, const Expression& y);

/// An integer constant exponent allows any base. Any other constant exponent needs a base >= 0, and
/// an exponent that contains unknowns needs a base > 0.
ROOTBOX_EXPORT Expression pow(const Expression& base, const Expression& exponent);
ROOTBOX_EXPORT Expression square(const Expression& x);
ROOTBOX_EXPORT Expression sqrt(const Expression& x);
ROOTBOX_EXPORT Expression exp(const Expression& x);
ROOTBOX_EXPORT Expression log(const Expression& x);
ROOTBOX_EXPORT Expression sin(const Expression& x);
ROOTBOX_EXPORT Expression cos(const Expression& x);
ROOTBOX_EXPORT Expression tan(const Expression& x);
ROOTBOX_EXPORT Expression asin(const Expression& x);
ROOTBOX_EXPORT Expression acos(const Expression& x);
ROOTBOX_EXPORT Expression atan(const Expression& x);
ROOTBOX_EXPORT Expression atan2(const Expression& y, const Expression& x);
ROOTBOX_EXPORT Expression sinh(const Expression& x);
ROOTBOX_EXPORT Expression cosh(const Expression& x);
ROOTBOX_EXPORT Expression tanh(const Expression& x);
ROOTBOX_EXPORT Expression asinh(const Expression& x);
ROOTBOX_EXPORT Expression acosh(const Expression& x);
ROOTBOX_EXPORT Expression atanh(const Expression& x);
ROOTBOX_EXPORT Expression abs(const Expression& x);
ROOTBOX_EXPORT Expression sign(const Expression& x);
ROOTBOX_EXPORT Expression floor(const Expression& x);
ROOTBOX_EXPORT Expression ceil(const Expression& x);
ROOTBOX_EXPORT Expression min(const Expression& x, const Expression& y);
ROOTBOX_EXPORT Expression max(const Expression& x, const Expression& y);

/// The polynomial in t that has these Bernstein coefficients on [0, 1].
ROOTBOX_EXPORT Expression bezier(const std::vector<double>& coefficients, const Expression& t);
/// The tensor-product polynomial in u and v: `net[i][j]` is the coefficient of Bernstein basis
/// function i of u and j of v.
ROOTBOX_EXPORT Expression bezier(const std::vector<std::vector<double>>& net, const Expression& u,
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
