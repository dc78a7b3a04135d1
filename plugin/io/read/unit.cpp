#include "io/read/unit.hpp"

#include <algorithm>
#include <array>

#include "format/text.hpp"

namespace rootbox::plugin {

std::optional<Unit> unit_called(std::string_view word) {
  struct Names {
    Unit unit;
    std::array<std::string_view, 2> words;
  };
  constexpr std::array<Names, 6> kUnits{{{{"um", "UM", 1e-3}, {"µm", "micron"}},
                                         {{"mm", "MM", 1}, {"millimetre", "millimeter"}},
                                         {{"cm", "CM", 10}, {"centimetre", "centimeter"}},
                                         {{"m", "M", 1000}, {"metre", "meter"}},
                                         {{"in", "INCH", 25.4}, {"inch", "inches"}},
                                         {{"ft", "FT", 304.8}, {"foot", "feet"}}}};
  const std::string name = solver::lower_case(std::string(word));
  const auto is_it = [&](std::string_view known) {
    return name == known || name == std::string(known) + 's';
  };
  for (const auto& [unit, words] : kUnits) {
    if (name == unit.name || std::ranges::any_of(words, is_it)) return unit;
  }
  return std::nullopt;
}

}  // namespace rootbox::plugin
