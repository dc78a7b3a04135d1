#include "constraint/element_system.hpp"

#include <algorithm>
#include <string>

namespace rootbox::adapters {
namespace {

// A continuum of solutions is covered by boxes of this share of a parameter's range.
constexpr double kResolution = 1.0 / 64;
// The room round a solution, as a share of a range. The proofs of the queries need some.
constexpr double kRoom = 1e-3;

}  // namespace

const std::shared_ptr<const ElementFunction>& ElementFunctions::of(const Model& model,
                                                                   std::size_t element) {
  std::shared_ptr<const ElementFunction>& function = known_[{&model, element}];
  if (!function) function = std::make_shared<const ElementFunction>(model, element);
  return function;
}

std::vector<ExpressionVector> ElementSystem::Point::tangents() const {
  std::vector<ExpressionVector> result;
  result.reserve(parameters.size());
  for (const Expression& t : parameters)
    result.push_back({derivative(at.x, t), derivative(at.y, t), derivative(at.z, t)});
  return result;
}

ElementSystem::Point ElementSystem::add_point(const Model& model, std::size_t element,
                                              const Ranges& ranges) {
  Operand& operand = operands_.emplace_back(Operand{ranges, {}, {}});
  const ParametricGeometry& geometry = model.element(element).geometry;
  if (geometry.dimension() == Dimension::point) {
    const auto [x, y, z] = geometry.bounds();
    return {{solver::constant(x), solver::constant(y), solver::constant(z)}, {}};
  }
  const std::shared_ptr<const ElementFunction>& function = functions_.of(model, element);
  operand.periods = function->periods();
  Point point;
  for (std::size_t j = 0; j < function->parameter_count(); ++j) {
    operand.unknowns.push_back(unknown_count_);
    point.parameters.push_back(
        system_.unknown("t" + std::to_string(unknown_count_++), ranges[j].low, ranges[j].high));
    widths_ = hull(widths_, Interval(ranges[j].width()));
  }
  std::vector<Expression> at = point_of(function, point.parameters);
  at.resize(3);
  point.at = {at[0], at[1], at[2]};
  return point;
}

Expression ElementSystem::add_length(double most) {
  const double scale = widths_.is_empty() ? 1 : widths_.high;  // So that it is split as they are.
  return most / scale * system_.unknown("l" + std::to_string(unknown_count_++), 0, 2 * scale);
}

std::vector<std::vector<Ranges>> ElementSystem::solve(Method method, solver::Budget& budget) const {
  std::vector<std::vector<Ranges>> result(operands_.size());
  if (widths_.is_empty() || widths_.high == 0 || budget.poll()) {
    for (std::size_t i = 0; i < result.size(); ++i) result[i] = {operands_[i].ranges};
    return result;
  }
  constexpr double kMostUneven = 16;  // One very short range must not refine all the others.
  Options options;
  options.method = method;
  options.tolerance = kResolution * std::max(widths_.low, widths_.high / kMostUneven);
  options.cancelled = [&budget] { return budget.poll(); };
  const Solution solution = rootbox::solve(system_, options);
  budget.count(solution.stats.boxes);
  for (const Root& root : solution.roots) add_ranges(root.box, result);
  for (const CoverBox& part : solution.cover) add_ranges(part.box, result);
  for (const Box& box : solution.pending) add_ranges(box, result);
  return result;
}

// A box on a seam has a part at each end of the range.
void ElementSystem::add_ranges(const Box& box, std::vector<std::vector<Ranges>>& result) const {
  for (std::size_t i = 0; i < operands_.size(); ++i) {
    const Operand& operand = operands_[i];
    std::array<std::vector<Interval>, 2> parts{{{operand.ranges[0]}, {operand.ranges[1]}}};
    for (std::size_t j = 0; j < operand.unknowns.size(); ++j) {
      const Range side = box[operand.unknowns[j]];
      const Interval roomy =
          widened(Interval(side.low, side.high), kRoom * operand.ranges[j].width());
      parts[j].clear();
      for (const double turns : {0.0, -1.0, 1.0}) {
        const Interval part = intersection(roomy + turns * operand.periods[j], operand.ranges[j]);
        if (!part.is_empty() && (turns == 0 || operand.periods[j].high > 0))
          parts[j].push_back(part);
      }
    }
    for (const Interval u : parts[0]) {
      for (const Interval v : parts[1]) result[i].push_back({u, v});
    }
  }
}

}  // namespace rootbox::adapters
