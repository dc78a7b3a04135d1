#include "contract/strong_branching.hpp"

#include <algorithm>
#include <utility>

#include "search/bisection.hpp"

namespace rootbox::solver {
namespace {

// While the history's ratio is below 1 every split is probed, and above that only a box with that
// many times the work of a pick. It halves when probing finds a much better split than smear.
// Otherwise it grows, and slowly, since one poor split can double the rest of the search.
constexpr double kGrowthOfRatio = 1.25;
constexpr double kFirstRatio = 0.5;
constexpr double kProvenRatio = 1.0 / 200;  // Seven successes: more splits than an easy search has.
constexpr double kLeastRatio = 1.0 / 4096;
constexpr double kLargestRatio = 64;

}  // namespace

StrongBranching::StrongBranching(std::shared_ptr<Propagation> propagation, Budget& budget)
    : propagation_(std::move(propagation)),
      budget_(budget),
      number_(budget.histories().size()),
      is_argument_(propagation_->tape().steps.size()) {
  const Tape& tape = propagation_->tape();
  for (const Tape::Row& row : std::span(tape.rows).first(tape.equation_count)) {
    for (const Index step : row.below) {
      if (!tape.steps[step].is_nonlinear()) continue;
      for (const Tape::Argument& argument : tape.arguments_of(tape.steps[step]))
        is_argument_[argument.step] = true;
    }
  }
  argument_count_ = static_cast<double>(std::ranges::count(is_argument_, true));
  budget.histories().push_back({0, kFirstRatio});
}

double StrongBranching::least_expected_work() const {
  constexpr double kPicksWorth = 64;  // Enough for shaving and linear programs to run.
  const auto [work, ratio] = budget_.histories()[number_];
  return ratio < kProvenRatio ? kPicksWorth * work : 0;
}

double StrongBranching::gain_of(Index unknown, Interval half) {
  constexpr double kLeastGain = 0.5;  // The unknown itself is halved.
  double gain = argument_count_;
  if (propagation_->narrow(unknown, half) && propagation_->propagate()) {
    gain = 0;
    for (const auto& [step, before] : propagation_->changes()) {
      // Only a step's first change starts from its old value.
      if (is_argument_[step] && before == values_[step] && before.width() < kInfinity)
        gain += 1 - propagation_->values()[step].width() / before.width();
    }
  }
  propagation_->undo();
  return kLeastGain + gain;
}

std::optional<Index> StrongBranching::pick(const Box& box,
                                           std::span<const Entry<double>> candidates, Index usual) {
  // Among few unknowns a poor choice costs less than the probes.
  constexpr std::size_t kLeastCandidates = 16;
  constexpr double kLeastShareOfSmear = 0.6;  // Of the best candidate's.
  constexpr double kMuchBetter = 2;           // In the product of the gains of both halves.
  constexpr double kWorkPerRevision = 6;      // In rough nanoseconds.
  constexpr double kCallsAveraged = 4;
  auto& [work, ratio] = budget_.histories()[number_];
  if (candidates.size() < kLeastCandidates || !is_bounded(box)) return std::nullopt;
  if (ratio >= 1 && budget_.expected_work() < ratio * work) return std::nullopt;
  const std::size_t revisions = propagation_->revisions();
  box_ = box;
  if (!propagation_->contract(box_)) return std::nullopt;
  values_.assign(propagation_->values().begin(), propagation_->values().end());

  Index best = usual;
  double best_score = 0;
  double best_gain = 0;
  double usual_gain = 0;
  // Gains are relative, so without smear a side could be split on when it no longer matters.
  const double least_smear =
      kLeastShareOfSmear * std::ranges::max(candidates, {}, &Entry<double>::value).value;
  for (const auto& [unknown, smear] : candidates) {
    if (smear < least_smear) continue;
    const double cut = split_point(box[unknown]);
    const double gain = gain_of(unknown, {-kInfinity, cut}) * gain_of(unknown, {cut, kInfinity});
    const double score = gain * std::sqrt(smear);
    if (unknown == usual) usual_gain = gain;
    if (score > best_score) {
      best = unknown;
      best_score = score;
      best_gain = gain;
    }
  }
  const double spent =
      kWorkPerRevision * static_cast<double>(propagation_->revisions() - revisions);
  budget_.charge(spent);
  work += (spent - work) / (work == 0 ? 1 : kCallsAveraged);
  ratio = std::clamp(best_gain >= kMuchBetter * usual_gain ? ratio / 2 : ratio * kGrowthOfRatio,
                     kLeastRatio, kLargestRatio);
  return best;
}

}  // namespace rootbox::solver
