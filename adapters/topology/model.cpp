#include "topology/model.hpp"

#include <utility>

#include "rootbox/error.hpp"

namespace rootbox::adapters {
namespace {

// One piece this long would have a rounding error far above any tolerance in use.
constexpr double kEndlessSize = 1e9;

}  // namespace

Model::Model(std::vector<Element> elements, Space space)
    : elements_(std::move(elements)), space_(space), conversions_(elements_.size()) {
  boxes_.reserve(elements_.size());
  for (const Element& element : elements_) {
    const Box3 box = widened(element.form.bounds(), element.tolerance);
    boxes_.push_back(length(widths(box)) < kEndlessSize ? box : solver::kEverywhere);
    bounds_ = hull(bounds_, boxes_.back());
    has_solids_ = has_solids_ || element.solid.has_value();
    has_surfaces_ = has_surfaces_ || element.form.dimension() == Dimension::surface;
  }
}

Location Model::location(const Place& place) const {
  return {{place.point.x, place.point.y, place.point.z},
          elements_[place.element].support,
          place.parameters[0],
          place.parameters[1]};
}

std::span<const Piece> Model::pieces(std::size_t element) const {
  return conversions_[element].pieces.get([&] { return elements_[element].form.pieces(); });
}

solver::Side Model::locate(std::size_t element, Interval u, Interval v) const {
  const Loops& loops = elements_[element].loops;
  if (loops.empty()) return solver::Side::inside;
  const solver::Side side =
      conversions_[element].region.get([&] { return region_of(loops); }).locate(u, v);
  if (side == solver::Side::boundary || !elements_[element].is_outside_loops) return side;
  return side == solver::Side::inside ? solver::Side::outside : solver::Side::inside;
}

Box3 Model::roomy(const Box3& box) { return widened(box, length(widths(box)) / 64); }

const Model::Index& Model::index() const {
  return index_.get([&] {
    Index result;
    std::vector<Box3> boxes;
    for (std::size_t i = 0; i < boxes_.size(); ++i) {
      (is_endless(i) ? result.endless : result.bounded).push_back(i);
      if (!is_endless(i)) boxes.push_back(boxes_[i]);
    }
    result.hierarchy = solver::Hierarchy(boxes);
    return result;
  });
}

const solver::Hierarchy& Model::hierarchy(std::size_t element) const {
  return conversions_[element].hierarchy.get([&] {
    std::vector<Box3> boxes;
    for (const Piece& piece : pieces(element)) {
      boxes.push_back(widened(piece.patch.bounds(), elements_[element].tolerance));
    }
    return solver::Hierarchy(boxes);
  });
}

void require_one_space(const Model& a, const Model& b) {
  if (a.space() != b.space()) {
    throw Error("one operand is planar and the other is in space; GeomAPI::To3d lifts a curve");
  }
}

}  // namespace rootbox::adapters
