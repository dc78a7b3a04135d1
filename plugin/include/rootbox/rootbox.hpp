// Everything that rootbox offers to a program that uses OCCT.
#pragma once

#include <Message_ProgressRange.hxx>

#include "rootbox/classification.hpp"
#include "rootbox/distance.hpp"
#include "rootbox/error.hpp"
#include "rootbox/geometry.hpp"
#include "rootbox/intersection.hpp"
#include "rootbox/options.hpp"
#include "rootbox/solver.hpp"

namespace rootbox {

/// Every place where `a` and `b` come within the tolerance of each other, once.
///
/// Throws Error if both have faces or surfaces, or if one is planar and the other is not.
Intersection intersect(const Geometry& a, const Geometry& b, const Options& options = {});

/// The same, as one step of an OCCT progress indicator. A user break acts as the time limit does.
Intersection intersect(const Geometry& a, const Geometry& b, const Options& options,
                       const Message_ProgressRange& progress);

/// Every place where a curve, or the edges of a shape, meet themselves. A cusp, a shared vertex and
/// a closing point are none. Throws Error if `a` has faces or surfaces.
Intersection intersect(const Geometry& a, const Options& options = {});
Intersection intersect(const Geometry& a, const Options& options,
                       const Message_ProgressRange& progress);

/// Whether a point lies inside, outside or on the solids of a shape. Throws Error if it has none.
Classification classify(const Geometry& point, const Geometry& solids, const Options& options = {});

/// The least distance between `a` and `b`, and every place that attains it.
///
/// Throws Error unless one of them is a single point or vertex.
Distance closest(const Geometry& a, const Geometry& b, const Options& options = {});
Distance closest(const Geometry& a, const Geometry& b, const Options& options,
                 const Message_ProgressRange& progress);

}  // namespace rootbox
