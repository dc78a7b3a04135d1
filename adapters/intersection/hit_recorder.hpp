// Intersects pairs of pieces, and records their hits in OCCT's parameters, classified against the
// trimming.
#pragma once

#include "intersect/patch_intersector.hpp"
#include "intersect/segment_primitive.hpp"
#include "intersection/element_hits.hpp"

namespace rootbox::adapters {

class HitRecorder {
 public:
  HitRecorder(const CurveQuery& query, solver::Budget& budget);

  /// `b` is a piece of this element of the second operand.
  void intersect(const Piece& a, std::size_t element, const Piece& b, double tolerance);
  /// `a` against a whole element, in closed form if the element is a primitive, and `a` is straight
  /// or a circular arc on it. `fat_line` holds `a` and the tolerance.
  void intersect(const Piece& a, const solver::FatLine& fat_line, std::size_t element,
                 double tolerance);
  /// Marks `a` as searched, and also as unfinished if the budget ran out.
  void finish(const Piece& a);
  ElementHits& found() { return found_; }

 private:
  [[nodiscard]] bool is_too_inexact(const ElementHit& contact, double error,
                                    double tolerance) const;
  bool intersect_in_closed_form(const Piece& a, std::size_t element, double tolerance);
  bool intersect_as_arc(const Piece& a, std::size_t element, double tolerance);
  bool record_on_spline(std::size_t element, const solver::Primitive& primitive);
  ElementHit& add_hit(std::size_t element, const solver::PatchHit& hit);
  void locate(ElementHit& element_hit) const;
  void record(const Piece& a, std::size_t element, const Piece& b, const solver::PatchHit& local);

  const CurveQuery& query_;
  solver::Budget& budget_;
  solver::PatchIntersector intersector_;
  std::optional<solver::Segment> line_;        // The curve, if it is straight.
  const solver::Primitive* circle_ = nullptr;  // The curve, if it is circular.
  std::vector<solver::PatchHit> closed_form_hits_;
  ElementHits found_;
};

}  // namespace rootbox::adapters
