// The options that every query takes, and the statistics that it returns.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>

namespace rootbox {

/// How `solve` searches. docs/methods.md tells which method suits which system.
enum class Method : std::uint8_t {
  automatic,
  hyperplane,
  naive_lp,
  projected_polyhedron,
  bernstein_lp,
  box_consistency,
  cones,
  interval,
};

struct Progress;

/// The optional last argument of every query.
struct Options {
  /// Geometry closer than this distance counts as intersecting (default 1e-7). For `solve`, the
  /// width below which a box is not split (default 1e-8).
  std::optional<double> tolerance;
  /// Seconds after which the query returns what it has, with `complete` false.
  std::optional<double> time_limit;
  /// The most threads that the query may use. The result is the same for any number.
  int threads = 1;
  /// Polled during the search, from any of its threads. Returning true acts as the time limit does.
  std::function<bool()> cancelled;

  /// For `solve`.
  Method method = Method::automatic;
  /// Stop at the first hit or overlap along the curve, or at the first root that is proved
  /// `unique`.
  bool first = false;
  /// For `solve`: called before each box is examined, by one thread at a time.
  std::function<void(const Progress&)> progress;
};

/// What a query cost.
struct Stats {
  double seconds = 0;
  std::uint64_t boxes = 0;  ///< Regions that the search examined.
};

}  // namespace rootbox
