// The cells and columns of tables for people to read.
#pragma once

#include <string>
#include <vector>

#include "io/read/utf8.hpp"
#include "report/report.hpp"

namespace rootbox::plugin {

// Significant digits. The answer itself gets more than the places that go with it, and an estimate
// such as a time or a box's width only a few.
inline constexpr int kPlaceDigits = 10;
inline constexpr int kAnswerDigits = 12;
inline constexpr int kTimeDigits = 3;
inline constexpr int kWidthDigits = 2;

std::string text_of(double number, int digits = kPlaceDigits);
std::string coordinates_of(const Document& point);

/// Rows of equal length, in columns.
std::string aligned(const std::vector<std::vector<std::string>>& rows);

}  // namespace rootbox::plugin
