#include "problems/intersect.hpp"

#include <Message_ProgressScope.hxx>
#include <mutex>

#include "rootbox/rootbox.hpp"

namespace rootbox {

struct GeometryAccess {
  static const adapters::Model& model(const Geometry& geometry) { return *geometry.model_; }
};

Intersection intersect(const Geometry& a, const Geometry& b, const Options& options) {
  return adapters::intersect(GeometryAccess::model(a), GeometryAccess::model(b), options);
}

Intersection intersect(const Geometry& a, const Geometry& b, const Options& options,
                       const Message_ProgressRange& progress) {
  const Message_ProgressScope scope(progress, "Intersecting", 1);
  std::mutex mutex;  // A host's indicator need not expect calls from two threads at once.
  Options watched = options;
  watched.cancelled = [&] {
    if (options.cancelled && options.cancelled()) return true;
    const std::scoped_lock lock(mutex);
    return scope.UserBreak();
  };
  return intersect(a, b, watched);
}

}  // namespace rootbox
