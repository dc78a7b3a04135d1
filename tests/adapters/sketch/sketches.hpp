// A Sketch with shorthands for tests, and elementary measurements of its points.
#pragma once

#include <gmock/gmock.h>

#include <array>
#include <gp_XY.hxx>
#include <numbers>

#include "rootbox/rootbox.hpp"

namespace rootbox::testing {

using Type = SketchConstraint::Type;
using Side = SketchConstraint::Side;
using Ids = std::vector<std::string>;

inline constexpr double kDegree = std::numbers::pi / 180;

struct TestSketch : Sketch {
  struct Drawn {
    std::string id;
    double x = 0;
    double y = 0;
  };

  TestSketch() = default;
  /// Each line is named by the letters of its two points.
  explicit TestSketch(const std::vector<Drawn>& points, const Ids& lines = {}) {
    for (const auto& [id, x, y] : points) add_point(id, gp_Pnt2d(x, y));
    for (const std::string& line : lines) add_line(line, line.substr(0, 1), line.substr(1));
  }

  void constrain(Type type, Ids on, std::optional<SketchValue> value = {}, std::string id = {},
                 Side side = Side::as_drawn) {
    add_constraint({type, std::move(on), std::move(value), std::move(id), side});
  }

  SketchResult solved(const SketchOptions& options = {}) {
    SketchResult result = solve(options);
    EXPECT_EQ(result.status, SketchStatus::solved) << json();
    return result;
  }

  SketchResult listed() {
    SketchOptions options;
    options.all = true;
    return solved(options);
  }

  [[nodiscard]] gp_XY operator[](const std::string& id) const {
    return {point(id).X(), point(id).Y()};
  }
  [[nodiscard]] gp_XY along(const std::string& line) const {
    return (*this)[line.substr(1)] - (*this)[line.substr(0, 1)];
  }
  [[nodiscard]] double length(const std::string& line) const { return along(line).Modulus(); }
  /// To the left of the line.
  [[nodiscard]] double height(const std::string& line, const std::string& id) const {
    return (along(line) ^ ((*this)[id] - (*this)[line.substr(0, 1)])) / length(line);
  }
  /// In degrees, anticlockwise.
  [[nodiscard]] double angle(const std::string& a, const std::string& b) const {
    return std::atan2(along(a) ^ along(b), along(a) * along(b)) / kDegree;
  }
};

/// 40 by 20, with corners of radius 5 round O, P, Q and R. The radius is called d.
inline TestSketch rounded_rectangle() {
  TestSketch s({{"A", 5, 0},
                {"B", 35, 0},
                {"C", 40, 5},
                {"D", 40, 15},
                {"E", 35, 20},
                {"F", 5, 20},
                {"G", 0, 15},
                {"H", 0, 5},
                {"P", 35, 5},
                {"Q", 35, 15},
                {"R", 5, 15},
                {"O", 5, 5}},
               {"AB", "CD", "EF", "GH"});
  for (const auto& [centre, in, out] : {std::array<std::string, 3>{"P", "AB", "CD"},
                                        {"Q", "CD", "EF"},
                                        {"R", "EF", "GH"},
                                        {"O", "GH", "AB"}}) {
    const std::string arc = "round" + centre;
    s.add_arc(arc, centre, in.substr(1), out.substr(0, 1));
    s.constrain(Type::tangent, {in, arc});
    s.constrain(Type::tangent, {out, arc});
    s.constrain(in == "AB" || in == "EF" ? Type::horizontal : Type::vertical, {in});
    if (centre != "P") s.constrain(Type::equal, {"roundP", arc});
  }
  s.constrain(Type::radius, {"roundP"}, 5.0, "d");
  s.constrain(Type::fixed, {"O"});
  return s;
}

// NOLINTNEXTLINE(readability-identifier-naming): matchers are named so.
MATCHER_P2(IsAt, x, y, "") {
  *result_listener << "at " << arg.X() << ", " << arg.Y();
  return (arg - gp_XY(x, y)).Modulus() < 1e-7 * (1 + arg.Modulus());
}

}  // namespace rootbox::testing
