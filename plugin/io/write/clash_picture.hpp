// Draws a clash as SVG: the section of both solids with a plane through its point.
#pragma once

#include <string>
#include <vector>

#include "rootbox/clash.hpp"

namespace rootbox::plugin {

inline constexpr const char* kColourOfA = "#2b7bba";
inline constexpr const char* kColourOfB = "#e8a020";
inline constexpr const char* kColourOfOverlap = "#d01c1c";

/// A view of the clash's box, and a closer one if its depth or distance is too small to see in the
/// first. None if no section is found within the limits of `options`. `id` must be unique in the
/// page, and `unit` may be empty.
std::vector<std::string> pictures_of(const Clash& clash, const std::string& id,
                                     const std::string& unit, const Options& options);

}  // namespace rootbox::plugin
