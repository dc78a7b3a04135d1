// The contractor of Michelucci and Fünfzig, "Linear Programming for Bernstein Based Solvers": 2n
// linear programs over the Bernstein polytope.
#include <algorithm>
#include <utility>

#include "contract/bernstein_polytope.hpp"
#include "contract/catalogue.hpp"

namespace rootbox::solver {
namespace {

// `Source` is the contractor that supplies the steps' intervals: Exclusion or Propagation.
template <class Source>
class PolytopeLp final : public Contractor {
 public:
  PolytopeLp(Tape tape, bool has_cuts, LpEngine engine, Budget& budget)
      : source_(std::move(tape)),
        polytope_(source_.tape()),
        has_cuts_(has_cuts),
        engine_(engine),
        budget_(budget) {}

  bool contract(Box& box) override {
    if (!source_.contract(box)) return false;
    polytope_.start(source_.values());
    polytope_.add_constraints();
    if (has_cuts_) polytope_.add_cuts();
    return polytope_.shrink(box, engine_, budget_);
  }

 private:
  Source source_;
  BernsteinPolytope polytope_;
  bool has_cuts_;
  LpEngine engine_;
  Budget& budget_;
};

}  // namespace

AnyContractor bernstein_lp(Tape tape, LpEngine engine, Budget& budget) {
  return std::make_shared<PolytopeLp<Exclusion>>(std::move(tape), true, engine, budget);
}

AnyContractor propagated_lp(Tape tape, LpEngine engine, Budget& budget) {
  // Each tight cut enlarges the basis. With more terms than this, cuts triple the cost of a
  // program, and a few more boxes are cheaper.
  constexpr std::ptrdiff_t kMostTermsWithCuts = 256;
  const bool has_cuts =
      std::ranges::count_if(tape.steps, &Tape::Step::is_nonlinear) <= kMostTermsWithCuts;
  return std::make_shared<PolytopeLp<Propagation>>(std::move(tape), has_cuts, engine, budget);
}

}  // namespace rootbox::solver
