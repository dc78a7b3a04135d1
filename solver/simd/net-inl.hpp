// Subdivision and evaluation of a control net by de Casteljau's algorithm, one pole to a vector. A
// strip is one row or one column of a net.
#if defined(ROOTBOX_SIMD_NET_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ROOTBOX_SIMD_NET_INL
#undef ROOTBOX_SIMD_NET_INL
#else
#define ROOTBOX_SIMD_NET_INL
#endif

#include <array>
#include <cstddef>
#include <type_traits>

#include "bezier/jet.hpp"
#include "simd/quad-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace rootbox::solver::HWY_NAMESPACE {

/// The degrees of a net. u runs fastest.
struct NetShape {
  std::size_t u;
  std::size_t v;

  [[nodiscard]] std::size_t count() const { return (u + 1) * (v + 1); }
};

/// Calls `work` with the degree as a constant if it is a common one, so that loops unroll and the
/// strip stays in registers.
template <class Work>
HWY_INLINE auto with_degree(std::size_t degree, Work work) {
  switch (degree) {
    case 1:
      return work(std::integral_constant<std::size_t, 1>());
    case 2:
      return work(std::integral_constant<std::size_t, 2>());
    case 3:
      return work(std::integral_constant<std::size_t, 3>());
    default:
      return work(degree);
  }
}

/// Subdivides a strip of degree n twice: it drops the share `drop` of the domain from the start,
/// and keeps the share `keep` of the rest.
template <class Coefficients>
HWY_INLINE void cut_strip(Coefficients& c, std::size_t n, Quad drop, Quad keep) {
  for (std::size_t level = 0; level < n; ++level) {
    for (std::size_t i = 0; i + level < n; ++i) c[i] = c[i].plus(drop, c[i + 1] - c[i]);
  }
  for (std::size_t level = 0; level < n; ++level) {
    for (std::size_t i = n; i > level; --i) c[i] = c[i - 1].plus(keep, c[i] - c[i - 1]);
  }
}

/// `restrict_to` on every strip along `axis`, with the same error bound. `to` may be `from`.
inline void cut_net(const Pole* from, NetShape shape, std::size_t axis, Interval part, Pole* to) {
  const Quad drop(part.low);
  const Quad keep(part.low < 1 ? part.width() / (1 - part.low) : 0);
  const std::size_t stride = axis == 0 ? 1 : shape.u + 1;
  const std::size_t next = axis == 0 ? shape.u + 1 : 1;
  const std::size_t strips = (axis == 0 ? shape.v : shape.u) + 1;
  with_degree(axis == 0 ? shape.u : shape.v, [&](auto n) HWY_ATTR {
    for (std::size_t first = 0; first < strips * next; first += next) {
      std::array<Quad, kMaxDegree + 1> c;
      for (std::size_t i = 0; i <= n; ++i) c[i] = Quad(from[first + i * stride]);
      cut_strip(c, n, drop, keep);
      for (std::size_t i = 0; i <= n; ++i) c[i].store(to[first + i * stride].lanes);
    }
  });
}

/// The range of the differences between neighbours along `axis`.
inline QuadRange differences(const Pole* net, NetShape shape, std::size_t axis) {
  QuadRange range = QuadRange::empty();
  const std::size_t columns = shape.u + 1;
  if (axis == 1) {
    for (std::size_t i = columns; i < shape.count(); ++i) {
      range.take(Quad(net[i]) - Quad(net[i - columns]));
    }
    return range;
  }
  for (const Pole* row = net; row != net + shape.count(); row += columns) {
    for (std::size_t i = 1; i < columns; ++i) range.take(Quad(row[i]) - Quad(row[i - 1]));
  }
  return range;
}

/// A point of a patch, relative to its origin, and the derivatives there.
struct Jet {
  Vec3 point;
  std::array<Vec3, 2> slopes;
  double error;  ///< Of the point.
};

/// A strip's value and derivative.
struct StripJet {
  Quad value;
  Quad slope;
};

/// De Casteljau's algorithm on the strip `coefficient(0)` to `coefficient(degree)`, degree >= 1.
template <class Coefficient>
HWY_INLINE StripJet evaluate_strip(std::size_t degree, Quad t, Coefficient coefficient) {
  return with_degree(degree, [&](auto n) HWY_ATTR {
    std::array<Quad, kMaxDegree + 1> c;
    c[0] = coefficient(0);
    c[1] = coefficient(1);
    for (std::size_t i = 2; i <= n; ++i) c[i] = coefficient(i);
    for (std::size_t count = n; count > 1; --count) {
      for (std::size_t i = 0; i < count; ++i) c[i] = c[i].plus(t, c[i + 1] - c[i]);
    }
    const Quad step = c[1] - c[0];
    return StripJet{c[0].plus(t, step), step * Quad(static_cast<double>(n))};
  });
}

/// A net's value and first derivatives, lane by lane.
struct NetJet {
  Quad value;
  std::array<Quad, 2> slopes;
};

template <std::size_t D = 2>
HWY_INLINE NetJet evaluate_net(const Pole* poles, NetShape shape, const double* at) {
  const auto along_row = [&](std::size_t j) HWY_ATTR {
    return evaluate_strip(shape.u, Quad(at[0]), [&](std::size_t i) HWY_ATTR {
      return Quad(poles[j * (shape.u + 1) + i]);
    });
  };
  if constexpr (D == 0) {
    return {Quad(poles[0]), {Quad(0.0), Quad(0.0)}};
  } else if constexpr (D == 1) {
    const StripJet jet = along_row(0);
    return {jet.value, {jet.slope, Quad(0.0)}};
  } else {
    std::array<StripJet, kMaxDegree + 1> rows;
    for (std::size_t j = 0; j <= shape.v; ++j) rows[j] = along_row(j);
    const Quad t(at[1]);
    const StripJet jet =
        evaluate_strip(shape.v, t, [&](std::size_t j) HWY_ATTR { return rows[j].value; });
    return {
        jet.value,
        {evaluate_strip(shape.v, t, [&](std::size_t j) HWY_ATTR { return rows[j].slope; }).value,
         jet.slope}};
  }
}

/// The jet of a patch with D parameters at `at`, which lies in the inflated unit square.
template <std::size_t D>
Jet evaluate(const Patch& patch, const double* at) {
  auto [value, slopes] =
      evaluate_net<D>(patch.poles().data(), {patch.degrees()[0], patch.degrees()[1]}, at);
  double error = patch.error().weighted;
  if (patch.is_rational()) {
    const double weight = value.lanes()[3];
    const Quad inverse(1 / weight);
    value = value * inverse;
    for (Quad& slope : slopes) slope = slope.plus(value, Quad(-slope.lanes()[3])) * inverse;
    error = patch.error().of_point(length(value.xyz()), weight);
  }
  return {value.xyz(), {slopes[0].xyz(), slopes[1].xyz()}, error};
}

/// De Casteljau's algorithm with the first two derivatives, for any degree.
template <class Coefficient>
HWY_INLINE std::array<Quad, 3> differentiate_strip(std::size_t degree, Quad t,
                                                   Coefficient coefficient) {
  if (degree == 0) return {coefficient(0), Quad(0.0), Quad(0.0)};
  return with_degree(degree, [&](auto n) HWY_ATTR -> std::array<Quad, 3> {
    std::array<Quad, kMaxDegree + 1> c;
    c[0] = coefficient(0);
    c[1] = coefficient(1);
    if (n == 1) return {c[0].plus(t, c[1] - c[0]), c[1] - c[0], Quad(0.0)};
    c[2] = coefficient(2);
    for (std::size_t i = 3; i <= n; ++i) c[i] = coefficient(i);
    for (std::size_t count = n; count > 2; --count) {
      for (std::size_t i = 0; i < count; ++i) c[i] = c[i].plus(t, c[i + 1] - c[i]);
    }
    const Quad first = c[1] - c[0];
    const Quad bend = (c[2] - c[1]) - first;
    const Quad step = first.plus(t, bend);
    const auto size = static_cast<double>(n);
    return {c[0].plus(t, first).plus(t, step), Quad(size) * step, Quad(size * (size - 1)) * bend};
  });
}

/// The point, relative to the patch's origin, and its derivatives. `jet_at` states their errors.
inline SecondJet<Vec3> second_jet(const Patch& patch, const Parameters& at) {
  const Pole* poles = patch.poles().data();
  const Degrees degrees = patch.degrees();
  std::array<std::array<Quad, 3>, kMaxDegree + 1> rows;
  for (std::size_t j = 0; j <= degrees[1]; ++j) {
    rows[j] = differentiate_strip(degrees[0], Quad(at[0]), [&](std::size_t i) HWY_ATTR {
      return Quad(poles[j * (degrees[0] + 1) + i]);
    });
  }
  const auto across = [&](std::size_t k) HWY_ATTR {
    return differentiate_strip(degrees[1], Quad(at[1]),
                               [&](std::size_t j) HWY_ATTR { return rows[j][k]; });
  };
  auto [p, v, vv] = across(0);
  auto [u, uv, unused] = across(1);
  Quad uu = across(2)[0];
  if (patch.is_rational()) {
    const Quad inverse(1 / p.lanes()[3]);
    const auto minus_weight = [](Quad x) HWY_ATTR { return Quad(-x.lanes()[3]); };
    const Quad by_u = minus_weight(u);
    const Quad by_v = minus_weight(v);
    p = p * inverse;
    u = u.plus(by_u, p) * inverse;
    v = v.plus(by_v, p) * inverse;
    uu = uu.plus(minus_weight(uu), p).plus(by_u + by_u, u) * inverse;
    uv = uv.plus(minus_weight(uv), p).plus(by_u, v).plus(by_v, u) * inverse;
    vv = vv.plus(minus_weight(vv), p).plus(by_v + by_v, v) * inverse;
  }
  return {p.xyz(), {u.xyz(), v.xyz()}, {uu.xyz(), uv.xyz(), vv.xyz()}};
}

}  // namespace rootbox::solver::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
