#include "python/batches.hpp"

#include <algorithm>

#include "interval/floating_point_scope.hpp"
#include "limits/budget.hpp"
#include "report/literal.hpp"

namespace rootbox::python {
namespace {

constexpr std::array kSupportTypes{TopAbs_VERTEX, TopAbs_EDGE, TopAbs_FACE};

// Enough rows to keep all threads busy, and few enough to stay in the cache and to be handed over
// in a millisecond.
constexpr std::size_t kChunk = 8192;

// Calls `work(first, last, options)` for each chunk until a limit is reached. The time limit is for
// all chunks together.
template <class Work>
void for_each_chunk(std::size_t count, const Options& options, Work work) {
  const solver::FloatingPointScope scope;
  solver::validate(options);
  solver::Budget budget(options);
  Options in_time_left = options;
  for (std::size_t first = 0; first < count && !budget.poll(); first += kChunk) {
    if (options.time_limit)
      in_time_left.time_limit = std::max(0.0, *options.time_limit - budget.stats().seconds);
    work(first, std::min(first + kChunk, count), in_time_left);
  }
}

gp_XYZ triple_at(std::span<const double> numbers, std::size_t index) {
  return {numbers[3 * index], numbers[3 * index + 1], numbers[3 * index + 2]};
}

RayRow add_hits(const Intersection& found, const Placer& placer, std::vector<HitRow>& hits) {
  const auto before = std::ssize(hits);
  const auto add = [&](RowKind kind, const Hit& hit) {
    hits.push_back({placer(hit.b), hit.a.u, static_cast<std::int32_t>(kind),
                    static_cast<std::int32_t>(hit.passage)});
  };
  for (const Hit& hit : found.hits)
    add(hit.kind == HitKind::crossing ? RowKind::crossing : RowKind::touch, hit);
  for (const Overlap& overlap : found.overlaps) {
    add(RowKind::overlap_from, overlap.from);
    add(RowKind::overlap_to, overlap.to);
  }
  if (!found.overlaps.empty())
    std::ranges::stable_sort(hits.begin() + before, hits.end(), {}, &HitRow::distance);
  return {static_cast<std::int32_t>(std::ssize(hits) - before), found.complete ? 1 : 0};
}

}  // namespace

Placer::Placer(const plugin::Operand& operand) {
  const plugin::Locator locator(operand);
  for (std::size_t i = 0; i < numbers_.size(); ++i)
    numbers_[i] = &locator.numbers_of(kSupportTypes[i]);
}

Place Placer::operator()(const Location& at) const {
  Place place{{at.point.X(), at.point.Y(), at.point.Z()}, at.u, at.v, 0, 0};
  for (std::size_t i = 0; i < numbers_.size() && !at.support.IsNull(); ++i) {
    if (at.support.ShapeType() != kSupportTypes[i]) continue;
    place.support_type = static_cast<std::int32_t>(i + 1);
    place.support_number = numbers_[i]->FindIndex(at.support);
  }
  return place;
}

void project_rows(std::span<const double> points, const Geometry& geometry, const Placer& placer,
                  const Options& options, std::span<FootRow> feet) {
  std::vector<gp_Pnt> chunk;
  const auto work = [&](std::size_t first, std::size_t last, const Options& step) {
    chunk.clear();
    for (std::size_t i = first; i < last; ++i) chunk.emplace_back(triple_at(points, i));
    for (const Projection& found : project(chunk, geometry, step)) {
      const gp_Vec& n = found.normal;
      feet[first++] = {
          placer(found.foot), found.distance, {n.X(), n.Y(), n.Z()}, found.complete ? 1 : 0};
    }
  };
  for_each_chunk(feet.size(), options, work);
}

std::uint64_t shoot_rows(std::span<const double> rays, const Geometry& geometry,
                         const Placer& placer, const Options& options, std::span<RayRow> rows,
                         std::vector<HitRow>& hits) {
  std::vector<gp_Ax1> chunk;
  std::uint64_t boxes = 0;
  const auto work = [&](std::size_t first, std::size_t last, const Options& step) {
    chunk.clear();
    for (std::size_t i = first; i < last; ++i)
      chunk.push_back(plugin::axis_through(triple_at(rays, 2 * i), triple_at(rays, 2 * i + 1)));
    for (const Intersection& found : shoot(chunk, geometry, step)) {
      rows[first++] = add_hits(found, placer, hits);
      boxes += found.stats.boxes;
    }
  };
  for_each_chunk(rows.size(), options, work);
  return boxes;
}

}  // namespace rootbox::python
