#include <utility>

#include "contract/catalogue.hpp"

namespace rootbox::solver {
namespace {

class Exclusion final : public Contractor {
 public:
  explicit Exclusion(Tape tape) : tape_(std::move(tape)), evaluator_(tape_) {}

  bool contract(Box& box) override { return evaluator_.evaluate(box) && evaluator_.may_hold(); }

 private:
  Tape tape_;
  Evaluator evaluator_;
};

}  // namespace

AnyContractor exclusion(Tape tape) { return std::make_shared<Exclusion>(std::move(tape)); }

}  // namespace rootbox::solver
