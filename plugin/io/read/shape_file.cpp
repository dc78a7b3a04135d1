#include "io/read/shape_file.hpp"

#include <BRepTools.hxx>
#include <BRep_Builder.hxx>
#include <BinTools.hxx>
#include <IGESControl_Controller.hxx>
#include <IGESControl_Reader.hxx>
#include <Interface_Check.hxx>
#include <Interface_CheckIterator.hxx>
#include <Interface_InterfaceModel.hxx>
#include <Interface_Static.hxx>
#include <STEPControl_Controller.hxx>
#include <STEPControl_Reader.hxx>
#include <STEPControl_Writer.hxx>
#include <Standard_ErrorHandler.hxx>
#include <StepData_StepModel.hxx>
#include <TCollection_HAsciiString.hxx>
#include <TopExp_Explorer.hxx>
#include <Transfer_TransientProcess.hxx>
#include <UnitsMethods.hxx>
#include <XSControl_TransferReader.hxx>
#include <XSControl_WorkSession.hxx>
#include <algorithm>
#include <iostream>
#include <sstream>
#include <string>
#include <string_view>

#include "format/text.hpp"
#include "geometry/failure.hpp"
#include "io/read/files.hpp"
#include "rootbox/error.hpp"

namespace rootbox::plugin {
namespace {

bool opens_with(std::string_view text, std::string_view mark) {
  constexpr std::size_t kRoomForComments = 4096;
  return text.substr(0, kRoomForComments).find(mark) != std::string_view::npos;
}

std::string line_at(std::string_view text, std::size_t offset) {
  return "line " + std::to_string(std::ranges::count(text.substr(0, offset), '\n') + 1);
}

std::string_view trimmed(std::string_view text) {
  const std::size_t first = text.find_first_not_of('\n');
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(" \t\n\x1A") + 1 - first);
}

// Column 73 of an IGES line names its section.
char section_of(std::string_view line) {
  constexpr std::size_t kColumn = 72;
  return line.size() > kColumn && line.find('\n') > kColumn ? line[kColumn] : ' ';
}

// Each of OCCT's text readers refuses trailing blanks somewhere.
std::string without_padding(std::string_view text) {
  std::istringstream lines{std::string(text)};
  std::string result;
  for (std::string line; std::getline(lines, line);) {
    result += line.erase(line.find_last_not_of(" \t") + 1) + '\n';
  }
  return result;
}

// OCCT's readers print to the standard output, which is for our results.
class Silence {
 public:
  Silence() : saved_(std::cout.rdbuf(nullptr)) {}
  ~Silence() { std::cout.rdbuf(saved_); }
  Silence(const Silence&) = delete;
  Silence& operator=(const Silence&) = delete;

 private:
  std::streambuf* saved_;
};

// OCCT keeps these settings for the whole process, which is ours.
void set_unit(const Unit& unit) {
  STEPControl_Controller::Init();
  IGESControl_Controller::Init();
  Interface_Static::SetCVal("xstep.cascade.unit", unit.occt_name);
  Interface_Static::SetCVal("write.step.unit", unit.occt_name);
}

// The size of that unit. OCCT 7.8 passes it to no STEP model by itself.
double unit_in_millimetres() {
  return UnitsMethods::GetLengthFactorValue(Interface_Static::IVal("xstep.cascade.unit"));
}

// OCCT's BREP readers go on after a failed read, for ever or into a crash, unless it throws.
template <class Read>
TopoDS_Shape read_brep(const std::string& bytes, bool is_text, Read read) {
  std::istringstream stream(bytes);
  stream.exceptions(std::ios::failbit | std::ios::badbit);
  TopoDS_Shape shape;
  try {
    read(shape, stream);
  } catch (const std::ios::failure&) {
    stream.clear();
    const auto offset = static_cast<std::size_t>(stream.tellg());
    throw Error((is_text ? line_at(bytes, offset) : "byte " + std::to_string(offset)) +
                ": the BREP data is damaged or cut short");
  }
  return shape;
}

void refuse_failures(const Interface_CheckIterator& checks, const Interface_InterfaceModel& model) {
  for (checks.Start(); checks.More(); checks.Next()) {
    const Interface_Check& check = *checks.Value();
    if (!check.HasFailed()) continue;
    std::string entity;
    if (check.HasEntity() && model.Number(check.Entity()) > 0) {
      entity = std::string("entity ") + model.StringLabel(check.Entity())->ToCString() + ": ";
    }
    throw Error(entity + check.CFail(1));
  }
}

TopoDS_Shape transfer(XSControl_Reader& reader, IFSelect_ReturnStatus status) {
  // Transferring what a failed read left behind can crash.
  if (status != IFSelect_RetDone) throw Error("it is damaged: OCCT cannot parse it");
  Interface_CheckIterator syntax;
  syntax.Add(reader.Model()->GlobalCheck());
  // A damaged unit would be taken for metres.
  for (int i = 1; i <= reader.Model()->NbEntities(); ++i) {
    const std::string_view type = reader.Model()->Value(i)->DynamicType()->Name();
    if (type.find("Unit") != std::string_view::npos) syntax.Add(reader.Model()->Check(i, true), i);
  }
  refuse_failures(syntax, *reader.Model());
  reader.TransferRoots();
  refuse_failures(reader.WS()->TransferReader()->TransientProcess()->CheckList(true),
                  *reader.Model());
  return reader.OneShape();
}

TopoDS_Shape read_step(const std::string& text) {
  if (text.rfind("END-ISO-10303-21") == std::string::npos) {
    throw Error(line_at(text, text.size()) + ": the STEP file is cut short");
  }
  STEPControl_Reader reader;
  std::istringstream stream(text);
  const IFSelect_ReturnStatus status = reader.ReadStream("", stream);
  if (status == IFSelect_RetDone) reader.SetSystemLengthUnit(unit_in_millimetres());
  return transfer(reader, status);
}

TopoDS_Shape read_iges(std::string_view text) {
  if (section_of(text.substr(text.rfind('\n') + 1)) != 'T') {
    throw Error(line_at(text, text.size()) + ": the IGES file is cut short");
  }
  // This reader takes no stream.
  const TemporaryFile copy(std::filesystem::temp_directory_path() / "rootbox",
                           std::string(text) + '\n');
  IGESControl_Reader reader;
  return transfer(reader, reader.ReadFile(copy.path().c_str()));
}

ShapeFile parse(const std::string& bytes, const Unit& unit) {
  if (opens_with(bytes, "Open CASCADE Topology V")) {
    return {read_brep(bytes, false, [](auto& shape, auto& in) { BinTools::Read(shape, in); })};
  }
  const std::string text = without_padding(solver::as_plain_text(bytes));
  if (opens_with(text, "CASCADE Topology V")) {
    return {read_brep(text, true, [](auto& shape, auto& in) { BRepTools::Read(shape, in, {}); })};
  }
  set_unit(unit);
  if (opens_with(text, "ISO-10303-21")) return {read_step(text), true};
  const std::string_view lines = trimmed(text);
  if (section_of(lines) == 'S' || section_of(lines) == 'G') return {read_iges(lines), true};
  throw Error(lines.empty() ? "it is empty" : "it is not a BREP, STEP or IGES file");
}

}  // namespace

ShapeFile read_shape(const std::filesystem::path& path, const Unit& unit) {
  const std::string bytes = solver::read_bytes(path, kLargestFile);
  const Silence silence;
  try {
    OCC_CATCH_SIGNALS
    const ShapeFile file = parse(bytes, unit);
    const TopoDS_Shape& shape = file.shape;
    const auto has = [&](TopAbs_ShapeEnum type) { return TopExp_Explorer(shape, type).More(); };
    if (shape.IsNull() || !(has(TopAbs_FACE) || has(TopAbs_EDGE) || has(TopAbs_VERTEX))) {
      throw Error("it holds no geometry");
    }
    return file;
  } catch (const Error& error) {
    throw Error(path.string() + ": " + error.what());
  } catch (const Standard_Failure& failure) {
    throw Error(path.string() + ": it is damaged or cut short: " + adapters::message_of(failure));
  }
}

std::string as_brep(const TopoDS_Shape& shape) {
  std::ostringstream text;
  text << "DBRep_DrawableShape\n";  // Draw's `restore` asks for this line.
  BRepTools::Write(shape, text);
  return std::move(text).str();
}

std::string as_step(const TopoDS_Shape& shape, const Unit& unit) {
  const Silence silence;
  set_unit(unit);
  const TemporaryFile file(std::filesystem::temp_directory_path() / "rootbox",
                           "");  // This writer takes no stream.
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
