#include "sketch/diagnosis/mobility.hpp"

#include <algorithm>
#include <random>

#include "limits/interruption.hpp"
#include "sketch/continuation/path_tracker.hpp"
#include "sketch/diagnosis/certification.hpp"

namespace rootbox::solver {
namespace {

class Examiner {
 public:
  Examiner(const ConstraintSystem& constraints, const Indices& equations, const Indices& unknowns,
           const Point& x)
      : rows_(constraints, equations, unknowns), extent_(constraints, unknowns, x) {}

  // False if the rows are not smooth at x.
  bool examine(const Point& x) {
    if (!rows_.update(x)) return false;
    rows_.factors().factor(0);
    dependent_ = rows_.factors().drop_dependent_rows(1e-9 + 16 * extent_.noise() / extent_.size);
    motion_.assign(rows_.unknowns().size(), 0);
    if (freedom() == 0) return true;
    std::minstd_rand random;
    for (double& value : motion_)
      value = 2 * static_cast<double>(random()) / std::minstd_rand::max() - 1;
    rows_.factors().project(motion_);
    return true;
  }

  // A flat triangle seems both free and redundant. A real motion keeps the rank, but a step along a
  // seeming one comes back to where the rank is full.
  // False if the budget stopped it.
  bool examine_beside(const Point& x, Budget& budget) {
    if (freedom() == 0 || dependent_.empty()) return true;
    Point beside = x;
    rows_.move(beside, 1e-2 * rows_.constraints().unit() / largest_of(motion_), motion_);
    const bool is_back =
        PathTracker(rows_.constraints(), rows_.rows(), rows_.unknowns(), beside, budget).descend();
    if (!is_back || !examine(beside)) examine(x);
    return is_back || !budget.is_stopped();
  }

  void report(Mobility& mobility) {
    constexpr double kLeastMotion = 1e-7;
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
  Extent extent_;
  Indices dependent_;
  std::vector<double> motion_;  // A random one that the rows allow.
};

}  // namespace

Mobility mobility_at(const ConstraintSystem& constraints, const Point& x, Budget& budget) {
  Mobility mobility{
      .moves = std::vector<bool>(x.size()), .circuits = {}, .equations = constraints.all_rows()};
  std::erase_if(mobility.equations,
                [&](Index row) { return !constraints.rows()[row].is_equation(); });
  Indices unknowns;
  for (Index i = 0; i < x.size(); ++i) {
    if (constraints.variables()[i].is_unknown()) unknowns.push_back(i);
  }
  const auto certify = [&] {
    try {
      const InterruptionScope watching(&budget, kGrace);
      return has_solution_near(constraints, std::span(mobility.equations).first(unknowns.size()),
                               x);
    } catch (const Interrupted&) {
      mobility.is_complete = false;
      return false;
    }
  };
  const bool is_square = mobility.equations.size() == unknowns.size();
  mobility.is_certified = is_square && certify();
  if (mobility.is_certified) return mobility;

  Examiner examiner(constraints, mobility.equations, unknowns, x);
  if (examiner.examine(x) && !examiner.examine_beside(x, budget)) mobility.is_complete = false;
  examiner.report(mobility);
  mobility.is_certified = !is_square && mobility.freedom == 0 && certify();
  return mobility;
}

}  // namespace rootbox::solver
