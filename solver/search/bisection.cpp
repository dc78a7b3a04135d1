#include "search/bisection.hpp"

#include <algorithm>
#include <utility>

namespace rootbox::solver {

double split_point(Interval side) {
  // Roots often lie at round numbers, and a root on a cut is searched for in both halves.
  constexpr double kOffCentre = 0.4903;
  // A half-line is cut at this multiple of its finite end, so that few cuts reach any magnitude.
  constexpr double kUnboundedGrowth = 1000.3;
  if (side.is_bounded())
    return std::clamp(std::lerp(side.low, side.high, kOffCentre),
                      std::nextafter(side.low, kInfinity), side.high);
  if (side == Interval::whole()) return 0;
  if (side.low == -kInfinity) return -split_point(-side);
  return side.low < -1 ? 0 : kUnboundedGrowth * std::max(side.low, 1.0);
}

Smear::Smear(Tape tape)
    : tape_(std::move(tape)),
      evaluator_(tape_),
      scores_(tape_.own_count),
      row_counts_(tape_.own_count) {
  for (const Tape::Row& row : std::span(tape_.rows).first(tape_.equation_count)) {
    for (const Index step : row.below) {
      if (step < tape_.own_count) ++row_counts_[step];
    }
  }
}

std::span<const double> Smear::scores(const Box& box) {
  constexpr double kHuge = 1e100;  // Stands for any larger width or slope.
  // A little of the score goes by width alone, so that every side is split in the end.
  constexpr double kWeightOfWidth = 1e-3;
  // Equations isolate the roots, so inequalities count for less beside them.
  constexpr double kWeightOfInequality = 0.1;
  // An unknown of more rows would win by their number alone, and be split on for rows that are
  // settled while others still hold several roots.
  constexpr int kMostRowsOfALocalUnknown = 8;
  const auto width = [&](std::size_t j) { return std::min(box[tape_.unknowns[j]].width(), kHuge); };
  double widest = kUnderflow;
  for (std::size_t j = 0; j < scores_.size(); ++j) widest = std::max(widest, width(j));
  for (std::size_t j = 0; j < scores_.size(); ++j) {
    scores_[j] = box[tape_.unknowns[j]].is_bounded()
                     ? kWeightOfWidth * width(j) / widest
                     : kHuge / (1 + box[tape_.unknowns[j]].mignitude());
  }
  if (!evaluator_.evaluate(box)) return scores_;
  const SparseLines<Interval>& gradients = evaluator_.differentiate();
  for (std::size_t i = 0; i < gradients.size(); ++i) {
    if (tape_.rows[i].range.contains(evaluator_.value(i))) continue;
    const auto smear = [&](const Entry<Interval>& slope) {
      if (slope.index >= scores_.size()) return 0.0;
      return std::min(slope.value.magnitude(), kHuge) * width(slope.index);
    };
    double total = 0;
    double variation = 0;  // The part of the total that is due to the slopes' widths.
    double widest_in_row = 0;
    for (const Entry<Interval>& slope : gradients[i]) {
      if (slope.index >= scores_.size()) continue;
      total += smear(slope);
      variation += std::min(slope.value.width(), kHuge) * width(slope.index);
      widest_in_row = std::max(widest_in_row, width(slope.index));
    }
    if (total == 0) continue;
    // A row that is nearly linear on the box, in unknowns that are all narrow, needs no more
    // splits.
    const double need = std::min(1.0, std::max(variation / total, widest_in_row / widest));
    const double weight =
        i < tape_.equation_count || tape_.equation_count == 0 ? 1 : kWeightOfInequality;
    for (const Entry<Interval>& slope : gradients[i]) {
      if (slope.index >= scores_.size()) continue;
      const bool is_common = row_counts_[slope.index] > kMostRowsOfALocalUnknown;
      scores_[slope.index] += weight * (is_common ? need : 1) * smear(slope) / total;
    }
  }
  return scores_;
}

}  // namespace rootbox::solver
