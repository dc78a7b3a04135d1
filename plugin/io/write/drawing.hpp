// Draws points, polylines and labels of a plane z = constant as SVG.
#pragma once

#include <gp_XY.hxx>
#include <span>
#include <string>
#include <vector>

#include "report/polylines.hpp"
#include "report/report.hpp"

namespace rootbox::plugin {

/// `text` as XML character data.
std::string escaped(const std::string& text);

/// The view fits all that is added, with the same scale along x and y.
class Drawing {
 public:
  struct Style {
    const char* colour = "black";
    double width = 1.5;  ///< In pixels. A dot has three times this diameter.
    bool is_dashed = false;
  };

  /// A polyline, or a dot if it has one point.
  void add(std::vector<gp_XY> points, Style style);
  /// The text is centred this many pixels above the point.
  void add_label(const gp_XY& at, const std::string& text, const char* colour, double lift = 6);
  void add_legend(const std::string& text, const char* colour);

  [[nodiscard]] std::string svg() const;

 private:
  struct Item {
    std::vector<gp_XY> points;
    Style style;
    std::string text{};
    double lift = 0;
  };

  std::vector<Item> items_;
  std::vector<Item> legend_;
};

/// An SVG of the operands' curves and points, with the polylines on top. Polylines that are marked
/// in `faint` are dashed. Throws Error unless the operands lie in one plane z = constant.
std::string top_view_of(std::span<const Operand> operands, std::span<const Polyline> polylines,
                        const std::vector<bool>& faint);

}  // namespace rootbox::plugin
