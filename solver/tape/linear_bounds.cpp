#include "tape/linear_bounds.hpp"

#include <algorithm>
#include <array>

#include "limits/interruption.hpp"
#include "tape/band.hpp"
#include "tape/evaluator.hpp"

namespace rootbox::solver {

LinearBounds::LinearBounds(const Tape& tape)
    : tape_(tape),
      centres_(tape.steps.size()),
      radii_(tape.steps.size()),
      slopes_(tape.arguments.size()),
      weights_(tape.steps.size()) {}

void LinearBounds::update(std::span<const Interval> values) {
  for (std::size_t i = 0; i < values.size(); ++i) {
    const Interval offset = offset_of(tape_.steps[i], values, values[i]);
    centres_[i] = offset.is_bounded() ? offset.middle() : 0;
    radii_[i] = offset.is_bounded() ? offset.radius() : kInfinity;
    // An unknown whose interval is a point keeps a non-zero column, or the equations would look
    // singular.
    constexpr double kLeastRadius = 1e-100;
    if (i < tape_.own_count) radii_[i] = std::max(radii_[i], kLeastRadius);
  }
}

Interval LinearBounds::offset_of(const Tape::Step& step, std::span<const Interval> values,
                                 Interval own) {
  if (step.kind == Tape::Kind::unknown) return own;
  if (step.kind == Tape::Kind::sum) return offset_of_sum(step, values);
  const Index x = tape_.arguments[step.first].step;
  if (step.kind != Tape::Kind::unary) {
    return offset_of_pair(step, {values[x], values[tape_.arguments[step.first + 1].step]}, own);
  }
  const Band band = thin_band_of(*step.unary, values[x], own, centres_[x]);
  slopes_[step.first] = band.slope;
  return band.offset;
}

Interval LinearBounds::offset_of_sum(const Tape::Step& step, std::span<const Interval> values) {
  Interval offset = step.constant;
  for (Index k = step.first; k < step.last; ++k) {
    const auto& [term, factor] = tape_.arguments[k];
    slopes_[k] = factor.middle();
    offset += scaled(slopes_[k], centres_[term]);
    if (factor.low < factor.high) offset += (factor - slopes_[k]) * values[term];
  }
  return offset;
}

// Linearizes a step of two arguments by its tangent plane at the midpoint. The remainder of a
// product is (x - middle) (y - middle); that of a function comes from the mean value theorem.
Interval LinearBounds::offset_of_pair(const Tape::Step& step, Pair x, Interval own) {
  slopes_[step.first] = slopes_[step.first + 1] = 0;
  const bool is_product = step.kind == Tape::Kind::product;
  if (!x[0].is_bounded() || !x[1].is_bounded()) return own;
  if (!is_product && !step.binary->is_smooth(x)) return own;

  const Pair middle{x[0].middle(), x[1].middle()};
  const Pair slopes = is_product ? Pair{middle[1], middle[0]} : step.binary->slopes(x);
  Interval offset = is_product ? middle[0] * middle[1] + (x[0] - middle[0]) * (x[1] - middle[1])
                               : step.binary->value(middle);
  for (Index k = 0; k < 2; ++k) {
    const double slope = slopes[k].middle();
    offset += slope * (centres_[tape_.arguments[step.first + k].step] - middle[k]);
    if (!is_product) offset += (slopes[k] - slope) * (x[k] - middle[k]);
  }
  if (!offset.is_bounded() || (!is_product && offset.width() >= own.width())) return own;
  for (Index k = 0; k < 2; ++k) slopes_[step.first + k] = slopes[k].middle();
  return offset;
}

bool LinearBounds::form_of(std::span<const Entry<Interval>> sum, std::span<const Index> below,
                           LinearForm& form) {
  constexpr std::size_t kNanosecondsPerForm = 50;
  constexpr std::size_t kNanosecondsPerStep = 20;
  interruption_point(kNanosecondsPerForm + kNanosecondsPerStep * below.size());
  form.entries.clear();
  form.offset = 0;
  for (const auto& [step, weight] : sum) {
    weights_[step] = weights_[step] == Interval(0) ? weight : weights_[step] + weight;
    form.offset += scaled(weight, centres_[step]);
  }
  double noise = 0;  // Bounds all that the entries leave out.
  sweep_back(tape_, below, slopes_, weights_, [&](Index step, Interval weight) {
    if (radii_[step] == 0) return;
    noise += kUnderflow;
    if (tape_.steps[step].kind == Tape::Kind::sum || !weight.is_bounded()) {
      noise += weight.magnitude() * radii_[step];
      return;
    }
    const double value = weight.low * radii_[step];
    // The entry uses the weight's lower end: add the weight's width, and the product's rounding.
    noise += (weight.width() + 2 * kRoundoff * std::abs(weight.low)) * radii_[step];
    form.entries.push_back({step, value});
    if (!std::isfinite(value)) noise = kInfinity;
  });
  if (!std::isfinite(noise)) return false;
  form.offset = widened(form.offset, padded(noise));
  return form.offset.is_bounded();
}

bool LinearBounds::form_of(const Tape::Row& row, LinearForm& form) {
  return form_of(std::array{Entry<Interval>{row.step, 1}}, row.below, form);
}

}  // namespace rootbox::solver
