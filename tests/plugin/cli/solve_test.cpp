// The subcommands `solve` and `range`: reports, options, pictures and bad input.
#include "plugin/program.hpp"

namespace rootbox::testing {
namespace {

using ::testing::HasSubstr;

class SolveCommand : public Program {
 protected:
  void SetUp() override {
    Program::SetUp();
    write("a.mbx", text);
    write("endless.mbx", "variables x in [0, 1e9]; constraints sin(x) = 0.5; end");
  }

  const std::string text =
      "// Two roots.\nvariables\n x in [-9, 9];\n y in [-9, 9];\nconstraints\n x^2 = 9;\n y = x + "
      "1;\nend\n";
};

TEST_F(SolveCommand, JsonHasTheNamesOfTheCppFields) {
  const Outcome outcome = run("solve a.mbx --json");
  ASSERT_EQ(outcome.status, 0);
  const nlohmann::json result = outcome.json();
  EXPECT_EQ(result["unknowns"], (nlohmann::json::array({"x", "y"})));
  ASSERT_EQ(result["roots"].size(), 2U);
  const nlohmann::json& root = result["roots"][1];
  EXPECT_EQ(root["status"], "unique");
  EXPECT_NEAR(root["point"][1], 4, 1e-12);
  EXPECT_TRUE(root["box"][0][0] <= 3 && 3 <= root["box"][0][1]);
  EXPECT_TRUE(result["complete"] && result["pending"].empty() && result["cover"].empty());
}

TEST_F(SolveCommand, ABoxOnTheCommandLineReplacesTheFiles) {
  EXPECT_THAT(run("solve --box -5,5 --box x=0,5 a.mbx").out, HasSubstr("  3  4\n1 root, complete"));
}

TEST_F(SolveCommand, FilesAsPeopleSaveThemGiveTheCleanFilesResult) {
  for (const std::string& clean : {text, std::string("2\n x^2 - 9;\n y - x - 1;\n")}) {
    for (const std::string& variant : as_people_save(clean)) {
      write("Système.TXT", variant);
      EXPECT_THAT(run("solve Système.TXT").out, HasSubstr("2 roots, complete"));
    }
  }
}

TEST_F(SolveCommand, CtrlCPrintsThePartialResult) {
  const Outcome outcome =
      run("solve endless.mbx --json", "timeout --preserve-status -s INT --foreground 1");
  EXPECT_EQ(outcome.status, 3);
  EXPECT_FALSE(outcome.json()["pending"].empty());
}

TEST_F(SolveCommand, FirstStopsAtOneRoot) {
  EXPECT_EQ(run("solve endless.mbx --first --json").json()["roots"].size(), 1U);
}

TEST_F(SolveCommand, ThePictureHasTheRootsInTheirPlaces) {
  ASSERT_EQ(run("solve a.mbx -o a.svg --axes y,x --box x=-6,6 --box y=-4,12").status, 0);
  EXPECT_THAT(contents(folder / "a.svg"), HasSubstr(R"(<circle cx="400" cy="240")"));
}

TEST_F(SolveCommand, RangeBoundsEachLeftSideInFourWays) {
  write("q.mbx", "variables x in [0, 1]; constraints x - x^2 = 7; sin(x) <= 1; end");
  const nlohmann::json ranges = run("range q.mbx --json").json()["ranges"];
  EXPECT_NEAR(ranges[0]["intervals"][1], 1, 1e-9);
  EXPECT_NEAR(ranges[0]["hyperplanes"][1], 0.25, 1e-9);
  EXPECT_NEAR(ranges[0]["polytope"][1], 0.25, 1e-9);
  EXPECT_NEAR(ranges[0]["tensor"][1], 0.5, 1e-9);
  EXPECT_TRUE(ranges[1]["tensor"].is_null());
}

TEST_F(SolveCommand, BadInputGivesStatusTwoAndItsCause) {
  write("bad.mbx", "variables x;\nconstraints x +; end");
  expect_refusal("solve bad.mbx", "bad.mbx: line 2, column 16: expected");
  expect_refusal("solve a.mbx --method newton", "choose one of auto, hyperplane");
  expect_refusal("solve a.mbx --lp soplex", "choose one of auto, glpk, dense");
  expect_refusal("solve endless.mbx --method naive-lp", "polynomials");
  expect_refusal("solve a.mbx --box z=0,1", "no unknown called z");
  expect_refusal("solve a.mbx --box 1,0", "reversed");
  expect_refusal("solve a.mbx --box 1", "expected LOW,HIGH");
  expect_refusal("solve a.mbx -o a.svg --axes x,z", "two unknowns");
}

}  // namespace
}  // namespace rootbox::testing
