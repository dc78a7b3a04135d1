// A chain is a polygon with one node on each of some patches; its sides are called legs. This file
// evaluates and bounds the derivatives of the chain's measure: a squared distance, or a length.
// Closest pairs, extrema and ray traps are all zeros of the measure's gradient.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "algebra/spectrum.hpp"
#include "distance/bounds/jet_bounds.hpp"
#include "spatial/trimming_region.hpp"

namespace rootbox::solver {

/// Each node has up to two parameters, and all must fit in a SmallVector.
inline constexpr std::size_t kMostNodes = kMaxSmallDimension / 2;

/// A patch on which one node of a chain may lie.
struct TrimmedPatch {
  const Patch* patch = nullptr;
  /// Tells where a part of the patch lies on its trimmed face. Null if there is no trimming.
  const std::function<Side(const Square&)>* trimming = nullptr;

  [[nodiscard]] bool is_curve() const {
    return patch->degrees()[0] > 0 && patch->degrees()[1] == 0;
  }
  [[nodiscard]] Side locate(const Square& part) const {
    return trimming != nullptr ? (*trimming)(part) : Side::inside;
  }
  [[nodiscard]] bool holds(const Parameters& at) const {
    return locate({at[0], at[1]}) != Side::outside;
  }
};

/// A parameter that is free to move.
struct Axis {
  std::size_t node;
  std::size_t side;  ///< 0 for the u of the node's patch, and 1 for its v.
};

/// The gradient and the Hessian of the measure, with respect to the chain's axes.
template <class T>
struct Derivatives {
  SmallVector<T> gradient;
  SmallMatrix<T> hessian;
};

/// A chain evaluated at one choice of its parameters.
struct Sample : Derivatives<double> {
  std::array<Parameters, kMostNodes> at;
  std::array<SecondJet<Vec3>, kMostNodes> jets;
  std::array<Vec3, kMostNodes> legs;  ///< From each point to the next.
  SmallVector<double> errors;         ///< Of the gradient.
  double length = 0;                  ///< Of a pair's one leg, or of a whole loop.
};

class Chain {
 public:
  enum class Kind : std::uint8_t {
    pair,  ///< Two points. The measure is half of the squared distance.
    loop,  ///< A closed polygon. The measure is its length.
  };

  explicit Chain(Kind kind) : kind_(kind) {}

  void reset(std::span<const TrimmedPatch> patches);
  /// Restricts the chain to these cells, one for each node. Their sides of nonzero width become the
  /// axes.
  void cut(std::span<const Square> cells);

  [[nodiscard]] Kind kind() const { return kind_; }
  [[nodiscard]] std::size_t size() const { return patches_.size(); }
  [[nodiscard]] std::size_t leg_count() const { return kind_ == Kind::pair ? 1 : size(); }
  [[nodiscard]] std::size_t next(std::size_t node) const {
    return node + 1 < size() ? node + 1 : 0;
  }
  [[nodiscard]] std::size_t previous(std::size_t node) const {
    return (node > 0 ? node : size()) - 1;
  }
  [[nodiscard]] const TrimmedPatch& trimmed_patch(std::size_t i) const { return patches_[i]; }
  [[nodiscard]] const Patch& patch(std::size_t i) const { return *patches_[i].patch; }
  [[nodiscard]] JetBounds& bounds(std::size_t i) { return bounds_[i]; }
  [[nodiscard]] const JetBounds& bounds(std::size_t i) const { return bounds_[i]; }
  [[nodiscard]] std::span<const Axis> axes() const { return axes_; }
  [[nodiscard]] Interval range(Axis axis) const { return bounds_[axis.node].cell()[axis.side]; }
  /// A bound on the error of any leg of a sample.
  [[nodiscard]] double noise() const { return noise_; }

  /// Holds the cell of a node, in space.
  [[nodiscard]] Box3 extent(std::size_t i) const {
    return bounds_[i].box() + box_of(patches_[i].patch->origin());
  }
  [[nodiscard]] Vec3 point(const Sample& sample, std::size_t i) const {
    return patches_[i].patch->origin() + sample.jets[i].point;
  }
  /// Holds the leg that starts at a node, all over the cells.
  [[nodiscard]] Box3 leg(std::size_t i) const {
    return shifts_[i] + (bounds_[next(i)].box() - bounds_[i].box());
  }
  /// Holds the dot product of a leg and a direction, more tightly than the leg's box does.
  [[nodiscard]] Interval leg_along(std::size_t i, const Vec3& direction) const {
    return dot(shifts_[i], box_of(direction)) +
           (bounds_[next(i)].height(direction) - bounds_[i].height(direction));
  }

  /// Fills the rest of the sample from its parameters.
  void evaluate(Sample& sample) const;
  void evaluate_middle(Sample& sample) const;

  /// Bounds the derivatives all over the cells. False if they may not exist, because a loop's leg
  /// may have length zero. At a pole, the derivative along the collapsed side is zero whatever the
  /// geometry, so the gradient's entry is formed with the mixed derivative, which is the tangent
  /// there.
  bool enclose(Derivatives<Interval>& result);

 private:
  Kind kind_;
  std::vector<TrimmedPatch> patches_;
  std::array<JetBounds, kMostNodes> bounds_;
  std::array<Box3, kMostNodes> shifts_;  // From each patch's origin to the next one's.
  std::array<double, kMostNodes> slope_errors_{};
  std::vector<Axis> axes_;
  double noise_ = 0;
};

/// Holds `v` scaled to length 1, wherever it is not zero.
Box3 directions_of(const Box3& v);

inline bool holds_zero(const Box3& v) {
  return v.x.contains(0) && v.y.contains(0) && v.z.contains(0);
}

inline Interval squared_length(const Box3& v) { return square(v.x) + square(v.y) + square(v.z); }

}  // namespace rootbox::solver
