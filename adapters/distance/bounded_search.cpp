#include "distance/bounded_search.hpp"

#include <algorithm>
#include <cmath>

#include "distance/offset_search.hpp"
#include "distance/primitive_search.hpp"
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
      : state_{{a, &b}, solver::Incumbent(query.tolerance, query.limit), budget} {}

  ClosestPairs from_point(const Patch& point) && {
    const Model& b = *state_.models[1];
    const auto reach_of_point = [&] { return state_.reach() + point.size(); };
    // A piece that is hard to search waits for the upper bound that the others give.
    struct Postponed {
      std::size_t element;
      const Piece* piece;
      const solver::SquaredDistanceForm* form;
    };
    std::vector<Postponed> postponed;
    const auto search = [&](std::size_t element, const Piece& piece,
                            const solver::SquaredDistanceForm& form, bool may_wait) {
      const TrimmedPiece trimmed(b, element, piece);
      if (!may_wait) {
        state_.finder.search(point, trimmed.trimmed_patch(), form, state_.incumbent, state_.budget);
      } else if (!state_.finder.search_briefly(point, trimmed.trimmed_patch(), form,
                                               state_.incumbent, state_.budget)) {
        postponed.push_back({element, &piece, &form});
      }
      collect({nullptr, &trimmed}, false);
    };
    b.find_elements_near(point.origin(), reach_of_point, [&](std::size_t element) {
      if (project_onto_primitive(point, element, state_)) return;
      // The model does not keep the pieces of these.
      const bool is_cut_anew = b.is_endless(element) || b.element(element).geometry.is_costly();
      b.find_pieces_near(element, point.origin(), reach_of_point,
                         [&](const Piece& piece, const solver::SquaredDistanceForm& form) {
                           search(element, piece, form, !is_cut_anew);
                         });
    });
    for (const auto& [element, piece, form] : postponed) search(element, *piece, *form, false);
    return finish(point.bounds());
  }

  ClosestPairs between_models() && {
    std::vector<std::array<PieceIndex, 2>> postponed;
    const auto current_reach = [&] { return state_.reach(); };
    state_.models[0]->find_element_pairs(
        *state_.models[1], current_reach, [&](std::size_t a, std::size_t b) {
          if (search_against_primitive({a, b}, state_) || search_against_offset({a, b}, state_))
            return;
          state_.models[0]->find_piece_pairs(a, *state_.models[1], b, current_reach,
                                             [&](PieceIndex of_a, PieceIndex of_b) {
                                               if (!search_briefly(of_a, of_b))
                                                 postponed.push_back({of_a, of_b});
                                             });
        });
    for (const auto& [of_a, of_b] : postponed) {
      if (state_.reach() < 0) break;
      const TrimmedPiece first = piece_of(0, of_a);
      const TrimmedPiece second = piece_of(1, of_b);
      state_.finder.search(first.trimmed_patch(), second.trimmed_patch(), state_.incumbent,
                           state_.budget);
      collect({&first, &second}, false);
    }
    return finish(state_.models[0]->bounds());
  }

 private:
  [[nodiscard]] TrimmedPiece piece_of(std::size_t i, PieceIndex index) const {
    return {*state_.models[i], index.element, state_.models[i]->pieces(index.element)[index.piece]};
  }

  bool search_briefly(PieceIndex of_a, PieceIndex of_b) {
    const TrimmedPiece first = piece_of(0, of_a);
    const TrimmedPiece second = piece_of(1, of_b);
    const auto is_point = [](const TrimmedPiece& trimmed) {
      return trimmed.trimmed_patch().patch->poles().size() == 1;
    };
    bool is_done = true;
    if (is_point(first)) {
      state_.finder.search(*first.trimmed_patch().patch, second.trimmed_patch(),
                           state_.models[1]->squared_distance_form(of_b), state_.incumbent,
                           state_.budget);
    } else if (is_point(second)) {
      state_.finder.search(*second.trimmed_patch().patch, first.trimmed_patch(),
                           state_.models[0]->squared_distance_form(of_a), state_.incumbent,
                           state_.budget);
    } else {
      is_done = state_.finder.search_briefly(first.trimmed_patch(), second.trimmed_patch(),
                                             state_.incumbent, state_.budget);
    }
    collect({&first, &second}, !is_point(first) && is_point(second));
    return is_done;
  }

  // Takes the minima of two pieces. A bare point has no piece. `is_swapped` says that the solver
  // was given b's piece first.
  void collect(std::array<const TrimmedPiece*, 2> pieces, bool is_swapped) {
    state_.collect(is_swapped, [&](const solver::LocalMinimum& minimum, Candidate& candidate) {
      for (std::size_t i = 0; i < 2; ++i) {
        const std::size_t k = is_swapped ? 1 - i : i;
        candidate.places[i] = pieces[i] != nullptr
                                  ? pieces[i]->place(minimum.at[k], minimum.points[k])
                                  : Place{0, {}, minimum.points[k]};
      }
      const Element& of_b = state_.models[1]->element(candidate.places[1].element);
      if (!is_swapped && of_b.geometry.dimension() == Dimension::surface) {
        const Vec3 normal = normal_at(*pieces[1]->trimmed_patch().patch, minimum);
        candidate.normal = of_b.is_flipped() ? -normal : normal;
      }
    });
  }

  ClosestPairs finish(const Box3& bounds_of_a) {
    if (state_.budget.is_stopped()) {
      const Box3 apart = state_.models[1]->bounds() - bounds_of_a;
      state_.incumbent.abandon(
          std::max({apart.x.mignitude(), apart.y.mignitude(), apart.z.mignitude()}));
    }
    return join_into_places(state_.candidates, state_.models, state_.incumbent, state_.budget);
  }

  SearchState state_;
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
