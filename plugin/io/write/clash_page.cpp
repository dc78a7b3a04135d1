#include "io/write/clash_page.hpp"

#include <Standard_Failure.hxx>
#include <sstream>

#include "io/write/clash_picture.hpp"
#include "io/write/csv.hpp"
#include "io/write/drawing.hpp"
#include "query/parallel.hpp"
#include "report/clash_report.hpp"

namespace rootbox::plugin {
namespace {

// Each costs two sections, and nobody studies more before fixing the worst.
constexpr std::size_t kMostPictures = 100;

constexpr const char* kStyle = R"(
body { font: 15px/1.45 system-ui, sans-serif; color: #222; max-width: 72em; margin: 2em auto; padding: 0 1em }
h1, h3, td, li, dd { overflow-wrap: anywhere }
h1 { font-size: 1.5em } h2 { font-size: 1.2em; margin-top: 1.6em } h3 { font-size: 1em; margin: 0 0 .5em }
table { border-collapse: collapse; width: 100% }
th, td { text-align: left; vertical-align: top; padding: .25em .7em; border-bottom: 1px solid #ddd }
.number, .relation { white-space: nowrap } .number { text-align: right; font-variant-numeric: tabular-nums }
.interfering { color: #b71c1c } .near { color: #9a5b00 } .unknown { color: #6a1b9a } .relation { font-weight: 600 }
.warning { background: #fff4e0; border-left: 4px solid #e8a020; padding: .5em 1em }
small, dt { color: #666 } small { white-space: nowrap } summary { cursor: pointer; margin: 1em 0 }
section { display: flex; flex-wrap: wrap; gap: 1em; padding: 1em 0; border-top: 1px solid #ddd; break-inside: avoid }
section > div { flex: 1 1 18em } svg { border: 1px solid #ccc; max-width: 100%; height: auto; align-self: start }
dl { display: grid; grid-template-columns: max-content 1fr; gap: .2em 1em; margin: 0 } dd { margin: 0 }
i { display: inline-block; width: .8em; height: .8em; margin-right: .4em }
)";

std::string point_of(const Document& point) { return short_text_of(point, ", "); }

// `bdi` keeps a name in a right-to-left script from reordering the text round it.
std::string label_of(const Document& solid) {
  const std::string name = escaped(solid["name"]);
  const std::string number = support_text(solid["shape"]);
  return name.empty() ? number : "<bdi>" + name + "</bdi> <small>" + number + "</small>";
}

std::string relation_of(const Document& pair) {
  const std::string relation = pair["relation"];
  return "<span class=\"relation " + relation + "\">" + relation + "</span>";
}

std::string swatch(const std::string& colour) {
  return "<i style=\"background:" + colour + "\"></i>";
}

std::string volume_of(const Document& pair) {
  if (!has_relation(pair, Relation::interfering)) return "";
  return pair["unproved_volume"].is_null() ? "not found" : short_text_of(pair["unproved_volume"]);
}

// The pairs from `first` up to `end`. Those before `pictured` link to their pictures.
void write_table(const Document& pairs, std::size_t first, std::size_t end, std::size_t pictured,
                 std::ostream& out) {
  constexpr const char* kNumber = R"(<td class="number">)";
  const bool has_volumes = pairs[first].contains("unproved_volume");
  out << R"(<table><tr><th class="number">Pair<th>Relation<th>A<th>B<th class="number">Depth, at least)"
      << R"(<th class="number">Distance)"
      << (has_volumes ? R"(<th class="number">Volume, not proved)" : "") << '\n';
  for (std::size_t i = first; i < end; ++i) {
    const Document& pair = pairs[i];
    out << "<tr>" << kNumber;
    if (i < pictured) out << "<a href=\"#pair-" << i + 1 << "\">";
    out << i + 1 << (i < pictured ? "</a>" : "") << "<td>" << relation_of(pair) << "<td>"
        << label_of(pair["a"]) << "<td>" << label_of(pair["b"]) << kNumber
        << (has_relation(pair, Relation::interfering) ? short_text_of(pair["depth"]) : "")
        << kNumber << (has_relation(pair, Relation::near) ? short_text_of(pair["distance"]) : "");
    if (has_volumes) out << kNumber << volume_of(pair);
    out << '\n';
  }
  out << "</table>\n";
}

void write_clash(std::size_t number, const Document& pair, std::span<const std::string> pictures,
                 std::ostream& out) {
  out << "<section id=\"pair-" << number << "\"><div><h3>Pair " << number << ": "
      << relation_of(pair) << "</h3><dl><dt>" << swatch(kColourOfA) << "A<dd>"
      << label_of(pair["a"]) << "<dt>" << swatch(kColourOfB) << "B<dd>" << label_of(pair["b"]);
  if (has_relation(pair, Relation::near)) {
    out << "<dt>Distance<dd>" << short_text_of(pair["distance"]) << "<dt>On A<dd>"
        << point_of(pair["on_a"]) << "<dt>On B<dd>" << point_of(pair["on_b"]);
  } else {
    if (has_relation(pair, Relation::interfering))
      out << "<dt>Depth<dd>at least " << short_text_of(pair["depth"]);
    out << "<dt>Point<dd>" << point_of(pair["point"]) << "<dt>Box from<dd>" << point_of(pair["low"])
        << "<dt>Box to<dd>" << point_of(pair["high"]);
  }
  out << "</dl>" << (pictures.empty() ? "<p>No section was found in time." : "") << "</div>\n";
  for (const std::string& picture : pictures) out << picture << '\n';
  out << "</section>\n";
}

void write_warnings(const Document& report, std::ostream& out) {
  if (!report["complete"]) {
    out << R"(<p class="warning"><b>The check is not complete.</b> A pair is unknown if a limit )"
        << "stopped its check, or if one of its solids is open.</p>\n";
  }
  if (!report["open"].empty()) {
    out << "<h2>Open solids and shells</h2><p>Their faces do not close, so they have no inside "
           "and are not checked.</p><ul>\n";
    for (const Document& solid : report["open"]) out << "<li>" << label_of(solid) << '\n';
    out << "</ul>\n";
  }
  if (const Document skipped = report.value("skipped", Document()); !skipped.empty()) {
    out << "<h2>Left out</h2><ul>\n";
    for (const Document& part : skipped) out << "<li>" << escaped(part) << '\n';
    out << "</ul>\n";
  }
}

std::vector<std::vector<std::string>> pictures_of(std::span<const Clash> pairs,
                                                  const std::string& unit,
                                                  const ClashOptions& options) {
  constexpr double kSecondsPerSection = 1;  // Most take a few milliseconds.
  Options limits;
  limits.cancelled = options.cancelled;
  limits.time_limit = kSecondsPerSection;
  limits.threads = 1;
  std::vector<std::vector<std::string>> pictures(pairs.size());
  adapters::for_each_index(pairs.size(), options.threads, [&](std::size_t i) {
    if (options.cancelled && options.cancelled()) return;
    // A picture that fails must not cost the user the report.
    try {
      pictures[i] = plugin::pictures_of(pairs[i], "overlap-" + std::to_string(i + 1), unit, limits);
    } catch (const Error&) {
      pictures[i].clear();
    } catch (const Standard_Failure&) {
      pictures[i].clear();
    }
  });
  return pictures;
}

}  // namespace

std::string clash_page(const std::string& title, const Clashes& result, const Document& report,
                       double gap, const ClashOptions& options) {
  const Document& pairs = report["pairs"];
  const std::string unit = report["unit"].is_null() ? "" : report["unit"].get<std::string>();
  const auto faults = static_cast<std::size_t>(
      std::ranges::find(result.pairs, Relation::touching, &Clash::relation) - result.pairs.begin());
  const std::size_t pictured = std::min(faults, kMostPictures);
  std::ostringstream out;
  out << R"(<!DOCTYPE html><html lang="en"><head><meta charset="utf-8">)"
      << R"(<meta name="viewport" content="width=device-width, initial-scale=1">)"
      << "<title>Clashes in " << escaped(title) << "</title><style>" << kStyle
      << "</style></head><body>\n<h1>Clashes in " << escaped(title) << "</h1>\n<p><b>"
      << tally_of(report) << ".</b> Solids checked: " << result.solids << ". Required gap: " << gap
      << ". Allowed depth: " << options.allow << '.'
      << (unit.empty() ? "" : " Lengths are in " + unit + '.') << "</p>\n";
  write_warnings(report, out);
  if (faults > 0) write_table(pairs, 0, faults, pictured, out);
  if (faults < pairs.size()) {
    out << "<details><summary>Pairs that only touch: " << pairs.size() - faults << "</summary>\n";
    write_table(pairs, faults, pairs.size(), pictured, out);
    out << "</details>\n";
  }
  if (pictured > 0) {
    out << "<h2>Sections</h2><p>Each picture cuts both solids through the pair's point, which is "
        << "ringed. " << swatch(kColourOfOverlap)
        << "Red lies inside both. A thin overlap or gap gets a second, closer view.";
    if (pictured < faults) out << " Only the first " << pictured << " pairs have pictures.";
    out << "</p>\n";
  }
  const auto pictures = pictures_of(std::span(result.pairs).first(pictured), unit, options);
  for (std::size_t i = 0; i < pictured; ++i) write_clash(i + 1, pairs[i], pictures[i], out);
  out << "</body></html>\n";
  return out.str();
}

}  // namespace rootbox::plugin
