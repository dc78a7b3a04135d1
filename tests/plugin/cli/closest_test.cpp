// The subcommands `closest` and `raytrap`: reports, output files, and batches of points.
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepTools.hxx>
#include <algorithm>

#include "plugin/program.hpp"

namespace rootbox::testing {
namespace {

using ::testing::HasSubstr;

class ClosestCommand : public Program {
 protected:
  const std::string bottle = ROOTBOX_MODELS "/occ/bottle.brep";
  const std::string ellipse = " 'curve:5*cos(t),3*sin(t):-1,5.5'";
  const std::string floor = " surface:u,v,0:-9,9:-9,9";
};

TEST_F(ClosestCommand, JsonHasTheNamesOfTheCppFields) {
  const nlohmann::json result = run("closest point:0,0 --json" + ellipse).json();
  EXPECT_NEAR(result["distance"], 3, 1e-9);
  EXPECT_NEAR(result["lower_bound"], 3, 1e-7);
  EXPECT_EQ(result["pairs"].size(), 2U);
  EXPECT_TRUE(result["complete"] && !result["continuum"] && !result["inside"]);
  EXPECT_EQ(run("extrema point:0,0 --json" + ellipse).json()["extrema"][3]["kind"], "maximum");
  EXPECT_EQ(run("closest point:0,0 --json --closer-than 4" + ellipse).json()["closer"], true);
}

TEST_F(ClosestCommand, AClearanceSaysFirstThatAPartIsBuried) {
  BRepTools::Write(BRepPrimAPI_MakeBox(10, 10, 10).Shape(), (folder / "block.brep").c_str());
  EXPECT_THAT(run("closest point:5,5,5 block.brep --closer-than 1").out,
              ::testing::StartsWith("BURIED"));
  EXPECT_THAT(run("closest point:15,5,5 block.brep --closer-than 1").out,
              ::testing::StartsWith("not closer"));
}

TEST_F(ClosestCommand, SegmentsAreWrittenInEachFormat) {
  for (const std::string name : {"out.brep", "out.STEP"}) {
    ASSERT_EQ(run("closest point:1,2,3" + floor + " -o " + name).status, 0);
    EXPECT_NEAR(run("closest --json point:1,6,1.5 " + name).json()["distance"], 4, 1e-9);
  }
  ASSERT_EQ(run("extrema point:0,0" + ellipse + " -o out.csv").status, 0);
  EXPECT_EQ(std::ranges::count(contents(folder / "out.csv"), '\n'), 5);
  ASSERT_EQ(run("extrema point:0,0" + ellipse + " -o out.svg").status, 0);
  EXPECT_THAT(contents(folder / "out.svg"), HasSubstr("<polyline"));
  expect_refusal("closest point:1,2,3" + floor + " -o space.svg", "plane");
  EXPECT_FALSE(std::filesystem::exists(folder / "space.svg"));
}

TEST_F(ClosestCommand, ATrapHasItsBounces) {
  const nlohmann::json traps =
      run("raytrap --json curve:t,t^2+1:-1,1 curve:t,-t^2:-1,1").json()["traps"];
  ASSERT_EQ(traps.size(), 1U);
  EXPECT_NEAR(traps[0]["length"], 2, 1e-9);
  EXPECT_NEAR(traps[0]["bounces"][0]["point"][1], 1, 1e-9);
}

TEST_F(ClosestCommand, ABatchIsTheSameOnAnyNumberOfThreads) {
  std::string rows;
  for (int i = 0; i < 500; ++i)
    rows += std::to_string(i % 61 - 30) + ",1," + std::to_string(i % 83) + ",1,2,0.5\n";
  write("rows.csv", rows);
  for (const std::string command : {"closest --points", "intersect --rays"}) {
    ASSERT_EQ(run(command + " rows.csv --threads 1 -o one.csv " + bottle).status, 0);
    ASSERT_EQ(run(command + " rows.csv --threads 3 -o three.csv " + bottle).status, 0);
    EXPECT_GT(std::ranges::count(contents(folder / "one.csv"), '\n'), 500);
    EXPECT_EQ(contents(folder / "one.csv"), contents(folder / "three.csv"));
  }
}

TEST_F(ClosestCommand, ATableIsReadAsPeopleSaveIt) {
  std::vector<std::string> variants = as_people_save("x,y,z\n1.5,2,3\n4,5,-6.25\n");
  variants.insert(
      variants.end(),
      {"1.5 2 3\n\n4 5 -6.25", "1.5\t2\t3\t255\n4\t5\t-6.25\t0\n",
       "Scan 7\nX;Y;Z\n1,5;2;3\n4;5;-6,25\n", "id,Z,Y,X\np,3,2,1.5\nq,-6.25,5,4\n",
       "id,x,y,z\n# exported today\n7,1.5,2,3\n9,4,5,-6.25\n",
       "id x y z\n--------\n7 1.5 2 3\n9 4 5 -6.25\n", "z,y,x\nmm,mm,mm\n3,2,1.5\n−6.25,5,4\n",
       "Point name X Y Z\nP1 1.5 2 3\nP2 4 5 -6.25\n"});
  for (const std::string& variant : variants) {
    write("scan.csv", variant);
    const nlohmann::json rows = run("closest --json --points scan.csv" + floor).json()["rows"];
    ASSERT_EQ(rows.size(), 2U) << variant;
    EXPECT_NEAR(rows[0]["foot"]["point"][0], 1.5, 1e-9) << variant;
    EXPECT_NEAR(rows[1]["distance"], 6.25, 1e-9) << variant;
  }
}

TEST_F(ClosestCommand, AnAmbiguousTableIsRefused) {
  for (const auto& [table, cause] :
       {std::pair{"1,20.5,2,3\n2,30,4,5\n", "may count the rows"},
        {"Pt 10 20.5 2 3\nPt 20 3 4 5\n", "may count the rows"},
        {"Point ID X Y Z\n7 20.5 2 3\n", "not clear which columns"},
        {"20,5,2,5,3,5\n30,1,4,2,5,3\n", "may be decimal ones"},
        {"x;y;z\n1.020;2,5;3,5\n", "line 2: '2,5' has another decimal mark"},
        {"2024 10 12 scan\n20.5 2 3\n", "if that is a title"},
        {"NA,NA,NA\n30,4,5\n", "line 1: 'NA'"},
        {"x,y,z,unit\n1,2,3,in\n1,2,3,mm\n", "line 3: its unit differs"}}) {
    write("scan.csv", table);
    expect_refusal("closest --points scan.csv" + floor, cause);
  }
}

TEST_F(ClosestCommand, AnInputIsNeverOverwritten) {
  write("scan.csv", "1,2,3\n");
  expect_refusal("closest --points scan.csv -o ./scan.csv" + floor, "it is an input");
  ASSERT_EQ(run("closest point:0,0,0 point:1,1,1 -o gap.brep").status, 0);
  expect_refusal("closest point:0,0,0 gap.brep:edge:1 -o gap.brep", "it is an input");
}

TEST_F(ClosestCommand, ACsvWithNoRowStillHasItsHeader) {
  ASSERT_EQ(run("closest point:0,0,0 point:1,1,1 --closer-than 1 -o none.csv").status, 0);
  EXPECT_EQ(contents(folder / "none.csv"),
            "a_x,a_y,a_z,a_support,a_u,a_v,b_x,b_y,b_z,b_support,b_u,b_v,unit\n");
}

TEST_F(ClosestCommand, AWriteThatFailsLeavesNoFile) {
  std::string table;
  for (int i = 0; i < 1000; ++i) table += "1.5,2,3\n";
  write("scan.csv", table);
  const Outcome outcome = run("closest --points scan.csv -o out.csv" + floor, "ulimit -f 8 &&");
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.error, ::testing::HasSubstr("cannot write out.csv"));
  for (const auto& entry : std::filesystem::directory_iterator(folder))
    EXPECT_FALSE(entry.path().filename().string().starts_with("out"));
}

TEST_F(ClosestCommand, ABadRowIsNamedAndNothingIsWritten) {
  write("scan.csv", "1,2,3\n4,nan,6\n");
  expect_refusal("closest --points scan.csv -o out.csv" + floor, "scan.csv: line 2");
  EXPECT_FALSE(std::filesystem::exists(folder / "out.csv"));
  write("scan.csv", "x,y,z\n#DIV/0!,2,3\n4,5,6\n");
  expect_refusal("closest --points scan.csv" + floor, "line 2: '#DIV/0!'");
  write("rays.csv", "1,2,3,0,0,0\n");
  expect_refusal("intersect --rays rays.csv" + floor, "the direction is zero");
}

}  // namespace
}  // namespace rootbox::testing
