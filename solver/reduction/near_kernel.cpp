#include "reduction/near_kernel.hpp"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>

namespace rootbox::solver {
namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;

// Bisecting the unknowns follows a single direction well enough. The number of cells grows
// exponentially with the dimension.
constexpr Eigen::Index kLeastDimension = 2;
constexpr Eigen::Index kLargestDimension = 6;
// The least ratio between the singular values on either side of the cut.
constexpr double kLeastGap = 4;
// A linear equation has no remainder. It counts as having this share of its variation.
constexpr double kLeastRemainder = 1e-3;
// A side that has collapsed counts as having this share of the largest radius.
constexpr double kLeastRadius = 1e-9;

Matrix to_matrix(const MatrixXd& dense) {
  Matrix matrix;
  matrix.reset(static_cast<std::size_t>(dense.rows()), static_cast<std::size_t>(dense.cols()));
  std::ranges::copy(dense.reshaped(), matrix.values().begin());
  return matrix;
}

// The number of values below the last gap, or 0. `squares` are the singular values squared,
// rising.
Eigen::Index dimension_below_gap(const VectorXd& squares) {
  // Eigenvalues below this share of the largest are rounding error.
  constexpr double kNoise = 1e-12;
  const double noise = kNoise * squares(squares.size() - 1);
  Eigen::Index k = std::min(kLargestDimension, squares.size() - 1);
  while (k > 0 && !(squares(k) > kLeastGap * kLeastGap * std::max(squares(k - 1), noise))) --k;
  return k;
}

}  // namespace

// The Jacobian is scaled first. A motion is measured by the change of each factor relative to that
// factor's radius, and each equation is divided by the remainder of its linearization.
std::optional<NearKernel> near_kernel(const QuadraticSystem& system, const Box& factors) {
  const auto n = static_cast<Eigen::Index>(system.size());
  const auto count = static_cast<Eigen::Index>(factors.size());
  MatrixXd gradients = MatrixXd::Zero(count, n);
  MatrixXd slopes = MatrixXd::Zero(n, count);
  VectorXd radii(count);
  VectorXd remainders = VectorXd::Zero(n);
  for (Index j = 0; j < factors.size(); ++j) {
    radii(j) = factors[j].radius();
    for (const auto& [i, value] : system.factors[j].terms) gradients(j, i) += value.middle();
  }
  radii = radii.cwiseMax(kLeastRadius * radii.maxCoeff());
  for (Index row = 0; row < system.size(); ++row) {
    const QuadraticSystem::Equation& equation = system.equations[row];
    for (const auto& [j, value] : equation.linear.terms) slopes(row, j) += value.middle();
    for (const auto& [a, b, coefficient] : equation.products) {
      slopes(row, a) += coefficient.middle() * factors[b].middle();
      slopes(row, b) += coefficient.middle() * factors[a].middle();
      remainders(row) += coefficient.magnitude() * radii(a) * radii(b) / (a == b ? 2 : 1);
    }
  }
  remainders += kLeastRemainder * (slopes.cwiseAbs() * radii);
  const MatrixXd motions = radii.cwiseInverse().asDiagonal() * gradients;
  const Eigen::LLT<MatrixXd> metric(motions.transpose() * motions);
  const MatrixXd weighted = remainders.cwiseInverse().asDiagonal() * slopes * gradients;
  const MatrixXd transposed = metric.matrixL().solve(weighted.transpose());
  if (metric.info() != Eigen::Success || !transposed.allFinite()) return std::nullopt;

  const MatrixXd normal = transposed * transposed.transpose();
  Eigen::SelfAdjointEigenSolver<MatrixXd> spectrum(normal, Eigen::EigenvaluesOnly);
  const Eigen::Index k = dimension_below_gap(spectrum.eigenvalues());
  if (spectrum.info() != Eigen::Success || k < kLeastDimension) return std::nullopt;
  const MatrixXd right = metric.matrixL() * spectrum.compute(normal).eigenvectors().leftCols(k);
  const MatrixXd other_normal = transposed.transpose() * transposed;
  const MatrixXd left =
      remainders.asDiagonal() * spectrum.compute(other_normal).eigenvectors().leftCols(k);
  if (!right.allFinite() || !left.allFinite()) return std::nullopt;
  return NearKernel{to_matrix(right), to_matrix(left), static_cast<std::size_t>(k)};
}

}  // namespace rootbox::solver
