// An edge, a face, a curve or a surface as a function in the formulas of a system.
#pragma once

#include <memory>
#include <vector>

#include "expression/parametric_function.hpp"
#include "expression/taylor_series.hpp"
#include "rootbox/solver.hpp"
#include "topology/model.hpp"

namespace rootbox::adapters {

class ElementFunction final : public solver::ParametricFunction {
 public:
  /// The model must outlive this object. The element must not be a point.
  ElementFunction(const Model& model, std::size_t element);

  [[nodiscard]] std::size_t parameter_count() const override;
  [[nodiscard]] solver::Pair ranges() const override { return geometry().ranges(); }
  [[nodiscard]] solver::Pair periods() const override { return periods_; }
  [[nodiscard]] solver::Side locate(solver::Pair x) const override {
    return model_.locate(element_, x[0], x[1]);
  }
  /// Two coordinates for planar geometry, and otherwise three.
  [[nodiscard]] std::vector<Expression> coordinates(const Expression& u,
                                                    const Expression& v) const override;
  [[nodiscard]] Expression implicit(std::span<const Expression, 3> point) const override;

  /// The place at these parameters, on the vertex or the edge that holds it if one does.
  [[nodiscard]] Location location(std::array<double, 2> at) const;

 private:
  [[nodiscard]] const ParametricGeometry& geometry() const {
    return model_.element(element_).geometry;
  }

  const Model& model_;
  std::size_t element_;
  solver::Pair periods_;
  solver::Formulas formulas_;
};

/// The function of the model's one curve or surface, which keeps the model alive. Throws Error if
/// the model has none, or several.
std::shared_ptr<const solver::ParametricFunction> function_of(
    const std::shared_ptr<const Model>& model);

/// The place of a root of the statement on one geometry that it uses.
Location location_of(const solver::Statement& statement, const solver::FunctionUse& use,
                     const Root& root);

}  // namespace rootbox::adapters
