#include "sketch/model/vocabulary.hpp"

#include <algorithm>

namespace rootbox::adapters {
namespace {

// A constraint type's name and valid signatures. In a pattern, a capital stands for a set of
// letters (see `admits`), + repeats the last letter, and spaces separate alternatives.
struct TypeEntry {
  std::string_view name;
  std::string_view patterns;
  std::string_view spatial_patterns;
  std::string_view operands;
};

constexpr std::string_view kPairs = "l pp pl pC ll lC CC";
constexpr std::string_view kPairsInWords = "a line, or any two of point, line, circle and arc";
constexpr std::string_view kSizesInWords =
    "two circles or arcs, or any two of line, arc and dimension";

// In the order of ConstraintType.
constexpr std::array<TypeEntry, 28> kTypes{{
    {"fixed", "A+", "A+", "entities"},
    {"coincident", "pp pK", "pp pl ps pu", "a point, and a point or a curve"},
    {"on", "pK pu", "pl ps pu", "a point, and a curve or a surface"},
    {"midpoint", "pl pa ppp", "pl ppp", "a point, and a line, an arc or two points"},
    {"horizontal", "l pp", "", "a line or two points"},
    {"vertical", "l pp", "", "a line or two points"},
    {"parallel", "ll", "", "two lines"},
    {"perpendicular", "KK", "", "two curves"},
    {"concentric", "OO pO", "", "a circle, an arc or an ellipse, and another or a point"},
    {"symmetric", "ppp ppl", "ppp", "two points, and a point or a line"},
    {"tangent", "KK pKK", "", "two curves, and perhaps their point of contact"},
    {"equal", "CC LL ee llll", "LL",
     "two circles or arcs, two ellipses, any two of line, arc and dimension, or four lines"},
    {"coplanar", "", "pppp+", "four or more points in space"},
    {"focus", "pe", "", "a point and an ellipse"},
    {"ratio", "CC LL", "LL", kSizesInWords},
    {"difference", "CC LL", "LL", kSizesInWords},
    {"refraction", "llK", "", "two lines and a curve"},
    {"min_distance", kPairs, "l pp", kPairsInWords},
    {"max_distance", kPairs, "l pp", kPairsInWords},
    {"distance", kPairs, "l pp", kPairsInWords},
    {"distance_x", "p l pp", "p l pp", "a point, a line or two points"},
    {"distance_y", "p l pp", "p l pp", "a point, a line or two points"},
    {"distance_along", "ppl", "", "two points and a line"},
    {"angle", "l a KK ppp", "", "a line, an arc, two curves or three points"},
    {"radius", "O", "", "a circle, an arc or an ellipse"},
    {"diameter", "O", "", "a circle, an arc or an ellipse"},
    {"arc_length", "a", "", "an arc"},
    {"knot", "ps", "", "a point and a B-spline"},
}};

bool admits(char pattern, char letter) {
  // Each string is a capital, followed by the letters that it stands for.
  constexpr std::array<std::string_view, 5> kSets{"Aplcaesu", "Cca", "Klcaes", "Llad", "Ocae"};
  return pattern == letter || std::ranges::any_of(kSets, [&](std::string_view set) {
           return set[0] == pattern && set.find(letter) != std::string_view::npos;
         });
}

bool matches(std::string_view pattern, std::string_view signature) {
  const bool repeats = pattern.ends_with('+');
  pattern.remove_suffix(repeats ? 1 : 0);
  if (repeats ? signature.size() < pattern.size() : signature.size() != pattern.size())
    return false;
  for (std::size_t i = 0; i < signature.size(); ++i) {
    if (!admits(pattern[std::min(i, pattern.size() - 1)], signature[i])) return false;
  }
  return true;
}

bool matches_any(std::string_view patterns, std::string_view signature) {
  for (std::size_t start = 0; start < patterns.size();) {
    const std::size_t end = std::min(patterns.find(' ', start), patterns.size());
    if (matches(patterns.substr(start, end - start), signature)) return true;
    start = end + 1;
  }
  return false;
}

}  // namespace

std::string_view name_of(ConstraintType type) {
  return kTypes.at(static_cast<std::size_t>(type)).name;
}

ConstraintType constraint_type_called(std::string_view name) {
  const auto found = std::ranges::find(kTypes, name, &TypeEntry::name);
  if (found != kTypes.end()) return static_cast<ConstraintType>(found - kTypes.begin());
  std::string all;
  for (const TypeEntry& entry : kTypes) all += (all.empty() ? "" : ", ") + std::string(entry.name);
  throw Error("unknown type '" + std::string(name) + "'; the types are " + all);
}

bool is_ordered(ConstraintType type) {
  return type == ConstraintType::ratio || type == ConstraintType::difference ||
         type == ConstraintType::refraction || type == ConstraintType::angle;
}

void check_signature(ConstraintType type, std::string_view signature, bool is_spatial) {
  const TypeEntry& entry = kTypes.at(static_cast<std::size_t>(type));
  if (matches_any(is_spatial ? entry.spatial_patterns : entry.patterns, signature)) return;
  if (is_spatial && matches_any(entry.patterns, signature))
    throw Error(std::string(entry.name) + " takes these operands only in the plane");
  throw Error(std::string(entry.name) + " takes " + std::string(entry.operands));
}

}  // namespace rootbox::adapters
