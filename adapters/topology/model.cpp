#include "topology/model.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "algebra/disjoint_sets.hpp"
#include "distance/bounds/folds.hpp"
#include "geometry/as_primitive.hpp"
#include "primitive/recognition.hpp"
#include "rootbox/error.hpp"

namespace rootbox::adapters {

Model::Model(std::vector<Element> elements, Space space, double endless_size)
    : elements_(std::move(elements)), space_(space) {
  conversions_.reserve(elements_.size());
  for (const Element& element : elements_) {
    const Box3 box = widened(element.geometry.bounds(), element.tolerance);
    const bool counts_as_bounded =
        length(widths(box)) < endless_size || (is_bounded(box) && !element.geometry.is_open());
    conversions_.emplace_back(counts_as_bounded ? box : solver::kWholeSpace);
    bounds_ = hull(bounds_, conversions_.back().box);
    is_one_solid_ = is_one_solid_ && element.solids.size() == 1 && element.solids[0].solid == 0;
    largest_tolerance_ = std::max(largest_tolerance_, element.tolerance);
    has_surfaces_ = has_surfaces_ || element.geometry.dimension() == Dimension::surface;
    solid_index_.add(conversions_.size() - 1, element, conversions_.back().box);
  }
}

Box3 Model::core() const {
  if (is_assembly()) return bounds_;
  Box3 box = solver::kEmptyBox;
  for (std::size_t i = 0; i < elements_.size(); ++i) {
    const ParametricGeometry& geometry = elements_[i].geometry;
    const auto [u, v] = geometry.ranges();
    const Ranges anchor{std::clamp(0.0, u.low, u.high), std::clamp(0.0, v.low, v.high)};
    box = hull(box, is_endless(i) ? geometry.bounds(anchor) : bounds(i));
  }
  return box;
}

std::unique_ptr<const Model> Model::cut_to(const Box3& box) const {
  std::vector<Element> elements;
  elements.reserve(element_count());
  for (std::size_t i = 0; i < element_count(); ++i) {
    elements.push_back(element(i));
    if (is_endless(i)) elements.back().geometry = element(i).geometry.cut_to(box);
  }
  auto cut = std::make_unique<Model>(std::move(elements), space_, solver::kInfinity);
  cut->uncut_ = this;
  return cut;
}

std::vector<std::size_t> Model::one_element_of_each_part() const {
  std::vector<std::size_t> result;
  for (const Copy& copy : copies_) {
    for (const std::size_t i : copy.part->one_element_of_each_part())
      result.push_back(copy.first_element + i);
  }
  solver::DisjointSets partition(elements_.size());
  for (std::size_t i = 0; i < elements_.size(); ++i) {
    for (const std::size_t part : elements_[i].border) partition.join(i, part);
  }
  // A vertex is best: a corner of a face's patch may be trimmed away.
  std::map<std::size_t, std::size_t> by_representative;
  for (std::size_t i = 0; i < elements_.size(); ++i) {
    std::size_t& best = by_representative.try_emplace(partition.representative(i), i).first->second;
    if (elements_[i].geometry.dimension() < elements_[best].geometry.dimension()) best = i;
  }
  for (const auto& [representative, best] : by_representative) result.push_back(best);
  return result;
}

const solver::SquaredDistanceForm& Model::squared_distance_form(PieceIndex index) const {
  const auto& forms = conversion(index.element).forms.get([&] {
    return std::vector<Lazy<solver::SquaredDistanceForm>>(pieces(index.element).size());
  });
  return forms[index.piece].get(
      [&] { return solver::SquaredDistanceForm(pieces(index.element)[index.piece].patch); });
}

std::optional<solver::Primitive> Model::find_primitive(std::size_t element) const {
  const Element& source = this->element(element);
  return as_primitive(source.geometry, source.has_outer_loop() ? kRangeMargin : 0);
}

const solver::Primitive* Model::recognised_primitive(std::size_t element) const {
  if (uncut_ != nullptr) return uncut_->recognised_primitive(element);
  const auto& known = conversion(element).recognised.get([&] { return recognise(element); });
  return known ? &*known : nullptr;
}

std::optional<solver::Primitive> Model::recognise(std::size_t element) const {
  if (is_assembly()) {
    const Copy& copy = copy_of(element);
    const solver::Primitive* own = copy.part->recognised_primitive(element - copy.first_element);
    return own != nullptr ? std::optional(adapters::placed(*own, copy.placement)) : std::nullopt;
  }
  if (is_endless(element) || elements_[element].geometry.is_costly()) return std::nullopt;
  std::vector<const Patch*> patches;
  for (const Piece& piece : pieces(element)) patches.push_back(&piece.patch);
  const std::optional<solver::Primitive> found = solver::recognise(patches, kLargestDeviation);
  return found && has_no_fold(patches, *found) ? found : std::nullopt;
}

Location Model::location(const Place& place) const {
  return {{place.point.x, place.point.y, place.point.z},
          element(place.element).support,
          place.parameters[0],
          place.parameters[1]};
}

std::span<const Piece> Model::pieces(std::size_t element) const {
  return conversion(element).pieces.get([&] { return this->element(element).geometry.pieces(); });
}

solver::Side Model::locate(std::size_t element, Interval u, Interval v) const {
  const Trim* trim = this->element(element).trim.get();
  return trim == nullptr ? solver::Side::inside : trim->locate(u, v);
}

Box3 Model::padded_box(const Box3& box) {
  // Of the diagonal: far above rounding errors, yet it adds little geometry to convert.
  constexpr double kPadding = 1.0 / 64;
  return widened(box, kPadding * length(widths(box)));
}

const Model::Index& Model::index() const {
  return index_.get([&] {
    Index result;
    std::vector<Box3> boxes;
    boxes.reserve(elements_.size() + copies_.size());
    for (const Copy& copy : copies_) boxes.push_back(copy.placement.point(copy.part->bounds()));
    for (std::size_t i = 0; i < elements_.size(); ++i) {
      (is_endless(i) ? result.endless : result.bounded).push_back(i);
      if (!is_endless(i)) boxes.push_back(bounds(i));
    }
    result.hierarchy = solver::BoundingHierarchy(boxes);
    return result;
  });
}

const solver::BoundingHierarchy& Model::hierarchy(std::size_t element) const {
  return conversion(element).hierarchy.get([&] {
    std::vector<Box3> boxes;
    for (const Piece& piece : pieces(element)) {
      boxes.push_back(widened(piece.patch.bounds(), this->element(element).tolerance));
    }
    return solver::BoundingHierarchy(boxes);
  });
}

void require_one_space(const Model& a, const Model& b) {
  if (a.space() != b.space()) {
    throw Error(
        "one operand is planar and the other is in space; give both a z, as GeomAPI::To3d does");
  }
}

}  // namespace rootbox::adapters
