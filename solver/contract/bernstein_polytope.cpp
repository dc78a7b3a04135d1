#include "contract/bernstein_polytope.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "tape/band.hpp"

namespace rootbox::solver {

BernsteinPolytope::BernsteinPolytope(const Tape& tape)
    : tape_(tape), bounds_(tape), columns_(tape.steps.size()) {
  std::map<Index, std::map<int, Index>> powers_by_base;
  for (Index i = 0; i < tape.steps.size(); ++i) {
    const Tape::Step& step = tape.steps[i];
    if (step.kind != Tape::Kind::sum) columns_[i] = static_cast<Index>(column_count_++);
    if (step.is_nonlinear()) terms_.push_back({{i}, tape.steps_below(i)});
    if (step.exponent > 1) powers_by_base[tape.arguments[step.first].step][step.exponent] = i;
  }
  // A square's Bernstein inequalities already come from `add_polygon`.
  constexpr std::size_t kLeastDegree = 3;
  for (const auto& [base, powers] : powers_by_base) {
    Group group{{base}, tape.steps_below(base)};
    for (const auto& [exponent, step] : powers) {
      if (static_cast<std::size_t>(exponent) != group.steps.size() + 1) break;
      group.steps.push_back(step);
      group.below.push_back(step);
    }
    std::ranges::sort(group.below, std::greater<>());
    if (group.steps.size() >= kLeastDegree) powers_.push_back(std::move(group));
  }
}

void BernsteinPolytope::start(std::span<const Interval> values) {
  values_ = values;
  bounds_.update(values);
  polytope_.reset(column_count_);
}

// Changes the indices of `form_` from the tape's steps to the polytope's columns.
void BernsteinPolytope::renumber_form() {
  for (Entry<double>& entry : form_.entries) entry.index = columns_[entry.index];
}

void BernsteinPolytope::add(std::span<const Entry<Interval>> sum, std::span<const Index> below,
                            Interval range) {
  if (!bounds_.form_of(sum, below, form_)) return;
  renumber_form();
  polytope_.add(form_.entries, form_.offset, range);
}

void BernsteinPolytope::add_constraints() {
  for (std::size_t i = 0; i < tape_.rows.size(); ++i) {
    const Tape::Row& row = tape_.rows[i];
    add(std::array{Entry<Interval>{row.step, 1}}, row.below, row.range);
    if (i + 1 == tape_.equation_count || tape_.equation_count == 0) polytope_.end_eager_rows();
  }
}

void BernsteinPolytope::add_cuts() {
  for (const Group& term : terms_) {
    const Tape::Step& step = tape_.steps[term.steps[0]];
    const auto is_bounded = [&](const Tape::Argument& a) { return values_[a.step].is_bounded(); };
    if (!std::ranges::all_of(tape_.arguments_of(step), is_bounded)) continue;
    if (step.kind == Tape::Kind::product) add_product_cuts(term);
    if (step.kind == Tape::Kind::unary) add_polygon(term);
  }
  for (const Group& group : powers_) {
    if (values_[group.steps[0]].is_bounded()) add_power_cuts(group);
  }
}

// McCormick's inequalities: for each corner (a, b) of the factors' box, (x - a) (y - b) keeps one
// sign.
void BernsteinPolytope::add_product_cuts(const Group& group) {
  const Index product = group.steps[0];
  const std::span<const Tape::Argument> factors = tape_.arguments_of(tape_.steps[product]);
  const Index x = factors[0].step;
  const Index y = factors[1].step;
  for (const double a : {values_[x].low, values_[x].high}) {
    for (const double b : {values_[y].low, values_[y].high}) {
      add(std::array<Entry<Interval>, 3>{{{product, 1}, {x, -b}, {y, -a}}}, group.below,
          (values_[x] - a) * (values_[y] - b) - Interval(a) * b);
    }
  }
}

// A convex polygon round the graph of a function. The column's bounds give two sides, and the band
// along the tangent at each end gives two more. For a square, those tangents are the inequalities
// B0 >= 0 and B2 >= 0.
void BernsteinPolytope::add_polygon(const Group& group) {
  const Index call = group.steps[0];
  const UnaryFunction& f = *tape_.steps[call].unary;
  const Index x = tape_.arguments[tape_.steps[call].first].step;
  const Interval range = values_[x];
  if (!f.is_defined(range)) return;
  add(std::array{Entry<Interval>{call, 1}}, group.below, values_[call]);
  if (!f.is_smooth(range)) return;
  for (const double t : {range.low, range.high}) {
    const Band band = tangent_band_of(f, range, t);
    add(std::array<Entry<Interval>, 2>{{{call, 1}, {x, -band.slope}}}, group.below, band.offset);
  }
}

// The Bernstein basis is non-negative: (x - low)^i (high - x)^(degree - i) >= 0. Each product is
// expanded in powers of x.
void BernsteinPolytope::add_power_cuts(const Group& group) {
  const std::size_t degree = group.steps.size();
  const Interval range = values_[group.steps[0]];
  for (std::size_t i = 0; i <= degree; ++i) {
    std::vector<Interval> product{1};
    for (std::size_t k = 0; k < degree; ++k) {
      const double sign = k < i ? 1 : -1;
      const double root = k < i ? range.low : range.high;
      product.insert(product.begin(), 0);
      for (std::size_t j = 0; j <= k + 1; ++j)
        product[j] = sign * (product[j] - (j <= k ? root * product[j + 1] : 0));
    }
    std::vector<Entry<Interval>> sum;
    for (std::size_t k = 0; k < degree; ++k) sum.push_back({group.steps[k], product[k + 1]});
    add(sum, group.below, Interval(0, kInfinity) - product[0]);
  }
}

Interval BernsteinPolytope::range_of(const Tape::Row& row) {
  if (!bounds_.form_of(row, form_)) return Interval::whole();
  renumber_form();
  return form_.offset + solver::range_of(polytope_, form_.entries);
}

bool BernsteinPolytope::shrink(Box& box, LpEngine engine, Budget& budget) {
  if (!solver::shrink(polytope_, tape_.own_count, engine, budget)) return false;
  for (Index i = 0; i < tape_.own_count; ++i) {
    Interval& side = box[tape_.unknowns[i]];
    if (values_[i].is_bounded()) side = intersection(side, bounds_.unscaled(i, polytope_.side(i)));
    if (side.is_empty()) return false;
  }
  return true;
}

}  // namespace rootbox::solver
