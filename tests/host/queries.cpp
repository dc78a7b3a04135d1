#include "host/queries.hpp"

#include <BRepBuilderAPI_NurbsConvert.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <BRepPrimAPI_MakeTorus.hxx>
#include <BRep_Builder.hxx>
#include <TopoDS_Compound.hxx>

namespace rootbox::testing {
namespace {

// OCCT normalises a direction, so these are made before a test changes the rounding.
const std::vector<gp_Ax1> rays{
    {{-9, 0.3, 0.2}, {1, 0.01, 0.02}}, {{0.5, 0.4, 30}, {0.01, 0, -1}}, {{-9, 0, 0}, {1, 0, 0}}};

void add(Transcript& transcript, const gp_Pnt& p) {
  transcript.numbers.insert(transcript.numbers.end(), {p.X(), p.Y(), p.Z()});
}

void use_formulas(const Options& options, Transcript& transcript) {
  const Geometry ellipse = Geometry::curve("5.1 * cos(t), 3.3 * sin(t)", {0, 6.25});
  for (const Extremum& pair : extrema(Geometry(gp_Pnt2d(0.1, 0.2)), ellipse, options).extrema)
    add(transcript, pair.b.point);
  for (const Trap& trap : ray_traps({ellipse, ellipse}, options).traps)
    transcript.numbers.push_back(trap.length);
  for (const Hit& hit :
       intersect(Geometry::curve("t * t, t * t * t - 0.7 * t", {-2, 2}), options).hits)
    add(transcript, hit.a.point);
  try {
    Geometry::curve("t, 1 / (t - 0.3)", {0, 1});
  } catch (const Error& error) {
    transcript.text += error.what();
  }
}

void use_systems(Options options, Transcript& transcript) {
  System system = System::parse(
      "variables x in [-1e300, oo]; y in [-2.5, 2.5]; constraints x^2 + y^2 = 2.1; end");
  const Expression z = system.unknown("z", -3, 3);
  system.require(exp(z) * (Expression(0.1) / 3) == z * 0.7 + Expression::pi() / 10);
  system.require("y = sin(1.5 * x) / x");
  for (const Method method : {Method::automatic, Method::bernstein_lp}) {
    options.method = method;
    for (const Root& root : solve(system, options).roots) {
      for (const Range side : root.box)
        transcript.numbers.insert(transcript.numbers.end(), {side.low, side.high});
    }
  }
}

void use_a_sketch(Transcript& transcript) {
  Sketch sketch = Sketch::read(ROOTBOX_SAMPLES "/bracket.json");
  sketch.solve();
  sketch.adopt(sketch.set_parameter("width", "80.1 / 1.1").solutions.at(0));
  transcript.numbers.push_back(static_cast<double>(sketch.shapes().faces.size()));
  transcript.text += sketch.json();
}

}  // namespace

TopoDS_Shape assembly() {
  const BRep_Builder builder;
  TopoDS_Compound compound;
  builder.MakeCompound(compound);
  builder.Add(compound, BRepPrimAPI_MakeBox(1, 1, 1).Shape());
  builder.Add(compound, BRepBuilderAPI_NurbsConvert(BRepPrimAPI_MakeTorus(5, 1).Shape()).Shape());
  const TopoDS_Shape pin = BRepPrimAPI_MakeCylinder(1, 2).Shape();
  for (const double z : {3, 6, 9}) {
    gp_Trsf lift;
    lift.SetTranslation(gp_Vec(0, 0, z));
    builder.Add(compound, pin.Moved(lift));
  }
  return compound;
}

Transcript query(const Geometry& model, const Options& options) {
  Transcript transcript;
  for (const Intersection& result : shoot(rays, model, options)) {
    for (const Hit& hit : result.hits) add(transcript, hit.b.point);
  }
  for (const Hit& hit : intersect(Geometry(gp_Lin(rays[0])), model, options).hits)
    add(transcript, hit.b.point);
  for (const Projection& foot : project({{4.1, 2, 2}, {0.2, 0.3, 4}, {2, 2, 7}}, model, options))
    transcript.numbers.push_back(foot.distance);
  const Geometry wire = Geometry::curve("7.5 * cos(t), 7 * sin(t), t", {0, 5});
  transcript.numbers.push_back(closest(wire, model, options).distance);
  transcript.text += clearance(wire, model, 0.5, options).closer ? "closer" : "clear";
  transcript.text +=
      classify(Geometry(gp_Pnt(0.3, 0.4, 0.5)), model, options).state == State::inside
          ? "inside"
          : "not inside";
  return transcript;
}

Transcript use_everything(const TopoDS_Shape& shape, const Options& options) {
  Transcript transcript = query(Geometry(shape), options);
  use_formulas(options, transcript);
  use_systems(options, transcript);
  use_a_sketch(transcript);
  return transcript;
}

}  // namespace rootbox::testing
