#include "topology/trim.hpp"

#include <BRep_Tool.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Vertex.hxx>
#include <algorithm>
#include <cmath>
#include <iterator>
#include <optional>
#include <span>
#include <utility>

#include "geometry/read/read.hpp"
#include "rootbox/error.hpp"

namespace rootbox::adapters {
namespace {

// An edge of a wire, with its ends in the parameter plane.
struct Link {
  TrimCurve curve;
  gp_Pnt2d from;
  gp_Pnt2d to;
  double tolerance;  // Of the vertex at `to`.
};

// A wire lists its edges in any order. Those that are INTERNAL or EXTERNAL bound nothing.
std::vector<Link> links_of(const TopoDS_Shape& wire, const TopoDS_Face& face) {
  std::vector<Link> links;
  for (TopExp_Explorer explorer(wire, TopAbs_EDGE); explorer.More(); explorer.Next()) {
    const TopoDS_Edge& edge = TopoDS::Edge(explorer.Current());
    const bool reversed = edge.Orientation() == TopAbs_REVERSED;
    if (!reversed && edge.Orientation() != TopAbs_FORWARD) continue;
    double first = 0;
    double last = 0;
    const Handle(Geom2d_Curve) pcurve = BRep_Tool::CurveOnSurface(edge, face, first, last);
    if (pcurve.IsNull()) throw Error("an edge has no curve on the face; ShapeFix_Face adds one");
    const ParametricGeometry geometry = read_curve(*pcurve, read_range(first, last));
    if (!geometry.ranges()[0].is_bounded())
      throw Error("a face with an endless edge is not supported");
    if (reversed) std::swap(first, last);
    const TopoDS_Vertex end = TopExp::LastVertex(edge, true);
    links.push_back({{geometry, reversed},
                     pcurve->Value(first),
                     pcurve->Value(last),
                     end.IsNull() ? BRep_Tool::Tolerance(edge) : BRep_Tool::Tolerance(end)});
  }
  return links;
}

// Throws Error unless a straight line in the parameter plane may close the gap after `link`. Such a
// line is right where two pcurves miss each other slightly, and across a pole that lacks its
// degenerate edge. It is wrong for a wire that goes round a surface with no seam. That case shows
// in space: the line's ends are close together, but its middle is far from them.
void check_gap(const Link& link, const gp_Pnt2d& next, const TopoDS_Face& face) {
  // A gap in the parameters below this is taken for sloppiness, without evaluating the surface.
  constexpr double kSmallGap = 1e-3;
  // Over a sloppy gap the middle is about as near as the far end, so this ratio leaves much room.
  constexpr double kFarRatio = 100;
  if (link.to.Distance(next) < kSmallGap) return;
  TopLoc_Location location;
  const Handle(Geom_Surface)& surface = BRep_Tool::Surface(face, location);
  const auto point = [&](const gp_XY& at) { return surface->Value(at.X(), at.Y()); };
  const gp_Pnt start = point(link.to.XY());
  const double gap = std::max(start.Distance(point(next.XY())), link.tolerance);
  if (start.Distance(point(0.5 * (link.to.XY() + next.XY()))) > kFarRatio * gap) {
    throw Error("a wire goes round the surface without a seam; ShapeFix_Face adds one");
  }
}

// Joins the links into loops: each end is followed by the nearest start in the parameter plane.
// Shared vertices cannot tell the order at a seam, or where a loop touches itself.
void join_into_loops(std::span<Link> links, const TopoDS_Face& face, Loops& loops) {
  std::size_t head = 0;
  for (std::size_t i = 0; i < links.size(); ++i) {
    if (i == head) loops.emplace_back();
    loops.back().push_back(links[i].curve);
    const auto gap_to = [&](const Link& link) { return links[i].to.SquareDistance(link.from); };
    const std::span<Link> rest = links.subspan(i + 1);
    // Ends within this squared distance are joined, which spares an ordered wire the quadratic
    // search.
    constexpr double kJoined = 1e-18;
    if (!rest.empty() && gap_to(rest[0]) > kJoined) {
      std::swap(rest[0], *std::ranges::min_element(rest, {}, gap_to));
    }
    // A loop closes early only if its own start is ten times nearer than any other link's, so that
    // a short last edge is not left out.
    constexpr double kSquaredRatio = 100;
    const bool closes =
        rest.empty() || kSquaredRatio * gap_to(links[head]) + kJoined < gap_to(rest[0]);
    check_gap(links[i], closes ? links[head].from : rest[0].from, face);
    if (closes) head = i + 1;
  }
}

}  // namespace

std::vector<Patch> arcs_of(const TrimCurve& curve) {
  std::vector<Patch> arcs;
  for (Piece& piece : curve.pcurve.pieces())
    arcs.push_back(curve.reversed ? piece.patch.reversed() : std::move(piece.patch));
  if (curve.reversed) std::ranges::reverse(arcs);
  return arcs;
}

Loops read_loops(const TopoDS_Face& face) {
  const TopoDS_Face forward = TopoDS::Face(face.Oriented(TopAbs_FORWARD));
  Loops loops;
  for (TopExp_Explorer wire(forward, TopAbs_WIRE); wire.More(); wire.Next()) {
    std::vector<Link> links = links_of(wire.Current(), forward);
    join_into_loops(links, forward, loops);
  }
  return loops;
}

Ranges ranges_around(const Loops& loops, const Ranges& natural) {
  // As a share of the range: far above rounding errors, yet it adds next to no surface.
  constexpr double kMargin = 1e-6;
  Box3 box = solver::kEmptyBox;
  for (const Loop& loop : loops) {
    for (const TrimCurve& curve : loop) box = hull(box, curve.pcurve.bounds());
  }
  const auto with_margin = [](Interval range, Interval ends) {
    // Files give the latitude of a pole to ten digits or so.
    constexpr double kRounding = 1e-9;
    Interval wide = widened(range, kMargin * range.width());
    if (std::abs(range.low - ends.low) <= kRounding || range.low > ends.low)
      wide.low = std::max(wide.low, ends.low);
    if (std::abs(range.high - ends.high) <= kRounding || range.high < ends.high)
      wide.high = std::min(wide.high, ends.high);
    return wide.is_empty() ? range : wide;
  };
  return {with_margin(box.x, natural[0]), with_margin(box.y, natural[1])};
}

solver::Side Trim::locate(Interval u, Interval v) const {
  const solver::TrimmingRegion& region = region_.get([&] {
    std::vector<std::vector<Patch>> arcs;
    for (const Loop& loop : loops_) {
      arcs.emplace_back();
      for (const TrimCurve& curve : loop)
        std::ranges::move(arcs_of(curve), std::back_inserter(arcs.back()));
    }
    return solver::TrimmingRegion(std::move(arcs));
  });
  const solver::Side side = region.locate(u, v);
  if (side == solver::Side::boundary || !are_all_holes_) return side;
  return side == solver::Side::inside ? solver::Side::outside : solver::Side::inside;
}

}  // namespace rootbox::adapters
