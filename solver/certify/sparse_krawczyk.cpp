#include "certify/sparse_krawczyk.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "certify/newton.hpp"
#include "certify/preconditioner.hpp"

namespace rootbox::solver {

SparseKrawczyk::SparseKrawczyk(const Tape& equations)
    : tape_(equations), evaluator_(equations), middles_(equations.own_count) {}

bool SparseKrawczyk::factor(const Box& box) {
  if (!evaluator_.evaluate(box) || !evaluator_.is_smooth()) return false;
  if (!split_jacobian(evaluator_.differentiate(), middles_, radii_) || !suits_sparse_lu(middles_))
    return false;
  std::optional<SparseLu> factors = SparseLu::of(middles_);
  if (factors) factors_ = std::move(*factors);
  return factors.has_value();
}

bool SparseKrawczyk::applies(const Box& box) {
  const auto n = static_cast<Index>(tape_.own_count);
  if (tape_.rows.size() != n || n < kLeastSparseSize || !factor(box)) return false;
  return std::ranges::all_of(std::array{Index{0}, n / 2, n - 1}, [&](Index row) {
    return factors_.is_tight_on(std::array{Entry<double>{row, 1}});
  });
}

bool SparseKrawczyk::is_promising() const { return radius(Point(middles_.size(), 1)).has_value(); }

bool SparseKrawczyk::polish(Point& x, const Box& region) {
  return solver::polish(x, region, [&](const Point& at, Point& step) {
    if (!factor({at.begin(), at.end()})) return NewtonState::failed;
    Point noise(at.size());
    for (std::size_t row = 0; row < at.size(); ++row) {
      step[row] = evaluator_.value(row).middle();
      noise[row] = evaluator_.value(row).width();
    }
    step = factors_.solve(step);
    noise = factors_.bound_solution(std::move(noise));
    for (std::size_t i = 0; i < at.size(); ++i) {
      if (!is_rounding_error(step[i], noise[i], at[i], region[i].width()))
        return NewtonState::moving;
    }
    return NewtonState::converged;
  });
}

bool SparseKrawczyk::bound_values(const Box& box, Point& sizes) {
  if (!evaluator_.evaluate(box) || !evaluator_.is_smooth()) return false;
  sizes.resize(tape_.rows.size());
  for (std::size_t row = 0; row < sizes.size(); ++row)
    sizes[row] = evaluator_.value(row).magnitude();
  return true;
}

bool SparseKrawczyk::residual(const Point& x, Box& values) {
  Point sizes;
  if (!bound_values({x.begin(), x.end()}, sizes)) return false;
  values.clear();
  for (const double size : factors_.bound_solution(std::move(sizes)))
    values.emplace_back(-size, size);
  return is_bounded(values);
}

// I - Y F' is Y (C - F'), and |C - F'| is at most the factors' error plus the Jacobian's radius.
Point SparseKrawczyk::image(Point sizes, const Point& r) const {
  for (std::size_t j = 0; j < r.size(); ++j) {
    for (const auto& [row, radius] : radii_[j]) sizes[row] += radius * r[j];
  }
  factors_.add_error(r, sizes);
  return factors_.bound_solution(std::move(sizes));
}

std::optional<Point> SparseKrawczyk::radius(const Point& sizes) const {
  // Inflated iteration ends within these rounds if the spectral radius is below about 0.7.
  constexpr int kMostRounds = 24;
  constexpr double kInflation = 1.25;
  Point r(sizes.size());
  for (int round = 0; round < kMostRounds; ++round) {
    Point next = image(sizes, r);
    if (!std::ranges::all_of(next, [](double value) { return std::isfinite(value); })) break;
    if (std::ranges::equal(next, r, std::less<>())) return r;
    for (std::size_t i = 0; i < r.size(); ++i) r[i] = std::min(kInflation * next[i], kLargest);
  }
  return std::nullopt;
}

std::optional<Point> SparseKrawczyk::radius_round(const Box& centre) {
  Point sizes;
  return bound_values(centre, sizes) ? radius(sizes) : std::nullopt;
}

// The region has room for the enclosure already, so it is never enlarged.
std::optional<Box> SparseKrawczyk::prove(const Point& x, const Box& region) {
  if (!factor(region)) return std::nullopt;
  const std::optional<Point> r = radius_round({x.begin(), x.end()});
  if (!r) return std::nullopt;
  Box enclosure(x.size());
  for (std::size_t i = 0; i < x.size(); ++i) enclosure[i] = widened(x[i], (*r)[i]);
  if (!contains(region, enclosure)) return std::nullopt;
  return enclosure;
}

}  // namespace rootbox::solver
