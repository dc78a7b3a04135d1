#include "sketch/relaxation/polar_search.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include "sketch/continuation/local_solution.hpp"
#include "sketch/relaxation/nogoods.hpp"
#include "sketch/relaxation/propagator.hpp"

namespace rootbox::solver {
namespace {

// Each level holds a checkpoint, and a frame of the stack.
constexpr Index kMostDepth = 600;
constexpr double kRadiansPerDegree = kPi.low / kHalfTurn;

// What to branch on. Of several, the largest is taken.
struct Branching {
  enum class Kind : std::uint8_t { none, sector, direction, chirality };

  Kind kind = Kind::none;
  double score = 0;
  Index subject = 0;  // A vector, or a variable of the system.

  friend bool operator<(const Branching& a, const Branching& b) {
    return std::tie(a.kind, a.score) < std::tie(b.kind, b.score);
  }
};

class PolarSearch {
 public:
  PolarSearch(const ConstraintSystem& system, std::span<const Index> rows, const Point& drawing,
              const SearchSpace& space, std::uint64_t most_nodes, Budget& budget)
      : system_(system),
        rows_(rows),
        drawing_(drawing),
        budget_(budget),
        nodes_left_(most_nodes),
        first_decision_(static_cast<Index>(system.rows().size())),
        reasons_(first_decision_ + kMostDepth),
        model_(relax(system, rows, drawing, space, reasons_)),
        tolerance_(budget.options().tolerance.value_or(
            LengthScale(system, system.unknowns_of(rows), drawing).tolerance())),
        propagator_(model_, reasons_, tolerance_, tolerance_ / system.unit() / kRadiansPerDegree),
        activities_(model_.vectors.size() + drawing.size()) {
    for (Index vector = 0; vector < model_.vectors.size(); ++vector)
      drawn_angles_.push_back(propagator_.polar_of(vector)[1]);
  }

  Verdict run() && {
    if (model_.may_rotate && !model_.vectors.empty()) fix_rotation();
    do {
      if (std::optional<Indices> conflict = propagator_.refute())
        return {std::nullopt, std::move(conflict)};
    } while (propagator_.infer());
    propagator_.freeze();
    std::optional<Indices> conflict = search_with_restarts();
    return {std::move(solution_), std::move(conflict)};
  }

 private:
  // A poor first decision can multiply the whole search. So it starts again after ever more nodes,
  // and keeps what it has learnt: the activities and the nogoods.
  std::optional<Indices> search_with_restarts() {
    constexpr std::uint64_t kFirstRun = 100;
    const Propagator::Checkpoint start = propagator_.checkpoint();
    for (std::uint64_t total = nodes_left_, run = kFirstRun; total > 0; run *= 2) {
      nodes_left_ = total < 2 * run ? total : run;
      total -= nodes_left_;
      std::optional<Indices> conflict = search(0, kInfinity);
      if (conflict || solution_ || nodes_left_ > 0) return conflict;
      propagator_.restore(start);
    }
    return std::nullopt;
  }

  // A vector with a stated length is the best to hold, since it then stays where it is.
  void fix_rotation() {
    const auto found = std::ranges::find_if(
        model_.vectors, [](const PolarRelaxation::Vector& v) { return v.length.has_value(); });
    const auto vector =
        static_cast<Index>(found == model_.vectors.end() ? 0 : found - model_.vectors.begin());
    propagator_.decide_directions(vector, std::round(drawn_angles_[vector]), Reasons::kNone);
  }

  [[nodiscard]] Point system_point() const {
    Point x = drawing_;
    for (std::size_t i = 0; i < x.size(); ++i) {
      if (model_.unknown_of[i] != kNoGroup) x[i] = propagator_.point()[model_.unknown_of[i]];
    }
    for (const auto& [variable, sign] : propagator_.state().chiralities) x[variable] = sign;
    return x;
  }

  // Of single directions, those that have ended many branches go first. Of sectors, the most
  // violated do, with a preference for parting several: no inequality holds for their union.
  void consider(Index vector, double violation, Branching& best) {
    constexpr double kPreferenceForSeveral = 10;
    const ArcSet& directions = propagator_.state().domains[vector].directions;
    const bool has_several = directions.arcs().size() > 1;
    if (violation <= propagator_.accuracy() || (directions.is_discrete() && !has_several)) return;
    violation_ = std::max(violation_, violation);
    const Branching direction{Branching::Kind::direction,
                              activities_[vector] + violation / system_.extent(), vector};
    const Branching sector{Branching::Kind::sector,
                           violation * (has_several ? kPreferenceForSeveral : 1), vector};
    best = std::max(best, directions.is_discrete() ? direction : sector);
  }

  void consider(const PolarRelaxation::Angle& angle, Branching& best) {
    const auto [from_length, from] = propagator_.polar_of(angle.from);
    const auto [to_length, to] = propagator_.polar_of(angle.to);
    double miss = distance_from(angle.degrees, to - from, angle.period);
    // What splitting the first one's sector cannot remove is the second one's own violation.
    const ArcSet& directions = propagator_.state().domains[angle.from].directions;
    if (directions.arcs().size() == 1 || angle.period < kFullTurn)
      miss = std::min(miss, directions.width() / 2);
    miss *= kRadiansPerDegree;
    consider(angle.from, miss * to_length, best);
    if (angle.is_mutual) consider(angle.from, miss * from_length, best);
  }

  // Unless `is_eager`, an open chirality keeps its drawn sign, without a decision, while its row
  // holds.
  void consider_chiralities(bool is_eager, Branching& best) {
    const Propagator::State& state = propagator_.state();
    Point x;
    for (std::size_t c = 0; c < model_.cases.size(); ++c) {
      const PolarRelaxation::Case& stated = model_.cases[c];
      for (const auto& [variable, sign] : stated.chiralities) {
        if (state.cases[c] || sign != drawing_[variable] ||
            std::ranges::count(state.chiralities, variable, &Entry<double>::index) > 0)
          continue;
        if (x.empty() && !is_eager) x = system_point();
        if (is_eager || !holds(stated.row, x))
          best = std::max(best, {Branching::Kind::chirality,
                                 activities_[model_.vectors.size() + variable], variable});
      }
    }
  }

  bool holds(Index row, const Point& x) {
    const double slack = slack_of(system_, row, x, scratch_);
    return slack >= -propagator_.accuracy() &&
           (slack <= propagator_.accuracy() || !system_.rows()[row].is_equation());
  }

  // Sectors are split only when all else that gives an equation is decided. The linear constraints
  // are then tight, and no such decision is repeated in each sector.
  Branching choose_before_sectors() {
    Branching best;
    consider_chiralities(true, best);
    for (Index vector = 0; vector < model_.vectors.size(); ++vector) {
      const Propagator::Domain& domain = propagator_.state().domains[vector];
      if (domain.is_used && model_.vectors[vector].length && domain.directions.is_discrete() &&
          domain.directions.arcs().size() > 1)
        best = std::max(best, {Branching::Kind::direction, activities_[vector], vector});
    }
    return best;
  }

  Branching choose() {
    Branching best;
    violation_ = 0;
    consider_chiralities(false, best);
    if (best.kind != Branching::Kind::none) return best;
    for (Index vector = 0; vector < model_.vectors.size(); ++vector)
      consider(vector, propagator_.violation_of(vector), best);
    for (std::size_t c = 0; c < model_.cases.size(); ++c) {
      if (!propagator_.state().cases[c]) continue;
      for (const PolarRelaxation::Angle& angle : model_.cases[c].angles) consider(angle, best);
    }
    return best;
  }

  // Arcs that cover a vector's directions, the likeliest first.
  [[nodiscard]] std::vector<Interval> parts_of(Index vector) const {
    // The first part is a narrow one round the present angle, so that a solution there is soon
    // found.
    constexpr double kMiddleFraction = 1.0 / 8;
    const ArcSet& directions = propagator_.state().domains[vector].directions;
    std::vector<Interval> parts(directions.arcs().begin(), directions.arcs().end());
    if (parts.size() > 1) {
      std::ranges::sort(parts, {},
                        [&](Interval arc) { return distance_from(arc, drawn_angles_[vector]); });
      return parts;
    }
    const double present =
        directions.is_whole() ? std::round(drawn_angles_[vector]) : propagator_.polar_of(vector)[1];
    const Interval arc =
        directions.is_whole() ? Interval(present - kHalfTurn, present + kHalfTurn) : parts[0];
    const double radius = kMiddleFraction * arc.width();
    const double centre =
        std::clamp(arc.middle() + std::remainder(present - arc.middle(), kFullTurn),
                   arc.low + 2 * radius, arc.high - 2 * radius);
    return {{centre - radius, centre + radius},
            {arc.low, centre - radius},
            {centre + radius, arc.high}};
  }

  // Decides each of the cases in turn. Returns the premises that refute them all. `subject` is an
  // index of `activities_`.
  template <class Case, class Decide>
  std::optional<Indices> branch(const std::vector<Case>& cases, Decide decide, Index reason,
                                Index subject, Index depth, double polished) {
    const Propagator::Checkpoint checkpoint = propagator_.checkpoint();
    const Index decision = first_decision_ + depth;
    Indices premises;
    for (const Case& chosen : cases) {
      std::optional<Indices> conflict = nogoods_.decide(depth, subject, chosen);
      if (!conflict) {
        if (&chosen != cases.data()) propagator_.restore(checkpoint);
        decide(chosen, decision);
        conflict = search(depth + 1, polished);
        if (conflict && !conflict->empty() && conflict->back() == decision)
          nogoods_.record(*conflict);
      }
      if (!conflict || conflict->empty() || conflict->back() != decision) return conflict;
      conflict->pop_back();
      premises = joined(std::move(premises), *conflict);
      activities_[subject] += 1;
    }
    premises.push_back(reason);
    return reasons_.premises_of(std::move(premises));
  }

  // Returns the premises of a refutation, or nothing if the search is over. The local methods have
  // already failed from a point whose violation was `polished`.
  std::optional<Indices> search(Index depth, double polished) {
    constexpr double kWorthPolishing = 0.02;  // Of the extent, and then of the last violation.
    if (nodes_left_ == 0 || depth == kMostDepth || !budget_.spend()) return std::nullopt;
    --nodes_left_;
    const double worth = kWorthPolishing * std::min(polished, system_.extent());
    Branching next;
    do {
      if (std::optional<Indices> conflict = propagator_.refute()) return conflict;
      next = choose();
      if (next.kind == Branching::Kind::sector && violation_ >= worth)
        next = std::max(next, choose_before_sectors());
    } while (next.kind == Branching::Kind::sector && propagator_.infer());
    if (next.kind == Branching::Kind::none ||
        (next.kind == Branching::Kind::sector && violation_ < worth)) {
      solution_ = solve_locally(system_, rows_, system_point(), Effort::polish, budget_).solution;
      if (solution_ || next.kind == Branching::Kind::none) return std::nullopt;
      polished = violation_;
      next = std::max(next, choose_before_sectors());
    }
    const Index subject = next.subject;
    if (next.kind == Branching::Kind::chirality)
      return branch(
          std::vector{drawing_[subject], -drawing_[subject]},
          [&](double sign, Index why) { propagator_.decide_chirality(subject, sign, why); },
          Reasons::kNone, static_cast<Index>(model_.vectors.size()) + subject, depth, polished);
    return branch(
        parts_of(subject),
        [&](Interval arc, Index why) { propagator_.decide_directions(subject, arc, why); },
        propagator_.state().domains[subject].reason, subject, depth, polished);
  }

  const ConstraintSystem& system_;
  std::span<const Index> rows_;
  const Point& drawing_;
  Budget& budget_;
  std::uint64_t nodes_left_;
  Index first_decision_;  // The premises are the rows, and then the decision of each depth.
  Reasons reasons_;
  Nogoods nogoods_{first_decision_};
  PolarRelaxation model_;
  double tolerance_;
  Propagator propagator_;
  std::vector<double> activities_;  // By vector, and then by variable: the branches that it ended.
  std::vector<double> drawn_angles_;
  double violation_ = 0;  // The largest that `choose` has seen.
  std::optional<Point> solution_;
  ConstraintSystem::Scratch<double> scratch_;
};

}  // namespace

Verdict polar_search(const ConstraintSystem& system, std::span<const Index> rows,
                     const Point& drawing, const SearchSpace& space, std::uint64_t most_nodes,
                     Budget& budget) {
  constexpr std::size_t kMostRows = 2'000;  // The tableau of more may fill in beyond use.
  if (rows.size() > kMostRows) return {};
  return PolarSearch(system, rows, drawing, space, most_nodes, budget).run();
}

}  // namespace rootbox::solver
