// The library inside a host program: it must not depend on or disturb the host's rounding mode,
// locale, signals, threads or shapes, and it must stop promptly when cancelled.
#include <gtest/gtest.h>

#include <BRepPrimAPI_MakeSphere.hxx>
#include <BRepPrimAPI_MakeTorus.hxx>
#include <BRepTools.hxx>
#include <OSD.hxx>
#include <algorithm>
#include <cfenv>
#include <csignal>
#include <ctime>
#include <future>
#include <latch>
#include <limits>
#include <locale>
#include <numbers>
#include <sstream>

#include "host/queries.hpp"

namespace rootbox::testing {
namespace {

class Host : public ::testing::Test {
 protected:
  Host() { threaded.threads = 4; }

  void expect_the_usual_results() const {
    for (const Options& options : {Options(), threaded}) {
      const Transcript transcript = use_everything(shape, options);
      EXPECT_EQ(transcript.numbers, usual.numbers);
      EXPECT_EQ(transcript.text, usual.text);
    }
  }

  TopoDS_Shape shape = assembly();
  Transcript usual = use_everything(assembly());
  Options threaded;
};

TEST_F(Host, KeepsItsRoundingModeAndItsFlagsAndGetsTheSameResults) {
  for (const int mode : {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO}) {
    std::fesetround(mode);
    std::feclearexcept(FE_ALL_EXCEPT);
    expect_the_usual_results();
    EXPECT_EQ(std::fetestexcept(FE_ALL_EXCEPT & ~FE_INEXACT), 0);
    EXPECT_EQ(std::fegetround(), mode);
    // On x86-64 the line above reads the x87 unit, and doubles use the other.
    const volatile double tiny = 1e-30;
    EXPECT_TRUE(mode == FE_UPWARD ? 1 + tiny > 1 : 1 - tiny < 1);
    std::fesetround(FE_TONEAREST);
  }
}

TEST_F(Host, KeepsItsDecimalCommaAndGetsTheSameResults) {
  setenv("LOCPATH", ROOTBOX_LOCALES, 1);
  const std::locale before = std::locale::global(std::locale("de_DE.UTF-8"));
  expect_the_usual_results();
  EXPECT_EQ(std::to_string(0.5), "0,500000");
  EXPECT_EQ(std::locale().name(), "de_DE.UTF-8");
  std::locale::global(before);
}

TEST_F(Host, MayTrapFloatingPointErrors) {
  OSD::SetSignal(true);
  const int traps = fegetexcept();
  ASSERT_NE(traps & FE_DIVBYZERO, 0);
  expect_the_usual_results();
  EXPECT_EQ(fegetexcept(), traps);
  OSD::SetSignal(OSD_SignalMode_Unset, false);
}

TEST(HostProcess, KeepsItsSignalHandlersAndHearsNothing) {
  const auto handlers = [] {
    std::vector<decltype(SIG_DFL)> all;
    for (int number = 1; number <= SIGSYS; ++number) {
      struct sigaction action{};
      sigaction(number, nullptr, &action);
      all.push_back(action.sa_handler);
    }
    return all;
  };
  const auto before = handlers();
  Options options;
  options.threads = 4;
  ::testing::internal::CaptureStdout();
  ::testing::internal::CaptureStderr();
  use_everything(assembly(), options);
  EXPECT_EQ(::testing::internal::GetCapturedStderr(), "");
  EXPECT_EQ(::testing::internal::GetCapturedStdout(), "");
  EXPECT_EQ(handlers(), before);
}

TEST_F(Host, GetsItsShapeBackUnchanged) {
  const auto written = [&] {
    std::ostringstream text;
    BRepTools::Write(shape, text);
    return text.str();
  };
  const std::string before = written();
  expect_the_usual_results();
  EXPECT_EQ(written(), before);
}

// Each round has a new geometry, so the threads race to convert its faces.
TEST(HostThreads, MayShareOneGeometryAndMakeOthersFromOneShape) {
  const TopoDS_Shape shape = assembly();
  const Transcript usual = query(Geometry(shape));
  const Transcript usual_whole = use_everything(shape);
  for (int round = 0; round < 3; ++round) {
    const Geometry shared(shape);
    std::vector<std::future<bool>> threads(4);
    std::latch start(std::ssize(threads));
    for (std::future<bool>& thread : threads) {
      thread = std::async(std::launch::async, [&] {
        start.arrive_and_wait();
        return query(shared) == usual && use_everything(shape) == usual_whole;
      });
    }
    for (std::future<bool>& thread : threads) EXPECT_TRUE(thread.get());
  }
}

// Processor time does not grow when the machine is busy.
double processor_seconds() { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

// The longest that a user could wait for a query to stop. A request to cancel may come at any time,
// so the wait is the longest gap between two polls plus the time to return.
template <class Query>
double longest_wait(Query query) {
  constexpr double kRun = 0.25;  // Seconds before the query is cancelled.
  const double start = processor_seconds();
  double last = start;
  double gap = 0;
  SketchOptions options;
  options.cancelled = [&] {
    if (last < start + kRun) {
      const double before = std::exchange(last, processor_seconds());
      gap = std::max(gap, last - before);
    }
    return last >= start + kRun;
  };
  EXPECT_FALSE(query(options).complete);
  return gap + processor_seconds() - last;
}

constexpr double kPrompt = 0.1;  // Seconds: about the least delay that a user notices.

TEST(Cancelling, StopsASystemPromptly) {
  for (const std::string name : {"dodecahedron", "circle-packing-20"}) {
    const System system = System::read(ROOTBOX_SAMPLES "/systems/" + name + ".mbx");
    EXPECT_LT(longest_wait([&](const Options& options) { return solve(system, options); }), kPrompt)
        << name;
  }
}

TEST(Cancelling, StopsGeometricQueriesPromptly) {
  const Geometry inner(BRepPrimAPI_MakeSphere(1).Shape());
  const Geometry outer(BRepPrimAPI_MakeSphere(2).Shape());
  EXPECT_LT(longest_wait([&](const Options& options) { return extrema(inner, outer, options); }),
            kPrompt);
  const Geometry wave = Geometry::curve("(3 + 0.3 * sin(17 * t)) * cos(t), 3 * sin(t)", {0, 6.25});
  EXPECT_LT(longest_wait(
                [&](const Options& options) { return ray_traps(std::vector(6, wave), options); }),
            kPrompt);
  const Geometry knot = Geometry::curve("sin(601 * t), sin(599 * t)", {0, 3});
  const Geometry other = Geometry::curve("sin(607 * t), cos(593 * t)", {0, 3});
  for (const Geometry& curve : {knot, other}) closest(Geometry(gp_Pnt2d()), curve);  // Converts it.
  EXPECT_LT(longest_wait([&](const Options& options) { return intersect(knot, other, options); }),
            kPrompt);
  EXPECT_LT(longest_wait([&](const Options& options) { return intersect(knot, options); }),
            kPrompt);
  EXPECT_LT(longest_wait([&](const Options& options) { return closest(knot, other, options); }),
            kPrompt);
}

TEST(Cancelling, LeavesEveryCrossingFoundOrPending) {
  const Geometry wave = Geometry::curve("t, sin(10000 * t)", {0, 1});
  const Geometry axis = Geometry::curve("t, 0", {-1, 2});
  int polls = 0;
  int most_polls = std::numeric_limits<int>::max();
  Options options;
  options.cancelled = [&] { return ++polls > most_polls; };
  ASSERT_TRUE(intersect(wave, axis, options).complete);
  most_polls = std::exchange(polls, 0) * 9 / 10;
  const Intersection result = intersect(wave, axis, options);
  EXPECT_FALSE(result.complete);
  EXPECT_LE(result.hits.size(), 2000U);
  for (int k = 1; k < 10000 / std::numbers::pi; ++k) {
    const double t = k * std::numbers::pi / 10000;
    const auto is_at_t = [&](const Hit& hit) { return std::abs(hit.a.u - t) < 1e-7; };
    const auto holds_t = [&](const Stretch& s) { return s.from.u <= t && t <= s.to.u; };
    ASSERT_TRUE(std::ranges::any_of(result.hits, is_at_t) ||
                std::ranges::any_of(result.pending, holds_t))
        << t;
  }
}

TEST(Cancelling, StopsABatchPromptly) {
  const Geometry torus(BRepPrimAPI_MakeTorus(5, 1).Shape());
  const std::vector<gp_Pnt> points(200'000, {1, 2, 3});
  EXPECT_LT(
      longest_wait([&](const Options& options) { return project(points, torus, options).back(); }),
      kPrompt);
}

// A strip of 60 triangles has 2^60 solutions.
TEST(Cancelling, StopsASketchPromptly) {
  using Type = SketchConstraint::Type;
  Sketch sketch;
  for (int i = 0; i < 62; ++i) {
    sketch.add_point(std::to_string(i), gp_Pnt2d(i, i % 2));
    if (i < 2) sketch.add_constraint({Type::fixed, {std::to_string(i)}});
    for (int back = 1; back <= 2 && i >= 2; ++back)
      sketch.add_constraint(
          {Type::distance, {std::to_string(i - back), std::to_string(i)}, 1 + 0.45 * back});
  }
  const auto list = [&](SketchOptions options) {
    options.all = true;
    options.max_solutions = 1'000'000;
    return sketch.solve(options);
  };
  EXPECT_LT(longest_wait(list), kPrompt);
}

}  // namespace
}  // namespace rootbox::testing
