// Some rows of a mechanism near a point, scaled so that nothing depends on units.
#pragma once

#include "algebra/sparse_qr.hpp"
#include "sketch/model/constraint_system.hpp"

namespace rootbox::solver {

/// A step is in lengths. Each row is divided by the size of its gradient, so a residual is about
/// the distance from where the row holds.
class Linearization {
 public:
  /// `unknowns` rises. The rows' other variables are inputs.
  Linearization(const ConstraintSystem& constraints, Indices rows, Indices unknowns);
  Linearization(const Linearization&) = delete;
  Linearization& operator=(const Linearization&) = delete;
  ~Linearization() = default;

  /// Linearizes the rows less `share` times their `offsets`. False if that is not finite.
  bool update(const Point& x, double share = 0);
  /// Takes the rows' values at the last update as their offsets.
  void set_offsets() { offsets_ = values_; }
  /// A step moves this unknown `ease` times as far as any other.
  void set_ease(Index place, double ease) { eases_[place] = ease; }
  /// The length by which an unknown changes in a step of 1.
  [[nodiscard]] double scale(std::size_t place) const {
    return eases_[place] / constraints_.variables()[unknowns_[place]].speed;
  }
  void move(Point& x, double factor, std::span<const double> step) const;

  [[nodiscard]] const ConstraintSystem& constraints() const { return constraints_; }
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
  const ConstraintSystem& constraints_;
  Indices rows_;
  Indices unknowns_;
  Indices involved_;
  SparseLines<double> jacobian_;
  SparseQr factors_;
  std::vector<double> eases_;
  std::vector<double> values_;
  std::vector<double> offsets_;
  std::vector<double> residuals_;
  double error_ = 0;
  ConstraintSystem::Scratch<double> scratch_;
};

/// The scale of some variables, and how exactly rows on them can hold.
struct Extent {
  Extent(const ConstraintSystem& constraints, std::span<const Index> variables, const Point& x);

  /// What rounding leaves of a residual.
  [[nodiscard]] double noise() const { return 8 * kRoundoff * (reach + size); }
  /// The default for the largest residual of a solution.
  [[nodiscard]] double tolerance() const { return 1e-11 * size + 64 * noise(); }

  double size = 0;   ///< The largest length, or difference of coordinates. It is positive.
  double reach = 0;  ///< The largest value.
};

/// By how much, as a length, an inequality holds at x. It is negative or NaN if it does not.
double margin_of(const ConstraintSystem& constraints, Index row, const Point& x,
                 ConstraintSystem::Scratch<double>& scratch);

inline double largest_of(std::span<const double> values) {
  double largest = 0;
  for (const double value : values) largest = std::max(largest, std::abs(value));
  return largest;
}

}  // namespace rootbox::solver
