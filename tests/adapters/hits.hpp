// Short ways to state what an intersection should give.
#pragma once

#include <gtest/gtest.h>

#include <optional>
#include <vector>

#include "rootbox/rootbox.hpp"

namespace rootbox::testing {

struct Expected {
  gp_Pnt point;
  std::optional<HitKind> kind{};
  std::optional<TopAbs_ShapeEnum> support{};  ///< On b.
};

inline constexpr HitKind kCrossing = HitKind::crossing;
inline constexpr HitKind kTouch = HitKind::touch;

inline Geometry line(const gp_Pnt& point, const gp_Dir& direction) {
  return Geometry(gp_Lin(point, direction));
}

inline ::testing::AssertionResult failure_of(const Intersection& result) {
  auto failure = ::testing::AssertionFailure();
  failure << (result.complete ? "complete" : "not complete");
  const auto add = [&](const char* what, const Hit& hit) {
    failure << '\n'
            << what << hit.a.point.X() << ' ' << hit.a.point.Y() << ' ' << hit.a.point.Z() << " ("
            << hit.a.u << ')';
    if (!hit.b.support.IsNull()) failure << " on type " << hit.b.support.ShapeType();
  };
  for (const Hit& hit : result.hits) add(hit.kind == kCrossing ? "crossing at " : "touch at ", hit);
  for (const Overlap& overlap : result.overlaps) {
    add("overlap from ", overlap.from);
    add("overlap to ", overlap.to);
  }
  return failure;
}

/// The result is complete, and is this one overlap.
inline ::testing::AssertionResult has_overlap(const Intersection& result, const gp_Pnt& from,
                                              const gp_Pnt& to, double within = 1e-8) {
  const bool right = result.complete && result.hits.empty() && result.overlaps.size() == 1 &&
                     result.overlaps[0].from.a.point.Distance(from) <= within &&
                     result.overlaps[0].to.a.point.Distance(to) <= within;
  return right ? ::testing::AssertionSuccess() : failure_of(result);
}

/// The result is complete and has exactly these hits, in this order.
inline ::testing::AssertionResult has_hits(const Intersection& result,
                                           const std::vector<Expected>& expected,
                                           double within = 1e-9) {
  bool right = result.complete && result.overlaps.empty() && result.hits.size() == expected.size();
  for (std::size_t i = 0; right && i < expected.size(); ++i) {
    const Hit& hit = result.hits[i];
    right = hit.a.point.Distance(expected[i].point) <= within &&
            hit.kind == expected[i].kind.value_or(hit.kind) &&
            (!expected[i].support || hit.b.support.ShapeType() == expected[i].support);
  }
  return right ? ::testing::AssertionSuccess() : failure_of(result);
}

}  // namespace rootbox::testing
