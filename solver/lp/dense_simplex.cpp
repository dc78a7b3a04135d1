// The dual simplex method with long steps, on an explicit tableau. Every variable is bounded, so
// any basis is dual feasible once each nonbasic variable sits at the right bound.
#include <algorithm>
#include <cmath>

#include "algebra/elimination.hpp"
#include "limits/interruption.hpp"
#include "lp/simplex.hpp"

namespace rootbox::solver {
namespace {

constexpr std::uint32_t kNone = ~std::uint32_t{0};
constexpr double kFeasible = 1e-9;

// The variables are the columns and then the rows' values. As many as there are columns are
// nonbasic, each in a slot. The tableau has a line, over the slots, for the reduced costs and for
// each basic column. A basic row needs none, since it is a short sum of columns.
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

  void add_row(std::uint32_t name, const Slab& row) override {
    double squares = 0;
    for (const Entry<double>& entry : row.entries) squares += entry.value * entry.value;
    rows_.push_back({name, &row, 1 / std::sqrt(squares)});
    slot_of_.push_back(kNone);
    entry_count_ += row.entries.size();
  }

  void minimise(std::span<const Entry<double>> objective, SimplexResult& advice) override {
    advice.kind = SimplexResult::Kind::none;
    advice.multipliers.clear();
    set_costs(objective);
    for (std::size_t count = 0; count < 50 + 4 * width_; ++count) {
      const std::size_t work = 100 + entry_count_ + 4 * width_ + basics_.size() * stride_ / 6;
      budget_.charge(static_cast<double>(work));
      interruption_point(work);
      const Breach breach = worst_breach();
      if (breach.variable == kNone) {
        express(objective);
        advice.point = point_;
        return advise(SimplexResult::Kind::optimum, advice);
      }
      const Entry<double> column{breach.variable, 1};
      express(breach.variable < width_ ? std::span(&column, 1)
                                       : rows_[breach.variable - width_].slab->entries);
      const std::uint32_t slot = choose_slot(breach);
      if (slot != kNone) {
        pivot(breach, slot);
        continue;
      }
      if (breach.variable >= width_)
        advice.multipliers.push_back({rows_[breach.variable - width_].name, -1});
      return advise(SimplexResult::Kind::infeasible, advice);
    }
  }

 private:
  struct Row {
    std::uint32_t name;
    const Slab* slab;
    double scale;
  };
  struct Slot {
    std::uint32_t variable = 0;
    Interval range;
    double inward = 1;  // 1 at the low end, and -1 at the high one.
  };
  // A basic variable that must change by `gap` to reach its range.
  struct Breach {
    std::uint32_t variable = kNone;
    Interval range;
    double gap = 0;
  };
  struct Candidate {
    double ratio;
    double reach;
    std::uint32_t slot;
  };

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

  void advise(SimplexResult::Kind kind, SimplexResult& advice) const {
    advice.kind = kind;
    for (std::size_t k = 0; k < width_; ++k) {
      if (slots_[k].variable >= width_ && alpha_[k] != 0)
        advice.multipliers.push_back({rows_[slots_[k].variable - width_].name, alpha_[k]});
    }
  }

  void move(std::uint32_t slot, double change) {
    if (slots_[slot].variable < width_) point_[slots_[slot].variable] += change;
    for (std::size_t i = 1; i < basics_.size(); ++i)
      point_[basics_[i]] += change * tableau_[i * stride_ + slot];
  }

  void flip(std::uint32_t slot) {
    move(slot, slots_[slot].inward * slots_[slot].range.width());
    slots_[slot].inward = -slots_[slot].inward;
  }

  // Most costs are zero. A small push towards where each variable is keeps it there, and ends ties.
  void set_costs(std::span<const Entry<double>> objective) {
    express(objective);
    for (std::uint32_t k = 0; k < width_; ++k) {
      const double cost = line(0)[k] =
          alpha_[k] + slots_[k].inward * 1e-11 * (8 + k * 2654435761U % 29);
      if (cost * slots_[k].inward < 0) flip(k);
    }
  }

  [[nodiscard]] Breach worst_breach() const {
    Breach worst;
    double most = kFeasible;
    const auto see = [&](std::size_t variable, double value, Interval range, double scale) {
      const double excess = scale * std::max(range.low - value, value - range.high);
      if (!(excess > most) || slot_of_[variable] != kNone) return;
      most = excess;
      worst = {static_cast<std::uint32_t>(variable), range,
               std::clamp(value, range.low, range.high) - value};
    };
    for (std::size_t i = 1; i < basics_.size(); ++i)
      see(basics_[i], point_[basics_[i]], {-1, 1}, 1);
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      if (slot_of_[width_ + i] != kNone) continue;
      double value = 0;
      for (const auto& [column, factor] : rows_[i].slab->entries) value += factor * point_[column];
      see(width_ + i, value, rows_[i].slab->range, rows_[i].scale);
    }
    return worst;
  }

  // By rising cost, slots flip until one can close what is left of the gap. None: all together
  // cannot.
  std::uint32_t choose_slot(const Breach& breach) {
    constexpr double kLeastPivot = 1e-9;
    const double sign = std::copysign(1, breach.gap);
    candidates_.resize(width_);
    std::size_t count = 0;
    double total = 0;
    for (std::uint32_t k = 0; k < width_; ++k) {
      const double rate = sign * alpha_[k] * slots_[k].inward;
      const bool helps = rate > kLeastPivot;
      candidates_[count] = {tableau_[k] * slots_[k].inward / rate, rate * slots_[k].range.width(),
                            k};
      total += helps ? candidates_[count].reach : 0;
      count += helps ? 1 : 0;
    }
    if (count == 0 || total < std::abs(breach.gap) - kFeasible / 2) return kNone;
    for (double left = std::abs(breach.gap);; --count) {
      const auto cheapest =
          std::ranges::min_element(std::span(candidates_).first(count), {}, &Candidate::ratio);
      if (cheapest->reach >= left || count == 1) {
        move(cheapest->slot, sign * left / alpha_[cheapest->slot]);
        return cheapest->slot;
      }
      left -= cheapest->reach;
      flip(cheapest->slot);
      *cheapest = candidates_[count - 1];
    }
  }

  void pivot(const Breach& breach, std::uint32_t slot) {
    const double reciprocal = 1 / alpha_[slot];
    for (double& value : alpha_) value *= -reciprocal;
    alpha_[slot] = reciprocal;
    if (breach.variable < width_) {
      const std::uint32_t freed = line_of_[basics_.back()] = line_of_[breach.variable];
      std::ranges::copy(line(basics_.size() - 1), line(freed).begin());
      basics_[freed] = basics_.back();
      basics_.pop_back();
      line_of_[breach.variable] = kNone;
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
    slot_of_[breach.variable] = slot;
    slots_[slot] = {breach.variable, breach.range, std::copysign(1, breach.gap)};
  }

  Budget& budget_;
  std::size_t width_;
  std::size_t stride_;
  std::vector<Row> rows_;
  std::size_t entry_count_ = 0;
  std::vector<Slot> slots_;
  std::vector<std::uint32_t> slot_of_;  // Each variable.
  std::vector<std::uint32_t> line_of_;  // Each column.
  std::vector<double> point_;
  std::vector<std::uint32_t> basics_;  // The column of each line.
  std::vector<double> tableau_;
  std::vector<double> alpha_;
  std::vector<Candidate> candidates_;
};

}  // namespace

void with_dense_simplex(std::size_t columns, Budget& budget,
                        const std::function<void(Simplex&)>& work) {
  DenseSimplex simplex(columns, budget);
  work(simplex);
}

}  // namespace rootbox::solver
