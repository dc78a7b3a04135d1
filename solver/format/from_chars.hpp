// std::from_chars, also for the standard libraries that lack it for doubles, such as libc++ 19.
#pragma once

#include <charconv>

#if defined(ROOTBOX_USE_FAST_FLOAT)
#include <fast_float/fast_float.h>

#include <cmath>
#include <string_view>
#endif

namespace rootbox::solver {

template <class Number>
std::from_chars_result from_chars(const char* first, const char* last, Number& value) {
  return std::from_chars(first, last, value);
}

#if defined(ROOTBOX_USE_FAST_FLOAT)
inline std::from_chars_result from_chars(const char* first, const char* last, double& value) {
  double parsed = 0;
  const auto [end, error] = fast_float::from_chars(first, last, parsed);
  if (error != std::errc()) return {end, error};
  // fast_float 3 rounds a number that is out of range to infinity or to zero, and reports nothing.
  const std::string_view text(first, end);
  const bool has_digits = text.find_first_of("123456789") < text.find_first_of("eE");
  if (has_digits && (std::isinf(parsed) || parsed == 0))
    return {end, std::errc::result_out_of_range};
  value = parsed;
  return {end, error};
}
#endif

}  // namespace rootbox::solver
