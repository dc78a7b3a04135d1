#include "reduction/zonotope.hpp"

#include <Eigen/LU>

#include "algebra/structure.hpp"
#include "interval/preimage.hpp"

namespace rootbox::solver {

using Eigen::MatrixXd;
using Eigen::VectorXd;

// Any combination of the equations holds too. The rows of the inverse of their slopes converge near
// a root. Elsewhere the best is the normal of a plane between the zonotope and the origin, which
// iteratively reweighted least squares approach.
bool solve_zonotope(const MatrixXd& generators, const VectorXd& centre, Box& s) {
  const auto k = static_cast<Index>(s.size());
  const double rounding = rounding_of_sum(k);
  constexpr int kReweightings = 3;
  constexpr double kLeastShare = 1e-2;  // Of the mean size. It keeps the weights finite.
  const VectorXd sizes = generators.cwiseAbs().rowwise().sum() + centre.cwiseAbs();
  const auto combine = [&](const VectorXd& weights) {
    const VectorXd row = generators.transpose() * weights;
    const double spread =
        row.tail(row.size() - k).lpNorm<1>() + rounding * weights.cwiseAbs().dot(sizes);
    return !row.allFinite() || solve_row(row.head(k), round_about(weights.dot(centre), spread), s);
  };
  VectorXd emphasis = VectorXd::Ones(generators.cols());
  for (int round = 0; round < kReweightings; ++round) {
    const MatrixXd normal = generators * emphasis.asDiagonal() * generators.transpose();
    const VectorXd weights = normal.partialPivLu().solve(centre);
    if (!combine(weights)) return false;
    const VectorXd shares = (generators.transpose() * weights).cwiseAbs();
    emphasis = (shares.array() + kLeastShare * shares.mean()).inverse();
  }
  const MatrixXd newton = MatrixXd(generators.leftCols(k)).partialPivLu().inverse();
  for (Index j = 0; j < k; ++j) {
    if (!combine(newton.row(j).transpose())) return false;
  }
  return true;
}

bool solve_row(const VectorXd& slopes, Interval rest, Box& s) {
  const auto k = static_cast<Index>(s.size());
  for (Index j = 0; j < k; ++j) {
    Interval others = rest;
    for (Index i = 0; i < k; ++i) {
      if (i != j) others += slopes(i) * s[i];
    }
    s[j] = solve_product(s[j], slopes(j), -others);
    if (s[j].is_empty()) return false;
  }
  return true;
}

}  // namespace rootbox::solver
