#include "distance/closest/squared_distance_form.hpp"

#include <algorithm>

#include "bezier/jet.hpp"
#include "bezier/square_product.hpp"

namespace rootbox::solver {
namespace {

// Degree elevation: the same patch with one more column.
std::vector<Pole> raised(const std::vector<Pole>& net, std::size_t degree) {
  std::vector<Pole> result;
  for (std::size_t row = 0; row < net.size(); row += degree + 1) {
    result.push_back(net[row]);
    for (std::size_t i = 1; i <= degree; ++i) {
      const double share = static_cast<double>(i) / static_cast<double>(degree + 1);
      result.push_back(net[row + i] + share * (net[row + i - 1] - net[row + i]));
    }
    result.push_back(net[row + degree]);
  }
  return result;
}

struct Products {
  Pole weighted{};
  double squared = 0;

  friend Products operator+(const Products& a, const Products& b) {
    return {a.weighted + b.weighted, a.squared + b.squared};
  }
  friend Products operator*(double s, const Products& a) { return {s * a.weighted, s * a.squared}; }
};

// A surface's normal, or the direction from a curve's chord to its middle.
Vec3 thin_direction(const Patch& patch) {
  const std::span<const Pole> poles = patch.poles();
  const std::size_t row = patch.degrees()[0];
  const Vec3 diagonal = poles.back().point() - poles[0].point();
  if (patch.degrees()[1] > 0)
    return cross(diagonal, poles[poles.size() - 1 - row].point() - poles[row].point());
  return cross(diagonal, cross(poles[row / 2].point() - poles[0].point(), diagonal));
}

}  // namespace

SquaredDistanceForm::SquaredDistanceForm(const Patch& patch)
    : weights(Interval::empty()),
      slope_error(solver::slope_error(patch)),
      heights(Interval::empty()) {
  const Vec3 direction = thin_direction(patch);
  constexpr double kLeastLength = 1e-140;  // Its square does not underflow.
  normal = direction / padded(std::max(length(direction), kLeastLength));
  for (const Pole& pole : patch.poles()) {
    weights = hull(weights, pole.weight());
    heights = hull(heights, dot(normal, pole.point()));
  }
  weights = widened(weights, patch.error().weight);
  // The poles' error, and the rounding of a dot product.
  heights = widened(heights, patch.point_error() + 8 * kRoundoff * patch.size());

  std::vector<Pole> net(patch.poles().begin(), patch.poles().end());
  Degrees degrees = patch.degrees();
  // The square then has rows long enough to fill vector registers.
  constexpr std::size_t kLeastDegree = 3;
  for (; degrees[0] < kLeastDegree; ++degrees[0]) net = raised(net, degrees[0]);
  std::vector<Products> products;
  square_of(
      net, degrees,
      [](const Pole& a, const Pole& b) {
        return Products{a.weight() * b, dot(a.weighted(), b.weighted())};
      },
      products);
  columns = 2 * degrees[0] + 1;
  rows = 2 * degrees[1] + 1;
  constexpr std::size_t kLanes = 4;  // Of a vector register, and of a pole.
  stride = (products.size() + kLanes - 1) / kLanes * kLanes;
  blocks.resize((1 + kLanes) * stride);
  for (std::size_t i = 0; i < stride; ++i) {
    const Products& product = products[std::min(i, products.size() - 1)];
    blocks[i] = product.squared;
    for (std::size_t k = 0; k < kLanes; ++k)
      blocks[(k + 1) * stride + i] = product.weighted.lanes[k];
  }
}

}  // namespace rootbox::solver
