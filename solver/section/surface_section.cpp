#include "section/surface_section.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "primitive/level_sets.hpp"
#include "search/branch_and_prune.hpp"
#include "simd/kernels.hpp"
#include "spatial/bounding_hierarchy.hpp"

namespace rootbox::solver {
namespace {

// The ends of arcs are found far more finely than the tolerance, so that few of them fall together.
constexpr double kPrecisionShare = 1.0 / 128;
// In tolerances. A cell this small that is still undecided holds a pole or an apex.
constexpr double kSmallestCell = 2;
// A tangency of unusual order takes a cell for every root of the tolerance, and stays pending.
constexpr std::size_t kCellLimit = 100'000;

// What the search of all pairs of patches adds to.
struct Findings {
  Tangencies tangencies;
  std::vector<SectionArc> arcs{};
  SurfaceSection section{};
  std::array<std::set<std::size_t>, 2> coincident{};  // The patches that lie on the other surface.
};

class SectionProblem {
 public:
  SectionProblem(const SurfacePair& surfaces, SectionTolerances tolerances, Budget& budget,
                 Findings& found)
      : surfaces_(surfaces),
        tolerance_(tolerances.contact),
        fit_tolerance_(tolerances.fit),
        arc_finder_(kPrecisionShare * tolerances.fit, budget),
        found_(found) {}

  void start(std::array<std::size_t, 2> patches) {
    patches_ = patches;
    do_patches_coincide_.reset();
    arc_finder_.set_last(
        {surfaces_[0]->patches[patches[0]].is_last, surfaces_[1]->patches[patches[1]].is_last});
    cells_left_ = found_.section.pending.empty() ? kCellLimit : kCellLimit / 100;
  }

  bool contract(CellPair& cells) {
    --cells_left_;
    if (are_apart(cells, tolerance_) || found_.tangencies.swallow(cells)) return false;
    for (std::size_t i = 0; i < 2; ++i) {
      if (!cells[i]->trimming)
        cells[i]->trimming = surfaces_[i]->patches[patches_[i]].locate(cells[i]->square());
      if (cells[i]->trimming == Side::outside) return false;
    }
    return true;
  }

  bool certify(const CellPair& cells) {
    const std::optional<Monotone> monotone = find_monotone_axis(cells, fit_tolerance_);
    is_transversal_ = monotone.has_value();
    const std::size_t known = found_.arcs.size();
    if (!monotone || !arc_finder_.find(cells, *monotone, found_.arcs)) return false;
    for (std::size_t i = 0; i < 2 && found_.arcs.size() == known; ++i) {
      if (surfaces_[i]->has_creases)
        arc_finder_.find_contacts(cells, i, tolerance_, found_.section.contacts);
    }
    return true;
  }

  bool settle(const CellPair& cells) {
    const PatchCell& smaller = *cells[cells[1]->diameter() < cells[0]->diameter() ? 1 : 0];
    if (smaller.diameter() <= kSmallestCell * tolerance_ + 8 * smaller.error() &&
        std::ranges::all_of(cells, [&](const PatchCell* cell) {
          return cell->extent().z.width() <= tolerance_ + 8 * cell->error();
        })) {
      add_ball(smaller);
      return true;
    }
    if (is_transversal_) return false;
    if (is_off_primitive(cells, 0) || is_off_primitive(cells, 1)) return true;
    constexpr double kLargestSine = 0.5;
    if (length(cross(cells[0]->frame()[2], cells[1]->frame()[2])) > kLargestSine) return false;
    const bool are_flat = is_nearly_flat(*cells[0]) && is_nearly_flat(*cells[1]);
    const Coincidence coincidence = find_coincidence(cells, tolerance_);
    if (coincidence == Coincidence::region) {
      add_region(cells, smaller);
      return true;
    }
    return are_flat && (coincidence == Coincidence::boundary || found_.tangencies.examine(cells));
  }

  // The side that is farthest from affine is split. Even a straight side counts as slightly bent,
  // so that cells shrink to points, unless its whole patch is affine and the other's is not.
  std::optional<CellPair> split(CellPair& cells) const {
    constexpr double kFlattest = 64;  // The largest radius of curvature, in sizes of the patch.
    const auto is_affine = [](const PatchCell* cell) {
      return cell->whole().degrees() == Degrees{1, 1} &&
             cell->bend(0) + cell->bend(1) < 16 * cell->error();
    };
    const auto score = [&](std::size_t k) {
      const PatchCell& cell = *cells[k / 2];
      const double side = cell.side_length(k % 2);
      if (is_affine(&cell) && !is_affine(cells[1 - k / 2]) &&
          side < kFlattest * kFlattest * cells[1 - k / 2]->diameter())
        return 0.0;
      return cell.bend(k % 2) + side * side / (kFlattest * cell.whole().size());
    };
    const auto k = std::ranges::max(std::array<std::size_t, 4>{0, 1, 2, 3}, {}, score);
    const auto [low, high] = cells[k / 2]->halves(k % 2);
    cells[k / 2] = high;
    CellPair other = cells;
    other[k / 2] = low;
    return other;
  }

  [[nodiscard]] bool gives_up() const { return cells_left_ == 0; }

 private:
  // Whether cell i keeps its distance from the other surface's primitive. For a plane, the
  // separating planes have told already.
  bool is_off_primitive(const CellPair& cells, std::size_t i) {
    const Primitive* primitive = surfaces_[1 - i]->primitive;
    if (primitive == nullptr || primitive->kind == Primitive::Kind::plane ||
        !LevelSets::can_take(*primitive, cells[i]->whole()))
      return false;
    if (!level_sets_) level_sets_ = std::make_unique_for_overwrite<LevelSets>();
    level_sets_->reset(*primitive, cells[i]->whole());
    level_sets_->cut(cells[i]->square());
    return level_sets_->distances().mignitude() > tolerance_;
  }

  void add_ball(const PatchCell& cell) {
    const Vec3 centre = point_at(cell.whole(), middle(cell.square()));
    found_.tangencies.add({centre, 2 * cell.diameter(), cell.diameter()});
  }

  // Polynomial patches coincide wholly or not at all. Where they only stay within the tolerance for
  // a while, a small region is a point of high contact, and the outline of a large one is unknown.
  void add_region(const CellPair& cells, const PatchCell& smaller) {
    if (!do_patches_coincide_) {
      PatchCell a(cells[0]->whole(), whole_square(cells[0]->whole()));
      PatchCell b(cells[1]->whole(), whole_square(cells[1]->whole()));
      const bool are_whole = cells[0]->square() == a.square() && cells[1]->square() == b.square();
      do_patches_coincide_ =
          are_whole || find_coincidence({&a, &b}, tolerance_) != Coincidence::none;
    }
    constexpr double kSmallShare = 1.0 / 16;
    if (*do_patches_coincide_) {
      for (std::size_t i = 0; i < 2; ++i) found_.coincident[i].insert(patches_[i]);
      found_.section.shared_points.push_back(point_at(smaller.whole(), middle(smaller.square())));
    } else if (smaller.diameter() < kSmallShare * smaller.whole().size()) {
      add_ball(smaller);
    } else {
      found_.section.pending.push_back(smaller.part().bounds());
    }
  }

  const SurfacePair& surfaces_;
  double tolerance_;
  double fit_tolerance_;
  ArcFinder arc_finder_;
  Findings& found_;
  std::unique_ptr<LevelSets> level_sets_;
  std::array<std::size_t, 2> patches_{};
  std::size_t cells_left_ = 0;
  std::optional<bool> do_patches_coincide_;
  bool is_transversal_ = false;  // Of the current cells.
};

BoundingHierarchy hierarchy_of(const SectionSurface& surface) {
  std::vector<Box3> boxes;
  boxes.reserve(surface.patches.size());
  for (const TrimmedPatch& trimmed : surface.patches) boxes.push_back(trimmed.patch->bounds());
  return BoundingHierarchy(boxes);
}

void search_all(const SurfacePair& surfaces, SectionTolerances tolerances, Budget& budget,
                Findings& found) {
  std::array<std::vector<std::unique_ptr<PatchCell>>, 2> roots;
  for (std::size_t i = 0; i < 2; ++i) roots[i].resize(surfaces[i]->patches.size());
  const auto root_of = [&](std::size_t i, std::size_t k) {
    const Patch& patch = *surfaces[i]->patches[k].patch;
    if (!roots[i][k]) roots[i][k] = std::make_unique<PatchCell>(patch, whole_square(patch));
    return roots[i][k].get();
  };
  SectionProblem problem(surfaces, tolerances, budget, found);
  std::vector<CellPair> cells;
  hierarchy_of(*surfaces[0])
      .find_pairs(
          hierarchy_of(*surfaces[1]), [&] { return budget.poll() ? -1 : tolerances.contact; },
          [&](std::size_t a, std::size_t b) {
            problem.start({a, b});
            cells.assign(1, {root_of(0, a), root_of(1, b)});
            search(problem, cells, budget);
            Box3 rest = kEmptyBox;
            for (const CellPair& left : cells)
              rest = hull(rest,
                          left[left[1]->diameter() < left[0]->diameter() ? 1 : 0]->part().bounds());
            if (!cells.empty()) found.section.pending.push_back(rest);
          });
}

// An arc on the common side of two patches is left to the later one. If that lies on the other
// surface it has no arcs, so the earlier one must count as the last. False if there is none such.
bool end_before_coincident(const std::set<std::size_t>& coincident, double tolerance,
                           SectionSurface& surface) {
  bool has_changed = false;
  for (std::size_t k = 0; k < surface.patches.size() && surface.has_creases; ++k) {
    for (std::size_t j = 0; j < 2 && !coincident.contains(k); ++j) {
      const auto middle_of_side = [&](std::size_t patch, double end) {
        return point_at(*surface.patches[patch].patch,
                        j == 0 ? Parameters{end, 0.5} : Parameters{0.5, end});
      };
      if (std::ranges::any_of(coincident, [&](std::size_t next) {
            return length(middle_of_side(next, 0) - middle_of_side(k, 1)) <= tolerance;
          }))
        has_changed = surface.patches[k].is_last[j] = true;
    }
  }
  return has_changed;
}

Findings findings_of(const SurfacePair& surfaces, SectionTolerances tolerances, Budget& budget) {
  Findings found{Tangencies(tolerances.contact)};
  search_all(surfaces, tolerances, budget, found);
  if (found.section.shared_points.empty()) return found;
  std::array ended{*surfaces[0], *surfaces[1]};
  const bool first = end_before_coincident(found.coincident[0], tolerances.contact, ended[0]);
  if (!end_before_coincident(found.coincident[1], tolerances.contact, ended[1]) && !first)
    return found;
  Findings again{Tangencies(tolerances.contact)};
  search_all({ended.data(), &ended[1]}, tolerances, budget, again);
  return again;
}

}  // namespace

SurfaceSection section_of(const SurfacePair& surfaces, SectionTolerances tolerances,
                          Budget& budget) {
  Findings found = findings_of(surfaces, tolerances, budget);
  SurfaceSection& section = found.section;
  // Rounding leaves scraps of crossings along a line of tangency.
  std::erase_if(found.arcs, [&](const SectionArc& arc) { return found.tangencies.covers(arc); });
  std::ranges::copy(found.tangencies.undecided(), std::back_inserter(section.pending));
  // Fitting and trimming take time too, and whoever stopped the search is waiting.
  constexpr std::size_t kMostArcsWhenStopped = 500;
  if (budget.is_stopped()) {
    found.arcs.resize(std::min(found.arcs.size(), kMostArcsWhenStopped));
    section.pending.assign(1, kWholeSpace);
  }
  std::ranges::copy(found.tangencies.arcs(), std::back_inserter(found.arcs));
  section.singular_points = found.tangencies.points();
  // A large ball would hide curves.
  constexpr double kLargestBall = 0.25;
  std::erase_if(section.singular_points, [&](const SingularPoint& ball) {
    const bool is_large = std::ranges::any_of(surfaces, [&](const SectionSurface* surface) {
      return std::ranges::all_of(surface->patches, [&](const TrimmedPatch& trimmed) {
        return ball.radius > kLargestBall * trimmed.patch->size() &&
               ball.radius > 64 * tolerances.contact;
      });
    });
    if (is_large) section.pending.push_back(widened(box_of(ball.centre), ball.radius));
    return is_large;
  });
  section.branches = fit_branches(std::move(found.arcs), section.singular_points, tolerances.fit);
  return std::move(section);
}

}  // namespace rootbox::solver
