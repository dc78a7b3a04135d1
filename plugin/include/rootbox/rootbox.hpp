// Everything that rootbox offers to a program that uses OCCT.
#pragma once

#include <Message_ProgressRange.hxx>
#include <gp_Pln.hxx>
#include <map>
#include <string>
#include <vector>

#include "rootbox/clash.hpp"
#include "rootbox/classification.hpp"
#include "rootbox/distance.hpp"
#include "rootbox/error.hpp"
#include "rootbox/extrema.hpp"
#include "rootbox/geometry.hpp"
#include "rootbox/intersection.hpp"
#include "rootbox/options.hpp"
#include "rootbox/section.hpp"
#include "rootbox/sketch.hpp"
#include "rootbox/solver.hpp"

namespace rootbox {

/// Every place where `a` and `b` come within the tolerance of each other, once.
///
/// Throws Error if both have faces or surfaces, or if one is planar and the other is not.
ROOTBOX_EXPORT Intersection intersect(const Geometry& a, const Geometry& b,
                                      const Options& options = {});

/// The same, as one step of an OCCT progress indicator. A user break acts as the time limit does.
ROOTBOX_EXPORT Intersection intersect(const Geometry& a, const Geometry& b, const Options& options,
                                      const Message_ProgressRange& progress);

/// Every place where a curve, or the edges of a shape, meet themselves. A cusp, a shared vertex and
/// a closing point do not count. Throws Error if `a` has faces or surfaces.
ROOTBOX_EXPORT Intersection intersect(const Geometry& a, const Options& options = {});
ROOTBOX_EXPORT Intersection intersect(const Geometry& a, const Options& options,
                                      const Message_ProgressRange& progress);

/// Every curve and point in which the faces or surfaces of `a` meet those of `b`, as edges and
/// wires.
///
/// Throws Error unless both have faces or surfaces.
ROOTBOX_EXPORT Section section(const Geometry& a, const Geometry& b, const Options& options = {});
ROOTBOX_EXPORT Section section(const Geometry& a, const Geometry& b, const Options& options,
                               const Message_ProgressRange& progress);

/// The `section` of `geometry` with each plane, on `options.threads` threads. The time limit is for
/// all of them together.
ROOTBOX_EXPORT std::vector<Section> slice(const Geometry& geometry,
                                          const std::vector<gp_Pln>& planes,
                                          const Options& options = {});

/// Every pair of solids of the assembly that interfere, touch, or are closer than `gap`.
///
/// Throws Error if it has no solid and no closed shell.
ROOTBOX_EXPORT Clashes clashes(const Assembly& assembly, double gap = 0,
                               const ClashOptions& options = {});
/// The same for each solid of `a` with each of `b`.
ROOTBOX_EXPORT Clashes clashes(const Assembly& a, const Assembly& b, double gap = 0,
                               const ClashOptions& options = {});

/// Whether a point lies inside, outside or on the solids of a shape. Throws Error if it has none.
ROOTBOX_EXPORT Classification classify(const Geometry& point, const Geometry& solids,
                                       const Options& options = {});

/// The least distance between `a` and `b`, and every place that attains it.
ROOTBOX_EXPORT Distance closest(const Geometry& a, const Geometry& b, const Options& options = {});
ROOTBOX_EXPORT Distance closest(const Geometry& a, const Geometry& b, const Options& options,
                                const Message_ProgressRange& progress);

/// Whether `a` and `b` are closer than `limit`. It stops as soon as it knows.
ROOTBOX_EXPORT Clearance clearance(const Geometry& a, const Geometry& b, double limit,
                                   const Options& options = {});

/// Every pair of points at which the distance is stationary. A pair at an end or a border is listed
/// only if the distance is stationary there too.
ROOTBOX_EXPORT Extrema extrema(const Geometry& a, const Geometry& b, const Options& options = {});
ROOTBOX_EXPORT Extrema extrema(const Geometry& a, const Geometry& b, const Options& options,
                               const Message_ProgressRange& progress);

/// Every closed path that reflects off the mirrors in turn. A mirror may come more than once.
///
/// Throws Error unless there are 2 to 8, all of them surfaces or all curves in one plane.
ROOTBOX_EXPORT RayTraps ray_traps(const std::vector<Geometry>& mirrors,
                                  const Options& options = {});
ROOTBOX_EXPORT RayTraps ray_traps(const std::vector<Geometry>& mirrors, const Options& options,
                                  const Message_ProgressRange& progress);

/// The nearest place of `geometry` for each point, on `options.threads` threads. The time limit is
/// for all of them together.
ROOTBOX_EXPORT std::vector<Projection> project(const std::vector<gp_Pnt>& points,
                                               const Geometry& geometry,
                                               const Options& options = {});

/// The result of `intersect` for each ray, on `options.threads` threads. The time limit is for all
/// of the rays together.
ROOTBOX_EXPORT std::vector<Intersection> shoot(const std::vector<gp_Ax1>& rays,
                                               const Geometry& geometry,
                                               const Options& options = {});

/// Lets the system's text call a curve, surface, edge or face by this name, as in "c(t) = s(u, v)".
ROOTBOX_EXPORT void define(System& system, const std::string& name, const Geometry& geometry);
/// System::read, for a file that calls these geometries.
ROOTBOX_EXPORT System read_system(const std::filesystem::path& path,
                                  const std::map<std::string, Geometry>& geometries);
struct NamedLocation : Location {
  std::string name;  ///< As given to `define`, or empty.
};
/// The place of a root on each geometry that the system uses, in the order of their first uses.
ROOTBOX_EXPORT std::vector<NamedLocation> locations(const System& system, const Root& root);

/// These three give the results of their namesakes above, but state the query as systems, and
/// search those with `method`. That is slower, and serves to compare methods and to check a result.
/// They also throw Error if the method cannot take a system.
ROOTBOX_EXPORT Intersection intersect(const Geometry& a, const Geometry& b, Method method,
                                      const Options& options);
ROOTBOX_EXPORT Extrema extrema(const Geometry& a, const Geometry& b, Method method,
                               const Options& options);
ROOTBOX_EXPORT RayTraps ray_traps(const std::vector<Geometry>& mirrors, Method method,
                                  const Options& options);

}  // namespace rootbox
