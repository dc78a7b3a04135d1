#include "report/report.hpp"

#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopTools_IndexedMapOfShape.hxx>

namespace rootbox::plugin {
namespace {

// Writes the locations on one operand.
class Locator {
 public:
  explicit Locator(const Operand& operand) {
    if (operand.whole.IsNull()) return;
    TopExp::MapShapes(operand.whole, TopAbs_VERTEX, vertices_);
    TopExp::MapShapes(operand.whole, TopAbs_EDGE, edges_);
    TopExp::MapShapes(operand.whole, TopAbs_FACE, faces_);
  }

  Document operator()(const Location& at) const {
    return {{"point", {at.point.X(), at.point.Y(), at.point.Z()}},
            {"support", name_of(at.support)},
            {"u", at.u},
            {"v", at.v}};
  }

 private:
  [[nodiscard]] Document name_of(const TopoDS_Shape& support) const {
    if (support.IsNull()) return nullptr;
    if (support.ShapeType() == TopAbs_VERTEX) return {"vertex", vertices_.FindIndex(support)};
    if (support.ShapeType() == TopAbs_EDGE) return {"edge", edges_.FindIndex(support)};
    return {"face", faces_.FindIndex(support)};
  }

  TopTools_IndexedMapOfShape vertices_;
  TopTools_IndexedMapOfShape edges_;
  TopTools_IndexedMapOfShape faces_;
};

template <class Items, class Write>
Document array_of(const Items& items, Write write) {
  Document result = Document::array();
  for (const auto& item : items) result.push_back(write(item));
  return result;
}

Document report(const Stats& stats) { return {{"seconds", stats.seconds}, {"boxes", stats.boxes}}; }

Document report(const Box& box) {
  return array_of(box, [](Range side) { return Document{side.low, side.high}; });
}

const char* name_of(Passage passage) {
  if (passage == Passage::none) return "none";
  return passage == Passage::enters ? "enters" : "leaves";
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

}  // namespace

Operand Operand::of_shape(const TopoDS_Shape& part, const TopoDS_Shape& whole) {
  return {Geometry(part), whole, TopExp_Explorer(part, TopAbs_FACE).More()};
}

Document report(const Intersection& result, const Operand& a, const Operand& b) {
  const Locator on_a(a);
  const Locator on_b(b);
  const Locator& on_curves = a.has_surfaces ? on_b : on_a;
  const auto hit = [&](const Hit& h) -> Document {
    return {{"kind", h.kind == HitKind::crossing ? "crossing" : "touch"},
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

Document report(const Classification& result) {
  return {{"complete", result.complete},
          {"state", name_of(result.state)},
          {"stats", report(result.stats)}};
}

Document report(const Solution& solution, const System& system) {
  // An object copies its members when it grows, so the long lists go into a finished one.
  Document document{{"complete", solution.complete},
                    {"unknowns", system.names()},
                    {"roots", nullptr},
                    {"cover", nullptr},
                    {"pending", nullptr},
                    {"stats", report(solution.stats)}};
  document["roots"] = array_of(solution.roots, [](const Root& root) -> Document {
    return {{"status", name_of(root.status)}, {"point", root.point}, {"box", report(root.box)}};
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

}  // namespace rootbox::plugin
