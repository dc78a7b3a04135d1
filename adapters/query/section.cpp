#include "query/section.hpp"

#include <Geom_Plane.hxx>

#include "geometry/read/failure.hpp"
#include "geometry/read/read.hpp"
#include "interval/floating_point_scope.hpp"
#include "query/parallel.hpp"
#include "rootbox/error.hpp"
#include "section/section_result.hpp"

namespace rootbox::adapters {
namespace {

Section section_within(const Model& a, const Model& b, const Options& options, int threads,
                       solver::Budget& budget) {
  const ParallelLoop loop = [&](std::size_t count, const std::function<void(std::size_t)>& work) {
    for_each_index(count, threads, work);
  };
  try {
    std::vector<FaceSection> sections =
        section_faces(a, b, options.tolerance.value_or(kDefaultTolerance), loop, budget);
    Section result = section_result(join_sections(sections), sections, loop);
    result.stats = budget.stats();
    return result;
  } catch (const Standard_Failure& failure) {
    throw Error("OCCT cannot build the section's edges: " + message_of(failure));
  }
}

}  // namespace

Section section(const Model& a, const Model& b, const Options& options) {
  const solver::FloatingPointScope scope;
  solver::validate(options);
  if (!a.has_surfaces() || !b.has_surfaces()) {
    throw Error(std::string(a.has_surfaces() ? "the second" : "the first") +
                " operand has no face or surface; use intersect for curves and points");
  }
  solver::Budget budget(options);
  return section_within(a, b, options, options.threads, budget);
}

std::vector<Section> slice(const Model& model, std::span<const gp_Pln> planes,
                           const Options& options) {
  solver::validate(options);
  if (!model.has_surfaces()) throw Error("the operand has no face or surface to slice");
  const auto [x, y, z] = model.bounds();
  Section unsearched;
  unsearched.complete = false;
  unsearched.pending.push_back({{}, {x.low, y.low, z.low}, {x.high, y.high, z.high}});
  std::vector<Section> result(planes.size(), unsearched);
  for_each_until_stopped(planes.size(), options, [&](std::size_t i, solver::Budget& budget) {
    const Model plane(read_surface(Geom_Plane(planes[i]), {Interval::whole(), Interval::whole()}),
                      Space::space);
    result[i] = section_within(model, plane, options, 1, budget);
  });
  return result;
}

}  // namespace rootbox::adapters
