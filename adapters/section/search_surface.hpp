// Presents a face to the solver's search as trimmed patches that cover its surface once.
#pragma once

#include <deque>

#include "distance/trimmed_piece.hpp"
#include "section/section_face.hpp"
#include "section/surface_section.hpp"

namespace rootbox::adapters {

class SearchSurface {
 public:
  /// The face must outlive this object.
  explicit SearchSurface(SectionFace& face);

  [[nodiscard]] const solver::SectionSurface& surface() const { return surface_; }

 private:
  std::deque<Piece> cut_pieces_;
  std::deque<TrimmedPiece> trimmed_;
  solver::SectionSurface surface_;
};

}  // namespace rootbox::adapters
