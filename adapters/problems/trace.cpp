#include "problems/trace.hpp"

#include <algorithm>
#include <utility>

#include "problems/recorder.hpp"

namespace rootbox::adapters {
namespace {

// Two endless operands can meet anywhere, and nothing but their own parameters bounds the search.
// The curve is cut into shells of growing radius round its origin, so that each piece's rounding
// error is in proportion to its distance. Past the first horizon that error is above the tolerance,
// and operands that are parallel cannot be told from ones that coincide. Past the second, nor can a
// tangency from a miss.
constexpr double kOverlapHorizon = 0x1p43;  // In tolerances.
constexpr double kTouchHorizon = 0x1p30;
constexpr double kShellRatio = 64;
constexpr double kLastShell = 0x1p54;

std::vector<Piece> pieces_over(const Form& form, Interval part) {
  if (form.dimension() == Dimension::point)
    return {{Patch::segment(form.bounds(), form.bounds()), {}}};
  return form.pieces({intersection(part, form.ranges()[0])});
}

class Tracer {
 public:
  Tracer(const Query& query, solver::Budget& budget, const ElementFilter& is_wanted)
      : query_(query), budget_(budget), is_wanted_(is_wanted), recorder_(query, budget) {}

  Trace run() && {
    const Form& form = query_.curve().form;
    const bool is_open = form.curve() != nullptr && form.curve()->is_open();
    if (form.dimension() == Dimension::point) {
      follow(pieces_over(form, {}));
    } else if (is_open && is_bounded(query_.b.bounds())) {
      follow(form.pieces_within(Model::roomy(widened(query_.b.bounds(), query_.tolerance()))));
    } else if (is_open && query_.a.is_endless(query_.source)) {
      follow_shells();
    } else {
      follow(query_.a.pieces(query_.source));
    }
    return std::move(recorder_.trace());
  }

 private:
  void follow_shells() {
    const Form& form = query_.curve().form;
    centre_ = form.anchor().patch.origin();
    Interval done = Interval::empty();
    for (radius_ = kShellRatio; radius_ <= kLastShell; radius_ *= kShellRatio) {
      const Interval next = hull(done, form.ranges_within(widened(box_of(centre_), radius_))[0]);
      if (done.is_empty()) {
        follow(pieces_over(form, next));
      } else {
        if (next.low < done.low) follow(pieces_over(form, {next.low, done.low}));
        if (done.high < next.high) follow(pieces_over(form, {done.high, next.high}));
      }
      done = next;
    }
  }

  [[nodiscard]] Recorder::Keep what_counts(std::size_t element) const {
    if (radius_ <= kShellRatio || !query_.b.is_endless(element)) return Recorder::Keep::all;
    if (radius_ <= std::min(kTouchHorizon, kOverlapHorizon * query_.tolerance(element)))
      return Recorder::Keep::all;
    const Vec3 origin = query_.b.elements()[element].form.anchor().patch.origin();
    if (radius_ / kShellRatio <= 2 * length(origin - centre_)) return Recorder::Keep::all;
    return radius_ <= kTouchHorizon ? Recorder::Keep::points : Recorder::Keep::crossings;
  }

  void follow(std::span<const Piece> pieces) {
    // Shells and reversed edges do not come in the order of the result.
    if (!query_.wants_first || radius_ > 0 || query_.curve().is_reversed()) {
      for (const Piece& piece : pieces) follow(piece);
      return;
    }
    const int parts = pieces.size() == 1 ? 8 : 1;
    for (const Piece& piece : pieces) {
      for (int k = 0; k < parts; ++k) {
        follow(piece.part({Interval(1.0 * k / parts, (k + 1.0) / parts), Interval(0, 1)}));
        if (has_a_whole_hit()) return;
      }
    }
  }

  // Whether some contact lies on b, and none may go on beyond what was searched.
  bool has_a_whole_hit() {
    const Trace& trace = recorder_.trace();
    const auto is_on_b = [](const Finding& f) {
      return !f.meeting.is_halo && f.side != solver::Side::outside;
    };
    const auto goes_on = [&](const Finding& f) {
      return f.meeting.reach[0].high >= trace.searched.high;
    };
    return std::ranges::any_of(trace.findings, is_on_b) &&
           std::ranges::none_of(trace.findings, goes_on);
  }

  void follow(const Piece& a) {
    const solver::Sleeve sleeve(a.patch, query_.tolerance());
    query_.b.find_elements(sleeve, [&](std::size_t element) {
      if (budget_.is_stopped() || (is_wanted_ && !is_wanted_(element))) return;
      const Recorder::Keep keep = what_counts(element);
      query_.b.find_pieces(element, sleeve, [&](const Piece& b) {
        recorder_.meet(a, element, b, query_.tolerance(element), keep);
      });
    });
    recorder_.finish(a);
  }

  const Query& query_;
  solver::Budget& budget_;
  const ElementFilter& is_wanted_;
  Recorder recorder_;
  Vec3 centre_;
  double radius_ = 0;  // Of the current shell, if there are shells.
};

// `part` of the curve against one element.
void trace_element(const Query& query, std::size_t element, std::span<const Piece> part,
                   double tolerance, Recorder& recorder) {
  for (const Piece& a : part) {
    query.b.find_pieces(element, solver::Sleeve(a.patch, tolerance),
                        [&](const Piece& b) { recorder.meet(a, element, b, tolerance); });
    recorder.finish(a);
  }
}

}  // namespace

bool Query::is_closed() const {
  const Form& form = curve().form;
  const Interval range = form.ranges()[0];
  return range.is_bounded() &&
         length(form.point(range.low) - form.point(range.high)) <= tolerance();
}

Trace trace(const Query& query, solver::Budget& budget) { return trace_against(query, budget, {}); }

Trace trace_against(const Query& query, solver::Budget& budget, const ElementFilter& is_wanted) {
  return Tracer(query, budget, is_wanted).run();
}

Trace trace_border(const Query& query, std::size_t face, Interval part, solver::Budget& budget) {
  Recorder recorder(query, budget);
  const std::vector<Piece> pieces = pieces_over(query.curve().form, part);
  for (const std::size_t element : query.b.elements()[face].border) {
    trace_element(query, element, pieces,
                  query.tolerance(face) + query.b.elements()[element].tolerance, recorder);
  }
  return std::move(recorder.trace());
}

Trace trace_among(const Query& query, std::span<const Piece> parts, solver::Budget& budget) {
  std::vector<Box3> boxes;
  for (const Piece& part : parts) boxes.push_back(part.patch.bounds());
  const solver::Hierarchy hierarchy(boxes);
  Recorder recorder(query, budget);
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const solver::Sleeve sleeve(parts[i].patch,
                                2 * query.tolerance());  // Parts at a cusp may be all halo.
    hierarchy.find(
        [&](const solver::CentredBox& box) { return !budget.is_stopped() && sleeve.may_meet(box); },
        [&](std::size_t j) {
          if (j > i) recorder.meet(parts[i], query.source, parts[j], query.tolerance());
        });
    recorder.finish(parts[i]);
  }
  return std::move(recorder.trace());
}

bool lies_on(const Query& query, std::size_t face, double t, solver::Budget& budget) {
  const Box3 point = box_of(query.curve().form.point(t));
  Recorder recorder(query, budget);
  trace_element(query, face, std::array{Piece{Patch::segment(point, point), {}}},
                solver::kHalo * query.tolerance(face), recorder);
  const auto rank = [](const Finding& f) { return f.meeting.gap; };
  const std::vector<Finding>& findings = recorder.trace().findings;
  if (findings.empty()) return false;
  // A seam or a pole gives the nearest point several parameters, of which any may be the face's.
  const Finding& nearest = *std::ranges::min_element(findings, {}, rank);
  return std::ranges::any_of(findings, [&](const Finding& f) {
    return f.side != solver::Side::outside &&
           length(f.on_b - nearest.on_b) <= query.tolerance(face) / 4;
  });
}

}  // namespace rootbox::adapters
