// Reads OCCT's numbers, points, frames and knots. Each function throws Error on a value that the
// proofs cannot work with.
#pragma once

#include <NCollection_Array1.hxx>
#include <Standard_Transient.hxx>
#include <gp_Ax3.hxx>
#include <gp_Trsf.hxx>
#include <gp_XY.hxx>

#include "geometry/spline.hpp"

namespace rootbox::adapters {

/// Beyond this size, neighbouring doubles are more than a tenth of a unit apart.
inline constexpr double kLargestCoordinate = 1e15;

double read_number(double value);
Vec3 read_vector(const gp_XYZ& value);
Vec3 read_vector(const gp_XY& value);
/// Reads a gp_Pnt, a gp_Dir, a gp_Pnt2d or a gp_Dir2d.
template <class T>
Box3 read_box(const T& value) {
  if constexpr (requires { value.XYZ(); }) {
    return box_of(read_vector(value.XYZ()));
  } else {
    return box_of(read_vector(value.XY()));
  }
}

/// OCCT's "infinite" ends become unbounded ones.
Interval read_range(double first, double last);
/// Returns the `range` of a periodic parameter. Throws Error if it has too many periods to be cut
/// into pieces.
Interval check_turns(Interval range, double period);
Placement read_placement(const gp_Trsf& transformation);
Placement read_placement(const gp_Ax3& frame);

Basis read_basis(int degree, const NCollection_Array1<double>& flat_knots, int pole_count,
                 bool periodic);
Basis bezier_basis(int degree);
/// The part of `range` on which the basis is defined.
Interval clip(Interval range, const Basis& basis);
/// Checks the weights, and scales them so that the error bounds neither overflow nor underflow.
Spline finish_spline(ControlNet net);

/// Throws an Error that names the class of `object`, which has no exact conversion.
[[noreturn]] void refuse(const Standard_Transient& object);

}  // namespace rootbox::adapters
