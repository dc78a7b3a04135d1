// The members of Model that serve assemblies: placing the elements and solids of a part.
#include <algorithm>
#include <iterator>

#include "geometry/read/read_values.hpp"
#include "topology/model.hpp"

namespace rootbox::adapters {

Model::Model(std::span<const Instance> instances) : space_(Space::space) {
  copies_.reserve(instances.size());
  std::size_t count = 0;
  for (const Instance& instance : instances) {
    const Model& part = *instance.part;
    const Placement placement = read_placement(instance.location.Transformation());
    copies_.push_back({instance, placement, placement.isometry().value().inverse(), count,
                       solid_index_.solids.size(), solid_index_.shells.size()});
    add_solids(copies_.back());
    count += part.element_count();
    bounds_ = hull(bounds_, placement.point(part.bounds()));
    is_one_solid_ = instances.size() == 1 && part.is_one_solid();
    largest_tolerance_ = std::max(largest_tolerance_, part.largest_tolerance());
    has_surfaces_ = has_surfaces_ || part.has_surfaces();
  }
  placed_ = std::vector<Lazy<PlacedElement>>(count);
}

void Model::add_solids(const Copy& copy) {
  const auto shifted = [&](std::vector<std::size_t> elements) {
    for (std::size_t& element : elements) element += copy.first_element;
    return elements;
  };
  for (const Solid& solid : copy.part->solids()) {
    const Box3 box = solid.bounds.x.is_empty() ? solid.bounds : copy.placement.point(solid.bounds);
    solid_index_.solids.push_back({box, shifted(solid.free_edges), {}});
  }
  for (const Shell& shell : copy.part->solid_index_.shells)
    solid_index_.shells.push_back({shifted(shell.faces), {}});
}

const Model::Copy& Model::copy_of(std::size_t element) const {
  return *std::prev(std::ranges::upper_bound(copies_, element, {}, &Copy::first_element));
}

Model::PlacedElement Model::place(std::size_t element) const {
  const Copy& copy = copy_of(element);
  Element result = copy.part->element(element - copy.first_element);
  result.geometry = result.geometry.placed(copy.placement);
  result.support.Move(copy.location);
  for (std::size_t& part : result.border) part += copy.first_element;
  for (SolidUse& use : result.solids) {
    use.solid += copy.first_solid;
    use.shell += copy.first_shell;
  }
  const Box3 box = widened(result.geometry.bounds(), result.tolerance);
  return {std::move(result), Conversion(box)};
}

const solver::BoundingHierarchy& Model::part_hierarchy() const {
  if (is_assembly()) return index().hierarchy;
  return whole_.get([&] { return solver::BoundingHierarchy(std::span(&bounds_, 1)); });
}

Model::PartView Model::part_view(std::size_t index) const {
  if (!is_assembly()) return {this->index().hierarchy, {}, 0};
  const Copy& copy = copies_[index];
  return {copy.part->index().hierarchy, copy.to_part, copy.first_element};
}

}  // namespace rootbox::adapters
