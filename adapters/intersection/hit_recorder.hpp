// Has the solver meet two pieces, and writes down what it finds in OCCT's terms.
#pragma once

#include "intersection/element_hits.hpp"

namespace rootbox::adapters {

class Recorder {
 public:
  Recorder(const Query& query, solver::Budget& budget) : query_(query), budget_(budget) {}

  /// `b` is a piece of this element of the second operand.
  void meet(const Piece& a, std::size_t element, const Piece& b, double tolerance);
  /// Notes that `a` has met all that it should, unless the budget ran out.
  void finish(const Piece& a);
  Trace& trace() { return trace_; }

 private:
  [[nodiscard]] bool is_blurred(const Finding& contact, double error, double tolerance) const;
  void record(const Piece& a, std::size_t element, const Piece& b, const solver::Meeting& local);

  const Query& query_;
  solver::Budget& budget_;
  solver::MeetingFinder finder_;
  Trace trace_;
};

}  // namespace rootbox::adapters
