#include "contract/contractor.hpp"

#include <algorithm>
#include <utility>

namespace rootbox::solver {
namespace {

class Sequence final : public Contractor {
 public:
  explicit Sequence(std::vector<AnyContractor> steps) : steps_(std::move(steps)) {}

  bool contract(Box& box) override {
    return std::ranges::all_of(steps_,
                               [&](const AnyContractor& step) { return step->contract(box); });
  }

 private:
  std::vector<AnyContractor> steps_;
};

class Fixpoint final : public Contractor {
 public:
  Fixpoint(AnyContractor step, double ratio) : step_(std::move(step)), ratio_(ratio) {}

  bool contract(Box& box) override {
    // A side may shrink towards zero through a thousand powers of two, which is no progress.
    constexpr int kMostRounds = 8;
    for (int round = 0; round < kMostRounds; ++round) {
      before_ = box;
      if (!step_->contract(box)) return false;
      const auto is_steady = [&](Interval a, Interval b) { return !has_shrunk(a, b, ratio_); };
      if (std::ranges::equal(before_, box, is_steady)) break;
    }
    return true;
  }

 private:
  AnyContractor step_;
  double ratio_;
  Box before_;
};

}  // namespace

AnyContractor sequence(std::vector<AnyContractor> steps) {
  return std::make_unique<Sequence>(std::move(steps));
}

AnyContractor fixpoint(AnyContractor step, double ratio) {
  return std::make_unique<Fixpoint>(std::move(step), ratio);
}

}  // namespace rootbox::solver
