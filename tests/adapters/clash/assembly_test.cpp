// Clashes of buried and repeated parts, of shells and open solids, in whole assemblies, and at
// limits.
#include <BRep_Builder.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS_Shell.hxx>
#include <TopoDS_Solid.hxx>
#include <cmath>
#include <limits>
#include <set>

#include "adapters/clash/bodies.hpp"
#include "support/errors.hpp"
#include "support/random.hpp"

namespace rootbox::testing {
namespace {

Body cube(double x, double side = 10) { return block({x, 0, 0}, {x + side, side, side}); }

std::vector<Body> specimens() {
  std::vector<Body> bodies{block({-3, -2, -1}, {3, 2, 1}), ball({}, 3), pin(2, -3, 3), torus(3, 1),
                           turned({{0, -2}, {3, 2}, {0, 2}})};
  for (std::size_t i = 0, count = bodies.size(); i < count; ++i)
    bodies.push_back(as_nurbs(bodies[i]));
  return bodies;
}

TopoDS_Shape shell_of(const Body& body) {
  return TopExp_Explorer(body.shape, TopAbs_SHELL).Current();
}

TopoDS_Shape open_shell_of(const Body& body) {
  const BRep_Builder builder;
  TopoDS_Shell shell;
  builder.MakeShell(shell);
  TopExp_Explorer face(body.shape, TopAbs_FACE);
  for (face.Next(); face.More(); face.Next()) builder.Add(shell, face.Current());
  return shell;
}

TopoDS_Shape open_solid_of(const Body& body) {
  const BRep_Builder builder;
  TopoDS_Solid solid;
  builder.MakeSolid(solid);
  builder.Add(solid, open_shell_of(body));
  return solid;
}

// Placed copies of one ball. No two are within 1e-3 of touching.
struct Balls {
  explicit Balls(int count) {
    Random random(1);
    const Body one = ball({}, 1);
    while (std::ssize(centres) < count) {
      const gp_Pnt centre{random.between(0, 9), random.between(0, 9), random.between(0, 9)};
      if (std::ranges::any_of(
              centres, [&](const gp_Pnt& p) { return std::abs(p.Distance(centre) - 2) < 1e-3; }))
        continue;
      parts.push_back({shifted(one, centre.XYZ()).shape, std::to_string(centres.size())});
      centres.push_back(centre);
    }
  }

  std::vector<gp_Pnt> centres;
  std::vector<Part> parts;
};

TEST(Clashes, ABuriedPartInterferes) {
  const Body outer = block({-9, -8, -7}, {7, 8, 9});
  for (const Body& inner : specimens()) {
    EXPECT_TRUE(interferes(clashes(outer.shape, inner.shape), outer, inner));
    EXPECT_TRUE(interferes(clashes(inner.shape, outer.shape), inner, outer));
  }
}

TEST(Clashes, APartInACavityIsClear) {
  const Body outer = hollow(block({-9, -8, -7}, {7, 8, 9}), ball({}, 6));
  for (const Body& inner : specimens()) {
    EXPECT_EQ(relations_of(clashes(outer.shape, inner.shape, 1)), "");
    EXPECT_EQ(relations_of(clashes(inner.shape, outer.shape, 1)), "");
  }
}

TEST(Clashes, APartThatFillsItsCavityTouches) {
  for (const Body& inner : {ball({}, 3), pin(2, -3, 3), torus(3, 1), cube(0, 2)})
    EXPECT_EQ(relations_of(clashes(hollow(ball({}, 9), inner).shape, inner.shape)), "touching");
}

TEST(Clashes, APartPlacedTwiceInterferes) {
  for (const Body& body : specimens()) {
    EXPECT_TRUE(interferes(clashes(compound_of({body.shape, body.shape})), body, body));
    EXPECT_TRUE(interferes(clashes(body.shape, moved(body, {}).shape), body, body));
  }
}

TEST(Clashes, AFlushPartInsideInterferes) {
  const std::vector<std::pair<Body, Body>> pairs{{cube(0), block({0, 0, 0}, {10, 10, 4})},
                                                 {cube(0), cube(0, 1)},
                                                 {pin(3, 0, 9), pin(3, 2, 4)},
                                                 {pin(3, 0, 9), pin(3, 7, 20)},
                                                 {pin(3, 0, 9), ball({0, 0, 3}, 3)},
                                                 {pin(4, -1, 1), torus(3, 1)}};
  for (const auto& [a, b] : pairs) {
    EXPECT_TRUE(interferes(clashes(a.shape, b.shape), a, b));
    EXPECT_TRUE(interferes(clashes(as_nurbs(b).shape, as_nurbs(a).shape), b, a));
  }
}

TEST(Clashes, BlocksTouchAtAnEdgeOrACorner) {
  EXPECT_EQ(relations_of(clashes(cube(0).shape, block({10, 10, 2}, {12, 12, 4}).shape)),
            "touching");
  EXPECT_EQ(relations_of(clashes(cube(0).shape, block({10, 10, 10}, {12, 12, 12}).shape)),
            "touching");
}

TEST(Clashes, TheBoxOfAnOverlapOfBlocksIsThatOverlap) {
  const Clashes result = clashes(cube(0).shape, block({7, 8, 9}, {20, 20, 20}).shape);
  ASSERT_EQ(relations_of(result), "interfering");
  constexpr double kMargin = 1e-4;  // Boxes of faces are padded by a millionth of their size.
  for (int i = 1; i <= 3; ++i) {
    EXPECT_NEAR(result.pairs[0].low.Coord(i), 6 + i - kMargin / 2, kMargin / 2);
    EXPECT_NEAR(result.pairs[0].high.Coord(i), 10 + kMargin / 2, kMargin / 2);
  }
}

TEST(Clashes, PairsComeWorstFirstWithTheirNames) {
  const Assembly row({{cube(0).shape, "a"},
                      {cube(10).shape, "b"},
                      {cube(20.5).shape, "c"},
                      {cube(30.4).shape, "d"},
                      {cube(38).shape, "e"},
                      {cube(48.2).shape, "f"}});
  const Clashes result = clashes(row, 1);
  EXPECT_EQ(relations_of(result), "interfering interfering near near touching");
  std::string names;
  for (const Clash& clash : result.pairs) names += clash.a.name + clash.b.name + ' ';
  EXPECT_EQ(names, "de cd ef bc ab ");
  EXPECT_EQ(result.solids, 6U);
}

TEST(Clashes, TwoAssembliesAreCheckedOnlyAgainstEachOther) {
  const TopoDS_Shape a = compound_of({cube(0).shape, cube(5).shape});
  const TopoDS_Shape b = compound_of({cube(15).shape, cube(20).shape});
  EXPECT_EQ(relations_of(clashes(a, b)), "touching");
}

TEST(Clashes, EveryPairOfAHeapOfBallsIsFound) {
  constexpr double kGap = 0.4;
  const Balls balls(60);
  std::set<std::tuple<std::string, std::string, Relation>> expected;
  for (std::size_t i = 0; i < balls.parts.size(); ++i) {
    for (std::size_t j = i + 1; j < balls.parts.size(); ++j) {
      const double gap = balls.centres[i].Distance(balls.centres[j]) - 2;
      if (gap < kGap)
        expected.emplace(balls.parts[i].name, balls.parts[j].name,
                         gap < 0 ? Relation::interfering : Relation::near);
    }
  }
  const Clashes result = clashes(Assembly(balls.parts), kGap);
  decltype(expected) found;
  for (const Clash& clash : result.pairs) found.emplace(clash.a.name, clash.b.name, clash.relation);
  EXPECT_GT(expected.size(), 60U);
  EXPECT_EQ(found, expected);
  EXPECT_EQ(result.pairs.size(), expected.size());
}

TEST(Clashes, TheResultIsTheSameForAnyNumberOfThreads) {
  const auto numbers_with = [assembly = Assembly(Balls(40).parts)](int threads) {
    ClashOptions options;
    options.threads = threads;
    std::vector<std::tuple<std::string, std::string, double, double, double, double, double>>
        numbers;
    for (const Clash& c : clashes(assembly, 0.4, options).pairs)
      numbers.emplace_back(c.a.name, c.b.name, c.depth, c.distance, c.point.X(), c.point.Y(),
                           c.point.Z());
    return numbers;
  };
  const auto one = numbers_with(1);
  EXPECT_FALSE(one.empty());
  for (const int threads : {2, 7}) EXPECT_EQ(numbers_with(threads), one);
}

TEST(Clashes, ARepeatedPairIsCheckedOnceAndReportedWhereItIs) {
  const Body plate = block({-2, -2, -1}, {2, 2, 0});
  const Body stud = pin(1, -0.25, 3);
  std::vector<TopoDS_Shape> shapes;
  for (int i = 0; i < 50; ++i) {
    for (const Body* body : {&plate, &stud})
      shapes.push_back(shifted(*body, {10.0 * i, 0, 0}).shape);
  }
  ClashOptions options;
  std::vector<std::pair<std::size_t, std::size_t>> calls;
  options.on_pair = [&](std::size_t done, std::size_t total) { calls.emplace_back(done, total); };
  const Clashes result = clashes(compound_of(shapes), 0, options);
  EXPECT_THAT(calls, ::testing::ElementsAre(::testing::Pair(1, 1)));
  ASSERT_EQ(result.pairs.size(), 50U);
  for (double x = 0; const Clash& clash : result.pairs) {
    const gp_Pnt point = clash.point.Translated({-x, 0, 0});
    EXPECT_GE(std::min(plate.depth(point), stud.depth(point)) + 1e-12, clash.depth);
    x += 10;
  }
}

TEST(Clashes, AClosedShellCountsAsASolid) {
  const Body inner = ball({5, 5, 5}, 1);
  EXPECT_TRUE(interferes(clashes(shell_of(cube(0)), shell_of(inner)), cube(0), inner));
  EXPECT_TRUE(interferes(clashes(shell_of(cube(0)).Reversed(), inner.shape), cube(0), inner));
  EXPECT_EQ(relations_of(clashes(shell_of(cube(0)), cube(10).shape)), "touching");
}

TEST(Clashes, AnOpenSolidIsNamedAndTheOtherPairsAreChecked) {
  const Clashes result = clashes(
      Assembly({{open_solid_of(cube(0)), "open"}, {cube(5).shape, "b"}, {cube(14).shape, "c"}}));
  EXPECT_EQ(relations_of(result), "incomplete interfering unknown");
  ASSERT_EQ(result.open.size(), 1U);
  EXPECT_EQ(result.open[0].name, "open");
}

TEST(Clashes, ALimitLeavesPairsUnknown) {
  const TopoDS_Shape pair =
      compound_of({as_nurbs(torus(5, 2)).shape, as_nurbs(pin(3, -5, 5)).shape});
  std::vector<ClashOptions> limits(3);
  limits[0].time_limit = 1e-9;
  limits[1].pair_time_limit = 1e-9;
  limits[2].cancelled = [] { return true; };
  for (const ClashOptions& options : limits)
    EXPECT_EQ(relations_of(clashes(pair, 0, options)), "incomplete unknown");
}

TEST(Clashes, BadInputIsRefused) {
  const TopoDS_Shape solid = cube(0).shape;
  const TopoDS_Shape face = TopExp_Explorer(solid, TopAbs_FACE).Current();
  const TopoDS_Shape edge = TopExp_Explorer(solid, TopAbs_EDGE).Current();
  EXPECT_THAT([] { clashes(TopoDS_Shape()); }, fails_with("null"));
  EXPECT_THAT([] { clashes(Assembly(std::vector<Part>())); }, fails_with("no solid"));
  EXPECT_THAT([&] { clashes(solid, edge); }, fails_with("the second operand has no solid"));
  EXPECT_THAT([&] { clashes(face, solid); }, fails_with("loose surfaces"));
  EXPECT_THAT([&] { clashes(open_shell_of(cube(0))); }, fails_with("loose surfaces"));
  for (const double bad : {-1.0, std::nan(""), std::numeric_limits<double>::infinity()}) {
    EXPECT_THAT([&] { clashes(solid, bad); }, fails_with("gap"));
    ClashOptions options;
    options.allow = bad;
    EXPECT_THAT([&] { clashes(solid, 0, options); }, fails_with("allowed depth"));
  }
}

State state_of(const gp_Pnt& point, const TopoDS_Shape& shape) {
  return classify(Geometry(point), Geometry(shape)).state;
}

TEST(ClosedShells, CountAsSolidsInClassify) {
  const TopoDS_Shape shell = shell_of(cube(0));
  const TopoDS_Shape all =
      compound_of({shell, shifted({shell, {}}, {20, 0, 0}).shape.Reversed(), cube(40).shape,
                   shell_of(ball({65, 5, 5}, 5)), open_shell_of(cube(80))});
  for (const double x : {0, 20, 40, 60}) {
    EXPECT_EQ(state_of({x + 4, 5, 5}, all), State::inside);
    EXPECT_EQ(state_of({x, 5, 5}, all), State::on);
    EXPECT_EQ(state_of({x + 15, 5, 5}, all), State::outside);
  }
  EXPECT_EQ(state_of({85, 5, 5}, all), State::outside);
  EXPECT_THAT([] { state_of({}, open_shell_of(cube(0))); }, fails_with("loose surfaces"));
}

TEST(ClosedShells, HaveNoInsideInTheOtherQueries) {
  const Geometry shell(shell_of(cube(0)));
  const gp_Pnt point(4, 5, 5);
  EXPECT_FALSE(closest(Geometry(point), shell).inside);
  EXPECT_NEAR(project({point}, shell)[0].distance, 4, 1e-12);
  EXPECT_EQ(shoot({{point, gp::DX()}}, shell)[0].hits.at(0).passage, Passage::none);
}

}  // namespace
}  // namespace rootbox::testing
