#include "io/write/shape_bytes.hpp"

#include <BRepTools.hxx>
#include <STEPControl_Writer.hxx>
#include <StepData_StepModel.hxx>
#include <sstream>

#include "io/read/files.hpp"
#include "io/read/model/exchange.hpp"
#include "rootbox/error.hpp"

namespace rootbox::plugin {

std::string as_brep(const TopoDS_Shape& shape) {
  std::ostringstream text;
  text << "DBRep_DrawableShape\n";  // Draw's `restore` asks for this line.
  BRepTools::Write(shape, text);
  return std::move(text).str();
}

std::string as_step(const TopoDS_Shape& shape, const Unit& unit) {
  const Silence silence;
  set_unit(unit);
  const TemporaryFile file("");  // This writer takes no stream.
  STEPControl_Writer writer;
  writer.Model()->SetLocalLengthUnit(unit_in_millimetres());
  writer.Model()->SetWriteLengthUnit(unit_in_millimetres());
  if (writer.Transfer(shape, STEPControl_AsIs) != IFSelect_RetDone ||
      writer.Write(file.path().c_str()) != IFSelect_RetDone) {
    throw Error("OCCT cannot write the result as STEP");
  }
  return solver::read_bytes(file.path(), kLargestFile);
}

}  // namespace rootbox::plugin
