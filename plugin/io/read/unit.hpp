// The units of length that files and the command line may name.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace rootbox::plugin {

/// A unit of length.
struct Unit {
  std::string_view name = "mm";
  const char* occt_name = "MM";
  double millimetres = 1;

  friend bool operator==(const Unit& a, const Unit& b) { return a.name == b.name; }
};

/// From a symbol or an English name, in any case.
std::optional<Unit> unit_called(std::string_view word);

}  // namespace rootbox::plugin
