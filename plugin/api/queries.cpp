// The public queries of rootbox.hpp. Each passes its operands' models on to adapters/query.
#include <Message_ProgressScope.hxx>
#include <mutex>

#include "api/access.hpp"
#include "clash/clashes.hpp"
#include "query/closest.hpp"
#include "query/extrema.hpp"
#include "query/intersect.hpp"
#include "query/section.hpp"
#include "query/self_intersection.hpp"
#include "rootbox/rootbox.hpp"

namespace rootbox {

namespace {

// Runs `query(options)` as one step of an OCCT progress indicator.
template <class Query>
auto with_progress(const Message_ProgressRange& progress, const char* name, const Options& options,
                   Query query) {
  const Message_ProgressScope scope(progress, name, 1);
  std::mutex mutex;  // A host's indicator need not expect calls from two threads at once.
  Options both = options;
  both.cancelled = [&] {
    if (options.cancelled && options.cancelled()) return true;
    const std::scoped_lock lock(mutex);
    return scope.UserBreak();
  };
  return query(both);
}

}  // namespace

Intersection intersect(const Geometry& a, const Geometry& b, const Options& options) {
  return adapters::intersect(GeometryAccess::model(a), GeometryAccess::model(b), options);
}

Intersection intersect(const Geometry& a, const Geometry& b, const Options& options,
                       const Message_ProgressRange& progress) {
  return with_progress(progress, "Intersecting", options,
                       [&](const Options& all) { return intersect(a, b, all); });
}

Intersection intersect(const Geometry& a, const Options& options) {
  return adapters::intersect_itself(GeometryAccess::model(a), options);
}

Intersection intersect(const Geometry& a, const Options& options,
                       const Message_ProgressRange& progress) {
  return with_progress(progress, "Intersecting", options,
                       [&](const Options& all) { return intersect(a, all); });
}

Section section(const Geometry& a, const Geometry& b, const Options& options) {
  return adapters::section(GeometryAccess::model(a), GeometryAccess::model(b), options);
}

Section section(const Geometry& a, const Geometry& b, const Options& options,
                const Message_ProgressRange& progress) {
  return with_progress(progress, "Intersecting surfaces", options,
                       [&](const Options& all) { return section(a, b, all); });
}

std::vector<Section> slice(const Geometry& geometry, const std::vector<gp_Pln>& planes,
                           const Options& options) {
  return adapters::slice(GeometryAccess::model(geometry), planes, options);
}

Clashes clashes(const Assembly& assembly, double gap, const ClashOptions& options) {
  return adapters::clashes(assembly, nullptr, gap, options);
}

Clashes clashes(const Assembly& a, const Assembly& b, double gap, const ClashOptions& options) {
  return adapters::clashes(a, &b, gap, options);
}

Classification classify(const Geometry& point, const Geometry& solids, const Options& options) {
  return adapters::classify(GeometryAccess::model(point), GeometryAccess::solids(solids), options);
}

Distance closest(const Geometry& a, const Geometry& b, const Options& options) {
  return adapters::closest(GeometryAccess::model(a), GeometryAccess::model(b), options);
}

Distance closest(const Geometry& a, const Geometry& b, const Options& options,
                 const Message_ProgressRange& progress) {
  return with_progress(progress, "Measuring", options,
                       [&](const Options& all) { return closest(a, b, all); });
}

Clearance clearance(const Geometry& a, const Geometry& b, double limit, const Options& options) {
  return adapters::clearance(GeometryAccess::model(a), GeometryAccess::model(b), limit, options);
}

Extrema extrema(const Geometry& a, const Geometry& b, const Options& options) {
  return adapters::extrema(GeometryAccess::model(a), GeometryAccess::model(b), options);
}

Extrema extrema(const Geometry& a, const Geometry& b, const Options& options,
                const Message_ProgressRange& progress) {
  return with_progress(progress, "Finding extrema", options,
                       [&](const Options& all) { return extrema(a, b, all); });
}

RayTraps ray_traps(const std::vector<Geometry>& mirrors, const Options& options) {
  std::vector<const adapters::Model*> models;
  for (const Geometry& mirror : mirrors) models.push_back(&GeometryAccess::model(mirror));
  return adapters::ray_traps(models, options);
}

RayTraps ray_traps(const std::vector<Geometry>& mirrors, const Options& options,
                   const Message_ProgressRange& progress) {
  return with_progress(progress, "Finding ray traps", options,
                       [&](const Options& all) { return ray_traps(mirrors, all); });
}

std::vector<Projection> project(const std::vector<gp_Pnt>& points, const Geometry& geometry,
                                const Options& options) {
  return adapters::project(points, GeometryAccess::model(geometry), options);
}

std::vector<Intersection> shoot(const std::vector<gp_Ax1>& rays, const Geometry& geometry,
                                const Options& options) {
  return adapters::shoot(rays, GeometryAccess::model(geometry), options);
}

}  // namespace rootbox
