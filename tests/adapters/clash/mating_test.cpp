// Pairs of primitives that are sunk into each other, touch, or are near, in every form and anywhere
// in space. The answers follow from the construction.
#include <BRepTools.hxx>
#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "adapters/clash/bodies.hpp"
#include "support/random.hpp"

namespace rootbox::testing {
namespace {

class Mated : public ::testing::TestWithParam<Mating> {
 protected:
  // Calls `check(a, b, sink)` for the pair in each of its forms. If that fails and
  // ROOTBOX_TEST_SAVE names a folder, the pair is saved there for Draw.
  template <class Sink, class Check>
  void for_each_form(Sink next_sink, Check check) {
    for (const std::string form : {"plain", "placed", "moved", "mirrored", "nurbs", "mixed"}) {
      const double sink = next_sink();
      auto [a, b] = GetParam().bodies(sink);
      if (form == "nurbs" || form == "mixed") b = as_nurbs(b);
      if (form == "nurbs") a = as_nurbs(a);
      const gp_Trsf motion = any_motion(form == "mirrored");
      for (Body* body : {&a, &b}) {
        if (form != "plain")
          *body = form == "placed" ? placed(*body, motion) : moved(*body, motion);
      }
      if (random.flip()) std::swap(a, b);
      SCOPED_TRACE(form + ", sunk by " + ::testing::PrintToString(sink));
      const int failures = failure_count();
      check(a, b, sink);
      if (failure_count() > failures) save(form, compound_of({a.shape, b.shape}));
    }
  }

  double any_length(double low, double high) {
    return std::exp(random.between(std::log(low), std::log(high)));
  }

  Random random{GetParam().name.size()};

 private:
  static const ::testing::TestInfo& test() {
    return *::testing::UnitTest::GetInstance()->current_test_info();
  }
  static int failure_count() { return test().result()->total_part_count(); }

  static void save(const std::string& form, const TopoDS_Shape& pair) {
    const char* folder = std::getenv("ROOTBOX_TEST_SAVE");
    std::string name = test().name() + ('-' + form) + ".brep";
    std::ranges::replace(name, '/', '-');
    if (folder != nullptr) BRepTools::Write(pair, (folder + ('/' + name)).c_str());
  }

  gp_Trsf any_motion(bool mirrors) {
    const auto triple = [&](double size) {
      return gp_XYZ{random.between(-size, size), random.between(-size, size),
                    random.between(-size, size)};
    };
    const gp_Pnt origin = triple(100);
    const gp_Dir direction = triple(1);
    gp_Trsf motion;
    if (mirrors) {
      motion.SetMirror(gp_Ax2(origin, direction));
    } else {
      motion.SetRotation({origin, direction}, random.between(0.1, 3));
    }
    return motion;
  }
};

TEST_P(Mated, SunkBodiesInterfere) {
  for_each_form([&] { return any_length(1e-5, 1); },
                [](const Body& a, const Body& b, double /*sink*/) {
                  EXPECT_TRUE(interferes(clashes(a.shape, b.shape), a, b));
                });
}

TEST_P(Mated, AnExactFitTouches) {
  for_each_form([] { return 0.0; },
                [](const Body& a, const Body& b, double /*sink*/) {
                  const Clashes result = clashes(a.shape, b.shape, 0.1);
                  ASSERT_EQ(relations_of(result), "touching");
                  const Clash& clash = result.pairs[0];
                  EXPECT_NEAR(a.depth(clash.point), 0, 1e-6);
                  EXPECT_NEAR(b.depth(clash.point), 0, 1e-6);
                  EXPECT_TRUE(clash.distance == 0 && clash.depth == 0);
                });
}

TEST_P(Mated, BodiesApartAreNearOnlyWithinTheGap) {
  for_each_form([&] { return -any_length(1e-5, 0.5); },
                [](const Body& a, const Body& b, double sink) {
                  EXPECT_EQ(relations_of(clashes(a.shape, b.shape, -0.9 * sink)), "");
                  const Clashes result = clashes(a.shape, b.shape, -1.1 * sink);
                  ASSERT_EQ(relations_of(result), "near");
                  const Clash& clash = result.pairs[0];
                  EXPECT_NEAR(clash.distance, -sink, 1e-7);
                  EXPECT_NEAR(clash.on_a.Distance(clash.on_b), -sink, 1e-7);
                  EXPECT_NEAR(a.depth(clash.on_a), 0, 1e-7);
                  EXPECT_NEAR(b.depth(clash.on_b), 0, 1e-7);
                });
}

// The largest ball in each of these overlaps has a radius between 0.4 and 0.5 times the sink.
TEST_P(Mated, APressFitIsAcceptedUpToTheAllowedDepth) {
  for_each_form([&] { return any_length(1e-3, 0.1); },
                [](const Body& a, const Body& b, double sink) {
                  ClashOptions options;
                  options.allow = 0.6 * sink;
                  EXPECT_EQ(relations_of(clashes(a.shape, b.shape, 0, options)), "touching");
                  options.allow = 0.3 * sink;
                  const Clashes result = clashes(a.shape, b.shape, 0, options);
                  ASSERT_TRUE(interferes(result, a, b));
                  EXPECT_GT(result.pairs[0].depth, options.allow);
                });
}

INSTANTIATE_TEST_SUITE_P(Clash, Mated, ::testing::ValuesIn(matings()),
                         [](const auto& each) { return each.param.name; });

}  // namespace
}  // namespace rootbox::testing
