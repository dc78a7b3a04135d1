#include <algorithm>
#include <numeric>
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
        order_(smear_->tape().own_count) {}

  bool contract(Box& box) override {
    // Unknowns come by falling smear, until this many in a row have gained nothing.
    const std::size_t patience = 4 + order_.size() / 4;
    if (!propagation_->contract(box)) return false;
    const std::span<const double> scores = smear_->scores(box);
    std::iota(order_.begin(), order_.end(), 0);
    std::ranges::stable_sort(order_, std::greater<>(), [&](std::size_t j) { return scores[j]; });
    std::size_t idle = 0;
    for (const std::size_t j : order_) {
      if (!shave(smear_->tape().unknowns[j])) return false;
      idle = has_gained() ? 0 : idle + 1;
      propagation_->keep();
      if (idle > patience || budget_.poll()) break;
    }
    propagation_->store(box);
    return true;
  }

 private:
  // Slices go from each end until one survives. What lies between those two is tried as one.
  bool shave(Index unknown) {
    constexpr int kSlices = 8;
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

  // Only a step that every surviving slice has changed can have a smaller hull.
  bool probe(Index unknown, Interval slice) {
    constexpr double kWorkPerRevision = 6;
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

  [[nodiscard]] bool has_gained() const {
    constexpr double kGain = 0.95;
    return std::ranges::any_of(propagation_->changes(), [&](const Propagation::Change& change) {
      return change.step < propagation_->tape().unknowns.size() &&
             has_shrunk(change.before, propagation_->values()[change.step], kGain);
    });
  }

  std::shared_ptr<Propagation> propagation_;
  std::shared_ptr<Smear> smear_;
  Budget& budget_;
  std::vector<std::size_t> order_;
  int survivors_ = 0;
  std::vector<Entry<Interval>> hull_;
};

}  // namespace

AnyContractor shaving(std::shared_ptr<Propagation> propagation, std::shared_ptr<Smear> smear,
                      Budget& budget) {
  return std::make_shared<Shaving>(std::move(propagation), std::move(smear), budget);
}

}  // namespace rootbox::solver
