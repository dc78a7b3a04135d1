#include "section/interpolation.hpp"

#include "bezier/square_product.hpp"

namespace rootbox::solver {

const std::array<double, kFitDegree + 1>& fit_nodes() {
  // (1 - cos(k pi / 7)) / 2. Any nearby values would serve as well.
  static constexpr std::array kNodes{0.0, 0.0495, 0.1883, 0.3887, 0.6113, 0.8117, 0.9505, 1.0};
  return kNodes;
}

// Newton's divided differences, and then Horner's scheme with each factor t - x as the Bernstein
// polynomial (-x, 1 - x).
FitNet interpolate(const FitNet& values) {
  const auto& nodes = fit_nodes();
  FitNet differences;
  for (std::size_t i = 0; i <= kFitDegree; ++i) differences[i] = values[i] - values[0];
  for (std::size_t level = 1; level <= kFitDegree; ++level) {
    for (std::size_t i = kFitDegree; i >= level; --i)
      differences[i] = (1 / (nodes[i] - nodes[i - level])) * (differences[i] - differences[i - 1]);
  }
  FitNet net{differences[kFitDegree]};
  for (std::size_t degree = 1; degree <= kFitDegree; ++degree) {
    const double x = nodes[kFitDegree - degree];
    for (std::size_t i = degree + 1; i-- > 0;) {
      const double share = static_cast<double>(i) / static_cast<double>(degree);
      net[i] = differences[kFitDegree - degree] - (1 - share) * x * net[i] +
               (i > 0 ? share * (1 - x) * net[i - 1] : Vec3{});
    }
  }
  for (Vec3& point : net) point = point + values[0];
  net.front() = values.front();
  net.back() = values.back();
  return net;
}

FitBasis fit_basis(double t) {
  FitBasis basis{};
  double power = 1;
  for (std::size_t i = 0; i <= kFitDegree; ++i, power *= t)
    basis[i] = kBinomials[kFitDegree][i] * power;
  power = 1;
  for (std::size_t i = kFitDegree + 1; i-- > 0; power *= 1 - t) basis[i] *= power;
  return basis;
}

Vec3 evaluate(const FitNet& net, const FitBasis& basis) {
  Vec3 sum;
  for (std::size_t i = 1; i <= kFitDegree; ++i) sum = sum + basis[i] * (net[i] - net[0]);
  return net[0] + sum;
}

}  // namespace rootbox::solver
