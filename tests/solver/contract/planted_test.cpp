// No contractor and no method ever loses a planted root: a point chosen first, round which a random
// system is built.
#include <gtest/gtest.h>

#include <algorithm>
#include <functional>
#include <string>

#include "contract/catalogue.hpp"
#include "rootbox/solver.hpp"
#include "solver/lp_engines.hpp"
#include "solver/planted.hpp"
#include "support/random.hpp"

namespace rootbox::solver {
namespace {

using testing::Random;

// Each constraint is f(x) = f(root), with the same f applied to constants, which are enclosed. Half
// of the systems have unknowns and coefficients of very different sizes.
class Planter {
 public:
  Planter(Random& random, bool polynomial)
      : random_(random), polynomial_(polynomial), is_badly_scaled_(random.flip()) {}

  Planted plant() && {
    const int n = random_.whole(1, 3);
    for (int i = 0; i < n; ++i) add_unknown();
    for (int i = 0; i < n; ++i) {
      const Formula f = any_formula(static_cast<std::size_t>(i));
      planted_.system.require(f(unknowns_) == f(constants_));
    }
    if (random_.flip()) {  // An inequality that is active at the root.
      const Formula f = any_formula(0);
      planted_.system.require(f(unknowns_) <= f(constants_));
    }
    return std::move(planted_);
  }

 private:
  using Formula = std::function<Expression(const std::vector<Expression>&)>;

  void add_unknown() {
    const double size = is_badly_scaled_ ? std::exp2(random_.whole(-10, 20)) : 1;
    const double root =
        size * (random_.flip() ? random_.whole(-2, 2) / 2.0 : random_.between(-1, 1));
    const auto room = [&] { return random_.whole(0, 3) == 0 ? 0 : size * random_.between(0, 2); };
    const double low = root - room();
    unknowns_.push_back(planted_.system.unknown("x", low, root + room()) / size);
    constants_.emplace_back(root / size);
    planted_.root.push_back(root);
  }

  Formula any_factor() {
    const auto i =
        static_cast<std::size_t>(random_.whole(0, static_cast<int>(unknowns_.size()) - 1));
    const double shift = random_.flip() ? 0 : random_.between(-1, 1);
    return [i, shift,
            kind = random_.whole(0, polynomial_ ? 3 : 11)](const std::vector<Expression>& x) {
      Expression t = x[i] + shift;
      const std::array<std::function<Expression()>, 12> kinds{
          [&] { return t; },
          [&] { return square(t); },
          [&] { return pow(t, 3); },
          [&] { return t + x[0]; },
          [&] { return sin(3 * t); },
          [&] { return cos(t * x[0]); },
          [&] { return exp(t); },
          [&] { return log(t + 2.5); },
          [&] { return sqrt(t + 2); },
          [&] { return 1 / (t + 2.25); },
          [&] { return max(abs(t), x[0]); },
          [&] { return bezier({1, -2, 0.5, 3}, t); }};
      return kinds[static_cast<std::size_t>(kind)]();
    };
  }

  Formula any_formula(std::size_t own) {
    const double scale = is_badly_scaled_ ? random_.scaled(12) : 1;
    Formula sum = [own, scale](const auto& x) { return scale * x[own]; };
    for (int term = random_.whole(1, 3); term > 0; --term) {
      const double coefficient = scale * random_.scaled(is_badly_scaled_ ? 2 : 0.5);
      const Formula first = any_factor();
      const Formula second =
          random_.flip() ? any_factor() : [](const auto&) { return Expression(1); };
      sum = [=](const auto& x) { return sum(x) + coefficient * first(x) * second(x); };
    }
    return sum;
  }

  Random& random_;
  bool polynomial_;
  bool is_badly_scaled_;
  Planted planted_;
  std::vector<Expression> unknowns_;
  std::vector<Expression> constants_;
};

struct Subject {
  std::string name;
  bool needs_polynomials;
  std::function<AnyContractor(const Statement&, Budget&)> make{};
  Method method = Method::automatic;
  LpEngine engine = LpEngine::automatic;
};

std::ostream& operator<<(std::ostream& out, const Subject& subject) { return out << subject.name; }

Tape tape_of(const Statement& statement, Expansion expansion = Expansion::none) {
  return compile(statement, Subsystem::whole(statement), expansion);
}

std::vector<Subject> contractors() {
  using S = const Statement&;
  std::vector<Subject> all{
      {"exclusion", false, [](S s, Budget&) { return std::make_shared<Exclusion>(tape_of(s)); }},
      {"propagation", false,
       [](S s, Budget&) { return std::make_shared<Propagation>(tape_of(s)); }},
      {"shaving", false,
       [](S s, Budget& b) {
         return shaving(std::make_shared<Propagation>(tape_of(s)),
                        std::make_shared<Smear>(tape_of(s)), b);
       }},
      {"preconditioned", false,
       [](S s, Budget& b) {
         return preconditioned_hyperplanes(tape_of(s, Expansion::selective), b);
       }},
      {"box_consistency", false, box_consistency},
      {"projected_polyhedron", true, projected_polyhedron}};
  for (const LpEngine e : lp_engines()) {
    all.push_back({"bernstein_lp_" + name_of(e), false, [e](S s, Budget& b) {
                     return bernstein_lp(tape_of(s, Expansion::full), e, b);
                   }});
    all.push_back({"propagated_lp_" + name_of(e), false, [e](S s, Budget& b) {
                     return propagated_lp(tape_of(s, Expansion::selective), e, b);
                   }});
    all.push_back({"hyperplane_lp_" + name_of(e), true,
                   [e](S s, Budget& b) { return hyperplane_lp(s, e, b); }});
    all.push_back(
        {"tensor_lp_" + name_of(e), true, [e](S s, Budget& b) { return tensor_lp(s, e, b); }});
  }
  return all;
}

std::vector<Subject> methods() {
  std::vector<Subject> all{{"projected_polyhedron", true, {}, Method::projected_polyhedron},
                           {"box_consistency", false, {}, Method::box_consistency},
                           {"cones", false, {}, Method::cones},
                           {"interval", false, {}, Method::interval}};
  for (const LpEngine e : lp_engines()) {
    all.push_back({"automatic_" + name_of(e), false, {}, Method::automatic, e});
    all.push_back({"hyperplane_" + name_of(e), true, {}, Method::hyperplane, e});
    all.push_back({"naive_lp_" + name_of(e), true, {}, Method::naive_lp, e});
    all.push_back({"bernstein_lp_" + name_of(e), false, {}, Method::bernstein_lp, e});
  }
  return all;
}

class EachContractor : public ::testing::TestWithParam<Subject> {};

// The box closes in on the root, by contraction and by halving, down to the last digits.
TEST_P(EachContractor, KeepsAPlantedRootInEverSmallerBoxes) {
  Random random(13);
  const Options options;
  int rejected = 0;
  for (int trial = 0; trial < 100; ++trial) {
    const Planted planted = Planter(random, GetParam().needs_polynomials || random.flip()).plant();
    const Statement& statement = ExpressionAccess::statement(planted.system);
    Budget budget(options);
    const AnyContractor contractor = GetParam().make(statement, budget);
    Box box = statement.domain();
    for (int round = 0; round < 12; ++round) {
      Box far = box;
      far[0] = box[0].middle() < planted.root[0] ? box[0].low : box[0].high;
      rejected += contractor->contract(far) ? 0 : 1;
      ASSERT_TRUE(contractor->contract(box)) << trial;
      ASSERT_TRUE(contains(box, {planted.root.begin(), planted.root.end()})) << trial;
      for (std::size_t i = 0; i < box.size(); ++i) {
        box[i] =
            intersection(box[i], widened(planted.root[i], box[i].width() * random.between(0, 0.3)));
      }
    }
  }
  EXPECT_GT(rejected, 100) << "a contractor that does nothing keeps every root too";
}

// Propagation alone gains nothing on x and y.
TEST(Preconditioning, GoesOnOnceAnUnknownIsAPoint) {
  System system;
  const Expression x = system.unknown("x", -1, 1);
  const Expression y = system.unknown("y", -1, 1);
  const Expression z = system.unknown("z", 0, 0);
  system.require(x + y + z == 0);
  system.require(x - y == 0);
  system.require(z == 0);
  const Statement& statement = ExpressionAccess::statement(system);
  const Options options;
  Budget budget(options);
  Box box = statement.domain();
  ASSERT_TRUE(preconditioned_hyperplanes(tape_of(statement), budget)->contract(box));
  EXPECT_TRUE(box[0].contains(0) && box[0].width() < 1e-12);
}

class EachMethod : public ::testing::TestWithParam<Subject> {};

TEST_P(EachMethod, ReportsAPlantedRootOnce) {
  Random random(14);
  int proved = 0;
  for (int trial = 0; trial < 60; ++trial) {
    const Planted planted = Planter(random, GetParam().needs_polynomials || random.flip()).plant();
    SolveOptions options;
    options.method = GetParam().method;
    options.lp = GetParam().engine;
    int boxes = 0;
    options.progress = [&](const Progress&) { ++boxes; };
    options.cancelled = [&] { return boxes > 500; };
    const Solution solution = solve(planted.system, options);
    const auto holds = [&](const rootbox::Box& box) {
      return std::ranges::equal(
          box, planted.root, [](Range side, double x) { return side.low <= x && x <= side.high; });
    };
    const auto count = std::ranges::count_if(solution.roots, holds, &Root::box);
    ASSERT_TRUE(count == 1 || (count == 0 && std::ranges::any_of(solution.pending, holds)))
        << trial;
    proved += std::ranges::any_of(solution.roots,
                                  [&](const Root& root) {
                                    return holds(root.box) && root.status != RootStatus::unresolved;
                                  })
                  ? 1
                  : 0;
  }
  EXPECT_GE(proved, GetParam().method == Method::interval ? 0 : 25);
}

constexpr auto kName = [](const auto& test) { return test.param.name; };
INSTANTIATE_TEST_SUITE_P(Planted, EachContractor, ::testing::ValuesIn(contractors()), kName);
INSTANTIATE_TEST_SUITE_P(Planted, EachMethod, ::testing::ValuesIn(methods()), kName);

}  // namespace
}  // namespace rootbox::solver
