#include "sketch/drag.hpp"

#include <algorithm>
#include <utility>

#include "sketch/continuation/following.hpp"
#include "sketch/continuation/local_solution.hpp"
#include "sketch/enumeration/enumeration.hpp"

namespace rootbox::solver {
namespace {

// An active-set method: an inequality is active from when the path reaches its bound until
// releasing it brings the goal nearer.
class ActiveSetDrag {
 public:
  ActiveSetDrag(const ConstraintSystem& system, Point x, const Goal& goal, Budget& budget)
      : system_(system),
        goal_(goal),
        budget_(budget),
        x_(std::move(x)),
        unknowns_(joined(system.unknowns_of(system.all_rows()), goal.dragged)),
        tolerance_(LengthScale(system, unknowns_, x_).tolerance()) {
    sort_and_merge(unknowns_);
    for (const Index row : system.all_rows())
      (system.rows()[row].is_equation() ? equations_ : inequalities_).push_back(row);
  }

  DragOutcome run() && {
    constexpr int kMostReleases = 50;  // Guards against cycling of the active set.
    raise_minimum_sizes();
    advance();
    int releases = 0;
    while (releases < kMostReleases && release_one()) ++releases;
    const bool has_tried_all =
        active_.empty() || (releases < kMostReleases && !budget_.is_stopped());
    const Indices rows = has_tried_all ? joined(equations_, active_) : equations_;
    const bool has_converged =
        PathTracker(system_, rows, unknowns_, x_, budget_).is_stationary(goal_);
    return {canonicalized(system_, std::move(x_)), has_converged};
  }

 private:
  void raise_minimum_sizes() {
    ConstraintSystem::Scratch<double> scratch;
    for (const Index row : inequalities_) {
      const ConstraintSystem::Row& size = system_.rows()[row];
      if (size.condition.kind != RowFormula::Kind::size) continue;
      double& minimum_size = x_[size.minimum_variable()];
      minimum_size = std::max(
          minimum_size, kLeastSizeFraction * (system_.evaluate(row, x_, scratch) + minimum_size));
    }
  }

  [[nodiscard]] double distance() const {
    return std::sqrt(squared_distance(system_, goal_.dragged, goal_.target, x_));
  }

  // Moves towards the goal, activating each inequality on the way and releasing none.
  void advance() {
    // The proofs of a larger drag would take longer than a frame of a display.
    constexpr std::size_t kMostProved = 400;
    while (distance() > tolerance_) {
      Indices inactive = inequalities_;
      std::erase_if(inactive, [&](Index row) { return std::ranges::count(active_, row) > 0; });
      EventDetector detector(system_, inactive, x_, tolerance_);
      PathTracker tracker(system_, joined(equations_, active_), unknowns_, x_, budget_);
      if (unknowns_.size() <= kMostProved) tracker.require_proofs();
      tracker.drag(goal_, detector);
      const std::optional<EventDetector::Event>& event = detector.event();
      if (!event) return;
      Point at = event->at;
      const Indices active = joined(active_, std::array{event->row});
      if (!PathTracker(system_, joined(equations_, active), unknowns_, at, budget_)
               .levenberg_marquardt() ||
          worst_violation(system_, inequalities_, at))
        return;
      active_ = active;
      x_ = std::move(at);
    }
  }

  // Releases the first active inequality without which the goal comes nearer. Returns whether there
  // is one.
  bool release_one() {
    constexpr double kLeastRelativeGain = 1e-9;  // Less may be the error of the minimization.
    const Indices active = active_;
    const Point before = x_;
    const double least = (1 - kLeastRelativeGain) * distance() - tolerance_;
    for (const Index row : active) {
      if (budget_.poll()) break;
      std::erase(active_, row);
      advance();
      if (distance() < least) return true;
      active_ = active;
      x_ = before;
    }
    return false;
  }

  const ConstraintSystem& system_;
  const Goal& goal_;
  Budget& budget_;
  Point x_;
  Indices unknowns_;
  double tolerance_;
  Indices equations_;
  Indices inequalities_;
  Indices active_;
};

}  // namespace

DragOutcome dragged(const ConstraintSystem& system, Point solution, const Goal& goal,
                    Budget& budget) {
  return ActiveSetDrag(system, std::move(solution), goal, budget).run();
}

}  // namespace rootbox::solver
