#include "cli/output.hpp"

#include <BRepTools.hxx>
#include <BRep_Builder.hxx>
#include <Precision.hxx>
#include <TCollection_AsciiString.hxx>
#include <TopoDS_Compound.hxx>
#include <TopoDS_Vertex.hxx>
#include <sstream>
#include <utility>

#include "cli/files.hpp"

namespace rootbox::plugin {
namespace {

std::string as_brep(std::span<const gp_Pnt> points) {
  const BRep_Builder builder;
  TopoDS_Compound compound;
  builder.MakeCompound(compound);
  for (const gp_Pnt& point : points) {
    TopoDS_Vertex vertex;
    builder.MakeVertex(vertex, point, Precision::Confusion());
    builder.Add(compound, vertex);
  }
  std::ostringstream text;
  text << "DBRep_DrawableShape\n";  // Draw's `restore` asks for this line.
  BRepTools::Write(compound, text);
  return std::move(text).str();
}

}  // namespace

OutputFile::OutputFile(std::filesystem::path path) : path_(std::move(path)) {
  TCollection_AsciiString extension(path_.extension().c_str());
  extension.LowerCase();
  if (extension == ".brep") {
    format_ = Format::brep;
  } else if (extension != ".json") {
    throw Error("cannot write " + path_.string() + ": the name must end in .json or .brep");
  }
}

void OutputFile::write(const Document& report, std::span<const gp_Pnt> points) const {
  write_whole(path_, format_ == Format::json ? report.dump() + '\n' : as_brep(points));
}

}  // namespace rootbox::plugin
