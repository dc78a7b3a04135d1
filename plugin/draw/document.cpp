#include "draw/document.hpp"

#include <tcl.h>

#include <BRep_Builder.hxx>
#include <DBRep.hxx>
#include <Draw.hxx>
#include <TopoDS_Compound.hxx>
#include <optional>
#include <vector>

#include "draw/values.hpp"
#include "rootbox/product_structure.hpp"

namespace rootbox::plugin {
namespace {

// Reads a document through Draw's own commands, which whoever has one has loaded. Linking XCAF
// instead would load the visualisation libraries with the plugin.
class DocumentReader {
 public:
  DocumentReader(Draw_Interpretor& draw, std::string name) : draw_(draw), name_(std::move(name)) {}

  // None if the variable is no document.
  [[nodiscard]] std::optional<std::vector<Part>> parts() const {
    const std::optional<std::string> labels = call({"XGetFreeShapes", name_});
    if (!labels) return std::nullopt;
    std::vector<detail::Component> roots;
    for (const std::string& label : split_list(*labels))
      roots.push_back(component_of(label, label, {}));
    std::vector<Part> parts;
    detail::add_parts(roots, {}, parts);
    return parts;
  }

 private:
  // The command's result in Tcl's encoding, or none if it fails.
  [[nodiscard]] std::optional<std::string> call(const std::vector<std::string>& words) const {
    Tcl_Obj* command = Tcl_NewListObj(0, nullptr);
    for (const std::string& word : words)
      Tcl_ListObjAppendElement(nullptr, command, Tcl_NewStringObj(word.c_str(), -1));
    if (Tcl_EvalObjEx(draw_.Interp(), command, TCL_EVAL_DIRECT) != TCL_OK) return std::nullopt;
    return Tcl_GetStringResult(draw_.Interp());
  }

  [[nodiscard]] std::string name_of(const std::string& label) const {
    return from_tcl(call({"GetName", name_, label}).value_or(""));
  }

  [[nodiscard]] TopoDS_Shape shape_of(const std::string& label) const {
    const char* variable = "rootbox_document_shape";
    if (!call({"XGetShape", variable, name_, label}))
      throw Error(name_ + ": the label " + label + " has no shape");
    TopoDS_Shape shape = DBRep::GetExisting(variable);
    Draw::Set(variable, Handle(Draw_Drawable3D)());
    return shape;
  }

  // `label` is an instance of `product`, or is `product` itself.
  [[nodiscard]] detail::Component component_of(const std::string& label, const std::string& product,
                                               const TopLoc_Location& parent) const {
    detail::Component result{shape_of(label).Moved(parent, false),
                             label == product ? "" : name_of(label),
                             name_of(product),
                             {}};
    for (const std::string& child : split_list(call({"Children", name_, product}).value_or(""))) {
      const std::string referred = call({"XGetReferredShape", name_, child}).value_or("");
      if (!referred.empty())
        result.components.push_back(component_of(child, referred, result.shape.Location()));
    }
    return result;
  }

  Draw_Interpretor& draw_;
  std::string name_;
};

}  // namespace

AssemblyVariable read_assembly(Draw_Interpretor& draw, const std::string& name) {
  const char* text = name.c_str();
  if (const TopoDS_Shape shape = DBRep::GetExisting(text); !shape.IsNull()) return {shape, shape};
  std::optional<std::vector<Part>> parts;
  if (!Draw::GetExisting(text).IsNull()) parts = DocumentReader(draw, name).parts();
  if (!parts) throw Error(name + ": it is not a shape or an XCAF document");
  const BRep_Builder builder;
  TopoDS_Compound whole;
  builder.MakeCompound(whole);
  for (const Part& part : *parts) builder.Add(whole, part.shape);
  return {Assembly(std::move(*parts)), whole};
}

}  // namespace rootbox::plugin
