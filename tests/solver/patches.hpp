// Random Bézier patches, and their points in 400-bit arithmetic.
#pragma once

#include <array>
#include <vector>

#include "bezier/patch.hpp"
#include "solver/exact.hpp"
#include "support/random.hpp"

namespace rootbox::solver {

inline std::vector<Pole> random_poles(testing::Random& random, Degrees degrees, bool rational,
                                      bool planar = false) {
  std::vector<Pole> poles;
  for (std::size_t i = 0; i < (degrees[0] + 1) * (degrees[1] + 1); ++i) {
    const double weight = rational ? random.between(0.4, 2) : 1;
    const Vec3 point{random.between(-1, 1), random.between(-1, 1),
                     planar ? 0 : random.between(-1, 1)};
    poles.push_back(Pole::of(weight * point, weight));
  }
  return poles;
}

inline Exact de_casteljau(std::vector<Exact> c, const Exact& t) {
  for (std::size_t count = c.size() - 1; count > 0; --count) {
    for (std::size_t i = 0; i < count; ++i) c[i] = c[i] + t * (c[i + 1] - c[i]);
  }
  return c[0];
}

inline std::array<Exact, 3> exact_point(std::span<const Pole> poles, Degrees degrees,
                                        const Exact& u, const Exact& v) {
  const auto lane = [&](std::size_t k) {
    std::vector<Exact> rows;
    for (std::size_t j = 0; j <= degrees[1]; ++j) {
      std::vector<Exact> row;
      for (const Pole& pole : poles.subspan(j * (degrees[0] + 1), degrees[0] + 1)) {
        row.emplace_back(pole.lanes[k]);
      }
      rows.push_back(de_casteljau(row, u));
    }
    return de_casteljau(rows, v);
  };
  const Exact weight = lane(3);
  return {lane(0) / weight, lane(1) / weight, lane(2) / weight};
}

}  // namespace rootbox::solver
