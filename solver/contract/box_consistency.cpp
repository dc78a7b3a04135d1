// Box consistency (Benhamou, McAllester and Van Hentenryck, 1994), as Mankevich describes it for
// the solver Sibcalc. Each unknown of each constraint is narrowed until the thin slices at both its
// ends may hold a solution, with the other unknowns replaced by their intervals.
#include <algorithm>
#include <deque>
#include <utility>

#include "contract/catalogue.hpp"
#include "interval/preimage.hpp"
#include "limits/interruption.hpp"

namespace rootbox::solver {
namespace {

// One interval extension of one constraint: natural or distributed, as the tape is.
class Extension {
 public:
  explicit Extension(Tape tape) : tape_(std::move(tape)), evaluator_(tape_) {}

  bool narrow_by_newton(Box& box) {
    if (tape_.unknowns.empty()) return may_hold(box);
    for (Index j = 0; j < tape_.unknowns.size(); ++j) {
      Interval& side = box[tape_.unknowns[j]];
      // Each end is sought to a 64th of the side. A deeper search costs more evaluations.
      constexpr int kDepth = 6;
      const Interval whole = side;
      const Interval first = outermost(box, j, whole, kDepth, End::low);
      if (first.is_empty()) return false;
      side = hull(first, outermost(box, j, {first.low, whole.high}, kDepth, End::high));
    }
    return true;
  }

  // The Taylor (mean value) extension f(middle) + f'(box) (x - middle), solved for each unknown in
  // turn.
  bool narrow_by_taylor(Box& box) {
    if (!evaluator_.evaluate(box) || !evaluator_.is_smooth()) return true;
    const std::vector<Entry<Interval>>& gradient = evaluator_.differentiate()[0];
    centre_.resize(box.size());
    for (const Index i : tape_.unknowns) centre_[i] = box[i].middle();
    if (!evaluator_.evaluate(centre_)) return true;
    for (const auto& [j, slope] : gradient) {
      constexpr std::size_t kWorkPerTerm = 20;
      interruption_point(kWorkPerTerm * gradient.size());
      Interval rest = tape_.rows[0].range - evaluator_.value(0);
      for (const auto& [k, other] : gradient) {
        if (k != j) rest -= other * (box[tape_.unknowns[k]] - centre_[tape_.unknowns[k]]);
      }
      Interval& side = box[tape_.unknowns[j]];
      side = newton_image(side, centre_[tape_.unknowns[j]].low, slope, rest);
      if (side.is_empty()) return false;
    }
    return true;
  }

 private:
  enum class End : std::uint8_t { low, high };

  bool may_hold(const Box& box) { return evaluator_.evaluate(box) && evaluator_.may_hold(); }

  // The x with slope (x - middle) = rest, by extended division.
  static Interval newton_image(Interval x, double middle, Interval slope, Interval rest) {
    const Interval step = solve_product(x - middle, slope, rest);
    return step.is_empty() ? step : intersection(x, middle + step);
  }

  // One interval Newton step on unknown j, from the interval x. Overwrites that side of the box.
  Interval newton_step(Box& box, Index j, Interval x) {
    box[tape_.unknowns[j]] = x;
    if (!may_hold(box)) return Interval::empty();
    if (!evaluator_.is_smooth()) return x;
    Interval slope = 0;
    for (const Entry<Interval>& entry : evaluator_.differentiate()[0]) {
      if (entry.index == j) slope = entry.value;
    }
    box[tape_.unknowns[j]] = x.middle();
    if (!evaluator_.evaluate(box)) return x;
    return newton_image(x, x.middle(), slope, tape_.rows[0].range - evaluator_.value(0));
  }

  // The slice of x nearest to `end` that may hold a solution: no solution lies between the slice
  // and that end. Overwrites unknown j's side of the box.
  Interval outermost(Box& box, Index j, Interval x, int depth, End end) {
    x = newton_step(box, j, x);
    if (x.is_empty() || depth == 0 || !can_split(x, 0)) return x;
    Interval near(x.low, split_point(x));
    Interval far(near.high, x.high);
    if (end == End::high) std::swap(near, far);
    const Interval found = outermost(box, j, near, depth - 1, end);
    return found.is_empty() ? outermost(box, j, far, depth - 1, end) : found;
  }

  Tape tape_;
  Evaluator evaluator_;
  Box centre_;
};

class BoxConsistency final : public Contractor {
 public:
  BoxConsistency(const Statement& statement, Budget& budget) : budget_(budget) {
    for (const Condition& condition : statement.conditions) {
      natural_.emplace_back(compile(statement, {{condition}, {}}, Expansion::none));
      distributed_.emplace_back(compile(statement, {{condition}, {}}, Expansion::full));
    }
  }

  bool contract(Box& box) override {
    for (std::size_t i = 0; i < natural_.size() && !budget_.poll(); ++i) {
      if (!natural_[i].narrow_by_newton(box) || !distributed_[i].narrow_by_newton(box) ||
          !natural_[i].narrow_by_taylor(box)) {
        return false;
      }
    }
    return true;
  }

 private:
  std::deque<Extension> natural_;
  std::deque<Extension> distributed_;
  Budget& budget_;
};

}  // namespace

AnyContractor box_consistency(const Statement& statement, Budget& budget) {
  return std::make_shared<BoxConsistency>(statement, budget);
}

}  // namespace rootbox::solver
