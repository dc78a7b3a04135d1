#include "topology/element.hpp"

#include <BRep_Tool.hxx>
#include <Geom_RectangularTrimmedSurface.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Vertex.hxx>
#include <string>
#include <unordered_map>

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

// An edge or a face before its location is applied.
struct Prototype {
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
  if (const auto* trimmed = dynamic_cast<const Geom_RectangularTrimmedSurface*>(&surface))
    return natural_ranges(*trimmed->BasisSurface());
  const Ranges own = own_ranges(surface);
  return {surface.IsUPeriodic() ? Interval::whole() : own[0],
          surface.IsVPeriodic() ? Interval::whole() : own[1]};
}

Prototype read_trimmed(const TopoDS_Face& face, const Geom_Surface& surface) {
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

// Reads each edge and face once, however many placed copies of it there are.
class Prototypes {
 public:
  Element read(const TopoDS_Edge& edge) {
    TopLoc_Location location;
    double first = 0;
    double last = 0;
    const Handle(Geom_Curve)& curve = BRep_Tool::Curve(edge, location, first, last);
    if (curve.IsNull()) throw Error("it has no curve in space; BRepLib::BuildCurves3d adds one");
    return placed(edge, location, BRep_Tool::Tolerance(edge),
                  [&] { return Prototype{read_curve(*curve, read_range(first, last))}; });
  }

  Element read(const TopoDS_Face& face) {
    TopLoc_Location location;
    const Handle(Geom_Surface)& surface = BRep_Tool::Surface(face, location);
    if (surface.IsNull()) throw Error("it has no surface; a mesh is not supported");
    Element element = placed(face, location, BRep_Tool::Tolerance(face),
                             [&] { return read_trimmed(face, *surface); });
    // IsNegative() sees only a negative scale, and not a matrix that mirrors.
    element.is_mirrored = face.Location().Transformation().VectorialPart().Determinant() < 0;
    return element;
  }

 private:
  template <class Read>
  Element placed(const TopoDS_Shape& part, const TopLoc_Location& location, double tolerance,
                 Read read) {
    auto found = known_.find(part.TShape().get());
    if (found == known_.end()) found = known_.emplace(part.TShape().get(), read()).first;
    const auto& [geometry, trim] = found->second;
    Element element(geometry.placed(read_placement(location.Transformation())), part, tolerance);
    element.trim = trim;
    return element;
  }

  std::unordered_map<const TopoDS_TShape*, Prototype> known_;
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

class Reader {
 public:
  explicit Reader(const TopoDS_Shape& shape) : shape_(shape) {}

  std::vector<Element> read() && {
    for (const TopoDS_Edge& edge : edges_in_order(shape_)) {
      add(TopExp::FirstVertex(edge, true));
      if (!BRep_Tool::Degenerated(edge)) add(edge);
      add(TopExp::LastVertex(edge, true));
    }
    for (const TopAbs_ShapeEnum type : {TopAbs_VERTEX, TopAbs_FACE}) {
      for (TopExp_Explorer explorer(shape_, type); explorer.More(); explorer.Next()) {
        add(explorer.Current());
      }
    }
    uses_.resize(elements_.size());
    for (Element& element : elements_) link_to_border(element);
    mark_joints();
    mark_solids(shape_, indices_, elements_);
    return std::move(elements_);
  }

 private:
  void add(const TopoDS_Shape& part) {
    if (part.IsNull() || indices_.Contains(part)) return;
    indices_.Add(part);
    try {
      if (part.ShapeType() == TopAbs_VERTEX) {
        elements_.push_back(read_vertex(TopoDS::Vertex(part)));
      } else if (part.ShapeType() == TopAbs_EDGE) {
        elements_.push_back(prototypes_.read(TopoDS::Edge(part)));
      } else {
        elements_.push_back(prototypes_.read(TopoDS::Face(part)));
      }
      read_number(elements_.back().tolerance);
    } catch (const Error& error) {
      throw Error(name_of(part) + ": " + error.what());
    }
  }

  void link_to_border(Element& element) {
    for (const TopAbs_ShapeEnum type : {TopAbs_EDGE, TopAbs_VERTEX}) {
      if (type <= element.support.ShapeType()) continue;
      for (TopExp_Explorer explorer(element.support, type); explorer.More(); explorer.Next()) {
        const auto number = static_cast<std::size_t>(indices_.FindIndex(explorer.Current()));
        if (number == 0) continue;
        element.border.push_back(number - 1);
        elements_[number - 1].is_border = true;
        if (type == TopAbs_EDGE || element.support.ShapeType() == TopAbs_EDGE) {
          uses_[number - 1].add(explorer.Current().Orientation());
        }
      }
    }
    std::ranges::sort(element.border);
    element.border.erase(std::unique(element.border.begin(), element.border.end()),
                         element.border.end());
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
  Prototypes prototypes_;
  std::vector<Element> elements_;
  std::vector<Uses> uses_;
};

}  // namespace

std::vector<Element> read_elements(const TopoDS_Shape& shape) { return Reader(shape).read(); }

}  // namespace rootbox::adapters
