// Intersects pairs of pieces, and records their hits in OCCT's parameters, classified against the
// trimming.
#pragma once

#include "intersect/patch_intersector.hpp"
#include "intersection/element_hits.hpp"

namespace rootbox::adapters {

class HitRecorder {
 public:
  HitRecorder(const CurveQuery& query, solver::Budget& budget) : query_(query), budget_(budget) {}

  /// `b` is a piece of this element of the second operand.
  void intersect(const Piece& a, std::size_t element, const Piece& b, double tolerance);
  /// Marks `a` as searched, and also as unfinished if the budget ran out.
  void finish(const Piece& a);
  ElementHits& found() { return found_; }

 private:
  [[nodiscard]] bool is_too_inexact(const ElementHit& contact, double error,
                                    double tolerance) const;
  void record(const Piece& a, std::size_t element, const Piece& b, const solver::PatchHit& local);

  const CurveQuery& query_;
  solver::Budget& budget_;
  solver::PatchIntersector intersector_;
  ElementHits found_;
};

}  // namespace rootbox::adapters
