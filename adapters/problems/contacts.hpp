// The second step: findings that touch become one contact with their element.
#pragma once

#include <cstddef>
#include <vector>

#include "problems/trace.hpp"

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

/// The contacts that may lie on their element. Stretches along which the curve seems to run on one
/// go to `undecided`, with the trace's own gaps, in place of a contact.
std::vector<Contact> gather_contacts(const Query& query, Trace trace, solver::Budget& budget,
                                     std::vector<Interval>& undecided);

}  // namespace rootbox::adapters
