// A sparse system of equations and inequalities on points and lengths, with a drawing near the
// wanted solution. The system may be under-, well- or over-constrained. Each connected component of
// a sketch becomes one such system, and each equation or inequality is one of its rows.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "algebra/matrix.hpp"
#include "expression/graph.hpp"
#include "interval/box.hpp"
#include "sketch/model/row_tape.hpp"

namespace rootbox::solver {

struct Variable {
  enum class Kind : std::uint8_t {
    coordinate,
    length,
    parameter,  ///< Of a curve or a surface.
    // The remaining kinds are constants to Newton's method and continuation.
    chirality,       ///< 1 or -1: which of two mirror cases holds. The search tries both.
    kept_chirality,  ///< A chirality that the search flips only when it lists all solutions.
    minimum_size,    ///< The lower bound of a size, such as a radius or a line's length.
    /// What an edited dimension exceeds its new value by: the drawn value at first, and 0 in the
    /// end.
    edit,
  };

  Kind kind = Kind::length;
  double drawn = 0;  ///< The value in the drawing.
  /// An auxiliary variable, such as a curve's parameter or a point of contact, does not count
  /// towards the distance between two configurations.
  bool is_auxiliary = false;
  Index axis = 0;       ///< Of a coordinate. A point's coordinates are consecutive variables.
  Index dimension = 0;  ///< Of the point that a coordinate belongs to.
  double speed = 1;     ///< About the length that a change by 1 stands for.
  Interval domain{};    ///< Of a parameter.
  bool is_periodic = false;

  [[nodiscard]] bool is_unknown() const { return kind < Kind::chirality; }
};

/// The motions of all points under which a row is invariant. Each kind includes the one before.
enum class Symmetry : std::uint8_t { none, translations, rigid };

/// What a row says about two plane vectors a and b, of which a is not zero.
struct DirectionCondition {
  enum class Kind : std::uint8_t {
    angle,       ///< b is not zero, and lies `value` degrees anticlockwise from a.
    line_angle,  ///< The same, modulo 180 degrees.
    height,      ///< b's component to the left of a is `value`.
  };

  Kind kind = Kind::angle;
  std::array<Expression, 5> formulas;  ///< The coordinates of a and of b, and `value`.
  std::array<RowTape::Range, 5> compiled{};
};

/// The condition `formula` = 0, or `formula` >= 0. A `size` row is an inequality that keeps an
/// entity from degenerating.
struct RowFormula {
  enum class Kind : std::uint8_t { equation, inequality, size };

  Kind kind = Kind::equation;
  /// Close to linear in a length or an angle, which suits Newton's method.
  Expression formula;
  /// The condition without roots and quotients, which suits interval arithmetic. It is equivalent
  /// to `formula` where `sign_condition` is not negative.
  std::optional<Expression> polynomial{};
  std::optional<Expression> sign_condition{};
  /// Follows from the row, together with the earlier rows of its group.
  std::shared_ptr<DirectionCondition> directions{};
  /// False if the formula may jump where a parameter passes a spline's knot.
  bool is_continuous = true;
};

/// Lengths that come from the drawing and the stated dimensions, and never from a solution.
struct DrawingScale {
  double unit = 1;    ///< The shortest length.
  double extent = 1;  ///< The drawing's diagonal, plus the longest length.
  /// A point that moves further than this has run off to infinity.
  double horizon = 1;
  double largest_value = 1;  ///< The largest coordinate whose rounding a tolerance allows for.
};

/// The angle between two directions that a group of rows implies: plus or minus `degrees`, modulo
/// 180. A direction is identified by an arbitrary pair of indices.
struct AngleRelation {
  using Direction = std::array<Index, 2>;

  Direction from{};
  Direction to{};
  double degrees = 0;
  Index group = 0;
};

class ConstraintSystem {
 public:
  struct Row {
    RowFormula condition;
    Index group = 0;  ///< Rows that stand or fall together, such as those of one constraint.
    Symmetry symmetry = Symmetry::none;
    Indices variables;  ///< Sorted.
    RowTape::Range operations;
    /// How many of the first operations give `polynomial`, if that is the numerator. Otherwise all.
    Index numerator_count = 0;
    /// If the row is linear in the unknowns and the edits, and only adds and subtracts the
    /// unknowns: their coefficients.
    std::vector<Entry<int>> whole_coefficients;

    [[nodiscard]] bool is_equation() const { return condition.kind == RowFormula::Kind::equation; }
    /// The variable that holds the lower bound of a `size` row.
    [[nodiscard]] Index minimum_variable() const { return variables.back(); }
  };

  template <class T>
  using Scratch = RowScratch<T>;

  explicit ConstraintSystem(const DrawingScale& scale) : scale_(scale) {}

  Expression add(const Variable& variable);
  void add(RowFormula condition, Index group, Symmetry symmetry);
  void add(const AngleRelation& relation) { angle_relations_.push_back(relation); }
  /// Adds the row `size` >= m, where m is a new variable whose drawn value is `least`. If `size` is
  /// a square root, `squared` is its radicand.
  void add_size(const Expression& size, const std::optional<Expression>& squared, double least,
                Symmetry symmetry);

  [[nodiscard]] std::span<const Variable> variables() const { return variables_; }
  [[nodiscard]] std::span<const Row> rows() const { return rows_; }
  [[nodiscard]] std::span<const AngleRelation> angle_relations() const { return angle_relations_; }
  [[nodiscard]] const DrawingScale& scale() const { return scale_; }
  [[nodiscard]] double unit() const { return scale_.unit; }
  [[nodiscard]] double extent() const { return scale_.extent; }
  [[nodiscard]] std::span<const Operation> operations_of(RowTape::Range range) const {
    return tape_[range];
  }
  [[nodiscard]] std::span<const Operation> operations_of(Index row) const {
    return tape_[rows_[row].operations];
  }
  /// Those of the row's numerator, which has the same zeros.
  [[nodiscard]] std::span<const Operation> numerator_of(Index row) const {
    return operations_of(row).first(rows_[row].numerator_count);
  }
  [[nodiscard]] Point drawing() const;
  [[nodiscard]] Indices all_rows() const;
  /// The unknowns that occur in the rows, sorted.
  [[nodiscard]] Indices unknowns_of(std::span<const Index> rows) const;
  /// The Dulmage-Mendelsohn decomposition of `rows`, of which the first `equation_count` are
  /// equations. The blocks use this system's indices of rows and variables.
  [[nodiscard]] std::vector<Block> blocks_of(std::span<const Index> rows,
                                             std::size_t equation_count) const;

  /// Returns the row's value at x and leaves its gradient in `scratch`. Both are NaN, or unbounded
  /// intervals, where the row is not smooth.
  double evaluate(Index row, std::span<const double> x, Scratch<double>& scratch) const;
  Interval evaluate(Index row, std::span<const Interval> x, Scratch<Interval>& scratch) const;
  /// `formula` with `replace(variable)` for each variable. Throws Error if that is undefined.
  [[nodiscard]] Expression restate(const Expression& formula,
                                   const std::function<Expression(Index)>& replace) const;
  /// The formula's value at x, or NaN.
  [[nodiscard]] double value_of(const Expression& formula, std::span<const double> x) const;

 private:
  [[nodiscard]] Index variable_at(Index node) const;
  [[nodiscard]] std::vector<Entry<int>> whole_coefficients_of(const Row& row) const;

  DrawingScale scale_;
  std::shared_ptr<Graph> graph_ = std::make_shared<Graph>();
  std::vector<Variable> variables_;
  Indices nodes_;  // Of the variables.
  std::vector<Row> rows_;
  RowTape tape_;
  std::vector<AngleRelation> angle_relations_;
};

/// The group of rows that belong to no constraint.
inline constexpr Index kNoGroup = ~Index{0};

/// The position of `index` in a sorted list, if the list has it.
inline std::optional<Index> place_in(std::span<const Index> list, Index index) {
  const auto found = std::ranges::lower_bound(list, index);
  if (found == list.end() || *found != index) return std::nullopt;
  return static_cast<Index>(found - list.begin());
}

template <class T>
void sort_and_merge(std::vector<T>& list) {
  std::ranges::sort(list);
  list.erase(std::ranges::unique(list).begin(), list.end());
}

inline Indices joined(Indices first, std::span<const Index> second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

}  // namespace rootbox::solver
