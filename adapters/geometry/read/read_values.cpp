#include "geometry/read/read_values.hpp"

#include <Standard_Type.hxx>
#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

#include "rootbox/error.hpp"

namespace rootbox::adapters {

double read_number(double value) {
  if (std::isnan(value)) throw Error("the geometry holds a NaN");
  if (std::abs(value) > kLargestCoordinate) {
    throw Error("the geometry holds a number that is infinite or larger than 1e15");
  }
  return value;
}

Vec3 read_vector(const gp_XYZ& value) {
  return {read_number(value.X()), read_number(value.Y()), read_number(value.Z())};
}

Vec3 read_vector(const gp_XY& value) { return {read_number(value.X()), read_number(value.Y()), 0}; }

Interval read_range(double first, double last) {
  if (std::isnan(first) || std::isnan(last)) throw Error("a parameter range holds a NaN");
  if (first > last) throw Error("a parameter range is reversed");
  return {first < -kLargestCoordinate ? -solver::kInfinity : read_number(first),
          last > kLargestCoordinate ? solver::kInfinity : read_number(last)};
}

Interval check_turns(Interval range, double period) {
  constexpr double kMostTurns = 1e4;  // Each turn takes pieces of its own, so this bounds memory.
  constexpr double kFarthestTurn = 1e12;  // Farther out, adding a period is lost in rounding.
  if (!(range.width() <= kMostTurns * period && range.magnitude() <= kFarthestTurn * period)) {
    throw Error("a periodic parameter runs through more than 10,000 turns");
  }
  return range;
}

Placement read_placement(const gp_Trsf& transformation) {
  if (transformation.Form() == gp_Identity) return {};
  const Interval scale = read_number(transformation.ScaleFactor());
  const auto axis = [&](int column) {
    return scale * box_of(read_vector(transformation.HVectorialPart().Column(column)));
  };
  return {box_of(read_vector(transformation.TranslationPart())), {axis(1), axis(2), axis(3)}};
}

Placement read_placement(const gp_Ax3& frame) {
  return {
      read_box(frame.Location()),
      {read_box(frame.XDirection()), read_box(frame.YDirection()), read_box(frame.Direction())}};
}

Basis read_basis(int degree, const NCollection_Array1<double>& flat_knots, int pole_count,
                 bool periodic) {
  Basis basis{static_cast<std::size_t>(degree), {}, static_cast<std::size_t>(pole_count), periodic};
  basis.knots.reserve(static_cast<std::size_t>(flat_knots.Length()));
  for (const double knot : flat_knots) basis.knots.push_back(read_number(knot));
  if (!std::ranges::is_sorted(basis.knots) || !(basis.domain().width() > 0)) {
    throw Error("a spline's knots do not rise");
  }
  return basis;
}

Basis bezier_basis(int degree) {
  const auto order = static_cast<std::size_t>(degree) + 1;
  Basis basis{order - 1, std::vector<double>(order, 0), order};
  basis.knots.resize(2 * order, 1);
  return basis;
}

Interval clip(Interval range, const Basis& basis) {
  const Interval domain = basis.domain();
  if (basis.periodic) return check_turns(range, domain.width());
  return {std::clamp(range.low, domain.low, domain.high),
          std::clamp(range.high, domain.low, domain.high)};
}

Spline finish_spline(ControlNet net) {
  if (!net.weights.empty()) {
    for (const double weight : net.weights) {
      if (!(read_number(weight) > 0)) throw Error("a spline has a weight that is not positive");
    }
    constexpr double kWidestRatio = 1e9;  // Wider, and the rounding error swamps the small weights.
    const auto [least, most] = std::ranges::minmax(net.weights);
    if (most > kWidestRatio * least) {
      throw Error("a spline whose weights differ by a factor above 1e9 is not supported");
    }
    for (double& weight : net.weights) weight = std::ldexp(weight, -std::ilogb(most));
  }
  return {std::make_shared<const ControlNet>(std::move(net)), {}};
}

void refuse(const Standard_Transient& object) {
  throw Error(std::string(object.DynamicType()->Name()) + " is not supported");
}

}  // namespace rootbox::adapters
