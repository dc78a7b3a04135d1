#include "sketch/relaxation/incremental_simplex.hpp"

#include <algorithm>
#include <utility>

#include "limits/interruption.hpp"

namespace rootbox::solver {
namespace {

// Coefficients are about 1. A smaller entry is the rounding error of a cancellation.
constexpr double kZeroEntry = 1e-12;
constexpr double kLeastPivot = 1e-8;
constexpr Index kNone = ~Index{0};

std::uint64_t bit_of(Index variable) { return std::uint64_t{1} << (variable % 64); }

}  // namespace

IncrementalSimplex::IncrementalSimplex(const Box& box, const Point& x, double tolerance)
    : box_(box), tolerance_(tolerance), residuals_(box.size()) {
  for (Index i = 0; i < box.size(); ++i) {
    variables_.push_back({.bounds = box[i],
                          .value = std::clamp(x[i], box[i].low, box[i].high),
                          .form = i,
                          .form_size = 1});
    terms_.push_back({i, 1});
  }
}

// A violation that is only a few tolerances cannot be refuted.
double IncrementalSimplex::accuracy() const {
  constexpr double kMargin = 16;
  return kMargin * tolerance_;
}

// Sets `work_` to a + factor b, leaving out the variable `without`.
void IncrementalSimplex::merge(std::span<const Entry<double>> a, double factor,
                               std::span<const Entry<double>> b, Index without) {
  work_.resize(a.size() + b.size());
  std::size_t count = 0;
  for (std::size_t i = 0, j = 0; i < a.size() || j < b.size();) {
    const Index first = i < a.size() ? a[i].index : kNone;
    const Index second = j < b.size() ? b[j].index : kNone;
    const Index index = std::min(first, second);
    const double value =
        (first == index ? a[i++].value : 0) + (second == index ? factor * b[j++].value : 0);
    if (index != without && std::abs(value) > kZeroEntry) work_[count++] = {index, value};
  }
  work_.resize(count);
}

// Sets `work_` to the terms as a combination of the nonbasic variables.
void IncrementalSimplex::express(std::span<const Entry<Interval>> terms,
                                 std::span<const Variable> tableau) {
  work_.clear();
  const auto add_term = [&](Index i, double coefficient) {
    const std::array<Entry<double>, 1> own{{{i, 1}}};
    std::swap(work_, previous_);
    merge(previous_, coefficient, tableau[i].is_basic ? row_of(tableau[i]) : own, kNone);
  };
  for (const auto& [i, coefficient] : terms) {
    if (!tableau[i].is_dormant) {
      add_term(i, coefficient.middle());
      continue;
    }
    for (const auto& [j, entry] : row_of(tableau[i])) add_term(j, coefficient.middle() * entry);
  }
}

double IncrementalSimplex::value_of(Index i) const {
  double value = variables_[i].value;
  if (!variables_[i].is_dormant) return value;
  for (const auto& [j, entry] : row_of(i))
    value += entry * (variables_[j].value - frozen_[j].value);
  return value;
}

// Puts a dormant unknown that violates its bounds back into the tableau, if there is one.
std::optional<Index> IncrementalSimplex::wake_violated() {
  for (Index i = 0; i < box_.size(); ++i) {
    Variable& unknown = variables_[i];
    if (!unknown.is_dormant) continue;
    const double value = value_of(i);
    if (std::max(unknown.bounds.low - value, value - unknown.bounds.high) <= accuracy()) continue;
    express(std::span(terms_).subspan(unknown.form, 1), variables_);
    store_row(i);
    unknown.value = value;
    unknown.is_dormant = false;
    return i;
  }
  return std::nullopt;
}

void IncrementalSimplex::store_row(Index i) {
  Variable& variable = variables_[i];
  variable.is_basic = true;
  variable.row = static_cast<Index>(entries_.size());
  variable.row_size = static_cast<Index>(work_.size());
  variable.signature = 0;
  for (const Entry<double>& entry : work_) variable.signature |= bit_of(entry.index);
  entries_.insert(entries_.end(), work_.begin(), work_.end());
}

Index IncrementalSimplex::add(const AffineForm& form, Interval bounds, Index reason) {
  express(form.terms, variables_);
  double value = 0;
  for (const auto& [i, coefficient] : form.terms) value += coefficient.middle() * value_of(i);
  variables_.push_back({.bounds = bounds,
                        .value = value,
                        .form = static_cast<Index>(terms_.size()),
                        .form_size = static_cast<Index>(form.terms.size()),
                        .reason = reason});
  terms_.insert(terms_.end(), form.terms.begin(), form.terms.end());
  const auto added = static_cast<Index>(variables_.size() - 1);
  store_row(added);
  return added;
}

Index IncrementalSimplex::require_zero(const AffineForm& form, Index reason) {
  constexpr double kLeastEliminated = 1e-4;  // A smaller pivot waits until it is needed.
  const Index added = add(form, -form.constant, reason);
  variables_[added].is_fixed = true;
  std::pair best(kLeastEliminated, kNone);
  for (const auto& [j, entry] : row_of(added)) {
    if (!variables_[j].is_fixed) best = std::max(best, {std::abs(entry), j});
  }
  if (best.second != kNone) pivot(added, best.second, variables_[added].bounds.middle());
  return added;
}

// The upper bound, which the box implies, keeps every enclosure bounded.
Index IncrementalSimplex::require_not_negative(const AffineForm& form, Index reason) {
  const double least = -form.constant.high;
  return add(form, {least, std::max(least, (form.range_on(box_) - form.constant).high)}, reason);
}

void IncrementalSimplex::retire(Index constraint) {
  Variable& variable = variables_[constraint];
  if (!variable.is_basic || constraint < frozen_.size()) return;  // A frozen row may use it.
  variable.bounds = Interval::whole();
  variable.signature = variable.row_size = 0;
}

// Moves the basic variable `leaving` to `target` by changing `entering`, and swaps their roles.
void IncrementalSimplex::pivot(Index leaving, Index entering, double target) {
  const auto entry_in = [&](Index i) {
    const std::span<const Entry<double>> row = row_of(i);
    const auto found = std::ranges::lower_bound(row, entering, {}, &Entry<double>::index);
    return found != row.end() && found->index == entering ? found->value : 0;
  };
  const double entry = entry_in(leaving);
  const double change = (target - variables_[leaving].value) / entry;
  merge(std::array{Entry<double>{leaving, 1 / entry}}, -1 / entry, row_of(leaving), entering);
  store_row(entering);
  variables_[entering].value += change;
  variables_[leaving].value = target;
  variables_[leaving].is_basic = false;
  variables_[leaving].signature = 0;
  std::size_t work = variables_.size();
  for (Index i = 0; i < variables_.size(); ++i) {
    const double factor = (variables_[i].signature & bit_of(entering)) != 0 ? entry_in(i) : 0;
    if (factor == 0) continue;
    variables_[i].value += factor * change;
    merge(row_of(i), factor, row_of(entering), entering);
    store_row(i);
    work += 4 * work_.size();
  }
  interruption_point(work);
}

std::optional<Index> IncrementalSimplex::violated(bool takes_first) const {
  std::optional<Index> worst;
  double largest = accuracy();
  for (Index i = 0; i < variables_.size(); ++i) {
    const Variable& variable = variables_[i];
    const double excess =
        std::max(variable.bounds.low - variable.value, variable.value - variable.bounds.high);
    if (!variable.is_basic || variable.is_dormant || !(excess > largest)) continue;
    if (takes_first) return i;
    largest = excess;
    worst = i;
  }
  return worst;
}

// Brings a basic variable within its bounds, or proves that no solution does. If rounding allows
// neither, the bounds are widened, which loses no solution.
std::optional<Indices> IncrementalSimplex::repair(Index basic, bool takes_first) {
  constexpr double kSafePivot = 1e-3;
  const Variable variable = variables_[basic];
  const double target = std::clamp(variable.value, variable.bounds.low, variable.bounds.high);
  double reach = 0;
  std::pair best(kLeastPivot, kNone);
  for (const auto& [j, entry] : row_of(basic)) {
    const Variable& other = variables_[j];
    const double room = (entry > 0) == (target > variable.value) ? other.bounds.high - other.value
                                                                 : other.value - other.bounds.low;
    if (other.is_fixed || !(room > 0)) continue;
    reach += std::abs(entry) * room;
    if (!takes_first || best.first < kSafePivot) best = std::max(best, {std::abs(entry), j});
  }
  if (reach < std::abs(target - variable.value) || best.second == kNone) {
    Enclosure proof = enclose(std::span(terms_).subspan(variable.form, variable.form_size));
    if (!widened(proof.range, tolerance_ * (1 + proof.weight)).meets(variable.bounds)) {
      if (basic >= box_.size()) proof.reasons.push_back(variable.reason);
      return std::move(proof.reasons);
    }
    variables_[basic].bounds = hull(variable.bounds, variable.value);
    variables_[basic].is_fixed = false;
    return std::nullopt;
  }
  pivot(basic, best.second, target);
  return std::nullopt;
}

// The largest violation and the largest pivot usually need few steps, but may cycle. Bland's rule,
// which takes the first of each, does not.
std::optional<Indices> IncrementalSimplex::refute() {
  constexpr std::size_t kStepsBeforeBland = 40;
  for (std::size_t step = 0; step < kStepsBeforeBland + 4 * variables_.size(); ++step) {
    std::optional<Index> basic = violated(step >= kStepsBeforeBland);
    if (!basic) basic = wake_violated();
    if (!basic) break;
    if (std::optional<Indices> reasons = repair(*basic, step >= kStepsBeforeBland)) return reasons;
  }
  return std::nullopt;
}

void IncrementalSimplex::read_point(Point& x) const {
  x.resize(box_.size());
  for (Index i = 0; i < x.size(); ++i) x[i] = value_of(i);
}

std::vector<Entry<double>> IncrementalSimplex::free_part(const AffineForm& form) {
  express(form.terms, variables_);
  std::erase_if(work_,
                [&](const Entry<double>& entry) { return variables_[entry.index].is_fixed; });
  return work_;
}

// The terms equal a combination of constraints, plus a residual in the unknowns. The constraints'
// bounds enclose the first, and the box encloses the second.
IncrementalSimplex::Enclosure IncrementalSimplex::enclose(std::span<const Entry<Interval>> terms) {
  express(terms, variables_);
  Enclosure enclosure;
  const auto add_to_residuals = [&](double factor, std::span<const Entry<Interval>> form) {
    for (const auto& [i, coefficient] : form) {
      residuals_[i] = exact_sum(residuals_[i], exact_product(factor, coefficient));
      touched_.push_back(i);
    }
  };
  add_to_residuals(1, terms);
  const auto take_multipliers = [&] {
    for (const auto& [k, multiplier] : work_) {
      if (k < box_.size()) continue;
      const Variable& constraint = variables_[k];
      add_to_residuals(-multiplier,
                       std::span(terms_).subspan(constraint.form, constraint.form_size));
      enclosure.range = exact_sum(enclosure.range, exact_product(multiplier, constraint.bounds));
      enclosure.reasons.push_back(constraint.reason);
      enclosure.weight += std::abs(multiplier);
    }
  };
  take_multipliers();
  if (!frozen_.empty()) {
    // What the live rows leave to the unknowns is not for the frozen equations to cancel.
    std::vector<Entry<Interval>> rest;
    for (const auto& [i, entry] : work_) {
      if (i < box_.size()) rest.push_back({i, -entry});
    }
    std::ranges::sort(touched_);
    touched_.erase(std::ranges::unique(touched_).begin(), touched_.end());
    for (const Index i : touched_) {
      if (residuals_[i].magnitude() > kZeroEntry) rest.push_back({i, residuals_[i]});
    }
    express(rest, frozen_);
    std::erase_if(work_,
                  [&](const Entry<double>& entry) { return !frozen_[entry.index].is_fixed; });
    take_multipliers();
  }
  for (const Index i : touched_) {
    if (residuals_[i] != Interval(0)) enclosure.range += std::exchange(residuals_[i], 0) * box_[i];
  }
  touched_.clear();
  return enclosure;
}

IncrementalSimplex::Enclosure IncrementalSimplex::enclose(const AffineForm& form) {
  Enclosure enclosure = enclose(std::span(form.terms));
  enclosure.range = exact_sum(enclosure.range, form.constant);
  return enclosure;
}

void IncrementalSimplex::freeze() {
  frozen_ = variables_;
  for (Index i = 0; i < variables_.size(); ++i) {
    if (!variables_[i].is_basic) continue;
    work_.clear();
    std::ranges::copy_if(row_of(i), std::back_inserter(work_), [&](const Entry<double>& entry) {
      return !variables_[entry.index].is_fixed;
    });
    store_row(i);
    variables_[i].is_dormant = i < box_.size();
    if (variables_[i].is_dormant) variables_[i].signature = 0;
  }
}

IncrementalSimplex::Checkpoint IncrementalSimplex::checkpoint() const {
  return {variables_, entries_.size(), terms_.size()};
}

void IncrementalSimplex::restore(const Checkpoint& checkpoint) {
  variables_ = checkpoint.variables;
  entries_.resize(checkpoint.entries);
  terms_.resize(checkpoint.terms);
}

}  // namespace rootbox::solver
