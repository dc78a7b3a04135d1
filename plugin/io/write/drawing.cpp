#include "io/write/drawing.hpp"

#include <algorithm>
#include <sstream>
#include <utility>

#include "api/access.hpp"
#include "topology/model.hpp"

namespace rootbox::plugin {

std::string escaped(const std::string& text) {
  std::string result;
  for (const char c : text) {
    if (c == '<' || c == '>' || c == '&') {
      result += "&#" + std::to_string(c) + ";";
    } else {
      result += c >= 0 && c < ' ' ? ' ' : c;  // XML has no way to write most control characters.
    }
  }
  return result;
}

void Drawing::add(std::vector<gp_XY> points, Style style) {
  items_.push_back({std::move(points), style});
}

void Drawing::add_label(const gp_XY& at, const std::string& text, const char* colour, double lift) {
  if (!text.empty()) items_.push_back({{at}, {colour}, text, lift});
}

void Drawing::add_legend(const std::string& text, const char* colour) {
  legend_.push_back({{}, {colour}, text});
}

std::string Drawing::svg() const {
  constexpr double kSide = 720;            // In pixels, of the view's longer side.
  constexpr double kMargin = 60;           // In pixels: room for the labels and the legend.
  constexpr double kLeastExtent = 1e-300;  // Keeps the scale finite for a single point.
  solver::Box3 view = items_.empty() ? solver::Box3{} : solver::kEmptyBox;
  for (const Item& item : items_) {
    for (const gp_XY& point : item.points) view = hull(view, {point.X(), point.Y(), 0});
  }
  const double scale = kSide / std::max({view.x.width(), view.y.width(), kLeastExtent});
  const auto x = [&](const gp_XY& p) { return kMargin + scale * (p.X() - view.x.low); };
  const auto y = [&](const gp_XY& p) { return kMargin + scale * (view.y.high - p.Y()); };
  std::ostringstream out;
  out << R"(<svg xmlns="http://www.w3.org/2000/svg" font-family="sans-serif" font-size="14" width=")"
      << 2 * kMargin + std::max(scale * view.x.width(), kSide / 2) << R"(" height=")"
      << 2 * kMargin + scale * view.y.width()
      << R"("><rect width="100%" height="100%" fill="white"/>)" << '\n';
  for (const auto& [points, style, text, lift] : items_) {
    if (!text.empty()) {
      out << "<text x=\"" << x(points[0]) << "\" y=\"" << y(points[0]) - lift
          << R"(" text-anchor="middle" fill=")" << style.colour << "\">" << escaped(text)
          << "</text>\n";
    } else if (points.size() == 1) {
      out << "<circle cx=\"" << x(points[0]) << "\" cy=\"" << y(points[0]) << "\" r=\""
          << 1.5 * style.width << "\" fill=\"" << style.colour << "\"/>\n";
    } else {
      out << R"(<polyline fill="none" stroke=")" << style.colour << "\" stroke-width=\""
          << style.width << (style.is_dashed ? R"(" stroke-dasharray="5 4)" : "") << "\" points=\"";
      for (const gp_XY& point : points) out << x(point) << ',' << y(point) << ' ';
      out << "\"/>\n";
    }
  }
  out << R"(<text x="12" y="22">)";
  for (const Item& entry : legend_)
    out << R"(<tspan dx="12" fill=")" << entry.style.colour << "\">" << escaped(entry.text)
        << "</tspan>";
  return out.str() + "</text></svg>\n";
}

namespace {

// Draws the model's curves and points, and returns the range of z in which the model lies.
solver::Interval add_curves(const adapters::Model& model, Drawing& drawing) {
  constexpr int kSteps = 24;  // Segments for each piece: enough for a quarter circle to look round.
  solver::Interval heights = solver::Interval::empty();
  for (std::size_t i = 0; i < model.element_count(); ++i) {
    for (const adapters::Piece& piece : model.pieces(i)) {
      heights = hull(heights, piece.patch.bounds().z);
      const solver::Degrees& degrees = piece.patch.degrees();
      std::vector<gp_XY> points;
      for (int k = 0; k <= (degrees[0] > 0 ? kSteps : 0); ++k) {
        const solver::Vec3 point = piece.patch.point(static_cast<double>(k) / kSteps);
        points.emplace_back(point.x, point.y);
      }
      if (degrees[1] == 0) drawing.add(std::move(points), {});
    }
  }
  return heights;
}

void add_polyline(const Polyline& polyline, bool is_faint, Drawing& drawing) {
  constexpr const char* kGrey = "#999999";
  constexpr const char* kRed = "#c62828";
  const Drawing::Style dot = is_faint ? Drawing::Style{kGrey, 1} : Drawing::Style{kRed, 2.2};
  const Drawing::Style line =
      is_faint ? Drawing::Style{kGrey, 0.6, true} : Drawing::Style{kRed, 1.5};
  std::vector<gp_XY> points;
  for (const gp_Pnt& p : polyline) points.emplace_back(p.X(), p.Y());
  for (const gp_XY& point : points) drawing.add({point}, dot);
  if (points.size() > 1) drawing.add(points, line);
}

}  // namespace

std::string top_view_of(std::span<const Operand> operands, std::span<const Polyline> polylines,
                        const std::vector<bool>& faint) {
  solver::Box3 core = solver::kEmptyBox;
  for (const Operand& operand : operands)
    core = hull(core, GeometryAccess::model(operand.geometry).core());
  for (const Polyline& polyline : polylines) {
    for (const gp_Pnt& p : polyline) core = hull(core, {p.X(), p.Y(), p.Z()});
  }
  // Both are shares of the scene's size.
  constexpr double kOverhang = 1.0 / 8;  // How far endless curves are drawn beyond the rest.
  constexpr double kFlatness = 1e-6;     // A spread in z that exporters' rounding may cause.
  const solver::Box3 view = widened(core, 1 + kOverhang * length(widths(core)));
  Drawing drawing;
  solver::Interval heights = solver::Interval::empty();
  for (const Operand& operand : operands)
    heights =
        hull(heights, add_curves(*GeometryAccess::model(operand.geometry).cut_to(view), drawing));
  if (heights.width() > kFlatness * (1 + length(widths(core))))
    throw Error("an SVG needs operands that lie in one plane z = constant");
  for (std::size_t i = 0; i < polylines.size(); ++i)
    add_polyline(polylines[i], i < faint.size() && faint[i], drawing);
  return drawing.svg();
}

}  // namespace rootbox::plugin
