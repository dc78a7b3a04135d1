#include "certify/root_bound.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "certify/krawczyk.hpp"
#include "certify/preconditioner.hpp"
#include "certify/sparse_krawczyk.hpp"

namespace rootbox::solver {
namespace {

class RootBound final : public Contractor {
 public:
  explicit RootBound(Tape equations)
      : equations_(std::move(equations)), sparse_(equations_.tape()) {}

  bool contract(Box& box) override {
    const auto own = std::span(equations_.tape().unknowns).first(equations_.tape().own_count);
    if (std::ranges::all_of(own, [&](Index i) { return box[i].is_bounded(); })) return true;
    Box centre = box;  // The unknowns of other blocks keep their intervals.
    for (const Index i : own) centre[i] = std::clamp(0.0, box[i].low, box[i].high);
    const std::optional<Point> radii =
        sparse_.applies(box) ? sparse_.radius_round(centre) : radius_round(centre, box);
    for (std::size_t j = 0; radii && j < own.size(); ++j)
      box[own[j]] = intersection(box[own[j]], widened(centre[own[j]], (*radii)[j]));
    return true;
  }

 private:
  std::optional<Point> radius_round(const Box& centre, const Box& box) {
    Preconditioner::Rows deviation;
    Box values;
    if (!equations_.invert_jacobian(box) || !equations_.deviation(box, deviation) ||
        !equations_.enclose(centre, values))
      return std::nullopt;
    Point sizes;
    for (const Interval value : values) sizes.push_back(value.magnitude());
    const Krawczyk<Preconditioner::Rows, Point> test(deviation);
    Point radii;
    if (!test.is_promising() || !test.radius(sizes, radii)) return std::nullopt;
    return radii;
  }

  Preconditioner equations_;
  SparseKrawczyk sparse_;
};

}  // namespace

AnyContractor root_bound(const Statement& statement, Subsystem block) {
  std::erase_if(block.conditions, [](const Condition& c) { return !c.is_equation(); });
  return std::make_shared<RootBound>(compile(statement, block, Expansion::none));
}

}  // namespace rootbox::solver
