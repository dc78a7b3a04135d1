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

// Each tight cut enlarges the basis. With more terms than this, cuts triple the cost of a program,
// and a few more boxes are cheaper.
bool pays_to_cut(const Tape& tape) {
  constexpr std::ptrdiff_t kMostTerms = 256;
  return std::ranges::count_if(tape.steps, &Tape::Step::is_nonlinear) <= kMostTerms;
}

}  // namespace

double work_of_propagated_lp(const Tape& tape) {
  constexpr double kWorkOfSetUp = 3e3;
  constexpr double kWorkPerStep = 60;
  // The cuts of each product take a pivot, whose cost grows as the square of their number.
  const auto products = static_cast<double>(
      pays_to_cut(tape) ? std::ranges::count(tape.steps, Tape::Kind::product, &Tape::Step::kind)
                        : 0);
  const double per_unknown = std::max(kWorkPerStep * static_cast<double>(tape.steps.size()),
                                      products * products * products);
  return kWorkOfSetUp + static_cast<double>(tape.own_count) * per_unknown;
}

AnyContractor bernstein_lp(Tape tape, LpEngine engine, Budget& budget) {
  return std::make_shared<PolytopeLp<Exclusion>>(std::move(tape), true, engine, budget);
}

AnyContractor propagated_lp(Tape tape, LpEngine engine, Budget& budget) {
  const bool has_cuts = pays_to_cut(tape);
  return std::make_shared<PolytopeLp<Propagation>>(std::move(tape), has_cuts, engine, budget);
}

}  // namespace rootbox::solver
