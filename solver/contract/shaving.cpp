// 3B shaving (Lhomme, "Consistency techniques for numeric CSPs", 1993) with constructive interval
// disjunction, as in 3BCID (Trombettoni and Chabert, 2007). Propagation refutes slices at both ends
// of an unknown's interval. Every step is then narrowed to the hull of its values over the
// surviving slices.
#include <algorithm>
#include <numeric>
#include <ranges>
#include <utility>

#include "contract/catalogue.hpp"

namespace rootbox::solver {
namespace {

// The propagation's tape is the whole system's, so its first steps are the unknowns.
class Shaving final : public Contractor {
 public:
  Shaving(std::shared_ptr<Propagation> propagation, std::shared_ptr<Smear> smear, Budget& budget)
      : propagation_(std::move(propagation)),
        smear_(std::move(smear)),
        budget_(budget),
        order_(smear_->tape().own_count) {
    if (order_.size() >= kLeastForRepeats) repeats_.resize(propagation_->tape().unknowns.size());
  }

  bool contract(Box& box) override {
    // Unknowns are shaved in order of falling smear, until too many in a row have gained nothing: a
    // few, plus a share of all. Higher limits prune more and cost more.
    constexpr std::size_t kIdleAllowed = 4;
    constexpr std::size_t kUnknownsPerExtraIdle = 4;
    const std::size_t most_idle = kIdleAllowed + order_.size() / kUnknownsPerExtraIdle;
    if (!propagation_->contract(box)) return false;
    const std::span<const double> scores = smear_->scores(box);
    std::iota(order_.begin(), order_.end(), 0);
    std::ranges::stable_sort(order_, std::greater<>(), [&](std::size_t j) { return scores[j]; });
    stack_.clear();
    for (const std::size_t j : std::views::reverse(order_)) {
      stack_.push_back(smear_->tape().unknowns[j]);
      if (!repeats_.empty()) repeats_[stack_.back()] = kMostRepeats;
    }
    std::size_t idle = 0;
    while (!stack_.empty()) {
      const Index unknown = stack_.back();
      stack_.pop_back();
      if (!shave(unknown)) return false;
      idle = note_gains() ? 0 : idle + 1;
      propagation_->keep();
      if (idle > most_idle || budget_.poll()) break;
    }
    propagation_->store(box);
    return true;
  }

 private:
  // Removes slices from each end until one survives. What lies between the two survivors is probed
  // as one slice. False: no slice survives.
  bool shave(Index unknown) {
    constexpr int kSlices = 8;  // Thinner slices are refuted more often, but each costs a probe.
    const Interval side = propagation_->values()[unknown];
    if (!side.is_bounded() || !can_split(side, 0)) return true;
    const auto cut = [&](int k) {
      return std::lerp(side.low, side.high, static_cast<double>(k) / kSlices);
    };
    survivors_ = 0;
    int first = 0;
    while (first < kSlices && !probe(unknown, {cut(first), cut(first + 1)})) ++first;
    int last = kSlices - 1;
    while (last > first && !probe(unknown, {cut(last), cut(last + 1)})) --last;
    if (last > first + 1) probe(unknown, {cut(first + 1), cut(last)});
    if (survivors_ == 0) return false;
    const auto narrow = [&](const Entry<Interval>& kept) {
      return propagation_->narrow(kept.index, kept.value);
    };
    return std::ranges::all_of(hull_, narrow) && propagation_->propagate();
  }

  // Propagates one slice and, if it survives, adds the result to `hull_`. Only a step that every
  // surviving slice changes can have a smaller hull, so `hull_` lists just the steps that the first
  // survivor changed.
  bool probe(Index unknown, Interval slice) {
    constexpr double kWorkPerRevision = 6;  // In rough nanoseconds.
    const std::size_t revisions = propagation_->revisions();
    const bool survives = propagation_->narrow(unknown, slice) && propagation_->propagate();
    const std::span<const Interval> values = propagation_->values();
    if (survives && survivors_++ == 0) {
      hull_.clear();
      for (const Propagation::Change& change : propagation_->changes())
        hull_.push_back({change.step, values[change.step]});
    } else if (survives) {
      for (Entry<Interval>& kept : hull_) kept.value = hull(kept.value, values[kept.index]);
    }
    propagation_->undo();
    budget_.charge(kWorkPerRevision * static_cast<double>(propagation_->revisions() - revisions));
    return survives;
  }

  // Whether an unknown has shrunk. In a large system it is then shaved next, so that a gain
  // travels along a whole band in one call.
  bool note_gains() {
    // An unknown that keeps more than this share of its width has gained too little to count.
    constexpr double kGainRatio = 0.95;
    bool has_gained = false;
    for (const auto& [step, before] : propagation_->changes()) {
      if (step >= propagation_->tape().unknowns.size() ||
          !has_shrunk(before, propagation_->values()[step], kGainRatio))
        continue;
      has_gained = true;
      if (repeats_.empty()) break;
      if (repeats_[step] > 0) {
        --repeats_[step];
        stack_.push_back(step);
      }
    }
    return has_gained;
  }

  // In a smaller system a few more calls cost less than the repeats.
  static constexpr std::size_t kLeastForRepeats = 80;
  static constexpr int kMostRepeats = 2;  // For each unknown, since a side can shrink without end.

  std::shared_ptr<Propagation> propagation_;
  std::shared_ptr<Smear> smear_;
  Budget& budget_;
  std::vector<std::size_t> order_;
  Indices stack_;             // The unknowns still to shave, the next one last.
  std::vector<int> repeats_;  // By unknown: how often it may still be shaved out of turn.
  int survivors_ = 0;
  std::vector<Entry<Interval>> hull_;
};

}  // namespace

AnyContractor shaving(std::shared_ptr<Propagation> propagation, std::shared_ptr<Smear> smear,
                      Budget& budget) {
  return std::make_shared<Shaving>(std::move(propagation), std::move(smear), budget);
}

}  // namespace rootbox::solver
