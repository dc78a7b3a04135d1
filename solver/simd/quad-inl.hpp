// Four doubles in vector registers. Like every -inl header, this one is compiled once for each
// instruction set, in a namespace of its own; Highway's toggling guard allows that.
#if defined(ROOTBOX_SIMD_QUAD_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ROOTBOX_SIMD_QUAD_INL
#undef ROOTBOX_SIMD_QUAD_INL
#else
#define ROOTBOX_SIMD_QUAD_INL
#endif

#include <hwy/highway.h>

#include <array>
#include <cstddef>

#include "bezier/patch.hpp"

HWY_BEFORE_NAMESPACE();
namespace rootbox::solver::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Lanes = std::array<double, 4>;

/// One register with AVX2 and AVX-512, and two or four without.
class Quad {
 public:
  Quad() = default;
  HWY_INLINE explicit Quad(double x) {
    for (Part& part : parts_) part = hn::Set(Tag(), x);
  }
  HWY_INLINE explicit Quad(const double* four) {
    for (std::size_t i = 0; i < kParts; ++i) parts_[i] = hn::LoadU(Tag(), four + i * kWidth);
  }
  HWY_INLINE explicit Quad(const Lanes& lanes) : Quad(lanes.data()) {}
  HWY_INLINE explicit Quad(const Pole& pole) : Quad(pole.lanes) {}
  /// 1 in this lane and 0 in the others.
  static HWY_INLINE Quad unit(std::size_t lane) {
    static constexpr std::array<Lanes, 3> kUnits{{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}}};
    return Quad(kUnits[lane]);
  }

  HWY_INLINE void store(double* four) const {
    for (std::size_t i = 0; i < kParts; ++i) hn::StoreU(parts_[i], Tag(), four + i * kWidth);
  }
  HWY_INLINE void store(Lanes& lanes) const { store(lanes.data()); }
  [[nodiscard]] HWY_INLINE Lanes lanes() const {
    Lanes result{};
    store(result);
    return result;
  }
  [[nodiscard]] HWY_INLINE Vec3 xyz() const { return Pole{lanes()}.weighted(); }

  HWY_INLINE Quad operator+(Quad b) const {
    for (std::size_t i = 0; i < kParts; ++i) b.parts_[i] = hn::Add(parts_[i], b.parts_[i]);
    return b;
  }
  HWY_INLINE Quad operator-(Quad b) const {
    for (std::size_t i = 0; i < kParts; ++i) b.parts_[i] = hn::Sub(parts_[i], b.parts_[i]);
    return b;
  }
  HWY_INLINE Quad operator*(Quad b) const {
    for (std::size_t i = 0; i < kParts; ++i) b.parts_[i] = hn::Mul(parts_[i], b.parts_[i]);
    return b;
  }
  HWY_INLINE Quad operator/(Quad b) const {
    for (std::size_t i = 0; i < kParts; ++i) b.parts_[i] = hn::Div(parts_[i], b.parts_[i]);
    return b;
  }
  [[nodiscard]] HWY_INLINE Quad min(Quad b) const {
    for (std::size_t i = 0; i < kParts; ++i) b.parts_[i] = hn::Min(parts_[i], b.parts_[i]);
    return b;
  }
  [[nodiscard]] HWY_INLINE Quad max(Quad b) const {
    for (std::size_t i = 0; i < kParts; ++i) b.parts_[i] = hn::Max(parts_[i], b.parts_[i]);
    return b;
  }
  [[nodiscard]] HWY_INLINE Quad abs() const { return max(Quad(0.0) - *this); }
  [[nodiscard]] HWY_INLINE Quad sqrt() const {
    Quad result = *this;
    for (Part& part : result.parts_) part = hn::Sqrt(part);
    return result;
  }
  /// This plus a * b, fused where the processor can. The error bounds hold either way.
  [[nodiscard]] HWY_INLINE Quad plus(Quad a, Quad b) const {
    for (std::size_t i = 0; i < kParts; ++i) {
      a.parts_[i] = hn::MulAdd(a.parts_[i], b.parts_[i], parts_[i]);
    }
    return a;
  }

 private:
  using Tag = hn::CappedTag<double, 4>;
  using Part = hn::Vec<Tag>;
  static constexpr std::size_t kWidth = hn::MaxLanes(Tag());
  static constexpr std::size_t kParts = 4 / kWidth;

  std::array<Part, kParts> parts_;
};

/// The least and the greatest of the quads given to `take`, lane by lane.
struct QuadRange {
  Quad low;
  Quad high;

  static HWY_INLINE QuadRange empty() { return {Quad(kInfinity), Quad(-kInfinity)}; }
  HWY_INLINE void take(Quad x) {
    low = low.min(x);
    high = high.max(x);
  }
  /// Over all four lanes.
  [[nodiscard]] HWY_INLINE Interval whole() const {
    const Lanes l = low.lanes();
    const Lanes h = high.lanes();
    return {std::min(std::min(l[0], l[1]), std::min(l[2], l[3])),
            std::max(std::max(h[0], h[1]), std::max(h[2], h[3]))};
  }
  [[nodiscard]] HWY_INLINE Quad middle() const { return Quad(0.5) * (low + high); }
  [[nodiscard]] HWY_INLINE Quad radius() const { return Quad(0.5) * (high - low); }
};

/// Four directions, each of length at most 1 + 4u, onto which a point is projected at once.
struct Frame {
  Quad x;
  Quad y;
  Quad z;

  /// Scales the directions to unit length. A direction that is nearly zero stays short.
  static HWY_INLINE Frame along(const std::array<Vec3, 4>& d) {
    constexpr double kLeastLength = 1e-140;  // Its square does not underflow.
    const Quad x(Lanes{d[0].x, d[1].x, d[2].x, d[3].x});
    const Quad y(Lanes{d[0].y, d[1].y, d[2].y, d[3].y});
    const Quad z(Lanes{d[0].z, d[1].z, d[2].z, d[3].z});
    const Quad scale = Quad(1.0) / (x * x).plus(y, y).plus(z, z).sqrt().max(Quad(kLeastLength));
    return {x * scale, y * scale, z * scale};
  }
  HWY_INLINE Quad operator()(const Vec3& p) const {
    return (x * Quad(p.x)).plus(y, Quad(p.y)).plus(z, Quad(p.z));
  }
};

}  // namespace rootbox::solver::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
