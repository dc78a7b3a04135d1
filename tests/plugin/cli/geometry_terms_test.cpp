// Geometry in the systems of `solve`, and --method for the geometric queries.
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <BRepTools.hxx>

#include "plugin/program.hpp"

namespace rootbox::testing {
namespace {

using ::testing::HasSubstr;

class GeometryTermsCommand : public Program {
 protected:
  void SetUp() override {
    Program::SetUp();
    BRepTools::Write(BRepPrimAPI_MakeCylinder(5, 2).Shape(), (folder / "pin.brep").c_str());
    write("a.mbx", text);
  }

  const std::string text = "variables\n t;\nconstraints\n (1, 0, 0) * rim(t) = 4;\nend\n";
};

TEST_F(GeometryTermsCommand, RootsCarryLocationsWithTheirSupports) {
  const nlohmann::json roots =
      run("solve a.mbx --geometry rim=pin.brep:edge:1 --json").json()["roots"];
  ASSERT_EQ(roots.size(), 2U);
  const nlohmann::json& at = roots[0]["locations"].at(0);
  EXPECT_EQ(at["name"], "rim");
  EXPECT_EQ(at["support"], (nlohmann::json::array({"edge", 1})));
  EXPECT_NEAR(at["u"], std::acos(0.8), 1e-12);
  EXPECT_NEAR(at["point"][1], 3, 1e-12);
}

TEST_F(GeometryTermsCommand, FilesAsPeopleSaveThemGiveTheCleanFilesResult) {
  for (const std::string& bytes : as_people_save(text)) {
    write("b.mbx", bytes);
    EXPECT_THAT(run("solve b.mbx --geometry rim=pin.brep:edge:1").out,
                HasSubstr("edge 1\n2 roots, complete"));
  }
}

TEST_F(GeometryTermsCommand, QueriesTakeAMethod) {
  EXPECT_THAT(run("intersect line:0,3,1:1,0,0 pin.brep --method hyperplane").out,
              HasSubstr("2 hits"));
  const nlohmann::json extrema =
      run("extrema point:0,8,6 pin.brep:edge:1 --method cones --json").json();
  EXPECT_NEAR(extrema["extrema"].at(0)["distance"], 5, 1e-12);
  const nlohmann::json traps =
      run("raytrap curve:t,t^2+1,0:-1,1 curve:t,-t^2,0:-1,1 --method auto --json").json();
  EXPECT_NEAR(traps["traps"].at(0)["length"], 2, 1e-12);
}

TEST_F(GeometryTermsCommand, BadInputIsNamed) {
  expect_refusal("solve a.mbx", "line 4");
  expect_refusal("solve a.mbx --geometry pin.brep", "expected NAME=OPERAND");
  expect_refusal("solve a.mbx --geometry rim=pin.brep", "not a solid");
  expect_refusal("solve a.mbx --geometry rim=pin.brep:face:1", "two parameters, not 1");
  expect_refusal("solve a.mbx --geometry rim=pin.brep:edge:1 --geometry rim=pin.brep:edge:1",
                 "twice");
  expect_refusal("intersect pin.brep:edge:1 --method auto", "two operands");
  expect_refusal("extrema point:0,0,0 pin.brep --method fast", "no method 'fast'");
}

}  // namespace
}  // namespace rootbox::testing
