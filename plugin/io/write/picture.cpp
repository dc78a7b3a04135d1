#include "io/write/picture.hpp"

#include <algorithm>
#include <cmath>
#include <sstream>

#include "io/write/drawing.hpp"

namespace rootbox::plugin {
namespace {

constexpr double kSide = 640;   // In pixels, of the square view.
constexpr double kMargin = 80;  // In pixels: room for the labels.

constexpr const char* kProved = "#c62828";
constexpr const char* kUnresolved = "#ef8f00";
constexpr const char* kPending = "#dddddd";
constexpr const char* kExamined = "#777777";
constexpr const char* kInner = "#66bb6a";
constexpr const char* kCover = "#1565c0";

class Canvas {
 public:
  explicit Canvas(const std::array<Range, 2>& view) : view_(view) {
    constexpr double kWhole = kSide + 2 * kMargin;
    out_
        << R"(<svg xmlns="http://www.w3.org/2000/svg" font-family="sans-serif" font-size="14" width=")"
        << kWhole << R"(" height=")" << kWhole
        << R"("><rect width="100%" height="100%" fill="white"/>)" << '\n';
  }

  void rectangle(const std::array<Range, 2>& r, const char* fill, const char* stroke) {
    out_ << "<path d=\"M" << x(r[0].low) << ' ' << y(r[1].low) << 'H' << x(r[0].high) << 'V'
         << y(r[1].high) << 'H' << x(r[0].low) << "Z\" fill=\"" << fill << "\" stroke=\"" << stroke
         << "\" stroke-width=\"0.5\"/>\n";
  }
  void dot(double at_x, double at_y, double radius, const char* fill) {
    out_ << "<circle cx=\"" << x(at_x) << "\" cy=\"" << y(at_y) << "\" r=\"" << radius
         << "\" fill=\"" << fill << "\"/>\n";
  }
  template <class Text>
  void label(double at_x, double at_y, const char* anchor, const Text& text,
             const char* fill = "black") {
    out_ << "<text x=\"" << at_x << "\" y=\"" << at_y << "\" text-anchor=\"" << anchor
         << "\" fill=\"" << fill << "\">" << text << "</text>\n";
  }
  std::string finish() { return out_.str() + "</svg>\n"; }

 private:
  static double share(Range range, double value) {
    return std::clamp((value / 2 - range.low / 2) / (range.high / 2 - range.low / 2), 0.0, 1.0);
  }
  [[nodiscard]] double x(double value) const { return kMargin + kSide * share(view_[0], value); }
  [[nodiscard]] double y(double value) const {
    return kMargin + kSide * (1 - share(view_[1], value));
  }

  std::array<Range, 2> view_;
  std::ostringstream out_;
};

}  // namespace

Picture::Picture(const std::vector<std::string>& names, const std::string& axes) {
  for (std::size_t i = 0; i < names.size() && axes.empty() && i < 2; ++i) axes_.push_back(i);
  // A name may hold a comma itself, as x(1,2) does.
  for (std::size_t comma = axes.find(','); comma != std::string::npos;
       comma = axes.find(',', comma + 1)) {
    const auto x = std::ranges::find(names, axes.substr(0, comma));
    const auto y = std::ranges::find(names, axes.substr(comma + 1));
    if (x == names.end() || y == names.end()) continue;
    axes_ = {static_cast<std::size_t>(x - names.begin()),
             static_cast<std::size_t>(y - names.begin())};
  }
  if (axes_.empty())
    throw Error("--axes " + axes + ": expected the names of two unknowns, as in x,y");
  for (std::size_t k = 0; k < axes_.size(); ++k) names_[k] = names[axes_[k]];
}

Picture::Rectangle Picture::project(const Box& box) const {
  return {box[axes_[0]], axes_.size() > 1 ? box[axes_[1]] : Range{-1, 1}};
}

void Picture::add_examined(const Box& box) {
  constexpr std::ptrdiff_t kMostBoxes = 20'000;  // More make a grey area and a slow file.
  examined_.push_back(project(box));
  if (std::ssize(examined_) < kMostBoxes) return;
  const auto area = [](const Rectangle& r) {
    constexpr double kLongestSide = 1e100;  // Keeps the area of an unbounded box finite.
    return std::min(r[0].high - r[0].low, kLongestSide) *
           std::min(r[1].high - r[1].low, kLongestSide);
  };
  std::ranges::stable_sort(examined_, std::greater<>(), area);
  examined_.resize(kMostBoxes / 2);
}

// The domain, unless that is so wide that the answers would be one dot.
Picture::Rectangle Picture::view_of(const Solution& solution) const {
  // In sizes of the answers. In a wider view they would span less than two pixels.
  constexpr double kWidest = 1e3;
  constexpr double kZoomed = 1.2;         // In sizes of the answers: leaves a margin round them.
  constexpr double kLargestSize = 1e300;  // Keeps the view finite.
  Rectangle view = examined_.empty() ? project(solution.pending.at(0)) : examined_[0];
  for (std::size_t k = 0; k < axes_.size(); ++k) {
    double size = 1;
    for (const Root& root : solution.roots) size = std::max(size, std::abs(root.point[axes_[k]]));
    for (const CoverBox& part : solution.cover)
      size = std::max(size, std::min(std::abs(part.box[axes_[k]].low), kLargestSize));
    Range& side = view[k];
    if (side.high - side.low > kWidest * size) {
      side = {std::clamp(-kZoomed * size, side.low, side.high),
              std::clamp(kZoomed * size, side.low, side.high)};
    }
    if (side.low == side.high) side = {side.low - size, side.high + size};
  }
  return view;
}

std::string Picture::svg(const Solution& solution) const {
  constexpr std::size_t kManyRoots = 500;  // More get small dots, which hide less of each other.
  const Rectangle view = view_of(solution);
  Canvas canvas(view);
  for (const Box& box : solution.pending) canvas.rectangle(project(box), kPending, "none");
  for (const Rectangle& box : examined_) canvas.rectangle(box, "none", kExamined);
  for (const CoverBox& part : solution.cover) {
    const char* colour = part.inner ? kInner : kCover;
    canvas.rectangle(project(part.box), colour, colour);
  }
  for (const Root& root : solution.roots) {
    canvas.dot(root.point[axes_[0]], axes_.size() > 1 ? root.point[axes_[1]] : 0,
               solution.roots.size() > kManyRoots ? 1 : 4,
               root.status == RootStatus::unresolved ? kUnresolved : kProved);
  }
  canvas.rectangle(view, "none", "black");

  constexpr double kFar = kMargin + kSide;
  canvas.label(kMargin, kFar + 20, "start", view[0].low);
  canvas.label(kFar, kFar + 20, "end", view[0].high);
  canvas.label(kMargin + kSide / 2, kFar + 30, "middle", escaped(names_[0]));
  if (axes_.size() > 1) {
    canvas.label(kMargin - 6, kFar, "end", view[1].low);
    canvas.label(kMargin - 6, kMargin + 10, "end", view[1].high);
    canvas.label(kMargin - 16, kMargin + kSide / 2, "end", escaped(names_[1]));
  }
  canvas.label(kMargin, kMargin - 16, "start", "boxes examined", kExamined);
  canvas.label(kMargin + kSide / 2, kMargin - 16, "middle",
               solution.cover.empty() ? "proved roots" : "inner boxes",
               solution.cover.empty() ? kProved : kInner);
  canvas.label(kFar, kMargin - 16, "end",
               solution.cover.empty() ? "unresolved roots" : "other boxes of the cover",
               solution.cover.empty() ? kUnresolved : kCover);
  return canvas.finish();
}

}  // namespace rootbox::plugin
