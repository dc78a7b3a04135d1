#include "section/branches.hpp"

#include <algorithm>
#include <tuple>

#include "spatial/bounding_hierarchy.hpp"

namespace rootbox::solver {
namespace {

// In tolerances. The rest of an edge's ten are left for its curves on the faces.
constexpr double kGoal = 4;

const SingularPoint* ball_round(std::span<const SingularPoint> balls, const Vec3& point) {
  const auto ball = std::ranges::find_if(
      balls, [&](const SingularPoint& b) { return length(point - b.centre) <= padded(b.radius); });
  return ball != balls.end() ? &*ball : nullptr;
}

// End k of arc i has the number 2 i + k. Each end is given the nearest free end within their slack.
std::vector<std::optional<std::size_t>> match_ends(std::span<const SectionArc> arcs,
                                                   std::span<const SingularPoint> balls,
                                                   double least_slack) {
  const auto point = [&](std::size_t end) { return arcs[end / 2].ends[end % 2].point; };
  const auto slack = [&](std::size_t end) {
    return std::max(least_slack, arcs[end / 2].slacks[end % 2]);
  };
  std::vector<Box3> boxes;
  boxes.reserve(2 * arcs.size());
  for (std::size_t end = 0; end < 2 * arcs.size(); ++end)
    boxes.push_back(widened(box_of(point(end)), slack(end)));
  const BoundingHierarchy hierarchy(boxes);
  std::vector<std::tuple<double, std::size_t, std::size_t>> candidates;
  for (std::size_t end = 0; end < boxes.size(); ++end) {
    if (ball_round(balls, point(end)) != nullptr) continue;
    hierarchy.find([&](const CentredBox& box) { return box.distance_to(point(end)) <= slack(end); },
                   [&](std::size_t other) {
                     if (other / 2 > end / 2 && ball_round(balls, point(other)) == nullptr &&
                         arcs[other / 2].monotone.has_value() == arcs[end / 2].monotone.has_value())
                       candidates.emplace_back(length(point(end) - point(other)), end, other);
                   });
  }
  std::ranges::sort(candidates);
  std::vector<std::optional<std::size_t>> partners(boxes.size());
  for (const auto& [distance, end, other] : candidates) {
    if (partners[end] || partners[other]) continue;
    partners[end] = other;
    partners[other] = end;
  }
  return partners;
}

// A parabola from the end of a span to `target`, which leaves along the span.
FitNet extension_of(const Vec3& inner, const Vec3& end, const Vec3& target) {
  const Vec3 tangent = (end - inner) / length(end - inner);
  const double ahead = dot(tangent, target - end);
  const Vec3 control =
      ahead > 0.9 * length(target - end) ? ahead / 2 * tangent : 0.5 * (target - end);
  FitNet values;
  for (std::size_t k = 0; k <= kFitDegree; ++k) {
    const double t = fit_nodes()[k];
    values[k] = end + (2 * t * (1 - t) * control + t * t * (target - end));
  }
  values.back() = target;
  return interpolate(values);
}

void reverse(FittedBranch& branch) {
  std::ranges::reverse(branch.spans);
  for (FitNet& net : branch.spans) std::ranges::reverse(net);
}

// Makes the branch end exactly at `target`. A short way is taken by moving its last control point.
void lead_to(FittedBranch& branch, const Vec3& target, double tolerance) {
  FitNet& last = branch.spans.back();
  const double gap = length(target - last.back());
  if (gap <= tolerance) {
    last.back() = target;
  } else {
    branch.spans.push_back(extension_of(last[kFitDegree - 1], last.back(), target));
  }
}

FittedBranch fit_chain(std::span<const SectionArc> chain, double tolerance) {
  FittedBranch branch{
      {}, 0, !chain[0].monotone, std::ranges::any_of(chain, &SectionArc::follows_side)};
  while (!chain.empty()) {
    const auto end = std::ranges::find_if(
        chain, [&](const SectionArc& arc) { return arc.patches != chain[0].patches; });
    if (!branch.spans.empty()) lead_to(branch, chain[0].ends[0].point, tolerance);
    fit_arcs({chain.begin(), end}, kGoal * tolerance, branch);
    chain = {end, chain.end()};
  }
  return branch;
}

}  // namespace

std::vector<FittedBranch> fit_branches(std::vector<SectionArc> arcs,
                                       std::span<const SingularPoint> points, double tolerance) {
  std::erase_if(arcs, [&](const SectionArc& arc) {
    const SingularPoint* ball = ball_round(points, arc.ends[0].point);
    return ball != nullptr && ball == ball_round(points, arc.ends[1].point);
  });
  // Two knots may be so close that the patch between them has no arc.
  const std::vector<std::optional<std::size_t>> partners =
      match_ends(arcs, points, kGoal * tolerance);
  std::vector<bool> is_taken(arcs.size());
  std::vector<FittedBranch> branches;
  const auto add_branch = [&](std::size_t first) {
    std::vector<SectionArc> chain;
    std::optional<std::size_t> end = first;
    for (; end && !is_taken[*end / 2]; end = partners[*end ^ 1U]) {
      is_taken[*end / 2] = true;
      SectionArc& arc = chain.emplace_back(arcs[*end / 2]);
      if (*end % 2 == 1) std::swap(arc.ends[0], arc.ends[1]);
    }
    FittedBranch& branch = branches.emplace_back(fit_chain(chain, tolerance));
    if (end) return lead_to(branch, Vec3(branch.spans[0][0]), tolerance);
    for (int k = 0; k < 2; ++k, reverse(branch)) {
      if (const SingularPoint* ball = ball_round(points, branch.spans.back().back()))
        lead_to(branch, ball->centre, tolerance);
    }
  };
  // Open branches come first, each from a free end. What is left are loops.
  for (const bool is_open : {true, false}) {
    for (std::size_t end = 0; end < partners.size(); ++end) {
      if (!is_taken[end / 2] && (!is_open || !partners[end])) add_branch(end);
    }
  }
  return branches;
}

}  // namespace rootbox::solver
