#include "sketch/diagnosis/certification.hpp"

#include <algorithm>

#include "algebra/matrix.hpp"
#include "limits/interruption.hpp"

namespace rootbox::solver {
namespace {

// Beyond this, the inverse takes too much memory, and rounding defeats the test of a chain anyway.
constexpr std::size_t kMostUnknowns = 3000;

// Krawczyk's test on consecutive blocks. Their Jacobian J is block triangular, and so is its
// approximate inverse Y.
class BlockKrawczyk {
 public:
  BlockKrawczyk(const ConstraintSystem& system, const Point& x)
      : system_(system), x_(x), box_(x.begin(), x.end()), places_(x.size(), kNoGroup) {}

  // On success, the unknowns' boxes hold their solution for each value in the inputs' boxes.
  bool prove(std::span<const Block> blocks) {
    for (const Index i : unknowns_) places_[i] = kNoGroup;
    rows_.clear();
    unknowns_.clear();
    for (const Block& block : blocks) {
      rows_.insert(rows_.end(), block.equations.begin(), block.equations.end());
      unknowns_.insert(unknowns_.end(), block.unknowns.begin(), block.unknowns.end());
    }
    for (Index j = 0; j < unknowns_.size(); ++j) {
      places_[unknowns_[j]] = j;
      box_[unknowns_[j]] = x_[unknowns_[j]];
    }
    if (unknowns_.size() > kMostUnknowns || !linearize() || !invert_blocks(blocks)) return false;
    choose_radii();
    return linearize() && contracts();
  }

 private:
  bool linearize() {
    residuals_.resize(rows_.size());
    jacobian_.resize(rows_.size());
    for (std::size_t k = 0; k < rows_.size(); ++k) {
      residuals_[k] = system_.evaluate(rows_[k], box_, scratch_);
      if (!residuals_[k].is_bounded() || !is_bounded(scratch_.gradient)) return false;
      const Indices& variables = system_.rows()[rows_[k]].variables;
      jacobian_[k].clear();
      for (std::size_t j = 0; j < variables.size(); ++j) {
        if (places_[variables[j]] != kNoGroup)
          jacobian_[k].push_back({places_[variables[j]], scratch_.gradient[j]});
      }
    }
    return true;
  }

  bool invert_blocks(std::span<const Block> blocks) {
    inverse_.resize(rows_.size());
    std::size_t first = 0;
    for (const Block& block : blocks) {
      if (!invert_block(first, block.unknowns.size())) return false;
      first += block.unknowns.size();
    }
    return true;
  }

  // Appends one block's rows to Y, by block forward substitution.
  bool invert_block(std::size_t first, std::size_t count) {
    constexpr std::size_t kWorkPerEntry = 4;  // Rough nanoseconds.
    SparseLines<double> columns(count);
    for (Index k = 0; k < count; ++k) {
      for (const auto& [j, slope] : jacobian_[first + k]) {
        if (j >= first) columns[j - first].push_back({k, slope.middle()});
      }
    }
    if (!invert(columns, count, block_inverse_)) return false;
    for (std::size_t i = 0; i < count; ++i) {
      std::vector<double>& y = inverse_[first + i];
      interruption_point(kWorkPerEntry * count * (first + 1));
      y.assign(first + count, 0);
      for (std::size_t k = 0; k < count; ++k) {
        y[first + k] = block_inverse_(i, k);
        for (const auto& [j, slope] : jacobian_[first + k]) {
          if (j < first)
            add_scaled(std::span(y).first(inverse_[j].size()), -y[first + k] * slope.middle(),
                       inverse_[j]);
        }
      }
    }
    return true;
  }

  // Bounds the Newton step |Y F(x)|, with the rounding of its sums, and widens the box to a few
  // times that bound.
  void choose_radii() {
    // The box must exceed the Newton step, to leave room for the term |I - Y J| r.
    constexpr double kInflation = 1.5;
    // Of the shortest length. Gives the box an interior even if x is exact.
    constexpr double kLeastError = 1e-30;
    const std::size_t n = rows_.size();
    std::vector<double> middles(n);
    std::vector<double> slacks(n);
    for (std::size_t k = 0; k < n; ++k) {
      middles[k] = residuals_[k].middle();
      slacks[k] = padded(residuals_[k].radius() + rounding_of_sum(n) * std::abs(middles[k]));
    }
    errors_.resize(n);
    radii_.resize(n);
    double largest = kLeastError * system_.unit();
    for (std::size_t i = 0; i < n; ++i) {
      interruption_point(2 * inverse_[i].size());
      double sum = 0;
      double slack = 0;
      for (std::size_t k = 0; k < inverse_[i].size(); ++k) {
        sum += inverse_[i][k] * middles[k];
        slack += std::abs(inverse_[i][k]) * slacks[k];
      }
      errors_[i] = padded(std::abs(sum) + slack + static_cast<double>(n) * kUnderflow);
      largest = std::max(largest, errors_[i] * system_.variables()[unknowns_[i]].speed);
    }
    for (std::size_t i = 0; i < n; ++i) {
      radii_[i] = kInflation * errors_[i] + largest / (2 * system_.variables()[unknowns_[i]].speed);
      box_[unknowns_[i]] = widened(x_[unknowns_[i]], radii_[i]);
    }
  }

  // Whether |Y F(x)| + |I - Y J| r < r for the radii r. `slacks` bounds the width of J and the
  // rounding of the product Y J.
  bool contracts() {
    constexpr std::size_t kWorkPerEntry = 10;    // Rough nanoseconds.
    constexpr double kUnderflowMargin = 1e-100;  // Of a radius. Covers all terms that underflowed.
    const std::size_t n = rows_.size();
    SparseLines<double> middles(n);
    std::vector<double> slacks(n);
    for (std::size_t k = 0; k < n; ++k) {
      for (const auto& [j, slope] : jacobian_[k]) {
        middles[k].push_back({j, slope.middle()});
        slacks[k] += (slope.radius() + rounding_of_sum(n) * slope.magnitude()) * radii_[j];
      }
    }
    std::vector<double> product;
    for (std::size_t i = 0; i < n; ++i) {
      const std::vector<double>& y = inverse_[i];
      interruption_point(kWorkPerEntry * y.size());
      product.assign(y.size(), 0);
      double image = errors_[i];
      for (std::size_t k = 0; k < y.size(); ++k) {
        for (const auto& [j, slope] : middles[k]) product[j] += y[k] * slope;
        image += std::abs(y[k]) * slacks[k];
      }
      product[i] -= 1;
      for (std::size_t j = 0; j < y.size(); ++j) image += std::abs(product[j]) * radii_[j];
      image = padded(padded(image) + kUnderflowMargin * radii_[i]);
      if (!(image < radii_[i])) return false;
      box_[unknowns_[i]] = widened(x_[unknowns_[i]], image);
    }
    return true;
  }

  const ConstraintSystem& system_;
  const Point& x_;
  Box box_;
  Indices places_;  // Each variable's position among the unknowns, or kNoGroup.
  Indices rows_;
  Indices unknowns_;
  Box residuals_;
  SparseLines<Interval> jacobian_;
  Matrix block_inverse_;
  std::vector<std::vector<double>> inverse_;  // The rows of Y, each up to its diagonal block.
  std::vector<double> errors_;
  std::vector<double> radii_;
  ConstraintSystem::Scratch<Interval> scratch_;
};

}  // namespace

bool has_solution_near(const ConstraintSystem& system, std::span<const Index> equations,
                       const Point& x) {
  const std::vector<Block> blocks = system.blocks_of(equations, equations.size());
  if (std::ranges::any_of(blocks, [](const Block& block) {
        return block.is_underdetermined() || !block.surplus_equations.empty();
      }))
    return false;
  BlockKrawczyk krawczyk(system, x);
  return std::ranges::all_of(blocks,
                             [&](const Block& block) { return krawczyk.prove({&block, 1}); }) ||
         (blocks.size() > 1 && krawczyk.prove(blocks));
}

}  // namespace rootbox::solver
