#include "bezier/patch.hpp"

#include <utility>

#include "polynomial/bernstein.hpp"

namespace rootbox::solver {

void cut_net(std::span<Pole> net, Degrees degrees, const std::array<Interval, 2>& window) {
  const std::size_t columns = degrees[0] + 1;
  for (std::size_t j = 0; j <= degrees[1]; ++j)
    restrict_to(Strip<Pole>{&net[j * columns], degrees[0]}, window[0]);
  for (std::size_t i = 0; i < columns; ++i)
    restrict_to(Strip<Pole>{&net[i], degrees[1], columns}, window[1]);
}

Patch::Patch(std::vector<Pole> poles, Degrees degrees, const Vec3& origin, PoleError error)
    : poles_(std::move(poles)), degrees_(degrees), origin_(origin) {
  Interval weights = Interval::empty();
  for (const Pole& pole : poles_) weights = hull(weights, pole.weight());
  rational_ = weights != Interval(1) || error.weight > 0;

  Box3 box = kEmptyBox;
  for (const Pole& pole : poles_) {
    box = hull(box, box_of(rational_ ? pole.point() : pole.weighted()));
  }
  const double extent = farthest(box);

  // Evaluation by the basis functions errs by (4 degree + 2) u, which subdivision's bound covers.
  const std::size_t degree = degrees[0] + degrees[1];
  const double added = subdivision_error(degree) * weights.high;
  const double growth = inflation_growth(degree);
  error_.weighted = padded(growth * (error.weighted + added * extent));
  error_.weight = rational_ ? padded(growth * (error.weight + added)) : 0;

  // Exact points of a cut net lie in the hull of the exact poles, and computed ones next to them.
  const double least_weight = weights.low - 2 * error_.weight;
  const double pole_error = error_.of_point(extent, least_weight);
  point_error_ = error_.of_point(extent + pole_error, least_weight);
  size_ = padded(extent + 2 * point_error_);
  bounds_ = widened(box, point_error_) + box_of(origin);
}

Patch Patch::enclosing(const Box3& origin, std::span<const IntervalPole> poles, Degrees degrees) {
  const Vec3 first = middle(origin) + middle(poles[0].weighted) / poles[0].weight.middle();
  const Box3 shift = origin - box_of(first);
  std::vector<Pole> centres;
  centres.reserve(poles.size());
  Vec3 spread;
  double weight_spread = 0;
  for (const IntervalPole& pole : poles) {
    const bool unit = pole.weight == Interval(1);
    const Box3 relative = pole.weighted + (unit ? shift : pole.weight * shift);
    centres.push_back(Pole::of(middle(relative), pole.weight.middle()));
    spread = max(spread, radius(relative));
    weight_spread = std::max(weight_spread, pole.weight.radius());
  }
  return {std::move(centres), degrees, first, {spread.x + spread.y + spread.z, weight_spread}};
}

Patch Patch::segment(const Box3& from, const Box3& to) {
  return enclosing({}, std::array<IntervalPole, 2>{{{from}, {to}}}, {1, 0});
}

Patch Patch::constant(const Box3& point) {
  return enclosing(point, std::array<IntervalPole, 1>{}, {0, 0});
}

Patch Patch::reversed() const {
  Patch result = *this;
  std::ranges::reverse(result.poles_);
  return result;
}

Patch Patch::part(const std::array<Interval, 2>& window) const {
  if (window[0] == Interval(0, 1) && window[1] == Interval(0, 1)) return *this;
  std::vector<Pole> poles = poles_;
  cut_net(poles, degrees_, window);
  return {std::move(poles), degrees_, origin_, error_};
}

std::vector<IntervalPole> Patch::exact_poles() const {
  std::vector<IntervalPole> result;
  result.reserve(poles_.size());
  for (const Pole& pole : poles_) {
    result.push_back({widened(box_of(pole.weighted()), error_.weighted),
                      rational_ ? widened(pole.weight(), error_.weight) : 1});
  }
  return result;
}

Vec3 Patch::point(double u, double v) const {
  std::array<Vec3, 2> tangents;
  return point(u, v, tangents);
}

Vec3 Patch::point(double u, double v, std::array<Vec3, 2>& tangents) const {
  // Only the first degree + 1 entries are written and read.
  std::array<std::array<double, kMaxDegree + 1>, 4> basis;
  auto& [along_u, slope_u, along_v, slope_v] = basis;
  const std::size_t columns = degrees_[0] + 1;
  const std::size_t rows = degrees_[1] + 1;
  bernstein_basis(u, {along_u.data(), columns}, slope_u);
  bernstein_basis(v, {along_v.data(), rows}, slope_v);
  Pole sum{};
  std::array<Pole, 2> slopes{};
  for (std::size_t j = 0; j < rows; ++j) {
    Pole row{};
    Pole row_slope{};
    for (std::size_t i = 0; i < columns; ++i) {
      row = row + along_u[i] * poles_[j * columns + i];
      row_slope = row_slope + slope_u[i] * poles_[j * columns + i];
    }
    sum = sum + along_v[j] * row;
    slopes = {slopes[0] + along_v[j] * row_slope, slopes[1] + slope_v[j] * row};
  }
  const Vec3 point = rational_ ? sum.point() : sum.weighted();
  for (std::size_t k = 0; k < 2; ++k) {
    tangents[k] = (1 / sum.weight()) * (slopes[k].weighted() - slopes[k].weight() * point);
  }
  return origin_ + point;
}

}  // namespace rootbox::solver
