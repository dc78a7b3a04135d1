// A flat spline with one dent, which leaves the plane along knots.
#pragma once

#include <Geom_BSplineSurface.hxx>

namespace rootbox::testing {

/// The square [0, 10]^2 of the plane z = 0, whose middle pole of 11 × 11 is lowered by `depth`.
inline Handle(Geom_Surface) dented_sheet(int degree, double depth) {
  constexpr int kSide = 11;
  NCollection_Array2<gp_Pnt> poles(1, kSide, 1, kSide);
  for (int i = 0; i < kSide; ++i) {
    for (int j = 0; j < kSide; ++j)
      poles(i + 1, j + 1) = gp_Pnt(i, j, i == 5 && j == 5 ? -depth : 0);
  }
  const int count = kSide - degree + 1;
  NCollection_Array1<double> knots(1, count);
  NCollection_Array1<int> repeats(1, count);
  for (int k = 1; k <= count; ++k) {
    knots(k) = k;
    repeats(k) = k == 1 || k == count ? degree + 1 : 1;
  }
  return new Geom_BSplineSurface(poles, knots, knots, repeats, repeats, degree, degree);
}

}  // namespace rootbox::testing
