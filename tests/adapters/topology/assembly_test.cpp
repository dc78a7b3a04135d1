// An assembly of placed parts must answer as a copy does whose placements are baked into its
// geometry.
#include <gtest/gtest.h>

#include <BRepAlgoAPI_Cut.hxx>
#include <BRepBuilderAPI_NurbsConvert.hxx>
#include <BRepBuilderAPI_Transform.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <BRepPrimAPI_MakePrism.hxx>
#include <BRepPrimAPI_MakeTorus.hxx>
#include <BRep_Builder.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS_Compound.hxx>
#include <algorithm>
#include <array>
#include <gp_Ax3.hxx>
#include <vector>

#include "adapters/specimens.hpp"
#include "rootbox/rootbox.hpp"
#include "topology/shape_index.hpp"

namespace rootbox::testing {
namespace {

TopoDS_Shape compound_of(const std::vector<TopoDS_Shape>& parts) {
  const BRep_Builder builder;
  TopoDS_Compound compound;
  builder.MakeCompound(compound);
  for (const TopoDS_Shape& part : parts) builder.Add(compound, part);
  return compound;
}

// Each lies within 2 of the origin.
const std::array<TopoDS_Shape, 3>& parts() {
  static const std::array<TopoDS_Shape, 3> made_once{
      BRepAlgoAPI_Cut(BRepPrimAPI_MakeBox(gp_Pnt(-1, -1, 0), 2, 2, 1),
                      BRepPrimAPI_MakeCylinder(0.5, 1))
          .Shape(),
      BRepPrimAPI_MakeTorus(1.2, 0.5).Shape(),
      BRepBuilderAPI_NurbsConvert(BRepPrimAPI_MakeCylinder(1, 1.5)).Shape()};
  return made_once;
}

// A shape, prepared, with its sub-shapes numbered.
struct Numbered {
  explicit Numbered(const TopoDS_Shape& shape) : geometry(shape) {
    for (const TopAbs_ShapeEnum type : {TopAbs_FACE, TopAbs_EDGE, TopAbs_VERTEX})
      TopExp::MapShapes(shape, type, supports);
  }

  Geometry geometry;
  adapters::ShapeIndex supports;
};

struct Twins {
  Numbered placed;
  Numbered baked;
  std::vector<gp_Pnt> centres;
};

void expect_same(const Twins& twins, const Location& placed, const Location& baked) {
  EXPECT_LT(placed.point.Distance(baked.point), 1e-6);
  const int number = twins.placed.supports.FindIndex(placed.support);
  ASSERT_GT(number, 0);
  EXPECT_EQ(number, twins.baked.supports.FindIndex(baked.support));
  if (placed.support.ShapeType() == TopAbs_FACE) {
    EXPECT_EQ(placed.support.Orientation(), twins.placed.supports(number).Orientation());
  }
}

void expect_same_hits(const Twins& twins, const Geometry& line) {
  const Intersection placed = intersect(line, twins.placed.geometry);
  const Intersection baked = intersect(line, twins.baked.geometry);
  ASSERT_TRUE(placed.complete && baked.complete);
  ASSERT_EQ(placed.hits.size(), baked.hits.size());
  for (std::size_t i = 0; i < placed.hits.size(); ++i) {
    expect_same(twins, placed.hits[i].b, baked.hits[i].b);
    EXPECT_EQ(placed.hits[i].kind, baked.hits[i].kind);
    EXPECT_EQ(placed.hits[i].passage, baked.hits[i].passage);
  }
}

void expect_same_distances(const Twins& twins, const Geometry& other) {
  const Distance baked = closest(other, twins.baked.geometry);
  const Distance to = closest(other, twins.placed.geometry);
  const Distance from = closest(twins.placed.geometry, other);
  for (const Distance* placed : {&to, &from}) {
    ASSERT_TRUE(placed->complete && baked.complete);
    EXPECT_NEAR(placed->distance, baked.distance, 1e-7);
    EXPECT_EQ(placed->inside, baked.inside);
    EXPECT_EQ(placed->pairs.size(), baked.pairs.size());
  }
  if (baked.pairs.size() > 1 || baked.distance < 1e-7) return;
  expect_same(twins, to.pairs[0].b, baked.pairs[0].b);
  expect_same(twins, from.pairs[0].a, baked.pairs[0].b);
}

gp_Trsf motion_to(const gp_Pnt& place, Random& random) {
  gp_Trsf motion;
  motion.SetDisplacement(gp_Ax3(), gp_Ax3(place, any_direction(random), any_direction(random)));
  return motion;
}

void expect_same_answers(const Twins& twins, Random& random) {
  for (const gp_Pnt& centre : twins.centres) {
    for (int trial = 0; trial < 8; ++trial) {
      const gp_Pnt point(centre.XYZ() + any_point(random, 1.2).XYZ());
      expect_same_hits(twins, Geometry(gp_Lin(point, any_direction(random))));
      expect_same_distances(twins, Geometry(point));
      EXPECT_EQ(classify(Geometry(point), twins.placed.geometry).state,
                classify(Geometry(point), twins.baked.geometry).state);
    }
    const TopoDS_Shape block = BRepPrimAPI_MakeBox(0.3, 0.4, 0.5);
    const gp_Trsf motion = motion_to(gp_Pnt(centre.XYZ() + any_point(random, 2).XYZ()), random);
    expect_same_distances(twins, Geometry(block.Moved(motion)));
    expect_same_distances(twins, Geometry(BRepBuilderAPI_Transform(block, motion, true).Shape()));
  }
}

// Six parts in a row. `change` acts on the fourth before it is placed.
Twins row_of_parts(Random& random, const gp_Trsf& change = {}) {
  std::vector<TopoDS_Shape> placed;
  std::vector<TopoDS_Shape> baked;
  std::vector<gp_Pnt> centres;
  for (std::size_t i = 0; i < 6; ++i) {
    centres.emplace_back(100 + 6.0 * static_cast<double>(i), -40, 7);
    const gp_Trsf motion = motion_to(centres.back(), random) * (i == 3 ? change : gp_Trsf());
    placed.push_back(parts()[i % 3].Moved(motion, false));
    baked.push_back(BRepBuilderAPI_Transform(parts()[i % 3], motion, true));
  }
  return {Numbered(compound_of(placed)), Numbered(compound_of(baked)), centres};
}

TEST(Assembly, PlacedPartsAnswerAsBakedOnes) {
  for (std::uint64_t seed = 0; seed < 5; ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    Random random(seed);
    expect_same_answers(row_of_parts(random), random);
  }
}

TEST(Assembly, MirroredAndScaledPartsAnswerAsBakedOnes) {
  Random random(7);
  std::array<gp_Trsf, 2> changes;
  changes[0].SetMirror(gp_Ax2());
  changes[1].SetScale({}, 1.25);
  for (const gp_Trsf& change : changes) expect_same_answers(row_of_parts(random, change), random);
}

TEST(Assembly, NestedLocationsAreComposed) {
  Random random(8);
  const gp_Trsf inner = motion_to({3, 0, 0}, random);
  const gp_Trsf outer = motion_to({0, 50, 0}, random);
  const TopoDS_Shape pair =
      compound_of({parts()[0].Moved(inner), parts()[0].Moved(inner.Inverted())});
  const auto baked = [&](const gp_Trsf& motion) {
    return BRepBuilderAPI_Transform(parts()[0], motion, true).Shape();
  };
  expect_same_answers(
      {Numbered(compound_of({pair, pair.Moved(outer)})),
       Numbered(compound_of({baked(inner), baked(inner.Inverted()), baked(outer * inner),
                             baked(outer * inner.Inverted())})),
       {gp_Pnt().Transformed(inner), gp_Pnt().Transformed(outer * inner)}},
      random);
}

TEST(Assembly, APartThatIsListedTwiceCountsOnce) {
  Random random(9);
  const gp_Trsf motion = motion_to({9, 0, 0}, random);
  const TopoDS_Shape part = parts()[0].Moved(motion);
  const TopoDS_Shape baked = BRepBuilderAPI_Transform(parts()[0], motion, true);
  expect_same_answers({Numbered(compound_of({part, parts()[1], part})),
                       Numbered(compound_of({baked, parts()[1]})),
                       {{9, 0, 0}}},
                      random);
}

// A prism's top is its bottom at another location. So the top of one copy is the very face that is
// the bottom of the next.
TEST(Assembly, AFaceThatTwoPartsShareIsHitOnce) {
  const TopoDS_Shape square = TopExp_Explorer(BRepPrimAPI_MakeBox(1, 1, 1), TopAbs_FACE).Current();
  BRepPrimAPI_MakePrism prism(square, gp_Vec(2, 0, 0));
  const TopLoc_Location step = prism.LastShape().Location();
  ASSERT_TRUE(prism.FirstShape().Moved(step).IsSame(prism.LastShape()));
  const Geometry stack(compound_of({prism.Shape(), prism.Shape().Moved(step)}));
  const Intersection found = intersect(Geometry(gp_Lin({0, 0.3, 0.4}, gp::DX())), stack);
  ASSERT_EQ(found.hits.size(), 3);
  EXPECT_TRUE(found.hits[1].b.support.IsSame(prism.LastShape()));
  EXPECT_EQ(found.hits[0].passage, Passage::enters);
  EXPECT_EQ(found.hits[2].passage, Passage::leaves);
  EXPECT_NEAR(found.hits[2].a.u, 4, 1e-12);
  EXPECT_EQ(closest(Geometry(gp_Pnt(2.1, 0.5, 0.5)), stack).pairs.size(), 1);
}

}  // namespace
}  // namespace rootbox::testing
