#include "bench/splines.hpp"

#include <sisl.h>

#include <GeomAPI.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_BSplineSurface.hxx>
#include <array>
#include <gp_Pln.hxx>
#include <vector>

namespace rootbox::testing {
namespace {

constexpr double kRounding = 1e-15;
constexpr double kTolerance = 1e-7;

struct CubicKnots {
  explicit CubicKnots(int poles) : values(1, poles - 2), counts(1, poles - 2) {
    counts.Init(1);
    counts.ChangeFirst() = counts.ChangeLast() = 4;
    for (int i = 1; i <= values.Upper(); ++i)
      flat.insert(flat.end(), static_cast<std::size_t>(counts(i)), values(i) = i);
  }
  NCollection_Array1<double> values;
  NCollection_Array1<int> counts;
  std::vector<double> flat;
};

// What SISL's searches give, for the caller to free.
struct Found {
  Found() = default;
  Found(const Found&) = delete;
  Found& operator=(const Found&) = delete;
  ~Found() {
    for (double* list : {first, second}) std::free(list);  // NOLINT(cppcoreguidelines-no-malloc)
    if (curves != nullptr) freeIntcrvlist(curves, curve_count);
  }

  int count = 0;
  double* first = nullptr;
  double* second = nullptr;
  int curve_count = 0;
  SISLIntcurve** curves = nullptr;
  int status = 0;
};

}  // namespace

Spline spline(Random& random, double height) {
  NCollection_Array1<gp_Pnt> poles(1, 12);
  std::vector<double> numbers;
  for (gp_Pnt& pole : poles) {
    pole = {random.between(1, 10), random.between(1, 10), random.between(-height, height)};
    numbers.insert(numbers.end(), {pole.X(), pole.Y()});
    if (height > 0) numbers.push_back(pole.Z());
  }
  CubicKnots knots(poles.Length());
  const Handle(Geom_Curve) curve = new Geom_BSplineCurve(poles, knots.values, knots.counts, 3);
  return {curve,
          GeomAPI::To2d(curve, gp_Pln()),
          {newCurve(poles.Length(), 4, knots.flat.data(), numbers.data(), 1, height > 0 ? 3 : 2, 1),
           freeCurve}};
}

Sheet sheet(Random& random, int side, double lift) {
  NCollection_Array2<gp_Pnt> poles(1, side, 1, side);
  NCollection_Array2<double> weights(1, side, 1, side);
  std::vector<double> numbers;
  for (int j = 1; j <= side; ++j) {
    for (int i = 1; i <= side; ++i) {
      const gp_Pnt pole = poles(i, j) = {1.0 * i, 1.0 * j, lift + random.between(-1.5, 1.5)};
      const double w = weights(i, j) = random.between(0.7, 1.4);
      numbers.insert(numbers.end(), {w * pole.X(), w * pole.Y(), w * pole.Z(), w});
    }
  }
  CubicKnots knots(side);
  return {new Geom_BSplineSurface(poles, weights, knots.values, knots.values, knots.counts,
                                  knots.counts, 3, 3),
          {newSurf(side, side, 4, 4, knots.flat.data(), knots.flat.data(), numbers.data(), 2, 3, 1),
           freeSurf}};
}

std::size_t sisl_crossings(const Spline& a, const Spline& b) {
  Found x;
  s1857(a.sisl.get(), b.sisl.get(), kRounding, kTolerance, &x.count, &x.first, &x.second,
        &x.curve_count, &x.curves, &x.status);
  return static_cast<std::size_t>(x.count);
}

std::size_t sisl_crossings(const Spline& a, const Sheet& b) {
  Found x;
  s1858(b.sisl.get(), a.sisl.get(), kRounding, kTolerance, &x.count, &x.first, &x.second,
        &x.curve_count, &x.curves, &x.status);
  return static_cast<std::size_t>(x.count);
}

std::size_t sisl_feet(const gp_Pnt& point, const Sheet& sheet) {
  Found x;
  std::array xyz{point.X(), point.Y(), point.Z()};
  s1954(sheet.sisl.get(), xyz.data(), 3, kRounding, kTolerance, &x.count, &x.first, &x.curve_count,
        &x.curves, &x.status);
  return static_cast<std::size_t>(x.count);
}

}  // namespace rootbox::testing
