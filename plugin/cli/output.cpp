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
#include "rootbox/error.hpp"

namespace rootbox::plugin {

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

OutputFile::OutputFile(const std::optional<std::string>& path,
                       const std::vector<std::string>& extensions) {
  if (!path) return;
  path_ = *path;
  TCollection_AsciiString extension(path_.extension().c_str());
  extension.LowerCase();
  extension_ = extension.ToCString();
  std::string all;
  for (const std::string& known : extensions) {
    if (is(known)) return;
    all += (all.empty() ? "" : " or ") + known;
  }
  throw Error("cannot write " + *path + ": the name must end in " + all);
}

void OutputFile::write(const std::string& bytes) const { write_whole(path_, bytes); }

}  // namespace rootbox::plugin
