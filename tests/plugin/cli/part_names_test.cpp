// The names of parts: read from STEP, IGES and XCAF, selected, and kept as text in every format.
#include <BRepPrimAPI_MakeBox.hxx>
#include <IGESCAFControl_Writer.hxx>
#include <IGESControl_Controller.hxx>
#include <Interface_Static.hxx>
#include <STEPCAFControl_Reader.hxx>
#include <STEPCAFControl_Writer.hxx>
#include <set>

#include "plugin/program.hpp"
#include "rootbox/xcaf.hpp"
#include "support/errors.hpp"

namespace rootbox::testing {
namespace {

using nlohmann::json;
using ::testing::ContainsRegex;
using ::testing::ElementsAre;
using ::testing::EndsWith;
using ::testing::HasSubstr;
using ::testing::Not;
using ::testing::StartsWith;
using Names = std::set<std::string>;

Names names_in(const Assembly& assembly) {
  Names names;
  for (const Part& part : assembly.parts) names.insert(part.name);
  return names;
}

// A row of cubes along x, each of which overlaps the next by 1.
class PartNames : public Program {
 protected:
  void SetUp() override {
    Program::SetUp();
    const Handle(XCAFDoc_ShapeTool) shapes = XCAFDoc_DocumentTool::ShapeTool(document->Main());
    const auto named = [](const TDF_Label& label, const char* name) {
      TDataStd_Name::Set(label, name);
      return label;
    };
    const auto place = [&](const TDF_Label& assembly, const TDF_Label& part, double x) {
      gp_Trsf motion;
      motion.SetTranslation({x, 0, 0});
      return shapes->AddComponent(assembly, part, motion);
    };
    const auto cube = [&](const char* name) {
      return named(shapes->AddShape(BRepPrimAPI_MakeBox(10, 10, 10), false), name);
    };
    const TDF_Label top = named(shapes->NewShape(), "top");
    const TDF_Label pair = named(shapes->NewShape(), "pair");
    const TDF_Label bolt = cube("bolt");
    place(pair, bolt, 0);
    place(pair, bolt, 9);
    place(top, cube("base"), 0);
    named(place(top, pair, 9), "left");
    named(place(top, pair, 27), "right:1");
    shapes->UpdateAssemblies();
    STEPCAFControl_Writer writer;
    ASSERT_TRUE(writer.Perform(document, (folder / "a.step").c_str()));
  }

  [[nodiscard]] Names names_of(const std::string& operands) const {
    Names names;
    const json result = run("clash --json " + operands).json();
    for (const json& pair : result["pairs"])
      names.insert({pair["a"]["name"].get<std::string>(), pair["b"]["name"].get<std::string>()});
    return names;
  }

  // Writes b.step, in which `top` has this name, in STEP's own escapes.
  void rename_top(const std::string& name) const {
    std::string text = contents(folder / "a.step");
    const std::string old = "'top','top'";
    write("b.step", text.replace(text.find(old), old.size(), "'id','" + name + "'"));
  }

  Handle(TDocStd_Document) document = new TDocStd_Document("BinXCAF");
  const Names all{"top/base", "top/left/bolt#1", "top/left/bolt#2", "top/right:1/bolt#1",
                  "top/right:1/bolt#2"};
};

TEST_F(PartNames, AreTheInstancePathsOfAnXcafDocument) {
  EXPECT_EQ(names_in(assembly_of(document)), all);
  const Clashes result = clashes(document);
  ASSERT_EQ(result.pairs.size(), 4U);
  for (const Clash& clash : result.pairs) {
    if (clash.b.name == "top/right:1/bolt#2") {
      EXPECT_NEAR(clash.low.X(), 36, 1e-4);
    }
  }
  EXPECT_THAT([] { assembly_of({}); }, fails_with("null"));
}

TEST_F(PartNames, OfAStepFileAreThoseThatXcafReads) {
  EXPECT_EQ(names_of("a.step"), all);
  Handle(TDocStd_Document) read = new TDocStd_Document("BinXCAF");
  ASSERT_TRUE(STEPCAFControl_Reader().Perform((folder / "a.step").c_str(), read));
  EXPECT_EQ(names_in(assembly_of(read)), all);
}

TEST_F(PartNames, AreReadFromIges) {
  const Handle(TDocStd_Document) two = new TDocStd_Document("BinXCAF");
  const Handle(XCAFDoc_ShapeTool) shapes = XCAFDoc_DocumentTool::ShapeTool(two->Main());
  TDataStd_Name::Set(shapes->AddShape(BRepPrimAPI_MakeBox(2, 2, 2), false), "lid");
  TDataStd_Name::Set(shapes->AddShape(BRepPrimAPI_MakeBox(3, 1, 1), false), "pin");
  IGESControl_Controller::Init();
  Interface_Static::SetIVal("write.iges.brep.mode", 1);
  ASSERT_TRUE(IGESCAFControl_Writer().Perform(two, (folder / "a.igs").c_str()));
  Interface_Static::SetIVal("write.iges.brep.mode", 0);
  EXPECT_THAT(names_of("a.igs"), ElementsAre("lid", "pin"));
}

TEST_F(PartNames, SelectAPartOrASubAssembly) {
  EXPECT_THAT(names_of("a.step:part:left"), ElementsAre("top/left/bolt#1", "top/left/bolt#2"));
  EXPECT_THAT(names_of("a.step:part:right:1 'a.step:part:top/left/bolt#2'"),
              ElementsAre("top/left/bolt#2", "top/right:1/bolt#1"));
  EXPECT_THAT(names_of("a.step:solid:2 a.step:part:base"),
              ElementsAre("top/base", "top/left/bolt#1"));
  EXPECT_NEAR(run("closest a.step:part:base a.step:part:right:1 --json").json()["distance"], 17,
              1e-9);
}

TEST_F(PartNames, ThatAreUnknownOrAmbiguousGetAListOfCandidates) {
  expect_refusal("clash a.step:part:bolt",
                 "4 parts are called 'bolt'; choose one of\n  top/left/bolt#1\n");
  expect_refusal("clash 'a.step:part:bolt#2'", "\n  top/left/bolt#2\n  top/right:1/bolt#2\n");
  expect_refusal("clash a.step:part:Base", "no part 'Base'; the file has\n  top/base\n");
  expect_refusal("clash a.step:part:", "the file has\n  top\n");
  expect_refusal("section a.step:part:right:1 plane:0,0,5:0,0,1 -o a.step", "it is an input");
}

TEST_F(PartNames, AreInEveryQuerysOutputOnAnAssembly) {
  const std::string ray = "intersect ray:60,5,5:-1,0,0 a.step --first";
  const std::string last = "top/right:1/bolt#2";
  const json hit = run(ray + " --json").json()["hits"][0];
  EXPECT_TRUE(hit["b"]["part"] == last && !hit["a"].contains("part"));
  write("points.csv", "60,5,5\n");
  write("rays.csv", "60,5,5,-1,0,0\n");
  for (const std::string& query : std::vector<std::string>{
           ray, "closest point:60,5,5 a.step", "closest point:60,5,5 a.step --closer-than 15",
           "extrema point:60,5,5 a.step", "section plane:45,0,0:1,0,0 a.step",
           "raytrap plane:60,0,0:1,0,0 'a.step:part:right:1/bolt#2'",
           "closest --points points.csv a.step", "intersect --first --rays rays.csv a.step"}) {
    EXPECT_THAT(run(query).out, HasSubstr(" " + last + "\n")) << query;
    EXPECT_THAT(run(query + " --json").out, HasSubstr("part\":\"" + last + '"')) << query;
    ASSERT_EQ(run(query + " -o out.csv").error, "") << query;
    EXPECT_THAT(contents(folder / "out.csv"), ContainsRegex(",unit,(b_)?part\n")) << query;
    EXPECT_THAT(contents(folder / "out.csv"), HasSubstr(",mm," + last + "\n")) << query;
  }
  EXPECT_THAT(run("classify point:9.5,5,5 a.step").out,
              StartsWith("inside top/base\ninside top/left/bolt#1\ninside, complete"));
}

TEST_F(PartNames, AreLeftOutForASinglePart) {
  EXPECT_THAT(run("closest point:0,0,0 " ROOTBOX_MODELS "/step/screw.step --json").out,
              Not(HasSubstr("part")));
}

TEST_F(PartNames, StayTextInEveryFormat) {
  rename_top(R"(=1+"<b>&{$x},''\X2\00E48EF8\X0\\X\0A\X\1B[1m)");
  const std::string name = "=1+\"<b>&{$x},'ä軸\n\x1B[1m/base";
  EXPECT_TRUE(names_of("b.step").contains(name));
  EXPECT_THAT(run("clash b.step -o out.csv").out, HasSubstr("=1+\"<b>&{$x},'ä軸??[1m/base"));
  const std::string cell = ",\"'=1+\"\"<b>&{$x},'ä軸\n\x1B[1m/base\"";
  EXPECT_THAT(contents(folder / "out.csv"), HasSubstr(cell + ','));
  write("points.csv", "-1,5,5\n");
  ASSERT_EQ(run("closest --points points.csv b.step -o out.csv").status, 0);
  EXPECT_THAT(contents(folder / "out.csv"), EndsWith(cell + '\n'));
  ASSERT_EQ(run("clash b.step -o out.html").status, 1);
  EXPECT_THAT(contents(folder / "out.html"), HasSubstr("=1+\"&#60;b&#62;&#38;{$x},'ä軸  [1m/base"));
}

TEST_F(PartNames, InLatin1OrUtf8ComeOutAsUtf8) {
  for (const char* name : {"Geh\xE4use", "Gehäuse", R"(Geh\S\duse)", R"(Geh\X\E4use)"}) {
    rename_top(name);
    EXPECT_TRUE(names_of("b.step:part:Gehäuse").contains("Gehäuse/base")) << name;
  }
}

}  // namespace
}  // namespace rootbox::testing
