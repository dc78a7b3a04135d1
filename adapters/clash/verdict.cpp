#include "clash/verdict.hpp"

#include <algorithm>
#include <span>

#include "clash/penetration.hpp"
#include "distance/closest_pairs.hpp"

namespace rootbox::adapters {
namespace {

// A layer of overlap is twice as thick as its middle is deep.
constexpr double kLayer = 2;

class Judge {
 public:
  Judge(const SolidPair& solids, const ClashQuery& query, solver::Budget& budget)
      : solids_(solids), query_(query), budget_(budget) {}

  std::optional<Verdict> run() {
    try_duplicates();
    if (interferes()) return with_witness(Relation::interfering);
    const Penetrations found = find_penetrations(
        solids_, {.tolerance = kLayer * query_.tolerance, .wants_all = query_.allow > 0}, budget_);
    climb_from(found.all);
    if (interferes()) return with_witness(Relation::interfering);
    if (best_) return found.is_complete ? judge_press_fit() : with_witness(Relation::unknown);
    const Vec3 point = !found.all.empty() ? found.all[0].point
                                          : found.contact.value_or(middle(solids_[1]->bounds()));
    const bool is_shallow = std::ranges::all_of(found.all, &Penetration::is_shallow);
    if (!found.is_complete || !is_shallow || budget_.is_stopped())
      return Verdict{Relation::unknown, {point, point}};
    if (found.contact || !found.all.empty()) return Verdict{Relation::touching, {point, point}};
    return query_.gap > 0 ? judge_gap() : std::nullopt;
  }

 private:
  [[nodiscard]] bool interferes() const { return best_ && best_->depth > query_.allow; }
  [[nodiscard]] Verdict with_witness(Relation relation) const {
    return {relation, {best_.value().point, best_.value().point}, 0, best_.value().depth};
  }

  void climb_from(const Vec3& start) {
    const std::optional<Witness> witness = find_witness(solids_, start, query_.tolerance, budget_);
    if (witness && (!best_ || witness->depth > best_->depth)) best_ = witness;
  }

  // Once an interference is proved, a few more starts may find a deeper place.
  void climb_from(std::span<const Penetration> starts) {
    constexpr std::size_t kStarts = 2;
    for (std::size_t i = 0; i < starts.size() && !(interferes() && i >= kStarts); ++i)
      climb_from(starts[i].point);
  }

  // A part that is placed twice shares all of its faces, which is the hardest section there is.
  void try_duplicates() {
    const Box3& a = solids_[0]->bounds();
    const Box3& b = solids_[1]->bounds();
    constexpr double kAlike = 0.05;
    if (length(middle(a) - middle(b)) + length(widths(a) - widths(b)) > kAlike * length(widths(a)))
      return;
    constexpr std::size_t kFaces = 3;
    const std::vector<std::size_t>& faces = solids_[0]->shell(0).faces;
    for (std::size_t k = 0; k < std::min(kFaces, faces.size()) && !interferes(); ++k) {
      if (const std::optional<Vec3> point = point_on_face(*solids_[0], faces[k]))
        climb_from(*point);
    }
  }

  // No ascent from any region has passed the allowed depth. The fit is accepted if the boundaries
  // also
  // only touch at that tolerance, which is large beside the faces and so needs short steps.
  Verdict judge_press_fit() {
    const Penetrations found =
        find_penetrations(solids_, {kLayer * query_.allow, 1, 2, true}, budget_);
    climb_from(found.all);
    if (interferes()) return with_witness(Relation::interfering);
    const bool is_flush =
        std::ranges::all_of(found.all, [](const Penetration& p) { return p.depth == 0; });
    return with_witness(found.is_complete && is_flush ? Relation::touching : Relation::unknown);
  }

  std::optional<Verdict> judge_gap() {
    ClosestPairs found =
        closest_pairs(*solids_[0], *solids_[1], {query_.tolerance, query_.gap}, budget_);
    if (!(found.distance() < query_.gap)) {
      const Vec3 point = middle(solids_[1]->bounds());
      return found.is_complete ? std::nullopt
                               : std::optional(Verdict{Relation::unknown, {point, point}});
    }
    // The first search stops at any pair within the gap.
    ClosestPairs least = closest_pairs(*solids_[0], *solids_[1], {query_.tolerance}, budget_);
    const bool is_complete = least.is_complete;
    if (least.distance() < found.distance()) found = std::move(least);
    const auto& [on_a, on_b] = found.all[0].places;
    return Verdict{is_complete ? Relation::near : Relation::unknown,
                   {on_a.point, on_b.point},
                   found.distance()};
  }

  const SolidPair& solids_;
  const ClashQuery& query_;
  solver::Budget& budget_;
  std::optional<Witness> best_;
};

}  // namespace

std::optional<Verdict> verdict_of(const SolidPair& solids, const ClashQuery& query,
                                  solver::Budget& budget) {
  return Judge(solids, query, budget).run();
}

}  // namespace rootbox::adapters
