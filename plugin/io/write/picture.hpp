// A search seen along two of its unknowns.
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

  /// The first is the domain. Of very many, the largest are kept.
  void add_examined(const Box& box);
  [[nodiscard]] std::string svg(const Solution& solution) const;

 private:
  using Rectangle = std::array<Range, 2>;

  [[nodiscard]] Rectangle project(const Box& box) const;
  [[nodiscard]] Rectangle view_of(const Solution& solution) const;

  std::vector<std::size_t> axes_;  // With one unknown, there is only one.
  std::array<std::string, 2> names_;
  std::vector<Rectangle> examined_;
};

}  // namespace rootbox::plugin
