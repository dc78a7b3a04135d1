// A DXF file is a list of pairs: a group code, which tells what the value means, and the value.
// The codes and the required tables are those of Autodesk's DXF Reference.
#include "io/write/section_dxf.hpp"

#include <GeomAdaptor_Curve.hxx>
#include <GeomConvert.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Precision.hxx>
#include <array>
#include <cmath>
#include <gp_Circ.hxx>
#include <gp_Elips.hxx>
#include <map>
#include <numbers>
#include <sstream>

#include "io/write/csv.hpp"

namespace rootbox::plugin {
namespace {

using std::numbers::pi;

// The group codes that mean the same everywhere.
constexpr int kType = 0;
constexpr int kName = 2;
constexpr int kHandle = 5;
constexpr int kLayer = 8;
constexpr int kVariable = 9;
constexpr int kPoint = 10;
constexpr int kSecondPoint = 11;
constexpr int kFlags = 70;
constexpr int kSubclass = 100;
constexpr int kOwner = 330;

// The handles of the objects that are referred to before they are written.
constexpr const char* kNoOwner = "0";
constexpr const char* kRootDictionary = "1";
constexpr const char* kGroups = "2";
constexpr const char* kPlotStyles = "3";
constexpr const char* kNormalPlotStyle = "4";
struct Space {
  const char* name;
  const char* handle;
};
constexpr std::array<Space, 2> kSpaces{{{"*Model_Space", "5"}, {"*Paper_Space", "6"}}};
constexpr std::size_t kFirstFreeHandle = 7;

class Writer {
 public:
  Writer& text(int code, const std::string& value) {
    bytes_ += std::to_string(code) + '\n' + value + '\n';
    return *this;
  }
  Writer& whole(int code, std::ptrdiff_t value) { return text(code, std::to_string(value)); }
  Writer& real(int code, double value) {
    std::string digits;
    append_number(digits, value);
    return text(code, digits);
  }
  Writer& point(int code, const gp_XYZ& at) {
    return real(code, at.X()).real(code + 10, at.Y()).real(code + 20, 0);
  }
  Writer& object(const std::string& type, const std::string& handle, const std::string& owner) {
    return text(kType, type).text(kHandle, handle).text(kOwner, owner);
  }
  Writer& entity(const std::string& type, const std::string& subclass, const std::string& layer,
                 const std::string& owner = kSpaces[0].handle) {
    object(type, new_handle(), owner).text(kSubclass, "AcDbEntity").text(kLayer, layer);
    return text(kSubclass, subclass);
  }
  Writer& section(const std::string& name) { return text(kType, "SECTION").text(kName, name); }
  Writer& end(const std::string& what) { return text(kType, "END" + what); }

  std::string new_handle() {
    return (std::ostringstream() << std::hex << std::uppercase << next_handle_++).str();
  }
  [[nodiscard]] const std::string& bytes() const { return bytes_; }

 private:
  std::string bytes_;
  std::size_t next_handle_ = kFirstFreeHandle;
};

// Writes a symbol table. `add_fields()` completes each record.
template <class AddFields>
void add_table(Writer& out, const std::string& type, const std::string& subclass,
               const std::vector<std::string>& names, AddFields add_fields) {
  const std::string table = out.new_handle();
  out.text(kType, "TABLE").text(kName, type).text(kHandle, table).text(kOwner, kNoOwner);
  out.text(kSubclass, "AcDbSymbolTable").whole(kFlags, std::ssize(names));
  if (type == "DIMSTYLE") out.text(kSubclass, "AcDbDimStyleTable");
  for (std::size_t i = 0; i < names.size(); ++i) {
    out.object(type, type == "BLOCK_RECORD" ? kSpaces.at(i).handle : out.new_handle(), table);
    out.text(kSubclass, "AcDbSymbolTableRecord").text(kSubclass, subclass).text(kName, names[i]);
    add_fields();
  }
  out.end("TAB");
}

void add_tables(Writer& out, std::span<const PlanarSection> sections) {
  constexpr int kBlackOrWhite = 7;  // The colour that contrasts with the background.
  std::vector<std::string> layers{"0"};
  for (const PlanarSection& section : sections) layers.push_back(section.name);
  out.section("TABLES");
  for (const char* type : {"VPORT", "VIEW", "UCS", "DIMSTYLE"}) add_table(out, type, "", {}, [] {});
  add_table(out, "LTYPE", "AcDbLinetypeTableRecord", {"ByBlock", "ByLayer", "Continuous"},
            [&] { out.whole(kFlags, 0).text(3, "").whole(72, 'A').whole(73, 0).real(40, 0); });
  add_table(out, "LAYER", "AcDbLayerTableRecord", layers, [&] {
    out.whole(kFlags, 0).whole(62, kBlackOrWhite).text(6, "Continuous").text(390, kNormalPlotStyle);
  });
  add_table(out, "STYLE", "AcDbTextStyleTableRecord", {"Standard"},
            [&] { out.whole(kFlags, 0).real(40, 0).real(41, 1).text(3, "txt"); });
  add_table(out, "APPID", "AcDbRegAppTableRecord", {"ACAD"}, [&] { out.whole(kFlags, 0); });
  add_table(out, "BLOCK_RECORD", "AcDbBlockTableRecord", {kSpaces[0].name, kSpaces[1].name}, [] {});
  out.end("SEC");
}

void add_blocks(Writer& out) {
  out.section("BLOCKS");
  for (const auto& [name, handle] : kSpaces) {
    out.entity("BLOCK", "AcDbBlockBegin", "0", handle).text(kName, name).whole(kFlags, 0);
    out.point(kPoint, {}).text(3, name).text(1, "");
    out.entity("ENDBLK", "AcDbBlockEnd", "0", handle);
  }
  out.end("SEC");
}

void add_objects(Writer& out) {
  const auto entry = [&](const char* key, const char* handle) {
    out.text(3, key).text(350, handle);
  };
  out.section("OBJECTS");
  out.object("DICTIONARY", kRootDictionary, kNoOwner).text(kSubclass, "AcDbDictionary");
  entry("ACAD_GROUP", kGroups);
  entry("ACAD_PLOTSTYLENAME", kPlotStyles);
  out.object("DICTIONARY", kGroups, kRootDictionary).text(kSubclass, "AcDbDictionary");
  out.object("ACDBDICTIONARYWDFLT", kPlotStyles, kRootDictionary).text(kSubclass, "AcDbDictionary");
  entry("Normal", kNormalPlotStyle);
  out.text(kSubclass, "AcDbDictionaryWithDefault").text(340, kNormalPlotStyle);
  out.object("ACDBPLACEHOLDER", kNormalPlotStyle, kPlotStyles).end("SEC");
}

// An angle from 0 to a full turn.
double wrapped(double angle) { return angle - 2 * pi * std::floor(angle / (2 * pi)); }

// An arc's parameters in DXF's sense, which is counterclockwise from the conic's x axis.
struct Sweep {
  Sweep(const GeomAdaptor_Curve& arc, const gp_Ax1& axis)
      : from(axis.Direction().Z() > 0 ? arc.FirstParameter() : -arc.LastParameter()),
        to(from + arc.LastParameter() - arc.FirstParameter()) {}

  [[nodiscard]] bool is_full() const { return to - from > 2 * pi - Precision::PConfusion(); }

  double from;
  double to;
};

void add_circle(Writer& out, const GeomAdaptor_Curve& arc, const std::string& layer) {
  const gp_Circ circle = arc.Circle();
  const Sweep sweep(arc, circle.Axis());
  out.entity(sweep.is_full() ? "CIRCLE" : "ARC", "AcDbCircle", layer);
  out.point(kPoint, circle.Location().XYZ()).real(40, circle.Radius());
  if (sweep.is_full()) return;
  const gp_Dir zero = circle.XAxis().Direction();
  const auto degrees = [&](double t) {
    return wrapped(t + std::atan2(zero.Y(), zero.X())) * 180 / pi;
  };
  out.text(kSubclass, "AcDbArc").real(50, degrees(sweep.from)).real(51, degrees(sweep.to));
}

void add_ellipse(Writer& out, const GeomAdaptor_Curve& arc, const std::string& layer) {
  const gp_Elips ellipse = arc.Ellipse();
  const Sweep sweep(arc, ellipse.Axis());
  out.entity("ELLIPSE", "AcDbEllipse", layer).point(kPoint, ellipse.Location().XYZ());
  out.point(kSecondPoint, ellipse.MajorRadius() * ellipse.XAxis().Direction().XYZ());
  out.real(40, ellipse.MinorRadius() / ellipse.MajorRadius());
  out.real(41, sweep.is_full() ? 0 : wrapped(sweep.from));
  out.real(42, sweep.is_full() ? 2 * pi : wrapped(sweep.to));
}

void add_spline(Writer& out, const Handle(Geom_Curve) & curve, const std::string& layer) {
  constexpr int kRational = 4;
  constexpr int kPlanar = 8;
  const Handle(Geom_BSplineCurve) spline = GeomConvert::CurveToBSplineCurve(curve);
  if (spline->IsPeriodic()) spline->SetNotPeriodic();
  out.entity("SPLINE", "AcDbSpline", layer).real(210, 0).real(220, 0).real(230, 1);  // Its normal.
  out.whole(kFlags, kPlanar + (spline->IsRational() ? kRational : 0)).whole(71, spline->Degree());
  // The numbers of knots, of poles, and of points to interpolate.
  out.whole(72, spline->KnotSequence().Length()).whole(73, spline->NbPoles()).whole(74, 0);
  for (const double knot : spline->KnotSequence()) out.real(40, knot);
  for (int i = 1; spline->IsRational() && i <= spline->NbPoles(); ++i)
    out.real(41, spline->Weight(i));
  for (const gp_Pnt& pole : spline->Poles()) out.point(kPoint, pole.XYZ());
}

void add_curve(Writer& out, const Handle(Geom_TrimmedCurve) & curve, const std::string& layer) {
  const GeomAdaptor_Curve adaptor(curve);
  if (adaptor.GetType() == GeomAbs_Line) {
    out.entity("LINE", "AcDbLine", layer).point(kPoint, curve->StartPoint().XYZ());
    out.point(kSecondPoint, curve->EndPoint().XYZ());
  } else if (adaptor.GetType() == GeomAbs_Circle) {
    add_circle(out, adaptor, layer);
  } else if (adaptor.GetType() == GeomAbs_Ellipse) {
    add_ellipse(out, adaptor, layer);
  } else {
    add_spline(out, curve, layer);
  }
}

// The value of the header's variable $INSUNITS.
int code_of(const std::optional<Unit>& unit) {
  const std::map<std::string_view, int> codes{{"in", 1}, {"ft", 2}, {"mm", 4},
                                              {"cm", 5}, {"m", 6},  {"um", 13}};
  return unit ? codes.at(unit->name) : 0;
}

}  // namespace

std::string as_dxf(std::span<const PlanarSection> sections, const std::optional<Unit>& unit) {
  Writer out;
  out.section("CLASSES").end("SEC");
  add_tables(out, sections);
  add_blocks(out);
  out.section("ENTITIES");
  for (const PlanarSection& section : sections) {
    for (const Path& path : section.paths) {
      for (const auto& curve : path.curves) add_curve(out, curve, section.name);
    }
    for (const gp_XY& point : section.points)
      out.entity("POINT", "AcDbPoint", section.name).point(kPoint, {point.X(), point.Y(), 0});
  }
  out.end("SEC");
  add_objects(out);
  out.text(kType, "EOF");

  Writer header;  // It comes last here, since it names the first handle that is not in use.
  header.section("HEADER").text(kVariable, "$ACADVER").text(1, "AC1015");
  header.text(kVariable, "$HANDSEED").text(kHandle, out.new_handle());
  header.text(kVariable, "$INSUNITS").whole(kFlags, code_of(unit)).end("SEC");
  return header.bytes() + out.bytes();
}

}  // namespace rootbox::plugin
