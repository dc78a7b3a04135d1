// A face or a bare surface as one operand of a section: its primitive, its patches near the other
// face, and where a point lies on it.
#pragma once

#include <bitset>
#include <optional>
#include <vector>

#include "topology/model.hpp"

namespace rootbox::adapters {

/// The point of a surface that is nearest to some other.
struct Foot {
  solver::Parameters at{};
  Vec3 point;
  solver::Parameters speeds{};  ///< The length that a change of 1 in each parameter stands for.
  Vec3 normal;                  ///< Along the cross product of the derivatives, and of any length.
  const Piece* piece = nullptr;
  solver::Parameters on_piece{};
};

/// A box, as a volume for `Model::find_elements`.
struct BoxVolume {
  solver::CentredBox box;

  [[nodiscard]] bool may_meet(const solver::CentredBox& other) const {
    return box.distance_to(other) == 0;
  }
  [[nodiscard]] BoxVolume moved(const solver::Isometry& by) const { return {box.moved(by)}; }
};

/// Only one thread may use it at a time.
class SectionFace {
 public:
  /// Only the part of the face in `region` matters. The model must outlive this object.
  SectionFace(const Model& model, std::size_t element, const Box3& region);

  [[nodiscard]] const Model& model() const { return *model_; }
  [[nodiscard]] std::size_t index() const { return index_; }
  [[nodiscard]] const Element& element() const { return model_->element(index_); }
  /// The primitive that the face is or lies on, if any. A cone may have both of its nappes.
  [[nodiscard]] const solver::Primitive* primitive() const;
  /// The primitive, if the face also has its parameters.
  [[nodiscard]] const solver::Primitive* exact_primitive() const;

  void set_region(const Box3& region) { region_ = region; }
  /// The pieces that meet the region.
  [[nodiscard]] const std::vector<const Piece*>& pieces();

  /// On the untrimmed surface, if it comes within `reach`. Of several parameters for one point, as
  /// on a seam, those that go on from `previous` are taken.
  std::optional<Foot> foot(const Vec3& point, double reach, const Foot* previous = nullptr);
  /// Whether the face comes within about `slack` of a foot.
  [[nodiscard]] bool holds(const Foot& foot, double slack) const;

  /// Whether the face goes on from a foot along `way`, and against it, for `step` or more.
  std::bitset<2> sides_held(const Foot& foot, const Vec3& way, double step);
  /// The place on the vertex or the edge that holds a foot, or else on the face.
  [[nodiscard]] Place place_of(const Foot& foot, double tolerance) const;

 private:
  [[nodiscard]] Foot foot_on_primitive(const Vec3& point, const Foot* previous) const;
  std::optional<Foot> foot_on_pieces(const Vec3& point, double reach, const Foot* previous);

  const Model* model_;
  std::size_t index_;
  Box3 region_;
  std::unique_ptr<const solver::Primitive> double_cone_;
  std::vector<Piece> own_pieces_;  // If the model does not keep them.
  std::optional<std::vector<const Piece*>> pieces_;
};

/// The edges and vertices of a face whose boxes meet this one, rising.
std::vector<std::size_t> border_within(const Model& model, std::size_t face, const Box3& box);

}  // namespace rootbox::adapters
