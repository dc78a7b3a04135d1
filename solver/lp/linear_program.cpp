#include "lp/linear_program.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "lp/simplex.hpp"

namespace rootbox::solver {
namespace {

// Estimates of work, in rough nanoseconds. The dense simplex method counts its own pivots.
constexpr double kWorkPerRow = 200;
constexpr double kWorkPerGlpkCall = 2e4;
constexpr double kWorkPerGlpkEntry = 20;

using Objective = std::span<const Entry<double>>;

// The engine that runs, which is never `automatic`.
LpEngine engine_for(const Polytope& polytope, LpEngine wanted) {
  // By the tables in docs/methods.md the dense method is the faster up to here, where its lead has
  // dwindled and its inverse can take 128 MB.
  constexpr std::size_t kMostSmallColumns = 4000;
  constexpr std::size_t kMostDenseColumns = 10'000;  // A full inverse then takes 800 MB.
  const std::size_t columns = polytope.box().size();
  if (wanted == LpEngine::dense && columns > kMostDenseColumns)
    throw Error("the dense simplex method takes at most 10,000 columns");
  if (wanted != LpEngine::automatic) return wanted;
  return columns <= kMostSmallColumns ? LpEngine::dense : LpEngine::glpk;
}

void with_simplex(const Polytope& polytope, LpEngine engine, Budget& budget,
                  const std::function<void(Simplex&)>& work) {
  if (engine == LpEngine::dense) return with_dense_simplex(polytope.box().size(), budget, work);
  with_glpk(polytope.box().size(), work);
}

// Minimises over a polytope. The simplex method gets a lazy row only once an optimum violates it.
class Minimiser {
 public:
  Minimiser(Polytope& polytope, Simplex& simplex, LpEngine engine, Budget& budget)
      : polytope_(polytope),
        simplex_(simplex),
        engine_(engine),
        budget_(budget),
        is_used_(polytope.box().size()) {
    budget_.charge(kWorkPerRow * static_cast<double>(polytope.rows().size()));
    for (std::uint32_t row = 0; row < polytope.rows().size(); ++row) {
      if (row < polytope.eager_count()) {
        add_row(row);
      } else {
        lazy_rows_.push_back(row);
      }
    }
  }

  // A proved lower bound, which is infinite if the polytope is proved empty.
  double minimum(Objective objective) {
    for (const Entry<double>& entry : objective) is_used_[entry.index] = 1;
    do {
      simplex_.minimise(objective, result_);
      const auto rows = static_cast<double>(polytope_.rows().size() - lazy_rows_.size());
      if (engine_ == LpEngine::glpk)
        budget_.charge(kWorkPerGlpkCall + kWorkPerGlpkEntry * rows *
                                              (rows + static_cast<double>(polytope_.box().size())));
    } while (result_.kind == SimplexResult::Kind::optimum && !budget_.poll() &&
             add_violated_rows());
    if (result_.kind == SimplexResult::Kind::optimum)
      return polytope_.bound(objective, result_.multipliers).low;
    const bool is_empty = result_.kind == SimplexResult::Kind::infeasible &&
                          !polytope_.bound({}, result_.multipliers).contains(0);
    return is_empty ? kInfinity : polytope_.bound(objective, {}).low;
  }

  // The optimal point of the last call of `minimum`; empty if none was found.
  [[nodiscard]] std::span<const double> optimum() const {
    return result_.kind == SimplexResult::Kind::optimum ? result_.point : std::span<const double>();
  }

 private:
  void add_row(std::uint32_t index) {
    simplex_.add_row(index, polytope_.rows()[index]);
    for (const Entry<double>& entry : polytope_.rows()[index].entries) is_used_[entry.index] = 1;
  }

  bool add_violated_rows() {
    // Rows are scaled to entries of about 1, so a smaller violation hardly moves the bound.
    constexpr double kLeastViolation = 1e-3;
    std::vector<Entry<double>> violated;
    for (const std::uint32_t index : lazy_rows_) {
      const Slab& row = polytope_.rows()[index];
      double value = 0;
      double slack = 0;  // A column that the program does not hold yet is free to satisfy the row.
      for (const auto& [column, factor] : row.entries) {
        if (is_used_[column] != 0) {
          value += factor * result_.point[column];
        } else {
          slack += std::abs(factor);
        }
      }
      const double excess = std::max(row.range.low - value, value - row.range.high) - slack;
      if (excess > kLeastViolation) violated.push_back({index, excess});
    }
    // A few dozen of the worst keep each round short.
    constexpr std::size_t kMostPerRound = 50;
    std::ranges::stable_sort(violated, std::greater<>(), &Entry<double>::value);
    violated.resize(std::min(violated.size(), kMostPerRound));
    for (const Entry<double>& row : violated) {
      add_row(row.index);
      std::erase(lazy_rows_, row.index);
    }
    return !violated.empty();
  }

  Polytope& polytope_;
  Simplex& simplex_;
  LpEngine engine_;
  Budget& budget_;
  std::vector<std::uint32_t> lazy_rows_;
  std::vector<std::uint8_t> is_used_;  // By column: whether a row of the program holds it.
  SimplexResult result_;
};

bool shrink_with(Minimiser minimiser, Polytope& polytope, std::size_t count, Budget& budget) {
  // A bound of the box that some optimum has nearly attained cannot move much, so its program is
  // skipped. The bound nearest to the last optimum comes next, since it takes the fewest pivots.
  constexpr double kNearlyAttained = 0.99;
  std::vector<Entry<double>> objectives;
  for (std::uint32_t j = 0; j < count; ++j) objectives.insert(objectives.end(), {{j, 1}, {j, -1}});
  double gain = 0;  // A side is 2 wide, so 1 is worth a split.
  while (!objectives.empty() && !budget.poll() && (gain >= 1 || !budget.is_over_allowance())) {
    const auto [column, sign] = objectives.back();
    const double least = minimiser.minimum({&objectives.back(), 1});
    objectives.pop_back();

    Interval& side = polytope.side(column);
    side = intersection(side, sign > 0 ? Interval(least, kInfinity) : Interval(-kInfinity, -least));
    if (side.is_empty()) return false;
    gain += std::max(0.0, least + 1);

    const std::span<const double> point = minimiser.optimum();
    if (point.empty()) break;
    const auto value = [&](const Entry<double>& objective) {
      return objective.value * point[objective.index];
    };
    std::erase_if(objectives, [&](const Entry<double>& objective) {
      return value(objective) <= -kNearlyAttained;
    });
    if (!objectives.empty())
      std::swap(objectives.back(), *std::ranges::min_element(objectives, {}, value));
  }
  return true;
}

}  // namespace

void validate(LpEngine engine) {
  if (engine > LpEngine::dense) throw Error("there is no such LP engine");
  if (engine == LpEngine::glpk && !has_glpk()) throw Error("rootbox was built without GLPK");
}

bool shrink(Polytope& polytope, std::size_t count, LpEngine engine, Budget& budget) {
  bool is_feasible = !polytope.has_infeasible_row();
  if (!is_feasible || polytope.eager_count() == 0) return is_feasible;
  engine = engine_for(polytope, engine);
  with_simplex(polytope, engine, budget, [&](Simplex& simplex) {
    is_feasible = shrink_with({polytope, simplex, engine, budget}, polytope, count, budget);
  });
  return is_feasible;
}

Interval range_of(Polytope& polytope, Objective objective) {
  Interval range = polytope.bound(objective, {});
  std::vector<Entry<double>> negated;
  for (const auto& [column, value] : objective) negated.push_back({column, -value});
  const Options unlimited;
  Budget budget(unlimited);
  const LpEngine engine = engine_for(polytope, LpEngine::automatic);
  with_simplex(polytope, engine, budget, [&](Simplex& simplex) {
    Minimiser minimiser(polytope, simplex, engine, budget);
    range = intersection(range, {minimiser.minimum(objective), -minimiser.minimum(negated)});
  });
  return range;
}

}  // namespace rootbox::solver
