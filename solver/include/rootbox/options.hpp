#pragma once

#include <cstdint>
#include <functional>
#include <optional>

namespace rootbox {

/// The optional last argument of every query.
struct Options {
  /// Geometry closer than this meets (default 1e-7). For `solve`, the width below which a box is
  /// not split (default 1e-8).
  std::optional<double> tolerance;
  /// Seconds after which the query returns what it has, with `complete` false.
  std::optional<double> time_limit;
  /// The most threads that the query may use. The result does not depend on it.
  int threads = 1;
  /// Polled during the search, from any of its threads. Returning true acts as the time limit does.
  std::function<bool()> cancelled;
};

/// What a query cost.
struct Stats {
  double seconds = 0;
  std::uint64_t boxes = 0;  ///< Regions that the search examined.
};

}  // namespace rootbox
