#include "clash/verdict.hpp"

#include <algorithm>
#include <span>

#include "clash/depth_search.hpp"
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
    if (best_) return judge_press_fit(found.is_complete);
    const Vec3 point = !found.all.empty() ? found.all[0].point
                                          : found.contact.value_or(middle(solids_[1]->bounds()));
    if (!found.is_complete && found.all.empty() && are_apart())
      return query_.gap > 0 ? judge_gap() : std::nullopt;
    if (!found.is_complete || !std::ranges::all_of(found.all, &Penetration::is_shallow) ||
        budget_.is_stopped()) {
      const bool is_shallow = search(std::max(query_.allow, kLayer * query_.tolerance));
      if (interferes()) return with_witness(Relation::interfering);
      return Verdict{is_shallow && found.contact ? Relation::touching : Relation::unknown,
                     {point, point}};
    }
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

  // Where the section leaves a doubt. True if no point is deeper in both solids than `limit`.
  bool search(double limit) {
    // A second or so. An allowed depth is worth more, since its search can end in a proof.
    constexpr std::size_t kBoxes = 20'000;
    const DepthSearch found = search_depths(solids_, limit, query_.tolerance,
                                            query_.allow > 0 ? 16 * kBoxes : kBoxes, budget_);
    if (found.witness) best_ = found.witness;
    return found.is_shallow;
  }

  // Whether the boundaries keep their distance, and no shell lies in the other solid.
  bool are_apart() {
    const double contact = kLayer * query_.tolerance + solids_[0]->largest_tolerance() +
                           solids_[1]->largest_tolerance();
    const ClosestPairs found =
        closest_pairs(*solids_[0], *solids_[1], {query_.tolerance, contact}, budget_);
    if (!found.is_complete || found.distance() < contact) return false;
    for (std::size_t i = 0; i < 2; ++i) {
      for (std::size_t shell = 0; shell < solids_[i]->shell_count(); ++shell) {
        const std::optional<Vec3> point =
            point_on_face(*solids_[i], solids_[i]->shell(shell).faces[0]);
        const std::optional<Depth> depth =
            point ? depth_in(*solids_[1 - i], *point, query_.tolerance, budget_) : std::nullopt;
        if (!depth || depth->value >= 0) return false;
      }
    }
    return true;
  }

  // Whether the boundaries only touch at the tolerance of the allowed layer. That is large beside
  // the faces, and so needs short steps.
  bool are_flush() {
    const Penetrations found =
        find_penetrations(solids_, {kLayer * query_.allow, 1, 2, true}, budget_);
    climb_from(found.all);
    return found.is_complete &&
           std::ranges::all_of(found.all, [](const Penetration& p) { return p.depth == 0; });
  }

  // The solids overlap, but no ascent has passed the allowed depth.
  Verdict judge_press_fit(bool has_all_regions) {
    const bool is_shallow =
        (has_all_regions && are_flush()) || (!interferes() && search(query_.allow));
    if (interferes()) return with_witness(Relation::interfering);
    return with_witness(is_shallow ? Relation::touching : Relation::unknown);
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
