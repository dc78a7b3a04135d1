// The residuals and the Jacobian of some rows of a constraint system, scaled to be free of units.
#pragma once

#include <numeric>

#include "algebra/sparse_qr.hpp"
#include "sketch/model/constraint_system.hpp"

namespace rootbox::solver {

/// Columns are scaled so that a step is in lengths. Each row is divided by the norm of its
/// gradient, so a residual is about the distance from where the row holds.
class Linearization {
 public:
  /// `unknowns` is sorted. The rows' other variables are inputs.
  Linearization(const ConstraintSystem& system, Indices rows, Indices unknowns);
  Linearization(const Linearization&) = delete;
  Linearization& operator=(const Linearization&) = delete;
  ~Linearization() = default;

  /// Linearizes the homotopy F(x) - t * offsets at x. Returns false if the result is not finite.
  bool update(const Point& x, double t = 0);
  /// Takes the rows' values at the last update as their offsets.
  void set_offsets() { offsets_ = values_; }
  /// Multiplies the column of one unknown. With a small factor, a minimum-norm step avoids moving
  /// that unknown.
  void set_column_scale(Index place, double column_scale) { column_scales_[place] = column_scale; }
  /// The change of an unknown in a step of length 1.
  [[nodiscard]] double scale(std::size_t place) const {
    return column_scales_[place] / system_.variables()[unknowns_[place]].speed;
  }
  /// Adds `factor` times the scaled `step` to the unknowns in x.
  void move(Point& x, double factor, std::span<const double> step) const;

  [[nodiscard]] const ConstraintSystem& system() const { return system_; }
  [[nodiscard]] const Indices& rows() const { return rows_; }
  [[nodiscard]] const Indices& unknowns() const { return unknowns_; }
  /// The unknowns, and the inputs that are unknowns elsewhere.
  [[nodiscard]] const Indices& involved() const { return involved_; }
  [[nodiscard]] const SparseLines<double>& jacobian() const { return jacobian_; }
  [[nodiscard]] const std::vector<double>& residuals() const { return residuals_; }
  /// The largest residual.
  [[nodiscard]] double error() const { return error_; }
  [[nodiscard]] SparseQr& factors() { return factors_; }

 private:
  const ConstraintSystem& system_;
  Indices rows_;
  Indices unknowns_;
  Indices involved_;
  SparseLines<double> jacobian_;
  SparseQr factors_;
  std::vector<double> column_scales_;
  std::vector<double> values_;
  std::vector<double> offsets_;
  std::vector<double> residuals_;
  double error_ = 0;
  ConstraintSystem::Scratch<double> scratch_;
};

/// The magnitude of some variables, and from that the accuracy to which rows on them can hold.
/// The drawing's scale bounds both, so a point that runs away cannot loosen the tolerance.
struct LengthScale {
  LengthScale(const ConstraintSystem& system, std::span<const Index> variables, const Point& x);
  /// A residual takes a handful of operations, each of which rounds.
  static constexpr double kRoundingsPerResidual = 8;
  /// Far below any length that matters in a design, yet within reach of Newton's method.
  static constexpr double kRelativeTolerance = 1e-11;
  /// Keeps the tolerance clear of the noise for a small sketch far from the origin.
  static constexpr double kNoiseMargin = 64;

  /// The rounding error of a residual.
  [[nodiscard]] double noise() const {
    return kRoundingsPerResidual * kRoundoff * (largest_value + size);
  }
  /// The default for the largest residual of a solution.
  [[nodiscard]] double tolerance() const {
    return kRelativeTolerance * size + kNoiseMargin * noise();
  }

  double size = 0;           ///< The largest length, or difference of coordinates. Always positive.
  double largest_value = 0;  ///< The largest absolute value, as a length.
};

/// The slack of an inequality at x, as a length. Negative or NaN if the inequality is violated.
double slack_of(const ConstraintSystem& system, Index row, const Point& x,
                ConstraintSystem::Scratch<double>& scratch);

inline double dot(std::span<const double> a, std::span<const double> b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

inline double largest_of(std::span<const double> values) {
  double largest = 0;
  for (const double value : values) largest = std::max(largest, std::abs(value));
  return largest;
}

}  // namespace rootbox::solver
