// Bézier leaves of the expression graph: polynomials that stay in the Bernstein form, since the
// hull of their coefficients is a far tighter bound than interval arithmetic on their monomials.
#include <utility>

#include "bezier/patch.hpp"
#include "expression/graph.hpp"
#include "interval/floating_point_scope.hpp"
#include "polynomial/tensor.hpp"
#include "rootbox/error.hpp"

namespace rootbox {
namespace solver {
namespace {

Interval range_on(const Tensor& tensor, Pair x) {
  return x[0].is_bounded() && x[1].is_bounded() ? tensor.on(x).range() : Interval::whole();
}

Expression leaf(Tensor tensor, const Expression& u, const Expression& v);

class BezierLeaf final : public BinaryFunction {
 public:
  explicit BezierLeaf(Tensor tensor)
      : tensor_(std::move(tensor)), slopes_{tensor_.derivative(0), tensor_.derivative(1)} {}

  [[nodiscard]] Interval value(Pair x) const override { return range_on(tensor_, x); }
  [[nodiscard]] Pair preimage(Pair x, Interval /*y*/) const override { return x; }
  [[nodiscard]] bool is_defined(Pair /*x*/) const override { return true; }
  [[nodiscard]] bool is_smooth(Pair /*x*/) const override { return true; }
  [[nodiscard]] Pair slopes(Pair x) const override {
    return {range_on(slopes_[0], x), range_on(slopes_[1], x)};
  }
  [[nodiscard]] std::array<Expression, 2> slopes(const Expression& u,
                                                 const Expression& v) const override {
    return {leaf(slopes_[0], u, v), leaf(slopes_[1], u, v)};
  }

 private:
  Tensor tensor_;
  std::array<Tensor, 2> slopes_;
};

Expression leaf(Tensor tensor, const Expression& u, const Expression& v) {
  return applied(std::make_shared<BezierLeaf>(std::move(tensor)), u, v);
}

}  // namespace
}  // namespace solver

Expression bezier(const std::vector<double>& coefficients, const Expression& t) {
  return bezier({coefficients}, 0, t);
}

Expression bezier(const std::vector<std::vector<double>>& net, const Expression& u,
                  const Expression& v) {
  if (net.empty() || net[0].empty()) throw Error("a Bézier leaf has no coefficient");
  if (std::max(net.size(), net[0].size()) > solver::kMaxDegree + 1) {
    throw Error("a Bézier leaf's degree may be at most 25");
  }
  std::vector<solver::Interval> coefficients;
  for (const std::vector<double>& row : net) {
    if (row.size() != net[0].size()) throw Error("the rows of a Bézier net differ in length");
    for (const double coefficient : row) {
      if (!std::isfinite(coefficient)) throw Error("a Bézier coefficient is not a finite number");
      coefficients.emplace_back(coefficient);
    }
  }
  const solver::FloatingPointScope scope;
  return solver::leaf({{net[0].size() - 1, net.size() - 1}, std::move(coefficients)}, v, u);
}

}  // namespace rootbox
