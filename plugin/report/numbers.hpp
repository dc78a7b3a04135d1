// Parses numbers from text, whatever the host's locale.
#pragma once

#include <optional>
#include <string_view>
#include <system_error>

#include "format/from_chars.hpp"

namespace rootbox::plugin {

/// The number that `text` spells, apart from blanks round it. Empty if anything else is there.
template <class Number>
std::optional<Number> parse_number(std::string_view text) {
  while (text.starts_with(' ')) text.remove_prefix(1);
  while (text.ends_with(' ')) text.remove_suffix(1);
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  Number value{};
  const auto [end, error] = solver::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return value;
}

}  // namespace rootbox::plugin
