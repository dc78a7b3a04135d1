// Draws the search of a system as SVG: its boxes and roots, projected onto two of the unknowns.
#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <vector>

#include "rootbox/solver.hpp"

namespace rootbox::plugin {

class Picture {
 public:
  /// `axes` is "X,Y", or empty for the first two of `names`. Throws Error.
  Picture(const std::vector<std::string>& names, const std::string& axes);

  /// Records a box of the search. The first box is the domain. Of very many, the largest are kept.
  void add_examined(const Box& box);
  [[nodiscard]] std::string svg(const Solution& solution) const;

 private:
  using Rectangle = std::array<Range, 2>;

  [[nodiscard]] Rectangle project(const Box& box) const;
  [[nodiscard]] Rectangle view_of(const Solution& solution) const;

  std::vector<std::size_t> axes_;  // Indices of two unknowns, or of the system's only one.
  std::array<std::string, 2> names_;
  std::vector<Rectangle> examined_;
};

}  // namespace rootbox::plugin
