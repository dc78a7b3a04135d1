// Models in other units, and assemblies.
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRep_Builder.hxx>
#include <IGESControl_Controller.hxx>
#include <IGESControl_Writer.hxx>
#include <Interface_Static.hxx>
#include <STEPControl_Writer.hxx>
#include <StepData_StepModel.hxx>
#include <TopoDS_Compound.hxx>
#include <UnitsMethods.hxx>

#include "plugin/program.hpp"

namespace rootbox::testing {
namespace {

using ::testing::HasSubstr;

class Units : public Program {
 protected:
  // Two placed copies of a cube of one inch, the second from x = 2 inches on.
  Units() {
    const TopoDS_Shape cube = BRepPrimAPI_MakeBox(25.4, 25.4, 25.4).Shape();
    gp_Trsf move;
    move.SetTranslation(gp_Vec(50.8, 0, 0));
    const BRep_Builder builder;
    builder.MakeCompound(cubes);
    builder.Add(cubes, cube);
    builder.Add(cubes, cube.Moved(move));
  }

  void write_step(const std::string& name, const char* unit) const {
    STEPControl_Writer writer;
    Interface_Static::SetCVal("write.step.unit", unit);
    Interface_Static::SetIVal("write.step.assembly", 1);
    // OCCT 7.8 would name the unit, and not scale to it.
    writer.Model(true)->SetWriteLengthUnit(
        UnitsMethods::GetLengthFactorValue(Interface_Static::IVal("write.step.unit")));
    ASSERT_EQ(writer.Transfer(cubes, STEPControl_AsIs), IFSelect_RetDone);
    ASSERT_EQ(writer.Write((folder / name).c_str()), IFSelect_RetDone);
  }

  void write_iges(const std::string& name, const char* unit) const {
    IGESControl_Controller::Init();
    IGESControl_Writer writer(unit);
    writer.AddShape(cubes);
    ASSERT_TRUE(writer.Write((folder / name).c_str()));
  }

  void expect_distance(const std::string& arguments, double distance, const char* unit) const {
    const nlohmann::json result = run("closest --json " + arguments).json();
    EXPECT_NEAR(result["distance"], distance, 1e-6 * distance) << arguments;
    EXPECT_EQ(result["unit"], unit) << arguments;
  }

  TopoDS_Compound cubes;
};

TEST_F(Units, AnAssemblyInAnyUnitIsReadInMillimetresOrInTheUnitAskedFor) {
  write_step("inch.STP", "INCH");
  write_step("metre.step", "M");
  write_iges("inch.igs", "IN");
  write_iges("pièce 1.iges", "M");
  ASSERT_THAT(contents(folder / "inch.STP"),
              ::testing::AllOf(HasSubstr("INCH"), HasSubstr("NEXT_ASSEMBLY_USAGE")));
  for (const std::string name : {"inch.STP", "metre.step", "inch.igs", "'pièce 1.iges'"}) {
    expect_distance("point:100,1,1 " + name, 100 - 76.2, "mm");
    expect_distance("point:5,0.5,0.5 --unit in " + name, 2, "in");
    expect_distance("point:1,0.01,0.01 --unit Metres " + name, 1 - 0.0762, "m");
  }
}

TEST_F(Units, EachOutputStatesItsUnit) {
  write_step("a.step", "MM");
  EXPECT_THAT(run("closest point:5,0.5,0.5 a.step --unit in -o gap.csv").out,
              HasSubstr("lengths in in"));
  EXPECT_THAT(contents(folder / "gap.csv"), ::testing::EndsWith(",in\n"));
  ASSERT_EQ(run("closest point:5,0.5,0.5 a.step --unit in -o gap.step").status, 0);
  expect_distance("point:200,12.7,12.7 gap.step", 200 - 127, "mm");
  EXPECT_TRUE(run("closest point:0,0,0 point:1,1,1 --json").json().at("unit").is_null());
  expect_refusal("closest point:0,0,0 a.step --unit furlong", "the units are");
}

TEST_F(Units, ADamagedUnitIsRefused) {
  write_step("a.step", "MM");
  std::string text = contents(folder / "a.step");
  write("a.step", text.replace(text.find("MILLI"), 5, "MILLY"));
  expect_refusal("closest point:0,0,0 a.step", "prefix");
}

TEST_F(Units, ATableInAnotherUnitThanTheModelsIsRefused) {
  write_step("a.step", "INCH");
  for (const std::string table :
       {"x [in],y [in],z [in]\n5,0.5,0.5\n", "X_inch;Y_inch;Z_inch\n5;0,5;0,5\n",
        "x (in) y (in) z (in)\n5 0.5 0.5\n", "x,y,z\nin,in,in\n5,0.5,0.5\n",
        "Units: inch\n5,0.5,0.5\n", "x,y,z,unit\n5,0.5,0.5,in\n"}) {
    write("scan.csv", table);
    expect_refusal("closest --points scan.csv a.step", "pass --unit in");
    EXPECT_NEAR(
        run("closest --points scan.csv a.step --unit in --json").json()["rows"][0]["distance"], 2,
        1e-9);
  }
}

}  // namespace
}  // namespace rootbox::testing
