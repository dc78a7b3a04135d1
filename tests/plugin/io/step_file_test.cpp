// STEP files in which a part cannot be read, or only seems so. Each starts as an assembly of two
// cubes of side 10, at x = 0 and x = 20, and a line along x goes through both.
#include <zlib.h>

#include <BRepPrimAPI_MakeBox.hxx>
#include <BRep_Builder.hxx>
#include <STEPControl_Writer.hxx>
#include <TopoDS_Compound.hxx>
#include <regex>

#include "plugin/program.hpp"

namespace rootbox::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

class StepFile : public Program {
 protected:
  void SetUp() override {
    Program::SetUp();
    gp_Trsf shift;
    shift.SetTranslation(gp_Vec(20, 0, 0));
    TopoDS_Compound both;
    BRep_Builder().MakeCompound(both);
    BRep_Builder().Add(both, BRepPrimAPI_MakeBox(10, 10, 10).Shape());
    BRep_Builder().Add(both, BRepPrimAPI_MakeBox(10, 10, 10).Shape().Moved(shift));
    STEPControl_Writer writer;
    writer.Transfer(both, STEPControl_AsIs);
    writer.Write((folder / "clean.step").c_str());
    // One record on each line, without blanks.
    for (const char c : contents(folder / "clean.step")) {
      if (c != ' ' && c != '\n') text += c == ';' ? ";\n" : std::string(1, c);
    }
  }

  // The name, such as "#12", of the last record that starts so.
  [[nodiscard]] std::string last(const std::string& start) const {
    const std::size_t end = text.rfind("=" + start);
    const std::size_t begin = text.rfind('#', end);
    return text.substr(begin, end - begin);
  }

  [[nodiscard]] std::string body(const std::string& name) const {
    const std::size_t begin = text.find('\n' + name + '=') + name.size() + 2;
    return text.substr(begin, text.find(';', begin) - begin);
  }

  // The name of what a record refers to in the given place, counted from 0.
  [[nodiscard]] std::string reference(const std::string& name, int index) const {
    const std::string record = body(name);
    const std::regex pattern("#[0-9]+");
    return std::next(std::sregex_iterator(record.begin(), record.end(), pattern), index)->str();
  }

  void set(const std::string& name, const std::string& record) {
    text.replace(text.find('\n' + name + '=') + name.size() + 2, body(name).size(), record);
  }
  void edit(const std::string& name, const std::string& from, const std::string& to) {
    std::string record = body(name);
    set(name, record.replace(record.find(from), from.size(), to));
  }
  void erase(const std::string& name) {
    text.erase(text.find('\n' + name + '='), name.size() + body(name).size() + 3);
  }
  void add(const std::string& records) { text.insert(text.rfind("ENDSEC"), records + '\n'); }

  // Those of the second cube. Its first face is at x = 20.
  [[nodiscard]] std::string solid() const { return last("MANIFOLD_SOLID_BREP"); }
  [[nodiscard]] std::string shell() const { return last("CLOSED_SHELL"); }
  [[nodiscard]] std::string representation() const {
    return last("ADVANCED_BREP_SHAPE_REPRESENTATION");
  }
  [[nodiscard]] std::string context() const { return reference(representation(), 2); }

  // A mesh in a second representation of the second cube.
  void add_mesh(const std::string& nodes, const std::string& link) {
    add("#9001=COORDINATES_LIST('',8,(" + nodes +
        "));\n#9002=TRIANGULATED_FACE('',#9001,8,(),$,(),((1,2,3)));\n"
        "#9003=TESSELLATED_SOLID('',(#9002)," +
        link + ");\n#9004=TESSELLATED_SHAPE_REPRESENTATION('',(#9003)," + context() +
        ");\n#9005=SHAPE_REPRESENTATION_RELATIONSHIP('',''," + representation() + ",#9004);");
  }

  static std::vector<double> hits_in(const Outcome& outcome) {
    EXPECT_EQ(outcome.status, 0) << outcome.error;
    std::vector<double> places;
    if (outcome.status != 0) return places;
    const nlohmann::json result = outcome.json();
    for (const nlohmann::json& hit : result["hits"])
      places.push_back(std::round(hit["a"]["u"].get<double>() * 1e6) / 1e6);
    return places;
  }

  void expect_whole() const {
    write("part", text);
    EXPECT_THAT(hits_in(run(command)), ElementsAre(0, 10, 20, 30));
  }

  void expect_loss(const std::string& cause, const std::vector<double>& rest = {0, 10}) const {
    write("part", text);
    expect_refusal(command, cause);
    const Outcome outcome = run(command + " --skip-unreadable");
    ASSERT_EQ(hits_in(outcome), rest);
    EXPECT_THAT(outcome.error, HasSubstr(cause));
    EXPECT_THAT(outcome.json()["skipped"][0].get<std::string>(), HasSubstr(cause));
  }

  std::string text;
  const std::string command = "intersect --json line:0,4,3:1,0,0 part";
};

TEST_F(StepFile, ACleanFileSkipsNothing) {
  expect_whole();
  EXPECT_EQ(run(command + " --skip-unreadable").json()["skipped"], nlohmann::json::array());
}

TEST_F(StepFile, ACsgSolidIsNamedWithItsLine) {
  const std::string name = solid();
  set(name, "CSG_SOLID('',#9001)");
  add("#9001=SPHERE('',5.,#9002);\n#9002=CARTESIAN_POINT('',(5.,5.,5.));");
  const auto line = std::ranges::count(text.substr(0, text.find("=CSG_SOLID")), '\n') + 1;
  expect_loss("part: line " + std::to_string(line) + ": " + name + " CSG_SOLID");
  write("points", "0,0,0\n");
  EXPECT_EQ(run("closest --json --points points part --skip-unreadable").json()["skipped"].size(),
            1U);
}

TEST_F(StepFile, ASolidOfAnUnknownTypeIsNamed) {
  set(solid(), "SOLID_WITH_A_NEW_FEATURE(''," + shell() + ")");
  expect_loss("SOLID_WITH_A_NEW_FEATURE");
}

TEST_F(StepFile, AMeshInPlaceOfASolidIsNamed) {
  set(solid(), "TESSELLATED_SOLID('',(#9002),$)");
  add("#9001=COORDINATES_LIST('',3,((0.,0.,0.),(0.,9.,0.),(0.,0.,9.)));\n#9002=TRIANGULATED_FACE(''"
      ",#9001,3,(),$,(),((1,2,3)));");
  expect_loss("TESSELLATED_SOLID");
}

constexpr const char* kFarNodes =
    "(50.,0.,0.),(50.,9.,0.),(50.,0.,9.),(50.,9.,9.),(59.,0.,0.),(59.,9.,0.),(59.,0.,9.),(59.,9.,9."
    ")";

TEST_F(StepFile, AMeshThatNamesItsExactSolidIsNoLoss) {
  add_mesh(kFarNodes, solid());
  expect_whole();
}

TEST_F(StepFile, AMeshOnTheVerticesOfAnExactSolidIsNoLoss) {
  add_mesh(
      "(0.,0.,0.),(0.,10.,0.),(0.,0.,10.),(0.,10.,10.),(10.,0.,0.),(10.,10.,0.),(10.,0.,10.),(1.E1,"
      "9.99999,10.)",
      "$");
  expect_whole();
}

TEST_F(StepFile, AMeshOfAnotherBodyOfTheSameProductIsNamed) {
  add_mesh(kFarNodes, "$");
  expect_loss("#9003 TESSELLATED_SOLID", {0, 10, 20, 30});
}

TEST_F(StepFile, AnOrientedFaceIsRead) {
  const std::string face = reference(shell(), 0);
  edit(shell(), face, "#9001");
  add("#9001=ORIENTED_FACE('',*," + face + ",.T.);");
  expect_whole();
  // The same face, stored the other way round.
  const auto turn = [&](const std::string& name) {
    const bool is_true = body(name).ends_with(".T.)");
    edit(name, is_true ? ".T." : ".F.", is_true ? ".F." : ".T.");
  };
  for (const std::string& name : {std::string("#9001"), face, reference(face, 0)}) turn(name);
  expect_whole();
  EXPECT_EQ(run(command).json()["hits"][2]["passage"], "enters");
}

TEST_F(StepFile, AMissingFaceLeavesTheOthers) {
  const std::string face = reference(shell(), 0);
  erase(face);
  expect_loss("the file has no " + face, {0, 10, 30});
}

TEST_F(StepFile, AFaceWithADamagedPointIsLeftOut) {
  const std::string origin = reference(reference(reference(reference(shell(), 0), 1), 0), 0);
  set(origin, "CARTESIAN_POINT('',('x',0.,0.))");
  expect_loss(origin + " CARTESIAN_POINT is damaged", {0, 10, 30});
}

TEST_F(StepFile, AFaceWhoseSurfaceHasNoPlacementIsLeftOut) {
  const std::string plane = reference(reference(shell(), 0), 1);
  set(plane, "PLANE('',$)");
  expect_loss(plane + " PLANE", {0, 10, 30});
}

TEST_F(StepFile, AComponentWithoutAPlacementIsNamed) {
  erase(last("CONTEXT_DEPENDENT_SHAPE_REPRESENTATION"));
  expect_loss("has no placement");
}

TEST_F(StepFile, AComponentWithADamagedPlacementIsNotLeftAtTheOrigin) {
  const std::string clean = text;
  const std::string transformation = last("ITEM_DEFINED_TRANSFORMATION");
  const std::string frame = reference(transformation, 1);
  for (const std::string& wrong : {std::string("$"), std::string("#9999"), reference(frame, 0)}) {
    text = clean;
    edit(transformation, frame + ")", wrong + ")");
    expect_loss(transformation + " ITEM_DEFINED_TRANSFORMATION");
  }
  text = clean;
  erase(last("NEXT_ASSEMBLY_USAGE_OCCURRENCE"));
  write("part", text);
  expect_refusal(command + " --skip-unreadable", "belongs to no assembly");
}

TEST_F(StepFile, AComponentMayBePlacedByAMappedItem) {
  const std::string transformation = last("ITEM_DEFINED_TRANSFORMATION");
  const std::string relationship = reference(last("CONTEXT_DEPENDENT_SHAPE_REPRESENTATION"), 0);
  add("#9001=REPRESENTATION_MAP(" + reference(transformation, 0) + "," + representation() +
      ");\n#9002=MAPPED_ITEM('',#9001," + reference(transformation, 1) + ");");
  edit(reference(relationship, 1), "(#", "(#9002,#");
  erase(last("CONTEXT_DEPENDENT_SHAPE_REPRESENTATION"));
  erase(relationship);
  expect_whole();
  set("#9002", "MAPPED_ITEM('',#9001,$)");
  expect_loss("#9002 MAPPED_ITEM");
}

TEST_F(StepFile, AnAssemblyThatContainsItselfIsRefused) {
  const std::string occurrence = last("NEXT_ASSEMBLY_USAGE_OCCURRENCE");
  add("#9001=NEXT_ASSEMBLY_USAGE_OCCURRENCE('','',''," + reference(occurrence, 1) + "," +
      reference(occurrence, 0) + ",$);");
  write("part", text);
  expect_refusal(command, "contains itself");
}

TEST_F(StepFile, APartInAnotherFileIsNamedAndAnEmptyOneIsNoLoss) {
  const std::string name = solid();
  set(representation(),
      "SHAPE_REPRESENTATION('',(" + reference(representation(), 0) + ")," + context() + ")");
  erase(name);
  write("part", text);
  EXPECT_THAT(hits_in(run(command)), ElementsAre(0, 10));
  add("#9001=DOCUMENT_TYPE('');\n#9002=DOCUMENT_FILE('cube.stp','',$,#9001,'',$);\n#9003=APPLIED_"
      "DOCUMENT_REFERENCE(#9002,'',(" +
      reference(last("NEXT_ASSEMBLY_USAGE_OCCURRENCE"), 1) + "));");
  expect_loss("#9002 DOCUMENT_FILE");
}

TEST_F(StepFile, ASolidThatNoProductReachesIsNamed) {
  edit(representation(), "," + solid(), "");
  expect_loss("belongs to no product");
}

TEST_F(StepFile, DamageThatChangesNoGeometryIsNoLoss) {
  edit(solid(), "''", "$");
  edit(shell(), "''", "'Bob's #1 = shell; (a)'");
  add("#9001=STYLED_ITEM('',(#9999)," + solid() +
      ");\n/* #9002=CSG_SOLID('',#1); */\n#9003=A_NEW_PROPERTY(#9998);");
  expect_whole();
}

TEST_F(StepFile, AConvertedUnitMayHaveDerivedDimensions) {
  set(last("(LENGTH_UNIT"), "(CONVERSION_BASED_UNIT('INCH',#9001)LENGTH_UNIT()NAMED_UNIT(*))");
  set(last("(NAMED_UNIT(*)PLANE_ANGLE_UNIT"),
      "(CONVERSION_BASED_UNIT('DEGREE',#9003)NAMED_UNIT(*)PLANE_ANGLE_UNIT())");
  add("#9001=LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(25.4),#9002);\n#9002=(LENGTH_UNIT()NAMED_UNIT("
      "*)SI_UNIT(.MILLI.,.METRE.));\n"
      "#9003=PLANE_ANGLE_MEASURE_WITH_UNIT(PLANE_ANGLE_MEASURE(0.0174532925199433),#9004);\n#9004=("
      "NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.));");
  write("part", text);
  EXPECT_THAT(hits_in(run(command)), ElementsAre(0, 10, 20, 20 + 254));
  erase("#9001");
  expect_loss("#9001, which is missing");
}

std::string little_endian(std::size_t value, std::size_t size) {
  std::string bytes;
  for (std::size_t i = 0; i < size; ++i) bytes += static_cast<char>(value >> (8 * i));
  return bytes;
}

class CompressedStep : public StepFile {
 protected:
  [[nodiscard]] std::string gzip(const std::string& bytes) const {
    gzFile file = gzopen((folder / "packed").c_str(), "wb");
    gzwrite(file, bytes.data(), static_cast<unsigned>(bytes.size()));
    gzclose(file);
    return contents(folder / "packed");
  }

  // Each file holds `text`. A gzip file has 10 bytes before its deflate data, and after it the
  // checksum and the size.
  [[nodiscard]] std::string zip(const std::vector<std::string>& names) const {
    const std::string packed = gzip(text);
    const std::string data = packed.substr(10, packed.size() - 18);
    std::string files;
    std::string directory;
    for (const std::string& name : names) {
      std::string header = little_endian(20, 4) + little_endian(Z_DEFLATED, 6);
      header += packed.substr(packed.size() - 8, 4) + little_endian(data.size(), 4);
      header += little_endian(text.size(), 4) + little_endian(name.size(), 4);
      directory.append("PK\1\2")
          .append(2, '\0')
          .append(header)
          .append(10, '\0')
          .append(little_endian(files.size(), 4))
          .append(name);
      files.append("PK\3\4").append(header).append(name).append(data);
    }
    return files + directory + "PK\5\6" + little_endian(0, 4) + little_endian(names.size(), 2) +
           little_endian(names.size(), 2) + little_endian(directory.size(), 4) +
           little_endian(files.size(), 6);
  }
};

TEST_F(CompressedStep, GzipAndZipAreRead) {
  for (const std::string& bytes :
       {gzip(text), zip({"a.stp"}), zip({"__MACOSX/._a.stp", "a.stp"})}) {
    write("part", bytes);
    EXPECT_THAT(hits_in(run(command)), ElementsAre(0, 10, 20, 30));
  }
}

TEST_F(CompressedStep, ADamagedOrAmbiguousArchiveIsRefused) {
  for (std::string bytes : {gzip(text), zip({"a.stp"})}) {
    write("part", bytes.substr(0, bytes.size() - 30));
    expect_refusal(command, "archive is damaged or cut short");
    bytes[bytes.size() / 2] ^= 1;
    write("part", bytes);
    expect_refusal(command, "archive is damaged or cut short");
  }
  write("part", zip({"a.stp", "b.stp"}));
  expect_refusal(command, "holds 2 files");
}

TEST_F(CompressedStep, AnArchiveThatUnpacksTooFarIsRefused) {
  const std::string megabyte = gzip(std::string(1U << 20U, ' '));
  std::string bytes;
  for (int i = 0; i < 4000; ++i) bytes += megabyte;
  write("part", bytes);
  expect_refusal(command, "more than the limit of 512 MB");
}

}  // namespace
}  // namespace rootbox::testing
