// Properties of queries on machine parts that need no known answer: a result does not change with
// the part's place, hand, unit or representation, and a compound has the hits of its faces.
#include <gmock/gmock.h>
#include <unistd.h>
#include <BRepAlgoAPI_Cut.hxx>
#include <BRepAlgoAPI_Fuse.hxx>
#include <BRepBuilderAPI_MakePolygon.hxx>
#include <BRepBuilderAPI_NurbsConvert.hxx>
#include <BRepBuilderAPI_Transform.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeCone.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <BRepPrimAPI_MakeSphere.hxx>
#include <BRep_Tool.hxx>
#include <STEPControl_Reader.hxx>
#include <STEPControl_Writer.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <algorithm>
#include <filesystem>
#include <string>

#include "adapters/hits.hpp"
#include "adapters/specimens.hpp"

namespace rootbox::testing {
namespace {

// A plate with a hole, a conical boss and a spherical pocket, all at whole numbers, so that lines
// through its vertices run along edges and touch its round faces.
TopoDS_Shape any_part(Random& random) {
  const auto on_plate = [&](int low, int high, double z) {
    const double x = random.whole(low, high);
    return gp_Pnt(x, random.whole(4, 8), z);
  };
  TopoDS_Shape part = BRepPrimAPI_MakeBox(30, 12, 4).Shape();
  part =
      BRepAlgoAPI_Cut(part, BRepPrimAPI_MakeCylinder({on_plate(4, 6, -1), gp::DZ()}, 2, 6).Shape());
  part = BRepAlgoAPI_Fuse(part,
                          BRepPrimAPI_MakeCone({on_plate(13, 16, 4), gp::DZ()}, 3, 1, 4).Shape());
  return BRepAlgoAPI_Cut(part, BRepPrimAPI_MakeSphere(on_plate(23, 26, 4), 2).Shape());
}

using Segment = std::array<gp_Pnt, 2>;

std::vector<Segment> probes_of(const TopoDS_Shape& part, Random& random) {
  std::vector<gp_Pnt> vertices;
  for (TopExp_Explorer vertex(part, TopAbs_VERTEX); vertex.More(); vertex.Next())
    vertices.push_back(BRep_Tool::Pnt(TopoDS::Vertex(vertex.Current())));
  std::vector<Segment> probes;
  for (int k = 0; k < 24; ++k) {
    const gp_XYZ through =
        vertices[static_cast<std::size_t>(random.whole(0, static_cast<int>(vertices.size()) - 1))]
            .XYZ();
    const gp_Dir direction = std::array{gp::DX(), gp::DY(), gp::DZ(),
                                        any_direction(random)}[static_cast<std::size_t>(k % 4)];
    probes.push_back({through - 50 * direction.XYZ(), through + 50 * direction.XYZ()});
  }
  return probes;
}

TopoDS_Shape edge_of(const Segment& ends, const gp_Trsf& change = {}) {
  return BRepBuilderAPI_MakePolygon(ends[0].Transformed(change), ends[1].Transformed(change))
      .Shape();
}

// The hits, and then the ends of the overlaps, as distances from the probe's start.
using Places = std::array<std::vector<double>, 2>;

Places places_of(const Intersection& result, const gp_Pnt& start, const gp_Trsf& back = {}) {
  EXPECT_TRUE(result.complete);
  const auto along = [&](const Hit& hit) { return hit.a.point.Transformed(back).Distance(start); };
  Places places;
  for (const Hit& hit : result.hits) places[0].push_back(along(hit));
  for (const Overlap& overlap : result.overlaps)
    places[1].insert(places[1].end(), {along(overlap.from), along(overlap.to)});
  for (std::vector<double>& list : places) std::ranges::sort(list);
  return places;
}

// A touch is placed to about the square root of the tolerance.
constexpr double kTouchPrecision = 2e-3;

void expect_alike(const Places& got, const Places& wanted) {
  for (std::size_t i = 0; i < got.size(); ++i)
    EXPECT_THAT(got[i], ::testing::Pointwise(::testing::DoubleNear(kTouchPrecision), wanted[i]));
}

TopoDS_Shape through_step(const TopoDS_Shape& shape, int number) {
  const std::filesystem::path path =
      std::filesystem::path(::testing::TempDir()) /
      ("rootbox-trip-" + std::to_string(getpid()) + "-" + std::to_string(number) + ".step");
  STEPControl_Writer writer;
  writer.Transfer(shape, STEPControl_AsIs);
  writer.Write(path.c_str());
  STEPControl_Reader reader;
  reader.ReadFile(path.c_str());
  reader.TransferRoots();
  std::filesystem::remove(path);
  return reader.OneShape();
}

class Metamorphic : public ::testing::TestWithParam<int> {
 protected:
  // `other` is the part after `change`, in whatever representation.
  void expect_same_answers(const TopoDS_Shape& other, const gp_Trsf& change = {}) {
    const Geometry changed(other);
    const double scale = std::abs(change.ScaleFactor());
    for (const Segment& probe : probes) {
      SCOPED_TRACE(&probe - probes.data());
      expect_alike(places_of(intersect(Geometry(edge_of(probe, change)), changed), probe[0],
                             change.Inverted()),
                   places_of(intersect(Geometry(edge_of(probe)), geometry), probe[0]));
    }
    for (int k = 0; k < 20; ++k) {
      const gp_Pnt point{random.between(-1, 31), random.between(-1, 13), random.between(-1, 9)};
      const Projection wanted = project({point}, geometry)[0];
      const Projection got = project({point.Transformed(change)}, changed)[0];
      ASSERT_TRUE(wanted.complete && got.complete);
      EXPECT_NEAR(got.distance / scale, wanted.distance, 1e-6);
      EXPECT_NEAR((got.normal - wanted.normal.Transformed(change) / scale).Magnitude(), 0, 1e-5);
      EXPECT_EQ(classify(Geometry(point.Transformed(change)), changed).state,
                wanted.distance < 0 ? State::inside : State::outside);
    }
    const TopoDS_Shape lid = BRepPrimAPI_MakeBox({-5, -5, -3}, 20, 30, 2).Shape();
    const Distance gap =
        closest(Geometry(BRepBuilderAPI_Transform(lid, change, true).Shape()), changed);
    EXPECT_TRUE(gap.complete && gap.continuum && gap.pairs.size() == 1);
    EXPECT_NEAR(gap.distance / scale, 1, 1e-6);
  }

  gp_Trsf any_motion() {
    gp_Trsf motion;
    motion.SetDisplacement(gp_Ax3(), any_frame(random));
    return motion;
  }

  Random random{static_cast<std::uint64_t>(300 + GetParam())};
  TopoDS_Shape part = any_part(random);
  Geometry geometry{part};
  std::vector<Segment> probes = probes_of(part, random);
};

TEST_P(Metamorphic, ARigidMotionChangesNothing) {
  const gp_Trsf motion = any_motion();
  expect_same_answers(part.Moved(motion), motion);
  expect_same_answers(BRepBuilderAPI_Transform(part, motion, true), motion);
}

TEST_P(Metamorphic, AMirrorChangesNothing) {
  gp_Trsf mirror;
  mirror.SetMirror(any_frame(random));
  expect_same_answers(BRepBuilderAPI_Transform(part, mirror, true), mirror);
  // Between frames of opposite hands, the scale is 1 and the determinant -1.
  gp_Ax3 left_handed = any_frame(random);
  left_handed.YReverse();
  mirror.SetDisplacement(gp_Ax3(), left_handed);
  const TopoDS_Shape mirrored = part.Moved(mirror, false);
  const Geometry changed(mirrored);
  for (int k = 0; k < 20; ++k) {
    const gp_Pnt point{random.between(-1, 31), random.between(-1, 13), random.between(-1, 9)};
    const gp_Dir direction = any_direction(random);
    EXPECT_NEAR(project({point.Transformed(mirror)}, changed)[0].distance,
                project({point}, geometry)[0].distance, 1e-6);
    const Intersection wanted = intersect(line(point, direction), geometry);
    const Intersection got =
        intersect(line(point.Transformed(mirror), direction.Transformed(mirror)), changed);
    EXPECT_TRUE(std::ranges::equal(got.hits, wanted.hits, {}, &Hit::passage, &Hit::passage));
  }
}

TEST_P(Metamorphic, AChangeOfUnitChangesNothing) {
  for (const double factor : {25.4, 1 / 25.4}) {
    gp_Trsf scaling;
    scaling.SetScale({}, factor);
    expect_same_answers(BRepBuilderAPI_Transform(part, scaling, true), scaling);
  }
}

TEST_P(Metamorphic, TurningTheSolidInsideOutChangesNothing) {
  expect_same_answers(part.Reversed());
}

TEST_P(Metamorphic, ConversionToSplinesChangesNothing) {
  expect_same_answers(BRepBuilderAPI_NurbsConvert(part, true));
}

TEST_P(Metamorphic, ATripThroughStepChangesNothing) {
  const gp_Trsf motion = any_motion();
  expect_same_answers(through_step(BRepBuilderAPI_Transform(part, motion, true), GetParam()),
                      motion);
}

TEST_P(Metamorphic, SwappingTheOperandsOrReversingAnEdgeChangesNothing) {
  for (const Segment& probe : probes) {
    const TopoDS_Shape edge = edge_of(probe);
    const Places wanted = places_of(intersect(Geometry(edge), geometry), probe[0]);
    expect_alike(places_of(intersect(geometry, Geometry(edge)), probe[0]), wanted);
    expect_alike(places_of(intersect(Geometry(edge.Reversed()), geometry), probe[0]), wanted);
    expect_alike(places_of(intersect(Geometry(edge_of({probe[1], probe[0]})), geometry), probe[0]),
                 wanted);
    gp_Trsf aside;
    aside.SetTranslation(gp_Vec(any_point(random, 20).XYZ()));
    const Geometry moved(edge.Moved(aside));
    EXPECT_NEAR(closest(moved, geometry).distance, closest(geometry, moved).distance, 1e-7);
  }
}

bool is_covered(double place, const Places& places) {
  for (std::size_t i = 0; i < places[1].size(); i += 2) {
    if (places[1][i] - kTouchPrecision < place && place < places[1][i + 1] + kTouchPrecision)
      return true;
  }
  return std::ranges::any_of(places[0],
                             [&](double hit) { return std::abs(hit - place) < kTouchPrecision; });
}

// The probes are askew by what an exporter's rounding leaves.
TEST_P(Metamorphic, TheHitsOnAShapeAreTheUnionOfThoseOnItsFaces) {
  for (Segment probe : probes) {
    for (gp_Pnt& end : probe)
      end.Translate(gp_Vec(any_point(random, 1).XYZ() * random.scaled(1) * 3e-9));
    const Geometry edge(edge_of(probe));
    const Places whole = places_of(intersect(edge, geometry), probe[0]);
    std::vector<Places> by_face;
    for (TopExp_Explorer face(part, TopAbs_FACE); face.More(); face.Next())
      by_face.push_back(places_of(intersect(edge, Geometry(face.Current())), probe[0]));
    for (std::size_t list = 0; list < whole.size(); ++list) {
      for (const double place : whole[list])
        EXPECT_TRUE(std::ranges::any_of(by_face, [&](const Places& p) {
          return is_covered(place, p);
        })) << place;
      for (const Places& places : by_face) {
        for (const double place : places[list]) EXPECT_TRUE(is_covered(place, whole)) << place;
      }
    }
  }
}

INSTANTIATE_TEST_SUITE_P(SomeParts, Metamorphic, ::testing::Range(0, 3));

}  // namespace
}  // namespace rootbox::testing
