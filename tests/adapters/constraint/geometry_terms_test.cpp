// Curves and surfaces as terms of a system: values, derivatives, domains, seams and trimming.
#include <BRepAlgoAPI_Cut.hxx>
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <Geom2d_BSplineCurve.hxx>
#include <GeomConvert.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_Circle.hxx>
#include <Geom_SphericalSurface.hxx>
#include <Geom_ToroidalSurface.hxx>
#include <TopExp_Explorer.hxx>
#include <algorithm>
#include <gp_Circ.hxx>
#include <gp_Pln.hxx>
#include <numbers>

#include "adapters/constraint/methods.hpp"
#include "adapters/specimens.hpp"
#include "rootbox/rootbox.hpp"
#include "support/errors.hpp"

namespace rootbox::testing {
namespace {

using Formulas = std::vector<Expression>;
constexpr double kEndless = std::numeric_limits<double>::infinity();
constexpr double kPi = std::numbers::pi;

Formulas derivatives(const Formulas& formulas, const Expression& unknown) {
  Formulas result;
  for (const Expression& f : formulas) result.push_back(derivative(f, unknown));
  return result;
}

Expression along(const Formulas& p, const gp_XYZ& way) {
  return p[0] * way.X() + p[1] * way.Y() + p[2] * way.Z();
}

// The system's unknowns must be fixed by their domains.
gp_Vec value_of(const Formulas& formulas, System system) {
  for (const Expression& f : formulas) system.require(system.unknown("x", -1e9, 1e9) == f);
  const Solution solution = solve(system);
  EXPECT_EQ(solution.roots.size(), 1U);
  if (solution.roots.empty()) return {kEndless, 0, 0};
  const auto end = solution.roots[0].point.end();
  return {end[-3], end[-2], end[-1]};
}

Expression fixed(System& system, double value) {
  const Expression t = system.unknown("t", value - 1e-3, value + 1e-3);
  system.require(t == value);
  return t;
}

// Within the range, and no farther than 2 from zero where that is endless.
Range near_zero(double first, double last) {
  return {first < -1e9 ? -2 : first, last > 1e9 ? 2 : last};
}

double inside(Random& random, Range range) {
  return std::lerp(range.low, range.high, random.between(0.02, 0.98));
}

void expect_same(const gp_Vec& ours, const gp_Vec& occt) {
  EXPECT_LT((ours - occt).Magnitude(), 1e-8 * (1 + occt.Magnitude()));
}

std::vector<double> firsts(const Solution& solution) {
  EXPECT_TRUE(solution.complete);
  std::vector<double> values;
  for (const Root& root : solution.roots) {
    EXPECT_EQ(root.status, RootStatus::unique) << root.point[0];
    values.push_back(root.point[0]);
  }
  return values;
}

auto are(const std::vector<double>& values) {
  return ::testing::Pointwise(::testing::DoubleNear(1e-9), values);
}

TEST(GeometryTerms, EveryCurveHasOcctsPointsAndDerivatives) {
  Random random(1);
  for (int kind = 0; kind < static_cast<int>(CurveClass::count); ++kind) {
    SCOPED_TRACE(kind);
    const Handle(Geom_Curve) curve = any_curve(random, static_cast<CurveClass>(kind));
    const double at = inside(random, near_zero(curve->FirstParameter(), curve->LastParameter()));
    System system;
    const Expression t = fixed(system, at);
    Formulas p = Geometry(curve).at(t);
    expect_same(value_of(p, system), curve->Value(at).XYZ());
    // OCCT's third derivative of an offset is not exact.
    const int orders = static_cast<CurveClass>(kind) == CurveClass::offset ? 2 : 3;
    for (int order = 1; order <= orders; ++order) {
      p = derivatives(p, t);
      expect_same(value_of(p, system), curve->DN(at, order));
    }
  }
}

TEST(GeometryTerms, EverySurfaceHasOcctsPointsAndDerivatives) {
  Random random(2);
  for (int kind = 0; kind < static_cast<int>(SurfaceClass::count); ++kind) {
    SCOPED_TRACE(kind);
    const Handle(Geom_Surface) surface = any_surface(random, static_cast<SurfaceClass>(kind));
    Range us;
    Range vs;
    surface->Bounds(us.low, us.high, vs.low, vs.high);
    const gp_XY at(inside(random, near_zero(us.low, us.high)),
                   inside(random, near_zero(vs.low, vs.high)));
    System system;
    const Expression u = fixed(system, at.X());
    const Expression v = fixed(system, at.Y());
    const Formulas p = Geometry(surface).at(u, v);
    expect_same(value_of(p, system), surface->Value(at.X(), at.Y()).XYZ());
    // OCCT's DN is wrong for an offset, so these come from D1.
    const auto along_u = [&](double shift) {
      gp_Pnt point;
      std::array<gp_Vec, 2> tangents;
      surface->D1(at.X(), at.Y() + shift, point, tangents[0], tangents[1]);
      return tangents[0];
    };
    expect_same(value_of(derivatives(p, u), system), along_u(0));
    constexpr double kStep = 1e-6;
    const gp_Vec twist = (along_u(kStep) - along_u(-kStep)) / (2 * kStep);
    expect_same(value_of(derivatives(derivatives(p, u), v), system), twist);
  }
}

TEST(GeometryTerms, TheImplicitFormIsZeroOnAPrimitiveAndChangesSignThere) {
  Random random(3);
  for (const SurfaceClass kind : {SurfaceClass::plane, SurfaceClass::cylinder, SurfaceClass::cone,
                                  SurfaceClass::sphere, SurfaceClass::torus}) {
    const Handle(Geom_Surface) surface = any_surface(random, kind);
    gp_Pnt p;
    std::array<gp_Vec, 2> tangents;
    surface->D1(random.between(0, 6), random.between(0, 1), p, tangents[0], tangents[1]);
    const gp_Dir n = tangents[0].Crossed(tangents[1]);
    System system;
    const Expression t = system.unknown("t", -1e-3, 2e-3);
    system.require(
        Geometry(surface).implicit(p.X() + t * n.X(), p.Y() + t * n.Y(), p.Z() + t * n.Z()) == 0);
    EXPECT_THAT(firsts(solve(system)), are({0}));
  }
}

class EachMethod : public ::testing::TestWithParam<Method> {};
INSTANTIATE_TEST_SUITE_P(GeometryTerms, EachMethod, ::testing::ValuesIn(kMethods), method_name);

// Half of the planted parameters are ends, seams and knots.
TEST_P(EachMethod, LosesNoPlantedRootOnACurve) {
  Random random(4);
  for (const CurveClass kind :
       {CurveClass::circle, CurveClass::ellipse, CurveClass::bezier, CurveClass::spline,
        CurveClass::rational_spline, CurveClass::periodic_spline, CurveClass::arc}) {
    for (int round = 0; round < 6; ++round) {
      const Handle(Geom_Curve) curve = any_curve(random, kind);
      const gp_Pnt planted =
          curve->Value(any_parameter(random, curve->FirstParameter(), curve->LastParameter()));
      const gp_XYZ normal = any_direction(random).XYZ();
      const double level = normal.Dot(planted.XYZ());
      System system;
      system.require(along(Geometry(curve).at(system.unknown("t", -kEndless, kEndless)), normal) ==
                     Expression::within({level - 1e-13, level + 1e-13}));
      const Solution solution = solve(system, with(GetParam()));
      EXPECT_TRUE(solution.complete);
      EXPECT_GE(std::ranges::count_if(
                    solution.roots,
                    [&](const Root& root) {
                      return locations(system, root).at(0).point.Distance(planted) < 1e-7;
                    }),
                1)
          << static_cast<int>(kind) << ' ' << round;
    }
  }
}

TEST_P(EachMethod, ProvesARootOnASeamOrAKnotOnce) {
  const Handle(Geom_Curve) circle = new Geom_Circle(gp::XOY(), 2);
  const Handle(Geom_Curve) spline = GeomConvert::CurveToBSplineCurve(circle);
  for (const Handle(Geom_Curve) & curve : {circle, spline}) {
    System system;
    system.require(Geometry(curve).at(system.unknown("t", -kEndless, kEndless))[1] == 0);
    EXPECT_THAT(firsts(solve(system, with(GetParam()))), are({0, kPi}));
  }
}

TEST_P(EachMethod, FindsTheLevelPointsOfATiltedRing) {
  const Handle(Geom_Surface) ring = new Geom_ToroidalSurface(gp::XOY(), 5, 1);
  for (const Handle(Geom_Surface) & surface :
       {ring, Handle(Geom_Surface)(GeomConvert::SurfaceToBSplineSurface(ring))}) {
    System system;
    const Expression u = system.unknown("u", -kEndless, kEndless);
    const Expression v = system.unknown("v", -kEndless, kEndless);
    const gp_XYZ up(0.6, 0, 0.8);
    const Expression height = along(Geometry(surface).at(u, v), up);
    system.require(derivative(height, u) == 0);
    system.require(derivative(height, v) == 0);
    std::vector<double> heights;
    for (const Root& root : solve(system, with(GetParam())).roots)
      heights.push_back(up.Dot(locations(system, root).at(0).point.XYZ()));
    std::ranges::sort(heights);
    EXPECT_THAT(heights, are({-4, -2, 2, 4}));
  }
}

TEST_P(EachMethod, AFaceCountsWithItsTrimming) {
  const TopoDS_Shape holed =
      BRepAlgoAPI_Cut(BRepBuilderAPI_MakeFace(gp_Pln(), -5, 5, -5, 5),
                      BRepPrimAPI_MakeCylinder(gp_Ax2({2, 0, -1}, gp::DZ()), 1, 2));
  const TopoDS_Shape face = TopExp_Explorer(holed, TopAbs_FACE).Current();
  System system;
  system.unknown("x", -9, 9);
  system.unknown("u", -kEndless, kEndless);
  system.unknown("v", -kEndless, kEndless);
  define(system, "plate", Geometry(face));
  system.require("(1, 0, 0) * plate(u, v) = x; v = 0; (x^2 - 4) * (x - 7) * (x - 3) = 0");
  const Solution solution = solve(system, with(GetParam()));
  ASSERT_EQ(solution.roots.size(), 2U);
  EXPECT_EQ(solution.roots[0].status, RootStatus::unique);
  const NamedLocation within = locations(system, solution.roots[0]).at(0);
  EXPECT_EQ(within.name, "plate");
  EXPECT_LT(within.point.Distance({-2, 0, 0}), 1e-9);
  EXPECT_TRUE(within.support.IsSame(face));
  // The circle of the hole starts here.
  EXPECT_EQ(solution.roots[1].status, RootStatus::boundary);
  EXPECT_EQ(locations(system, solution.roots[1]).at(0).support.ShapeType(), TopAbs_VERTEX);
}

TEST(GeometryTerms, AParameterMayBeAFormulaUnlessTheMethodNeedsPolynomials) {
  const Geometry arch(
      Handle(Geom_Curve)(GeomConvert::CurveToBSplineCurve(new Geom_Circle(gp::XOY(), 2))));
  System system;
  const Expression s = system.unknown("s", 1, 2);
  system.require(arch.at(square(s))[1] == 0);
  EXPECT_THAT(firsts(solve(system)), are({std::sqrt(kPi)}));
  EXPECT_THAT([&] { solve(system, with(Method::hyperplane)); },
              fails_with("each parameter of a spline must be an unknown"));
}

TEST(GeometryTerms, AnEdgeKeepsItsRangeAndItsPlacement) {
  gp_Trsf lift;
  lift.SetTranslation({0, 0, 7});
  const TopoDS_Shape edge = BRepBuilderAPI_MakeEdge(gp_Circ(gp::XOY(), 5), 0, 3).Edge().Moved(lift);
  System system;
  const Formulas p = Geometry(edge).at(system.unknown("t", -kEndless, kEndless));
  system.require(p[0] + p[2] == 11);
  EXPECT_THAT(firsts(solve(system)), are({std::acos(0.8)}));
}

TEST(GeometryTerms, BadInputIsNamed) {
  Random random(5);
  const Geometry sheet(any_surface(random, SurfaceClass::spline));
  System system;
  const Expression t = system.unknown("t", 0, 1);
  define(system, "s", sheet);
  EXPECT_THAT([&] { system.require("c(t) = 0"); }, fails_with("'c'"));
  EXPECT_THAT([&] { system.require("s(t) = (0; 0; 0)"); }, fails_with("two parameters, not 1"));
  EXPECT_THAT([&] { system.require("implicit(s, t, t, t) = 0"); }, fails_with("implicit form"));
  EXPECT_THAT([&] { static_cast<void>(sheet.at(2, 2)); }, fails_with("outside"));
  EXPECT_THAT([&] { define(system, "s", sheet); }, fails_with("in use"));
  EXPECT_THAT([&] { define(system, "a b", sheet); }, fails_with("no name"));
  EXPECT_THAT([&] { define(system, "b", Geometry(BRepPrimAPI_MakeBox(1, 1, 1).Shape())); },
              fails_with("b: a formula needs one curve, surface, edge or face, not a solid"));
  EXPECT_THAT([&] { derivative(t, 2 * t); }, fails_with("unknown"));
}

}  // namespace
}  // namespace rootbox::testing
