#include "topology/element.hpp"

#include <BRep_Tool.hxx>
#include <Geom_RectangularTrimmedSurface.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Iterator.hxx>
#include <TopoDS_Vertex.hxx>
#include <string>

#include "geometry/read/downcast.hpp"
#include "geometry/read/read.hpp"
#include "rootbox/error.hpp"
#include "topology/edge_order.hpp"
#include "topology/shape_index.hpp"
#include "topology/signed_area.hpp"
#include "topology/solid_index.hpp"

namespace rootbox::adapters {
namespace {

Element read_vertex(const TopoDS_Vertex& vertex) {
  return Element({read_box(BRep_Tool::Pnt(vertex)), {}}, vertex, BRep_Tool::Tolerance(vertex));
}

// A face before its location is applied.
struct TrimmedSurface {
  ParametricGeometry geometry;
  std::shared_ptr<const Trim> trim{};
};

// One period, centred on the holes, so that the seam stays as far from them as it can.
Interval period_around(Interval holes, double period) {
  return {holes.middle() - period / 2, holes.middle() + period / 2};
}

// The ranges up to the surface's own ends and poles. A face may reach past the ends of a
// Geom_RectangularTrimmedSurface, so those are ignored.
Ranges natural_ranges(const Geom_Surface& surface) {
  if (const auto* trimmed = downcast<Geom_RectangularTrimmedSurface>(surface))
    return natural_ranges(*trimmed->BasisSurface());
  const Ranges own = own_ranges(surface);
  return {surface.IsUPeriodic() ? Interval::whole() : own[0],
          surface.IsVPeriodic() ? Interval::whole() : own[1]};
}

TrimmedSurface read_trimmed(const TopoDS_Face& face, const Geom_Surface& surface) {
  Ranges ranges = own_ranges(surface);
  const bool endless = !ranges[0].is_bounded() || !ranges[1].is_bounded();
  const auto has_loose_edge = [&] {
    for (TopExp_Explorer edge(face, TopAbs_EDGE); edge.More(); edge.Next()) {
      if (!TopExp_Explorer(edge.Current(), TopAbs_VERTEX).More()) return true;
    }
    return false;
  };
  // The wires of a whole endless cylinder or cone hold only its seam, and trim nothing.
  Loops loops;
  if (!(endless && BRep_Tool::NaturalRestriction(face) && has_loose_edge())) {
    loops = read_loops(face);
  }
  const bool only_holes = !loops.empty() && are_all_holes(loops);
  if (!loops.empty()) {
    const Ranges around = ranges_around(loops, natural_ranges(surface));
    if (!only_holes) ranges = around;
    if (only_holes && surface.IsUPeriodic())
      ranges[0] = period_around(around[0], surface.UPeriod());
    if (only_holes && surface.IsVPeriodic())
      ranges[1] = period_around(around[1], surface.VPeriod());
  }
  if (loops.empty()) return {read_surface(surface, ranges)};
  return {read_surface(surface, ranges),
          std::make_shared<const Trim>(std::move(loops), only_holes)};
}

// Reads edges and faces where their locations put them.
class PlacedReader {
 public:
  Element read(const TopoDS_Edge& edge) {
    TopLoc_Location location;
    double first = 0;
    double last = 0;
    const Handle(Geom_Curve)& curve = BRep_Tool::Curve(edge, location, first, last);
    if (curve.IsNull()) throw Error("it has no curve in space; BRepLib::BuildCurves3d adds one");
    return Element(placed(read_curve(*curve, read_range(first, last)), location), edge,
                   BRep_Tool::Tolerance(edge));
  }

  Element read(const TopoDS_Face& face) {
    TopLoc_Location location;
    const Handle(Geom_Surface)& surface = BRep_Tool::Surface(face, location);
    if (surface.IsNull()) throw Error("it has no surface; a mesh is not supported");
    TrimmedSurface trimmed = read_trimmed(face, *surface);
    Element element(placed(std::move(trimmed.geometry), location), face,
                    BRep_Tool::Tolerance(face));
    element.trim = std::move(trimmed.trim);
    // IsNegative() sees only a negative scale, and not a matrix that mirrors.
    element.is_mirrored = !face.Location().IsIdentity() &&
                          face.Location().Transformation().VectorialPart().Determinant() < 0;
    return element;
  }

 private:
  ParametricGeometry placed(ParametricGeometry geometry, const TopLoc_Location& location) {
    if (location.IsIdentity()) return geometry;
    if (location != last_location_) {
      last_location_ = location;
      last_placement_ = read_placement(location.Transformation());
    }
    return geometry.placed(last_placement_);
  }

  TopLoc_Location last_location_;
  Placement last_placement_;
};

// Counts the uses of an edge by faces, or of a vertex by edges.
struct Uses {
  int forward = 0;
  int all = 0;

  void add(TopAbs_Orientation orientation) {
    forward += orientation == TopAbs_FORWARD ? 1 : 0;
    ++all;
  }
  [[nodiscard]] bool is_one_each_way() const { return forward == 1 && all == 2; }
};

// A face that is listed twice counts twice.
std::size_t count_faces(const TopoDS_Shape& shape) {
  if (shape.ShapeType() >= TopAbs_FACE) return shape.ShapeType() == TopAbs_FACE ? 1 : 0;
  if (shape.ShapeType() == TopAbs_SHELL) return static_cast<std::size_t>(shape.NbChildren());
  std::size_t count = 0;
  for (TopoDS_Iterator part(shape, false, false); part.More(); part.Next())
    count += count_faces(part.Value());
  return count;
}

class Reader {
 public:
  explicit Reader(const TopoDS_Shape& shape) : shape_(shape) {}

  std::vector<Element> read() && {
    // Elements are large, and growing the list would copy them.
    constexpr std::size_t kUsualElementsOfFace = 6;
    const std::size_t expected = kUsualElementsOfFace * count_faces(shape_);
    elements_.reserve(expected);
    uses_.reserve(expected);
    face_edges_.reserve(expected);
    indices_.ReSize(static_cast<int>(expected));
    for (const TopoDS_Edge& edge : edges_in_order(shape_)) add_edge(edge);
    add_all(shape_);
    mark_joints();
    mark_solids(shape_, indices_, face_edges_, elements_);
    return std::move(elements_);
  }

 private:
  void add_all(const TopoDS_Shape& shape) {
    if (shape.ShapeType() == TopAbs_VERTEX) {
      add_vertex(shape);
    } else if (shape.ShapeType() == TopAbs_EDGE) {
      add_edge(TopoDS::Edge(shape));
    } else if (shape.ShapeType() == TopAbs_FACE) {
      add_face(TopoDS::Face(shape));
    } else {
      for (TopoDS_Iterator part(shape); part.More(); part.Next()) add_all(part.Value());
    }
  }

  // The part's index. `read` makes its element, unless it has one.
  template <class Read>
  std::size_t add(const TopoDS_Shape& part, Read read) {
    const auto index = static_cast<std::size_t>(indices_.Add(part) - 1);
    if (index < elements_.size()) return index;
    try {
      elements_.push_back(read());
      read_number(elements_.back().tolerance);
    } catch (const Error& error) {
      throw Error(name_of(part) + ": " + error.what());
    }
    uses_.emplace_back();
    return index;
  }

  std::size_t add_vertex(const TopoDS_Shape& vertex) {
    return add(vertex, [&] { return read_vertex(TopoDS::Vertex(vertex)); });
  }

  // Empty for a degenerate edge, of which only the vertices are added.
  std::optional<std::size_t> add_edge(const TopoDS_Edge& edge) {
    if (const int known = indices_.FindIndex(edge); known > 0)
      return static_cast<std::size_t>(known - 1);
    const bool is_degenerate = BRep_Tool::Degenerated(edge);
    vertices_.clear();
    for (TopoDS_Iterator vertex(edge); vertex.More(); vertex.Next())
      vertices_.push_back(vertex.Value());
    std::vector<std::size_t> border;
    border.reserve(vertices_.size());
    const auto add_vertices = [&](bool at_start) {
      for (const TopoDS_Shape& vertex : vertices_) {
        if ((vertex.Orientation() == TopAbs_FORWARD) != at_start) continue;
        border.push_back(add_vertex(vertex));
        if (!is_degenerate) uses_[border.back()].add(vertex.Orientation());
      }
    };
    add_vertices(true);
    const auto index = is_degenerate
                           ? std::nullopt
                           : std::optional(add(edge, [&] { return geometry_.read(edge); }));
    add_vertices(false);
    if (index) set_border(*index, std::move(border));
    return index;
  }

  void add_face(const TopoDS_Face& face) {
    if (indices_.Contains(face)) return;
    const std::size_t first_use = face_edges_.size();
    std::vector<std::size_t> border;
    add_to_border(face, border);
    const std::size_t index = add(face, [&] { return geometry_.read(face); });
    for (FaceEdge& use : std::span(face_edges_).subspan(first_use)) use.face = index;
    set_border(index, std::move(border));
  }

  // Adds the edges and vertices of a face, a wire or a degenerate edge.
  void add_to_border(const TopoDS_Shape& shape, std::vector<std::size_t>& border) {
    // An edge of a wire brings two vertices.
    if (border.empty()) border.reserve(3 * static_cast<std::size_t>(shape.NbChildren()));
    for (TopoDS_Iterator parts(shape); parts.More(); parts.Next()) {
      const TopoDS_Shape& part = parts.Value();
      if (part.ShapeType() == TopAbs_VERTEX) {
        border.push_back(add_vertex(part));
      } else if (const std::optional<std::size_t> edge = part.ShapeType() == TopAbs_EDGE
                                                             ? add_edge(TopoDS::Edge(part))
                                                             : std::nullopt) {
        uses_[*edge].add(part.Orientation());
        face_edges_.push_back({0, *edge, part.Orientation()});
        border.push_back(*edge);
        border.insert(border.end(), elements_[*edge].border.begin(), elements_[*edge].border.end());
      } else {
        add_to_border(part, border);
      }
    }
  }

  void set_border(std::size_t index, std::vector<std::size_t> border) {
    std::ranges::sort(border);
    border.erase(std::unique(border.begin(), border.end()), border.end());
    for (const std::size_t part : border) elements_[part].is_border = true;
    elements_[index].border = std::move(border);
  }

  void mark_joints() {
    for (std::size_t i = 0; i < elements_.size(); ++i) {
      elements_[i].is_joint = uses_[i].is_one_each_way();
    }
    // A vertex on the edge of a face is a joint if all of its edges are. The first pass marks the
    // vertices of joints, and the second unmarks those of the other edges.
    for (const bool joints : {true, false}) {
      for (const Element& edge : elements_) {
        if (edge.geometry.dimension() != Dimension::curve || !edge.is_border) continue;
        if (edge.is_joint != joints) continue;
        for (const std::size_t vertex : edge.border) elements_[vertex].is_joint = joints;
      }
    }
  }

  [[nodiscard]] std::string name_of(const TopoDS_Shape& part) const {
    ShapeIndex same_type;
    TopExp::MapShapes(shape_, part.ShapeType(), same_type);
    const std::string number = std::to_string(same_type.FindIndex(part));
    if (part.ShapeType() == TopAbs_VERTEX) return "vertex " + number;
    return (part.ShapeType() == TopAbs_EDGE ? "edge " : "face ") + number;
  }

  const TopoDS_Shape& shape_;
  ShapeIndex indices_;
  PlacedReader geometry_;
  std::vector<Element> elements_;
  std::vector<Uses> uses_;
  std::vector<FaceEdge> face_edges_;
  std::vector<TopoDS_Shape> vertices_;  // Only a buffer.
};

}  // namespace

std::vector<Element> read_elements(const TopoDS_Shape& shape) { return Reader(shape).read(); }

}  // namespace rootbox::adapters
