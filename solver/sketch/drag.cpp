#include "sketch/drag.hpp"

#include <algorithm>
#include <utility>

#include "sketch/continuation/local_solution.hpp"
#include "sketch/enumeration/enumeration.hpp"

namespace rootbox::solver {
namespace {

// An active-set method: an inequality is held from when it is met until letting go of it gains.
class Dragger {
 public:
  Dragger(const ConstraintSystem& constraints, Point x, const Goal& goal, Budget& budget)
      : constraints_(constraints),
        goal_(goal),
        budget_(budget),
        x_(std::move(x)),
        unknowns_(joined(constraints.unknowns_of(constraints.all_rows()), goal.dragged)),
        tolerance_(Extent(constraints, unknowns_, x_).tolerance()) {
    sort_and_merge(unknowns_);
    for (const Index row : constraints.all_rows())
      (constraints.rows()[row].is_equation() ? equations_ : inequalities_).push_back(row);
  }

  DragOutcome run() && {
    constexpr int kMostReleases = 50;
    raise_floors();
    advance();
    int releases = 0;
    while (releases < kMostReleases && release_one()) ++releases;
    const bool has_tried_all = held_.empty() || (releases < kMostReleases && !budget_.is_stopped());
    const Indices rows = has_tried_all ? joined(equations_, held_) : equations_;
    const bool has_converged =
        PathTracker(constraints_, rows, unknowns_, x_, budget_).is_stationary(goal_);
    return {tidied(constraints_, std::move(x_)), has_converged};
  }

 private:
  void raise_floors() {
    ConstraintSystem::Scratch<double> scratch;
    for (const Index row : inequalities_) {
      const ConstraintSystem::Row& size = constraints_.rows()[row];
      if (size.claim.kind != RowFormula::Kind::size) continue;
      double& floor = x_[size.floor()];
      floor =
          std::max(floor, kLeastShareOfASize * (constraints_.evaluate(row, x_, scratch) + floor));
    }
  }

  [[nodiscard]] double distance() const {
    return std::sqrt(squared_distance(constraints_, goal_.dragged, goal_.target, x_));
  }

  // Goes as far as it can without letting go of anything.
  void advance() {
    while (distance() > tolerance_) {
      Indices loose = inequalities_;
      std::erase_if(loose, [&](Index row) { return std::ranges::count(held_, row) > 0; });
      Barriers barriers(constraints_, loose, x_, tolerance_);
      PathTracker(constraints_, joined(equations_, held_), unknowns_, x_, budget_)
          .drag(goal_, barriers);
      const std::optional<Barriers::Contact>& contact = barriers.contact();
      if (!contact) return;
      Point at = contact->at;
      const Indices held = joined(held_, std::array{contact->row});
      if (!PathTracker(constraints_, joined(equations_, held), unknowns_, at, budget_).descend() ||
          worst_violation(constraints_, inequalities_, at))
        return;
      held_ = held;
      x_ = std::move(at);
    }
  }

  bool release_one() {
    const Indices held = held_;
    const Point before = x_;
    const double least = (1 - 1e-9) * distance() - tolerance_;
    for (const Index row : held) {
      if (budget_.poll()) break;
      std::erase(held_, row);
      advance();
      if (distance() < least) return true;
      held_ = held;
      x_ = before;
    }
    return false;
  }

  const ConstraintSystem& constraints_;
  const Goal& goal_;
  Budget& budget_;
  Point x_;
  Indices unknowns_;
  double tolerance_;
  Indices equations_;
  Indices inequalities_;
  Indices held_;
};

}  // namespace

DragOutcome dragged(const ConstraintSystem& constraints, Point solution, const Goal& goal,
                    Budget& budget) {
  return Dragger(constraints, std::move(solution), goal, budget).run();
}

}  // namespace rootbox::solver
