// The second step: findings that touch become one contact with their element.
#pragma once

#include <cstddef>
#include <vector>

#include "intersection/element_hits.hpp"

namespace rootbox::adapters {

/// Whether the proved roots of a contact add up to a crossing.
///
/// A root at an end of a parameter's range, or on the trimming, speaks for one side only and counts
/// as half. A seam or a neighbour supplies the other half; a free end does not. Every finding must
/// pass b in the same sense, or a may have turned back within the tolerance.
class Evidence {
 public:
  /// The share of b that a root speaks for, just before it and just after it along a.
  struct Shares {
    double before = 0;
    double after = 0;
  };

  Evidence() = default;
  Evidence(Shares shares, const Vec3& sense)
      : shares_(shares), sense_(sense), clash_(sense == Vec3{}) {}

  void add(const Evidence& other) {
    shares_ = {shares_.before + other.shares_.before, shares_.after + other.shares_.after};
    if (sense_ == Vec3{}) sense_ = other.sense_;
    clash_ = clash_ || other.clash_ || dot(sense_, other.sense_) < 0;
  }
  /// The same, where b does not go on: less than a whole adds nothing to a neighbour's share.
  [[nodiscard]] Evidence alone() const {
    Evidence result = *this;
    if (!proves_crossing()) result.shares_ = {};
    return result;
  }
  /// The same for a curve that runs the other way.
  [[nodiscard]] Evidence backwards() const {
    Evidence result = *this;
    result.shares_ = {shares_.after, shares_.before};
    result.sense_ = -sense_;
    return result;
  }
  [[nodiscard]] const Vec3& sense() const { return sense_; }
  [[nodiscard]] bool proves_crossing() const {
    return shares_.before >= 1 && shares_.after >= 1 && !clash_;
  }

 private:
  Shares shares_;
  Vec3 sense_;
  bool clash_ = false;
};

/// A connected stretch of the curve within the tolerance of one element.
struct Contact {
  Finding best;  ///< On the face if any is; then a root, or else the closest approach.
  Interval reach;
  Interval reach_on_b;  ///< Of its first parameter.
  Evidence evidence;

  bool is_spoken_for = false;  ///< By a hit, or by a contact with its border.
};

/// A stretch along which the curve runs on one element, before trimming. The reach of each end goes
/// out as far as the two stay within the tolerance.
struct Shared {
  Finding from;
  Finding to;
  double tolerance = 0;  ///< Of that element, whatever its ends come to lie on.

  [[nodiscard]] Interval reach() const { return hull(from.meeting.reach[0], to.meeting.reach[0]); }
};

struct Gathered {
  std::vector<Contact> contacts;  ///< Those that may lie on their element.
  std::vector<Shared> stretches;
  std::vector<Interval> undecided;
};

/// Whether contacts at the two ends of a closed curve are one.
enum class Seams : std::uint8_t { joined, apart };

Gathered gather_contacts(const Query& query, Trace trace, solver::Budget& budget,
                         Seams seams = Seams::joined);

}  // namespace rootbox::adapters
