#include "distance/bounded_search.hpp"

#include <algorithm>
#include <cmath>

#include "distance/closest/closest_pair_finder.hpp"
#include "distance/places.hpp"
#include "distance/trimmed_piece.hpp"

namespace rootbox::adapters {
namespace {

// At a pole the derivatives' cross product is all rounding error, so the normal is taken beside the
// pole.
Vec3 normal_at(const Patch& surface, const solver::LocalMinimum& minimum) {
  constexpr double kBeside = 1e-7;      // The share of the way to the patch's middle.
  constexpr double kLeastNormal = 1e3;  // In rounding errors: a direction good to three digits.
  if (length(minimum.normal) > kLeastNormal * surface.size() * surface.point_error())
    return minimum.normal;
  const auto [u, v] = minimum.at[1];
  std::array<Vec3, 2> tangents;
  surface.point(std::lerp(u, 0.5, kBeside), std::lerp(v, 0.5, kBeside), tangents);
  return cross(tangents[0], tangents[1]);
}

// One search of two models, or of a bare point and a model.
class ClosestPairSearch {
 public:
  ClosestPairSearch(const Model* a, const Model& b, const DistanceQuery& query,
                    solver::Budget& budget)
      : models_{a, &b}, incumbent_(query.tolerance, query.limit), budget_(budget) {}

  ClosestPairs from_point(const Patch& point) && {
    const Model& b = *models_[1];
    b.find_pieces_near(
        point.origin(), [&] { return reach() + point.size(); },
        [&](std::size_t element, const Piece& piece, const solver::SquaredDistanceForm& form) {
          const TrimmedPiece trimmed(b, element, piece);
          finder_.search(point, trimmed.trimmed_patch(), form, incumbent_, budget_);
          collect({nullptr, &trimmed}, false);
        });
    return finish(point.bounds());
  }

  ClosestPairs between_models() && {
    std::vector<std::array<PieceIndex, 2>> postponed;
    models_[0]->find_piece_pairs(
        *models_[1], [&] { return reach(); },
        [&](PieceIndex of_a, PieceIndex of_b) {
          if (!search_briefly(of_a, of_b)) postponed.push_back({of_a, of_b});
        });
    for (const auto& [of_a, of_b] : postponed) {
      if (reach() < 0) break;
      const TrimmedPiece first = piece_of(0, of_a);
      const TrimmedPiece second = piece_of(1, of_b);
      finder_.search(first.trimmed_patch(), second.trimmed_patch(), incumbent_, budget_);
      collect({&first, &second}, false);
    }
    return finish(models_[0]->bounds());
  }

 private:
  [[nodiscard]] TrimmedPiece piece_of(std::size_t i, PieceIndex index) const {
    return {*models_[i], index.element, models_[i]->pieces(index.element)[index.piece]};
  }

  bool search_briefly(PieceIndex of_a, PieceIndex of_b) {
    const TrimmedPiece first = piece_of(0, of_a);
    const TrimmedPiece second = piece_of(1, of_b);
    const auto is_point = [](const TrimmedPiece& trimmed) {
      return trimmed.trimmed_patch().patch->poles().size() == 1;
    };
    bool is_done = true;
    if (is_point(first)) {
      finder_.search(*first.trimmed_patch().patch, second.trimmed_patch(),
                     models_[1]->squared_distance_form(of_b), incumbent_, budget_);
    } else if (is_point(second)) {
      finder_.search(*second.trimmed_patch().patch, first.trimmed_patch(),
                     models_[0]->squared_distance_form(of_a), incumbent_, budget_);
    } else {
      is_done = finder_.search_briefly(first.trimmed_patch(), second.trimmed_patch(), incumbent_,
                                       budget_);
    }
    collect({&first, &second}, !is_point(first) && is_point(second));
    return is_done;
  }

  [[nodiscard]] double reach() const {
    return budget_.is_stopped() ? -solver::kInfinity : incumbent_.reach();
  }
  [[nodiscard]] double farthest_kept() const { return incumbent_.upper() + incumbent_.tolerance(); }

  // Moves the incumbent's local minima into the candidates. A bare point has no piece. `is_swapped`
  // says that the solver was given b's piece first.
  void collect(std::array<const TrimmedPiece*, 2> pieces, bool is_swapped) {
    for (const solver::LocalMinimum& minimum : incumbent_.minima) {
      if (minimum.distance > farthest_kept()) continue;
      Candidate& candidate = candidates_.emplace_back();
      for (std::size_t i = 0; i < 2; ++i) {
        const std::size_t k = is_swapped ? 1 - i : i;
        candidate.places[i] = pieces[i] != nullptr
                                  ? pieces[i]->place(minimum.at[k], minimum.points[k])
                                  : Place{0, {}, minimum.points[k]};
        candidate.extents[i] = minimum.extents[k];
        candidate.neighbourhoods[i] = minimum.neighbourhoods[k];
      }
      const Element& of_b = models_[1]->elements()[candidate.places[1].element];
      if (!is_swapped && of_b.geometry.dimension() == Dimension::surface) {
        const Vec3 normal = normal_at(*pieces[1]->trimmed_patch().patch, minimum);
        candidate.normal = of_b.is_flipped() ? -normal : normal;
      }
      candidate.distance = minimum.distance;
      candidate.is_witnessed = minimum.is_witnessed;
    }
    incumbent_.minima.clear();
  }

  ClosestPairs finish(const Box3& bounds_of_a) {
    if (budget_.is_stopped()) {
      const Box3 apart = models_[1]->bounds() - bounds_of_a;
      incumbent_.abandon(std::max({apart.x.mignitude(), apart.y.mignitude(), apart.z.mignitude()}));
    }
    return join_into_places(candidates_, models_, incumbent_, budget_);
  }

  std::array<const Model*, 2> models_;  // The first is null for a bare point.
  solver::Incumbent incumbent_;
  solver::Budget& budget_;
  solver::ClosestPairFinder finder_;
  std::vector<Candidate> candidates_;
};

}  // namespace

ClosestPairs from_point(const Patch& point, const Model& b, const DistanceQuery& query,
                        solver::Budget& budget) {
  return ClosestPairSearch(nullptr, b, query, budget).from_point(point);
}

ClosestPairs between_bounded(const Model& a, const Model& b, const DistanceQuery& query,
                             solver::Budget& budget) {
  return ClosestPairSearch(&a, b, query, budget).between_models();
}

}  // namespace rootbox::adapters
