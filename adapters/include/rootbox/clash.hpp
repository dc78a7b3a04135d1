// What `clashes` takes and returns. docs/clash.md has the full meaning of each field.
#pragma once

#include <TopoDS_Shape.hxx>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <gp_Pnt.hxx>
#include <string>
#include <utility>
#include <vector>

#include "rootbox/options.hpp"

namespace rootbox {

/// A shape where it is placed, and what its designer calls it.
struct Part {
  TopoDS_Shape shape;
  std::string name;  ///< In UTF-8. It may be empty.
};

/// The operand of `clashes`: the solids and closed shells of some parts. Each has its part's name.
/// rootbox/xcaf.hpp makes one from an XCAF document.
struct Assembly {
  /// One part with no name.
  // NOLINTNEXTLINE(google-explicit-constructor)
  Assembly(const TopoDS_Shape& shape) : parts{{shape, {}}} {}
  explicit Assembly(std::vector<Part> named) : parts(std::move(named)) {}

  std::vector<Part> parts;
};

struct ClashOptions : Options {
  ClashOptions() = default;
  ClashOptions(const Options& options) : Options(options) {}  // NOLINT(google-explicit-constructor)

  /// An interference up to this depth is a press fit, and counts as touching.
  double allow = 0;
  /// Seconds after which one pair becomes `unknown`.
  double pair_time_limit = 5;
  /// Called as pairs are done, by one thread at a time.
  std::function<void(std::size_t done, std::size_t total)> on_pair;
};

/// In the order of the result.
enum class Relation : std::uint8_t {
  interfering,  ///< Proved: `point` lies inside both solids by more than the tolerance.
  unknown,      ///< A limit stopped the check of this pair, or one of the solids is open.
  near,         ///< Apart, but by less than the gap.
  touching,     ///< They meet, and no point lies inside both by more than the tolerance.
};

struct Clash {
  /// Each is one solid or closed shell.
  Part a;
  Part b;
  Relation relation = Relation::unknown;
  /// Zero unless they are `near`.
  double distance = 0;
  /// Inside both, on both, or halfway between them.
  gp_Pnt point;
  /// Proved: the ball of this radius round `point` lies inside both. A layer of overlap is twice as
  /// thick.
  double depth = 0;
  /// The closest points of a `near` pair. Otherwise both are `point`.
  gp_Pnt on_a;
  gp_Pnt on_b;
  /// The corners of a box that holds the overlap of an `interfering` or `unknown` pair.
  gp_Pnt low;
  gp_Pnt high;
};

struct Clashes {
  /// False if some pair is `unknown`, or some solid is open.
  bool complete = true;
  /// Every pair that is not clear, the worst first.
  std::vector<Clash> pairs;
  /// The solids and shells whose faces do not close, so that they have no inside. Such a shell is
  /// only some surfaces: it is in no pair, and leaves the result complete.
  std::vector<Part> open;
  /// How many solids were checked.
  std::size_t solids = 0;
  Stats stats;
};

}  // namespace rootbox
