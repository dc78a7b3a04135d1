#include "report/report.hpp"

#include <BRepAdaptor_Curve.hxx>
#include <BRep_Tool.hxx>
#include <Precision.hxx>
#include <TopExp_Explorer.hxx>

namespace rootbox::plugin {

Document report(const Stats& stats) { return {{"seconds", stats.seconds}, {"boxes", stats.boxes}}; }

Document report(const gp_Pnt& point) { return {point.X(), point.Y(), point.Z()}; }

namespace {

using plugin::report;

template <class Items, class Write>
Document array_of(const Items& items, Write write) {
  Document result = Document::array();
  for (const auto& item : items) result.push_back(write(item));
  return result;
}

Document report(const Box& box) {
  return array_of(box, [](Range side) { return Document{side.low, side.high}; });
}

const char* name_of(GeomAbs_CurveType type) {
  if (type == GeomAbs_Line) return "line";
  if (type == GeomAbs_Circle) return "circle";
  if (type == GeomAbs_Ellipse) return "ellipse";
  if (type == GeomAbs_Parabola) return "parabola";
  return type == GeomAbs_Hyperbola ? "hyperbola" : "spline";
}

const char* name_of(ExtremumKind kind) {
  if (kind == ExtremumKind::minimum) return "minimum";
  if (kind == ExtremumKind::maximum) return "maximum";
  return kind == ExtremumKind::saddle ? "saddle" : "degenerate";
}

const char* name_of(State state) {
  if (state == State::inside) return "inside";
  if (state == State::outside) return "outside";
  return state == State::on ? "on" : "unknown";
}

const char* name_of(RootStatus status) {
  if (status == RootStatus::unique) return "unique";
  return status == RootStatus::boundary ? "boundary" : "unresolved";
}

// The keys `a` and `b` of two supports, and on an assembly `a_part` and `b_part`.
Document supports_of(const TopoDS_Shape& a, const TopoDS_Shape& b, const Locator& on_a,
                     const Locator& on_b) {
  Document document = Document::object({{"a", on_a.name_of(a)}, {"b", on_b.name_of(b)}});
  if (on_a.has_parts()) document["a_part"] = on_a.part_of(a);
  if (on_b.has_parts()) document["b_part"] = on_b.part_of(b);
  return document;
}

Document report(const SectionCurve& curve, const Locator& on_a, const Locator& on_b) {
  const BRepAdaptor_Curve path(curve.edge);
  const auto end = [&](double t) {
    return Precision::IsInfinite(t) ? Document() : report(path.Value(t));
  };
  Document document{{"kind", plugin::name_of(curve.kind)},
                    {"type", name_of(path.GetType())},
                    {"tolerance", BRep_Tool::Tolerance(curve.edge)},
                    {"from", end(path.FirstParameter())},
                    {"to", end(path.LastParameter())}};
  document.update(supports_of(curve.a, curve.b, on_a, on_b));
  return document;
}

Document report(const Section& result, const Locator& on_a, const Locator& on_b) {
  const auto curve = [&](const SectionCurve& c) { return report(c, on_a, on_b); };
  const auto contour = [](const Contour& c) -> Document {
    return {{"closed", c.closed}, {"length", c.length}, {"curves", c.curves}};
  };
  const auto point = [&](const LocationPair& p) -> Document {
    return {{"a", on_a(p.a)}, {"b", on_b(p.b)}};
  };
  const auto faces = [&](const FacePair& pair) { return supports_of(pair.a, pair.b, on_a, on_b); };
  const auto region = [&](const PendingRegion& r) {
    Document document = faces(r);
    document.update({{"low", report(r.low)}, {"high", report(r.high)}});
    return document;
  };
  return {{"complete", result.complete},
          {"curves", array_of(result.curves, curve)},
          {"contours", array_of(result.contours, contour)},
          {"points", array_of(result.points, point)},
          {"overlaps", array_of(result.overlaps, faces)},
          {"pending", array_of(result.pending, region)},
          {"stats", report(result.stats)}};
}

}  // namespace

Operand Operand::of_shape(const TopoDS_Shape& part, const TopoDS_Shape& whole) {
  return {Geometry(part), whole, TopExp_Explorer(part, TopAbs_FACE).More()};
}

std::vector<Geometry> geometries_of(std::span<const Operand> operands) {
  std::vector<Geometry> result;
  for (const Operand& operand : operands) result.push_back(operand.geometry);
  return result;
}

const char* name_of(HitKind kind) { return kind == HitKind::crossing ? "crossing" : "touch"; }

const char* name_of(Passage passage) {
  if (passage == Passage::none) return "none";
  return passage == Passage::enters ? "enters" : "leaves";
}

Document report(const Distance& result, const Operand& a, const Operand& b) {
  const Locator on_a(a);
  const Locator on_b(b);
  const auto pair = [&](const LocationPair& p) -> Document {
    return {{"a", on_a(p.a)}, {"b", on_b(p.b)}};
  };
  return {{"complete", result.complete},       {"distance", result.distance},
          {"lower_bound", result.lower_bound}, {"pairs", array_of(result.pairs, pair)},
          {"continuum", result.continuum},     {"inside", result.inside},
          {"stats", report(result.stats)}};
}

Document report(const Clearance& result, const Operand& a, const Operand& b) {
  Document pair;
  if (result.pair) pair = {{"a", Locator(a)(result.pair->a)}, {"b", Locator(b)(result.pair->b)}};
  // "Not closer" would mislead a reader who stops there, so a buried part comes first.
  Document document =
      result.buried ? Document{{"buried", true}, {"inside", result.inside}} : Document::object();
  document.update({{"complete", result.complete},
                   {"closer", result.closer},
                   {"pair", pair},
                   {"inside", result.inside},
                   {"buried", result.buried},
                   {"stats", report(result.stats)}});
  return document;
}

Document report(const Extrema& result, const Operand& a, const Operand& b) {
  const Locator on_a(a);
  const Locator on_b(b);
  const auto pair = [&](const Extremum& e) -> Document {
    return {{"kind", name_of(e.kind)},
            {"distance", e.distance},
            {"a", on_a(e.a)},
            {"b", on_b(e.b)},
            {"continuum", e.continuum}};
  };
  return {{"complete", result.complete},
          {"extrema", array_of(result.extrema, pair)},
          {"stats", report(result.stats)}};
}

Document report(const RayTraps& result, std::span<const Operand> mirrors) {
  const std::vector<Locator> locators(mirrors.begin(), mirrors.end());
  const auto trap = [&](const Trap& t) -> Document {
    auto on_mirror = locators.begin();
    return {
        {"bounces", array_of(t.bounces, [&](const Location& at) { return (*on_mirror++)(at); })},
        {"length", t.length},
        {"blocked", t.blocked},
        {"continuum", t.continuum}};
  };
  return {{"complete", result.complete},
          {"traps", array_of(result.traps, trap)},
          {"stats", report(result.stats)}};
}

Document report(const Intersection& result, const Operand& a, const Operand& b) {
  const Locator on_a(a);
  const Locator on_b(b);
  const Locator& on_curves = a.has_surfaces ? on_b : on_a;
  const auto hit = [&](const Hit& h) -> Document {
    return {{"kind", name_of(h.kind)},
            {"passage", name_of(h.passage)},
            {"a", on_a(h.a)},
            {"b", on_b(h.b)}};
  };
  const auto overlap = [&](const Overlap& o) -> Document {
    return {{"from", hit(o.from)}, {"to", hit(o.to)}};
  };
  const auto stretch = [&](const Stretch& s) -> Document {
    return {{"from", on_curves(s.from)}, {"to", on_curves(s.to)}};
  };
  return {{"complete", result.complete},
          {"hits", array_of(result.hits, hit)},
          {"overlaps", array_of(result.overlaps, overlap)},
          {"pending", array_of(result.pending, stretch)},
          {"stats", report(result.stats)}};
}

Document report(const Section& result, const Operand& a, const Operand& b) {
  return report(result, Locator(a), Locator(b));
}

Document report(std::span<const Section> slices, char axis, std::span<const double> levels,
                const Operand& sliced, double seconds) {
  const Locator on_sliced(sliced);
  const Locator on_plane;
  Stats stats;
  stats.seconds = seconds;
  for (const Section& slice : slices) stats.boxes += slice.stats.boxes;
  Document document{{"complete", std::ranges::all_of(slices, &Section::complete)},
                    {"axis", std::string(1, axis)},
                    {"slices", nullptr},
                    {"stats", report(stats)}};
  auto level = levels.begin();
  document["slices"] = array_of(slices, [&](const Section& slice) {
    Document entry{{"level", *level++}};
    entry.update(report(slice, on_sliced, on_plane));
    return entry;
  });
  return document;
}

Document report(const Classification& result) {
  return {{"complete", result.complete},
          {"state", name_of(result.state)},
          {"stats", report(result.stats)}};
}

Document report(const SketchResult& result) {
  constexpr std::array kStatuses{"solved", "conflict", "stopped"};
  Document document{{"status", kStatuses.at(static_cast<std::size_t>(result.status))},
                    {"complete", result.complete},
                    {"certified", result.certified},
                    {"jumped", result.jumped},
                    {"freedom", result.freedom},
                    {"moving", result.moving},
                    {"redundant", result.redundant},
                    {"conflicts", result.conflicts},
                    {"solutions", nullptr},
                    {"measures", result.measures},
                    {"limit", nullptr},
                    {"region", report(result.region)},
                    {"stats", report(result.stats)}};
  if (result.limit) {
    constexpr std::array kCauses{"collapse", "tangency", "infinity", "redundancy"};
    document["limit"] = {{"values", result.limit->values},
                         {"cause", kCauses.at(static_cast<std::size_t>(result.limit->cause))},
                         {"ids", result.limit->ids}};
  }
  document["solutions"] = array_of(result.solutions, [](const SketchSolution& solution) {
    // Inserting by key would search all earlier ones.
    Document::object_t poses;
    poses.reserve(solution.size());
    for (const auto& [id, pose] : solution)
      poses.emplace_back(
          id, pose.radius ? Document{{"radius", *pose.radius}} : Document{{"at", pose.at}});
    return Document(std::move(poses));
  });
  return document;
}

std::map<std::string, Geometry> geometries_of(const NamedOperands& operands) {
  std::map<std::string, Geometry> geometries;
  for (const auto& [name, operand] : operands) geometries.emplace(name, operand.geometry);
  return geometries;
}

Document report(const Solution& solution, const System& system, const NamedOperands& operands) {
  std::map<std::string, Locator> locators;
  for (const auto& [name, operand] : operands) locators.emplace(name, operand);
  const auto named = [&](const NamedLocation& at) {
    Document entry{{"name", at.name}};
    entry.update(locators[at.name](at));
    return entry;
  };
  // A JSON object copies its members when it grows, so the long lists are filled in only after all
  // keys exist.
  Document document{{"complete", solution.complete},
                    {"unknowns", system.names()},
                    {"roots", nullptr},
                    {"cover", nullptr},
                    {"pending", nullptr},
                    {"stats", report(solution.stats)}};
  document["roots"] = array_of(solution.roots, [&](const Root& root) {
    Document entry{
        {"status", name_of(root.status)}, {"point", root.point}, {"box", report(root.box)}};
    if (!operands.empty()) entry["locations"] = array_of(locations(system, root), named);
    return entry;
  });
  document["cover"] = array_of(solution.cover, [](const CoverBox& part) -> Document {
    return {{"inner", part.inner}, {"box", report(part.box)}};
  });
  document["pending"] = array_of(solution.pending, [](const Box& box) { return report(box); });
  return document;
}

Method method_called(std::string_view name) {
  constexpr std::array<std::pair<std::string_view, Method>, 8> kMethods{
      {{"auto", Method::automatic},
       {"hyperplane", Method::hyperplane},
       {"naive-lp", Method::naive_lp},
       {"projected-polyhedron", Method::projected_polyhedron},
       {"bernstein-lp", Method::bernstein_lp},
       {"box-consistency", Method::box_consistency},
       {"cones", Method::cones},
       {"interval", Method::interval}}};
  std::string names;
  for (const auto& [known, method] : kMethods) {
    if (known == name) return method;
    names += (names.empty() ? "" : ", ") + std::string(known);
  }
  throw Error("there is no method '" + std::string(name) + "'; choose one of " + names);
}

LpEngine lp_engine_called(std::string_view name) {
  if (name == "auto") return LpEngine::automatic;
  if (name == "glpk") return LpEngine::glpk;
  if (name == "dense") return LpEngine::dense;
  throw Error("there is no LP engine '" + std::string(name) + "'; choose one of auto, glpk, dense");
}

}  // namespace rootbox::plugin
