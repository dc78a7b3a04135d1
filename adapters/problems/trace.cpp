#include "problems/trace.hpp"

#include <algorithm>
#include <utility>

namespace rootbox::adapters {
namespace {

using solver::Meeting;
using solver::Side;

// Two endless operands can meet anywhere, and nothing but their own parameters bounds the search.
// The curve is cut into shells of growing radius round its origin, so that each piece's rounding
// error is in proportion to its distance. The horizon lies this far beyond both operands' origins.
// Past it, doubles are farther apart than the default tolerance and nearly parallel operands cannot
// be told apart: only crossings count there.
constexpr double kHorizon = 0x1p30;
constexpr double kShellRatio = 64;
constexpr double kLastShell = 0x1p54;

class Tracer {
 public:
  Tracer(const Query& query, solver::Budget& budget) : query_(query), budget_(budget) {}

  Trace run() && {
    const Form& form = query_.curve().form;
    const Conic* conic = form.curve() != nullptr ? form.curve()->open_conic() : nullptr;
    if (form.dimension() == Dimension::point) {
      follow(pieces_over({}));
    } else if (conic != nullptr && is_bounded(query_.b.bounds())) {
      follow(form.pieces_within(Model::roomy(widened(query_.b.bounds(), query_.tolerance()))));
    } else if (conic != nullptr && query_.a.is_endless(query_.source)) {
      follow_shells(*conic);
    } else {
      follow(query_.a.pieces(query_.source));
    }
    return std::move(trace_);
  }

  Trace run_along_border(std::size_t face, Interval part) && {
    for (const Piece& a : pieces_over(part)) {
      for (const std::size_t element : query_.b.elements()[face].border) {
        const double tolerance = query_.tolerance(face) + query_.b.elements()[element].tolerance;
        query_.b.find_pieces(element, solver::Sleeve(a.patch, query_.tolerance(face)),
                             [&](const Piece& b) { meet(a, element, b, tolerance); });
      }
    }
    return std::move(trace_);
  }

 private:
  [[nodiscard]] std::vector<Piece> pieces_over(Interval part) const {
    const Form& form = query_.curve().form;
    if (form.dimension() != Dimension::point) {
      return form.pieces({intersection(part, form.ranges()[0])});
    }
    return {{Patch::segment(form.bounds(), form.bounds()), {}}};
  }

  void follow_shells(const Conic& conic) {
    Interval done = Interval::empty();
    for (double radius = kShellRatio; radius <= kLastShell; radius *= kShellRatio) {
      const Interval next = conic.range_within(widened(conic.origin, radius), {});
      if (next.is_empty()) continue;
      if (done.is_empty()) {
        follow(pieces_over(next));
      } else {
        shell_ = {middle(conic.origin), radius};
        if (next.low < done.low) follow(pieces_over({next.low, done.low}));
        if (done.high < next.high) follow(pieces_over({done.high, next.high}));
      }
      done = hull(done, next);
    }
  }

  [[nodiscard]] bool is_past_horizon(std::size_t element) const {
    if (shell_.radius <= kHorizon || !query_.b.is_endless(element)) return false;
    const Vec3 origin = query_.b.elements()[element].form.anchor().patch.origin();
    return shell_.radius / kShellRatio > 2 * length(origin - shell_.centre);
  }

  void follow(std::span<const Piece> pieces) {
    for (const Piece& piece : pieces) follow(piece);
  }

  void follow(const Piece& a) {
    const solver::Sleeve sleeve(a.patch, query_.tolerance());
    query_.b.find_elements(sleeve, [&](std::size_t element) {
      if (budget_.is_stopped()) return;
      query_.b.find_pieces(element, sleeve,
                           [&](const Piece& b) { meet(a, element, b, query_.tolerance(element)); });
    });
    if (budget_.is_stopped()) trace_.unsearched.push_back(a.spans[0].range);
  }

  void meet(const Piece& a, std::size_t element, const Piece& b, double tolerance) {
    finder_.find(a.patch, b.patch, tolerance, budget_);
    const bool crossings_only = is_past_horizon(element);
    for (const Meeting& meeting : finder_.meetings()) {
      if (meeting.proved || !crossings_only) record(a, element, b, meeting);
    }
    if (crossings_only) return;
    for (const solver::Cell& cell : finder_.pending()) {
      trace_.gaps.push_back({element, a.spans[0].over(cell[0])});
    }
  }

  void record(const Piece& a, std::size_t element, const Piece& b, const Meeting& local) {
    Finding& finding = trace_.findings.emplace_back();
    finding.element = element;
    finding.on_a = a.patch.point(local.at[0]);
    finding.on_b = b.patch.point(local.at[1], local.at[2]);
    Meeting& meeting = finding.meeting = local;
    const std::array<Span, 3> spans{a.spans[0], b.spans[0], b.spans[1]};
    for (std::size_t j = 0; j < spans.size(); ++j) {
      meeting.at[j] = spans[j].at(local.at[j]);
      meeting.enclosure[j] = spans[j].over(local.proved ? local.enclosure[j] : local.at[j]);
      meeting.reach[j] = spans[j].over(local.reach[j]);
      finding.is_on_rim = finding.is_on_rim || local.enclosure[j].high >= 1 ||
                          (local.enclosure[j].low <= 0 && local.enclosure[j].width() > 0);
    }
    if (query_.b.elements()[element].is_reversed()) meeting.sense = -meeting.sense;
    finding.side = query_.b.locate(element, meeting.enclosure[1], meeting.enclosure[2]);
    if (local.proved) return;

    finding.extent =
        hull(box_of(a.patch.point(local.reach[0].low)), box_of(a.patch.point(local.reach[0].high)));
    finding.may_reach_face =
        finding.side == Side::outside && !local.is_halo &&
        query_.b.locate(element, meeting.reach[1], meeting.reach[2]) != Side::outside;
  }

  const Query& query_;
  solver::Budget& budget_;
  solver::MeetingFinder finder_;
  Trace trace_;
  struct Shell {
    Vec3 centre;
    double radius = 0;
  } shell_;
};

}  // namespace

Trace trace(const Query& query, solver::Budget& budget) { return Tracer(query, budget).run(); }

Trace trace_border(const Query& query, std::size_t face, Interval part, solver::Budget& budget) {
  return Tracer(query, budget).run_along_border(face, part);
}

}  // namespace rootbox::adapters
