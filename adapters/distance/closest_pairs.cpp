#include "distance/closest_pairs.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include "distance/closest/closest_pair_finder.hpp"
#include "distance/trimmed_piece.hpp"
#include "geometry/endless/window.hpp"
#include "geometry/read/read_values.hpp"
#include "spatial/clusters.hpp"

namespace rootbox::adapters {
namespace {

struct Candidate : ClosestPair {
  std::array<Box3, 2> extents;
  bool is_witnessed = true;
  std::array<solver::Neighbourhood, 2> neighbourhoods;
};

// At a pole the derivatives' product is all rounding, so it is taken next to it.
Vec3 normal_at(const Patch& surface, const solver::LocalMinimum& minimum) {
  constexpr double kBeside = 1e-7;
  if (length(minimum.normal) > 1e3 * surface.size() * surface.point_error()) return minimum.normal;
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
          const TrimmedPiece site(b, element, piece);
          finder_.search(point, site.site(), form, incumbent_, budget_);
          collect({nullptr, &site}, false);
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
      const TrimmedPiece first = site_of(0, of_a);
      const TrimmedPiece second = site_of(1, of_b);
      finder_.search(first.site(), second.site(), incumbent_, budget_);
      collect({&first, &second}, false);
    }
    return finish(models_[0]->bounds());
  }

 private:
  [[nodiscard]] TrimmedPiece site_of(std::size_t i, PieceIndex index) const {
    return {*models_[i], index.element, models_[i]->pieces(index.element)[index.piece]};
  }

  bool search_briefly(PieceIndex of_a, PieceIndex of_b) {
    const TrimmedPiece first = site_of(0, of_a);
    const TrimmedPiece second = site_of(1, of_b);
    const auto is_point = [](const TrimmedPiece& site) {
      return site.site().patch->poles().size() == 1;
    };
    bool is_done = true;
    if (is_point(first)) {
      finder_.search(*first.site().patch, second.site(), models_[1]->squared_distance_form(of_b),
                     incumbent_, budget_);
    } else if (is_point(second)) {
      finder_.search(*second.site().patch, first.site(), models_[0]->squared_distance_form(of_a),
                     incumbent_, budget_);
    } else {
      is_done = finder_.search_briefly(first.site(), second.site(), incumbent_, budget_);
    }
    collect({&first, &second}, !is_point(first) && is_point(second));
    return is_done;
  }

  [[nodiscard]] double reach() const {
    return budget_.is_stopped() ? -solver::kInfinity : incumbent_.reach();
  }
  [[nodiscard]] double farthest_kept() const { return incumbent_.upper() + incumbent_.tolerance(); }

  void collect(std::array<const TrimmedPiece*, 2> sites, bool is_swapped) {
    for (const solver::LocalMinimum& minimum : incumbent_.minima) {
      if (minimum.distance > farthest_kept()) continue;
      Candidate& candidate = candidates_.emplace_back();
      for (std::size_t i = 0; i < 2; ++i) {
        const std::size_t k = is_swapped ? 1 - i : i;
        candidate.places[i] = sites[i] != nullptr
                                  ? sites[i]->place(minimum.at[k], minimum.points[k])
                                  : Place{0, {}, minimum.points[k]};
        candidate.extents[i] = minimum.extents[k];
        candidate.neighbourhoods[i] = minimum.neighbourhoods[k];
      }
      const Element& of_b = element_of(candidate, 1);
      if (!is_swapped && of_b.geometry.dimension() == Dimension::surface) {
        const Vec3 normal = normal_at(*sites[1]->site().patch, minimum);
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
    ClosestPairs result{{},
                        incumbent_.lower(),
                        incumbent_.has_continuum(incumbent_.upper()),
                        incumbent_.is_complete()};
    // What is closer than the closest pair has been trimmed away, and must not join two places.
    std::erase_if(candidates_, [&](const Candidate& c) {
      return c.distance > farthest_kept() ||
             c.distance < incumbent_.upper() - incumbent_.tolerance();
    });
    result.is_complete = result.is_complete && join(result.all, [&] { return budget_.poll(); });
    if (!result.is_complete) {
      // A search that gave up on a continuum leaves more than can be joined in any time.
      std::ranges::stable_sort(candidates_, {}, [](const Candidate& c) {
        return std::pair(!c.is_witnessed, c.distance);
      });
      candidates_.resize(std::min(candidates_.size(), solver::kFewToCluster));
      join(result.all, [] { return false; });
    }
    std::ranges::sort(result.all, {}, [](const ClosestPair& a) {
      return std::tuple(a.distance, a.places[0].element, a.places[1].element,
                        a.places[0].parameters, a.places[1].parameters);
    });
    return result;
  }

  template <class ChainPoint>
  bool join(std::vector<ClosestPair>& places, ChainPoint must_stop) {
    return solver::for_each_cluster_in_space(
        std::span(candidates_), [](const Candidate& c) { return c.extents[0] + c.extents[1]; },
        [&](const Candidate& one, const Candidate& other) { return are_one_place(one, other); },
        [&](std::span<const Candidate> cluster) {
          if (std::ranges::any_of(cluster, &Candidate::is_witnessed))
            places.push_back(representative_of(cluster));
        },
        must_stop);
  }

  [[nodiscard]] const Element& element_of(const ClosestPair& pair, std::size_t i) const {
    return models_[i]->elements()[pair.places[i].element];
  }

  [[nodiscard]] bool are_one_place(const Candidate& one, const Candidate& other) const {
    if (!meets(one.extents[0], other.extents[0]) || !meets(one.extents[1], other.extents[1]))
      return false;
    for (std::size_t i = models_[0] == nullptr ? 1 : 0; i < 2; ++i) {
      // An edge may stray from its faces by its tolerance.
      const double slack = element_of(one, i).tolerance + element_of(other, i).tolerance;
      if (!may_touch(one.neighbourhoods[i], other.neighbourhoods[i], slack)) return false;
    }
    return true;
  }

  // The nearest pair, or the one on the edges and vertices that hold it.
  [[nodiscard]] ClosestPair representative_of(std::span<const Candidate> cluster) const {
    const Candidate& nearest = *std::ranges::min_element(
        cluster, {}, [](const Candidate& c) { return std::pair(!c.is_witnessed, c.distance); });
    const auto rank = [&](const Candidate& c) {
      bool holds_it = c.is_witnessed && c.distance <= nearest.distance + incumbent_.tolerance() / 4;
      int dimensions = 0;
      for (std::size_t i = models_[0] == nullptr ? 1 : 0; i < 2; ++i) {
        const Element& element = element_of(c, i);
        holds_it = holds_it && length(c.places[i].point - nearest.places[i].point) <=
                                   std::max(incumbent_.tolerance(), element.tolerance);
        dimensions += static_cast<int>(element.geometry.dimension());
      }
      return std::tuple(!holds_it, dimensions, c.distance);
    };
    ClosestPair result =
        cluster.size() == 1 ? nearest : *std::ranges::min_element(cluster, {}, rank);
    for (const Candidate& c : cluster) {
      result.is_alone = result.is_alone && c.places[1].element == result.places[1].element;
      if (c.is_witnessed && result.normal == Vec3{}) result.normal = c.normal;
    }
    return result;
  }

  std::array<const Model*, 2> models_;  // The first is null for a bare point.
  solver::Incumbent incumbent_;
  solver::Budget& budget_;
  solver::ClosestPairFinder finder_;
  std::vector<Candidate> candidates_;
};

ClosestPairs between_bounded(const Model& a, const Model& b, const DistanceQuery& query,
                             solver::Budget& budget) {
  return ClosestPairSearch(&a, b, query, budget).between_models();
}

ClosestPairs swapped(ClosestPairs result) {
  for (ClosestPair& pair : result.all) {
    std::swap(pair.places[0], pair.places[1]);
    pair.normal = {};
  }
  return result;
}

// No piece can be larger and still count as bounded.
constexpr double kLastHorizon = 1e8;

// All of `a` that is within a margin of `b` lies in b's box plus that margin.
ClosestPairs from_endless(const Model& a, const Model& b, const DistanceQuery& query,
                          solver::Budget& budget) {
  for (double margin = length(widths(b.bounds())) + query.tolerance;;) {
    ClosestPairs result = between_bounded(*a.cut_to(Model::padded_box(widened(b.bounds(), margin))),
                                          b, query, budget);
    const double needed = query.limit.value_or(result.distance()) + 2 * query.tolerance;
    if (needed <= margin || result.distance() < query.limit.value_or(0)) return result;
    if (!result.is_complete || margin >= kLastHorizon) {
      result.is_complete = false;
      result.lower_bound = std::min(result.lower_bound, margin);
      return result;
    }
    margin = std::min({needed, 64 * margin, kLastHorizon});
  }
}

// Holds each pair within `reach` of which a point is on an endless element.
Box3 window_of_pairs(const Model& a, const Model& b, double reach) {
  Box3 window = solver::kNowhere;
  for (const Model* model : {&a, &b}) {
    for (std::size_t i = 0; i < model->elements().size(); ++i) {
      if (!model->is_endless(i)) window = hull(window, widened(model->bounds(i), reach));
    }
  }
  for (std::size_t i = 0; i < a.elements().size(); ++i) {
    for (std::size_t j = 0; j < b.elements().size() && a.is_endless(i); ++j) {
      if (b.is_endless(j))
        window = hull(
            window,
            window_of_near_pairs(a.elements()[i].geometry, b.elements()[j].geometry, reach).box);
    }
  }
  return window;
}

// A first search round the operands' origins gives a distance. Algebra then bounds where the
// operands come that close, and a second search covers that window.
ClosestPairs between_endless(const Model& a, const Model& b, const DistanceQuery& query,
                             solver::Budget& budget) {
  // In sizes of the scene: the first window, and the one that stands in where there is no bound.
  constexpr double kFirstMargin = 4;
  constexpr double kHorizon = 4096;
  const Box3 core = hull(a.core(), b.core());
  const auto round_core = [&](double margin) {
    return widened(core, margin * (1 + length(widths(core))));
  };
  const auto search = [&](const Box3& window) {
    return between_bounded(*a.cut_to(window), *b.cut_to(window), query, budget);
  };
  const auto reach_of = [&](const ClosestPairs& found) {
    return query.limit.value_or(found.distance()) + 2 * query.tolerance;
  };
  const Box3 first = round_core(kFirstMargin);
  ClosestPairs result = search(first);
  if (result.distance() < query.limit.value_or(0)) return result;
  const double reach = reach_of(result);
  const Box3 needed = std::isinf(reach) ? solver::kEverywhere : window_of_pairs(a, b, reach);
  if (first.x.contains(needed.x) && first.y.contains(needed.y) && first.z.contains(needed.z))
    return result;
  const bool is_bound = farthest(needed) <= kLargestCoordinate;
  if (result.is_complete) {
    ClosestPairs wider = search(is_bound ? Model::padded_box(needed) : round_core(kHorizon));
    if (is_bound && wider.is_complete) {
      // A closer pair gives a narrower window, whose rounding errors are smaller.
      const Box3 narrow = window_of_pairs(a, b, reach_of(wider));
      const bool is_narrower =
          !narrow.x.is_empty() && length(widths(narrow)) < length(widths(needed)) / 4;
      return is_narrower ? search(Model::padded_box(narrow)) : wider;
    }
    if (wider.distance() < result.distance() - query.tolerance) result = std::move(wider);
  }
  result.is_complete = false;
  result.lower_bound = 0;
  return result;
}

ClosestPairs between(const Model& a, const Model& b, const DistanceQuery& query,
                     solver::Budget& budget) {
  if (is_bounded(a.bounds())) {
    return is_bounded(b.bounds()) ? between_bounded(a, b, query, budget)
                                  : swapped(from_endless(b, a, query, budget));
  }
  return (is_bounded(b.bounds()) ? from_endless : between_endless)(a, b, query, budget);
}

// The searches stop at their rounding errors, which may be above the tolerance.
ClosestPairs checked(ClosestPairs result, const DistanceQuery& query) {
  const double claimed = std::min(result.distance(), query.limit.value_or(solver::kInfinity));
  result.is_complete = result.is_complete && result.lower_bound >= claimed - query.tolerance;
  return result;
}

}  // namespace

ClosestPairs closest_pairs(const Patch& point, const Model& b, const DistanceQuery& query,
                           solver::Budget& budget) {
  return checked(ClosestPairSearch(nullptr, b, query, budget).from_point(point), query);
}

ClosestPairs closest_pairs(const Model& a, const Model& b, const DistanceQuery& query,
                           solver::Budget& budget) {
  if (a.is_point())
    return closest_pairs(Patch::constant(a.elements()[0].geometry.bounds()), b, query, budget);
  if (b.is_point()) return swapped(closest_pairs(b, a, query, budget));
  return checked(between(a, b, query, budget), query);
}

}  // namespace rootbox::adapters
