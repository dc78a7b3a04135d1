#include "sketch/model/shapes.hpp"

#include <BRepBndLib.hxx>
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepClass_FaceClassifier.hxx>
#include <BRepGProp.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Bnd_Box.hxx>
#include <GProp_GProps.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_Circle.hxx>
#include <Geom_Ellipse.hxx>
#include <Geom_Line.hxx>
#include <Geom_Plane.hxx>
#include <TopoDS.hxx>
#include <algorithm>
#include <numbers>

#include "sketch/model/sampling.hpp"
#include "topology/model.hpp"

namespace rootbox::adapters {
namespace {

// A curve of the sketch, as an edge in the graph of shared vertices.
struct GraphEdge {
  Handle(Geom_Curve) curve;
  Interval range;
  bool is_planar = true;
  TopoDS_Edge edge{};
  std::array<std::size_t, 2> ends{};
  bool is_used = false;
};

struct Loop {
  TopoDS_Wire wire;  // Anticlockwise.
  TopoDS_Face face;
  gp_Pnt point;
  double area = 0;
  Bnd_Box box{};
  bool is_hole = false;
};

class ShapeBuilder {
 public:
  explicit ShapeBuilder(const SketchDefinition& definition)
      : definition_(definition), surface_(new Geom_Plane(definition.plane())) {}

  SketchShapes run() && {
    for (const Entity& entity : definition_.entities) {
      if (entity.kind != EntityKind::point && !entity.is_construction)
        naming("entity", entity.id, [&] { add_edge(entity); });
    }
    // Open wires start at vertices of a degree other than 2. The edges that remain form closed
    // wires.
    for (const bool is_closed : {false, true}) {
      for (std::size_t vertex = 0; vertex < vertices_.size(); ++vertex) {
        if ((edges_at_[vertex].size() == 2) != is_closed) continue;
        for (const std::size_t graph_edge : edges_at_[vertex]) add_wire(vertex, graph_edge);
      }
    }
    add_faces();
    return std::move(shapes_);
  }

 private:
  [[nodiscard]] gp_XYZ vector(const Vec3& v) const {
    const gp_Ax3& plane = definition_.plane();
    return v.x * plane.XDirection().XYZ() + v.y * plane.YDirection().XYZ() +
           v.z * plane.Direction().XYZ();
  }
  [[nodiscard]] gp_Pnt point(const Vec3& p) const {
    return definition_.plane().Location().XYZ() + vector(p);
  }

  [[nodiscard]] GraphEdge conic_of(const Entity& entity) const {
    const EllipticArc conic(definition_, entity);
    const double a = length(conic.x);
    const double b = length(conic.y);
    if (!(std::min(a, b) > kDefaultTolerance)) throw Error("it has no size");
    const gp_Ax2 frame(point(conic.centre), vector(conic.x).Crossed(vector(conic.y)),
                       vector(a >= b || entity.kind < EntityKind::ellipse ? conic.x : conic.y));
    if (entity.kind < EntityKind::ellipse) return {new Geom_Circle(frame, a), conic.angles};
    // OCCT measures the parameter from the major axis.
    const double shift = a >= b ? 0 : std::numbers::pi / 2;
    return {new Geom_Ellipse(frame, std::max(a, b), std::min(a, b)),
            {conic.angles.low - shift, conic.angles.high - shift}};
  }

  [[nodiscard]] GraphEdge spline_of(const Entity& entity) const {
    const SketchSpline spline = completed(*entity.spline);
    const int count = static_cast<int>(spline.knots.size()) - spline.degree - 1;
    NCollection_Array1<gp_Pnt> poles(1, count);
    NCollection_Array1<double> weights(1, count);
    for (int i = 0; i < count; ++i) {
      const std::size_t pole = static_cast<std::size_t>(i) % spline.poles.size();
      poles(i + 1) = point(definition_.point_of(entity, pole));
      weights(i + 1) = definition_.weight_of(entity, pole);
    }
    std::vector<double> knots = spline.knots;
    knots.erase(std::ranges::unique(knots).begin(), knots.end());
    std::vector<int> multiplicities;
    for (const double knot : knots)
      multiplicities.push_back(static_cast<int>(std::ranges::count(spline.knots, knot)));
    const int last = static_cast<int>(knots.size());
    return {
        new Geom_BSplineCurve(poles, weights, NCollection_Array1<double>(knots[0], 1, last),
                              NCollection_Array1<int>(multiplicities[0], 1, last), spline.degree),
        entity.expression->domain()[0]};
  }

  [[nodiscard]] GraphEdge curve_of(const Entity& entity) const {
    if (entity.kind != EntityKind::line)
      return entity.spline ? spline_of(entity) : conic_of(entity);
    const Vec3 from = definition_.point_of(entity, 0);
    const Vec3 to = definition_.point_of(entity, 1);
    if (!(length(to - from) > kDefaultTolerance)) throw Error("it has no size");
    return {new Geom_Line(point(from), vector(to - from)),
            {0, length(to - from)},
            from.z == 0 && to.z == 0};
  }

  // The vertex at p, which is new unless an earlier end coincides with p.
  std::size_t vertex_at(const gp_Pnt& p) {
    // Far from the origin, the solver's residuals exceed OCCT's absolute tolerance.
    constexpr double kRelativeTolerance = 1e-10;
    // Vertices are sorted along an oblique direction, in which few points of a drawing tie.
    constexpr double kKeyY = 0.618;
    constexpr double kKeyZ = 0.414;
    const double tolerance = std::max(kDefaultTolerance, kRelativeTolerance * p.XYZ().Modulus());
    const double key = p.X() + kKeyY * p.Y() + kKeyZ * p.Z();
    for (auto near = by_key_.lower_bound(key - 2 * tolerance);
         near != by_key_.end() && near->first <= key + 2 * tolerance; ++near) {
      if (BRep_Tool::Pnt(vertices_[near->second]).Distance(p) <= tolerance) return near->second;
    }
    builder_.MakeVertex(vertices_.emplace_back(), p, tolerance);
    edges_at_.emplace_back();
    return by_key_.emplace(key, vertices_.size() - 1)->second;
  }

  void add_edge(const Entity& entity) {
    GraphEdge graph_edge = curve_of(entity);
    graph_edge.ends = {vertex_at(graph_edge.curve->Value(graph_edge.range.low)),
                       vertex_at(graph_edge.curve->Value(graph_edge.range.high))};
    BRepBuilderAPI_MakeEdge maker(graph_edge.curve, vertices_[graph_edge.ends[0]],
                                  vertices_[graph_edge.ends[1]], graph_edge.range.low,
                                  graph_edge.range.high);
    if (!maker.IsDone()) throw Error("OCCT cannot make an edge of it");
    shapes_.edges[entity.id] = graph_edge.edge = maker.Edge();
    for (const std::size_t end : graph_edge.ends) edges_at_[end].push_back(graph_edges_.size());
    graph_edges_.push_back(std::move(graph_edge));
  }

  void add_wire(std::size_t start, std::size_t first) {
    if (graph_edges_[first].is_used) return;
    TopoDS_Wire wire;
    builder_.MakeWire(wire);
    std::size_t vertex = start;
    bool is_planar = true;
    for (std::size_t next = first; !graph_edges_[next].is_used;) {
      GraphEdge& graph_edge = graph_edges_[next];
      graph_edge.is_used = true;
      is_planar = is_planar && graph_edge.is_planar;
      const bool is_forward = graph_edge.ends[0] == vertex;
      builder_.Add(wire, is_forward ? graph_edge.edge : graph_edge.edge.Reversed());
      vertex = graph_edge.ends[is_forward ? 1 : 0];
      if (edges_at_[vertex].size() == 2)
        next = edges_at_[vertex][edges_at_[vertex][0] == next ? 1 : 0];
    }
    wire.Closed(vertex == start);
    shapes_.wires.push_back(wire);
    if (vertex == start && is_planar)
      add_loop(wire, graph_edges_[first].curve->Value(graph_edges_[first].range.middle()));
  }

  [[nodiscard]] TopoDS_Face face_within(const TopoDS_Wire& wire) const {
    TopoDS_Face face;
    builder_.MakeFace(face, surface_, kDefaultTolerance);
    builder_.Add(face, wire);
    return face;
  }

  void add_loop(const TopoDS_Wire& wire, const gp_Pnt& point) {
    GProp_GProps properties;
    BRepGProp::SurfaceProperties(face_within(wire), properties);
    const TopoDS_Wire outer = properties.Mass() < 0 ? TopoDS::Wire(wire.Reversed()) : wire;
    Loop& loop =
        loops_.emplace_back(Loop{outer, face_within(outer), point, std::abs(properties.Mass())});
    BRepBndLib::Add(wire, loop.box);
  }

  // A loop's parent is the smallest loop that contains it. A loop is a hole if its parent is not.
  void add_faces() {
    std::ranges::stable_sort(loops_, std::greater(), &Loop::area);
    std::vector<TopoDS_Face> faces(loops_.size());
    for (std::size_t i = 0; i < loops_.size(); ++i) {
      Loop& loop = loops_[i];
      for (std::size_t j = i; j-- > 0;) {
        if (loops_[j].box.IsOut(loop.point) ||
            BRepClass_FaceClassifier(loops_[j].face, loop.point, kDefaultTolerance).State() !=
                TopAbs_IN)
          continue;
        loop.is_hole = !loops_[j].is_hole;
        if (loop.is_hole) builder_.Add(faces[j], loop.wire.Reversed());
        break;
      }
      if (!loop.is_hole) shapes_.faces.push_back(faces[i] = face_within(loop.wire));
    }
  }

  const SketchDefinition& definition_;
  Handle(Geom_Surface) surface_;
  BRep_Builder builder_;
  std::vector<GraphEdge> graph_edges_;
  std::vector<TopoDS_Vertex> vertices_;
  std::vector<std::vector<std::size_t>> edges_at_;  // The edges at each vertex.
  std::multimap<double, std::size_t> by_key_;
  std::vector<Loop> loops_;
  SketchShapes shapes_;
};

}  // namespace

SketchShapes shapes_of(const SketchDefinition& definition) {
  return ShapeBuilder(definition).run();
}

}  // namespace rootbox::adapters
