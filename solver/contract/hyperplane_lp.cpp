// The two contractors of Hanniel, "Solving multivariate polynomial systems using hyperplane
// arithmetic and linear programming" (2014). Each bounds every constraint between two parallel
// hyperplanes and shrinks the box by 2n linear programs. One sums the hyperplanes of the monomials,
// and the other takes them from the dense tensor Bernstein form.
#include "contract/catalogue.hpp"
#include "lp/linear_program.hpp"
#include "polynomial/hyperplanes.hpp"

namespace rootbox::solver {
namespace {

LinearForm hyperplanes_on(const DensePolynomial& polynomial, const Box& box) {
  return polynomial.hyperplanes_on(box);
}

template <class Form>
class SlabLp final : public Contractor {
 public:
  SlabLp(const Statement& statement, LpEngine engine, Budget& budget)
      : conditions_(statement.conditions), engine_(engine), budget_(budget) {
    for (const Polynomial& polynomial : expand(statement, conditions_))
      forms_.emplace_back(polynomial);
  }

  bool contract(Box& box) override {
    if (!is_bounded(box)) return true;
    polytope_.reset(box.size());
    for (std::size_t i = 0; i < forms_.size() && !budget_.poll(); ++i) {
      const LinearForm form = hyperplanes_on(forms_[i], box);
      polytope_.add(form.entries, form.offset, conditions_[i].range);
    }
    if (!shrink(polytope_, box.size(), engine_, budget_)) return false;
    for (std::size_t i = 0; i < box.size(); ++i) {
      box[i] = unscaled(box[i], polytope_.side(i));
      if (box[i].is_empty()) return false;
    }
    return true;
  }

 private:
  std::vector<Condition> conditions_;
  std::vector<Form> forms_;
  Polytope polytope_;
  LpEngine engine_;
  Budget& budget_;
};

}  // namespace

AnyContractor hyperplane_lp(const Statement& statement, LpEngine engine, Budget& budget) {
  return std::make_shared<SlabLp<Polynomial>>(statement, engine, budget);
}

AnyContractor tensor_lp(const Statement& statement, LpEngine engine, Budget& budget) {
  return std::make_shared<SlabLp<DensePolynomial>>(statement, engine, budget);
}

}  // namespace rootbox::solver
