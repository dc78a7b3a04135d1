// Properties of `closest`, `extrema` and `ray_traps` on random specimens, judged by OCCT's
// evaluation.
#include <gtest/gtest.h>

#include <Geom_RectangularTrimmedSurface.hxx>
#include <Geom_TrimmedCurve.hxx>
#include <algorithm>
#include <gp_Ax3.hxx>
#include <gp_Trsf.hxx>

#include "adapters/specimens.hpp"
#include "rootbox/rootbox.hpp"

namespace rootbox::testing {
namespace {

// A bounded curve or surface.
class Operand {
 public:
  Operand(Random& random, bool is_surface) {
    if (is_surface) {
      surface_ = any_surface(random, static_cast<SurfaceClass>(
                                         random.whole(0, static_cast<int>(SurfaceClass::trimmed))));
      surface_->Bounds(ends_[0], ends_[1], ends_[2], ends_[3]);
    } else {
      curve_ = any_curve(
          random, static_cast<CurveClass>(random.whole(0, static_cast<int>(CurveClass::arc))));
      ends_ = {curve_->FirstParameter(), curve_->LastParameter(), 0, 0};
    }
    if (std::ranges::none_of(ends_, Precision::IsInfinite)) return;
    for (double& end : ends_) end = Precision::IsInfinite(end) ? std::copysign(2, end) : end;
    if (is_surface) {
      surface_ =
          new Geom_RectangularTrimmedSurface(surface_, ends_[0], ends_[1], ends_[2], ends_[3]);
    } else {
      curve_ = new Geom_TrimmedCurve(curve_, ends_[0], ends_[1]);
    }
  }

  [[nodiscard]] Geometry geometry() const {
    return curve_.IsNull() ? Geometry(surface_) : Geometry(curve_);
  }
  void move(const gp_Trsf& motion) {
    curve_.IsNull() ? surface_->Transform(motion) : curve_->Transform(motion);
  }

  struct Sample {
    gp_Pnt point;
    std::array<gp_Vec, 2> tangents{};
  };
  [[nodiscard]] Sample at(double u, double v) const {
    Sample sample;
    curve_.IsNull() ? surface_->D1(u, v, sample.point, sample.tangents[0], sample.tangents[1])
                    : curve_->D1(u, sample.point, sample.tangents[0]);
    return sample;
  }
  [[nodiscard]] Sample any_sample(Random& random) const {
    const double u = random.between(ends_[0], ends_[1]);
    return at(u, random.between(ends_[2], ends_[3]));
  }

 private:
  Handle(Geom_Curve) curve_;
  Handle(Geom_Surface) surface_;
  std::array<double, 4> ends_{};
};

gp_Trsf shift(const gp_Vec& by) {
  gp_Trsf motion;
  motion.SetTranslation(by);
  return motion;
}

// Turns and moves an operand, so that the normal at a sample becomes the z axis of `frame`.
void place(Random& random, Operand& operand, const gp_Ax3& frame) {
  const Operand::Sample sample = operand.any_sample(random);
  const gp_Vec other =
      sample.tangents[1].Magnitude() > 0 ? sample.tangents[1] : gp_Vec(any_direction(random));
  gp_Trsf motion;
  motion.SetDisplacement(gp_Ax3(sample.point, sample.tangents[0].Crossed(other)), frame);
  operand.move(motion);
}

// The parameter is how many of the two are surfaces.
class Pairs : public ::testing::TestWithParam<int> {
 protected:
  Random random{static_cast<std::uint64_t>(GetParam())};
};

TEST_P(Pairs, NoSampledPairIsCloserAndNeitherOrderNorPlaceMatters) {
  for (int trial = 0; trial < 30; ++trial) {
    SCOPED_TRACE(trial);
    Operand a(random, GetParam() > 0);
    Operand b(random, GetParam() > 1);
    b.move(shift(any_point(random, 9).XYZ()));
    const Distance result = closest(a.geometry(), b.geometry());
    ASSERT_TRUE(result.complete);
    ASSERT_NEAR(result.lower_bound, result.distance, 1e-7);
    for (const auto& [on_a, on_b] : result.pairs) {
      ASSERT_NEAR(a.at(on_a.u, on_a.v).point.Distance(b.at(on_b.u, on_b.v).point), result.distance,
                  2e-7);
    }
    std::vector<gp_Pnt> samples(300);
    for (gp_Pnt& sample : samples) sample = a.any_sample(random).point;
    for (std::size_t i = 0; i < samples.size(); ++i) {
      const gp_Pnt other = b.any_sample(random).point;
      ASSERT_TRUE(std::ranges::all_of(
          samples, [&](const gp_Pnt& p) { return p.Distance(other) >= result.lower_bound; }));
    }
    ASSERT_NEAR(closest(b.geometry(), a.geometry()).distance, result.distance, 1e-7);
    ASSERT_TRUE(clearance(a.geometry(), b.geometry(), result.distance + 1e-6).closer);
    ASSERT_TRUE(result.distance < 2e-6 ||
                !clearance(a.geometry(), b.geometry(), result.distance - 1e-6).closer);
    gp_Trsf motion;
    motion.SetDisplacement(gp_Ax3(), any_frame(random));
    a.move(motion);
    b.move(motion);
    ASSERT_NEAR(closest(a.geometry(), b.geometry()).distance, result.distance, 1e-7);
  }
}

TEST_P(Pairs, APlantedCommonNormalIsAnExtremum) {
  for (int trial = 0; trial < 12; ++trial) {
    SCOPED_TRACE(trial);
    Operand a(random, GetParam() > 0);
    Operand b(random, GetParam() > 1);
    const double gap = random.between(20, 30);
    place(random, a, gp_Ax3());
    place(random, b, gp_Ax3({0, 0, gap}, gp::DZ(), gp_Dir(random.between(-1, 1), 1, 0)));
    const Extrema result = extrema(a.geometry(), b.geometry());
    ASSERT_TRUE(result.complete);
    ASSERT_TRUE(std::ranges::any_of(result.extrema, [&](const Extremum& e) {
      return std::abs(e.distance - gap) < 1e-8 && (e.continuum || e.a.point.Distance({}) < 1e-5);
    }));
    for (const Extremum& e : result.extrema) {
      for (const gp_Vec& tangent : a.at(e.a.u, e.a.v).tangents) {
        ASSERT_LT(std::abs(tangent.Dot(gp_Vec(e.a.point, e.b.point))),
                  1e-6 * (1 + tangent.Magnitude()));
      }
    }
  }
}

INSTANTIATE_TEST_SUITE_P(CurvesAndSurfaces, Pairs, ::testing::Range(0, 3));

// Each mirror is put at a corner of a triangle, facing along the bisector.
TEST(Traps, APlantedTriangleIsFoundAndEveryAnswerReflects) {
  Random random(5);
  for (int trial = 0; trial < 6; ++trial) {
    SCOPED_TRACE(trial);
    const std::array<gp_Pnt, 3> corners{any_point(random), any_point(random).Translated({40, 0, 0}),
                                        any_point(random).Translated({20, 30, 0})};
    const auto bisector = [](const gp_Pnt& from, const gp_Pnt& at, const gp_Pnt& to) {
      return gp_Vec(at, from).Normalized() + gp_Vec(at, to).Normalized();
    };
    std::vector<Operand> operands;
    std::vector<Geometry> mirrors;
    double length = 0;
    for (std::size_t i = 0; i < 3; ++i) {
      place(random, operands.emplace_back(random, true),
            gp_Ax3(corners[i], bisector(corners[(i + 2) % 3], corners[i], corners[(i + 1) % 3])));
      mirrors.push_back(operands[i].geometry());
      length += corners[i].Distance(corners[(i + 1) % 3]);
    }
    const RayTraps result = ray_traps(mirrors);
    ASSERT_TRUE(result.complete);
    ASSERT_EQ(std::ranges::count_if(
                  result.traps, [&](const Trap& t) { return std::abs(t.length - length) < 1e-8; }),
              1);
    for (const Trap& trap : result.traps) {
      for (std::size_t i = 0; i < 3; ++i) {
        const Operand::Sample sample = operands[i].at(trap.bounces[i].u, trap.bounces[i].v);
        const gp_Vec inward = bisector(trap.bounces[(i + 2) % 3].point, sample.point,
                                       trap.bounces[(i + 1) % 3].point);
        ASSERT_TRUE(inward.IsParallel(sample.tangents[0].Crossed(sample.tangents[1]), 1e-6));
      }
    }
  }
}

}  // namespace
}  // namespace rootbox::testing
