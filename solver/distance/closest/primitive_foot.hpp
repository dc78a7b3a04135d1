// The foot of a point on a trimmed primitive, in closed form, and local minima made from it.
#pragma once

#include <functional>
#include <optional>

#include "distance/closest/incumbent.hpp"
#include "primitive/primitive.hpp"
#include "spatial/trimming_region.hpp"

namespace rootbox::solver {

/// A region up to this many times the spread across is taken as a ball, which needs no patch.
inline constexpr double kLargestBall = 8;

/// A point of a face or an edge, with the parameters of its own geometry.
struct SurfacePoint {
  Parameters at{};
  Vec3 point;
};

/// The part of a primitive that a face or an edge covers.
struct TrimmedPrimitive {
  const Primitive* primitive = nullptr;
  /// Tells where a box within the ranges lies on the face. Null if the face covers the ranges.
  const std::function<Side(const Square&)>* trimming = nullptr;
  /// For a spline that lies on the primitive, and so has other parameters: the point of the face
  /// that is next to a point of the primitive, if there is one.
  const std::function<std::optional<SurfacePoint>(const Vec3&)>* inversion = nullptr;

  /// Where a box of parameters lies, with its angles up to whole turns.
  [[nodiscard]] Side locate(const Square& box) const;
  /// The point with these parameters, up to whole turns, unless it is proved to be trimmed away.
  [[nodiscard]] std::optional<SurfacePoint> point_at(const Parameters& at) const;
};

/// Whether a minimum can lie on the boundary of a patch without being stationary.
enum class PatchBoundary : std::uint8_t {
  counts,  ///< It may be a crease or a free end.
  smooth,  ///< The surface goes on smoothly there, or its face has ended before.
};

/// A point, and its nearest point on the primitive if that is on the face.
struct Projected {
  Vec3 point;
  Vec3 local;  ///< The point in the primitive's frame.
  Elevation elevation;
  std::optional<SurfacePoint> foot{};

  /// On the axis or the core a whole ring or sphere is as near, up to `precision`, and any point of
  /// that serves as the foot.
  void find_foot(const TrimmedPrimitive& target, double precision);
  /// Whether the point lies there, and the ring is much larger than the spread.
  [[nodiscard]] bool has_many_feet(const Primitive& primitive, double precision,
                                   double spread) const;
};

/// Adds `minimum`, whose first point and neighbourhood are set, with the part of the primitive that
/// is about as near: the box `feet` of parameters, widened as far as the distance stays within the
/// tolerance. The second parameters of the minimum are those of the primitive's own geometry.
void add_minimum(LocalMinimum minimum, const Projected& witness, Square feet,
                 const Primitive& primitive, Incumbent& incumbent);

/// Tells the incumbent of a point's foot. If that is trimmed away, the closest point is on an edge.
void project(const Patch& point, const TrimmedPrimitive& target, Incumbent& incumbent);

}  // namespace rootbox::solver
