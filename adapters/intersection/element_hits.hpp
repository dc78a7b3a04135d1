// The first step of an intersection: the solver's hits of one curve with a whole model, in
// OCCT's parameters and classified against the trimming.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "intersect/patch_hit.hpp"
#include "limits/budget.hpp"
#include "topology/model.hpp"

namespace rootbox::adapters {

/// One edge, vertex, curve or point of operand a, against all of b.
struct CurveQuery {
  const Model& a;
  std::size_t source;
  const Model& b;
  double option_tolerance;
  bool wants_first = false;

  [[nodiscard]] const Element& curve() const { return a.element(source); }
  [[nodiscard]] bool is_closed() const;
  /// The tolerance without that of any element of b.
  [[nodiscard]] double tolerance() const { return std::max(option_tolerance, curve().tolerance); }
  [[nodiscard]] double tolerance(std::size_t element) const {
    return std::max(tolerance(), b.element(element).tolerance);
  }
};

/// A hit of the curve with one element of b. Its parameters are OCCT's, not those of the patches.
struct ElementHit {
  std::size_t element = 0;  ///< Of b.
  solver::PatchHit patch_hit;
  Vec3 on_a;
  Vec3 on_b;
  /// Where a root, or a contact's closest approach, lies on its face.
  solver::Side side = solver::Side::inside;
  /// For a root: whether it may lie on the boundary of a piece, so that a crossing also depends on
  /// the next piece.
  bool is_on_patch_boundary = false;
  /// For a contact that lies outside: whether its reach may still hold a point of the face.
  bool may_reach_face = false;
};

/// A range of a's parameter that the search of one element left undecided.
struct UndecidedRange {
  std::size_t element = 0;
  Interval range;
};

struct ElementHits {
  std::vector<ElementHit> element_hits;
  std::vector<UndecidedRange> undecided;
  std::vector<Interval> unsearched;  ///< Against any element.
  Interval searched = Interval::empty();
  /// An overlap that reaches an end of this range goes on beyond what doubles can tell.
  Interval horizon = Interval::whole();
};

/// The curve against every element of b.
ElementHits find_hits(const CurveQuery& query, solver::Budget& budget);

/// These rising ranges of the curve against every element of b. The rest must be clear of b.
ElementHits find_hits_within(const CurveQuery& query, std::span<const Interval> ranges,
                             solver::Budget& budget);

using ElementFilter = std::function<bool(std::size_t)>;
/// The curve against those elements of b that `is_wanted` accepts, or against all if it is empty.
ElementHits find_hits_on(const CurveQuery& query, solver::Budget& budget,
                         const ElementFilter& is_wanted);

/// Each of these parts of the curve against the later ones, with b the same model as a.
ElementHits find_hits_among(const CurveQuery& query, std::span<const Piece> parts,
                            solver::Budget& budget);

/// Whether the curve's point at t, which is near the face's surface, lies within its trimming.
/// Empty if that is undecided.
std::optional<bool> lies_on(const CurveQuery& query, std::size_t face, double t,
                            solver::Budget& budget);

/// `part` of the curve against a face's edges and vertices. Each may stray from the trimming by its
/// own tolerance, which is therefore added to the face's: where the curve comes within the
/// tolerance of the trimming, there is an element hit.
ElementHits find_border_hits(const CurveQuery& query, std::size_t face, Interval part,
                             solver::Budget& budget);

}  // namespace rootbox::adapters
