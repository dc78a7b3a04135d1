// The subcommand `clash`: its reports, files and exit statuses.
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepTools.hxx>
#include <BRep_Builder.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS_Compound.hxx>
#include <TopoDS_Shell.hxx>
#include <TopoDS_Solid.hxx>

#include "plugin/program.hpp"

namespace rootbox::testing {
namespace {

using nlohmann::json;
using ::testing::ContainsRegex;
using ::testing::HasSubstr;
using ::testing::Not;
using ::testing::StartsWith;

TopoDS_Shape cube(double x) { return BRepPrimAPI_MakeBox({x, 0, 0}, 10, 10, 10); }

std::size_t count_of(const std::string& word, const std::string& text) {
  std::size_t count = 0;
  for (auto at = text.find(word); at != std::string::npos; at = text.find(word, at + 1)) ++count;
  return count;
}

class ClashCommand : public Program {
 protected:
  void SetUp() override {
    Program::SetUp();
    save("row.brep", {cube(0), cube(10), cube(20.5), cube(30.4)});
  }

  void save(const std::string& name, const std::vector<TopoDS_Shape>& shapes) const {
    const BRep_Builder builder;
    TopoDS_Compound compound;
    builder.MakeCompound(compound);
    for (const TopoDS_Shape& shape : shapes) builder.Add(compound, shape);
    BRepTools::Write(compound, (folder / name).c_str());
  }
};

TEST_F(ClashCommand, JsonListsTheWorstPairFirst) {
  const Outcome outcome = run("clash row.brep --gap 1 --volume --json");
  EXPECT_EQ(outcome.status, 1);
  const json result = outcome.json();
  EXPECT_TRUE(result["complete"] == true && result["solids"] == 4 && result["open"].empty());
  const json& pairs = result["pairs"];
  ASSERT_EQ(pairs.size(), 3U);
  EXPECT_EQ(pairs[0]["relation"], "interfering");
  EXPECT_EQ(pairs[0]["a"], json::parse(R"({"shape": ["solid", 3], "name": ""})"));
  EXPECT_NEAR(pairs[0]["unproved_volume"], 10, 1e-9);
  EXPECT_NEAR(pairs[0]["low"][0], 30.4, 1e-4);
  EXPECT_EQ(pairs[1]["relation"], "near");
  EXPECT_NEAR(pairs[1]["distance"], 0.5, 1e-9);
  EXPECT_TRUE(pairs[2]["relation"] == "touching" && pairs[2]["unproved_volume"].is_null());
}

TEST_F(ClashCommand, TheTableEndsWithATally) {
  const std::string table = run("clash row.brep --gap 1 --volume").out;
  EXPECT_THAT(table,
              ContainsRegex("volume .not proved.\n1 +interfering .* solid 3 +solid 4 .* 10\n"));
  EXPECT_THAT(table, HasSubstr("4 solids: 1 interfering, 1 near, 1 touching, complete"));
}

TEST_F(ClashCommand, TheExitStatusCanGateABuild) {
  EXPECT_EQ(run("clash row.brep").status, 1);
  EXPECT_EQ(run("clash row.brep --allow 0.1").status, 0);
  EXPECT_EQ(run("clash row.brep --allow 0.1 --gap 1").status, 1);
  EXPECT_EQ(run("clash row.brep:solid:1 row.brep:solid:2").status, 0);
  EXPECT_EQ(run("clash row.brep --time-limit 1e-9").status, 3);
}

TEST_F(ClashCommand, CsvHasARowForEachPair) {
  const std::string header =
      "relation,a_shape,a_name,b_shape,b_name,distance,depth,x,y,z,on_a_x,on_a_y,on_a_z,on_b_x,"
      "on_b_y,on_b_z,low_x,low_y,low_z,high_x,high_y,high_z,unit\n";
  ASSERT_EQ(run("clash row.brep --unit cm -o out.csv").status, 1);
  const std::string csv = contents(folder / "out.csv");
  EXPECT_THAT(csv, StartsWith(header + "interfering,solid 3,,solid 4,,0,"));
  EXPECT_EQ(count_of(",", csv), 3 * count_of(",", header));
  ASSERT_EQ(run("clash row.brep:solid:1 -o out.csv").status, 0);
  EXPECT_EQ(contents(folder / "out.csv"), header);
}

TEST_F(ClashCommand, ThePageIsSelfContainedAndShowsEachClash) {
  ASSERT_EQ(run("clash row.brep --gap 1 -o out.html").status, 1);
  const std::string page = contents(folder / "out.html");
  EXPECT_EQ(count_of("<section", page), 2U);
  EXPECT_EQ(count_of("<svg", page),
            4U);  // The overlap and the gap are thin, and have closer views.
  EXPECT_THAT(page, Not(ContainsRegex("<script|<link|src=|href=\"[^#]|nan|inf ")));
}

TEST_F(ClashCommand, ThePageHasAtMostAHundredPicturedPairs) {
  std::vector<TopoDS_Shape> row;
  for (int i = 0; i < 106; ++i) row.push_back(cube(7 * i));
  save("long.brep", row);
  ASSERT_EQ(run("clash long.brep -o out.html").status, 1);
  const std::string page = contents(folder / "out.html");
  EXPECT_EQ(count_of("<section", page), 100U);
  EXPECT_EQ(count_of("<tr><td", page), 105U);
}

TEST_F(ClashCommand, AnOpenSolidIsNamed) {
  const BRep_Builder builder;
  TopoDS_Shell shell;
  builder.MakeShell(shell);
  builder.Add(shell, TopExp_Explorer(cube(50), TopAbs_FACE).Current());
  TopoDS_Solid open;
  builder.MakeSolid(open);
  builder.Add(open, shell);
  save("open.brep", {cube(0), open, cube(10)});
  const Outcome outcome = run("clash open.brep --json -o out.html");
  EXPECT_EQ(outcome.status, 3);
  EXPECT_THAT(outcome.error, HasSubstr("open.brep: solid 2 is open"));
  EXPECT_EQ(outcome.json()["open"][0]["shape"], json({"solid", 2}));
  EXPECT_EQ(outcome.json()["pairs"][0]["relation"], "touching");
  EXPECT_THAT(contents(folder / "out.html"), HasSubstr("<li>solid 2"));
}

TEST_F(ClashCommand, AClosedShellCountsAsASolid) {
  const json pair =
      run("clash row.brep:shell:3 row.brep:shell:4 --volume --json").json()["pairs"][0];
  EXPECT_EQ(pair["b"]["shape"], json({"shell", 4}));
  EXPECT_NEAR(pair["unproved_volume"], 10, 1e-9);
  EXPECT_THAT(run("classify point:5,5,5 row.brep:shell:1").out, StartsWith("inside"));
}

TEST_F(ClashCommand, BadInputIsRefused) {
  expect_refusal("clash row.brep:face:1", "loose surfaces");
  expect_refusal("classify point:0,0,0 row.brep:face:1", "loose surfaces");
  expect_refusal("clash row.brep point:1,2,3", "has no solid");
  expect_refusal("clash row.brep --gap -1", "gap");
  expect_refusal("clash row.brep --allow deep", "--allow needs a number");
  expect_refusal("clash row.brep --pair-time-limit 0", "time limit");
  expect_refusal("clash row.brep -o out.svg", ".html");
  expect_refusal("clash row.brep:part:lid", "no names of parts");
  expect_refusal("clash none.step:part:a:b", "none.step:");
}

}  // namespace
}  // namespace rootbox::testing
