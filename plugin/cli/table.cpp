#include "cli/table.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <utility>
#include <vector>

#include "cli/table_text.hpp"
#include "io/write/csv.hpp"

namespace rootbox::plugin {
namespace {

using Row = std::vector<std::string>;

// "face 12 (0.5, 2)", "edge 3 (0.25)", "vertex 7", or the parameters alone for bare geometry.
std::string place_of(const Document& location) {
  const Document& support = location["support"];
  const bool has_v = support.is_null() ? location["v"] != 0 : support[0] == "face";
  std::string parameters =
      "(" + text_of(location["u"]) + (has_v ? ", " + text_of(location["v"]) : "") + ")";
  if (support.is_null()) return parameters;
  const std::string name = support_text(support);
  return support[0] == "vertex" ? name : name + " " + parameters;
}

std::string point_of(const Document& location) { return coordinates_of(location["point"]); }

// Ends the last row with a column for a part's name, and the header too if it lacks one.
void add_part(std::vector<Row>& rows, const std::string& title, const std::string& name) {
  rows.back().push_back(name.empty() ? "-" : printable(name));
  if (rows[0].size() < rows.back().size()) rows[0].push_back(title);
}

// The same for each of two locations that is on an assembly.
void add_parts(std::vector<Row>& rows, const Document& pair) {
  for (const std::string side : {"a", "b"}) {
    if (pair[side].contains("part")) add_part(rows, "part " + side, pair[side]["part"]);
  }
}

// Ends a row with two locations.
Row with_pair(Row row, const Document& pair) {
  row.insert(row.end(),
             {point_of(pair["a"]), place_of(pair["a"]), point_of(pair["b"]), place_of(pair["b"])});
  return row;
}

std::string pair_table(const Document& pairs, const std::string& noun = "pair") {
  std::vector<Row> rows{{noun, "a", "on a", "b", "on b"}};
  for (const Document& pair : pairs) {
    rows.push_back(with_pair({std::to_string(rows.size())}, pair));
    add_parts(rows, pair);
  }
  return rows.size() > 1 ? aligned(rows) : "";
}

std::string length_of(double length) { return std::isfinite(length) ? text_of(length) : "endless"; }

// "face 3 of a and face 7 of b", or "a and b" for bare surfaces.
std::string faces_of(const Document& pair) {
  const auto side = [&](const std::string& key) {
    const std::string part = printable(pair.value(key + "_part", ""));
    return (pair[key].is_null() ? key : support_text(pair[key]) + " of " + key) +
           (part.empty() ? "" : " (" + part + ")");
  };
  return side("a") + " and " + side("b");
}

Row contour_row(std::size_t number, const Document& contour, const Document& curves) {
  std::map<std::string, std::size_t> types;
  std::string kind;
  for (const Document& index : contour["curves"]) {
    const Document& curve = curves[index.get<std::size_t>()];
    ++types[curve["type"]];
    kind = kind.empty() || curve["kind"] == kind ? curve["kind"].get<std::string>() : "mixed";
  }
  std::string list;
  for (const auto& [type, count] : types)
    list += (list.empty() ? "" : ", ") + count_of(count, type);
  const Document& start = curves[contour["curves"][0].get<std::size_t>()]["from"];
  return {std::to_string(number),
          contour["closed"] ? "closed" : "open",
          kind,
          length_of(contour["length"]),
          list,
          start.is_null() ? "-" : coordinates_of(start)};
}

// A contour may run over several parts.
void add_contour_parts(std::vector<Row>& rows, const Document& contour, const Document& curves) {
  for (const std::string side : {"a", "b"}) {
    if (!curves[0].contains(side + "_part")) continue;
    std::set<std::string> names;
    for (const Document& index : contour["curves"])
      names.insert(curves[index.get<std::size_t>()][side + "_part"]);
    std::string list;
    for (const std::string& name : names) list += (list.empty() ? "" : ", ") + name;
    add_part(rows, "part " + side, list);
  }
}

// "2 points, 1 overlap, ": whichever a section has besides its contours.
std::string extras_of(const Document& section) {
  std::string text;
  for (const std::string noun : {"point", "overlap"}) {
    if (!section[noun + "s"].empty()) text += count_of(section[noun + "s"].size(), noun) + ", ";
  }
  return text;
}

}  // namespace

std::string count_of(std::size_t count, const std::string& noun) {
  return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

std::string verdict(const Document& report) {
  const double milliseconds = 1e3 * report["stats"]["seconds"].get<double>();
  // A long time is given in whole milliseconds, and not with an exponent.
  const std::string time =
      milliseconds < 100 ? text_of(milliseconds, kTimeDigits) : text_of(std::round(milliseconds));
  return std::string(report["complete"] ? "complete" : "NOT complete") + ", " + time + " ms" +
         (report.value("unit", Document()).is_null()
              ? ""
              : "; lengths in " + report["unit"].get<std::string>()) +
         '\n';
}

std::string intersection_table(const Document& report) {
  std::vector<Row> rows{{"hit", "kind", "x", "y", "z", "on a", "on b"}};
  const auto add = [&](const std::string& number, const std::string& kind, const Document& hit) {
    const Document& point = hit["a"]["point"];
    const std::string passage =
        hit["passage"] == "none" ? "" : ", " + hit["passage"].get<std::string>();
    rows.push_back({number, kind + passage, text_of(point[0]), text_of(point[1]), text_of(point[2]),
                    place_of(hit["a"]), place_of(hit["b"])});
    add_parts(rows, hit);
  };
  for (const Document& hit : report["hits"]) add(std::to_string(rows.size()), hit["kind"], hit);
  for (const Document& overlap : report["overlaps"]) {
    add("", "overlap from", overlap["from"]);
    add("", "overlap to", overlap["to"]);
  }
  std::string text = rows.size() > 1 ? aligned(rows) : "";
  for (const Document& stretch : report["pending"]) {
    text += "undecided from " + place_of(stretch["from"]) + " to " + place_of(stretch["to"]) + '\n';
  }
  text += count_of(report["hits"].size(), "hit") + ", ";
  if (!report["overlaps"].empty()) text += count_of(report["overlaps"].size(), "overlap") + ", ";
  return text + verdict(report);
}

std::string section_table(const Document& report) {
  constexpr std::size_t kMostPending = 10;  // A stopped search may leave thousands of regions.
  std::vector<Row> rows{{"contour", "ends", "kind", "length", "curves", "through"}};
  for (const Document& contour : report["contours"]) {
    rows.push_back(contour_row(rows.size(), contour, report["curves"]));
    add_contour_parts(rows, contour, report["curves"]);
  }
  std::string text = (rows.size() > 1 ? aligned(rows) : "") + pair_table(report["points"], "point");
  for (const Document& pair : report["overlaps"]) text += "overlap of " + faces_of(pair) + '\n';
  const Document& pending = report["pending"];
  for (std::size_t i = 0; i < std::min(pending.size(), kMostPending); ++i) {
    text += "undecided for " + faces_of(pending[i]) + " from " + coordinates_of(pending[i]["low"]) +
            " to " + coordinates_of(pending[i]["high"]) + '\n';
  }
  if (pending.size() > kMostPending)
    text += std::to_string(pending.size() - kMostPending) + " more undecided; --json lists them\n";
  return text + count_of(rows.size() - 1, "contour") + ", " + extras_of(report) + verdict(report);
}

std::string slice_table(const Document& report) {
  std::vector<Row> rows{{report["axis"], "closed", "open", "length", "notes"}};
  std::size_t count = 0;
  for (const Document& slice : report["slices"]) {
    std::size_t closed = 0;
    double length = 0;
    for (const Document& contour : slice["contours"]) {
      if (contour["closed"]) ++closed;
      length += contour["length"].get<double>();
    }
    count += slice["contours"].size();
    const std::string notes = extras_of(slice) + (slice["complete"] ? "" : "NOT complete, ");
    rows.push_back({text_of(slice["level"]), std::to_string(closed),
                    std::to_string(slice["contours"].size() - closed), length_of(length),
                    notes.empty() ? "-" : notes.substr(0, notes.rfind(','))});
  }
  return aligned(rows) + count_of(rows.size() - 1, "slice") + ", " + count_of(count, "contour") +
         ", " + verdict(report);
}

std::string classification_table(const Document& report) {
  std::string text;
  for (const Document& part : report.value("parts", Document::array()))
    text += part["state"].get<std::string>() + " " + printable(part["part"]) + '\n';
  return text + report["state"].get<std::string>() + ", " + verdict(report);
}

std::string distance_table(const Document& report) {
  return pair_table(report["pairs"]) + "distance " + text_of(report["distance"], kAnswerDigits) +
         ", proved at least " + text_of(report["lower_bound"], kAnswerDigits) +
         (report["continuum"] ? ", a continuum" : "") +
         (report["inside"] ? ", one inside the other, " : ", ") + verdict(report);
}

std::string clearance_table(const Document& report) {
  if (report["closer"])
    return pair_table(Document::array({report["pair"]})) + "closer, " + verdict(report);
  if (report["buried"]) {
    return std::string(report["inside"] ? "BURIED: one lies" : "BURIED: a part of one lies") +
           " inside a solid of the other, whose boundary is not closer, " + verdict(report);
  }
  return (report["complete"] ? "not closer, " : "not known, ") + verdict(report);
}

std::string extrema_table(const Document& report) {
  std::vector<Row> rows{{"pair", "kind", "distance", "a", "on a", "b", "on b"}};
  for (const Document& pair : report["extrema"]) {
    rows.push_back(
        with_pair({std::to_string(rows.size()), pair["continuum"] ? "continuum" : pair["kind"],
                   text_of(pair["distance"], kAnswerDigits)},
                  pair));
    add_parts(rows, pair);
  }
  return (rows.size() > 1 ? aligned(rows) : "") + count_of(rows.size() - 1, "stationary pair") +
         ", " + verdict(report);
}

std::string trap_table(const Document& report) {
  std::vector<Row> rows{{"trap", "length", "path", "bounce", "on mirror"}};
  const auto has_part = [](const Document& bounce) { return bounce.contains("part"); };
  std::size_t count = 0;
  for (const Document& trap : report["traps"]) {
    const std::string path =
        std::string(trap["blocked"] ? "blocked" : "open") + (trap["continuum"] ? " family" : "");
    Row start{std::to_string(++count), text_of(trap["length"], kAnswerDigits), path};
    for (const Document& bounce : trap["bounces"]) {
      rows.push_back(std::exchange(start, Row(3)));
      rows.back().insert(rows.back().end(), {point_of(bounce), place_of(bounce)});
      if (std::ranges::any_of(trap["bounces"], has_part))
        add_part(rows, "part", bounce.value("part", ""));
    }
  }
  return (count > 0 ? aligned(rows) : "") + count_of(count, "trap") + ", " + verdict(report);
}

std::string solution_table(const Document& report) {
  std::vector<Row> rows{{"root", "status", "width"}};
  for (const Document& name : report["unknowns"]) rows[0].push_back(name);
  for (const Document& root : report["roots"]) {
    double width = 0;
    for (const Document& side : root["box"])
      width = std::max(width, side[1].get<double>() - side[0].get<double>());
    rows.push_back({std::to_string(rows.size()), root["status"], text_of(width, kWidthDigits)});
    for (const Document& x : root["point"]) rows.back().push_back(text_of(x, kAnswerDigits));
    for (const Document& at : root.value("locations", Document::array())) {
      if (at["support"].is_null()) continue;
      if (rows.size() == 2) rows[0].push_back("on " + at["name"].get<std::string>());
      rows.back().push_back(support_text(at["support"]));
    }
  }
  std::string text = rows.size() > 1 ? aligned(rows) : "";
  if (const Document& cover = report["cover"]; cover.empty()) {
    text += count_of(rows.size() - 1, "root") + ", ";
  } else {
    const auto inner =
        std::count_if(cover.begin(), cover.end(), [](const Document& box) { return box["inner"]; });
    text += "a cover of " + std::to_string(cover.size()) + " (" + std::to_string(inner) +
            " inner; --json lists its boxes), ";
  }
  if (!report["pending"].empty()) text += std::to_string(report["pending"].size()) + " pending, ";
  return text + verdict(report);
}

std::string sketch_table(const Document& report) {
  const auto words = [](const Document& list) {
    std::string text;
    for (const Document& item : list)
      text += (text.empty() ? "" : " ") +
              (item.is_string() ? printable(item) : text_of(item, kAnswerDigits));
    return text;
  };
  std::vector<Row> rows{{"solution", "entity", "at or radius"}};
  std::size_t count = 0;
  for (const Document& solution : report["solutions"]) {
    std::string number = std::to_string(++count);
    for (const auto& [id, pose] : solution.items())
      rows.push_back({std::exchange(number, ""), printable(id), words(pose.front())});
  }
  std::string text = rows.size() > 1 ? aligned(rows) : "";
  for (const auto& [id, value] : report["measures"].items())
    text += printable(id) + " measures " + text_of(value, kAnswerDigits) + '\n';
  if (report["jumped"]) text += "the drawing could not be followed, so parts may have flipped\n";
  if (const Document& limit = report["limit"]; !limit.is_null()) {
    text += "the drawing follows up to";
    for (const auto& [id, value] : limit["values"].items())
      text += ' ' + printable(id) + '=' + text_of(value, kAnswerDigits);
    text += "; then " + limit["cause"].get<std::string>() + ": " + words(limit["ids"]) + '\n';
  }
  if (!report["moving"].empty()) text += "free to move: " + words(report["moving"]) + '\n';
  for (const Document& set : report["redundant"]) text += "redundant: " + words(set) + '\n';
  for (const Document& set : report["conflicts"]) text += "conflict: " + words(set) + '\n';
  if (report["status"] != "solved")
    return text + report["status"].get<std::string>() + ", " + verdict(report);
  return text + count_of(count, "solution") + (report["certified"] ? ", certified, " : ", ") +
         count_of(report["freedom"], "degree") + " of freedom, " + verdict(report);
}

std::string range_table(const Document& report) {
  std::vector<Row> rows{{"constraint", "intervals", "hyperplanes", "polytope", "tensor"}};
  for (const Document& bounds : report["ranges"]) {
    rows.push_back({std::to_string(rows.size())});
    for (const Document& range : bounds) {
      rows.back().push_back(
          range.is_null() ? "-" : "[" + text_of(range[0]) + ", " + text_of(range[1]) + "]");
    }
  }
  return aligned(rows);
}

}  // namespace rootbox::plugin
