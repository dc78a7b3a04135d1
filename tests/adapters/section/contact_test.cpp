// Curves that hide beside a contact: the outline of a flat part, and a crossing near a tangency.
#include <gp_Pln.hxx>

#include "adapters/dented_sheet.hpp"
#include "adapters/section/sections.hpp"

namespace rootbox::testing {
namespace {

TEST(SectionBesideContact, ASharedRegionHasItsOutlineAlongCreases) {
  for (const double depth : {1.0, -1e-3}) {
    const Section result = section(Geometry(face_on(dented_sheet(1, depth))), endless(gp_Pln()));
    EXPECT_TRUE(is_closed(result));
    EXPECT_EQ(result.overlaps.size(), 1U);
    EXPECT_NEAR(length_of(result), 4 * 10 + 4 * 2, 1e-4) << summary_of(result);
  }
}

TEST(SectionBesideContact, ACrossingBesideATangentLineIsFound) {
  const Section result =
      section(Geometry::surface("u, v, u^2 * (u - 0.1)", {-1, 1.1}, {-5, 5}), endless(gp_Pln()));
  EXPECT_TRUE(result.complete);
  EXPECT_LT(distance_to(result, {0.1, 1, 0}), 1e-5);
  EXPECT_LT(distance_to(result, {0, 1, 0}), 1e-2);
}

}  // namespace
}  // namespace rootbox::testing
