// The second step of an intersection: element hits whose reaches touch become one contact with
// their element.
#pragma once

#include <cstddef>
#include <vector>

#include "intersection/element_hits.hpp"

namespace rootbox::adapters {

/// Whether the proved roots of a contact add up to a crossing.
///
/// A root at an end of a parameter's range, or on the trimming, proves a crossing of b on one side
/// only, and counts as half. A seam or a neighbour supplies the other half; a free end does not.
/// Every element hit must pass b in the same sense, or a may have turned back within the tolerance.
class CrossingEvidence {
 public:
  /// The share of b that a root proves to be crossed, just before it and just after it along a.
  struct Shares {
    double before = 0;
    double after = 0;
  };

  CrossingEvidence() = default;
  CrossingEvidence(Shares shares, const Vec3& sense)
      : shares_(shares), sense_(sense), clash_(sense == Vec3{}) {}

  void add(const CrossingEvidence& other) {
    shares_ = {shares_.before + other.shares_.before, shares_.after + other.shares_.after};
    if (sense_ == Vec3{}) sense_ = other.sense_;
    clash_ = clash_ || other.clash_ || dot(sense_, other.sense_) < 0;
  }
  /// This evidence at a free end of b, where a partial share must not add to a neighbour's.
  [[nodiscard]] CrossingEvidence alone() const {
    CrossingEvidence result = *this;
    if (!proves_crossing()) result.shares_ = {};
    return result;
  }
  /// This evidence with the curve reversed.
  [[nodiscard]] CrossingEvidence backwards() const {
    CrossingEvidence result = *this;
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
  bool clash_ = false;  // Some sense is unknown, or two are opposed.
};

/// A connected part of the curve within the tolerance of one element.
struct Contact {
  ElementHit best;  ///< Preferably on the face, then a root, then of least gap.
  Interval reach;
  Interval reach_on_b;  ///< A range of the element's first parameter.
  CrossingEvidence evidence;

  bool is_merged = false;  ///< A hit, or a contact with the element's border, stands for it.
};

/// A range in which the curve overlaps one element, before trimming. The reach of each end goes
/// out as far as the two stay within the tolerance.
struct OverlapRange {
  ElementHit from;
  ElementHit to;
  double tolerance = 0;  ///< Of that element, whatever its ends come to lie on.

  [[nodiscard]] Interval reach() const {
    return hull(from.patch_hit.reach[0], to.patch_hit.reach[0]);
  }
};

struct Contacts {
  std::vector<Contact> contacts;  ///< Only those that may lie on their element.
  std::vector<OverlapRange> overlaps;
  std::vector<Interval> undecided;
};

/// Whether contacts at the two ends of a closed curve are one.
enum class Seams : std::uint8_t { joined, apart };

Contacts gather_contacts(const CurveQuery& query, ElementHits found, solver::Budget& budget,
                         Seams seams = Seams::joined);

}  // namespace rootbox::adapters
