// Presents a piece of a model's element to the solver as a trimmed patch, and maps the patch's
// parameters back to the element's.
#pragma once

#include <functional>

#include "distance/bounds/chain.hpp"
#include "topology/model.hpp"

namespace rootbox::adapters {

class TrimmedPiece {
 public:
  /// The model and the piece must outlive this object.
  TrimmedPiece(const Model& model, std::size_t element, const Piece& piece)
      : model_(model),
        element_(element),
        piece_(piece),
        trimming_([this](const solver::Square& part) {
          return model_.locate(element_, piece_.spans[0].over(part[0]),
                               piece_.spans[1].over(part[1]));
        }) {}
  TrimmedPiece(const TrimmedPiece&) = delete;
  TrimmedPiece& operator=(const TrimmedPiece&) = delete;
  ~TrimmedPiece() = default;

  [[nodiscard]] solver::TrimmedPatch trimmed_patch() const {
    return {&piece_.patch, model_.element(element_).trim ? &trimming_ : nullptr};
  }
  [[nodiscard]] Place place(const solver::Parameters& at, const Vec3& point) const {
    return {element_, {piece_.spans[0].at(at[0]), piece_.spans[1].at(at[1])}, point};
  }

 private:
  const Model& model_;
  std::size_t element_;
  const Piece& piece_;
  std::function<solver::Side(const solver::Square&)> trimming_;
};

}  // namespace rootbox::adapters
