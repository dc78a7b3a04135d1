#include "solid/passages.hpp"

#include <algorithm>
#include <map>

#include "solid/inside.hpp"

namespace rootbox::adapters {
namespace {

// A hit, and the passage through one solid that follows from the sense of its crossing alone.
struct Member {
  PlacedHit* hit;
  Passage passage;

  void mark(Passage found) const { hit->passage = together(hit->passage, found); }
};

Member member_of(const Model& model, std::size_t solid, PlacedHit& hit) {
  const SolidUse* use = model.element(hit.b.element).use_by(solid);
  const std::optional<bool> is_outward =
      use != nullptr && hit.evidence.proves_crossing() ? points_out(model, *use) : std::nullopt;
  if (!is_outward) return {&hit, Passage::none};
  return {&hit, (hit.evidence.sense().x > 0) == *is_outward ? Passage::leaves : Passage::enters};
}

// Hits and overlaps on one solid whose reaches join up.
struct Group {
  Interval reach;
  std::vector<Member> members;

  // Next to an edge, faces overlap or leave cracks. So only a lone crossing decides a passage by
  // itself.
  [[nodiscard]] Passage passage() const {
    return members[0].hit->is_alone && members.size() == 1 ? members[0].passage : Passage::none;
  }

  // Whether the curve is inside after the group, by the group's crossings. For when no ray can
  // tell.
  [[nodiscard]] bool state_after(bool inside) const {
    for (const Member& member : members) {
      if (member.passage != Passage::none) inside = member.passage == Passage::enters;
    }
    return inside;
  }

  // `before` and `after` tell whether the curve is inside. The members keep their own passages if
  // these alternate from one state to the other. Otherwise one member takes the net change.
  void mark(bool before, bool after) const {
    bool inside = before;
    bool alternates = true;
    for (const Member& member : members) {
      if (member.passage == Passage::none) continue;
      alternates = alternates && inside == (member.passage == Passage::leaves);
      inside = !inside;
    }
    if (alternates && inside == after) {
      for (const Member& member : members) member.mark(member.passage);
    } else if (before != after) {
      (after ? members.back() : members.front()).mark(after ? Passage::enters : Passage::leaves);
    }
  }
};

class PassageMarker {
 public:
  PassageMarker(const CurveQuery& query, Interval searched, std::size_t solid,
                solver::Budget& budget)
      : query_(query), searched_(searched), solid_(solid), budget_(budget) {}

  void mark(std::vector<Group> parts) {
    std::ranges::stable_sort(parts, {}, [](const Group& group) { return group.reach.low; });
    for (Group& part : parts) {
      if (groups_.empty() || !groups_.back().reach.meets(part.reach)) {
        groups_.push_back(std::move(part));
      } else {
        groups_.back().reach = hull(groups_.back().reach, part.reach);
        groups_.back().members.insert(groups_.back().members.end(), part.members.begin(),
                                      part.members.end());
      }
    }
    std::optional<bool> before = is_inside_before(0);
    for (std::size_t i = 0; i < groups_.size(); ++i) {
      std::optional<bool> after = is_inside_before(i + 1);
      Group& group = groups_[i];
      if (!after && before) after = group.state_after(*before);
      if (group.passage() != Passage::none) {
        group.members[0].mark(group.passage());
      } else if (before && after) {
        group.mark(*before, *after);
      }
      before = after;
    }
  }

 private:
  // Whether the curve is inside just before group i. What lies beyond the curve's ends counts as
  // outside.
  std::optional<bool> is_inside_before(std::size_t i) {
    if (i > 0 && groups_[i - 1].passage() != Passage::none)
      return groups_[i - 1].passage() == Passage::enters;
    if (i < groups_.size() && groups_[i].passage() != Passage::none)
      return groups_[i].passage() == Passage::leaves;
    const double from = i > 0 ? groups_[i - 1].reach.high : searched_.low;
    const double to = i < groups_.size() ? groups_[i].reach.low : searched_.high;
    // An end that is outside the model's box needs no ray.
    const auto is_far = [&](double t) {
      const Vec3 point = query_.curve().geometry.point(t);
      const Box3& box = query_.b.bounds();
      return !(box.x.contains(point.x) && box.y.contains(point.y) && box.z.contains(point.z));
    };
    if ((i == 0 && is_far(searched_.low)) || (i == groups_.size() && is_far(searched_.high)))
      return false;
    if (from < to) {
      return is_inside(query_.b, solid_, query_.curve().geometry.point(0.5 * (from + to)),
                       query_.tolerance(), budget_);
    }
    // Beyond a closed curve's end is its other end.
    const bool is_closed = searched_ == query_.curve().geometry.ranges()[0] && query_.is_closed();
    const Interval other = i == 0 ? Interval(groups_.back().reach.high, searched_.high)
                                  : Interval(searched_.low, groups_[0].reach.low);
    if (!is_closed || other.width() <= 0) return false;
    return is_inside(query_.b, solid_, query_.curve().geometry.point(other.middle()),
                     query_.tolerance(), budget_);
  }

  const CurveQuery& query_;
  Interval searched_;
  std::size_t solid_;
  solver::Budget& budget_;
  std::vector<Group> groups_;
};

}  // namespace

void mark_passages(const CurveQuery& query, CurveResult& answer, solver::Budget& budget) {
  if (!query.b.has_solids() || query.curve().geometry.dimension() != Dimension::curve) return;
  std::map<std::size_t, std::vector<Group>> by_solid;
  const auto add = [&](Interval reach, std::initializer_list<PlacedHit*> hits) {
    const auto uses_at = [&](const PlacedHit* hit) -> const std::vector<SolidUse>& {
      return query.b.element(hit->b.element).solids;
    };
    // An overlap may run from one solid on to another.
    for (const PlacedHit* end : hits) {
      for (const SolidUse& use : uses_at(end)) {
        std::vector<Group>& groups = by_solid[use.solid];
        if (!groups.empty() && groups.back().members[0].hit == *hits.begin()) continue;
        groups.push_back({reach, {}});
        for (PlacedHit* hit : hits)
          groups.back().members.push_back(member_of(query.b, use.solid, *hit));
      }
    }
  };
  for (PlacedHit& hit : answer.hits) add(hit.vicinity, {&hit});
  for (PlacedOverlap& overlap : answer.overlaps) {
    if (overlap.from.reach.low <= overlap.to.reach.high)
      add(hull(overlap.from.reach, overlap.to.reach), {&overlap.from, &overlap.to});
  }
  for (auto& [solid, groups] : by_solid)
    PassageMarker(query, answer.searched, solid, budget).mark(std::move(groups));
}

}  // namespace rootbox::adapters
