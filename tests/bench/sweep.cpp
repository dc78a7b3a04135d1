// Aims at the special places of whole models: lines exactly through vertices and points of edges,
// and each edge against its own faces. It fails if a query is incomplete or misses, or if entries
// and exits do not alternate on a valid solid.
//   rootbox_sweep [FILE...]      Without files: every model of occt-misc.
#include <BRepAdaptor_Curve.hxx>
#include <BRepCheck_Analyzer.hxx>
#include <BRep_Tool.hxx>
#include <GCPnts_AbscissaPoint.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <algorithm>
#include <cstdio>
#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "io/read/model/shape_file.hpp"
#include "rootbox/rootbox.hpp"
#include "support/random.hpp"
#include "topology/shape_index.hpp"

namespace rootbox::testing {
namespace {

// In tolerances. A shorter edge may come out as a hit in place of an overlap.
constexpr double kShortEdge = 12;

struct Tally {
  int lines = 0;
  int edges = 0;
  int on_solids = 0;
  int incomplete = 0;
  int missed = 0;
  int out_of_turn = 0;
  int short_edges = 0;  // Hardly longer than their tolerance, and so no overlap.
  double slowest = 0;
  std::string slowest_query;
};

adapters::ShapeIndex parts_of(const TopoDS_Shape& shape, TopAbs_ShapeEnum type) {
  adapters::ShapeIndex parts;
  TopExp::MapShapes(shape, type, parts);
  return parts;
}

bool alternates(const Intersection& result) {
  std::multimap<double, Passage> passages;
  for (const Hit& hit : result.hits) passages.emplace(hit.a.u, hit.passage);
  for (const Overlap& overlap : result.overlaps) {
    for (const Hit& end : {overlap.from, overlap.to}) passages.emplace(end.a.u, end.passage);
  }
  bool inside = false;
  for (const auto& [u, passage] : passages) {
    if (passage == Passage::none) continue;
    if (inside == (passage == Passage::enters)) return false;
    inside = !inside;
  }
  return !inside;
}

class Sweep {
 public:
  Sweep(const std::filesystem::path& path, Tally& tally)
      : path_(path), tally_(tally), shape_(plugin::read_shape(path).shape) {}

  void run() {
    for (const TopAbs_ShapeEnum type : {TopAbs_VERTEX, TopAbs_EDGE}) shoot_at(shape_, type, false);
    for (TopExp_Explorer solids(shape_, TopAbs_SOLID); solids.More(); solids.Next()) {
      const TopoDS_Shape& solid = solids.Current();
      const bool is_closed = TopExp_Explorer(solid, TopAbs_SHELL).More() &&
                             BRep_Tool::IsClosed(TopExp_Explorer(solid, TopAbs_SHELL).Current());
      if (!is_closed || !BRepCheck_Analyzer(solid).IsValid()) continue;
      for (const TopAbs_ShapeEnum type : {TopAbs_VERTEX, TopAbs_EDGE}) shoot_at(solid, type, true);
    }
    const adapters::ShapeIndex edges = parts_of(shape_, TopAbs_EDGE);
    const adapters::ShapeIndex faces = parts_of(shape_, TopAbs_FACE);
    for (int i = 1; i <= faces.Extent(); ++i) {
      const Geometry face(faces(i));
      for (TopExp_Explorer edge(faces(i), TopAbs_EDGE); edge.More(); edge.Next()) {
        if (BRep_Tool::Degenerated(TopoDS::Edge(edge.Current()))) continue;
        const std::string query = path_.string() +
                                  ":edge:" + std::to_string(edges.FindIndex(edge.Current())) + " " +
                                  path_.string() + ":face:" + std::to_string(i);
        const Intersection result = ask(Geometry(edge.Current()), face, query);
        ++tally_.edges;
        if (result.overlaps.size() == 1 && result.hits.empty()) continue;
        const double tolerance = std::max(BRep_Tool::Tolerance(TopoDS::Edge(edge.Current())),
                                          BRep_Tool::Tolerance(TopoDS::Face(faces(i))));
        if (GCPnts_AbscissaPoint::Length(BRepAdaptor_Curve(TopoDS::Edge(edge.Current()))) <
            kShortEdge * tolerance) {
          ++tally_.short_edges;
        } else {
          complain(tally_.missed, "not one overlap", query);
        }
      }
    }
  }

 private:
  // One line in a random direction, and one along an axis, as designers' faces are.
  void shoot_at(const TopoDS_Shape& shape, TopAbs_ShapeEnum type, bool is_solid) {
    const Geometry model(shape);
    const adapters::ShapeIndex parts = parts_of(shape, type);
    for (int i = 1; i <= parts.Extent(); ++i) {
      if (type == TopAbs_EDGE && BRep_Tool::Degenerated(TopoDS::Edge(parts(i)))) continue;
      const gp_Pnt point = type == TopAbs_VERTEX ? BRep_Tool::Pnt(TopoDS::Vertex(parts(i)))
                                                 : point_of(TopoDS::Edge(parts(i)));
      gp_XYZ axis;
      axis.SetCoord(random_.whole(1, 3), 1);
      for (const gp_XYZ& d :
           {gp_XYZ{random_.between(-1, 1), random_.between(-1, 1), random_.between(-1, 1)}, axis}) {
        const std::string query =
            "line:" + text_of(point.XYZ()) + ":" + text_of(d) + " " + path_.string();
        const Intersection result = ask(Geometry(gp_Lin(point, d)), model, query);
        ++(is_solid ? tally_.on_solids : tally_.lines);
        if (is_solid && !alternates(result)) complain(tally_.out_of_turn, "out of turn", query);
      }
    }
  }

  gp_Pnt point_of(const TopoDS_Edge& edge) {
    const BRepAdaptor_Curve curve(edge);
    return curve.Value(random_.between(curve.FirstParameter(), curve.LastParameter()));
  }

  Intersection ask(const Geometry& a, const Geometry& b, const std::string& query) {
    Options options;
    options.time_limit = 10;
    Intersection result = intersect(a, b, options);
    if (!result.complete) complain(tally_.incomplete, "incomplete", query);
    if (result.complete && result.hits.empty() && result.overlaps.empty())
      complain(tally_.missed, "missed", query);
    if (result.stats.seconds > tally_.slowest) {
      tally_.slowest = result.stats.seconds;
      tally_.slowest_query = query;
    }
    return result;
  }

  static void complain(int& count, const char* fault, const std::string& query) {
    ++count;
    std::printf("%s: rootbox intersect %s\n", fault, query.c_str());
  }

  static std::string text_of(const gp_XYZ& v) {
    std::array<char, 80> text{};
    std::snprintf(text.data(), text.size(), "%.17g,%.17g,%.17g", v.X(), v.Y(), v.Z());
    return text.data();
  }

  std::filesystem::path path_;
  Tally& tally_;
  TopoDS_Shape shape_;
  Random random_{1};
};

std::vector<std::filesystem::path> all_models() {
  std::vector<std::filesystem::path> paths;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(ROOTBOX_MODELS)) {
    const std::string extension = entry.path().extension();
    if (extension == ".brep" || extension == ".rle" || extension == ".step" || extension == ".iges")
      paths.push_back(entry.path());
  }
  std::ranges::sort(paths);
  return paths;
}

}  // namespace
}  // namespace rootbox::testing

int main(int argc, char** argv) {
  using namespace rootbox::testing;
  const std::vector<std::filesystem::path> paths =
      argc > 1 ? std::vector<std::filesystem::path>(argv + 1, argv + argc) : all_models();
  Tally tally;
  for (const std::filesystem::path& path : paths) Sweep(path, tally).run();
  std::printf(
      "%zu models: %d lines, %d more at valid solids, %d edges against a face (%d too short to "
      "overlap)\n",
      paths.size(), tally.lines, tally.on_solids, tally.edges, tally.short_edges);
  std::printf("slowest: %.0f ms, rootbox intersect %s\n", 1e3 * tally.slowest,
              tally.slowest_query.c_str());
  std::printf("%d incomplete, %d missed, %d out of turn\n", tally.incomplete, tally.missed,
              tally.out_of_turn);
  return tally.incomplete + tally.missed + tally.out_of_turn == 0 ? 0 : 1;
}
