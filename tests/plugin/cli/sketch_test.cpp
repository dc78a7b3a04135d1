// The subcommand `sketch`: reading, writing, conflicts and bad input.
#include "plugin/program.hpp"

namespace rootbox::testing {
namespace {

using ::testing::HasSubstr;

class SketchCommand : public Program {
 protected:
  static std::string triangle(const std::string& entities = "",
                              const std::string& constraints = "") {
    return R"({"version": 1, "parameters": {"leg": "base - 1", "base": 4}, "entities": [
      {"id": "AB", "type": "line", "from": "A", "to": "B"}, {"id": "A", "type": "point", "at": [0, 0]},
      {"id": "B", "type": "point", "at": [5, 1]}, {"id": "C", "type": "point", "at": [1, 2]})" +
           entities + R"(], "constraints": [
      {"type": "fixed", "on": ["A"]}, {"type": "Horizontal", "on": ["AB"]},
      {"id": "ab", "type": "distance", "on": ["AB"], "value": "base"},
      {"id": "<b&c>", "type": "distance", "on": ["B", "C"], "value": 5},
      {"id": "ca", "type": "distance", "on": ["C", "A"], "value": "leg"})" +
           constraints + "]}\n";
  }

  void expect_bad(const std::string& text, const std::string& cause) const {
    write("bad.json", text);
    expect_refusal("sketch bad.json -o out.svg", "bad.json: " + cause);
    EXPECT_FALSE(std::filesystem::exists(folder / "out.svg"));
  }
};

TEST_F(SketchCommand, ReadsASketchAsPeopleSaveIt) {
  for (const std::string& variant : as_people_save(triangle())) {
    write("s.json", variant);
    EXPECT_NEAR(run("sketch --json s.json").json()["solutions"][0]["C"]["at"][1], 3, 1e-12);
  }
}

TEST_F(SketchCommand, WritesASolvedSketchThatReadsBackUnchanged) {
  ASSERT_EQ(
      run("sketch '" ROOTBOX_SAMPLES "/bracket.json' --set height=70 --set travel=9 -o one.json")
          .status,
      0);
  const nlohmann::json result = run("sketch one.json --json -o two.json").json();
  EXPECT_NEAR(result["solutions"][0]["eye"]["at"][1], 63, 1e-9);
  EXPECT_NEAR(result["solutions"][0]["S"]["at"][0], 42, 1e-9);
  EXPECT_EQ(contents(folder / "one.json"), contents(folder / "two.json"));
}

TEST_F(SketchCommand, WritesShapesThatServeAsExternalEdges) {
  write("s.json", triangle());
  for (const std::string file : {"s.brep", "s.step"}) {
    ASSERT_EQ(run("sketch s.json -o " + file).status, 0);
    write("on.json", R"({"version": 1, "entities": [{"id": "P", "type": "point", "at": [1, 7]},
      {"id": "e", "type": "external", "shape": ")" +
                         file +
                         R"(:edge:1"}], "constraints": [{"type": "midpoint", "on": ["P", "e"]}]})");
    EXPECT_NEAR(run("sketch --json on.json").json()["solutions"][0]["P"]["at"][0], 2, 1e-9);
  }
}

TEST_F(SketchCommand, AConflictGivesStatusOneAndAPictureButNoShape) {
  write("s.json", triangle());
  const Outcome outcome = run("sketch s.json --set base=2 -o s.step");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.out, HasSubstr("conflict: ab <b&c> ca"));
  EXPECT_FALSE(std::filesystem::exists(folder / "s.step"));
  EXPECT_EQ(run("sketch s.json --set base=2 -o s.svg").status, 1);
  EXPECT_THAT(contents(folder / "s.svg"), HasSubstr(R"(fill="#c62828">&#60;b&#38;c&#62;: 5<)"));
  EXPECT_EQ(run("sketch s.json --all --max-solutions 3").status, 3);
}

// The triangle is flat at base = 3, where its sides are 3, 2 and 5.
TEST_F(SketchCommand, TellsHowFarAnEditCanGo) {
  write("s.json", triangle());
  EXPECT_TRUE(run("sketch s.json --json --set base=5").json()["limit"].is_null());
  const nlohmann::json limit = run("sketch s.json --json --set base=2").json()["limit"];
  EXPECT_EQ(limit["cause"], "tangency");
  EXPECT_NEAR(limit["values"]["base"], 3, 1e-3);
  EXPECT_NEAR(limit["values"]["ca"], 2, 1e-3);
  EXPECT_THAT(run("sketch s.json --set base=2").out, HasSubstr("the drawing follows up to ab=3.0"));
}

TEST_F(SketchCommand, CountsTheWorkOfAllItsSteps) {
  write("s.json", triangle());
  const auto boxes = [&](const std::string& edits) {
    return run("sketch s.json --json " + edits).json()["stats"]["boxes"].get<int>();
  };
  EXPECT_GT(boxes("--set base=9"), boxes(""));
}

TEST_F(SketchCommand, BadInputNamesTheEntry) {
  expect_bad("", "it is empty");
  expect_bad("{\n\"version\": 1,\n}", "it is not JSON: parse error at line 3");
  expect_bad(R"({"version": 2, "entities": []})", "'version' is 2, which is newer");
  expect_bad(triangle(R"(, {"id": "A", "type": "point", "at": [0, 0]})"),
             "entity 'A': the id is a duplicate");
  expect_bad(triangle(R"(, {"id": "x", "type": "blob"})"), "entity 'x': unknown type 'blob'");
  expect_bad(triangle(R"(, {"id": "x", "type": "circle", "center": "AB", "radius": 1})"),
             "entity 'x': 'AB' is not a point");
  expect_bad(triangle(R"(, {"id": "x", "type": "circle", "center": "A", "radius": -1})"),
             "entity 'x': the radius must be positive");
  expect_bad(triangle(R"(, {"id": "x", "type": "bspline", "poles": ["A", "B", "C"]})"),
             "entity 'x': there are too few poles");
  expect_bad(triangle("", R"(, {"type": "fixed", "on": ["Z"]})"),
             "constraint '#6': there is no entity called 'Z'");
  expect_bad(triangle("", R"(, {"type": "glue", "on": ["A"]})"),
             "constraint 6: unknown type 'glue'");
  expect_bad(triangle("", R"(, {"type": "parallel", "on": ["A", "AB"]})"),
             "constraint '#6': parallel takes two lines");
  expect_bad(triangle("", R"(, {"id": "d", "type": "distance", "on": ["AB"], "value": -1})"),
             "constraint 'd': a length cannot be negative");
  expect_bad(triangle("", R"(, {"id": "d", "type": "distance", "on": ["AB"], "vaule": 1})"),
             "constraint 'd': unknown key 'vaule'");
  expect_bad(R"({"version": 1, "parameters": {"a": "b", "b": "a"}})",
             "parameter 'a': its formula goes round");
}

}  // namespace
}  // namespace rootbox::testing
