#include "geometry/formula.hpp"

#include <utility>

#include "expression/taylor_patches.hpp"

namespace rootbox::adapters {
namespace {

std::vector<Piece> converted(const solver::Formulas& formulas, const Ranges& ranges) {
  std::vector<Piece> pieces;
  for (solver::FormulaPatch& part : patches_of(formulas, ranges)) {
    pieces.push_back({std::move(part.patch), {Span{part.window[0]}, Span{part.window[1]}}});
  }
  return pieces;
}

// Whether the piece overlaps the ranges. Touching at an end counts only for a range that is a
// single value.
bool covers_some(const Piece& piece, const Ranges& ranges) {
  for (std::size_t k = 0; k < 2; ++k) {
    const Interval common = intersection(piece.spans[k].range, ranges[k]);
    if (common.is_empty() || (common.width() == 0 && ranges[k].width() > 0)) return false;
  }
  return true;
}

}  // namespace

Formula::Formula(const solver::Formulas& formulas, const Ranges& ranges)
    : formulas_(std::make_shared<const solver::Formulas>(formulas)),
      pieces_(std::make_shared<const std::vector<Piece>>(converted(formulas, ranges))) {}

Formula Formula::placed(const Placement& place) const {
  std::vector<Piece> moved = *pieces_;
  for (Piece& piece : moved) piece.patch = place.patch(std::move(piece.patch));
  Formula result = *this;
  result.place_ = place.after(place_);
  result.pieces_ = std::make_shared<const std::vector<Piece>>(std::move(moved));
  return result;
}

Box3 Formula::bounds(const Ranges& ranges) const {
  Box3 box = solver::kEmptyBox;
  for (const Piece& piece : *pieces_) {
    if (covers_some(piece, ranges)) box = hull(box, piece.patch.bounds());
  }
  return box;
}

std::vector<Piece> Formula::pieces(const Ranges& ranges) const {
  std::vector<Piece> result;
  for (const Piece& piece : *pieces_) {
    if (covers_some(piece, ranges))
      result.push_back(
          piece.part({piece.spans[0].window_of(ranges[0]), piece.spans[1].window_of(ranges[1])}));
  }
  return result;
}

}  // namespace rootbox::adapters
