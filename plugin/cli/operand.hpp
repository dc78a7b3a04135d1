#pragma once

#include <string>

#include "report/report.hpp"

namespace rootbox::plugin {

/// From FILE, FILE:face:12 or a literal. Throws Error.
Operand read_operand(const std::string& text);

}  // namespace rootbox::plugin
