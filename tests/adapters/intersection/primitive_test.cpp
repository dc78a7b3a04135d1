// A line's hits on primitives, found in closed form, must be those of the same segment as a spline.
#include <gtest/gtest.h>

#include <BRepBuilderAPI_MakeFace.hxx>
#include <Geom_Line.hxx>
#include <Geom_TrimmedCurve.hxx>
#include <TopoDS_Face.hxx>
#include <algorithm>

#include "adapters/designed.hpp"
#include "adapters/hits.hpp"

namespace rootbox::testing {
namespace {

// Where along the line an intersection has a contact. Both operands have the line's parameter.
bool has_contact_at(const Intersection& result, const Hit& wanted) {
  // A tangent stays within the tolerance for about its square root.
  const auto is_near = [&](const Hit& hit) {
    const bool is_sharp = hit.kind == kCrossing && wanted.kind == kCrossing;
    return std::abs(hit.a.u - wanted.a.u) < (is_sharp ? 1e-6 : 1e-2);
  };
  return std::ranges::any_of(result.hits, is_near) ||
         std::ranges::any_of(result.overlaps, [&](const Overlap& overlap) {
           return overlap.from.a.u - 1e-2 < wanted.a.u && wanted.a.u < overlap.to.a.u + 1e-2;
         });
}

::testing::AssertionResult holds_all(const Intersection& result, const Intersection& wanted) {
  std::vector<Hit> hits = wanted.hits;
  for (const Overlap& overlap : wanted.overlaps)
    hits.insert(hits.end(), {overlap.from, overlap.to});
  if (result.complete &&
      std::ranges::all_of(hits, [&](const Hit& hit) { return has_contact_at(result, hit); }))
    return ::testing::AssertionSuccess();
  return failure_of(result) << "\nbeside " << failure_of(wanted).message();
}

TEST(Primitives, LinesAgreeWithTheGeneralSearch) {
  for (std::uint64_t seed = 0; seed < 3000; ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    Random random(seed);
    Design design(random);
    const Handle(Geom_Surface) surface = design.surface();
    const int form = random.whole(0, 2);
    const Geometry model =
        form == 0
            ? Geometry(surface)
            : Geometry(
                  BRepBuilderAPI_MakeFace(form == 1 ? surface : as_spline(surface), 1e-7).Face());
    const Handle(Geom_Curve) segment =
        new Geom_TrimmedCurve(new Geom_Line(design.frame().Axis()), -9, 9);
    const Intersection found = intersect(Geometry(segment), model);
    const Intersection general = intersect(Geometry(as_spline(segment)), model);
    EXPECT_TRUE(holds_all(found, general));
    EXPECT_TRUE(holds_all(general, found));
    for (const Hit& hit : found.hits) EXPECT_LT(hit.a.point.Distance(hit.b.point), 1e-6);
  }
}

}  // namespace
}  // namespace rootbox::testing
