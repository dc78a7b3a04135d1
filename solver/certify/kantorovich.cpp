// Existence and uniqueness by the Newton-Kantorovich theorem (Kantorovich, 1948), the test that
// Michelucci and Fünfzig pair with the Bernstein polytope. The norm is the weighted maximum norm in
// which the box x ± w is the unit ball.
//
// Let |I - G'(x)| <= delta < 1, and after division by 1 - delta let eta bound |G(x)|, and omega the
// Lipschitz constant of G' on the ball. If omega eta <= 1/2 and 2 eta <= 1, a root lies within 2
// eta of x, and no other in the ball is nearer than 1 / omega.
#include <algorithm>

#include "certify/certificate.hpp"
#include "expression/gradient.hpp"
#include "limits/interruption.hpp"

namespace rootbox::solver {
namespace {

// The root's box is this many times the residual and the rounding of x: well above the 2 that the
// theorem needs, and still tiny.
constexpr double kInflation = 8;
// Keeps a radius positive at an exact root at zero.
constexpr double kLeastRadius = 1e-200;

class Kantorovich final : public Certificate {
 public:
  explicit Kantorovich(const Statement& statement)
      : tape_(differentiate(statement)), hessians_(tape_) {}

  std::optional<Box> prove(Preconditioner& system, const Point& x, Box& region) override {
    Box residual;
    if (!system.residual(x, residual) || !system.deviation({x.begin(), x.end()}, at_centre_))
      return std::nullopt;
    // The theorem is applied twice: to a tiny ball, which encloses the root, and to a ball round
    // the whole region, which shows that root to be the only one.
    Point small;
    Point large;
    for (std::size_t i = 0; i < x.size(); ++i) {
      small.push_back(kInflation * (residual[i].magnitude() + kRoundoff * std::abs(x[i])) +
                      kLeastRadius);
    }
    if (!has_one_root(system, x, residual, small)) return std::nullopt;
    Box enclosure = ball(x, small);
    extend(region, enclosure);
    for (std::size_t i = 0; i < x.size(); ++i) large.push_back((region[i] - x[i]).magnitude());
    return has_one_root(system, x, residual, large) ? std::optional(std::move(enclosure))
                                                    : std::nullopt;
  }

 private:
  // A tape whose rows are the first derivatives. They go into a copy of the graph, since other
  // threads may be reading the system's.
  Tape differentiate(Statement statement) {
    statement.graph = std::make_shared<Graph>(*statement.graph);
    Subsystem part = Subsystem::whole(statement);
    part.conditions.clear();
    Index row = 0;
    for (const Condition& condition : statement.conditions) {
      if (!condition.is_equation()) continue;
      for (const auto& [node, slope] :
           gradient(ExpressionAccess::make(statement.graph, condition.node))) {
        part.conditions.push_back({ExpressionAccess::node_in(*statement.graph, slope), 0});
        places_.push_back({row, statement.unknown_at(node)});
      }
      ++row;
    }
    return compile(statement, part, Expansion::none);
  }

  static Box ball(const Point& x, const Point& radii) {
    Box box;
    for (std::size_t i = 0; i < x.size(); ++i) box.push_back(widened(x[i], radii[i]));
    return box;
  }

  // Whether x ± w holds exactly one root. A radius that is too small for its coupling to the
  // other unknowns is widened, in `w`.
  bool has_one_root(Preconditioner& system, const Point& x, const Box& residual, Point& w) {
    // Each attempt costs a Hessian, and a failure only leads to one more bisection.
    constexpr int kMostWidenings = 3;
    // A widened radius keeps its row's part of delta + omega near a quarter.
    constexpr double kWidening = 4;
    Point curvature;
    for (int attempt = 0;
         attempt < kMostWidenings && bound_curvature(system, ball(x, w), w, curvature); ++attempt) {
      double delta = 0;
      double eta = 0;
      double omega = 0;
      Point next = w;
      for (std::size_t i = 0; i < x.size(); ++i) {
        interruption_point(2 * x.size());
        double coupling = 0;
        for (std::size_t j = 0; j < x.size(); ++j) coupling += at_centre_[i][j] * w[j];
        delta = std::max(delta, padded(coupling / w[i]));
        eta = std::max(eta, padded(residual[i].magnitude() / w[i]));
        omega = std::max(omega, padded(curvature[i] / w[i]));
        next[i] = std::max(w[i], kWidening * (coupling + curvature[i]));
      }
      // After division by 1 - delta, these say omega < 1 and 2 eta < 1.
      if (padded(delta + omega) < 1 && padded(delta + 2 * eta) < 1) return true;
      w = next;
    }
    return false;
  }

  // Bounds |G_i''(d, e)| on the box, for all d and e within ±w.
  bool bound_curvature(Preconditioner& system, const Box& box, const Point& w, Point& curvature) {
    if (!is_bounded(box) || !system.is_smooth(box) || !hessians_.evaluate(box) ||
        !hessians_.is_smooth())
      return false;
    const SparseLines<Interval>& second = hessians_.differentiate();
    Point by_row(system.tape().rows.size());
    for (std::size_t k = 0; k < second.size(); ++k) {
      for (const auto& [unknown, value] : second[k]) {
        by_row[places_[k].index] += (abs(value) * w[places_[k].value] * w[unknown]).high;
      }
    }
    curvature.assign(w.size(), 0);
    for (std::size_t row = 0; row < by_row.size(); ++row)
      add_scaled_abs(curvature, by_row[row], system.inverse().column(row));
    return std::ranges::all_of(curvature, [](double value) { return std::isfinite(value); });
  }

  std::vector<Entry<Index>> places_;  // The equation and the unknown of each row of the tape.
  Tape tape_;
  Evaluator hessians_;
  Preconditioner::Rows at_centre_;
};

}  // namespace

std::unique_ptr<Certificate> kantorovich_certificate(const Statement& statement) {
  return std::make_unique<Kantorovich>(statement);
}

}  // namespace rootbox::solver
