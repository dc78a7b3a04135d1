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
    // Without a limit, a side could shrink towards zero through a thousand powers of two.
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

class Fallback final : public Contractor {
 public:
  Fallback(AnyContractor cheap, AnyContractor costly)
      : cheap_(std::move(cheap)), costly_(std::move(costly)) {}

  bool contract(Box& box) override {
    before_ = box;
    return cheap_->contract(box) &&
           (halvings(before_, box) >= kWorthRepeating || costly_->contract(box));
  }

 private:
  AnyContractor cheap_;
  AnyContractor costly_;
  Box before_;
};

class OnlyRejecting final : public Contractor {
 public:
  explicit OnlyRejecting(AnyContractor step) : step_(std::move(step)) {}

  bool contract(Box& box) override { return step_->contract(copy_ = box); }

 private:
  AnyContractor step_;
  Box copy_;
};

class Adaptive final : public Contractor {
 public:
  Adaptive(AnyContractor step, Budget& budget, double work)
      : step_(std::move(step)), budget_(budget), number_(budget.histories().size()) {
    budget.histories().push_back({work});
  }

  bool contract(Box& box) override {
    auto& [work, required_ratio] = budget_.histories()[number_];
    if (budget_.expected_work() < required_ratio * work) {
      // No box expects much more work than a job has, so a long step would stay shut out for good.
      if (required_ratio * work > kLongestExpected)
        required_ratio =
            std::max(kLeastRatio, required_ratio - kRetryShare * budget_.expected_work() / work);
      return true;
    }
    before_ = box;
    const double start = budget_.work();
    budget_.allow(kAllowanceFactor * std::max(work, budget_.expected_work()));
    const bool is_feasible = step_->contract(box);
    budget_.allow(kInfinity);
    work += (budget_.work() - start - work) / kCallsAveraged;
    const bool has_paid = !is_feasible || halvings(before_, box) >= 1;
    required_ratio =
        std::clamp(has_paid ? required_ratio / 2 : required_ratio * 2, kLeastRatio, kLargestRatio);
    return is_feasible;
  }

 private:
  // A call's allowance, in multiples of its estimated work or the box's. A limit is needed since
  // the estimate can be a hundred times too low.
  static constexpr double kAllowanceFactor = 8;
  // The moving average of the work follows about this many recent calls.
  static constexpr double kCallsAveraged = 4;
  // Limits of the required ratio: success never makes the step run on every small box, and failure
  // never shuts it out for good.
  static constexpr double kLeastRatio = 0.5;
  static constexpr double kLargestRatio = 64;
  // The work of a job of system/solve.cpp, and the share of a skipped box's work that counts
  // towards the next try of a step that needs more.
  static constexpr double kLongestExpected = 1e7;
  static constexpr double kRetryShare = 0.25;

  AnyContractor step_;
  Budget& budget_;
  std::size_t number_;
  Box before_;
};

}  // namespace

double halvings(const Box& before, const Box& after) {
  // One side counts for at most this many, since towards zero it could shrink by a thousand more.
  constexpr double kMostPerSide = 4;
  // Shrinking a side that is already close to rounding error saves no bisection.
  constexpr double kNegligibleWidth = 1e-12;
  double sum = 0;
  for (std::size_t i = 0; i < after.size(); ++i) {
    const bool is_wide = before[i].width() > kNegligibleWidth * (1 + before[i].mignitude());
    if (is_wide && after[i].is_bounded() && after[i] != before[i]) {
      sum += std::min(kMostPerSide, std::log2(std::min(before[i].width(), kLargest) /
                                              std::min(after[i].width(), kLargest)));
    }
  }
  return sum;
}

AnyContractor adaptive(AnyContractor step, Budget& budget, double first_guess_of_work) {
  return std::make_shared<Adaptive>(std::move(step), budget, first_guess_of_work);
}

AnyContractor sequence(std::vector<AnyContractor> steps) {
  return std::make_shared<Sequence>(std::move(steps));
}

AnyContractor fallback(AnyContractor cheap, AnyContractor costly) {
  return std::make_shared<Fallback>(std::move(cheap), std::move(costly));
}

AnyContractor only_rejecting(AnyContractor step) {
  return std::make_shared<OnlyRejecting>(std::move(step));
}

AnyContractor fixpoint(AnyContractor step, double ratio) {
  return std::make_shared<Fixpoint>(std::move(step), ratio);
}

}  // namespace rootbox::solver
