#include "constraint/stated_queries.hpp"

#include <algorithm>

#include "constraint/element_system.hpp"
#include "intersect/overlap.hpp"
#include "rootbox/error.hpp"

namespace rootbox::adapters {
namespace {

bool is_empty(const Ranges& ranges) { return ranges[0].is_empty() || ranges[1].is_empty(); }

// The ranges of an element's points within a box.
Ranges ranges_near(const Model& model, std::size_t element, const Box3& box) {
  const ParametricGeometry& geometry = model.element(element).geometry;
  return model.is_endless(element) ? geometry.ranges_within(Model::padded_box(box))
                                   : geometry.ranges();
}

// Each coordinate of `gap` is within `reach` of zero. Only as many become equations as there are
// unknowns, so that the system is square.
void require_contact(const ExpressionVector& gap, double reach, std::size_t unknown_count,
                     Space space, ElementSystem& system) {
  std::array rows{gap.x, gap.y, gap.z};
  if (unknown_count < (space == Space::plane ? 2 : 3)) {
    // Axes that no designer chooses, so that the equations alone seldom have a continuum. Each has
    // a length of at most 1.
    rows = {0.81 * gap.x + 0.47 * gap.y + 0.33 * gap.z, 0.78 * gap.y - 0.56 * gap.x + 0.26 * gap.z,
            0.90 * gap.z - 0.14 * gap.x - 0.40 * gap.y};
  }
  for (std::size_t k = 0; k < rows.size(); ++k) {
    if (k < unknown_count) {
      system.require(rows[k] == solver::constant({-reach, reach}));
    } else {
      system.require(rows[k] <= reach);
      system.require(rows[k] >= -reach);
    }
  }
}

// At each point, the legs to its two neighbours make opposite angles with every tangent. The legs'
// lengths are unknowns, which keeps the equations polynomial.
void require_reflections(std::span<const ElementSystem::Point> points, double longest,
                         ElementSystem& system) {
  std::vector<ExpressionVector> legs;
  std::vector<Expression> lengths;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const ExpressionVector& leg =
        legs.emplace_back(points[(i + 1) % points.size()].at - points[i].at);
    lengths.push_back(system.add_length(longest));
    system.require(square(lengths[i]) == square(leg.x) + square(leg.y) + square(leg.z));
  }
  for (std::size_t i = 0; i < points.size(); ++i) {
    const std::size_t before = (i + points.size() - 1) % points.size();
    for (const ExpressionVector& tangent : points[i].tangents())
      system.require(dot(legs[i], tangent) * lengths[before] ==
                     dot(legs[before], tangent) * lengths[i]);
  }
}

// Joins the regions of one element that meet.
void add_region(ElementRegion region, std::vector<ElementRegion>& regions) {
  const auto meets = [&](const ElementRegion& other) {
    return other.element == region.element && other.ranges[0].meets(region.ranges[0]) &&
           other.ranges[1].meets(region.ranges[1]);
  };
  for (auto other = std::ranges::find_if(regions, meets); other != regions.end();
       other = std::ranges::find_if(regions, meets)) {
    for (std::size_t j = 0; j < 2; ++j) region.ranges[j] = hull(region.ranges[j], other->ranges[j]);
    regions.erase(other);
  }
  regions.push_back(region);
}

class StationarySearch {
 public:
  StationarySearch(std::span<const Model* const> operands, Method method, solver::Budget& budget)
      : operands_(operands), method_(method), budget_(budget), regions_(operands.size()) {
    for (const Model* model : operands) scene_ = hull(scene_, model->bounds());
  }

  std::vector<std::vector<ElementRegion>> run() && {
    choose_elements();
    return std::move(regions_);
  }

 private:
  // Goes through every choice of one element of each operand.
  void choose_elements() {
    if (chosen_.size() == operands_.size()) return solve();
    const Model& model = *operands_[chosen_.size()];
    for (std::size_t i = 0; i < model.element_count() && !budget_.is_stopped(); ++i) {
      if (model.element(i).is_border) continue;
      chosen_.push_back(i);
      choose_elements();
      chosen_.pop_back();
    }
  }

  void solve() {
    ElementSystem system(functions_);
    std::vector<ElementSystem::Point> points;
    for (std::size_t i = 0; i < chosen_.size(); ++i) {
      const Model& model = *operands_[i];
      points.push_back(
          system.add_point(model, chosen_[i], model.element(chosen_[i]).geometry.ranges()));
    }
    if (points.size() > 2) {
      require_reflections(points, length(widths(scene_)), system);
    } else {
      for (const ElementSystem::Point& point : points) {
        for (const ExpressionVector& tangent : point.tangents())
          system.require(dot(points[0].at - points[1].at, tangent) == 0);
      }
    }
    const std::vector<std::vector<Ranges>> found = system.solve(method_, budget_);
    for (std::size_t i = 0; i < found.size(); ++i) {
      // A mirror that comes twice has the same regions both times.
      for (std::size_t k = 0; k < operands_.size(); ++k) {
        if (operands_[k] != operands_[i]) continue;
        for (const Ranges& ranges : found[i]) add_region({chosen_[i], ranges}, regions_[k]);
      }
    }
  }

  std::span<const Model* const> operands_;
  Method method_;
  solver::Budget& budget_;
  Box3 scene_ = solver::kEmptyBox;
  ElementFunctions functions_;
  std::vector<std::size_t> chosen_;
  std::vector<std::vector<ElementRegion>> regions_;
};

}  // namespace

std::vector<Interval> ranges_of_hits(const CurveQuery& query, Method method,
                                     solver::Budget& budget) {
  ElementFunctions functions;
  std::vector<ElementRegion> regions;
  for (std::size_t element = 0; element < query.b.element_count(); ++element) {
    if (query.a.is_endless(query.source) && query.b.is_endless(element))
      throw Error("a method needs one bounded operand, and both are endless; trim one");
    // Twice the band leaves room for the near misses that tell where a contact ends.
    const double reach = 2 * solver::kToleranceBand * query.tolerance(element);
    const Box3 near_a = widened(query.a.bounds(query.source), reach);
    const Box3 near_b = widened(query.b.bounds(element), reach);
    if (!meets(near_a, near_b)) continue;
    const Ranges on_a = ranges_near(query.a, query.source, near_b);
    const Ranges on_b = ranges_near(query.b, element, near_a);
    if (is_empty(on_a) || is_empty(on_b)) continue;
    ElementSystem system(functions);
    const ElementSystem::Point p = system.add_point(query.a, query.source, on_a);
    const ElementSystem::Point q = system.add_point(query.b, element, on_b);
    require_contact(p.at - q.at, reach, p.parameters.size() + q.parameters.size(), query.a.space(),
                    system);
    const std::vector<std::vector<Ranges>> found = system.solve(method, budget);
    for (const Ranges& ranges : found[0]) add_region({query.source, ranges}, regions);
  }
  std::vector<Interval> ranges;
  ranges.reserve(regions.size());
  for (const ElementRegion& region : regions) ranges.push_back(region.ranges[0]);
  std::ranges::sort(ranges, {}, &Interval::low);
  return ranges;
}

std::vector<std::vector<ElementRegion>> regions_of_stationary_points(
    std::span<const Model* const> operands, Method method, solver::Budget& budget) {
  return StationarySearch(operands, method, budget).run();
}

}  // namespace rootbox::adapters
