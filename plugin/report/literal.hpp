// Reads literals: operands that are given as text, such as point:1,2,3, in the command line and in
// Draw.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "report/report.hpp"

namespace rootbox::plugin {

std::vector<std::string> split(std::string_view text, char separator);

/// From point:X,Y[,Z], line:X,Y,Z:DX,DY,DZ, ray:..., plane:X,Y,Z:NX,NY,NZ, curve:X,Y[,Z]:LOW,HIGH
/// or surface:X,Y,Z:LOW,HIGH:LOW,HIGH. None if `text` begins otherwise. Throws Error.
std::optional<Operand> read_literal(const std::string& text);

/// Throws Error unless `text` is a finite number.
double read_finite(const std::string& text);

/// Throws Error if the direction is zero.
gp_Ax1 axis_through(const gp_XYZ& point, const gp_XYZ& direction);

}  // namespace rootbox::plugin
