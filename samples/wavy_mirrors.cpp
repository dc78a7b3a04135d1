// Every ray trap between three wavy mirrors that are given by formulas. Each answer is then checked
// against the law of reflection, with the mirrors' derivatives in closed form.
#include <cmath>
#include <iostream>
#include <numbers>
#include <rootbox/rootbox.hpp>

namespace {

// A wavy mirror, 5 from the origin in the direction of the angle `heading`, and facing the origin.
template <class T>
std::vector<T> wave(double heading, const T& t) {
  const T height = 5 + 0.4 * sin(3 * t + heading);
  return {height * std::cos(heading) - t * std::sin(heading),
          height * std::sin(heading) + t * std::cos(heading)};
}

gp_Vec tangent(double heading, double t) {
  return gp_Vec(1.2 * std::cos(3 * t + heading), 1, 0).Rotated(gp::OZ(), heading).Normalized();
}

double heading_of(std::size_t mirror) {
  return 2 * std::numbers::pi * static_cast<double>(mirror) / 3;
}

bool reflects(const rootbox::Trap& trap) {
  for (std::size_t i = 0; i < 3; ++i) {
    const rootbox::Location& at = trap.bounces[i];
    const gp_Vec from = gp_Vec(at.point, trap.bounces[(i + 2) % 3].point).Normalized();
    const gp_Vec to = gp_Vec(at.point, trap.bounces[(i + 1) % 3].point).Normalized();
    const gp_Vec along = tangent(heading_of(i), at.u);
    const bool is_on_one_side = along.Crossed(from).Z() * along.Crossed(to).Z() > 0;
    if (!is_on_one_side || std::abs(along.Dot(from + to)) > 1e-8) return false;
  }
  return true;
}

}  // namespace

int main() {
  std::vector<rootbox::Geometry> mirrors;
  for (std::size_t i = 0; i < 3; ++i) {
    mirrors.push_back(rootbox::Geometry::curve(
        [&](const rootbox::Expression& t) { return wave(heading_of(i), t); }, {-4, 4}));
  }
  const rootbox::RayTraps result = rootbox::ray_traps(mirrors);
  int invalid = 0;
  for (const rootbox::Trap& trap : result.traps) invalid += reflects(trap) ? 0 : 1;
  std::cout << result.traps.size() << " traps, " << invalid << " invalid, "
            << (result.complete ? "complete" : "not complete") << ", in " << result.stats.seconds
            << " s\n";
}
