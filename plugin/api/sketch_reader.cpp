// Reads a Sketch from the JSON format that docs/sketch-files.md describes.
#include <algorithm>
#include <nlohmann/json.hpp>
#include <set>

#include "api/access.hpp"
#include "format/text.hpp"
#include "geometry/read/read_values.hpp"
#include "interval/floating_point_scope.hpp"
#include "sketch/editor.hpp"

namespace rootbox {
namespace {

using Json = nlohmann::json;

// Bounds the time and memory that one file can take.
constexpr std::size_t kLargestFile = 16 * solver::kMegabyte;

// Reads one JSON object. Each error names the object, and `finish` rejects keys that nothing has
// read.
class Entry {
 public:
  Entry(const Json& object, std::string name) : object_(object), name_(std::move(name)) {
    if (!object.is_object()) fail("it must be an object");
  }
  Entry(const Json& object, const std::string& noun, std::size_t number)
      : Entry(object, noun + " " + std::to_string(number)) {
    if (has("id")) name_ = noun + " '" + text("id") + "'";
  }

  [[noreturn]] void fail(const std::string& cause) const {
    throw Error(name_.empty() ? cause : name_ + ": " + cause);
  }

  bool has(const char* key) {
    read_.emplace_back(key);
    return object_.contains(key) && !object_[key].is_null();
  }

  const Json& at(const char* key, bool (Json::*is_right)() const noexcept, const char* kind) {
    if (!has(key) || !(object_[key].*is_right)())
      fail(std::string("'") + key + "' must be " + kind);
    return object_[key];
  }

  std::string text(const char* key) { return at(key, &Json::is_string, "a string"); }
  std::string word(const char* key) { return solver::lower_case(text(key)); }
  double number(const char* key) { return at(key, &Json::is_number, "a number"); }
  bool flag(const char* key) {
    return has(key) && at(key, &Json::is_boolean, "true or false").get<bool>();
  }

  template <class T>
  std::vector<T> list(const char* key) {
    constexpr bool kIsText = std::is_same_v<T, std::string>;
    const char* kind = kIsText ? "a list of ids" : "a list of numbers";
    const Json& items = at(key, &Json::is_array, kind);
    if (!std::ranges::all_of(items, kIsText ? &Json::is_string : &Json::is_number))
      fail(std::string("'") + key + "' must be " + kind);
    return items.get<std::vector<T>>();
  }

  SketchValue value(const char* key) {
    if (has(key) && object_[key].is_string()) return text(key);
    return at(key, &Json::is_number, "a number or a formula").get<double>();
  }

  void finish() const {
    for (const auto& [key, unused] : object_.items()) {
      if (key != "comment" && std::ranges::count(read_, key) == 0)
        fail("unknown key '" + key + "'");
    }
  }

 private:
  const Json& object_;
  std::string name_;
  std::vector<std::string_view> read_;
};

gp_Ax3 read_plane(Entry plane) {
  const auto triple = [&](const char* key) {
    const std::vector<double> xyz = plane.list<double>(key);
    if (xyz.size() != 3) plane.fail(std::string("'") + key + "' must have three numbers");
    return gp_XYZ(adapters::read_number(xyz[0]), adapters::read_number(xyz[1]),
                  adapters::read_number(xyz[2]));
  };
  const gp_XYZ origin = triple("origin");
  const gp_XYZ normal = triple("normal");
  const gp_XYZ x = triple("x");
  plane.finish();
  // Directions that are nearly parallel, or so short that OCCT cannot normalize them, give no
  // frame.
  constexpr double kLeastSine = 1e-9;
  constexpr double kLeastArea = 1e-100;
  if (!(normal.CrossMagnitude(x) > kLeastSine * normal.Modulus() * x.Modulus() + kLeastArea))
    plane.fail("'normal' and 'x' must be two directions");
  return {origin, normal, x};
}

SketchSpline read_spline(Entry& entry) {
  // Clamping makes the cast to int safe. A degree that was out of range still is, and is refused
  // later.
  constexpr double kInvalidDegree = 1000;
  SketchSpline spline{entry.list<std::string>("poles")};
  if (entry.has("degree"))
    spline.degree = static_cast<int>(
        std::clamp(entry.at("degree", &Json::is_number_integer, "a whole number").get<double>(),
                   -1.0, kInvalidDegree));
  if (entry.has("knots")) spline.knots = entry.list<double>("knots");
  if (entry.has("weights")) spline.weights = entry.list<double>("weights");
  if (entry.has("weight_circles"))
    spline.weight_circles = entry.list<std::string>("weight_circles");
  spline.periodic = entry.flag("periodic");
  return spline;
}

void read_external(Entry& entry, const Sketch::Lookup& lookup, Sketch& sketch) {
  const std::string source = entry.text("shape");
  if (!lookup) entry.fail("no lookup was given for external shapes");
  sketch.add_external(entry.text("id"),
                      adapters::naming("entity", entry.text("id"), [&] { return lookup(source); }),
                      source);
}

void read_entity(Entry& entry, const std::string& type, const Sketch::Lookup& lookup,
                 Sketch& sketch) {
  const std::string id = entry.text("id");
  if (type == "point") {
    const std::vector<double> at = entry.list<double>("at");
    if (at.size() != 2 && at.size() != 3) entry.fail("'at' must have two or three numbers");
    at.size() == 2 ? sketch.add_point(id, gp_Pnt2d(at[0], at[1]))
                   : sketch.add_point(id, gp_Pnt(at[0], at[1], at[2]));
  } else if (type == "line") {
    sketch.add_line(id, entry.text("from"), entry.text("to"));
  } else if (type == "circle") {
    sketch.add_circle(id, entry.text("center"), entry.number("radius"));
  } else if (type == "arc") {
    sketch.add_arc(id, entry.text("center"), entry.text("from"), entry.text("to"));
  } else if (type == "ellipse") {
    sketch.add_ellipse(id, entry.text("center"), entry.text("axis"), entry.number("radius"));
  } else if (type == "elliptic_arc") {
    sketch.add_elliptic_arc(id, entry.text("center"), entry.text("axis"), entry.number("radius"),
                            entry.text("from"), entry.text("to"));
  } else if (type == "bspline") {
    sketch.add_bspline(id, read_spline(entry));
  } else if (type == "external") {
    read_external(entry, lookup, sketch);
  } else {
    entry.fail(
        "unknown type '" + type +
        "'; the types are point, line, circle, arc, ellipse, elliptic_arc, bspline and external");
  }
  if (entry.flag("construction")) sketch.set_construction(id);
  entry.finish();
}

// Entities are read in passes, each of which may refer to the earlier ones.
enum class Pass : std::uint8_t { points, curves, weighted_splines };

Pass pass_of(Entry& entry, const std::string& type) {
  if (type == "point" || type == "external") return Pass::points;
  return type == "bspline" && entry.has("weight_circles") ? Pass::weighted_splines : Pass::curves;
}

SketchConstraint read_constraint(Entry entry) {
  SketchConstraint constraint;
  const std::string type = entry.word("type");
  try {
    constraint.type = adapters::constraint_type_called(type);
  } catch (const Error& error) {
    entry.fail(error.what());
  }
  constraint.on = entry.list<std::string>("on");
  if (entry.has("value")) constraint.value = entry.value("value");
  if (entry.has("id")) constraint.id = entry.text("id");
  if (entry.has("side")) {
    const auto side = std::ranges::find(adapters::kSideNames, entry.word("side"));
    if (side == adapters::kSideNames.end())
      entry.fail("'side' must be left, right, inside or outside");
    constraint.side = static_cast<SketchConstraint::Side>(side - adapters::kSideNames.begin());
  }
  constraint.reference = entry.flag("reference");
  entry.finish();
  return constraint;
}

// Calls `visit(token, offset)` for each string, with its quotes, and for each other character that
// is not in a comment.
template <class Visit>
void scan(std::string_view text, Visit visit) {
  for (std::size_t i = 0; i < text.size(); ++i) {
    const std::size_t start = i;
    if (text[i] == '/') {
      i = std::min(text.find(text.substr(i).starts_with("/*") ? "*/" : "\n", i + 2), text.size());
      i += text.substr(i).starts_with('*') ? 1 : 0;
      continue;
    }
    if (text[i] == '"') {
      for (++i; i < text.size() && text[i] != '"'; ++i) i += text[i] == '\\' ? 1 : 0;
    }
    visit(text.substr(start, i + 1 - start), start);
  }
}

[[noreturn]] void fail_at(std::string_view text, std::size_t offset, const std::string& cause) {
  throw Error("line " + std::to_string(1 + std::ranges::count(text.substr(0, offset), '\n')) +
              ": " + cause);
}

// The parser takes any depth, at a hundred bytes of memory for each bracket.
void refuse_deep_nesting(std::string_view text) {
  constexpr int kDeepest = 64;  // Far deeper than any valid sketch.
  int depth = 0;
  scan(text, [&](std::string_view token, std::size_t offset) {
    if (token == "]" || token == "}") --depth;
    if ((token == "[" || token == "{") && ++depth > kDeepest)
      fail_at(text, offset, "brackets may nest only " + std::to_string(kDeepest) + " deep");
  });
}

// The parser would silently keep the last value of a repeated key. `text` is valid JSON.
void refuse_repeated_keys(std::string_view text) {
  struct Object {
    bool may_repeat_comment;  // Among the parameters, `comment` is a name like any other.
    std::set<std::string> keys;
  };
  std::vector<Object> open;
  std::string_view last_string;
  std::string key;
  scan(text, [&](std::string_view token, std::size_t offset) {
    if (token.starts_with('"')) last_string = token;
    if (token == "{") open.push_back({key != "parameters", {}});
    if (token == "}" && !open.empty()) open.pop_back();
    if (token != ":" || open.empty()) return;
    key = Json::parse(last_string).get<std::string>();
    if (!open.back().keys.insert(key).second &&
        !(key == "comment" && open.back().may_repeat_comment))
      fail_at(text, offset, "the key " + std::string(last_string) + " is given twice");
  });
}

Json parsed(std::string_view bytes) {
  const std::string text = solver::as_plain_text(bytes);
  if (text.find_first_not_of(" \t\n") == std::string::npos) throw Error("it is empty");
  refuse_deep_nesting(text);
  try {
    Json document = Json::parse(text, nullptr, true, true);
    refuse_repeated_keys(text);
    return document;
  } catch (const Json::exception& error) {
    constexpr std::size_t kLongestMessage = 300;  // The parser quotes tokens of any length.
    const std::string_view message = error.what();
    throw Error("it is not JSON:" +
                std::string(message.substr(message.find(']') + 1, kLongestMessage)));
  }
}

}  // namespace

Sketch Sketch::parse(std::string_view json, const Lookup& lookup) {
  const solver::FloatingPointScope scope;
  const Json document = parsed(json);
  Entry file(document, "");
  if (const double version = file.number("version"); version != 1) {
    file.fail("'version' is " + document["version"].dump() +
              (version > 1 ? ", which is newer than this rootbox; it reads 1" : ", and must be 1"));
  }
  Sketch sketch(file.has("plane") ? read_plane({document["plane"], "the plane"}) : gp_Ax3());
  if (file.has("parameters")) {
    Entry entry(document["parameters"], "the parameters");
    std::map<std::string, SketchValue> parameters;
    for (const auto& [name, unused] : document["parameters"].items())
      parameters[name] = entry.value(name.c_str());
    sketch.editor_->rebuild().set_parameters(std::move(parameters));
  }
  // A curve may be listed before its points, and a spline before its weight circles.
  const Json& entities = file.at("entities", &Json::is_array, "a list");
  for (const Pass pass : {Pass::points, Pass::curves, Pass::weighted_splines}) {
    for (std::size_t i = 0; i < entities.size(); ++i) {
      Entry entry(entities[i], "entity", i + 1);
      const std::string type = entry.word("type");
      if (pass_of(entry, type) == pass) read_entity(entry, type, lookup, sketch);
    }
  }
  const Json none = Json::array();
  const Json& constraints =
      file.has("constraints") ? file.at("constraints", &Json::is_array, "a list") : none;
  for (std::size_t i = 0; i < constraints.size(); ++i)
    sketch.add_constraint(read_constraint({constraints[i], "constraint", i + 1}));
  file.finish();
  return sketch;
}

Sketch Sketch::read(const std::filesystem::path& path, const Lookup& lookup) {
  const std::string bytes = solver::read_bytes(path, kLargestFile);
  try {
    return parse(bytes, lookup);
  } catch (const Error& error) {
    throw Error(path.string() + ": " + error.what());
  }
}

}  // namespace rootbox
