#include "distance/stationary_operands.hpp"

#include <algorithm>

#include "geometry/endless/window.hpp"
#include "geometry/read/read_values.hpp"
#include "rootbox/error.hpp"

namespace rootbox::adapters {
namespace {

// Calls `visit(geometry)` for each endless element that is no border of another.
template <class Visit>
void for_each_endless(const Model& model, Visit visit) {
  for (std::size_t i = 0; i < model.element_count(); ++i) {
    if (model.is_endless(i) && !model.element(i).is_border) visit(model.element(i).geometry);
  }
}

// Holds every answer, and is unbounded if no bound is known. At a bounce, the mirror's normal
// passes between the two neighbouring bounces, so bounded neighbours bound the bounce.
Box3 window_for(std::span<const Model* const> models, const Box3& core) {
  Box3 window = core;
  for (std::size_t i = 0; i < models.size(); ++i) {
    const Model& next = *models[(i + 1) % models.size()];
    for_each_endless(*models[i], [&](const ParametricGeometry& geometry) {
      window = hull(window, window_of_feet(geometry, core));
      for_each_endless(next, [&](const ParametricGeometry& other) {
        window = hull(window, models.size() == 2 ? window_of_stationary_pairs(geometry, other).box
                                                 : solver::kWholeSpace);
      });
    });
  }
  return window;
}

// A mirror that is named twice may have been prepared twice.
bool are_alike(const Model& a, const Model& b) {
  if (&a == &b) return true;
  if (a.element_count() != b.element_count() || a.bounds() != b.bounds()) return false;
  const auto is_same = [](const Piece& p, const Piece& q) {
    return p.patch.origin() == q.patch.origin() && p.spans[0].range == q.spans[0].range &&
           std::ranges::equal(p.patch.poles(), q.patch.poles(), {}, &solver::Pole::lanes,
                              &solver::Pole::lanes);
  };
  for (std::size_t i = 0; i < a.element_count(); ++i) {
    if (!a.element(i).support.IsSame(b.element(i).support) ||
        !std::ranges::equal(a.pieces(i), b.pieces(i), is_same))
      return false;
  }
  return true;
}

}  // namespace

StationaryOperands::StationaryOperands(std::span<const Model* const> models) {
  for (const Model* model : models) {
    require_one_space(*model, *models[0]);
    if (model->is_empty()) throw Error("an operand is empty");
  }
  Box3 core = solver::kEmptyBox;
  for (const Model* model : models) core = hull(core, model->core());
  Box3 window = window_for(models, core);
  is_whole_ = farthest(window) <= kLargestCoordinate;
  // In sizes of the scene: how far to look where there is no bound.
  constexpr double kHorizon = 1024;
  window = widened(is_whole_ ? Model::padded_box(window) : core,
                   (is_whole_ ? 1 : kHorizon) * (1 + length(widths(core))));
  for (const Model* model : models)
    add(is_bounded(model->bounds()) ? *model : *cut_models_.emplace_back(model->cut_to(window)));
}

void StationaryOperands::add(const Model& model) {
  const auto twin = std::ranges::find_if(
      sheets_, [&](std::size_t sheet) { return are_alike(*distinct_[sheet], model); });
  if (twin != sheets_.end()) {
    patches_.push_back(patches_[static_cast<std::size_t>(twin - sheets_.begin())]);
    sheets_.push_back(*twin);
    return;
  }
  sheets_.push_back(distinct_.size());
  distinct_.push_back(&model);
  std::deque<TrimmedPiece>& pieces = pieces_.emplace_back();
  std::vector<solver::OrientedPatch>& patches = patches_.emplace_back();
  for (std::size_t i = 0; i < model.element_count(); ++i) {
    const Element& element = model.element(i);
    if (element.is_border) continue;
    for (const Piece& piece : model.pieces(i)) {
      patches.push_back({pieces.emplace_back(model, i, piece).trimmed_patch(),
                         sheets_.back(),
                         element.is_flipped(),
                         {}});
    }
  }
}

std::vector<const Model*> StationaryOperands::models() const {
  std::vector<const Model*> result;
  result.reserve(sheets_.size());
  for (const std::size_t sheet : sheets_) result.push_back(distinct_[sheet]);
  return result;
}

void StationaryOperands::keep_only(std::span<const std::vector<ElementRegion>> regions) {
  for (std::size_t operand = 0; operand < sheets_.size(); ++operand) {
    const std::size_t sheet = sheets_[operand];
    const auto first =
        static_cast<std::size_t>(std::ranges::find(sheets_, sheet) - sheets_.begin());
    if (first < operand) {
      patches_[operand] = patches_[first];
      continue;
    }
    const Model& model = *distinct_[sheet];
    const Vec3 plane = patches_[operand].front().plane;
    pieces_[sheet].clear();
    patches_[operand].clear();
    for (const auto& [i, ranges] : regions[operand]) {
      for (Piece& part : model.element(i).geometry.pieces(ranges)) {
        const TrimmedPiece& trimmed =
            pieces_[sheet].emplace_back(model, i, parts_.emplace_back(std::move(part)));
        patches_[operand].push_back(
            {trimmed.trimmed_patch(), sheet, model.element(i).is_flipped(), plane});
      }
    }
  }
}

Location StationaryOperands::location(std::size_t operand, const solver::ChainPoint& node) const {
  const std::size_t sheet = sheets_[operand];
  return distinct_[sheet]->location(pieces_[sheet][node.patch_index].place(node.at, node.point));
}

}  // namespace rootbox::adapters
