// Computes the orientation of a face's loops, from bounds on their signed areas.
#pragma once

#include "topology/trim.hpp"

namespace rootbox::adapters {

/// Whether it is proved that every loop runs clockwise, so that the face is what lies outside them.
/// A sliver counts as an outer loop, since sloppy pcurves decide its sign.
bool are_all_holes(const Loops& loops);

}  // namespace rootbox::adapters
