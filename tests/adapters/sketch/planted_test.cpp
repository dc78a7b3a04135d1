// Random point sets with dimensions measured from them, so that each set is a known solution.
#include "adapters/sketch/sketches.hpp"
#include "support/random.hpp"

namespace rootbox::testing {
namespace {

std::string name(std::size_t i) { return "P" + std::to_string(i); }

// Each point hangs on two earlier ones, by one of several pairs of constraints.
TestSketch planted(const std::vector<gp_XY>& points, double scale, double noise, Random& random) {
  TestSketch s;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const gp_XY offset =
        i < 2 ? gp_XY() : gp_XY(random.between(-noise, noise), random.between(-noise, noise));
    s.add_point(name(i), gp_Pnt2d(scale * (points[i] + offset)));
    if (i > 0) s.add_line("L" + name(i), name(i - 1), name(i));
    if (i < 2) {
      s.constrain(Type::fixed, {name(i)});
      continue;
    }
    const gp_XY back = points[i - 2] - points[i - 1];
    const gp_XY forth = points[i] - points[i - 1];
    const double angle = std::atan2(std::abs(back ^ forth), back * forth) / kDegree;
    const int kind = random.whole(0, 3);
    if (kind != 1)
      s.constrain(Type::distance, {name(i - 2), name(i)}, scale * (forth - back).Modulus());
    if (kind == 0) s.constrain(Type::distance, {"L" + name(i)}, scale * forth.Modulus());
    if (kind == 1) s.constrain(Type::angle, {name(i - 2), name(i - 1), name(i)}, angle);
    if (kind == 1 || kind == 2)
      s.constrain(Type::ratio, {"L" + name(i), "L" + name(i - 1)},
                  forth.Modulus() / back.Modulus());
    if (kind == 3)
      s.constrain(Type::distance, {name(i), "L" + name(i - 1)},
                  scale * std::abs(back ^ forth) / back.Modulus());
  }
  return s;
}

std::vector<gp_XY> zigzag(std::size_t count, Random& random) {
  std::vector<gp_XY> points;
  for (std::size_t i = 0; i < count; ++i)
    points.emplace_back(static_cast<double>(i) / 2 + random.between(-0.08, 0.08),
                        static_cast<double>(i % 2) + random.between(-0.08, 0.08));
  return points;
}

double error_of(const SketchSolution& solution, const std::vector<gp_XY>& points, double scale) {
  double error = 0;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const std::vector<double>& at = solution.at(name(i)).at;
    error = std::max(error, (gp_XY(at[0], at[1]) / scale - points[i]).Modulus());
  }
  return error;
}

TEST(PlantedSketch, ComesBackFromADisturbedDrawingAtEveryScale) {
  Random random(61);
  for (int trial = 0; trial < 200; ++trial) {
    const double scale = std::pow(10, trial % 10 - 3);
    const std::vector<gp_XY> points = zigzag(static_cast<std::size_t>(random.whole(3, 30)), random);
    const SketchResult result = planted(points, scale, 0.05, random).solved();
    EXPECT_TRUE(result.certified && result.freedom == 0) << trial;
    EXPECT_LT(error_of(result.solutions.at(0), points, scale), 1e-8) << trial;
  }
}

TEST(PlantedSketch, IsAmongAllSolutionsWhateverTheDrawing) {
  Random random(62);
  for (int trial = 0; trial < 40; ++trial) {
    const double scale = std::pow(10, trial % 10 - 3);
    const std::vector<gp_XY> points = zigzag(5, random);
    const SketchResult result = planted(points, scale, 3, random).listed();
    EXPECT_TRUE(result.complete) << trial;
    EXPECT_EQ(std::ranges::count_if(
                  result.solutions,
                  [&](const SketchSolution& s) { return error_of(s, points, scale) < 1e-8; }),
              1)
        << trial;
  }
}

TEST(PlantedSketch, IsNeverCalledAConflict) {
  Random random(63);
  for (int trial = 0; trial < 60; ++trial) {
    const std::vector<gp_XY> points = zigzag(6, random);
    TestSketch s;
    for (std::size_t i = 0; i < points.size(); ++i)
      s.add_point(name(i), gp_Pnt2d(random.between(-3, 3), random.between(-3, 3)));
    for (std::size_t j = 1; j < points.size(); ++j) {
      for (std::size_t i = 0; i < j; ++i) {
        if (random.whole(0, 3) > 0)
          s.constrain(Type::distance, {name(i), name(j)}, (points[i] - points[j]).Modulus());
      }
    }
    SketchOptions options;
    options.time_limit = 0.5;
    EXPECT_NE(s.solve(options).status, SketchStatus::conflict) << s.json();
  }
}

// The top triangle of an octahedron on a fixed base, which is a Stewart platform.
TEST(PlantedSketch, IsAmongThePosesOfAStewartPlatform) {
  const std::array<gp_Pnt, 6> pose{
      {{0, 0, 0}, {4, 0, 0}, {2, 3.5, 0}, {2.1, -0.4, 3}, {3.6, 2, 3.3}, {0.7, 2.2, 2.8}}};
  TestSketch s;
  for (std::size_t i = 0; i < 6; ++i)
    s.add_point(name(i), gp_Pnt(pose[i].X(), pose[i].Y(), 2 * pose[i].Z()));
  s.constrain(Type::fixed, {name(0), name(1), name(2)});
  for (std::size_t i = 0; i < 3; ++i) {
    for (const std::size_t j : {i, (i + 1) % 3, 3 + (i + 1) % 3})
      s.constrain(Type::distance, {name(3 + i), name(j)}, pose[3 + i].Distance(pose[j]));
  }
  const SketchResult result = s.listed();
  EXPECT_TRUE(result.complete && result.certified);
  EXPECT_EQ(result.solutions.size() % 2, 0U);  // Each has its mirror image in the base.
  for (std::size_t i = 0; i < 6; ++i) EXPECT_LT(s.point(name(i)).Distance(pose[i]), 1e-9);
}

}  // namespace
}  // namespace rootbox::testing
