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
  Evidence() = default;
  Evidence(double share, const Vec3& sense)
      : share_(share), sense_(sense), clash_(sense == Vec3{}) {}

  void add(const Evidence& other) {
    share_ += other.share_;
    if (sense_ == Vec3{}) sense_ = other.sense_;
    clash_ = clash_ || other.clash_ || dot(sense_, other.sense_) < 0;
  }
  [[nodiscard]] bool proves_crossing() const { return share_ >= 1 && !clash_; }

 private:
  double share_ = 0;
  Vec3 sense_;
  bool clash_ = false;
};

/// A connected stretch of the curve within the tolerance of one element.
struct Contact {
  Finding best;  ///< On the face if any is; then a root, or else the closest approach.
  Interval reach;
  Interval reach_on_b;  ///< Of its first parameter.
  Evidence evidence;
  bool may_hide_root = false;
  bool is_spoken_for = false;  ///< By a hit, or by a contact with its border.
};

/// Stretches along which the curve seems to run on an element go to `undecided`, with the trace's
/// own gaps, in place of a contact.
std::vector<Contact> gather_contacts(const Query& query, Trace trace,
                                     std::vector<Interval>& undecided);

}  // namespace rootbox::adapters
