#include "cli/slices.hpp"

#include <algorithm>
#include <cmath>

#include "format/text.hpp"
#include "report/literal.hpp"

namespace rootbox::plugin {
namespace {

// A metre in layers of 0.01 mm. All slices are held in memory until they are written.
constexpr int kMostSlices = 100'000;
// The digits of a level that count: fewer than a double has, so that rounding errors are cut off.
constexpr int kDigits = 14;

// Rounds to kDigits digits of `size`, so that three steps of 0.2 give the double nearest to 0.6.
double rounded(double level, double size) {
  constexpr double kLargestExactPower = 22;  // Of ten, as a double.
  const double decimals = kDigits - std::ceil(std::log10(size));
  if (decimals < 0 || decimals > kLargestExactPower) return level;
  const double scale = std::pow(10, decimals);
  return std::round(level * scale) / scale + 0.0;  // The sum turns -0 into 0.
}

std::vector<double> levels_of(double from, double to, double step) {
  if (step == 0) throw Error("the step is zero");
  if ((to - from) * step < 0) throw Error("the step leads away from TO");
  const double size = std::max(std::abs(from), std::abs(to));
  const double error = size * std::pow(10, -kDigits);
  if (std::abs(step) < 100 * error) throw Error("the step is too small to tell the planes apart");
  const double steps = std::floor((std::abs(to - from) + error) / std::abs(step));
  if (steps > kMostSlices)
    throw Error("that is more than " + std::to_string(kMostSlices) + " steps, which is the limit");
  std::vector<double> levels{from + 0.0};
  for (int i = 1; i <= steps; ++i) levels.push_back(rounded(from + i * step, size));
  return levels;
}

}  // namespace

Slices::Slices(const std::string& text) {
  try {
    const std::vector<std::string> fields = split(solver::lower_case(text), ':');
    const std::vector<std::string> words = split(fields.back(), ',');
    if (fields.size() != 2 || words.size() != 3)
      throw Error("expected AXIS:FROM,TO,STEP, as in z:0,40,0.2");
    if (fields[0] != "x" && fields[0] != "y" && fields[0] != "z")
      throw Error("the axis must be x, y or z");
    axis = fields[0][0];
    levels = levels_of(read_finite(words[0]), read_finite(words[1]), read_finite(words[2]));
  } catch (const Error& error) {
    throw Error("--slices " + text + ": " + error.what());
  }
}

gp_Dir Slices::normal() const {
  if (axis == 'x') return gp::DX();
  return axis == 'y' ? gp::DY() : gp::DZ();
}

std::vector<gp_Pln> Slices::planes() const {
  std::vector<gp_Pln> result;
  for (const double level : levels) result.emplace_back(level * normal().XYZ(), normal());
  return result;
}

}  // namespace rootbox::plugin
