#include "io/read/model/step_mesh.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace rootbox::plugin {
namespace {

using Point = std::array<double, 3>;

// The given records, and those that they refer to, directly or not.
std::set<StepId> closure_of(const StepRecords& records, StepIds stack) {
  std::set<StepId> found;
  while (!stack.empty()) {
    const StepRecord& record = records[stack.back()];
    stack.pop_back();
    if (record.line == 0 || !found.insert(record.id).second) continue;
    stack.insert(stack.end(), record.references.begin(), record.references.end());
    stack.insert(stack.end(), record.members.begin(), record.members.end());
  }
  return found;
}

// The nodes of a mesh or the vertices of an exact body, sorted.
std::vector<Point> points_of(const StepRecords& records, StepId item, std::string_view type) {
  std::vector<Point> points;
  for (const StepId id : closure_of(records, {item})) {
    if (!records[id].is(type)) continue;
    const std::vector<double> numbers =
        records.listed_numbers(type == "VERTEX_POINT" ? records[id].reference(0) : id);
    for (std::size_t i = 0; i + 2 < numbers.size(); i += 3)
      points.push_back({numbers[i], numbers[i + 1], numbers[i + 2]});
  }
  std::ranges::sort(points);
  return points;
}

double extent_of(const std::vector<Point>& points) {
  double extent = 0;
  for (const Point& point : points) {
    for (std::size_t k = 0; k < 3; ++k)
      extent = std::max(extent, std::abs(point[k] - points[0][k]));
  }
  return extent;
}

bool has_node_at(const std::vector<Point>& nodes, const Point& at, double tolerance) {
  auto node =
      std::ranges::lower_bound(nodes, at[0] - tolerance, {}, [](const Point& p) { return p[0]; });
  for (; node != nodes.end() && (*node)[0] <= at[0] + tolerance; ++node) {
    if (std::abs((*node)[1] - at[1]) <= tolerance && std::abs((*node)[2] - at[2]) <= tolerance)
      return true;
  }
  return false;
}

}  // namespace

bool is_mesh(const StepRecord& item) {
  return item.mentions("TESSELLATED_") || item.mentions("TRIANGULATED_") ||
         item.is("COORDINATES_LIST");
}

bool repeats_exact_body(const StepRecords& records, StepId mesh, const std::set<StepId>& bodies) {
  constexpr double kRounding = 1e-4;  // Of the mesh's size. Exporters give nodes few digits.
  if (records[mesh].is("COORDINATES_LIST")) return !bodies.empty();
  const std::set<StepId> exact = closure_of(records, {bodies.begin(), bodies.end()});
  const auto is_linked = [&](StepId id) {
    return std::ranges::any_of(records[id].references,
                               [&](StepId link) { return exact.contains(link); });
  };
  const StepIds& faces = records[mesh].members;
  if (is_linked(mesh) || (!faces.empty() && std::ranges::all_of(faces, is_linked))) return true;
  const std::vector<Point> nodes = points_of(records, mesh, "COORDINATES_LIST");
  const double tolerance = kRounding * extent_of(nodes);
  return std::ranges::any_of(bodies, [&](StepId body) {
    const std::vector<Point> vertices = points_of(records, body, "VERTEX_POINT");
    const auto is_node = [&](const Point& vertex) { return has_node_at(nodes, vertex, tolerance); };
    return 2 * std::ranges::count_if(vertices, is_node) > std::ssize(vertices);
  });
}

}  // namespace rootbox::plugin
