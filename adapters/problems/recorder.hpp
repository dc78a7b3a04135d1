// Has the solver meet two pieces, and writes down what it finds in OCCT's terms.
#pragma once

#include <cstdint>
#include <set>
#include <utility>

#include "problems/trace.hpp"

namespace rootbox::adapters {

class Recorder {
 public:
  enum class Keep : std::uint8_t {
    all,
    points,  ///< Nothing but crossings if the pieces run together.
    crossings,
  };

  Recorder(const Query& query, solver::Budget& budget) : query_(query), budget_(budget) {}

  /// `b` is a piece of this element of the second operand.
  void meet(const Piece& a, std::size_t element, const Piece& b, double tolerance,
            Keep keep = Keep::all);
  /// Notes that `a` has met all that it should, unless the budget ran out.
  void finish(const Piece& a);
  Trace& trace() { return trace_; }

 private:
  void record(const Piece& a, std::size_t element, const Piece& b, const solver::Meeting& local);

  const Query& query_;
  solver::Budget& budget_;
  solver::MeetingFinder finder_;
  Trace trace_;
  std::set<std::pair<std::size_t, bool>>
      merged_;  // Elements, each with a direction along the curve.
};

}  // namespace rootbox::adapters
