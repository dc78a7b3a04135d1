#include <utility>

#include "contract/bernstein_polytope.hpp"
#include "contract/catalogue.hpp"

namespace rootbox::solver {
namespace {

// The steps' plain intervals, behind Propagation's interface.
class Evaluation {
 public:
  explicit Evaluation(Tape tape) : tape_(std::move(tape)), evaluator_(tape_) {}

  bool contract(const Box& box) { return evaluator_.evaluate(box) && evaluator_.may_hold(); }
  [[nodiscard]] const Tape& tape() const { return tape_; }
  [[nodiscard]] std::span<const Interval> values() const { return evaluator_.values(); }

 private:
  Tape tape_;
  Evaluator evaluator_;
};

template <class Source>
class PolytopeLp final : public Contractor {
 public:
  PolytopeLp(Tape tape, Budget& budget)
      : source_(std::move(tape)), polytope_(source_.tape()), budget_(budget) {}

  bool contract(Box& box) override {
    if (!source_.contract(box)) return false;
    polytope_.start(source_.values());
    polytope_.add_constraints();
    polytope_.add_cuts();
    return polytope_.shrink(box, budget_);
  }

 private:
  Source source_;
  BernsteinPolytope polytope_;
  Budget& budget_;
};

}  // namespace

AnyContractor bernstein_lp(Tape tape, Budget& budget) {
  return std::make_shared<PolytopeLp<Evaluation>>(std::move(tape), budget);
}

AnyContractor propagated_lp(Tape tape, Budget& budget) {
  return std::make_shared<PolytopeLp<Propagation>>(std::move(tape), budget);
}

}  // namespace rootbox::solver
