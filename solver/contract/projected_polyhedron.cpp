// The projected polyhedron contractor (Sherbrooke and Patrikalakis, "Computation of the solutions
// of nonlinear polynomial systems", 1993). The graph of a polynomial lies in the convex hull of its
// control points. So, projected on the plane of one unknown and the value, the graph lies in the
// hull of the projected control points.
#include "contract/catalogue.hpp"
#include "limits/interruption.hpp"
#include "polynomial/hyperplanes.hpp"

namespace rootbox::solver {
namespace {

// Encloses each s at which the lower convex hull of the points (s = i, heights[i]) is at most 0.
// That set is spanned by the points at or below 0, and by the zeros of the segments between points.
Interval where_at_most_zero(const std::vector<double>& heights) {
  Interval result = Interval::empty();
  for (std::size_t i = 0; i < heights.size(); ++i) {
    if (heights[i] > 0) continue;
    if (heights[i] == -kInfinity) return Interval::whole();
    const auto from = static_cast<double>(i);
    result = hull(result, from);
    for (std::size_t j = 0; j < heights.size(); ++j) {
      if (heights[j] <= 0) continue;
      const Interval share = heights[i] / (Interval(heights[i]) - heights[j]);
      result = hull(result, from + share * (static_cast<double>(j) - from));
    }
  }
  return result;
}

// Where the projected hull meets `range`, in the coordinate z that scales the axis to [-1, 1].
Interval project(const Tensor& tensor, std::size_t axis, Interval range) {
  const std::size_t degree = tensor.degrees()[axis];
  const std::size_t stride = tensor.stride(axis);
  constexpr std::size_t kWorkPerCoefficient = 20;
  interruption_point(kWorkPerCoefficient * tensor.coefficients().size());
  std::vector<double> lowest(degree + 1, kInfinity);
  std::vector<double> negated_highest(degree + 1, kInfinity);
  for (std::size_t k = 0; k < tensor.coefficients().size(); ++k) {
    const std::size_t i = k / stride % (degree + 1);
    const Interval excess = tensor.coefficients()[k] - range;
    lowest[i] = std::min(lowest[i], excess.low);
    negated_highest[i] = std::min(negated_highest[i], -excess.high);
  }
  const Interval places =
      intersection(where_at_most_zero(lowest), where_at_most_zero(negated_highest));
  return places.is_empty() ? places : 2 * places / static_cast<double>(degree) - 1;
}

class ProjectedPolyhedron final : public Contractor {
 public:
  ProjectedPolyhedron(const Statement& statement, Budget& budget)
      : conditions_(statement.conditions), budget_(budget) {
    for (const Polynomial& polynomial : expand(statement, conditions_))
      forms_.emplace_back(polynomial);
  }

  bool contract(Box& box) override {
    for (std::size_t i = 0; i < forms_.size() && is_bounded(box) && !budget_.poll(); ++i) {
      const Tensor tensor = forms_[i].on(box);
      if (!tensor.range().meets(conditions_[i].range)) return false;
      for (std::size_t axis = 0; axis < forms_[i].axes().size(); ++axis) {
        const Interval z = project(tensor, axis, conditions_[i].range);
        Interval& side = box[forms_[i].axes()[axis].variable];
        side = z.is_empty() ? z : unscaled(side, z);
        if (side.is_empty()) return false;
      }
    }
    return true;
  }

 private:
  std::vector<Condition> conditions_;
  std::vector<DensePolynomial> forms_;
  Budget& budget_;
};

}  // namespace

AnyContractor projected_polyhedron(const Statement& statement, Budget& budget) {
  return std::make_shared<ProjectedPolyhedron>(statement, budget);
}

}  // namespace rootbox::solver
