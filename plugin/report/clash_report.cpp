#include "report/clash_report.hpp"

#include <TopExp.hxx>
#include <cmath>
#include <sstream>

namespace rootbox::plugin {
namespace {

// Numbers the solids and shells of one shape, as Draw's `explode` does.
class SolidNumbers {
 public:
  explicit SolidNumbers(const TopoDS_Shape& whole) {
    TopExp::MapShapes(whole, TopAbs_SOLID, solids_);
    TopExp::MapShapes(whole, TopAbs_SHELL, shells_);
  }

  [[nodiscard]] bool contains(const Part& part) const { return number_of(part.shape) != 0; }

  Document operator()(const Part& part) const {
    const bool is_solid = part.shape.ShapeType() == TopAbs_SOLID;
    return {{"shape", {is_solid ? "solid" : "shell", number_of(part.shape)}}, {"name", part.name}};
  }

 private:
  [[nodiscard]] int number_of(const TopoDS_Shape& shape) const {
    return (shape.ShapeType() == TopAbs_SOLID ? solids_ : shells_).FindIndex(shape);
  }

  adapters::ShapeIndex solids_;
  adapters::ShapeIndex shells_;
};

}  // namespace

const char* name_of(Relation relation) {
  if (relation == Relation::interfering) return "interfering";
  if (relation == Relation::near) return "near";
  return relation == Relation::touching ? "touching" : "unknown";
}

Document report(const Clash& clash, Document a, Document b) {
  return {{"relation", name_of(clash.relation)},
          {"a", std::move(a)},
          {"b", std::move(b)},
          {"distance", clash.distance},
          {"depth", clash.depth},
          {"point", report(clash.point)},
          {"on_a", report(clash.on_a)},
          {"on_b", report(clash.on_b)},
          {"low", report(clash.low)},
          {"high", report(clash.high)}};
}

std::string short_text_of(double number) {
  std::ostringstream out;
  out << number + 0.0;  // The sum turns -0 into 0.
  return out.str();
}

std::string short_text_of(const Document& point, const std::string& separator) {
  constexpr double kScale = 1e9;
  std::string text;
  for (const double x : point)
    text += (text.empty() ? "" : separator) + short_text_of(std::round(x * kScale) / kScale);
  return text;
}

bool has_relation(const Document& pair, Relation relation) {
  return pair["relation"].get_ref<const std::string&>() == name_of(relation);
}

std::string tally_of(const Document& report) {
  std::string text;
  for (const Relation kind :
       {Relation::interfering, Relation::near, Relation::touching, Relation::unknown}) {
    const auto count = std::ranges::count_if(
        report["pairs"], [&](const Document& pair) { return has_relation(pair, kind); });
    if (count > 0 || kind != Relation::unknown)
      text += (text.empty() ? "" : ", ") + std::to_string(count) + ' ' + name_of(kind);
  }
  const std::size_t open = report["open"].size();
  return open == 0 ? text : text + ", " + std::to_string(open) + " open";
}

Document report(const Clashes& result, const TopoDS_Shape& a, const TopoDS_Shape& b) {
  const SolidNumbers in_a(a);
  const SolidNumbers in_b = b.IsSame(a) ? in_a : SolidNumbers(b);
  Document document{{"complete", result.complete},
                    {"solids", result.solids},
                    {"pairs", Document::array()},
                    {"open", Document::array()},
                    {"stats", report(result.stats)}};
  Document& pairs = document["pairs"];
  for (const Clash& clash : result.pairs)
    pairs.push_back(report(clash, in_a(clash.a), in_b(clash.b)));
  for (const Part& part : result.open) {
    const bool is_in_a = in_a.contains(part);
    Document entry = is_in_a ? in_a(part) : in_b(part);
    entry["operand"] = is_in_a ? "a" : "b";
    document["open"].push_back(std::move(entry));
  }
  return document;
}

}  // namespace rootbox::plugin
