// Has the solver meet two pieces, and writes down what it finds in OCCT's terms.
#pragma once

#include "intersection/element_hits.hpp"

namespace rootbox::adapters {

class HitRecorder {
 public:
  HitRecorder(const CurveQuery& query, solver::Budget& budget) : query_(query), budget_(budget) {}

  /// `b` is a piece of this element of the second operand.
  void meet(const Piece& a, std::size_t element, const Piece& b, double tolerance);
  /// Notes that `a` has met all that it should, unless the budget ran out.
  void finish(const Piece& a);
  ElementHits& trace() { return trace_; }

 private:
  [[nodiscard]] bool is_blurred(const ElementHit& contact, double error, double tolerance) const;
  void record(const Piece& a, std::size_t element, const Piece& b, const solver::PatchHit& local);

  const CurveQuery& query_;
  solver::Budget& budget_;
  solver::PatchIntersector finder_;
  ElementHits trace_;
};

}  // namespace rootbox::adapters
