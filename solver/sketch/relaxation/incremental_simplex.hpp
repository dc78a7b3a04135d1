// Decides whether linear constraints have a solution, while constraints are added and taken back:
// the simplex method of Dutertre and de Moura (2006). Equations are eliminated as they arrive.
//
// The tableau is in floating point and only advises. A refutation or a bound is a linear
// combination of the constraints, and is derived again in interval arithmetic (Neumaier and
// Shcherbina, 2004).
#pragma once

#include <optional>

#include "algebra/affine_form.hpp"
#include "interval/box.hpp"

namespace rootbox::solver {

class IncrementalSimplex {
  // An unknown, or the value of a constraint's terms.
  struct Variable {
    Interval bounds;
    double value = 0;
    std::uint64_t signature = 0;  // Has bit j % 64 if the row has variable j.
    Index row = 0;                // Of a basic variable, in `entries_`.
    Index row_size = 0;
    Index form = 0;  // Its definition, in `terms_`.
    Index form_size = 0;
    Index reason = 0;
    bool is_basic = false;
    bool is_fixed = false;
    // An unknown that keeps its row from `freeze`, since its bounds have not mattered yet.
    bool is_dormant = false;
  };

 public:
  /// The unknowns lie in the bounded `box`, and start at x. A refutation must hold even if each
  /// constraint may be off by `tolerance`.
  IncrementalSimplex(const Box& box, const Point& x, double tolerance);

  /// Each adds a constraint and returns its number. `reason` is what a proof that uses it reports.
  Index require_zero(const AffineForm& form, Index reason);
  Index require_not_negative(const AffineForm& form, Index reason);
  /// Drops a constraint that later ones imply, if that takes no work.
  void retire(Index constraint);

  /// Returns the reasons of constraints that provably have no solution. Otherwise `point` satisfies
  /// all of them, to about `accuracy` and unless rounding has defeated the method.
  std::optional<Indices> refute();
  void read_point(Point& x) const;
  [[nodiscard]] double accuracy() const;

  /// The form's terms in the nonbasic variables that no equation fixes.
  std::vector<Entry<double>> free_part(const AffineForm& form);
  struct Enclosure {
    Interval range;
    Indices reasons;
    double weight = 0;  ///< The sum of the multipliers' absolute values.
  };
  /// Encloses the form's values on all solutions. The range is narrow if the equations fix it.
  Enclosure enclose(const AffineForm& form);

  /// Takes the equations so far, and the unknowns that they determine, out of the tableau. A proof
  /// finds their multipliers from a copy of the present rows. Call it once, before any checkpoint.
  void freeze();

  struct Checkpoint {
    std::vector<Variable> variables;
    std::size_t entries = 0;
    std::size_t terms = 0;
  };
  [[nodiscard]] Checkpoint checkpoint() const;
  /// Returns to a checkpoint, and invalidates all later ones.
  void restore(const Checkpoint& checkpoint);

 private:
  [[nodiscard]] std::span<const Entry<double>> row_of(const Variable& basic) const {
    return std::span(entries_).subspan(basic.row, basic.row_size);
  }
  [[nodiscard]] std::span<const Entry<double>> row_of(Index i) const {
    return row_of(variables_[i]);
  }
  Index add(const AffineForm& form, Interval bounds, Index reason);
  void express(std::span<const Entry<Interval>> terms, std::span<const Variable> tableau);
  void merge(std::span<const Entry<double>> a, double factor, std::span<const Entry<double>> b,
             Index without);
  void store_row(Index i);
  [[nodiscard]] double value_of(Index i) const;
  std::optional<Index> wake_violated();
  void pivot(Index leaving, Index entering, double target);
  [[nodiscard]] std::optional<Index> violated(bool takes_first) const;
  std::optional<Indices> repair(Index basic, bool takes_first);
  Enclosure enclose(std::span<const Entry<Interval>> terms);

  const Box& box_;
  double tolerance_;
  std::vector<Variable> variables_;  // The unknowns come first.
  std::vector<Variable> frozen_;     // As they were at `freeze`.
  // Rows are never changed in place, so a checkpoint need not copy them.
  std::vector<Entry<double>> entries_;
  std::vector<Entry<Interval>> terms_;
  std::vector<Entry<double>> work_;  // The result of `express` and `merge`.
  std::vector<Entry<double>> previous_;
  Box residuals_;  // By unknown. Zero between calls.
  Indices touched_;
};

}  // namespace rootbox::solver
