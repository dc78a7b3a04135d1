// Quadratic equations, each a sum of products of two affine factors. A factor such as x - y is kept
// whole, so that it can have bounds of its own, which are tighter than those from x and y.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "algebra/affine_form.hpp"
#include "interval/box.hpp"
#include "tape/tape.hpp"

namespace rootbox::solver {

struct QuadraticSystem {
  struct Product {
    Index first = 0;  ///< Both are factors. They are the same in a square.
    Index second = 0;
    Interval coefficient;

    [[nodiscard]] Interval at(std::span<const Interval> values) const {
      return coefficient *
             (first == second ? square(values[first]) : values[first] * values[second]);
    }
  };

  /// `linear` plus the products is zero.
  struct Equation {
    AffineForm linear;  ///< In the factors.
    std::vector<Product> products{};
  };

  /// The tape's equations in its own unknowns, with its parameters anywhere in `box`. Nothing
  /// unless they are quadratic, and as many as the unknowns. Inequalities are left out.
  static std::optional<QuadraticSystem> of(const Tape& tape, const Box& box);

  /// The number of equations, and of unknowns.
  [[nodiscard]] std::size_t size() const { return equations.size(); }

  /// In the unknowns. The first `size()` are the unknowns themselves.
  std::vector<AffineForm> factors;
  std::vector<Equation> equations;
};

}  // namespace rootbox::solver
