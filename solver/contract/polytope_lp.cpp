// The contractor of Michelucci and Fünfzig, "Linear Programming for Bernstein Based Solvers": 2n
// linear programs over the Bernstein polytope.
#include <utility>

#include "contract/bernstein_polytope.hpp"
#include "contract/catalogue.hpp"

namespace rootbox::solver {
namespace {

// `Source` is the contractor that supplies the steps' intervals: Exclusion or Propagation.
template <class Source>
class PolytopeLp final : public Contractor {
 public:
  PolytopeLp(Tape tape, LpEngine engine, Budget& budget)
      : source_(std::move(tape)), polytope_(source_.tape()), engine_(engine), budget_(budget) {}

  bool contract(Box& box) override {
    if (!source_.contract(box)) return false;
    polytope_.start(source_.values());
    polytope_.add_constraints();
    polytope_.add_cuts();
    return polytope_.shrink(box, engine_, budget_);
  }

 private:
  Source source_;
  BernsteinPolytope polytope_;
  LpEngine engine_;
  Budget& budget_;
};

}  // namespace

AnyContractor bernstein_lp(Tape tape, LpEngine engine, Budget& budget) {
  return std::make_shared<PolytopeLp<Exclusion>>(std::move(tape), engine, budget);
}

AnyContractor propagated_lp(Tape tape, LpEngine engine, Budget& budget) {
  return std::make_shared<PolytopeLp<Propagation>>(std::move(tape), engine, budget);
}

}  // namespace rootbox::solver
