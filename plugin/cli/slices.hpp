// Reads the option --slices: evenly spaced planes across a coordinate axis.
#pragma once

#include <gp_Pln.hxx>
#include <string>
#include <vector>

namespace rootbox::plugin {

struct Slices {
  /// From AXIS:FROM,TO,STEP. Throws Error.
  explicit Slices(const std::string& text);

  [[nodiscard]] gp_Dir normal() const;
  [[nodiscard]] std::vector<gp_Pln> planes() const;

  char axis = 'z';
  /// FROM, FROM + STEP, ..., as far as TO.
  std::vector<double> levels;
};

}  // namespace rootbox::plugin
