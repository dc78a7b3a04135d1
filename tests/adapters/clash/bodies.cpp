#include "adapters/clash/bodies.hpp"

#include <BRepAlgoAPI_Cut.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_MakePolygon.hxx>
#include <BRepBuilderAPI_NurbsConvert.hxx>
#include <BRepBuilderAPI_Transform.hxx>
#include <BRepClass3d_SolidClassifier.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeRevol.hxx>
#include <BRepPrimAPI_MakeSphere.hxx>
#include <BRepPrimAPI_MakeTorus.hxx>
#include <BRep_Builder.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS_Compound.hxx>
#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

namespace rootbox::testing {
namespace {

Body with_motion(const TopoDS_Shape& shape, const Body& body, const gp_Trsf& motion) {
  return {shape, [depth = body.depth, back = motion.Inverted()](const gp_Pnt& p) {
            return depth(p.Transformed(back));
          }};
}

// A pin along the x or the y axis, at this height.
Body lying_pin(double radius, const gp_Dir& along, double height) {
  gp_Trsf turn;
  turn.SetRotation({gp::Origin(), gp::DZ().Crossed(along)}, std::numbers::pi / 2);
  return shifted(moved(pin(radius, -4, 5), turn), {0, 0, height});
}

// A ball round the origin whose poles and seam point neither up nor down.
Body lying_ball(double radius) {
  gp_Trsf turn;
  turn.SetRotation(gp::OX(), 1);
  return moved(ball({}, radius), turn);
}

Body floor_block() { return block({-10, -10, -6}, {10, 10, 0}); }
Body bush(double bore) { return turned({{bore, 0}, {12, 0}, {12, 6}, {bore, 6}}); }

}  // namespace

Body block(const gp_Pnt& low, const gp_Pnt& high) {
  return {BRepPrimAPI_MakeBox(low, high), [=](const gp_Pnt& p) {
            return std::min({p.X() - low.X(), p.Y() - low.Y(), p.Z() - low.Z(), high.X() - p.X(),
                             high.Y() - p.Y(), high.Z() - p.Z()});
          }};
}

Body ball(const gp_Pnt& centre, double radius) {
  return {BRepPrimAPI_MakeSphere(centre, radius),
          [=](const gp_Pnt& p) { return radius - p.Distance(centre); }};
}

Body torus(double major, double minor) {
  return {BRepPrimAPI_MakeTorus(major, minor), [=](const gp_Pnt& p) {
            return minor - std::hypot(std::hypot(p.X(), p.Y()) - major, p.Z());
          }};
}

Body turned(const std::vector<gp_XY>& profile) {
  BRepBuilderAPI_MakePolygon polygon;
  for (const gp_XY& corner : profile) polygon.Add(gp_Pnt(corner.X(), 0, corner.Y()));
  polygon.Close();
  const TopoDS_Shape face = BRepBuilderAPI_MakeFace(polygon.Wire());
  return {BRepPrimAPI_MakeRevol(face, gp::OZ()), [=](const gp_Pnt& p) {
            const gp_XY at(std::hypot(p.X(), p.Y()), p.Z());
            double depth = std::numeric_limits<double>::infinity();
            for (std::size_t i = 0; i < profile.size(); ++i) {
              const gp_XY& next = profile[(i + 1) % profile.size()];
              if (profile[i].X() > 0 || next.X() > 0)
                depth = std::min(depth, (next - profile[i]).Normalized().Crossed(at - profile[i]));
            }
            return depth;
          }};
}

Body pin(double radius, double bottom, double top) {
  return turned({{0, bottom}, {radius, bottom}, {radius, top}, {0, top}});
}

Body hollow(const Body& outer, const Body& inner) {
  const TopoDS_Shape cut = BRepAlgoAPI_Cut(outer.shape, inner.shape);
  return {TopExp_Explorer(cut, TopAbs_SOLID).Current(),
          [=](const gp_Pnt& p) { return std::min(outer.depth(p), -inner.depth(p)); }};
}

Body moved(const Body& body, const gp_Trsf& motion) {
  return with_motion(BRepBuilderAPI_Transform(body.shape, motion, true), body, motion);
}

Body shifted(const Body& body, const gp_Vec& shift) {
  gp_Trsf motion;
  motion.SetTranslation(shift);
  return placed(body, motion);
}

Body placed(const Body& body, const gp_Trsf& motion) {
  return with_motion(body.shape.Moved(motion), body, motion);
}

Body as_nurbs(const Body& body) {
  return {BRepBuilderAPI_NurbsConvert(body.shape, true), body.depth};
}

TopoDS_Shape compound_of(const std::vector<TopoDS_Shape>& shapes) {
  const BRep_Builder builder;
  TopoDS_Compound compound;
  builder.MakeCompound(compound);
  for (const TopoDS_Shape& shape : shapes) builder.Add(compound, shape);
  return compound;
}

std::vector<Mating> matings() {
  using Pair = std::pair<Body, Body>;
  const gp_XYZ slant = gp_XYZ(2, 3, 6) / 7;
  return {
      {"BlockOnBlock", [](double s) { return Pair(floor_block(), block({3, 4, -s}, {14, 9, 5})); }},
      {"FlushBlocks",
       [](double s) { return Pair(floor_block(), block({-10, -10, -s}, {10, 10, 5})); }},
      {"BallOnBlock",
       [](double s) { return Pair(floor_block(), shifted(lying_ball(3), {1, 2, 3 - s})); }},
      {"PoleOnBlock", [](double s) { return Pair(floor_block(), ball({1, 2, 3 - s}, 3)); }},
      {"BallOnBall", [=](double s) { return Pair(ball({}, 5), ball(slant * (8 - s), 3)); }},
      {"PinOnBlock", [](double s) { return Pair(floor_block(), lying_pin(2, gp::DX(), 2 - s)); }},
      {"CrossedPins",
       [](double s) { return Pair(lying_pin(3, gp::DX(), 0), lying_pin(2, gp::DY(), 5 - s)); }},
      {"PinInBush", [](double s) { return Pair(bush(5), pin(5 + s, -3, 9)); }},
      {"FlushPinInBush", [](double s) { return Pair(bush(5), pin(5 + s, 0, 6)); }},
      {"RollerInRace",
       [](double s) {
         return Pair(bush(8), shifted(pin(2, 1, 5), gp_Vec(0.6, 0.8, 0) * (6 + s)));
       }},
      {"BallInBush", [](double s) { return Pair(bush(4), ball({0, 0, 3}, 4 + s)); }},
      {"BallInCavity",
       [=](double s) {
         return Pair(hollow(block({-8, -8, -8}, {8, 8, 8}), ball({}, 5)), ball(slant * (3 + s), 2));
       }},
      {"ApexOnBlock",
       [](double s) { return Pair(floor_block(), turned({{0, -s}, {4, 4}, {0, 4}})); }},
      {"ConeInSeat",  // The cones' normal is (0.8, -0.6).
       [](double s) {
         return Pair(turned({{3, 0}, {12, 0}, {12, 4}, {6, 4}}),
                     turned({{0, -2}, {1.5 + s / 0.8, -2}, {7.5 + s / 0.8, 6}, {0, 6}}));
       }},
      {"RingOnBlock",
       [](double s) { return Pair(floor_block(), shifted(torus(5, 2), {1, 0, 2 - s})); }},
      {"RingOnShaft", [](double s) { return Pair(pin(3 + s, -5, 5), torus(5, 2)); }},
      {"BallOnRing",
       [](double s) {
         return Pair(torus(5, 2), ball(gp_XYZ(3, 4, 0) + gp_XYZ(0.36, 0.48, 0.8) * (4 - s), 2));
       }},
  };
}

std::string relations_of(const Clashes& result) {
  constexpr std::array kNames{"interfering", "unknown", "near", "touching"};
  std::string text = result.complete ? "" : "incomplete";
  for (const Clash& clash : result.pairs)
    text += (text.empty() ? "" : " ") +
            std::string(kNames.at(static_cast<std::size_t>(clash.relation)));
  return text;
}

::testing::AssertionResult interferes(const Clashes& result, const Body& a, const Body& b) {
  constexpr double kTolerance = 1e-7;
  constexpr double kRounding = 1e-11;
  if (relations_of(result) != "interfering")
    return ::testing::AssertionFailure() << "the relations are '" << relations_of(result) << "'";
  const Clash& clash = result.pairs[0];
  const double depth = std::min(a.depth(clash.point), b.depth(clash.point));
  if (!(kTolerance < clash.depth && clash.depth <= depth + kRounding))
    return ::testing::AssertionFailure()
           << "it claims " << clash.depth << " at a depth of " << depth;
  for (const Body* body : {&a, &b}) {
    if (BRepClass3d_SolidClassifier(body->shape, clash.point, kTolerance).State() != TopAbs_IN)
      return ::testing::AssertionFailure() << "OCCT finds the point not inside, at depth " << depth;
  }
  for (int i = 1; i <= 3; ++i) {
    if (clash.point.Coord(i) - depth < clash.low.Coord(i) - kRounding ||
        clash.point.Coord(i) + depth > clash.high.Coord(i) + kRounding)
      return ::testing::AssertionFailure() << "the box does not hold the overlap";
  }
  return ::testing::AssertionSuccess();
}

}  // namespace rootbox::testing
