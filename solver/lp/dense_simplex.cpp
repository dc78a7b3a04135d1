// The revised dual simplex method with the bound-flipping (long-step) ratio test, on sparse rows
// and a dense inverse of the basis. Every variable is bounded, so any basis is dual feasible once
// each nonbasic variable sits at the right bound.
#include <algorithm>
#include <cmath>
#include <utility>

#include "limits/interruption.hpp"
#include "lp/basis_inverse.hpp"
#include "lp/simplex.hpp"

namespace rootbox::solver {
namespace {

constexpr std::uint32_t kNone = ~std::uint32_t{0};
// The primal feasibility tolerance. Columns and rows are scaled to about 1.
constexpr double kFeasibilityTolerance = 1e-9;

// The variables are the columns, followed by the rows' values. A nonbasic row is called tight.
class DenseSimplex final : public Simplex {
 public:
  DenseSimplex(std::size_t columns, Budget& budget)
      : budget_(budget),
        width_(static_cast<std::uint32_t>(columns)),
        variables_(columns),
        point_(columns, -1),
        alpha_(columns) {}

  void add_row(std::uint32_t id, const Slab& row) override {
    double squares = 0;
    for (const auto& [column, value] : row.entries) {
      squares += value * value;
      use(column);
      const auto link = static_cast<std::uint32_t>(links_.size());
      links_.push_back({static_cast<std::uint32_t>(variables_.size()),
                        std::exchange(variables_[column].first_link, link), value});
    }
    rows_.push_back({id, &row, 1 / std::sqrt(squares)});
    variables_.push_back({.width = row.range.width(), .inward = 0});
  }

  void minimise(std::span<const Entry<double>> objective, SimplexResult& result) override {
    result.kind = SimplexResult::Kind::none;
    result.multipliers.clear();
    set_costs(objective);
    // The limit ends cycling. Giving up only loosens a bound.
    constexpr std::size_t kSparePivots = 50;
    constexpr std::size_t kPivotsPerColumn = 4;
    const std::size_t most_pivots = kSparePivots + kPivotsPerColumn * width_;
    for (std::size_t count = 0; count < most_pivots; ++count) {
      const std::size_t work = work_of_pivot();
      budget_.charge(static_cast<double>(work));
      interruption_point(work);
      const Violation violation = worst_violation();
      if (violation.variable == kNone) {
        express(objective);
        result.point = point_;
        return report(SimplexResult::Kind::optimum, result);
      }
      const Entry<double> column{violation.variable, 1};
      express(violation.variable < width_ ? std::span(&column, 1) : entries_of(violation.variable));
      const Entry<double> entering = ratio_test(violation);
      if (entering.index != kNone) {
        pivot(violation, entering);
        continue;
      }
      if (violation.variable >= width_)
        result.multipliers.push_back({rows_[violation.variable - width_].id, -1});
      return report(SimplexResult::Kind::infeasible, result);
    }
  }

 private:
  struct Variable {
    double width = 2;
    double inward = 1;            // 1 at the low end, -1 at the high one, and 0 if basic.
    double cost = 0;              // The reduced cost.
    std::uint32_t place = kNone;  // A basic column's line, or a tight row's slot.
    std::uint32_t first_link = kNone;
    bool is_used = false;
  };
  struct Row {
    std::uint32_t id;
    const Slab* slab;
    double scale;
  };
  // An entry of the matrix, in the linked list of its column.
  struct Link {
    std::uint32_t row;  // As a variable.
    std::uint32_t next;
    double value;
  };
  // A basic variable that must change by `gap` to reach its range.
  struct Violation {
    std::uint32_t variable = kNone;
    double gap = 0;
  };
  // A nonbasic variable that could enter the basis.
  struct Candidate {
    double ratio;  // Reduced cost for each unit of the gap that it closes.
    double rate;   // How much of the gap each unit of its move closes.
    std::uint32_t variable;
  };

  // In rough nanoseconds: a pivot reads the rows, scans the columns and updates the inverse.
  [[nodiscard]] std::size_t work_of_pivot() const {
    constexpr std::size_t kOverhead = 100;
    constexpr std::size_t kWorkPerColumn = 4;
    constexpr std::size_t kEntriesPerUnit = 6;  // The update is vectorised.
    return kOverhead + links_.size() + kWorkPerColumn * used_.size() +
           basics_.size() * inverse_.stride() / kEntriesPerUnit;
  }

  [[nodiscard]] std::span<const Entry<double>> entries_of(std::uint32_t row) const {
    return rows_[row - width_].slab->entries;
  }

  // A column costs nothing until a row or an objective holds it.
  void use(std::uint32_t column) {
    if (!std::exchange(variables_[column].is_used, true)) used_.push_back(column);
  }

  // Calls `visit(variable, factor)` for the terms of the last `express`. Basic columns come too.
  template <class Visit>
  void for_each_term(Visit visit) {
    for (const std::uint32_t column : used_) visit(column, alpha_[column]);
    for (std::size_t slot = 0; slot < tight_.size(); ++slot) visit(tight_[slot], rho_[slot]);
  }

  // Writes a sum of columns in the tight rows (`rho_`) and the nonbasic columns (`alpha_`).
  void express(std::span<const Entry<double>> sum) {
    rho_.assign(inverse_.stride(), 0);
    std::ranges::fill(alpha_, 0);
    for (const auto& [column, value] : sum) {
      alpha_[column] += value;
      if (variables_[column].place != kNone)
        add_scaled(rho_, value, inverse_.line(variables_[column].place));
    }
    for (std::size_t slot = 0; slot < tight_.size(); ++slot) {
      const double factor = rho_[slot];
      if (factor == 0) continue;
      for (const auto& [column, value] : entries_of(tight_[slot])) alpha_[column] -= factor * value;
    }
  }

  void report(SimplexResult::Kind kind, SimplexResult& result) const {
    result.kind = kind;
    for (std::size_t slot = 0; slot < tight_.size(); ++slot) {
      if (rho_[slot] != 0)
        result.multipliers.push_back({rows_[tight_[slot] - width_].id, rho_[slot]});
    }
  }

  // Notes what the basic columns must make up for, in each tight row, if a nonbasic variable moves.
  void shift(std::uint32_t variable, double change) {
    if (variable >= width_) return shifts_.push_back({variables_[variable].place, change});
    for (std::uint32_t k = variables_[variable].first_link; k != kNone; k = links_[k].next) {
      const std::uint32_t slot = variables_[links_[k].row].place;
      if (slot != kNone) shifts_.push_back({slot, -change * links_[k].value});
    }
  }

  // The change of a basic column by the shifts.
  double response(std::size_t i) {
    const std::span<const double> line = inverse_.line(i);
    double sum = 0;
    for (const auto& [slot, value] : shifts_) sum += value * line[slot];
    return sum;
  }

  void apply_shifts() {
    if (shifts_.empty()) return;
    if (shifts_.size() > tight_.size()) {  // Then one shift for each slot is less work.
      merged_.assign(tight_.size(), 0);
      for (const auto& [slot, value] : shifts_) merged_[slot] += value;
      shifts_.clear();
      for (std::uint32_t slot = 0; slot < merged_.size(); ++slot)
        shifts_.push_back({slot, merged_[slot]});
    }
    for (std::size_t i = 0; i < basics_.size(); ++i) point_[basics_[i]] += response(i);
    shifts_.clear();
  }

  // Moves a nonbasic variable to its other bound. `apply_shifts` must follow.
  void flip(std::uint32_t variable) {
    Variable& flipped = variables_[variable];
    shift(variable, flipped.inward * flipped.width);
    if (variable < width_) point_[variable] = flipped.inward;
    flipped.inward = -flipped.inward;
  }

  // Most costs are zero, so the program is dual degenerate. A small perturbation of each cost keeps
  // its variable at the current bound, and breaks ties in the ratio test.
  void set_costs(std::span<const Entry<double>> objective) {
    // A perturbation is a pseudo-random multiple of a unit, and stays below
    // `kFeasibilityTolerance`.
    constexpr double kUnit = 1e-11;
    constexpr std::uint32_t kLeastMultiple = 8;
    constexpr std::uint32_t kMultiples = 29;
    constexpr std::uint32_t kHash = 2654435761U;  // Knuth's multiplicative hash.
    for (const Entry<double>& entry : objective) use(entry.index);
    express(objective);
    for_each_term([&](std::uint32_t k, double factor) {
      Variable& variable = variables_[k];
      variable.cost = factor + variable.inward * kUnit * (kLeastMultiple + k * kHash % kMultiples);
      if (variable.cost * variable.inward < 0) flip(k);
    });
    apply_shifts();
  }

  [[nodiscard]] Violation worst_violation() const {
    Violation worst;
    double most = kFeasibilityTolerance;
    const auto consider = [&](std::uint32_t variable, double value, Interval range, double scale) {
      const double excess = scale * std::max(range.low - value, value - range.high);
      if (!(excess > most)) return;
      most = excess;
      worst = {variable, std::clamp(value, range.low, range.high) - value};
    };
    for (const std::uint32_t column : basics_) consider(column, point_[column], {-1, 1}, 1);
    for (std::uint32_t i = 0; i < rows_.size(); ++i) {
      if (variables_[width_ + i].place != kNone) continue;
      double value = 0;
      for (const auto& [column, factor] : rows_[i].slab->entries) value += factor * point_[column];
      consider(width_ + i, value, rows_[i].slab->range, rows_[i].scale);
    }
    return worst;
  }

  // The ratio test, which returns the entering variable and its move. In order of rising ratio,
  // variables flip to their other bound until one can close what is left of the gap. The index is
  // kNone if all together cannot close it: the program is infeasible.
  Entry<double> ratio_test(const Violation& violation) {
    constexpr double kLeastPivot = 1e-9;  // A smaller pivot would magnify rounding errors.
    const double sign = std::copysign(1, violation.gap);
    candidates_.resize(used_.size() + tight_.size() + 1);
    std::size_t count = 0;
    for_each_term([&](std::uint32_t k, double factor) {
      const double rate = sign * factor * variables_[k].inward;
      candidates_[count] = {0, rate, k};
      count += rate > kLeastPivot ? 1 : 0;
    });
    double total = 0;
    for (Candidate& candidate : std::span(candidates_).first(count)) {
      const Variable& variable = variables_[candidate.variable];
      candidate.ratio = variable.cost * variable.inward / candidate.rate;
      total += candidate.rate * variable.width;
    }
    if (count == 0 || total < std::abs(violation.gap) - kFeasibilityTolerance / 2) return {kNone};
    for (double left = std::abs(violation.gap);; --count) {
      const auto cheapest =
          std::ranges::min_element(std::span(candidates_).first(count), {}, &Candidate::ratio);
      const Variable& variable = variables_[cheapest->variable];
      if (cheapest->rate * variable.width >= left || count == 1) {
        apply_shifts();
        return {cheapest->variable, variable.inward * left / cheapest->rate};
      }
      left -= cheapest->rate * variable.width;
      flip(cheapest->variable);
      *cheapest = candidates_[count - 1];
    }
  }

  // Moves the entering variable, and returns its slot. A column borrows the spare slot.
  std::uint32_t enter(Entry<double> move) {
    std::uint32_t slot = variables_[move.index].place;
    if (move.index < width_) {
      slot = static_cast<std::uint32_t>(tight_.size());
      tight_.push_back(move.index);
      rho_[slot] = alpha_[move.index];
      point_[move.index] += move.value;
      shift(move.index, 1);
      for (std::size_t i = 0; i < basics_.size(); ++i) inverse_.line(i)[slot] = response(i);
      shifts_.clear();
    }
    for (std::size_t i = 0; i < basics_.size(); ++i)
      point_[basics_[i]] += move.value * inverse_.line(i)[slot];
    return slot;
  }

  void pivot(const Violation& violation, Entry<double> move) {
    Variable& entering = variables_[move.index];
    Variable& leaving = variables_[violation.variable];
    const double reciprocal = 1 / (move.index < width_ ? alpha_[move.index] : rho_[entering.place]);
    const double step = entering.cost * reciprocal;
    for_each_term([&](std::uint32_t k, double factor) { variables_[k].cost -= step * factor; });
    const std::uint32_t slot = enter(move);
    for (double& value : rho_) value *= -reciprocal;
    rho_[slot] = reciprocal;
    if (violation.variable < width_) {
      inverse_.remove_line(leaving.place);
      variables_[basics_[leaving.place] = basics_.back()].place = leaving.place;
      basics_.pop_back();
    }
    inverse_.replace(slot, rho_);
    entering.inward = 0;
    entering.place = kNone;
    if (move.index < width_) {
      entering.place = static_cast<std::uint32_t>(basics_.size());
      basics_.push_back(move.index);
      inverse_.add_line(rho_);
    }
    leaving.inward = std::copysign(1, violation.gap);
    leaving.cost = step;
    leaving.place = slot;
    tight_[slot] = violation.variable;
    if (violation.variable < width_) {  // A nonbasic column keeps no slot.
      inverse_.remove_slot(slot, tight_.size() - 1);
      variables_[tight_[slot] = tight_.back()].place = slot;
      tight_.pop_back();
      leaving.place = kNone;
    }
    inverse_.fit();
  }

  Budget& budget_;
  std::uint32_t width_;
  std::vector<Variable> variables_;
  std::vector<Row> rows_;
  std::vector<Link> links_;
  std::vector<std::uint32_t> used_;
  std::vector<double> point_;
  std::vector<std::uint32_t> basics_;  // The column of each line.
  std::vector<std::uint32_t> tight_;   // The row of each slot.
  BasisInverse inverse_;
  std::vector<double> rho_;    // By slot.
  std::vector<double> alpha_;  // By column.
  std::vector<Entry<double>> shifts_;
  std::vector<double> merged_;
  std::vector<Candidate> candidates_;
};

}  // namespace

void with_dense_simplex(std::size_t columns, Budget& budget,
                        const std::function<void(Simplex&)>& work) {
  DenseSimplex simplex(columns, budget);
  work(simplex);
}

}  // namespace rootbox::solver
