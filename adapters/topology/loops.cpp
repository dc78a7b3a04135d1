#include "topology/loops.hpp"

#include <BRep_CurveRepresentation.hxx>
#include <BRep_TEdge.hxx>
#include <BRep_Tool.hxx>
#include <Geom_Plane.hxx>
#include <TopExp.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Iterator.hxx>
#include <TopoDS_Vertex.hxx>
#include <algorithm>
#include <optional>
#include <span>
#include <utility>

#include "geometry/read/downcast.hpp"
#include "geometry/read/read.hpp"
#include "rootbox/error.hpp"

namespace rootbox::adapters {
namespace {

// An edge of a wire, with its ends in the parameter plane.
struct Link {
  TrimCurve curve;
  gp_Pnt2d from;
  gp_Pnt2d to;
  TopoDS_Edge edge;
};

// Encloses the dot product with each vector of the box.
Interval along(const Box3& v, const gp_Dir& direction) {
  const Vec3 axis = read_vector(direction.XYZ());
  const Vec3 corner{v.x.low, v.y.low, v.z.low};
  return widened(Interval(dot(corner, axis)),
                 solver::padded(dot(widths(v) + 4 * solver::kRoundoff * abs(corner), abs(axis))));
}

gp_Pnt2d point_of(const ParametricGeometry& pcurve, double t) {
  const Conic& conic = *pcurve.curve()->conic();
  const Vec3 point = conic.kind == Conic::Kind::line ? middle(conic.origin) + t * middle(conic.x)
                                                     : pcurve.point(t);
  return {point.x, point.y};
}

// The pcurves of a face's edges.
class PcurveReader {
 public:
  explicit PcurveReader(const TopoDS_Face& face)
      : face_(face),
        surface_(BRep_Tool::Surface(face, location_)),
        plane_(downcast<Geom_Plane>(*surface_)) {}

  [[nodiscard]] Link link_of(const TopoDS_Edge& edge) const {
    const bool reversed = edge.Orientation() == TopAbs_REVERSED;
    if (std::optional<ParametricGeometry> conic = projected_conic(edge)) {
      const auto [low, high] = conic->ranges()[0];
      const gp_Pnt2d from = point_of(*conic, reversed ? high : low);
      const gp_Pnt2d to = point_of(*conic, reversed ? low : high);
      return {{std::move(*conic), reversed}, from, to, edge};
    }
    double first = 0;
    double last = 0;
    const Handle(Geom2d_Curve) pcurve = BRep_Tool::CurveOnSurface(edge, face_, first, last);
    if (pcurve.IsNull()) throw Error("an edge has no curve on the face; ShapeFix_Face adds one");
    ParametricGeometry geometry = read_curve(*pcurve, read_range(first, last));
    if (!geometry.ranges()[0].is_bounded())
      throw Error("a face with an endless edge is not supported");
    if (reversed) std::swap(first, last);
    return {{std::move(geometry), reversed}, pcurve->Value(first), pcurve->Value(last), edge};
  }

 private:
  // An edge need not store its pcurve on a plane. OCCT then projects its curve, which for a conic
  // takes far longer than this.
  [[nodiscard]] std::optional<ParametricGeometry> projected_conic(const TopoDS_Edge& edge) const {
    if (plane_ == nullptr) return std::nullopt;
    const TopLoc_Location relative = location_.Predivided(edge.Location());
    for (const auto& stored : static_cast<const BRep_TEdge&>(*edge.TShape()).Curves()) {
      if (stored->IsCurveOnSurface(surface_, relative)) return std::nullopt;
    }
    TopLoc_Location location;
    double first = 0;
    double last = 0;
    const Handle(Geom_Curve)& curve = BRep_Tool::Curve(edge, location, first, last);
    const Interval range = curve.IsNull() ? Interval::whole() : read_range(first, last);
    if (!range.is_bounded()) return std::nullopt;
    ParametricGeometry in_space = read_curve(*curve, range);
    if (in_space.curve()->conic() == nullptr) return std::nullopt;
    if (location != location_)
      in_space = in_space.placed(read_placement(location.Predivided(location_).Transformation()));
    const Conic& conic = *in_space.curve()->conic();
    const gp_Ax3& frame = plane_->Position();
    const auto in_plane = [&](const Box3& v) {
      return Box3{along(v, frame.XDirection()), along(v, frame.YDirection()), 0};
    };
    const Conic projected{conic.kind, in_plane(conic.origin - read_box(frame.Location())),
                          in_plane(conic.x),
                          conic.kind == Conic::Kind::line ? Box3{} : in_plane(conic.y)};
    return ParametricGeometry(Curve(projected), {range});
  }

  const TopoDS_Face& face_;
  TopLoc_Location location_;
  const Handle(Geom_Surface) & surface_;
  const Geom_Plane* plane_;  // Null for any other surface.
};

// A wire lists its edges in any order. Those that are INTERNAL or EXTERNAL bound nothing.
void read_links(const TopoDS_Shape& wire, const PcurveReader& reader, std::vector<Link>& links) {
  links.clear();
  links.reserve(static_cast<std::size_t>(wire.NbChildren()));
  for (TopoDS_Iterator part(wire); part.More(); part.Next()) {
    const TopAbs_Orientation way = part.Value().Orientation();
    if (part.Value().ShapeType() == TopAbs_EDGE &&
        (way == TopAbs_FORWARD || way == TopAbs_REVERSED))
      links.push_back(reader.link_of(TopoDS::Edge(part.Value())));
  }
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
  const TopoDS_Vertex end = TopExp::LastVertex(link.edge, true);
  const double gap =
      std::max(start.Distance(point(next.XY())),
               end.IsNull() ? BRep_Tool::Tolerance(link.edge) : BRep_Tool::Tolerance(end));
  if (start.Distance(point(0.5 * (link.to.XY() + next.XY()))) > kFarRatio * gap) {
    throw Error("a wire goes round the surface without a seam; ShapeFix_Face adds one");
  }
}

// Joins the links into loops: each end is followed by the nearest start in the parameter plane.
// Shared vertices cannot tell the order at a seam, or where a loop touches itself.
void join_into_loops(std::span<Link> links, const TopoDS_Face& face, Loops& loops) {
  std::size_t head = 0;
  for (std::size_t i = 0; i < links.size(); ++i) {
    if (i == head) loops.emplace_back().reserve(links.size() - i);
    loops.back().push_back(std::move(links[i].curve));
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
  // Pcurves do not depend on where the face is placed, and composing locations takes time.
  const TopoDS_Face forward = TopoDS::Face(face.Located({}).Oriented(TopAbs_FORWARD));
  const PcurveReader reader(forward);
  Loops loops;
  loops.reserve(static_cast<std::size_t>(forward.NbChildren()));
  std::vector<Link> links;
  for (TopoDS_Iterator wire(forward); wire.More(); wire.Next()) {
    if (wire.Value().ShapeType() != TopAbs_WIRE) continue;
    read_links(wire.Value(), reader, links);
    join_into_loops(links, forward, loops);
  }
  return loops;
}

}  // namespace rootbox::adapters
