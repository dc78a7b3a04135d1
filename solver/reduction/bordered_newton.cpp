// Let d be the factors less the middle of the cell, and s in [-1, 1]^k the reduced coordinates,
// scaled to the cell. The equations, linearized about the middle, and the definitions of s read
//
//   K (d of the unknowns) = constants - q(d) + (radii of the coordinates) s,
//
// where q(d) holds each equation's products of two d. An approximate inverse of the bordered K
// turns this into a row for each factor, and k rows, the reduced equations, whose left side is
// zero:
//
//   (d, 0) = T s + u,   u = base - C q(d).
//
// Intervals for d bound q, and so u and d again. That is the first order. The second order puts
// T s + u into q, and keeps q(T s) as a polynomial in s: a Taylor model (Makino and Berz, 2003).
// The terms of that polynomial cancel in C q, which is what makes the reduced equations sharp.
#include "reduction/bordered_newton.hpp"

#include "reduction/zonotope.hpp"

namespace rootbox::solver {
namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;

constexpr int kFirstOrderRounds = 4;
constexpr int kMostSecondOrderRounds = 12;
// A round that leaves more than this share of the widths is the last.
constexpr double kSteadyRatio = 0.9;

SparseLines<double> rows_of(const MatrixXd& matrix) {
  SparseLines<double> rows(static_cast<std::size_t>(matrix.rows()));
  for (Index i = 0; i < matrix.cols(); ++i) {
    for (Index row = 0; row < rows.size(); ++row) {
      if (matrix(row, i) != 0) rows[row].push_back({i, matrix(row, i)});
    }
  }
  return rows;
}

// False if nothing is left.
bool narrow(Interval& x, Interval range) {
  x = intersection(x, range);
  return !x.is_empty();
}

class Step {
 public:
  Step(const QuadraticSystem& system, const NearKernel& kernel, const ReducedCell& cell);

  // False if the bordered matrix has no finite inverse. Nothing else may then be called.
  bool linearize();
  // Each of these three returns false if there is no solution.
  bool contract_to_first_order();
  bool contract_to_second_order();
  bool store(ReducedCell& cell);

 private:
  void linearize_equation(Index row, MatrixXd& matrix, Box& constants) const;
  // Adds what the inverse misses, (E - inverse K) d, to the base, and its rounding to the
  // constants.
  void add_residual(const MatrixXd& matrix, const MatrixXd& left_sides, Box& constants);
  // Encloses the first columns of `inverse_` times `vector`.
  [[nodiscard]] Box times_inverse(const Box& vector) const;
  // The coefficients of q(T s), by equation. See `contract_to_second_order` for the monomials.
  [[nodiscard]] MatrixXd quadratic_part() const;
  // Encloses q(T s + u) - q(T s), and the rounding of C q(T s).
  [[nodiscard]] Box mixed_part() const;
  bool narrow_offsets();

  const QuadraticSystem& system_;
  const NearKernel& kernel_;
  const ReducedCell& cell_;
  Index n_;            // Unknowns.
  Index count_;        // Factors.
  Index k_;            // Reduced coordinates.
  double rounding_;    // Of any sum here, as a share of the sizes of its terms.
  Box middles_;        // Single points.
  Box gaps_;           // Each factor's value at the middle of the unknowns, less its own middle.
  Box offsets_;        // d, and then k zeros.
  Box scaled_;         // s.
  MatrixXd inverse_;   // C, and then T but for the radii.
  MatrixXd sizes_;     // Its absolute values.
  MatrixXd tangents_;  // T.
  VectorXd reaches_;   // Bounds on |T s|.
  Box base_;
  Box rests_;  // u.
};

Step::Step(const QuadraticSystem& system, const NearKernel& kernel, const ReducedCell& cell)
    : system_(system),
      kernel_(kernel),
      cell_(cell),
      n_(static_cast<Index>(system.size())),
      count_(static_cast<Index>(cell.factors.size())),
      k_(static_cast<Index>(kernel.dimension)),
      scaled_(k_, Interval(-1, 1)) {
  std::size_t most_products = 0;
  for (const auto& equation : system.equations)
    most_products = std::max(most_products, equation.products.size());
  rounding_ = rounding_of_sum(n_ + k_ + 2 * most_products);
  for (const Interval side : cell.factors) {
    middles_.emplace_back(side.middle());
    offsets_.push_back(side - side.middle());
  }
  for (Index j = 0; j < count_; ++j)
    gaps_.push_back(system.factors[j].range_on(middles_) - middles_[j]);
  offsets_.resize(count_ + k_);
}

void Step::linearize_equation(Index row, MatrixXd& matrix, Box& constants) const {
  const QuadraticSystem::Equation& equation = system_.equations[row];
  Interval value = equation.linear.range_on(middles_);
  const auto add_slope = [&](Index factor, Interval slope) {
    value += slope * gaps_[factor];
    for (const auto& [i, coefficient] : system_.factors[factor].terms) {
      const Interval sum = slope * coefficient + matrix(row, i);
      matrix(row, i) = sum.middle();
      value += (sum - sum.middle()) * offsets_[i];
    }
  };
  for (const auto& [factor, slope] : equation.linear.terms) add_slope(factor, slope);
  for (const QuadraticSystem::Product& product : equation.products) {
    value += product.at(middles_);
    add_slope(product.first, product.coefficient * middles_[product.second]);
    add_slope(product.second, product.coefficient * middles_[product.first]);
  }
  constants[row] = -value;
}

bool Step::linearize() {
  MatrixXd matrix = MatrixXd::Zero(n_ + k_, n_ + k_);
  Box constants(n_ + k_);
  VectorXd radii(k_);
  for (Index row = 0; row < n_; ++row) linearize_equation(row, matrix, constants);
  for (Index j = 0; j < k_; ++j) {
    for (Index i = 0; i < n_; ++i) {
      matrix(n_ + j, i) = kernel_.right(i, j);
      matrix(i, n_ + j) = kernel_.left(i, j);
    }
    radii(j) = cell_.coordinates[j].radius();
    // The margin covers the rounding of T.
    constants[n_ + j] = round_about(cell_.coordinates[j].middle(), rounding_ * radii(j)) -
                        reduced_coordinate(kernel_, j, middles_);
  }

  // The left sides (d, 0) are `gaps_` + E (d of the unknowns), and `inverse_` is about E / K.
  Matrix transposed;
  if (!invert(rows_of(matrix), n_ + k_, transposed)) return false;
  const auto square_inverse =
      MatrixXd::Map(transposed.values().data(), n_ + k_, n_ + k_).transpose();
  MatrixXd left_sides = MatrixXd::Zero(count_ + k_, n_);  // E.
  inverse_ = MatrixXd::Zero(count_ + k_, n_ + k_);
  inverse_.bottomRows(k_) = square_inverse.bottomRows(k_);
  base_ = gaps_;
  base_.resize(count_ + k_);
  for (Index j = 0; j < count_; ++j) {
    for (const auto& [i, coefficient] : system_.factors[j].terms) {
      const Interval sum = coefficient + left_sides(j, i);
      left_sides(j, i) = sum.middle();
      base_[j] += (sum - sum.middle()) * offsets_[i];
      inverse_.row(j) += coefficient.middle() * square_inverse.row(i);
    }
  }
  sizes_ = inverse_.cwiseAbs();
  tangents_ = inverse_.rightCols(k_) * radii.asDiagonal();
  reaches_ = tangents_.cwiseAbs().rowwise().sum().unaryExpr(&padded);

  add_residual(matrix, left_sides, constants);
  const Box solved = times_inverse(constants);
  for (Index j = 0; j < count_ + k_; ++j) base_[j] += solved[j];
  // An entry of the inverse that is not finite leaves the base unbounded.
  return reaches_.allFinite() && is_bounded(base_);
}

void Step::add_residual(const MatrixXd& matrix, const MatrixXd& left_sides, Box& constants) {
  VectorXd missed = VectorXd::Zero(count_ + k_);
  VectorXd column(count_ + k_);
  VectorXd row_sizes = VectorXd::Zero(n_ + k_);
  double underflow = 0;
  for (Index i = 0; i < n_; ++i) {
    const double size = offsets_[i].magnitude();
    column.setZero();
    for (Index row = 0; row < n_ + k_; ++row) {
      if (matrix(row, i) != 0) column += matrix(row, i) * inverse_.col(row);
    }
    missed += size * (left_sides.col(i) - column).cwiseAbs();
    row_sizes += size * matrix.col(i).cwiseAbs();
    underflow += std::max(size, 1.0) * kUnderflow;
  }
  for (Index row = 0; row < n_ + k_; ++row)
    constants[row] += round_about(0, rounding_ * row_sizes(row));
  for (Index j = 0; j < count_ + k_; ++j) base_[j] += round_about(0, missed(j) + underflow);
}

Box Step::times_inverse(const Box& vector) const {
  VectorXd middles(std::ssize(vector));
  VectorXd radii(middles.size());
  for (Index i = 0; i < vector.size(); ++i) {
    middles(i) = vector[i].middle();
    radii(i) = padded(vector[i].radius() + rounding_ * std::abs(middles(i)));
  }
  const VectorXd centre = inverse_.leftCols(middles.size()) * middles;
  const VectorXd spread = sizes_.leftCols(middles.size()) * radii;
  Box result(count_ + k_);
  for (Index j = 0; j < result.size(); ++j) result[j] = round_about(centre(j), spread(j));
  return result;
}

bool Step::narrow_offsets() {
  for (Index j = 0; j < count_ + k_; ++j) {
    if (!narrow(offsets_[j], widened(rests_[j], reaches_(j)))) return false;
  }
  for (Index j = n_; j < count_; ++j) {
    Interval sum = gaps_[j];
    for (const auto& [i, coefficient] : system_.factors[j].terms) sum += coefficient * offsets_[i];
    if (!narrow(offsets_[j], sum)) return false;
  }
  return true;
}

bool Step::contract_to_first_order() {
  Box products(n_);
  for (int round = 0; round < kFirstOrderRounds; ++round) {
    for (Index row = 0; row < n_; ++row) {
      products[row] = 0;
      for (const auto& product : system_.equations[row].products)
        products[row] += product.at(offsets_);
    }
    rests_ = times_inverse(products);
    for (Index j = 0; j < count_ + k_; ++j) rests_[j] = base_[j] - rests_[j];
    if (!narrow_offsets()) return false;
  }
  return true;
}

MatrixXd Step::quadratic_part() const {
  MatrixXd coefficients = MatrixXd::Zero(n_, k_ * (k_ + 1) / 2 + 1);
  for (Index row = 0; row < n_; ++row) {
    for (const auto& [a, b, coefficient] : system_.equations[row].products) {
      const double weight = coefficient.middle();
      for (Index i = 0, column = 1; i < k_; ++i) {
        const double half_square = weight * (tangents_(a, i) * tangents_(b, i)) / 2;
        coefficients(row, 0) += half_square;
        coefficients(row, column++) += half_square;
        for (Index j = 0; j < i; ++j) {
          coefficients(row, column++) +=
              weight * (tangents_(a, i) * tangents_(b, j) + tangents_(a, j) * tangents_(b, i));
        }
      }
    }
  }
  return coefficients;
}

Box Step::mixed_part() const {
  Box parts(n_);
  for (Index row = 0; row < n_; ++row) {
    double spread = 0;
    for (const QuadraticSystem::Product& product : system_.equations[row].products) {
      const auto& [a, b, coefficient] = product;
      parts[row] += product.at(rests_);
      const double error = coefficient.radius() + 2 * k_ * rounding_ * coefficient.magnitude();
      spread += coefficient.magnitude() *
                    (reaches_(a) * rests_[b].magnitude() + reaches_(b) * rests_[a].magnitude()) +
                error * padded(reaches_(a) * reaches_(b));
    }
    parts[row] += round_about(0, spread);
  }
  return parts;
}

// The monomials are 1, and then for each i: 2 s_i^2 - 1, and s_i s_j for j < i. All lie in [-1, 1].
bool Step::contract_to_second_order() {
  const MatrixXd polynomial = -inverse_.leftCols(n_) * quadratic_part();
  const Eigen::Index monomials = polynomial.cols() - 1;
  if (!polynomial.allFinite()) return true;
  const VectorXd spreads = polynomial.rightCols(monomials).cwiseAbs().rowwise().sum();
  Box mixed;
  for (int round = 0; round < kMostSecondOrderRounds; ++round) {
    mixed = mixed_part();
    const Box solved = times_inverse(mixed);
    bool has_gained = false;
    for (Index j = 0; j < count_ + k_; ++j) {
      const double width = rests_[j].width();
      if (!narrow(rests_[j], base_[j] + round_about(polynomial(j, 0), spreads(j)) - solved[j]))
        return false;
      has_gained = has_gained || rests_[j].width() < kSteadyRatio * width;
    }
    if (!has_gained) break;
  }
  if (!narrow_offsets()) return false;

  // The reduced equations as a zonotope that must hold the origin. Its generators belong to s, to
  // the monomials, to each equation's mixed part, and to each row's own error.
  Box middles(n_);
  MatrixXd generators = MatrixXd::Zero(k_, k_ + monomials + n_ + k_);
  generators.leftCols(k_) = tangents_.bottomRows(k_);
  generators.middleCols(k_, monomials) = polynomial.bottomRightCorner(k_, monomials);
  for (Index row = 0; row < n_; ++row) {
    middles[row] = mixed[row].middle();
    generators.col(k_ + monomials + row) = inverse_.col(row).tail(k_) * mixed[row].radius();
  }
  const Box solved = times_inverse(middles);
  VectorXd centre(k_);
  for (Index j = 0; j < k_; ++j) {
    const Interval value = base_[count_ + j] + polynomial(count_ + j, 0) - solved[count_ + j];
    centre(j) = value.middle();
    generators(j, k_ + monomials + n_ + j) = value.radius();
  }
  return solve_zonotope(generators, centre, scaled_);
}

bool Step::store(ReducedCell& cell) {
  for (Index j = 0; j < count_; ++j) {
    // A row can narrow s only if an end of `rest` is nearer to zero than this.
    const double reach = 2 * tangents_.row(j).cwiseAbs().maxCoeff() - reaches_(j);
    const Interval rest = rests_[j] - offsets_[j];
    if (std::min(-rest.low, rest.high) < reach &&
        !solve_row(tangents_.row(j).transpose(), rest, scaled_))
      return false;
    if (!narrow(cell.factors[j], middles_[j] + offsets_[j])) return false;
  }
  for (Index j = 0; j < k_; ++j) {
    Interval& side = cell.coordinates[j];
    if (!narrow(side, side.middle() + side.radius() * scaled_[j]) ||
        !narrow(side, reduced_coordinate(kernel_, j, cell.factors)))
      return false;
  }
  return true;
}

}  // namespace

Interval reduced_coordinate(const NearKernel& kernel, std::size_t j, const Box& unknowns) {
  Interval sum;
  for (std::size_t i = 0; i < kernel.right.rows(); ++i) sum += kernel.right(i, j) * unknowns[i];
  return sum;
}

bool bordered_newton_step(const QuadraticSystem& system, const NearKernel& kernel,
                          ReducedCell& cell) {
  Step step(system, kernel, cell);
  return !step.linearize() ||
         (step.contract_to_first_order() && step.contract_to_second_order() && step.store(cell));
}

}  // namespace rootbox::solver
