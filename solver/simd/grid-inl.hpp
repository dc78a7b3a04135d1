// Differences and bisection of the Bernstein coefficients of a scalar function, four to a vector.
#if defined(ROOTBOX_SIMD_GRID_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ROOTBOX_SIMD_GRID_INL
#undef ROOTBOX_SIMD_GRID_INL
#else
#define ROOTBOX_SIMD_GRID_INL
#endif

#include <algorithm>
#include <array>
#include <cstddef>

#include "simd/quad-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace rootbox::solver::HWY_NAMESPACE {

/// The coefficients in a row of a squared cubic: the commonest length, and the least allowed.
inline constexpr std::size_t kUsualGridSide = 7;

/// Rows of at least kUsualGridSide coefficients, stored without padding.
struct GridShape {
  std::size_t columns;
  std::size_t rows;

  [[nodiscard]] std::size_t count() const { return columns * rows; }
};

/// Calls `visit(i)` for groups of four that cover `count` >= 4 entries. The last may overlap.
template <class Visit>
HWY_INLINE void for_each_quad(std::size_t count, Visit visit) {
  for (std::size_t i = 0; i + 4 < count; i += 4) visit(i);
  visit(count - 4);
}

/// The ranges of a grid's first and second differences, in the order of a SecondJet.
struct Differences {
  std::array<QuadRange, 2> first;
  std::array<QuadRange, 3> second;

  HWY_INLINE void clear() {
    for (QuadRange& range : first) range = QuadRange::empty();
    for (QuadRange& range : second) range = QuadRange::empty();
  }

  HWY_INLINE void take_first(const double* grid, GridShape shape) {
    for (const double* row = grid; row != grid + shape.count(); row += shape.columns) {
      for_each_quad(shape.columns - 1, [&](std::size_t i) HWY_ATTR {
        first[0].take(Quad(row + i + 1) - Quad(row + i));
      });
    }
    if (shape.rows == 1) return;
    for_each_quad(shape.count() - shape.columns, [&](std::size_t i) HWY_ATTR {
      first[1].take(Quad(grid + i + shape.columns) - Quad(grid + i));
    });
  }

  HWY_INLINE void take_second(const double* grid, GridShape shape) {
    const std::size_t up = shape.columns;
    const auto bend = [](const double* at, std::size_t stride) HWY_ATTR {
      return (Quad(at + 2 * stride) + Quad(at)).plus(Quad(-2.0), Quad(at + stride));
    };
    for (const double* row = grid; row != grid + shape.count(); row += up) {
      for_each_quad(up - 2, [&](std::size_t i) HWY_ATTR { second[0].take(bend(row + i, 1)); });
      if (row == grid) continue;
      for_each_quad(up - 1, [&](std::size_t i) HWY_ATTR {
        second[1].take((Quad(row + i + 1) - Quad(row + i)) -
                       (Quad(row - up + i + 1) - Quad(row - up + i)));
      });
    }
    if (shape.rows == 1) return;
    for_each_quad(shape.count() - 2 * up,
                  [&](std::size_t i) HWY_ATTR { second[2].take(bend(grid + i, up)); });
  }
};

using Offsets = std::array<std::size_t, 4>;

HWY_INLINE Quad gather(const double* from, const Offsets& at) {
  return Quad(Lanes{from[at[0]], from[at[1]], from[at[2]], from[at[3]]});
}

HWY_INLINE void scatter(Quad quad, double* to, const Offsets& at) {
  const Lanes lanes = quad.lanes();
  for (std::size_t k = 0; k < 4; ++k) to[at[k]] = lanes[k];
}

/// De Casteljau's algorithm at the middle, on four strips at once.
template <class Count, class Load, class Store>
HWY_INLINE void halve_strips(Count count, Load load, Store store) {
  std::array<Quad, 2 * kMaxDegree + 1> c;  // Filled as far as it is used.
  for (std::size_t i = 0; i < count; ++i) c[i] = load(i);
  for (std::size_t level = 0; level < count; ++level) {
    store(level, c[0], c[count - 1 - level]);
    for (std::size_t i = 0; i + level + 1 < count; ++i) c[i] = Quad(0.5) * (c[i] + c[i + 1]);
  }
}

/// Writes the halves of a grid along `axis` to two others.
HWY_INLINE void halve_grid(const double* grid, GridShape shape, std::size_t axis, double* low,
                           double* high) {
  const std::size_t up = shape.columns;
  const auto halve = [&](auto count) HWY_ATTR {
    if (axis == 1) {
      return for_each_quad(up, [&](std::size_t i) HWY_ATTR {
        halve_strips(
            count, [&](std::size_t j) HWY_ATTR { return Quad(grid + j * up + i); },
            [&](std::size_t j, Quad left, Quad right) HWY_ATTR {
              left.store(low + j * up + i);
              right.store(high + (count - 1 - j) * up + i);
            });
      });
    }
    for (std::size_t first = 0; first < shape.rows; first += 4) {
      Offsets rows{};  // The last may repeat.
      for (std::size_t k = 0; k < 4; ++k) rows[k] = std::min(first + k, shape.rows - 1) * up;
      halve_strips(
          count, [&](std::size_t i) HWY_ATTR { return gather(grid + i, rows); },
          [&](std::size_t i, Quad left, Quad right) HWY_ATTR {
            scatter(left, low + i, rows);
            scatter(right, high + count - 1 - i, rows);
          });
    }
  };
  // With the commonest size as a constant, the strip stays in registers.
  const std::size_t count = axis == 0 ? up : shape.rows;
  count == kUsualGridSide ? halve(std::integral_constant<std::size_t, kUsualGridSide>())
                          : halve(count);
}

/// Makes a grid constant along `axis`, with the values of its low or its high side.
HWY_INLINE void collapse_grid(double* grid, GridShape shape, std::size_t axis, bool to_high) {
  const std::size_t column = to_high ? shape.columns - 1 : 0;
  const std::size_t row = to_high ? shape.rows - 1 : 0;
  for (std::size_t j = 0; j < shape.rows; ++j) {
    for (std::size_t i = 0; i < shape.columns; ++i) {
      grid[j * shape.columns + i] =
          grid[axis == 0 ? j * shape.columns + column : row * shape.columns + i];
    }
  }
}

}  // namespace rootbox::solver::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
