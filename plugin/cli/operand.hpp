#pragma once

#include <string>

#include "report/report.hpp"

namespace rootbox::plugin {

/// From FILE, FILE:face:12, point:X,Y,Z, line:X,Y,Z:DX,DY,DZ or ray:X,Y,Z:DX,DY,DZ. Throws Error.
Operand read_operand(const std::string& text);

}  // namespace rootbox::plugin
