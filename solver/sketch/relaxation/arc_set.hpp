// A set of directions in the plane, enclosed by a few arcs of the unit circle. Angles are in
// degrees, so that right angles are exact.
#pragma once

#include <array>
#include <optional>
#include <span>

#include "interval/interval.hpp"

namespace rootbox::solver {

inline constexpr double kRightAngle = 90;
inline constexpr double kHalfTurn = 180;
inline constexpr double kFullTurn = 360;
inline constexpr double kDegreesPerRadian = kHalfTurn / kPi.low;
/// An arc narrower than this is one direction: it is not split, and gives linear equations.
inline constexpr double kNarrowArc = 1e-6;

class ArcSet {
 public:
  /// All directions.
  ArcSet() = default;
  /// The angles that equal a member of `arc` modulo `period`, which is a half or a full turn.
  ArcSet(Interval arc, double period);

  [[nodiscard]] std::span<const Interval> arcs() const { return std::span(arcs_).first(count_); }
  /// The sum of the arcs' widths.
  [[nodiscard]] double width() const;
  [[nodiscard]] bool is_whole() const { return count_ == 1 && arcs_[0].width() >= kFullTurn; }
  /// Whether each arc is narrow.
  [[nodiscard]] bool is_discrete() const { return width() < kNarrowArc; }
  /// An arc that holds the set modulo a half turn, if a narrow one does.
  [[nodiscard]] std::optional<Interval> axis() const;

  /// Encloses the sums of a member and an angle that equals one of `turn` modulo `period`.
  [[nodiscard]] ArcSet turned(Interval turn, double period) const;
  /// Encloses the sums p x + q y, for x in this set and y in the other. p and q are whole.
  [[nodiscard]] ArcSet combined(double p, const ArcSet& other, double q) const;
  /// Encloses the angles whose double is a member.
  [[nodiscard]] ArcSet halved() const;
  /// Encloses the intersection. Arcs that miss each other by less than `slack` count as meeting.
  [[nodiscard]] ArcSet meet(const ArcSet& other, double slack) const;

 private:
  // Enough for the four directions of an angle whose side is open. With more, arcs are merged.
  static constexpr std::size_t kMostArcs = 6;

  void add(Interval arc);

  std::array<Interval, kMostArcs> arcs_{Interval(0, kFullTurn)};  // Each begins in about [0, 360).
  std::size_t count_ = 1;
};

/// How far `angle` lies outside `arc`, modulo `period`. Not a bound.
double distance_from(Interval arc, double angle, double period = kFullTurn);

/// Encloses the cosine and the sine, exactly at a multiple of a right angle.
std::array<Interval, 2> unit_vector(Interval degrees);

}  // namespace rootbox::solver
