// The subcommand `section`: its reports, slices, shape files and exit statuses. drawings_test.py
// checks its SVG and DXF.
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepTools.hxx>
#include <algorithm>

#include "plugin/program.hpp"

namespace rootbox::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::StartsWith;

class SectionCommand : public Program {
 protected:
  void SetUp() override {
    Program::SetUp();
    BRepTools::Write(BRepPrimAPI_MakeBox(4, 3, 2).Shape(), (folder / "box.brep").c_str());
  }

  [[nodiscard]] std::vector<double> levels_of(const std::string& slices) const {
    const nlohmann::json result = run("section box.brep --json --slices " + slices).json();
    std::vector<double> levels;
    for (const nlohmann::json& slice : result["slices"]) levels.push_back(slice["level"]);
    return levels;
  }

  const std::string cut = "section box.brep plane:0,0,1:0,0,1";
  const std::string waves = "section 'surface:u,v,sin(u)*sin(v):0,12:0,12' ";
};

TEST_F(SectionCommand, JsonHasTheNamesOfTheCppFields) {
  const Outcome outcome = run(cut + " --json --unit cm");
  ASSERT_EQ(outcome.status, 0);
  const nlohmann::json result = outcome.json();
  EXPECT_TRUE(result["complete"] == true && result["unit"] == "cm");
  EXPECT_TRUE(result["points"].empty() && result["overlaps"].empty() && result["pending"].empty());
  ASSERT_EQ(result["contours"].size(), 1U);
  EXPECT_EQ(result["contours"][0]["closed"], true);
  EXPECT_NEAR(result["contours"][0]["length"], 14, 1e-9);
  ASSERT_EQ(result["curves"].size(), 4U);
  const nlohmann::json& curve = result["curves"][0];
  EXPECT_TRUE(curve["kind"] == "crossing" && curve["type"] == "line");
  EXPECT_TRUE(curve["a"][0] == "face" && curve["b"].is_null());
  EXPECT_LE(curve["tolerance"], 1e-6);
  EXPECT_NEAR(curve["to"][2], 1, 1e-9);
}

TEST_F(SectionCommand, TheTableListsContoursPointsAndOverlaps) {
  const std::string table = run(cut).out;
  EXPECT_THAT(table, HasSubstr("1        closed  crossing  14      4 lines"));
  EXPECT_THAT(table, HasSubstr("\n1 contour, complete"));
  EXPECT_THAT(run("section box.brep plane:0,0,2:0,0,1").out,
              HasSubstr("overlap of face 6 of a and b\n1 contour, 1 overlap, complete"));
  EXPECT_THAT(run("section box.brep plane:4,3,2:1,1,1").out,
              HasSubstr("\n0 contours, 1 point, complete"));
  EXPECT_THAT(run("section plane:0,0,0:1,0,0 plane:0,0,0:0,1,0").out, HasSubstr("endless"));
}

TEST_F(SectionCommand, SlicesHaveARowEach) {
  const Outcome outcome = run("section box.brep --slices y:-1.5,3,1.5");
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.out, StartsWith("y     closed  open  length  notes\n"
                                      "-1.5  0       0     0       -\n"
                                      "0     1       0     12      1 overlap\n"
                                      "1.5   1       0     12      -\n"
                                      "3     1       0     12      1 overlap\n"
                                      "4 slices, 3 contours, complete"));
}

TEST_F(SectionCommand, LevelsAreTheDecimalsThatWereMeant) {
  EXPECT_EQ(levels_of("z:0,0.7,0.1"), (std::vector{0.0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7}));
  EXPECT_EQ(levels_of("X:0.3,-0.35,-0.3"), (std::vector{0.3, 0.0, -0.3}));
  EXPECT_EQ(levels_of("z:0,0,1"), std::vector{0.0});
}

TEST_F(SectionCommand, CsvHasARowForEachCurveAndPoint) {
  const std::string columns =
      "contour,kind,type,tolerance,from_x,from_y,from_z,to_x,to_y,to_z,a_support,b_support,unit\n";
  ASSERT_EQ(run("section box.brep --slices z:0.5,1.5,1 -o s.csv").status, 0);
  const std::string slices = contents(folder / "s.csv");
  EXPECT_THAT(slices, StartsWith("level," + columns + "0.5,1,crossing,line,"));
  EXPECT_EQ(std::ranges::count(slices, '\n'), 9);
  ASSERT_EQ(run("section box.brep plane:4,3,2:1,1,1 -o p.csv").status, 0);
  EXPECT_THAT(contents(folder / "p.csv"), StartsWith(columns + ",touch,point,,4,3,2,4,3,2,"));
  ASSERT_EQ(run("section box.brep plane:0,0,9:0,0,1 -o none.csv").status, 0);
  EXPECT_EQ(contents(folder / "none.csv"), columns);
}

TEST_F(SectionCommand, ShapeFilesHoldTheContours) {
  for (const std::string name : {"out.brep", "out.step"}) {
    ASSERT_EQ(run("section box.brep --slices z:-0.5,1.5,1 -o " + name).status, 0);
    const nlohmann::json hits = run("intersect --json line:4,1,0:0,0,1 " + name).json()["hits"];
    ASSERT_EQ(hits.size(), 2U) << name;
    EXPECT_NEAR(hits[1]["b"]["point"][2], 1.5, 1e-9);
    EXPECT_EQ(run("section box.brep plane:0,0,9:0,0,1 -o " + name).status, 0) << name;
  }
}

TEST_F(SectionCommand, ATimeLimitGivesStatusThreeAndWhatIsPending) {
  const Outcome single = run(waves + "plane:0,0,0.5:0,0,1 --time-limit 1e-6");
  EXPECT_EQ(single.status, 3);
  EXPECT_THAT(single.out, HasSubstr("undecided for a and b from "));
  const Outcome slices = run(waves + "--slices z:0.1,0.9,0.1 --time-limit 1e-6 --json");
  EXPECT_EQ(slices.status, 3);
  EXPECT_FALSE(slices.json()["slices"][8]["pending"].empty());
}

TEST_F(SectionCommand, BadInputIsRefusedWithItsCause) {
  expect_refusal("section box.brep", "expected A B, or A --slices");
  expect_refusal(cut + " --slices z:0,1,1", "expected A B, or A --slices");
  expect_refusal("section box.brep point:0,0,0", "has no face or surface");
  expect_refusal("section box.brep plane:0,0,0:0,0,0", "the direction is zero");
  expect_refusal("section box.brep --slices z:0,1", "expected AXIS:FROM,TO,STEP");
  expect_refusal("section box.brep --slices w:0,1,1", "x, y or z");
  expect_refusal("section box.brep --slices z:0,nan,1", "'nan' is not a finite number");
  expect_refusal("section box.brep --slices z:0,1,0", "the step is zero");
  expect_refusal("section box.brep --slices z:0,1,-1", "leads away");
  expect_refusal("section box.brep --slices z:0,1,1e-6", "more than 100000 steps");
  expect_refusal("section box.brep --slices z:1e9,1e9,1e-9", "too small");
  expect_refusal(cut + " -o out.png", "must end in");
  expect_refusal("intersect box.brep box.brep", "use section");
}

TEST_F(SectionCommand, AFormatThatCannotHoldTheSectionIsRefused) {
  for (const std::string name : {"out.svg", "out.dxf"}) {
    expect_refusal(
        "section 'surface:u,v,u*v:-2,2:-2,2' 'surface:cos(u),sin(u),v:0,6:-2,2' -o " + name,
        "does not lie in one plane");
    EXPECT_FALSE(std::filesystem::exists(folder / name));
  }
  for (const std::string name : {"out.svg", "out.dxf", "out.step"})
    expect_refusal("section plane:0,0,0:1,0,0 plane:0,0,0:0,1,0 -o " + name, "endless");
}

}  // namespace
}  // namespace rootbox::testing
