// The subcommand `intersect`: operands, reports, output files and exit statuses.
#include "plugin/program.hpp"

namespace rootbox::testing {
namespace {

using ::testing::HasSubstr;

class IntersectCommand : public Program {
 protected:
  const std::string bottle = ROOTBOX_MODELS "/occ/bottle.brep";
  const std::string two_lines = "intersect line:0,1,0:2,0,0 ray:3,-1,0:0,1,0";
  const std::vector<std::string> models{"step/screw.step", "iges/bearing.iges", "occ/bottle.brep"};
};

TEST_F(IntersectCommand, JsonHasTheNamesOfTheCppFields) {
  const Outcome outcome = run(two_lines + " --json");
  ASSERT_EQ(outcome.status, 0);
  const nlohmann::json result = outcome.json();
  EXPECT_EQ(result["complete"], true);
  ASSERT_EQ(result["hits"].size(), 1U);
  const nlohmann::json& hit = result["hits"][0];
  EXPECT_EQ(hit["kind"], "crossing");
  EXPECT_NEAR(hit["a"]["point"][0], 3, 1e-12);
  EXPECT_NEAR(hit["b"]["u"], 2, 1e-12);
  EXPECT_TRUE(hit["a"]["support"].is_null() && result["overlaps"].empty());
  EXPECT_TRUE(result["stats"]["seconds"] > 0 && result["stats"]["boxes"] > 0);
}

TEST_F(IntersectCommand, TheDefaultIsATable) {
  EXPECT_THAT(run(two_lines).out, HasSubstr("1    crossing  3  1  0  (3)   (2)\n1 hit, complete"));
}

TEST_F(IntersectCommand, APartOfAFileKeepsItsNumber) {
  const std::string command = "intersect --json line:0,0,0:1,1,0.2 " + bottle;
  const nlohmann::json support = run(command).json()["hits"].back()["b"]["support"];
  ASSERT_EQ(support[0], "face");
  const nlohmann::json hits = run(command + ":face:" + support[1].dump()).json()["hits"];
  ASSERT_EQ(hits.size(), 1U);
  EXPECT_EQ(hits[0]["b"]["support"], support);
}

TEST_F(IntersectCommand, AnOutputFileHoldsTheResult) {
  const Outcome outcome = run(two_lines + " --json -o hits.JSON");
  EXPECT_EQ(contents(folder / "hits.JSON"), outcome.out);
  ASSERT_EQ(run(two_lines + " -o hits.brep").status, 0);
  EXPECT_EQ(run("intersect --json point:3,1,0 hits.brep").json()["hits"][0]["b"]["support"],
            (nlohmann::json{"vertex", 1}));
}

TEST_F(IntersectCommand, ASolidHasAnInside) {
  const std::string ray =
      "intersect ray:1.5,1.5,0.3:1,1,0.2 " + bottle;  // It starts within the wall.
  EXPECT_THAT(run(ray + " --first").out,
              ::testing::ContainsRegex("crossing, leaves.*\n1 hit, complete"));
  EXPECT_EQ(run("classify --json point:1.5,1.5,0.3 " + bottle).json()["state"], "inside");
  expect_refusal("intersect " + bottle, "self-intersection needs curves");
}

TEST_F(IntersectCommand, ALimitGivesThePartialResultAndStatusThree) {
  const Outcome outcome = run(two_lines + " --json --time-limit 0");
  EXPECT_EQ(outcome.status, 3);
  EXPECT_EQ(outcome.json()["complete"], false);
  EXPECT_FALSE(outcome.json()["pending"].empty());
}

TEST_F(IntersectCommand, FilesAsPeopleSaveThemGiveTheCleanFilesResult) {
  const std::vector<std::string> lines{"line:-20,-1,0:1,0.02,0.03", "line:0,0,0.01:1,0.3,0.1",
                                       "line:0,0,0:1,1,0.2"};
  for (std::size_t i = 0; i < models.size(); ++i) {
    const std::string clean = ROOTBOX_MODELS "/" + models[i];
    const nlohmann::json hits = run("intersect --json " + lines[i] + " " + clean).json()["hits"];
    ASSERT_FALSE(hits.empty()) << clean;
    for (const std::string& variant : as_people_save(contents(clean))) {
      write("Pièce 1.DAT", variant);
      EXPECT_EQ(run("intersect --json " + lines[i] + " 'Pièce 1.DAT'").json()["hits"], hits)
          << clean;
    }
  }
}

TEST_F(IntersectCommand, AFileThatIsCutShortIsRefusedWithItsLine) {
  for (const std::string& model : models) {
    const std::string whole = contents(ROOTBOX_MODELS "/" + model);
    for (const std::size_t tenths : {1U, 5U, 9U}) {
      write("part", whole.substr(0, whole.size() * tenths / 10));
      expect_refusal("intersect point:0,0,0 part", "part: line ");
    }
  }
}

TEST_F(IntersectCommand, BadInputGivesStatusTwoAndItsCause) {
  write("empty.step", "");
  write("half.brep", "CASCADE Topology V1, (c) Matra-Datavision\nNothing\n");
  expect_refusal("intersect point:0,0,0 half.brep", "half.brep: ");
  write("letter.brep", "Dear Sir,\n");
  expect_refusal("intersect point:0,0,0 absent.step", "cannot read absent.step");
  expect_refusal("intersect point:0,0,0 empty.step", "empty.step: it is empty");
  expect_refusal("intersect point:0,0,0 letter.brep", "not a BREP, STEP or IGES file");
  expect_refusal("intersect point:0,nan,0 " + bottle, "'nan' is not a finite number");
  expect_refusal("intersect point:0 " + bottle, "numbers");
  expect_refusal("intersect point:0,0 " + bottle, "one operand is planar");
  expect_refusal("intersect line:0,0,0:0,0,0 " + bottle, "the direction is zero");
  expect_refusal("intersect point:0,0,0 " + bottle + ":face:9999", "there is no face 9999");
  expect_refusal("intersect " + bottle + " " + bottle, "both operands have faces");
  expect_refusal(two_lines + " --tolerance 0", "tolerance");
  expect_refusal(two_lines + " -o hits.txt", ".json");
  expect_refusal(two_lines + " -o absent/hits.json", "cannot write absent/hits.json");
  expect_refusal("", "subcommand");
}

}  // namespace
}  // namespace rootbox::testing
