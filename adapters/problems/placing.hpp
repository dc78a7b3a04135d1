// The third step: contacts with a face and with its edges and vertices become one hit, on the
// element of lowest dimension that holds it.
#pragma once

#include <vector>

#include "problems/contacts.hpp"

namespace rootbox::adapters {

struct PlacedHit {
  Place a;
  Place b;
  Interval reach;  ///< On a.
  Evidence evidence;
};

/// The hits, by rising parameter of the curve.
std::vector<PlacedHit> place_hits(const Query& query, std::vector<Contact> contacts);

}  // namespace rootbox::adapters
