#include "sketch/relaxation/arc_set.hpp"

#include "interval/elementary.hpp"
#include "interval/exact.hpp"

namespace rootbox::solver {
namespace {

// `arc`, moved by whole periods to lie nearest to `other`.
Interval next_to(Interval other, Interval arc, double period) {
  return exact_sum(arc, period * std::round((other.middle() - arc.middle()) / period));
}

}  // namespace

ArcSet::ArcSet(Interval arc, double period) : count_(0) {
  add(arc);
  if (period < kFullTurn) add(exact_sum(arc, period));
}

double ArcSet::width() const {
  double sum = 0;
  for (const Interval arc : arcs()) sum += arc.width();
  return sum;
}

std::optional<Interval> ArcSet::axis() const {
  Interval axis = arcs_[0];
  for (const Interval arc : arcs()) axis = hull(axis, next_to(axis, arc, kHalfTurn));
  return axis.width() < kNarrowArc ? std::optional(axis) : std::nullopt;
}

void ArcSet::add(Interval arc) {
  for (std::size_t k = count_; k-- > 0;) {
    const Interval near = next_to(arc, arcs_[k], kFullTurn);
    if (count_ < kMostArcs && !widened(near, kNarrowArc / 2).meets(arc)) continue;
    arc = hull(arc, near);
    arcs_[k] = arcs_[--count_];
  }
  if (arc.width() >= kFullTurn) {
    *this = {};
  } else {
    arcs_[count_++] = exact_sum(arc, -kFullTurn * std::floor(arc.low / kFullTurn));
  }
}

ArcSet ArcSet::turned(Interval turn, double period) const {
  ArcSet result;
  if (is_whole()) return result;
  result.count_ = 0;
  for (const Interval arc : arcs()) {
    result.add(exact_sum(arc, turn));
    if (period < kFullTurn) result.add(exact_sum(exact_sum(arc, turn), period));
  }
  return result;
}

ArcSet ArcSet::combined(double p, const ArcSet& other, double q) const {
  ArcSet result;
  result.count_ = 0;
  for (const Interval x : arcs()) {
    for (const Interval y : other.arcs())
      result.add(exact_sum(exact_product(p, x), exact_product(q, y)));
  }
  return result;
}

ArcSet ArcSet::halved() const {
  ArcSet result;
  result.count_ = 0;
  for (const Interval arc : arcs()) {
    for (const double shift : {0.0, kHalfTurn})
      result.add(exact_sum(exact_product(0.5, arc), shift));
  }
  return is_whole() ? *this : result;
}

ArcSet ArcSet::meet(const ArcSet& other, double slack) const {
  if (is_whole() || other.is_whole()) return is_whole() ? other : *this;
  ArcSet result;
  result.count_ = 0;
  for (const Interval arc : arcs()) {
    for (const Interval second : other.arcs()) {
      for (const double shift : {-kFullTurn, 0.0, kFullTurn}) {
        const Interval moved = exact_sum(second, shift);
        if (moved.low - slack > arc.high || moved.high + slack < arc.low) continue;
        result.add(
            {std::clamp(moved.low, arc.low, arc.high), std::clamp(moved.high, arc.low, arc.high)});
      }
    }
  }
  return result;
}

double distance_from(Interval arc, double angle, double period) {
  const double turns = (angle - (arc.low + arc.high) / 2) / period;
  return std::max(0.0, period * std::abs(turns - std::nearbyint(turns)) - arc.width() / 2);
}

std::array<Interval, 2> unit_vector(Interval degrees) {
  const double quarters = std::round(degrees.middle() / kRightAngle);
  const Interval rest = exact_sum(degrees, -kRightAngle * quarters);
  std::array<Interval, 2> vector{1, 0};
  if (rest != Interval(0)) vector = {cos(rest * kPi / kHalfTurn), sin(rest * kPi / kHalfTurn)};
  for (int k = static_cast<int>(quarters - 4 * std::floor(quarters / 4)); k > 0; --k)
    vector = {-vector[1], vector[0]};
  return vector;
}

}  // namespace rootbox::solver
