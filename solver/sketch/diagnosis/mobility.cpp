#include "sketch/diagnosis/mobility.hpp"

#include <algorithm>
#include <random>

#include "limits/interruption.hpp"
#include "sketch/continuation/path_tracker.hpp"
#include "sketch/diagnosis/certification.hpp"

namespace rootbox::solver {
namespace {

// The numerical rank and the null space of the Jacobian, by sparse QR factorization.
class RankAnalysis {
 public:
  RankAnalysis(const ConstraintSystem& system, const Indices& equations, const Indices& unknowns,
               const Point& x)
      : rows_(system, equations, unknowns), length_scale_(system, unknowns, x) {}

  // Finds the dependent rows and a motion at x. Returns false if the rows are not smooth there.
  bool analyze(const Point& x) {
    // A pivot counts as zero below this tolerance, plus a margin over the relative rounding error.
    // More would take nearly singular sketches for redundant; less would miss redundancy.
    constexpr double kRankTolerance = 1e-9;
    constexpr double kNoiseMargin = 16;
    if (!rows_.update(x)) return false;
    rows_.factors().factor(0);
    dependent_ = rows_.factors().drop_dependent_rows(
        kRankTolerance + kNoiseMargin * length_scale_.noise() / length_scale_.size);
    motion_.assign(rows_.unknowns().size(), 0);
    if (freedom() == 0) return true;
    std::minstd_rand random;
    for (double& value : motion_)
      value = 2 * static_cast<double>(random()) / std::minstd_rand::max() - 1;
    rows_.factors().project(motion_);
    return true;
  }

  // At a singular solution, such as a flat triangle, the rank suggests both freedom and redundancy.
  // So the rank is taken again after a step in the null space and a correction. A finite motion
  // keeps the rank, while a merely infinitesimal one ends where the rank is full. Returns false if
  // the budget stopped the correction.
  bool analyze_nearby(const Point& x, Budget& budget) {
    // Of the shortest length: enough to leave the singularity, and too little to leave the branch.
    constexpr double kStep = 1e-2;
    if (freedom() == 0 || dependent_.empty()) return true;
    Point nearby = x;
    rows_.move(nearby, kStep * rows_.system().unit() / largest_of(motion_), motion_);
    const bool has_converged =
        PathTracker(rows_.system(), rows_.rows(), rows_.unknowns(), nearby, budget)
            .levenberg_marquardt();
    if (!has_converged || !analyze(nearby)) analyze(x);
    return has_converged || !budget.is_stopped();
  }

  void report(Mobility& mobility) {
    constexpr double kLeastMotion = 1e-7;  // Less is the rounding error of the projection.
    mobility.freedom = freedom();
    for (std::size_t j = 0; j < motion_.size(); ++j)
      mobility.moves[rows_.unknowns()[j]] = std::abs(motion_[j]) > kLeastMotion;
    Indices last;
    for (const Index place : dependent_) {
      Indices& circuit = mobility.circuits.emplace_back(rows_.factors().circuit_of(place));
      for (Index& row : circuit) row = rows_.rows()[row];
      last.push_back(rows_.rows()[place]);
    }
    std::ranges::sort(last);
    std::ranges::stable_partition(mobility.equations,
                                  [&](Index row) { return !place_in(last, row); });
  }

 private:
  [[nodiscard]] std::size_t freedom() const {
    return rows_.unknowns().size() + dependent_.size() - rows_.rows().size();
  }

  Linearization rows_;
  LengthScale length_scale_;
  Indices dependent_;
  std::vector<double> motion_;  // A random vector in the null space.
};

}  // namespace

Mobility mobility_at(const ConstraintSystem& system, const Point& x, Budget& budget) {
  Mobility mobility{
      .moves = std::vector<bool>(x.size()), .circuits = {}, .equations = system.all_rows()};
  std::erase_if(mobility.equations, [&](Index row) { return !system.rows()[row].is_equation(); });
  Indices unknowns;
  for (Index i = 0; i < x.size(); ++i) {
    if (system.variables()[i].is_unknown()) unknowns.push_back(i);
  }
  const auto certify = [&] {
    try {
      const InterruptionScope watching(&budget, kGrace);
      return has_solution_near(system, std::span(mobility.equations).first(unknowns.size()), x);
    } catch (const Interrupted&) {
      mobility.is_complete = false;
      return false;
    }
  };
  const bool is_square = mobility.equations.size() == unknowns.size();
  mobility.is_certified = is_square && certify();
  if (mobility.is_certified) return mobility;

  RankAnalysis analysis(system, mobility.equations, unknowns, x);
  if (!analysis.analyze(x)) {
    // Without a Jacobian there is no rank, and the count of the rows is only a guess.
    mobility.freedom = unknowns.size() - std::min(unknowns.size(), mobility.equations.size());
    mobility.is_complete = false;
    return mobility;
  }
  if (!analysis.analyze_nearby(x, budget)) mobility.is_complete = false;
  analysis.report(mobility);
  mobility.is_certified = !is_square && mobility.freedom == 0 && certify();
  return mobility;
}

}  // namespace rootbox::solver
