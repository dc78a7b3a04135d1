// One of each kind of call that the library offers.
#pragma once

#include <string>
#include <vector>

#include "rootbox/rootbox.hpp"

namespace rootbox::testing {

/// Solids with planar, round and free-form faces, and with placed copies.
TopoDS_Shape assembly();

/// All that a round of calls gave, to the last bit.
struct Transcript {
  std::vector<double> numbers;
  std::string text;

  bool operator==(const Transcript&) const = default;
};

/// The calls on one geometry.
Transcript query(const Geometry& model, const Options& options = {});
/// The calls on `shape`, and those on formulas, systems and sketches. This function does no
/// arithmetic of its own, which the host's rounding mode could change.
Transcript use_everything(const TopoDS_Shape& shape, const Options& options = {});

}  // namespace rootbox::testing
