#include "draw/values.hpp"

#include <tcl.h>

#include <DBRep.hxx>
#include <Draw.hxx>
#include <DrawTrSurf.hxx>
#include <DrawTrSurf_Point.hxx>
#include <Geom2d_BSplineCurve.hxx>
#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "report/literal.hpp"
#include "report/sketch_job.hpp"

namespace rootbox::plugin {
namespace {

// Tcl's own encoding differs from UTF-8 in the null character and in those beyond U+FFFF.
template <class Convert>
std::string converted(const std::string& text, Convert convert) {
  Tcl_Encoding utf8 = Tcl_GetEncoding(nullptr, "utf-8");
  Tcl_DString buffer;
  convert(utf8, text.data(), static_cast<int>(text.size()), &buffer);
  std::string result(Tcl_DStringValue(&buffer),
                     static_cast<std::size_t>(Tcl_DStringLength(&buffer)));
  Tcl_DStringFree(&buffer);
  Tcl_FreeEncoding(utf8);
  return result;
}
std::string to_tcl(const std::string& text) { return converted(text, Tcl_ExternalToUtfDString); }

Tcl_Obj* tcl_string(const std::string& text) {
  const bool is_ascii = std::ranges::all_of(text, [](char c) { return ' ' <= c && c <= '~'; });
  return Tcl_NewStringObj((is_ascii ? text : to_tcl(text)).c_str(), -1);
}

Tcl_Obj* tcl_value(const Document& value) {
  if (value.is_boolean()) return Tcl_NewIntObj(value.get<bool>() ? 1 : 0);
  if (value.is_number_integer()) return Tcl_NewWideIntObj(value.get<Tcl_WideInt>());
  if (value.is_number()) return Tcl_NewDoubleObj(value.get<double>());
  if (value.is_string()) return tcl_string(value.get_ref<const std::string&>());
  Tcl_Obj* list = Tcl_NewListObj(0, nullptr);
  for (const auto& item : value.items()) {
    if (value.is_object()) {
      Tcl_ListObjAppendElement(nullptr, list, tcl_string(item.key()));
    }
    Tcl_ListObjAppendElement(nullptr, list, tcl_value(item.value()));
  }
  return list;
}

Operand read(const char* name) {
  if (const auto point = Handle(DrawTrSurf_Point)::DownCast(Draw::GetExisting(name))) {
    if (point->Is3D()) return {Geometry(point->Point()), {}};
    return {Geometry(point->Point2d()), {}, false, true};
  }
  if (const TopoDS_Shape shape = DBRep::GetExisting(name); !shape.IsNull())
    return Operand::of_shape(shape, shape);
  if (const auto curve = DrawTrSurf::GetCurve(name)) return {Geometry(curve), {}};
  if (const auto curve = DrawTrSurf::GetCurve2d(name)) return {Geometry(curve), {}, false, true};
  if (const auto surface = DrawTrSurf::GetSurface(name)) return {Geometry(surface), {}, true};
  throw Error("it is not a point, a curve, a surface or a shape");
}

Handle(Geom2d_Curve) planar_polyline(const Polyline& polyline) {
  const int count = static_cast<int>(polyline.size());
  NCollection_Array1<gp_Pnt2d> poles(1, count);
  NCollection_Array1<double> knots(1, count);
  NCollection_Array1<int> times(1, count);
  for (int i = 1; i <= count; ++i) {
    const gp_Pnt& point = polyline[static_cast<std::size_t>(i - 1)];
    poles(i).SetCoord(point.X(), point.Y());
    knots(i) = i - 1;
    times(i) = i == 1 || i == count ? 2 : 1;
  }
  return new Geom2d_BSplineCurve(poles, knots, times, 1);
}

std::string replaced(std::string text, std::string_view characters) {
  std::ranges::replace_if(
      text, [&](char c) { return characters.find(c) != std::string_view::npos; }, '_');
  return text;
}

// A name for each edge, no two of which Tcl confuses. To Tcl, a::b lies in a namespace, and a(2) is
// an element of the array a, which cannot exist beside a variable a.
std::map<std::string, std::string> variable_names(const std::string& prefix,
                                                  const std::map<std::string, TopoDS_Edge>& edges) {
  std::map<std::string, std::string> owners;  // Of two ids that want one name, the later gets it.
  for (const auto& [id, edge] : edges) owners[prefix + replaced(id, ":")] = id;
  std::map<std::string, std::string> names;
  std::set<std::string> taken;
  for (const auto& [name, id] : owners) {
    const std::string variable = name.ends_with(')') ? name.substr(0, name.find('(')) : name;
    if (variable != name && owners.contains(variable)) continue;
    names[id] = name;
    taken.insert(variable);
  }
  std::map<std::string, int> counts;
  for (const auto& [id, edge] : edges) {
    if (names.contains(id)) continue;
    const std::string stem = prefix + replaced(id, ":()");
    std::string name = stem;
    while (!taken.insert(name).second) name = stem + "_" + std::to_string(++counts[stem] + 1);
    names[id] = name;
  }
  return names;
}

// The names of a result's variables other than RESULT_1, RESULT_2, ...: a sketch's edges and a
// section's points. They must be remembered in order to be cleared. Draw has one thread, so no lock
// is needed.
std::vector<std::string>& remembered_names_of(const std::string& result) {
  static std::map<std::string, std::vector<std::string>> names;
  return names[result];
}

// Removes the variables of an earlier call, which must not pass for results of this one.
void clear_variables(const std::string& result) {
  if (result.find("::") != std::string::npos)
    throw Error("the name " + result + " must not hold ::");
  for (const std::string& name : std::exchange(remembered_names_of(result), {}))
    Draw::Set(name.c_str(), Handle(Draw_Drawable3D)());
  for (std::size_t number = 1;; ++number) {
    const std::string name = result + "_" + std::to_string(number);
    const char* text = name.c_str();
    if (Draw::GetExisting(text).IsNull()) return;
    Draw::Set(text, Handle(Draw_Drawable3D)());
  }
}

}  // namespace

void set_variables(const std::string& result, const Polylines& polylines, bool is_planar) {
  clear_variables(result);
  std::size_t count = 0;
  for (const Polyline& polyline : polylines) {
    const std::string name = result + "_" + std::to_string(++count);
    if (polyline.size() == 1) {
      is_planar ? DrawTrSurf::Set(name.c_str(), gp_Pnt2d(polyline[0].X(), polyline[0].Y()))
                : DrawTrSurf::Set(name.c_str(), polyline[0]);
    } else {
      is_planar ? DrawTrSurf::Set(name.c_str(), planar_polyline(polyline))
                : DBRep::Set(name.c_str(), shape_of(polyline));
    }
  }
}

void set_variables(const std::string& result, const Section& section) {
  clear_variables(result);
  DBRep::Set(result.c_str(), compound_of(section));
  for (std::size_t i = 0; i < section.contours.size(); ++i)
    DBRep::Set((result + "_" + std::to_string(i + 1)).c_str(), section.contours[i].shape);
  for (std::size_t i = 0; i < section.points.size(); ++i) {
    const std::string name = result + "_point_" + std::to_string(i + 1);
    DrawTrSurf::Set(name.c_str(), section.points[i].a.point);
    remembered_names_of(result).push_back(name);
  }
}

std::map<std::string, std::string> set_variables(const std::string& result, Sketch sketch,
                                                 const std::vector<SketchSolution>& solutions) {
  const std::string prefix = replaced(result, ":") + "_";
  std::map<std::string, TopoDS_Shape> variables;
  std::map<std::string, std::string> names;
  for (std::size_t i = 0; i < solutions.size(); ++i) {
    sketch.adopt(solutions[i]);
    const SketchShapes shapes = sketch.shapes();
    variables[prefix + std::to_string(i + 1)] = compound_of(shapes);
    if (i > 0) continue;
    names = variable_names(from_tcl(prefix) + "1_", shapes.edges);
    for (const auto& [id, edge] : shapes.edges) variables[to_tcl(names.at(id))] = edge;
  }
  clear_variables(result);
  for (const auto& [name, shape] : variables) {
    DBRep::Set(name.c_str(), shape);
    if (shape.ShapeType() == TopAbs_EDGE) remembered_names_of(result).push_back(name);
  }
  return names;
}

Operand read_variable(const std::string& name) {
  try {
    const std::optional<Operand> literal = read_literal(name);
    return literal ? *literal : read(name.c_str());
  } catch (const Error& error) {
    throw Error(name + ": " + error.what());
  }
}

std::string from_tcl(const std::string& text) { return converted(text, Tcl_UtfToExternalDString); }

std::vector<std::string> split_list(const std::string& list) {
  int count = 0;
  const char** words = nullptr;
  if (Tcl_SplitList(nullptr, list.c_str(), &count, &words) != TCL_OK)
    throw Error("'" + list + "' is not a list");
  std::vector<std::string> result(words, words + count);
  for (std::string& word : result) word = from_tcl(word);
  Tcl_Free(reinterpret_cast<char*>(words));
  return result;
}

void set_result(Draw_Interpretor& draw, const Document& report) {
  Tcl_SetObjResult(draw.Interp(), tcl_value(report));
}

}  // namespace rootbox::plugin
