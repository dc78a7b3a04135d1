// The papers' worked figures, and what sets each method apart.
#include <gtest/gtest.h>

#include <algorithm>

#include "certify/certificate.hpp"
#include "certify/normal_cone.hpp"
#include "contract/catalogue.hpp"
#include "polynomial/hyperplanes.hpp"
#include "rootbox/solver.hpp"
#include "solver/exact.hpp"
#include "solver/lp_engines.hpp"
#include "support/errors.hpp"
#include "system/blocks.hpp"
#include "system/ranges.hpp"

namespace rootbox::solver {
namespace {

System sample(const std::string& name) { return System::read(ROOTBOX_SYSTEMS "/" + name + ".mbx"); }
const Statement& statement_of(const System& system) { return ExpressionAccess::statement(system); }
Tape tape_of(const System& system, Expansion expansion = Expansion::none) {
  return compile(statement_of(system), Subsystem::whole(statement_of(system)), expansion);
}

Options by(Method method) {
  Options options;
  options.method = method;
  return options;
}

void expect_tightly(Interval got, double low, double high) {
  EXPECT_TRUE(got.contains({low, high}) && Interval(low - 1e-8, high + 1e-8).contains(got)) << got;
}

TEST(BernsteinPolytope, TheQuadraticOfThePaperHasTheRangeMinusThreeToTwo) {
  const Ranges ranges = ranges_of(sample("quadratic")).constraints.at(0);
  expect_tightly(ranges.polytope.value(), -3, 2);
  expect_tightly(ranges.tensor.value(), -3, 2);
  expect_tightly(ranges.hyperplanes.value(), -4, 2);
}

// The tightening cut, which would give x <= 4/5, does not bind here.
TEST(BernsteinPolytope, OneStepReducesTheQuadraticAsInThePaper) {
  const System system = sample("quadratic");
  const Options options;
  Budget budget(options);
  for (const LpEngine engine : lp_engines()) {
    Box box{{0, 1}};
    ASSERT_TRUE(bernstein_lp(tape_of(system, Expansion::full), engine, budget)->contract(box));
    expect_tightly(box[0], 3.0 / 5, 7.0 / 9);
  }
}

TEST(LpEngines, EachProvesTheEightPosesOfTheStewartPlatform) {
  const System system = sample("stewart-octahedron");
  EXPECT_EQ(solve(system, {}).roots.size(), 8U);
  for (const LpEngine engine : lp_engines()) {
    const Solution solution = solve(system, SolveOptions{by(Method::bernstein_lp), engine});
    EXPECT_TRUE(solution.complete && solution.roots.size() == 8);
    EXPECT_EQ(std::ranges::count(solution.roots, RootStatus::unique, &Root::status), 8);
  }
}

TEST(BernsteinPolytope, TheTighteningCutAndTheCubicInequalitiesBeatIntervalsAndTheTensorForm) {
  const std::vector<Ranges> ranges =
      ranges_of(System::parse("variables x in [0,1]; constraints x - x^2 = 0; x^2 - x^3 = 0; end"))
          .constraints;
  expect_tightly(ranges[0].intervals.value(), -1, 1);
  expect_tightly(ranges[0].tensor.value(), 0, 0.5);
  expect_tightly(ranges[0].polytope.value(), 0, 0.25);
  EXPECT_NEAR(ranges[1].polytope.value().low, 0, 1e-8);  // B2 >= 0.
}

TEST(BernsteinPolytope, APolygonRoundTheExponentialIsTighterThanIntervals) {
  const Ranges ranges =
      ranges_of(System::parse("variables x in [0,1]; constraints exp(x) - x = 0; end"))
          .constraints[0];
  expect_tightly(ranges.polytope.value(), 1, std::exp(1) - 1);
  EXPECT_FALSE(ranges.tensor.has_value());
}

TEST(HyperplaneArithmetic, TheUnitCircleLiesBetweenTheHyperplanesOfThePaper) {
  Polynomial circle(-1);
  circle.add(1, {{0, 2}});
  circle.add(1, {{1, 2}});
  const LinearForm form = hyperplanes_on(circle, {{0, 1}, {0, 1}});
  ASSERT_EQ(form.entries.size(), 2U);
  for (const Entry<double>& entry : form.entries) EXPECT_NEAR(entry.value, 0.5, 1e-14);
  expect_tightly(form.offset - 1, -1.5, -1);  // x + y is 1 + (z0 + z1) / 2.
}

TEST(HyperplaneArithmetic, TakesAMonomialOfThirtyUnknowns) {
  const System system = System::parse(R"(variables x[30] in [0.99, 1.02]; constraints
      for i = 2:30; x(i) = x(1); end
      p = x(1)*x(2)*x(3)*x(4)*x(5)*x(6)*x(7)*x(8)*x(9)*x(10)*x(11)*x(12)*x(13)*x(14)*x(15);
      p*x(16)*x(17)*x(18)*x(19)*x(20)*x(21)*x(22)*x(23)*x(24)*x(25)*x(26)*x(27)*x(28)*x(29)*x(30) = 1; end)");
  const Solution solution = solve(system, by(Method::hyperplane));
  ASSERT_EQ(solution.roots.size(), 1U);
  EXPECT_NEAR(solution.roots[0].point[29], 1, 1e-12);
}

TEST(Methods, RefuseWhatTheyCannotTake) {
  for (const Method method : {Method::naive_lp, Method::projected_polyhedron}) {
    EXPECT_THAT([&] { solve(sample("hyperspheres-20"), by(method)); },
                testing::fails_with("tensor"));
  }
  EXPECT_THAT([] { solve(sample("cycloid-circle"), by(Method::hyperplane)); },
              testing::fails_with("polynomials"));
}

TEST(Certificates, ProveOneRootAndNeverTwo) {
  const System system = System::parse(
      "variables x in [-9,9]; y in [-9,9]; constraints x^2 + y^2 = 25; x + y = 7; end");
  for (const auto& certificate : {krawczyk_certificate(), miranda_certificate(), cone_certificate(),
                                  kantorovich_certificate(statement_of(system))}) {
    Preconditioner equations(tape_of(system));
    Point x{2.9, 4.2};
    ASSERT_TRUE(equations.polish(x, statement_of(system).domain()));
    Box round_one{{2.97, 3.03}, {3.97, 4.03}};
    const Box enclosure = certificate->prove(equations, x, round_one).value();
    expect_tightly(enclosure[0], 3, 3);
    expect_tightly(enclosure[1], 4, 4);
    Box round_both{{2.97, 4.01}, {2.99, 4.03}};
    EXPECT_FALSE(certificate->prove(equations, x, round_both).has_value());
  }
}

TEST(NormalCone, ASumHoldsTheExtremeDirections) {
  // The gradients (1, s, 0) for s from 1 to 3 span 26.6 degrees.
  const NormalCone cone = NormalCone::along(0, 3) + NormalCone::along(1, 3).scaled({1, 3});
  ASSERT_TRUE(cone.is_cone());
  EXPECT_NEAR(cone.sine(), std::sin((std::atan(3) - std::atan(1)) / 2), 1e-9);
  EXPECT_FALSE((NormalCone::along(0, 3) + NormalCone::along(0, 3).scaled({-2, -0.5})).is_cone());
  EXPECT_TRUE((NormalCone::along(0, 3) + NormalCone::along(1, 3).scaled({-0.1, 0.1})).is_cone());
}

TEST(Blocks, ComeInAnOrderInWhichEachNeedsOnlyEarlierOnes) {
  const System system = System::parse(
      "variables a; b; c; d; constraints a + b + c = 1; a*b = d; c = d; d^2 = 2; a >= c; end");
  const std::vector<Subsystem> blocks = blocks_of(statement_of(system));
  ASSERT_EQ(blocks.size(), 3U);
  EXPECT_EQ(blocks[0].unknowns, std::vector<Index>{3});
  EXPECT_EQ(blocks[1].unknowns, std::vector<Index>{2});
  EXPECT_EQ(blocks[2].unknowns, (std::vector<Index>{0, 1}));
  EXPECT_EQ(blocks[2].conditions.size(), 3U);
}

TEST(Auto, SolvesAThousandSparseUnknowns) {
  const Solution solution = solve(System::parse(R"(variables x[1000] in [-1e8, 1e8]; constraints
      x(1)^3 + 3*x(1) - x(2) = 3; x(1000)^3 + 3*x(1000) - x(999) = 3;
      for i = 2:999; x(i)^3 + 3*x(i) - x(i-1) - x(i+1) = 2; end end)"));
  ASSERT_TRUE(solution.complete && solution.roots.size() == 1);
  EXPECT_EQ(solution.roots[0].status, RootStatus::unique);
  EXPECT_TRUE(std::ranges::all_of(solution.roots[0].box,
                                  [](Range x) { return x.low <= 1 && 1 <= x.high; }));
}

TEST(Auto, ReturnsWhenALargeJacobianIsZero) {
  const Solution solution = solve(
      System::parse("variables x[80] in [-1,1]; constraints for i = 1:80; x(i)^2 = 0; end end"));
  EXPECT_TRUE(solution.complete && solution.roots.size() == 1);
}

TEST(Auto, StopsAtTheFirstProvedRootIfAsked) {
  Options options;
  options.first = true;
  const Solution solution = solve(sample("cycloid-circle"), options);
  ASSERT_EQ(solution.roots.size(), 1U);
  EXPECT_TRUE(solution.roots[0].status == RootStatus::unique && !solution.complete);
}

TEST(StewartPlatform, BothFormsHaveTheSameDiagonals) {
  const std::vector<Root> diagonals = solve(sample("stewart-cayley-menger")).roots;
  const std::vector<Root> poses = solve(sample("stewart-octahedron")).roots;
  ASSERT_EQ(poses.size(), 8U);
  EXPECT_EQ(diagonals.size(), 4U);
  for (const Root& pose : poses) {
    const double from_a_to_q =
        std::hypot(pose.point[3] - 0.005, pose.point[4] - 0.18, pose.point[5]);
    EXPECT_EQ(std::ranges::count_if(diagonals,
                                    [&](const Root& root) {
                                      return std::abs(root.point[0] - from_a_to_q * from_a_to_q) <
                                             1e-9;
                                    }),
              1);
  }
}

}  // namespace
}  // namespace rootbox::solver
