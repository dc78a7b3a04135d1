// Presents an element to the solver as a trimmed primitive, whose distance is a closed form.
#pragma once

#include <functional>
#include <optional>

#include "distance/closest/primitive_foot.hpp"
#include "topology/model.hpp"

namespace rootbox::adapters {

/// The primitive that stands for an element in a search at this tolerance, or null. The search
/// finds only feet within the element, so a surface qualifies only if edges or nothing at all bound
/// it.
const solver::Primitive* distance_primitive(const Model& model, std::size_t element,
                                            double tolerance);

class PrimitiveTarget {
 public:
  /// The model must outlive this object. `primitive` is the element's `distance_primitive`.
  PrimitiveTarget(const Model& model, std::size_t element, const solver::Primitive& primitive);
  PrimitiveTarget(const PrimitiveTarget&) = delete;
  PrimitiveTarget& operator=(const PrimitiveTarget&) = delete;
  ~PrimitiveTarget() = default;

  [[nodiscard]] const solver::TrimmedPrimitive& trimmed() const { return trimmed_; }
  /// False if some foot was taken to be off the element without a proof.
  [[nodiscard]] bool is_decided() const { return is_decided_; }

  /// The parameters of a curve's ends that no vertex stands for. A vertex does if it is within
  /// `limit`, and `gap` rises to its distance.
  [[nodiscard]] std::array<std::optional<double>, 2> loose_ends(double limit, double& gap) const;

 private:
  // Whether the element is a spline that was recognised, and has parameters of its own.
  [[nodiscard]] bool is_recognised() const { return trimmed_.inversion != nullptr; }

  const Model& model_;
  std::size_t element_;
  std::function<solver::Side(const solver::Square&)> trimming_;
  std::function<std::optional<solver::SurfacePoint>(const Vec3&)> inversion_;
  solver::TrimmedPrimitive trimmed_;
  bool is_decided_ = true;
};

}  // namespace rootbox::adapters
