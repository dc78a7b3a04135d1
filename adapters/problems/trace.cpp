#include "problems/trace.hpp"

#include <algorithm>
#include <utility>

namespace rootbox::adapters {
namespace {

using solver::Meeting;
using solver::Side;

// Two endless operands can meet anywhere, and nothing but their own parameters bounds the search.
// The curve is cut into shells of growing radius round its origin, so that each piece's rounding
// error is in proportion to its distance. Past the horizon, doubles are farther apart than the
// default tolerance and nearly parallel operands cannot be told apart: only crossings count there.
constexpr double kShellRatio = 64;
constexpr double kHorizon = 0x1p30;
constexpr double kLastShell = 0x1p54;

class Tracer {
 public:
  Tracer(const Query& query, solver::Budget& budget) : query_(query), budget_(budget) {}

  Trace run() && {
    const Form& form = query_.curve().form;
    const Conic* conic = form.curve() != nullptr ? form.curve()->open_conic() : nullptr;
    if (form.dimension() == Dimension::point) {
      follow({Patch::segment(form.bounds(), form.bounds()), {}});
    } else if (conic != nullptr && is_bounded(query_.b.bounds())) {
      follow(form.pieces_within(Model::roomy(widened(query_.b.bounds(), query_.tolerance()))));
    } else if (conic != nullptr && query_.a.is_endless(query_.source)) {
      follow_shells(*conic, form.ranges()[0]);
    } else {
      follow(query_.a.pieces(query_.source));
    }
    return std::move(trace_);
  }

 private:
  void follow_shells(const Conic& conic, Interval range) {
    Interval done = Interval::empty();
    for (double radius = kShellRatio; radius <= kLastShell; radius *= kShellRatio) {
      past_horizon_ = radius > kHorizon && !done.is_empty();
      const Interval next =
          intersection(range, conic.range_within(widened(conic.origin, radius), {}));
      if (next.is_empty()) continue;
      if (done.is_empty()) {
        follow(conic.pieces(next));
      } else {
        if (next.low < done.low) follow(conic.pieces({next.low, done.low}));
        if (done.high < next.high) follow(conic.pieces({done.high, next.high}));
      }
      done = hull(done, next);
    }
  }

  void follow(std::span<const Piece> pieces) {
    for (const Piece& piece : pieces) follow(piece);
  }

  void follow(const Piece& a) {
    const solver::Sleeve sleeve(a.patch, query_.tolerance());
    query_.b.find_elements(sleeve, [&](std::size_t element) {
      if (budget_.is_stopped()) return;
      query_.b.find_pieces(element, sleeve, [&](const Piece& b) { meet(a, element, b); });
    });
    if (budget_.is_stopped()) trace_.unsearched.push_back(a.spans[0].range);
  }

  void meet(const Piece& a, std::size_t element, const Piece& b) {
    finder_.find(a.patch, b.patch, query_.tolerance(element), budget_);
    const bool crossings_only = past_horizon_ && query_.b.is_endless(element);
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
    }
    if (query_.b.elements()[element].is_reversed()) meeting.sense = -meeting.sense;
    finding.side = query_.b.locate(element, meeting.enclosure[1], meeting.enclosure[2]);
    if (local.proved) return;

    finding.extent =
        hull(box_of(a.patch.point(local.reach[0].low)), box_of(a.patch.point(local.reach[0].high)));
    finding.may_hide_root =
        finding.side == Side::outside && !local.is_miss &&
        query_.b.locate(element, meeting.reach[1], meeting.reach[2]) != Side::outside;
  }

  const Query& query_;
  solver::Budget& budget_;
  solver::MeetingFinder finder_;
  Trace trace_;
  bool past_horizon_ = false;
};

}  // namespace

Trace trace(const Query& query, solver::Budget& budget) { return Tracer(query, budget).run(); }

}  // namespace rootbox::adapters
