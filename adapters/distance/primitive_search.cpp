#include "distance/primitive_search.hpp"

#include <algorithm>
#include <optional>

#include "distance/primitive_target.hpp"
#include "distance/trimmed_piece.hpp"
#include "geometry/as_primitive.hpp"

namespace rootbox::adapters {
namespace {

// An element of one of the models, and its primitive.
struct Target {
  std::size_t model = 0;
  std::size_t element = 0;
  const solver::Primitive* primitive = nullptr;
};

// The element whose feet are found in closed form has at least the other's dimension, so that few
// unknowns are left. Of two, the simpler one serves.
std::optional<Target> target_of(std::array<std::size_t, 2> elements, const SearchState& state) {
  const auto dimension = [&](std::size_t i) {
    return state.models[i]->element(elements[i]).geometry.dimension();
  };
  const auto rank = [](const solver::Primitive* p) { return std::pair(p->kind, p->deviation); };
  std::optional<Target> best;
  for (std::size_t i = 0; i < 2; ++i) {
    if (dimension(i) < dimension(1 - i)) continue;
    const solver::Primitive* primitive =
        distance_primitive(*state.models[i], elements[i], state.incumbent.tolerance());
    if (primitive != nullptr && (!best || rank(primitive) < rank(best->primitive)))
      best = {i, elements[i], primitive};
  }
  return best;
}

// The normal of a spline that lies on a primitive keeps its side all over the piece that holds
// `at`.
Vec3 normal_of_spline(const Model& model, std::size_t element, const solver::Parameters& at) {
  for (const Piece& piece : model.pieces(element)) {
    const std::array ranges{piece.spans[0].covered(), piece.spans[1].covered()};
    if (!ranges[0].contains(at[0]) || !ranges[1].contains(at[1])) continue;
    // Clear of the boundary, where there may be a pole.
    const auto share = [&](std::size_t j) {
      return std::clamp((at[j] - ranges[j].low) / ranges[j].width(), 0.01, 0.99);
    };
    std::array<Vec3, 2> tangents;
    piece.patch.point(share(0), share(1), tangents);
    return cross(tangents[0], tangents[1]);
  }
  return {};
}

// A face's normal at a foot, from that of its primitive.
Vec3 normal_of_face(const Model& model, std::size_t face, const solver::LocalMinimum& foot) {
  const bool is_against = model.primitive(face) == nullptr &&
                          dot(foot.normal, normal_of_spline(model, face, foot.at[1])) < 0;
  return is_against != model.element(face).is_flipped() ? -foot.normal : foot.normal;
}

// Calls `search(trimmed_primitive, collect)` for the target, and for each end of a curve that no
// vertex stands for. `collect(place_of)` then takes the minima, given the way to the place on the
// other model. False if the element's patches must be searched as well.
template <class Search>
bool for_each_part(const Target& target, SearchState& state, Search search) {
  const Model& model = *state.models[target.model];
  const auto collector = [&](std::optional<double> end) {
    return [&, end](auto place_of) {
      state.collect(target.model == 0, [&](const solver::LocalMinimum& minimum,
                                           Candidate& candidate) {
        candidate.places[1 - target.model] = place_of(minimum);
        candidate.places[target.model] = {
            target.element, end ? solver::Parameters{*end, 0} : minimum.at[1], minimum.points[1]};
        if (state.models[0] == nullptr && minimum.is_witnessed && target.primitive->is_surface())
          candidate.normal = normal_of_face(model, target.element, minimum);
      });
    };
  };
  PrimitiveTarget whole(model, target.element, *target.primitive);
  search(whole.trimmed(), collector(std::nullopt));
  // As a share of the tolerance. The lower bound falls by as much.
  constexpr double kVertexGap = 1.0 / 16;
  double gap = 0;
  for (const std::optional<double>& end :
       whole.loose_ends(kVertexGap * state.incumbent.tolerance(), gap)) {
    if (!end) continue;
    const solver::Primitive point =
        point_primitive(model.element(target.element).geometry.pieces({*end})[0].patch.bounds());
    search(solver::TrimmedPrimitive{&point}, collector(end));
  }
  state.incumbent.leave_to_edges(gap);
  return whole.is_decided();
}

}  // namespace

bool project_onto_primitive(const Patch& point, std::size_t element, SearchState& state) {
  const solver::Primitive* primitive =
      distance_primitive(*state.models[1], element, state.incumbent.tolerance());
  if (primitive == nullptr) return false;
  // The test is quicker than finding an edge's ends, and rules out most elements.
  if (primitive->distance_to(point.origin(), {}) - point.size() > state.reach()) return true;
  return for_each_part({1, element, primitive}, state,
                       [&](const solver::TrimmedPrimitive& target, const auto& collect) {
                         if (state.budget.spend()) project(point, target, state.incumbent);
                         collect([](const solver::LocalMinimum& minimum) {
                           return Place{0, {}, minimum.points[0]};
                         });
                       });
}

bool search_against_primitive(std::array<std::size_t, 2> elements, SearchState& state) {
  const std::optional<Target> target = target_of(elements, state);
  if (!target) return false;
  const Model& model = *state.models[1 - target->model];
  const std::size_t element = elements[1 - target->model];
  const solver::CentredBox own_box = solver::CentredBox::around(model.bounds(element));
  if (target->primitive->distance_to(own_box.centre, own_box.extent) > state.reach()) return true;
  const solver::CentredBox target_box =
      solver::CentredBox::around(state.models[target->model]->bounds(target->element));
  const solver::Primitive* own = model.primitive(element);
  const bool is_smooth = own != nullptr && own->is_surface() && !model.is_cut() &&
                         distance_primitive(model, element, state.incumbent.tolerance()) != nullptr;
  const auto boundary = is_smooth ? solver::PatchBoundary::smooth : solver::PatchBoundary::counts;
  bool is_done = true;
  const bool is_decided = for_each_part(
      *target, state, [&](const solver::TrimmedPrimitive& trimmed, const auto& collect) {
        const auto may_matter = [&](const solver::CentredBox& box) {
          return is_done && box.distance_to(target_box) <= state.reach() &&
                 trimmed.primitive->distance_to(box.centre, box.extent) <= state.reach();
        };
        if (!may_matter(own_box)) return;
        model.find_pieces_where(element, may_matter, [&](std::size_t index) {
          const TrimmedPiece piece(model, element, model.pieces(element)[index]);
          if (own == nullptr || own->kind != solver::Primitive::Kind::point) {
            is_done = state.finder.search(piece.trimmed_patch(), boundary, trimmed, state.incumbent,
                                          state.budget);
          } else if (state.budget.spend()) {
            project(*piece.trimmed_patch().patch, trimmed, state.incumbent);
          }
          collect([&](const solver::LocalMinimum& minimum) {
            return piece.place(minimum.at[0], minimum.points[0]);
          });
        });
      });
  return is_done && is_decided;
}

}  // namespace rootbox::adapters
