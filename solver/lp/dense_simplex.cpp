// The dual simplex method with the bound-flipping (long-step) ratio test, on an explicit tableau.
// Every variable is bounded, so any basis is dual feasible once each nonbasic variable sits at the
// right bound.
#include <algorithm>
#include <cmath>

#include "algebra/elimination.hpp"
#include "limits/interruption.hpp"
#include "lp/simplex.hpp"

namespace rootbox::solver {
namespace {

constexpr std::uint32_t kNone = ~std::uint32_t{0};
// The primal feasibility tolerance. Columns and rows are scaled to about 1.
constexpr double kFeasibilityTolerance = 1e-9;

// The variables are the columns, followed by the rows' values. There are as many nonbasic variables
// as columns, and each occupies a slot: a column of the tableau. Line 0 of the tableau holds the
// reduced costs, and each basic column has a line that expresses it in the slots. A basic row needs
// no line, since it is a short sum of columns.
class DenseSimplex final : public Simplex {
 public:
  DenseSimplex(std::size_t columns, Budget& budget)
      : budget_(budget),
        width_(columns),
        stride_(padded_length(columns)),
        slots_(columns),
        slot_of_(columns),
        line_of_(columns, kNone),
        point_(columns, -1),
        basics_{kNone},
        tableau_(stride_),
        alpha_(stride_) {
    for (std::uint32_t j = 0; j < columns; ++j) {
      slots_[j] = {j, {-1, 1}};
      slot_of_[j] = j;
    }
  }

  void add_row(std::uint32_t id, const Slab& row) override {
    double squares = 0;
    for (const Entry<double>& entry : row.entries) squares += entry.value * entry.value;
    rows_.push_back({id, &row, 1 / std::sqrt(squares)});
    slot_of_.push_back(kNone);
    entry_count_ += row.entries.size();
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
      express(violation.variable < width_ ? std::span(&column, 1)
                                          : rows_[violation.variable - width_].slab->entries);
      const std::uint32_t slot = ratio_test(violation);
      if (slot != kNone) {
        pivot(violation, slot);
        continue;
      }
      if (violation.variable >= width_)
        result.multipliers.push_back({rows_[violation.variable - width_].id, -1});
      return report(SimplexResult::Kind::infeasible, result);
    }
  }

 private:
  struct Row {
    std::uint32_t id;
    const Slab* slab;
    double scale;
  };
  struct Slot {
    std::uint32_t variable = 0;
    Interval range;
    double inward = 1;  // 1 at the low end, and -1 at the high one.
  };
  // A basic variable that must change by `gap` to reach its range.
  struct Violation {
    std::uint32_t variable = kNone;
    Interval range;
    double gap = 0;
  };
  // A nonbasic variable that could enter the basis.
  struct Candidate {
    double ratio;     // Reduced cost for each unit of the gap that it closes.
    double capacity;  // How much of the gap a flip to the other bound closes.
    std::uint32_t slot;
  };

  // In rough nanoseconds: a pivot reads the rows, scans the slots and updates the tableau.
  [[nodiscard]] std::size_t work_of_pivot() const {
    constexpr std::size_t kOverhead = 100;
    constexpr std::size_t kWorkPerSlot = 4;
    constexpr std::size_t kEntriesPerUnit = 6;  // The update is vectorised.
    return kOverhead + entry_count_ + kWorkPerSlot * width_ +
           basics_.size() * stride_ / kEntriesPerUnit;
  }

  [[nodiscard]] std::span<double> line(std::size_t i) {
    return {tableau_.data() + i * stride_, stride_};
  }

  // Sets `alpha_` to this sum of columns, in terms of the slots.
  void express(std::span<const Entry<double>> sum) {
    std::ranges::fill(alpha_, 0);
    for (const auto& [column, value] : sum) {
      if (line_of_[column] == kNone) {
        alpha_[slot_of_[column]] += value;
      } else {
        add_scaled(alpha_, value, line(line_of_[column]));
      }
    }
  }

  // Reads the multipliers of the nonbasic rows from `alpha_`.
  void report(SimplexResult::Kind kind, SimplexResult& result) const {
    result.kind = kind;
    for (std::size_t k = 0; k < width_; ++k) {
      if (slots_[k].variable >= width_ && alpha_[k] != 0)
        result.multipliers.push_back({rows_[slots_[k].variable - width_].id, alpha_[k]});
    }
  }

  void move(std::uint32_t slot, double change) {
    if (slots_[slot].variable < width_) point_[slots_[slot].variable] += change;
    for (std::size_t i = 1; i < basics_.size(); ++i)
      point_[basics_[i]] += change * tableau_[i * stride_ + slot];
  }

  // Moves a nonbasic variable to its other bound.
  void flip(std::uint32_t slot) {
    move(slot, slots_[slot].inward * slots_[slot].range.width());
    slots_[slot].inward = -slots_[slot].inward;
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
    express(objective);
    for (std::uint32_t k = 0; k < width_; ++k) {
      const double cost = line(0)[k] =
          alpha_[k] + slots_[k].inward * kUnit * (kLeastMultiple + k * kHash % kMultiples);
      if (cost * slots_[k].inward < 0) flip(k);
    }
  }

  [[nodiscard]] Violation worst_violation() const {
    Violation worst;
    double most = kFeasibilityTolerance;
    const auto consider = [&](std::size_t variable, double value, Interval range, double scale) {
      const double excess = scale * std::max(range.low - value, value - range.high);
      if (!(excess > most) || slot_of_[variable] != kNone) return;
      most = excess;
      worst = {static_cast<std::uint32_t>(variable), range,
               std::clamp(value, range.low, range.high) - value};
    };
    for (std::size_t i = 1; i < basics_.size(); ++i)
      consider(basics_[i], point_[basics_[i]], {-1, 1}, 1);
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      if (slot_of_[width_ + i] != kNone) continue;
      double value = 0;
      for (const auto& [column, factor] : rows_[i].slab->entries) value += factor * point_[column];
      consider(width_ + i, value, rows_[i].slab->range, rows_[i].scale);
    }
    return worst;
  }

  // The ratio test, which returns the slot of the entering variable. In order of rising ratio,
  // variables flip to their other bound until one can close what is left of the gap. Returns kNone
  // if all together cannot close it: the program is infeasible.
  std::uint32_t ratio_test(const Violation& violation) {
    constexpr double kLeastPivot = 1e-9;  // A smaller pivot would magnify rounding errors.
    const double sign = std::copysign(1, violation.gap);
    candidates_.resize(width_);
    std::size_t count = 0;
    double total = 0;
    for (std::uint32_t k = 0; k < width_; ++k) {
      const double rate = sign * alpha_[k] * slots_[k].inward;
      const bool helps = rate > kLeastPivot;
      candidates_[count] = {tableau_[k] * slots_[k].inward / rate, rate * slots_[k].range.width(),
                            k};
      total += helps ? candidates_[count].capacity : 0;
      count += helps ? 1 : 0;
    }
    if (count == 0 || total < std::abs(violation.gap) - kFeasibilityTolerance / 2) return kNone;
    for (double left = std::abs(violation.gap);; --count) {
      const auto cheapest =
          std::ranges::min_element(std::span(candidates_).first(count), {}, &Candidate::ratio);
      if (cheapest->capacity >= left || count == 1) {
        move(cheapest->slot, sign * left / alpha_[cheapest->slot]);
        return cheapest->slot;
      }
      left -= cheapest->capacity;
      flip(cheapest->slot);
      *cheapest = candidates_[count - 1];
    }
  }

  void pivot(const Violation& violation, std::uint32_t slot) {
    const double reciprocal = 1 / alpha_[slot];
    for (double& value : alpha_) value *= -reciprocal;
    alpha_[slot] = reciprocal;
    if (violation.variable < width_) {
      const std::uint32_t freed = line_of_[basics_.back()] = line_of_[violation.variable];
      std::ranges::copy(line(basics_.size() - 1), line(freed).begin());
      basics_[freed] = basics_.back();
      basics_.pop_back();
      line_of_[violation.variable] = kNone;
    }
    tableau_.resize(basics_.size() * stride_);
    substitute(tableau_, slot, alpha_);
    const std::uint32_t entering = slots_[slot].variable;
    if (entering < width_) {
      line_of_[entering] = static_cast<std::uint32_t>(basics_.size());
      basics_.push_back(entering);
      tableau_.insert(tableau_.end(), alpha_.begin(), alpha_.end());
    }
    slot_of_[entering] = kNone;
    slot_of_[violation.variable] = slot;
    slots_[slot] = {violation.variable, violation.range, std::copysign(1, violation.gap)};
  }

  Budget& budget_;
  std::size_t width_;
  std::size_t stride_;
  std::vector<Row> rows_;
  std::size_t entry_count_ = 0;
  std::vector<Slot> slots_;
  std::vector<std::uint32_t> slot_of_;  // By variable; kNone if it is basic.
  std::vector<std::uint32_t> line_of_;  // By column; kNone if it is nonbasic.
  std::vector<double> point_;
  std::vector<std::uint32_t> basics_;  // The column of each line.
  std::vector<double> tableau_;
  std::vector<double> alpha_;  // The pivot row, or the objective, in terms of the slots.
  std::vector<Candidate> candidates_;
};

}  // namespace

void with_dense_simplex(std::size_t columns, Budget& budget,
                        const std::function<void(Simplex&)>& work) {
  DenseSimplex simplex(columns, budget);
  work(simplex);
}

}  // namespace rootbox::solver
