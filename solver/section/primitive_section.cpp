#include "section/primitive_section.hpp"

#include <algorithm>
#include <cmath>

#include "section/profiles.hpp"

namespace rootbox::solver {
namespace {

using Kind = Primitive::Kind;
using Curve = SectionConic::Kind;

// In tolerances: how far surfaces may be from an ideal position, and a conic from the true curve.
constexpr double kLargestMisfit = 2;
constexpr double kLargestDeviation = 8;

Vec3 unit(const Vec3& v) { return v / length(v); }
Vec3 across(const Vec3& v, const Vec3& axis) { return v - dot(v, axis) * axis; }

// Each case returns false if it does not apply.
class ClosedForms {
 public:
  // The kind of `a` is that of `b`, or an earlier one.
  ClosedForms(const Primitive& a, const Primitive& b, const Region& region, double tolerance)
      : a_(a), b_(b), region_(region), tolerance_(tolerance) {
    for (const Primitive* p : {&a, &b})
      error_ += p->error_within(length(p->origin) + length(region.centre) + region.radius);
  }

  bool find() {
    if (extruded() || revolved()) return true;
    if (a_.kind == Kind::cylinder && b_.kind == Kind::cylinder) return equal_cylinders();
    if (a_.kind != Kind::plane) return false;
    if (b_.kind == Kind::cylinder) return plane_and_cylinder();
    if (b_.kind == Kind::cone) return plane_and_cone();
    return b_.kind == Kind::torus && plane_and_torus();
  }

  PrimitiveSection result;

 private:
  [[nodiscard]] bool fits(double misfit) const { return misfit <= kLargestMisfit * tolerance_; }

  // A misfit within the tolerance is the faces' own, and only moves the curve as far as they cross.
  void add(Curve kind, const Vec3& origin, const Vec3& x, const Vec3& y, double misfit,
           double sine) {
    const double error = error_ + misfit;
    result.conics.push_back(
        {kind, origin, x, y, sine > 0 ? error / sine : error + tolerance_, sine == 0});
  }
  [[nodiscard]] bool is_precise() const {
    return std::ranges::all_of(result.conics, [&](const SectionConic& conic) {
      return conic.deviation <= kLargestDeviation * tolerance_;
    });
  }

  // Planes and cylinders along one direction meet in lines.
  bool extruded() {
    const auto is_straight = [](const Primitive& p) {
      return p.kind == Kind::plane || p.kind == Kind::cylinder;
    };
    if (!is_straight(a_) || !is_straight(b_)) return false;
    Vec3 way = b_.axes[2];
    if (b_.kind == Kind::plane) {
      way = across(cross(a_.axes[2], b_.axes[2]), b_.axes[2]);
      way = length(way) > kRoundoff ? unit(way) : b_.axes[0];
    }
    const double tilt =
        a_.kind == Kind::plane ? std::abs(dot(a_.axes[2], way)) : length(cross(a_.axes[2], way));
    if (!fits(tilt * region_.lever)) return false;
    const Vec3 x = unit(perpendicular(way));
    const Vec3 y = cross(way, x);
    const auto flat = [&](const Vec3& v) { return Vec3{dot(v, x), dot(v, y), 0}; };
    const auto profile = [&](const Primitive& p) -> Profile {
      const Vec3 offset = p.origin - region_.centre;
      if (p.kind == Kind::plane)
        return {flat(dot(offset, p.axes[2]) * p.axes[2]), unit(flat(p.axes[2]))};
      return {flat(across(offset, p.axes[2])), {}, p.radius};
    };
    const ProfileHits found = intersect(profile(a_), profile(b_), {}, region_.lever,
                                        tolerance_ + tilt * region_.radius + error_);
    result.coincide = found.coincide;
    for (const ProfileHit& hit : found.hits)
      add(Curve::line, region_.centre + hit.point.x * x + hit.point.y * y, way, {},
          tilt * region_.radius, hit.sine);
    return true;
  }

  // How far a primitive is from being revolved round the axis through `b_.origin`.
  [[nodiscard]] double misfit_round(const Primitive& p, const Vec3& axis) const {
    const auto off_axis = [&](const Vec3& point) {
      return length(across(point - b_.origin, axis));
    };
    if (p.kind == Kind::sphere) return off_axis(p.origin);
    const double tilt = length(cross(p.axes[2], axis));
    if (p.kind == Kind::torus) return off_axis(p.origin) + tilt * (p.major + p.radius);
    const double lever =
        b_.kind == Kind::cone ? off_axis(region_.centre) + region_.lever : b_.major + b_.radius;
    if (p.kind == Kind::plane) return tilt * lever;
    return off_axis(p.origin + dot(region_.centre - p.origin, p.axes[2]) * p.axes[2]) +
           tilt * (lever + region_.lever);
  }

  // With the distance from the axis as x, and the height over `b_.origin` as y.
  [[nodiscard]] std::vector<Profile> meridians_of(const Primitive& p, const Vec3& axis) const {
    const Vec3 offset = p.origin - b_.origin;
    const double sense = dot(p.axes[2], axis);
    if (p.kind == Kind::plane) return {{{0, dot(offset, p.axes[2]) / sense, 0}, {0, 1, 0}}};
    const double height = dot(offset, axis);
    if (p.kind == Kind::cylinder) return {{{p.radius, 0, 0}, {1, 0, 0}}};
    if (p.kind != Kind::cone) return {{{p.major, height, 0}, {}, p.radius}};
    const double lean = sense < 0 ? p.sine : -p.sine;
    return {{{p.major, height, 0}, {p.cosine, lean, 0}},
            {{-p.major, height, 0}, {-p.cosine, lean, 0}}};
  }

  // Surfaces of revolution round one axis meet in circles.
  bool revolved() {
    Vec3 axis = b_.axes[2];
    if (b_.kind == Kind::sphere) {
      const Vec3 apart = a_.origin - b_.origin;
      axis = a_.kind == Kind::plane || !(length(apart) > error_) ? a_.axes[2] : unit(apart);
    }
    const double misfit = misfit_round(a_, axis);
    if (b_.kind == Kind::plane || !fits(misfit)) return false;
    const Vec3 offset = region_.centre - b_.origin;
    const Vec3 centre{length(across(offset, axis)), dot(offset, axis), 0};
    const Vec3 x =
        unit(across(length(cross(b_.axes[0], axis)) > 0.5 ? b_.axes[0] : b_.axes[1], axis));
    for (const Profile& of_a : meridians_of(a_, axis)) {
      for (const Profile& of_b : meridians_of(b_, axis)) {
        const ProfileHits found =
            intersect(of_a, of_b, centre, region_.lever, tolerance_ + misfit + error_);
        result.coincide = result.coincide || found.coincide;
        for (const auto& [point, sine, spread] : found.hits) {
          const Vec3 on_axis = b_.origin + point.y * axis;
          if (std::abs(point.x) <= tolerance_) {
            result.points.push_back({on_axis, spread + tolerance_, 0});
          } else if (point.x > 0) {
            add(Curve::ellipse, on_axis, point.x * x, point.x * cross(axis, x), misfit, sine);
          }
        }
      }
    }
    return true;
  }

  // The plane through `point` with this unit normal cuts the cylinder `b_` in an ellipse.
  void add_ellipse(const Vec3& point, const Vec3& normal, double misfit, double sine) {
    const Vec3& axis = b_.axes[2];
    const double cosine = dot(normal, axis);
    const Vec3 minor = unit(across(cross(normal, axis), axis));
    add(Curve::ellipse, b_.origin + dot(point - b_.origin, normal) / cosine * axis,
        b_.radius / std::abs(cosine) * cross(minor, normal), b_.radius * minor, misfit, sine);
  }

  bool plane_and_cylinder() {
    const double cosine = std::abs(dot(a_.axes[2], b_.axes[2]));
    add_ellipse(a_.origin, a_.axes[2], 0, cosine);
    return cosine > 0 && is_precise();
  }

  // Equal cylinders whose axes meet cross in the two planes that bisect the axes.
  bool equal_cylinders() {
    const Vec3 normal = cross(a_.axes[2], b_.axes[2]);
    constexpr double kLeastSine = 1e-3;
    if (!(length(normal) > kLeastSine)) return false;
    const Vec3 apart = b_.origin - a_.origin;
    const double misfit = std::abs(dot(apart, unit(normal))) + std::abs(a_.radius - b_.radius);
    if (misfit > tolerance_) return false;
    const Vec3 centre =
        a_.origin + dot(cross(apart, b_.axes[2]), normal) / dot(normal, normal) * a_.axes[2];
    for (const double side : {1.0, -1.0}) {
      add_ellipse(centre, unit(a_.axes[2] + side * b_.axes[2]), misfit, length(normal));
      add_branch_point(centre + side * b_.radius * unit(normal), b_.radius / length(normal),
                       misfit);
    }
    return true;
  }

  // Two curves cross where the surfaces are tangent. A misfit opens the crossing by its root.
  void add_branch_point(const Vec3& point, double radius_of_curvature, double misfit) {
    result.points.push_back({point, 2 * std::sqrt(tolerance_ * radius_of_curvature),
                             std::sqrt(2 * misfit * radius_of_curvature)});
  }

  // With x along the projected axis, and h the apex's height, the conic is
  // (p^2 - c) x^2 - 2 p q h x - c y^2 + (q^2 - c) h^2 = 0. Here c is the squared cosine of the half
  // angle, and the axis is p along the plane and q along its normal.
  bool plane_and_cone() {
    const Vec3& normal = a_.axes[2];
    const Vec3 apex = b_.origin - b_.major * b_.cosine / b_.sine * b_.axes[2];
    error_ += b_.error_within(length(apex));
    const double q = dot(b_.axes[2], normal);
    const double p = length(across(b_.axes[2], normal));
    const Vec3 x = unit(across(across(b_.axes[2], normal), normal));
    const Vec3 y = cross(normal, x);
    const double h = dot(apex - a_.origin, normal);
    const Vec3 foot = apex - h * normal;
    const double c = b_.cosine * b_.cosine;
    const double lead = (p - b_.cosine) * (p + b_.cosine);
    // The angle between the plane and the nearest tangent plane of the cone.
    const double tilt =
        std::abs(std::atan2(p, std::abs(q)) - std::atan2(b_.cosine, std::abs(b_.sine)));
    const double lever = length(apex - region_.centre) + region_.lever;
    const double misfit = tilt * (length(apex - region_.centre) + region_.radius);
    if (std::abs(h) <= tolerance_) {
      result.points.push_back({foot, tolerance_, std::abs(h)});
      if (fits(tilt * lever)) {
        add(Curve::line, foot, x, {}, misfit + std::abs(h), 0);
      } else if (lead > 0) {
        for (const double side : {1.0, -1.0})
          add(Curve::line, foot, unit(x + side * std::sqrt(lead / c) * y), {}, std::abs(h),
              std::sqrt(lead));
      }
      return true;
    }
    if (fits(tilt * lever)) {
      const double focal = 2 * p * q * h;
      add(Curve::parabola, foot + (q * q - c) * h * h / focal * x, -c / focal * x, y, misfit,
          std::sqrt(std::abs(h) / (std::abs(h) + region_.radius)));
      return is_precise();
    }
    const double half_x = std::abs(h * b_.cosine * b_.sine / lead);
    const double half_y = std::abs(h * b_.sine) / std::sqrt(std::abs(lead));
    const Vec3 centre = foot + p * q * h / lead * x;
    add(lead < 0 ? Curve::ellipse : Curve::hyperbola, centre, half_x * x,
        (lead < 0 ? std::min(half_x, half_y) : half_y) * y, 32 * kRoundoff * half_x,
        std::sin(tilt));
    if (lead > 0)
      add(Curve::hyperbola, centre, -half_x * x, half_y * y, 32 * kRoundoff * half_x,
          std::sin(tilt));
    return is_precise();
  }

  // A plane through the axis cuts two meridians, and a bitangent plane two Villarceau circles.
  bool plane_and_torus() {
    const Vec3& normal = a_.axes[2];
    const double height = std::abs(dot(b_.origin - a_.origin, normal));
    const double cosine = std::abs(dot(normal, b_.axes[2]));
    const double size = b_.major + b_.radius;
    if (!(b_.radius < b_.major)) return false;
    const Vec3 spoke = unit(cross(normal, b_.axes[2]));
    const double sine = length(cross(normal, b_.axes[2]));
    const bool is_axial = fits(height + cosine * size);
    const double misfit =
        height +
        size * (is_axial ? cosine
                         : std::abs(std::atan2(sine, cosine) - std::asin(b_.radius / b_.major)));
    if (!is_axial && misfit > tolerance_) return false;
    const double offset = is_axial ? b_.major : b_.radius;
    const double radius = is_axial ? b_.radius : b_.major;
    const Vec3 rising = cross(spoke, normal);
    for (const double side : {1.0, -1.0}) {
      add(Curve::ellipse, b_.origin + side * offset * spoke, side * radius * spoke, radius * rising,
          misfit, sine);
      if (!is_axial) add_branch_point(b_.origin + side * cosine * b_.major * rising, size, misfit);
    }
    return true;
  }

  const Primitive& a_;
  const Primitive& b_;
  Region region_;
  double tolerance_;
  double error_ = 0;
};

}  // namespace

std::optional<PrimitiveSection> primitive_section(const Primitive& a, const Primitive& b,
                                                  const Region& region, double tolerance) {
  ClosedForms forms(b.kind < a.kind ? b : a, b.kind < a.kind ? a : b, region, tolerance);
  if (!forms.find()) return std::nullopt;
  return std::move(forms.result);
}

}  // namespace rootbox::solver
