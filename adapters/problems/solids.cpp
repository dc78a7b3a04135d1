#include "problems/solids.hpp"

#include <algorithm>
#include <map>
#include <numbers>

namespace rootbox::adapters {
namespace {

// Of a hit that is a proved crossing of faces, whose normals point out.
Passage passage_of(const PlacedHit& hit) {
  if (!hit.evidence.proves_crossing()) return Passage::none;
  return hit.evidence.sense().x > 0 ? Passage::leaves : Passage::enters;
}

// Whether the point is inside the `wanted` solid, or else inside any. It is if a ray from it first
// leaves that solid. Rays are shot until that first hit is a proved crossing, if possible away from
// the edges.
std::optional<bool> is_inside(const Model& model, const Vec3& point,
                              std::optional<std::size_t> wanted, double tolerance,
                              solver::Budget& budget) {
  constexpr int kMostRays = 24;
  for (int k = 0; k < kMostRays && !budget.is_stopped(); ++k) {
    // These directions spread evenly, and follow no axis or diagonal.
    const double z = std::fmod(0.31 + k * std::numbers::sqrt2, 2) - 1;
    const double angle = 0.7 + 2 * std::numbers::pi * std::numbers::phi * k;
    const Vec3 direction{std::sqrt(1 - z * z) * std::cos(angle),
                         std::sqrt(1 - z * z) * std::sin(angle), z};
    const Model ray(Form(Curve(Conic{Conic::Kind::line, box_of(point), box_of(direction), {}}),
                         {Interval(0, solver::kInfinity)}),
                    Space::space);
    const Query query{ray, 0, model, tolerance};
    const Outcome outcome = outcome_of(query, trace(query, budget), budget);
    if (!outcome.undecided.empty() || !outcome.overlaps.empty()) continue;
    std::map<std::size_t, Passage> firsts;
    for (const PlacedHit& hit : outcome.hits) {
      const std::optional<std::size_t> solid = model.elements()[hit.b.element].solid;
      if (solid && solid == wanted.value_or(*solid))
        firsts.emplace(*solid, hit.is_alone || k > kMostRays / 2 ? passage_of(hit) : Passage::none);
    }
    const auto any = [&](Passage passage) {
      return std::ranges::count(firsts, passage, &decltype(firsts)::value_type::second) > 0;
    };
    if (any(Passage::leaves) || !any(Passage::none)) return any(Passage::leaves);
  }
  return std::nullopt;
}

// Hits and overlaps on one solid whose reaches join up.
struct Group {
  Interval reach;
  std::vector<PlacedHit*> members;

  // Next to an edge, faces overlap or leave cracks. Only a lone crossing speaks for itself.
  [[nodiscard]] Passage passage() const {
    return members[0]->is_alone && members.size() == 1 ? passage_of(*members[0]) : Passage::none;
  }

  // By its own crossings, for when no ray can tell.
  [[nodiscard]] bool state_after(bool inside) const {
    for (const PlacedHit* hit : members) {
      if (passage_of(*hit) != Passage::none) inside = passage_of(*hit) == Passage::enters;
    }
    return inside;
  }

  // Its crossings keep their own passages if those lead from one state to the other.
  void mark(bool before, bool after) {
    bool inside = before;
    bool alternates = true;
    for (const PlacedHit* hit : members) {
      if (passage_of(*hit) == Passage::none) continue;
      alternates = alternates && inside == (passage_of(*hit) == Passage::leaves);
      inside = !inside;
    }
    if (alternates && inside == after) {
      for (PlacedHit* hit : members) hit->passage = passage_of(*hit);
    } else if (before != after) {
      (after ? members.back() : members.front())->passage =
          after ? Passage::enters : Passage::leaves;
    }
  }
};

class Marker {
 public:
  Marker(const Query& query, Interval searched, std::size_t solid, solver::Budget& budget)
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
        group.members[0]->passage = group.passage();
      } else if (before && after) {
        group.mark(*before, *after);
      }
      before = after;
    }
  }

 private:
  // On the stretch before group i. Beyond the curve's ends is outside.
  std::optional<bool> is_inside_before(std::size_t i) {
    if (i > 0 && groups_[i - 1].passage() != Passage::none)
      return groups_[i - 1].passage() == Passage::enters;
    if (i < groups_.size() && groups_[i].passage() != Passage::none)
      return groups_[i].passage() == Passage::leaves;
    const double from = i > 0 ? groups_[i - 1].reach.high : searched_.low;
    const double to = i < groups_.size() ? groups_[i].reach.low : searched_.high;
    // An end that is outside the model's box needs no ray.
    const auto is_far = [&](double t) {
      const Vec3 point = query_.curve().form.point(t);
      const Box3& box = query_.b.bounds();
      return !(box.x.contains(point.x) && box.y.contains(point.y) && box.z.contains(point.z));
    };
    if ((i == 0 && is_far(searched_.low)) || (i == groups_.size() && is_far(searched_.high)))
      return false;
    if (from < to) {
      return is_inside(query_.b, query_.curve().form.point(0.5 * (from + to)), solid_,
                       query_.tolerance(), budget_);
    }
    // Beyond a closed curve's end is its other end.
    const bool is_closed = searched_ == query_.curve().form.ranges()[0] && query_.is_closed();
    const Interval other = i == 0 ? Interval(groups_.back().reach.high, searched_.high)
                                  : Interval(searched_.low, groups_[0].reach.low);
    if (!is_closed || other.width() <= 0) return false;
    return is_inside(query_.b, query_.curve().form.point(other.middle()), solid_,
                     query_.tolerance(), budget_);
  }

  const Query& query_;
  Interval searched_;
  std::size_t solid_;
  solver::Budget& budget_;
  std::vector<Group> groups_;
};

}  // namespace

void mark_passages(const Query& query, Outcome& outcome, solver::Budget& budget) {
  if (!query.b.has_solids() || query.curve().form.dimension() != Dimension::curve) return;
  std::map<std::size_t, std::vector<Group>> by_solid;
  const auto add = [&](Interval reach, std::vector<PlacedHit*> members) {
    const std::optional<std::size_t> solid = query.b.elements()[members[0]->b.element].solid;
    if (solid) by_solid[*solid].push_back({reach, std::move(members)});
  };
  for (PlacedHit& hit : outcome.hits) add(hit.vicinity, {&hit});
  for (PlacedOverlap& overlap : outcome.overlaps) {
    if (overlap.from.reach.low <= overlap.to.reach.high)
      add(hull(overlap.from.reach, overlap.to.reach), {&overlap.from, &overlap.to});
  }
  for (auto& [solid, groups] : by_solid)
    Marker(query, outcome.searched, solid, budget).mark(std::move(groups));
}

State state_of(const Model& model, const Vec3& point, double tolerance, solver::Budget& budget) {
  const Model spot(Form(box_of(point), {}), Space::space);
  const Query query{spot, 0, model, tolerance};
  const Outcome outcome = outcome_of(query, trace(query, budget), budget);
  const auto is_on_solid = [&](const PlacedHit& hit) {
    return model.elements()[hit.b.element].solid.has_value();
  };
  if (std::ranges::any_of(outcome.hits, is_on_solid)) return State::on;
  const std::optional<bool> inside =
      outcome.undecided.empty() ? is_inside(model, point, {}, tolerance, budget) : std::nullopt;
  if (!inside) return State::unknown;
  return *inside ? State::inside : State::outside;
}

}  // namespace rootbox::adapters
