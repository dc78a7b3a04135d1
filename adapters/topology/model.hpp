// A prepared operand: its elements, their Bézier pieces, and bounding hierarchies over both. An
// element is converted to pieces when a query first reaches it. Any number of threads may query one
// model at once.
//
// An assembly holds each of its parts once, as a model in the part's own frame. A query moves into
// that frame to walk the part's hierarchy, and only the elements that it reaches are placed.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "distance/closest/squared_distance_form.hpp"
#include "primitive/primitive.hpp"
#include "rootbox/location.hpp"
#include "spatial/bounding_hierarchy.hpp"
#include "topology/element.hpp"
#include "topology/lazy.hpp"
#include "topology/solid_index.hpp"

namespace rootbox::solver {
class ParametricFunction;
}

namespace rootbox::adapters {

enum class Space : std::uint8_t { plane, space };

/// OCCT's Precision::Confusion().
inline constexpr double kDefaultTolerance = 1e-7;

/// One piece of this size would have a rounding error far above any tolerance.
inline constexpr double kEndlessSize = 1e9;

/// A point of an element.
struct Place {
  std::size_t element = 0;
  std::array<double, 2> parameters{};
  Vec3 point;
};

struct PieceIndex {
  std::size_t element = 0;
  std::size_t piece = 0;
};

class Model;

/// One placed copy of a bounded part that is no assembly itself.
struct Instance {
  std::shared_ptr<const Model> part;
  TopLoc_Location location;  ///< A rigid motion.
};

class Model {
 public:
  /// An element of `endless_size` or more counts as endless, if it is of a kind that can be cut.
  Model(std::vector<Element> elements, Space space, double endless_size = kEndlessSize);
  /// A model of one bare point, curve or surface, with no topology.
  Model(ParametricGeometry geometry, Space space)
      : Model(std::vector{Element(std::move(geometry))}, space) {}

  /// An assembly. No two of the instances share an element.
  explicit Model(std::span<const Instance> instances);

  [[nodiscard]] std::size_t element_count() const { return elements_.size() + placed_.size(); }
  [[nodiscard]] bool is_empty() const { return element_count() == 0; }
  [[nodiscard]] const Element& element(std::size_t index) const {
    return is_assembly() ? placed(index).element : elements_[index];
  }
  [[nodiscard]] Space space() const { return space_; }
  [[nodiscard]] bool has_surfaces() const { return has_surfaces_; }
  [[nodiscard]] bool has_solids() const { return !solid_index_.solids.empty(); }
  [[nodiscard]] std::span<const Solid> solids() const { return solid_index_.solids; }
  [[nodiscard]] std::size_t shell_count() const { return solid_index_.shells.size(); }
  [[nodiscard]] const Shell& shell(std::size_t index) const { return solid_index_.shells[index]; }
  /// Whether the model is a single solid, with no element outside that solid's boundary.
  [[nodiscard]] bool is_one_solid() const { return is_one_solid_; }
  [[nodiscard]] double largest_tolerance() const { return largest_tolerance_; }
  [[nodiscard]] bool is_point() const {
    return elements_.size() == 1 && elements_[0].geometry.dimension() == Dimension::point;
  }
  /// Holds every element with its tolerance. It is unbounded if any is endless.
  [[nodiscard]] const Box3& bounds() const { return bounds_; }
  [[nodiscard]] const Box3& bounds(std::size_t element) const { return conversion(element).box; }
  /// An endless element is too large to convert whole, and is cut anew for each query.
  [[nodiscard]] bool is_endless(std::size_t element) const {
    return !is_assembly() && !is_bounded(bounds(element));
  }

  /// Holds the bounded elements, and the anchor of each endless one.
  [[nodiscard]] Box3 core() const;
  /// A bounded model with the same elements, which holds all of this one that lies in `box`. This
  /// one must outlive it.
  [[nodiscard]] std::unique_ptr<const Model> cut_to(const Box3& box) const;
  /// For each connected part, an element of the lowest dimension.
  [[nodiscard]] std::vector<std::size_t> one_element_of_each_part() const;

  [[nodiscard]] Location location(const Place& place) const;

  /// The pieces of an element that is not endless.
  [[nodiscard]] std::span<const Piece> pieces(std::size_t element) const;
  [[nodiscard]] const solver::SquaredDistanceForm& squared_distance_form(PieceIndex index) const;

  /// Null unless the element is a point, a line, a circle, a plane, a quadric or a torus.
  [[nodiscard]] const solver::Primitive* primitive(std::size_t element) const {
    if (uncut_ != nullptr) return uncut_->primitive(element);
    const auto& known = conversion(element).primitive.get([&] { return find_primitive(element); });
    return known ? &*known : nullptr;
  }
  /// For an element that is none: the primitive that its pieces are proved to lie on, if any. Its
  /// parameters are not the element's.
  [[nodiscard]] const solver::Primitive* recognised_primitive(std::size_t element) const;
  /// Whether this model is a part of an endless one, so that its elements have false ends.
  [[nodiscard]] bool is_cut() const { return uncut_ != nullptr; }

  /// Whether this box of parameters lies inside, outside or on the trimming loops of a face. For
  /// any other element, the answer is inside.
  [[nodiscard]] solver::Side locate(std::size_t element, Interval u, Interval v) const;

  /// Calls `visit(index)` for each element that may come within its tolerance of the volume, which
  /// is a solver::FatLine or has the same `may_meet` and `moved`.
  template <class Volume, class Visit>
  void find_elements(const Volume& volume, Visit visit) const {
    const auto find_in = [](const Index& index, const Volume& own, auto take) {
      index.hierarchy.find([&](const solver::CentredBox& box) { return own.may_meet(box); }, take);
    };
    const Index& index = this->index();
    if (is_assembly()) {
      return find_in(index, volume, [&](std::size_t k) {
        const Copy& copy = copies_[k];
        find_in(copy.part->index(), volume.moved(copy.to_part),
                [&](std::size_t i) { visit(copy.first_element + i); });
      });
    }
    find_in(index, volume, [&](std::size_t i) { visit(index.bounded[i]); });
    for (const std::size_t element : index.endless) visit(element);
  }

  /// Calls `visit(piece)` for each piece of one element that may come within the element's
  /// tolerance of the fat line.
  template <class Visit>
  void find_pieces(std::size_t element, const solver::FatLine& fat_line, Visit visit) const {
    const Element& source = this->element(element);
    if (is_endless(element) || source.geometry.is_costly()) {
      const Filter is_near = [&](const Box3& box) {
        return fat_line.may_meet(solver::CentredBox::around(widened(box, source.tolerance)));
      };
      for (const Piece& piece : source.geometry.pieces_within(
               padded_box(widened(fat_line.bounds(), source.tolerance)), is_near))
        visit(piece);
      return;
    }
    const std::span<const Piece> all = pieces(element);
    hierarchy(element).find([&](const solver::CentredBox& box) { return fat_line.may_meet(box); },
                            [&](std::size_t i) { visit(all[i]); });
  }

  /// Calls `visit(index)` for each piece of a bounded element whose box passes the test.
  template <class Test, class Visit>
  void find_pieces_where(std::size_t element, Test may_matter, Visit visit) const {
    if (pieces(element).size() == 1) return visit(std::size_t{0});
    hierarchy(element).find(may_matter, visit);
  }

  /// Calls `visit(own, others)` for each two elements within `reach()` of each other. Both models
  /// must be bounded.
  template <class Reach, class Visit>
  void find_element_pairs(const Model& other, Reach reach, Visit visit) const {
    if (!is_assembly() && !other.is_assembly())
      return index().hierarchy.find_pairs(other.index().hierarchy, reach, visit);
    const auto reach_in_part = [&] { return (1 + solver::Isometry::kDistortion) * reach(); };
    part_hierarchy().find_pairs(other.part_hierarchy(), reach, [&](std::size_t i, std::size_t j) {
      const PartView own = part_view(i);
      const PartView others = other.part_view(j);
      const solver::Isometry motion = own.to_part.after(others.to_part.inverse());
      own.hierarchy.find_pairs(
          others.hierarchy, reach_in_part,
          [&](std::size_t a, std::size_t b) { visit(own.first + a, others.first + b); }, &motion);
    });
  }

  /// Calls `visit(own, others)` for each two pieces of these elements within `reach()` of each
  /// other.
  template <class Reach, class Visit>
  void find_piece_pairs(std::size_t element, const Model& other, std::size_t others, Reach reach,
                        Visit visit) const {
    hierarchy(element).find_pairs(other.hierarchy(others), reach,
                                  [&](std::size_t i, std::size_t j) {
                                    visit(PieceIndex{element, i}, PieceIndex{others, j});
                                  });
  }

  /// Calls `visit(index)` for each element within `reach()` of the point, which may shrink on the
  /// way.
  template <class Reach, class Visit>
  void find_elements_near(const Vec3& point, Reach reach, Visit visit) const {
    const Index& index = this->index();
    if (is_assembly()) {
      return index.hierarchy.find_near(point, reach, [&](std::size_t k) {
        const Copy& copy = copies_[k];
        const double error = copy.to_part.error_within(length(point));
        copy.part->index().hierarchy.find_near(
            copy.to_part.point(point),
            [&] { return (1 + solver::Isometry::kDistortion) * reach() + error; },
            [&](std::size_t i) { visit(copy.first_element + i); });
      });
    }
    index.hierarchy.find_near(point, reach, [&](std::size_t i) { visit(index.bounded[i]); });
    for (const std::size_t element : index.endless) visit(element);
  }

  /// Calls `visit(piece, squared_distance_form)` for each piece of an element within `reach()` of
  /// the point. The reach must be finite once an untrimmed piece has been visited.
  template <class Reach, class Visit>
  void find_pieces_near(std::size_t element, const Vec3& point, Reach reach, Visit visit) const {
    const auto visit_once = [&](const Piece& piece) {
      visit(piece, solver::SquaredDistanceForm(piece.patch));
    };
    const ParametricGeometry& geometry = this->element(element).geometry;
    if (geometry.is_costly()) return find_costly_pieces_near(element, point, reach, visit_once);
    if (!is_endless(element)) {
      return hierarchy(element).find_near(point, reach, [&](std::size_t k) {
        visit(pieces(element)[k], squared_distance_form({element, k}));
      });
    }
    visit_once(geometry.anchor());
    // A piece's rounding error grows with its size, so a second pass cuts closer if it can.
    for (double radius = solver::kInfinity; reach() >= 0 && reach() < radius / 2;) {
      radius = reach();
      for (const Piece& piece : geometry.pieces_within(padded_box(widened(box_of(point), radius))))
        visit_once(piece);
    }
  }

  /// Where `function_of` keeps the model as a function in formulas.
  [[nodiscard]] const Lazy<std::shared_ptr<const solver::ParametricFunction>>& function() const {
    return function_;
  }

  /// A slightly larger box. Geometry that is cut to it has its new ends well clear of `box`.
  static Box3 padded_box(const Box3& box);

 private:
  struct Index {
    std::vector<std::size_t> bounded;
    std::vector<std::size_t> endless;
    solver::BoundingHierarchy hierarchy;  // Over `bounded`, or over the copies of an assembly.
  };
  struct Conversion {
    explicit Conversion(const Box3& bounds) : box(bounds) {}

    Box3 box;
    Lazy<std::optional<solver::Primitive>> primitive;
    Lazy<std::optional<solver::Primitive>> recognised;
    Lazy<std::vector<Piece>> pieces;
    Lazy<solver::BoundingHierarchy> hierarchy;
    Lazy<std::vector<Lazy<solver::SquaredDistanceForm>>> forms;
  };

  // An instance, and where its elements, solids and shells start in the assembly's lists.
  struct Copy : Instance {
    Placement placement;
    solver::Isometry to_part;
    std::size_t first_element = 0;
    std::size_t first_solid = 0;
    std::size_t first_shell = 0;
  };
  struct PlacedElement {
    Element element;
    Conversion conversion;
  };
  // A copy, or the whole of a bounded model that is no assembly.
  struct PartView {
    const solver::BoundingHierarchy& hierarchy;
    solver::Isometry to_part;
    std::size_t first = 0;
  };

  [[nodiscard]] bool is_assembly() const { return !copies_.empty(); }
  [[nodiscard]] const Copy& copy_of(std::size_t element) const;
  [[nodiscard]] PlacedElement place(std::size_t element) const;
  [[nodiscard]] const PlacedElement& placed(std::size_t element) const {
    return placed_[element].get([&] { return place(element); });
  }
  [[nodiscard]] const Conversion& conversion(std::size_t element) const {
    return is_assembly() ? placed(element).conversion : conversions_[element];
  }
  [[nodiscard]] const solver::BoundingHierarchy& part_hierarchy() const;
  [[nodiscard]] PartView part_view(std::size_t index) const;
  void add_solids(const Copy& copy);

  // Converts the element within a growing ball round the point, until the ball holds all that is
  // within reach.
  template <class Reach, class Visit>
  void find_costly_pieces_near(std::size_t element, const Vec3& point, Reach reach,
                               Visit visit) const {
    // A small start and slow growth take more rounds, but convert little beyond the nearest point.
    constexpr double kFirstRadius = 1e-3;  // As a share of the element's size, if that is finite.
    constexpr double kGrowth = 1.25;
    const double farthest_point = farthest(bounds(element) - box_of(point));
    const double first =
        is_endless(element) ? kFirstRadius : kFirstRadius * length(widths(bounds(element)));
    for (double radius = first;; radius = std::min(kGrowth * radius, reach())) {
      const Filter is_near = [&](const Box3& box) {
        return solver::CentredBox::around(box).distance_to(point) <= radius;
      };
      for (const Piece& piece : this->element(element).geometry.pieces_within(
               padded_box(widened(box_of(point), radius)), is_near))
        visit(piece);
      if (radius >= std::min(reach(), farthest_point)) return;
    }
  }

  [[nodiscard]] std::optional<solver::Primitive> find_primitive(std::size_t element) const;
  [[nodiscard]] std::optional<solver::Primitive> recognise(std::size_t element) const;
  [[nodiscard]] const Index& index() const;
  [[nodiscard]] const solver::BoundingHierarchy& hierarchy(std::size_t element) const;

  std::vector<Element> elements_;
  Space space_;
  bool has_surfaces_ = false;
  bool is_one_solid_ = true;
  double largest_tolerance_ = 0;
  Box3 bounds_ = solver::kEmptyBox;
  SolidIndex solid_index_;
  std::vector<Conversion> conversions_;
  Lazy<Index> index_;
  Lazy<std::shared_ptr<const solver::ParametricFunction>> function_;
  Lazy<solver::BoundingHierarchy> whole_;  // Of the one box round everything.
  // An assembly has these in place of `elements_` and `conversions_`.
  std::vector<Copy> copies_;
  std::vector<Lazy<PlacedElement>> placed_;
  const Model* uncut_ = nullptr;
};

/// Throws Error if one is planar and the other is not.
void require_one_space(const Model& a, const Model& b);

}  // namespace rootbox::adapters
