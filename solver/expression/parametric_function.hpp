// A curve or a surface as a function in formulas. The solver knows it only by this interface.
//
// Its coordinates are ordinary formulas, to each of which a term of value zero is added that
// remembers the function and its arguments. `solve` turns those terms into the conditions that the
// arguments lie in the function's domain.
#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include "expression/statement.hpp"
#include "spatial/trimming_region.hpp"

namespace rootbox::solver {

class ParametricFunction {
 public:
  virtual ~ParametricFunction() = default;

  /// One for a curve, whose second parameter is always 0, and two for a surface.
  [[nodiscard]] virtual std::size_t parameter_count() const = 0;
  [[nodiscard]] virtual Pair ranges() const = 0;
  /// Encloses the period, if the range covers a whole one. Otherwise it is 0.
  [[nodiscard]] virtual Pair periods() const = 0;
  /// Where a box within the ranges lies with respect to the trimming.
  [[nodiscard]] virtual Side locate(Pair x) const = 0;

  [[nodiscard]] virtual std::vector<Expression> coordinates(const Expression& u,
                                                            const Expression& v) const = 0;
  /// A polynomial that is zero on the surface. Throws Error if there is none.
  [[nodiscard]] virtual Expression implicit(std::span<const Expression, 3> point) const = 0;
};

/// The function's point. Throws Error on the wrong number of parameters, and on constant ones
/// outside the domain.
std::vector<Expression> point_of(const std::shared_ptr<const ParametricFunction>& function,
                                 std::span<const Expression> parameters);

/// Zero where its arguments lie in a function's domain, and undefined elsewhere. A periodic
/// parameter may go on for one period beyond its range.
class DomainTerm final : public BinaryFunction {
 public:
  explicit DomainTerm(std::shared_ptr<const ParametricFunction> function)
      : function_(std::move(function)) {}

  [[nodiscard]] const ParametricFunction& function() const { return *function_; }

  [[nodiscard]] Interval value(Pair x) const override;
  [[nodiscard]] Pair preimage(Pair x, Interval y) const override;
  [[nodiscard]] bool is_defined(Pair x) const override { return locate(x) == Side::inside; }
  [[nodiscard]] bool is_smooth(Pair x) const override { return is_defined(x); }
  [[nodiscard]] Pair slopes(Pair /*x*/) const override { return {}; }
  [[nodiscard]] std::array<Expression, 2> slopes(const Expression& x,
                                                 const Expression& y) const override;

 private:
  [[nodiscard]] Side locate(Pair x) const;

  std::shared_ptr<const ParametricFunction> function_;
};

/// A function with its arguments in some condition.
struct FunctionUse {
  Index node = 0;  ///< Of a DomainTerm.
  const ParametricFunction* function = nullptr;
  std::array<Index, 2> arguments{};
};

/// Each use once, in the order in which they were written.
std::vector<FunctionUse> uses_of_functions(const Statement& statement);

}  // namespace rootbox::solver
