#include "intersect/overlap.hpp"

#include <algorithm>
#include <optional>

#include "intersect/gap_bound.hpp"
#include "simd/kernels.hpp"

namespace rootbox::solver {
namespace {

// A point of the curve, and its foot on the patch.
struct Sample {
  double t = 0;
  Parameters on_b{};
  Vec3 point;
  double gap = 0;
};

Sample probe(const Patch& a, const Patch& b, double t, Parameters start) {
  const Vec3 point = a.point(t);
  const Parameters foot = nearby_foot(b, point, start);
  return {t, foot, point, length(b.point(foot[0], foot[1]) - point)};
}

// Steps of t from 0 to 1. Higher degrees can turn more often. More steps lose the foot less often
// but cost time; the proof of the gap depends on neither.
int step_count(const Patch& a, const Patch& b) {
  constexpr int kLeastSteps = 24;
  constexpr int kStepsPerDegree = 4;
  return kLeastSteps +
         kStepsPerDegree * static_cast<int>(a.degrees()[0] + b.degrees()[0] + b.degrees()[1]);
}

class OverlapMarcher {
 public:
  OverlapMarcher(const Patch& a, const Patch& b, double tolerance)
      : a_(a),
        b_(b),
        noise_(gap_error(a, b)),
        limit_(tolerance + 4 * noise_),
        steps_(step_count(a, b)) {}

  [[nodiscard]] std::vector<PatchHit> march(const PatchHit& seed, OverlapEnds ends) const {
    const Sample start = probe(a_, b_, seed.at[0], {seed.at[1], seed.at[2]});
    if (start.gap > limit_) return {};
    const std::array<Sample, 2> outer{walk(start, -1), walk(start, 1)};
    const Interval range(outer[0].t, outer[1].t);
    const Vec3 halfway = a_.point(range.middle());
    const double size = length(outer[0].point - halfway) + length(outer[1].point - halfway);
    if (size <= kShortestOverlap * limit_) return {};
    const double beyond = range.width() * std::max(kLookAhead, kShortestOverlap * limit_ / size);
    const std::array sharp{is_sharp(outer[0], -beyond), is_sharp(outer[1], beyond)};
    if (ends == OverlapEnds::sharp && !(sharp[0] && sharp[1])) return {};

    std::vector<Sample> samples = even_samples(start, range);
    if (samples.empty()) return {};
    samples.insert(samples.begin(),
                   sharp[0] ? exact_end(samples[0], samples[1], outer[0]) : outer[0]);
    samples.push_back(sharp[1] ? exact_end(samples.back(), samples.end()[-2], outer[1]) : outer[1]);
    if (!is_proved(samples)) return {};
    std::vector<PatchHit> contacts = as_contacts(samples, outer);
    if (sharp[0]) contacts.front().kind = PatchHit::Kind::sharp_end;
    if (sharp[1]) contacts.back().kind = PatchHit::Kind::sharp_end;
    return contacts;
  }

 private:
  // An end is sharp if the gap exceeds kOpenGap limits at this share of the overlap's length past
  // it. Next to a tangency the gap grows far more slowly.
  static constexpr double kLookAhead = 0.01;
  static constexpr double kOpenGap = 4;
  // How often a step is halved before the curve is taken to have left the patch.
  static constexpr int kMostHalvings = 6;
  // Bisections of t stop here: nearly at the rounding for a reported end, and sooner for a reach.
  static constexpr double kEndPrecision = 0x1p-50;
  static constexpr double kReachPrecision = 0x1p-40;

  [[nodiscard]] Sample next(const Sample& from, double t) const {
    return probe(a_, b_, std::clamp(t, 0.0, 1.0), from.on_b);
  }

  // Like `next`, but in smaller steps if the foot gets lost round a tight bend.
  [[nodiscard]] Sample advance(const Sample& from, double t, int halvings = kMostHalvings) const {
    const Sample direct = next(from, t);
    if (direct.gap <= limit_ || halvings == 0) return direct;
    const Sample half = advance(from, 0.5 * (from.t + direct.t), halvings - 1);
    return half.gap <= limit_ ? advance(half, t, halvings - 1) : half;
  }

  // The last point towards t = `bad` whose gap is at most `level`, to within `precision`.
  [[nodiscard]] Sample bisect(Sample good, double bad, double level, double precision) const {
    while (std::abs(bad - good.t) > precision) {
      const Sample middle = next(good, 0.5 * (good.t + bad));
      if (middle.gap <= level) {
        good = middle;
      } else {
        bad = middle.t;
      }
    }
    return good;
  }

  // The last point in this direction that is within the limit.
  [[nodiscard]] Sample walk(const Sample& start, double direction) const {
    for (Sample last = start;;) {
      if (last.t == (direction > 0 ? 1 : 0)) return last;
      const Sample ahead = advance(last, last.t + direction / steps_);
      if (ahead.gap > limit_) {
        return bisect(last, ahead.t, limit_, kReachPrecision);
      }
      last = ahead;
    }
  }

  [[nodiscard]] bool is_proved(std::span<const Sample> samples) const {
    std::vector<FootSample> feet;
    feet.reserve(samples.size());
    for (const Sample& sample : samples) feet.push_back({sample.t, sample.on_b});
    return is_gap_below(a_, b_, feet, kToleranceBand * limit_ + 4 * noise_);
  }

  [[nodiscard]] bool is_sharp(const Sample& end, double beyond) const {
    const Sample past = next(end, end.t + beyond);
    return past.t == 0 || past.t == 1 || past.gap > kOpenGap * limit_;
  }

  // Even steps across the range, taken outwards from the start. Empty if one is out of tolerance.
  [[nodiscard]] std::vector<Sample> even_samples(const Sample& start, Interval range) const {
    std::vector<Sample> samples;
    for (const int direction : {-1, 1}) {
      Sample last = start;
      for (int k = direction > 0 ? 1 : steps_ - 1; 0 < k && k < steps_; k += direction) {
        const double t = range.low + range.width() * k / steps_;
        if ((t > start.t) != (direction > 0)) continue;
        last = advance(last, t);
        if (last.gap > limit_) return {};
        samples.push_back(last);
      }
    }
    std::ranges::sort(samples, {}, &Sample::t);
    return samples;
  }

  // The point at which the gap starts to rise above that of the last two samples, `before` and
  // `inner`. It lies about a tolerance short of `outer`, where the gap reaches the limit.
  [[nodiscard]] Sample exact_end(const Sample& inner, const Sample& before,
                                 const Sample& outer) const {
    // A rise must stand out from the gap's own variation, and from a gap of zero.
    constexpr double kRise = 1.5;
    constexpr double kLeastRise = 1e-4;
    const double level = kRise * std::max(inner.gap, before.gap) + 2 * noise_ + kLeastRise * limit_;
    return outer.gap <= level ? outer : bisect(inner, outer.t, level, kEndPrecision);
  }

  [[nodiscard]] std::vector<PatchHit> as_contacts(const std::vector<Sample>& samples,
                                                  const std::array<Sample, 2>& outer) const {
    std::vector<PatchHit> contacts;
    for (std::size_t i = 0; i < samples.size(); ++i) {
      const Sample& left = i > 0 ? samples[i - 1] : outer[0];
      const Sample& right = i + 1 < samples.size() ? samples[i + 1] : outer[1];
      PatchHit& contact = contacts.emplace_back();
      contact.at = {samples[i].t, samples[i].on_b[0], samples[i].on_b[1]};
      contact.reach[0] = {left.t, right.t};
      std::array<Vec3, 2> tangents;
      b_.point(contact.at[1], contact.at[2], tangents);
      for (std::size_t j = 0; j < 2 && b_.degrees()[j] > 0; ++j) {
        const Interval feet = hull(hull(left.on_b[j], right.on_b[j]), contact.at[j + 1]);
        contact.reach[j + 1] =
            intersection(widened(feet, limit_ / std::max(length(tangents[j]), limit_)), {0, 1});
      }
      contact.enclosure = contact.reach;
      contact.gap = samples[i].gap;
      contact.kind = PatchHit::Kind::overlap_point;
    }
    return contacts;
  }

  const Patch& a_;
  const Patch& b_;
  double noise_;
  double limit_;  // The largest computed gap that counts as within the tolerance.
  int steps_;
};

}  // namespace

std::vector<PatchHit> march_along_overlap(const Patch& a, const Patch& b, const PatchHit& seed,
                                          double tolerance, OverlapEnds ends) {
  return OverlapMarcher(a, b, tolerance).march(seed, ends);
}

void minimize_gap(const Patch& a, const Patch& b, Interval range, PatchHit& contact) {
  constexpr int kSteps = 24;             // They shrink the range to about 1e-5 of its width.
  constexpr double kSection = 0.381966;  // 2 minus the golden ratio.
  Sample best = probe(a, b, contact.at[0], {contact.at[1], contact.at[2]});
  const auto try_at = [&](double t) {
    const Sample sample = probe(a, b, t, best.on_b);
    const bool is_better = sample.gap < best.gap;
    ((t < best.t) != is_better ? range.low : range.high) = is_better ? best.t : t;
    if (is_better) best = sample;
  };
  for (int step = 0; step < kSteps && range.width() > 0; ++step) {
    try_at(std::lerp(best.t, best.t < range.middle() ? range.high : range.low, kSection));
  }
  for (const double end : {0.0, 1.0}) {
    if (range.contains(end)) try_at(end);
  }
  if (!(best.gap < contact.gap)) return;
  contact.at = {best.t, best.on_b[0], best.on_b[1]};
  contact.gap = best.gap;
  for (std::size_t j = 0; j < contact.at.size(); ++j)
    contact.reach[j] = hull(contact.reach[j], contact.at[j]);
  contact.enclosure = contact.reach;
}

}  // namespace rootbox::solver
