// Checks an XCAF document for clashes, with the names of its parts.
//
// All of this is inline, so that librootbox needs neither XCAF nor the visualisation libraries
// behind it. A program that includes this header links TKXCAF and TKLCAF.
#pragma once

#include <TCollection_AsciiString.hxx>
#include <TDF_ChildIterator.hxx>
#include <TDataStd_Name.hxx>
#include <TDocStd_Document.hxx>
#include <XCAFDoc_DocumentTool.hxx>
#include <XCAFDoc_ShapeTool.hxx>
#include <string>
#include <utility>
#include <vector>

#include "rootbox/product_structure.hpp"
#include "rootbox/rootbox.hpp"

namespace rootbox {
namespace detail {

inline std::string name_of(const TDF_Label& label) {
  Handle(TDataStd_Name) name;
  if (!label.FindAttribute(TDataStd_Name::GetID(), name)) return {};
  return TCollection_AsciiString(name->Get()).ToCString();  // This converts to UTF-8.
}

/// `parent` is the place of the assembly that holds `label`.
inline Component component_of(const TDF_Label& label, const TopLoc_Location& parent) {
  TDF_Label product = label;
  const bool is_instance = XCAFDoc_ShapeTool::GetReferredShape(label, product);
  Component result{XCAFDoc_ShapeTool::GetShape(label).Moved(parent, false),
                   is_instance ? name_of(label) : std::string(),
                   name_of(product),
                   {}};
  if (!XCAFDoc_ShapeTool::IsAssembly(product)) return result;
  const TopLoc_Location place = parent * XCAFDoc_ShapeTool::GetLocation(label);
  for (TDF_ChildIterator child(product); child.More(); child.Next()) {
    if (XCAFDoc_ShapeTool::IsComponent(child.Value()))
      result.components.push_back(component_of(child.Value(), place));
  }
  return result;
}

}  // namespace detail

/// The parts of all free shapes of the document, each named by its instance path. Throws Error if
/// the handle is null, or the document has no shapes.
inline Assembly assembly_of(const Handle(TDocStd_Document) & document) {
  if (document.IsNull() || !XCAFDoc_DocumentTool::CheckShapeTool(document->Main()))
    throw Error("the document is null, or has no shapes");
  const Handle(XCAFDoc_ShapeTool) shapes = XCAFDoc_DocumentTool::ShapeTool(document->Main());
  std::vector<detail::Component> roots;
  for (TDF_ChildIterator child(shapes->Label()); child.More(); child.Next()) {
    if (XCAFDoc_ShapeTool::IsShape(child.Value()) && XCAFDoc_ShapeTool::IsFree(child.Value()))
      roots.push_back(detail::component_of(child.Value(), {}));
  }
  std::vector<Part> parts;
  detail::add_parts(roots, {}, parts);
  return Assembly(std::move(parts));
}

inline Clashes clashes(const Handle(TDocStd_Document) & document, double gap = 0,
                       const ClashOptions& options = {}) {
  return clashes(assembly_of(document), gap, options);
}

}  // namespace rootbox
