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
  if (right) return ::testing::AssertionSuccess();
  auto failure = ::testing::AssertionFailure();
  failure << (result.complete ? "complete, " : "not complete, ") << result.overlaps.size()
          << " overlaps";
  for (const Hit& hit : result.hits) {
    failure << (hit.kind == kCrossing ? "\ncrossing at " : "\ntouch at ") << hit.a.point.X() << ' '
            << hit.a.point.Y() << ' ' << hit.a.point.Z();
    if (!hit.b.support.IsNull()) failure << " on type " << hit.b.support.ShapeType();
  }
  return failure;
}

}  // namespace rootbox::testing
