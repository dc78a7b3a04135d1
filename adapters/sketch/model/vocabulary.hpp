// The names of entities and constraints, and the operands that each constraint takes.
#pragma once

#include <array>
#include <string>
#include <string_view>

#include "rootbox/sketch_types.hpp"

namespace rootbox::adapters {

using ConstraintType = SketchConstraint::Type;
using ConstraintSide = SketchConstraint::Side;

/// In the order in which a constraint's operands are sorted.
enum class EntityKind : std::uint8_t {
  point,
  line,
  circle,
  arc,
  ellipse,
  elliptic_arc,
  bspline,
  surface
};

inline constexpr std::array<std::string_view, 8> kEntityNames{
    "point", "line", "circle", "arc", "ellipse", "elliptic_arc", "bspline", "surface"};
inline constexpr std::array<std::string_view, 5> kSideNames{"as_drawn", "left", "right", "inside",
                                                            "outside"};

/// A constraint's signature has one letter for each operand: p(oint), l(ine), c(ircle), a(rc),
/// e(llipse or elliptic arc), s(pline), u for a surface, or d(imension).
inline char letter_of(EntityKind kind) { return "plcaeesu"[static_cast<std::size_t>(kind)]; }

std::string_view name_of(ConstraintType type);
/// Throws Error, with a list of the valid names, if `name` is unknown.
ConstraintType constraint_type_called(std::string_view name);

inline bool takes_value(ConstraintType type) { return type >= ConstraintType::ratio; }
inline bool is_dimension(ConstraintType type) {
  return type >= ConstraintType::distance && type <= ConstraintType::arc_length;
}
inline bool is_length(ConstraintType type) {
  return type >= ConstraintType::min_distance && type <= ConstraintType::arc_length &&
         type != ConstraintType::angle;
}
/// Whether the order of the operands matters even if they differ in kind.
bool is_ordered(ConstraintType type);

/// Throws Error, with the operands that the type takes, unless `signature` is among them.
void check_signature(ConstraintType type, std::string_view signature, bool is_spatial);

}  // namespace rootbox::adapters
