// A mechanism is a sparse system on points and lengths, with a drawing near the solution that is
// wanted. It may have too few equations, or too many. A sketch is made of such systems.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "expression/graph.hpp"
#include "interval/box.hpp"

namespace rootbox::solver {

struct Variable {
  enum class Kind : std::uint8_t {
    coordinate,
    length,
    parameter,  ///< Of a curve or a surface.
    // The rest are no unknowns to the local methods.
    side,       ///< 1 or -1. The search tries both.
    kept_side,  ///< The same, but only when it is to list all solutions.
    floor,      ///< The least value of a size.
  };

  Kind kind = Kind::length;
  double drawn = 0;
  /// Its motion is not counted. Such are a parameter, and a point of contact.
  bool is_auxiliary = false;
  Index axis = 0;       ///< A point's coordinates follow each other.
  Index dimension = 0;  ///< Of its point.
  double speed = 1;     ///< About the length that a change by 1 stands for.
  Interval domain{};    ///< Of a parameter.
  bool is_periodic = false;

  [[nodiscard]] bool is_unknown() const { return kind < Kind::side; }
};

/// The motions of all points that keep a group of rows true. Each kind includes the one before.
enum class Symmetry : std::uint8_t { none, translations, rigid };

/// The claim that `formula` is zero, or else not negative.
struct RowFormula {
  enum class Kind : std::uint8_t { equation, inequality, size };

  Kind kind = Kind::equation;
  /// Close to linear in a length or an angle, which suits Newton's method.
  Expression formula;
  /// The same claim without roots and quotients, which suits intervals, provided that `proviso` is
  /// not negative.
  std::optional<Expression> polynomial{};
  std::optional<Expression> proviso{};
};

/// What a group of rows implies for two directions: up to half turns, the second is the first
/// turned by this many degrees, one way or the other. A direction is any pair of numbers that names
/// it.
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
    RowFormula claim;
    Index group = 0;  ///< Rows that stand or fall together, such as those of one constraint.
    Symmetry symmetry = Symmetry::none;
    Indices variables;  ///< Rising.
    Index first_step = 0;
    Index last_step = 0;

    [[nodiscard]] bool is_equation() const { return claim.kind == RowFormula::Kind::equation; }
    /// Of a size.
    [[nodiscard]] Index floor() const { return variables.back(); }
  };

  /// Room for the intermediate values of a row.
  template <class T>
  struct Scratch {
    std::vector<T> values;
    std::vector<T> weights;
    std::vector<T> gradient;  ///< For each of the row's variables.
  };

  /// `unit` is the shortest length that the drawing or a dimension has.
  explicit ConstraintSystem(double unit) : unit_(unit) {}

  Expression add(const Variable& variable);
  void add(RowFormula claim, Index group, Symmetry symmetry);
  void add(const AngleRelation& turn) { angle_relations_.push_back(turn); }
  /// Claims that a length is at least a floor of its own, which starts at `least`. `squared` is its
  /// square, if it is a root.
  void add_size(const Expression& size, const std::optional<Expression>& squared, double least,
                Symmetry symmetry);

  [[nodiscard]] std::span<const Variable> variables() const { return variables_; }
  [[nodiscard]] std::span<const Row> rows() const { return rows_; }
  [[nodiscard]] std::span<const AngleRelation> angle_relations() const { return angle_relations_; }
  [[nodiscard]] double unit() const { return unit_; }
  [[nodiscard]] Point drawing() const;
  [[nodiscard]] Indices all_rows() const;
  /// Those of the rows, rising.
  [[nodiscard]] Indices unknowns_of(std::span<const Index> rows) const;
  /// With the rows and variables of this mechanism. The rows are equations up to `equation_count`.
  [[nodiscard]] std::vector<Block> blocks_of(std::span<const Index> rows,
                                             std::size_t equation_count) const;

  /// The row's formula at x, and its gradient. Each is NaN, or the whole line, where it is not
  /// smooth.
  double evaluate(Index row, std::span<const double> x, Scratch<double>& scratch) const;
  Interval evaluate(Index row, std::span<const Interval> x, Scratch<Interval>& scratch) const;
  /// `formula` with `replace(variable)` for each variable. Throws Error if that is undefined.
  [[nodiscard]] Expression restate(const Expression& formula,
                                   const std::function<Expression(Index)>& replace) const;
  /// The formula's value at x, or NaN.
  [[nodiscard]] double value_of(const Expression& formula, std::span<const double> x) const;

 private:
  struct Step {
    Graph::Kind kind = Graph::Kind::unknown;
    Index node = 0;
    std::array<Index, 2>
        arguments{};  // Earlier steps of the row, or for a variable its place in the row.
  };

  [[nodiscard]] Index variable_at(Index node) const;
  template <class T>
  T sweep(const Row& row, std::span<const T> x, Scratch<T>& scratch) const;

  double unit_;
  std::shared_ptr<Graph> graph_ = std::make_shared<Graph>();
  std::vector<Variable> variables_;
  Indices nodes_;  // Of the variables.
  std::vector<Row> rows_;
  std::vector<Step> steps_;
  std::vector<AngleRelation> angle_relations_;
};

/// The group of rows that belong to no constraint.
inline constexpr Index kNoGroup = ~Index{0};

/// The place of `index` in a rising list, if it is there.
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
