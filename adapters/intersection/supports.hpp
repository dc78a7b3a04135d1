// The third step of an intersection: contacts with a face and with its edges and vertices become
// one hit, on the element of lowest dimension that holds it. That element is the hit's support.
#pragma once

#include <vector>

#include "intersection/contacts.hpp"
#include "rootbox/intersection.hpp"

namespace rootbox::adapters {

/// A hit with its support on each operand.
struct PlacedHit {
  Place a;
  Place b;
  Interval reach;  ///< On a.
  CrossingEvidence evidence;
  Passage passage = Passage::none;
  /// The whole region of contact, with all elements of b, that holds this hit.
  Interval vicinity = reach;
  /// Whether the vicinity holds no other contact, and lies clear of the trimming.
  bool is_alone = false;
};

inline Passage opposite(Passage passage) {
  if (passage == Passage::none) return passage;
  return passage == Passage::enters ? Passage::leaves : Passage::enters;
}

/// An entry and an exit at one place cancel: at a vertex, where each edge takes its far side to be
/// outside, and at a face between two solids.
inline Passage together(Passage one, Passage other) {
  if (one == Passage::none) return other;
  return other == opposite(one) ? Passage::none : one;
}

/// The hits, by rising parameter of the curve.
std::vector<PlacedHit> place_hits(const CurveQuery& query, std::vector<Contact> contacts);

/// A place of b, moved to a vertex or an edge of its element if one holds it.
Place on_border(const CurveQuery& query, const Place& place);

/// An element hit as a touch, on the element of lowest dimension that holds it.
PlacedHit place_end(const CurveQuery& query, const ElementHit& element_hit);

}  // namespace rootbox::adapters
