// Sections on several threads, under limits, and with bad operands.
#include <BRepAdaptor_Curve.hxx>
#include <BRepBuilderAPI_Transform.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepTools.hxx>
#include <Bnd_Box.hxx>
#include <algorithm>
#include <atomic>
#include <limits>
#include <sstream>

#include "adapters/section/sections.hpp"
#include "support/errors.hpp"

namespace rootbox::testing {
namespace {

std::string bytes_of(const TopoDS_Shape& shape) {
  std::ostringstream out;
  BRepTools::Write(shape, out);
  return out.str();
}

std::string bytes_of(const Section& section) {
  return summary_of(section) + bytes_of(edges_of(section));
}

class SectionLimits : public ::testing::Test {
 protected:
  static TopoDS_Shape turned(const TopoDS_Shape& shape) {
    gp_Trsf turn;
    turn.SetRotation(gp_Ax1({5, 3.2, 1}, {1, 2, 3}), 0.5);
    return BRepBuilderAPI_Transform(shape, turn);
  }

  static std::vector<gp_Pln> layers() {
    std::vector<gp_Pln> planes;
    for (int i = 0; i < 12; ++i) planes.emplace_back(gp_Pnt(3.3 + 0.4 * i, 0, 0), gp::DX());
    return planes;
  }

  // Each curve of the whole result is in the partial one, or in a region that is pending.
  static void expect_covered(const Section& whole, const Section& partial) {
    EXPECT_EQ(partial.complete, partial.pending.empty());
    EXPECT_TRUE(is_well_formed(partial));
    int lost = 0;
    for (const SectionCurve& curve : whole.curves) {
      const BRepAdaptor_Curve path(curve.edge);
      const gp_Pnt point = path.Value(std::lerp(path.FirstParameter(), path.LastParameter(), 0.4));
      const auto holds_it = [&](const PendingRegion& region) {
        Bnd_Box box(region.low, region.high);
        box.Enlarge(1e-4);
        return !box.IsOut(point);
      };
      if (std::ranges::none_of(partial.pending, holds_it) && distance_to(partial, point) > 1e-4)
        ++lost;
    }
    EXPECT_EQ(lost, 0) << summary_of(partial);
  }

  const TopoDS_Shape shape = real_solids()[1].shape;
  const Geometry rods{shape};
  const Geometry other{turned(shape)};
};

TEST_F(SectionLimits, AnyNumberOfThreadsGivesTheSameResult) {
  const std::string alone = bytes_of(section(rods, other));
  const std::vector<gp_Pln> planes = layers();
  for (const int threads : {2, 5}) {
    Options options;
    options.threads = threads;
    EXPECT_TRUE(bytes_of(section(Geometry(shape), other, options)) == alone);
    const std::vector<Section> slices = slice(Geometry(shape), planes, options);
    ASSERT_EQ(slices.size(), planes.size());
    for (std::size_t i = 0; i < planes.size(); ++i) {
      EXPECT_FALSE(slices[i].curves.empty());
      EXPECT_TRUE(bytes_of(slices[i]) == bytes_of(section(rods, endless(planes[i])))) << i;
    }
  }
}

TEST_F(SectionLimits, TheOperandsAreNotModified) {
  const std::string before = bytes_of(shape);
  EXPECT_FALSE(section(rods, other).curves.empty());
  EXPECT_TRUE(bytes_of(shape) == before);
}

TEST_F(SectionLimits, ATimeLimitLeavesTheRestPending) {
  Options options;
  options.time_limit = 1e-6;
  const Section partial = section(rods, other, options);
  EXPECT_FALSE(partial.complete);
  expect_covered(section(rods, other), partial);
}

TEST_F(SectionLimits, CancellingAtAnyMomentLosesNothing) {
  std::atomic<int> polls = 0;
  int last_poll = std::numeric_limits<int>::max();
  Options options;
  options.cancelled = [&] { return ++polls > last_poll; };
  const Section whole = section(rods, other, options);
  ASSERT_TRUE(is_closed(whole));
  const int all_polls = polls;
  for (const int eighths : {0, 1, 3, 5, 7}) {
    SCOPED_TRACE(eighths);
    polls = 0;
    last_poll = all_polls * eighths / 8;
    const Section partial = section(rods, other, options);
    EXPECT_FALSE(eighths == 0 && partial.complete);
    expect_covered(whole, partial);
  }
}

TEST_F(SectionLimits, CancelledSlicesAreAllReturnedAndPending) {
  Options options;
  options.cancelled = [] { return true; };
  const std::vector<Section> whole = slice(rods, layers());
  const std::vector<Section> partial = slice(rods, layers(), options);
  ASSERT_EQ(partial.size(), whole.size());
  EXPECT_FALSE(partial.back().complete);
  for (std::size_t i = 0; i < whole.size(); ++i) expect_covered(whole[i], partial[i]);
}

TEST(SectionOperands, BadOnesAreRefusedWithTheCause) {
  const Geometry box(BRepPrimAPI_MakeBox(1, 1, 1).Shape());
  for (const Geometry& bad : {Geometry(gp_Lin()), Geometry(gp_Pnt()), Geometry(gp_Pnt2d())}) {
    EXPECT_THAT([&] { section(box, bad); }, fails_with("has no face or surface"));
    EXPECT_THAT([&] { section(bad, box); }, fails_with("has no face or surface"));
    EXPECT_THAT([&] { slice(bad, {gp_Pln()}); }, fails_with("has no face or surface"));
  }
  Options options;
  options.tolerance = -1;
  EXPECT_THAT([&] { section(box, box, options); }, fails_with("tolerance"));
  EXPECT_THAT([&] { slice(box, {gp_Pln()}, options); }, fails_with("tolerance"));
  EXPECT_THROW(slice(box, {gp_Pln({0, 0, std::nan("")}, gp::DZ())}), Error);
  EXPECT_THAT([&] { intersect(box, box); }, fails_with("section"));
  EXPECT_TRUE(slice(box, {}).empty());
}

}  // namespace
}  // namespace rootbox::testing
