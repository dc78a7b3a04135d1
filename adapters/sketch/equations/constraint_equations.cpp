#include "sketch/equations/constraint_equations.hpp"

#include <algorithm>

namespace rootbox::adapters {

using solver::Symmetry;

void ConstraintWriter::write(Index index) {
  constraint_ = &writer_.definition().constraints[index];
  on_ = writer_.symbols().of(constraint());
  writer_.begin_constraint(index);
  const SymbolicEntities& symbols = writer_.symbols();
  switch (constraint().type()) {
    case ConstraintType::fixed:
      return fixed();
    case ConstraintType::coincident:
    case ConstraintType::on:
      return constraint().signature == "pp"
                 ? writer_.same(on_[0].points[0], on_[1].points[0])
                 : incidences_.put_on(constraint().on[0], constraint().on[1],
                                      constraint().is_spatial);
    case ConstraintType::midpoint:
      return midpoint();
    case ConstraintType::horizontal:
      return align_coordinate(1);
    case ConstraintType::vertical:
      return align_coordinate(0);
    case ConstraintType::parallel:
      return writer_.parallel(on_[0].direction(), on_[1].direction());
    case ConstraintType::perpendicular:
      return perpendicular();
    case ConstraintType::concentric:
      return writer_.same(on_[0].points[0], on_[1].points[0]);
    case ConstraintType::symmetric:
      return symmetric();
    case ConstraintType::tangent:
      return tangent();
    case ConstraintType::equal:
      return equal();
    case ConstraintType::coplanar:
      return coplanar();
    case ConstraintType::focus:
      return focus();
    case ConstraintType::ratio:
      return writer_.zero(symbols.sizes(constraint())[0] -
                          value() * symbols.sizes(constraint())[1]);
    case ConstraintType::difference:
      return writer_.zero(symbols.sizes(constraint())[0] - symbols.sizes(constraint())[1] -
                          value());
    case ConstraintType::refraction:
      return refraction();
    case ConstraintType::min_distance:
      return writer_.not_negative(symbols.measure(constraint()) - value());
    case ConstraintType::max_distance:
      return writer_.not_negative(value() - symbols.measure(constraint()));
    case ConstraintType::distance:
      return distance();
    case ConstraintType::distance_x:
    case ConstraintType::distance_y: {
      const std::size_t axis = constraint().type() == ConstraintType::distance_x ? 0 : 1;
      writer_.restrict_symmetry(constraint().signature == "p" ? Symmetry::none
                                                              : Symmetry::translations);
      if (constraint().signature == "p") return writer_.zero(on_[0].points[0][axis] - value());
      const Expression extent = ends_of(on_)[1][axis] - ends_of(on_)[0][axis];
      return writer_.zero(extent - signed_value(extent));
    }
    case ConstraintType::distance_along: {
      const Planar offset = on_[1].point() - on_[0].point();
      return writer_.component_is(on_[2].direction(), offset,
                                  signed_value(dot(offset, on_[2].direction())));
    }
    case ConstraintType::angle:
      return angle();
    case ConstraintType::radius:
    case ConstraintType::diameter:
    case ConstraintType::arc_length:
      return writer_.zero(symbols.measure(constraint()) - value());
    case ConstraintType::knot:
      return incidences_.put_on_knot(constraint());
  }
}

void ConstraintWriter::fixed() {
  writer_.restrict_symmetry(Symmetry::none);
  const auto hold = [&](const Expression& variable, double drawn) {
    if (!solver::ExpressionAccess::constant(variable)) writer_.zero(variable - drawn);
  };
  const SketchDefinition& definition = writer_.definition();
  Indices held;
  for (const SymbolicEntity& symbolic : on_) {
    const Entity& entity = *symbolic.entity;
    // An arc's ends keep only their angles, since they already lie on it.
    const std::size_t count =
        entity.is_external ? 0 : symbolic.points.size() - (entity.is_arc() ? 2 : 0);
    for (std::size_t i = 0; i < count; ++i) {
      const Index point =
          entity.points.empty() ? definition.entity_called(entity.id) : entity.points[i];
      if (std::ranges::count(held, point) > 0) continue;
      held.push_back(point);
      for (std::size_t k = 0; k < symbolic.points[i].size(); ++k)
        hold(symbolic.points[i][k], definition.entities[point].at[k]);
    }
    const auto hold_radius = [&](Index index, const Expression& radius) {
      if (std::ranges::count(held, index) > 0) return;
      held.push_back(index);
      hold(radius, definition.entities[index].radius);
    };
    if (entity.has_radius()) hold_radius(definition.entity_called(entity.id), symbolic.radius);
    for (std::size_t k = 0; k < symbolic.weights.size(); ++k)
      hold_radius(entity.weight_circles[k], symbolic.weights[k]);
    for (std::size_t i = count; entity.is_arc() && i < symbolic.points.size(); ++i) {
      const Vec3 radial = definition.point_of(entity, i) - definition.point_of(entity, 0);
      writer_.angle_is({radial.x, radial.y}, symbolic.point(i) - symbolic.point(), 0, 1);
    }
  }
}

void ConstraintWriter::midpoint(const Coordinates& middle, const Coordinates& a,
                                const Coordinates& b) {
  for (std::size_t k = 0; k < middle.size(); ++k) writer_.zero(a[k] + b[k] - 2 * middle[k]);
}

void ConstraintWriter::midpoint() {
  if (constraint().signature != "pa")
    return midpoint(on_[0].points[0], on_[1].points[0], on_.back().points.back());
  // An arc runs anticlockwise, so it lies to the right of its chord.
  const Planar chord = on_[1].point(2) - on_[1].point(1);
  const Planar middle = on_[1].point() - on_[1].radius / length(chord) * turned_left(chord);
  writer_.same(on_[0].points[0], {middle.x, middle.y});
}

void ConstraintWriter::align_coordinate(std::size_t axis) {
  writer_.restrict_symmetry(Symmetry::translations);
  const auto [from, to] = ends_of(on_);
  writer_.zero(to[axis] - from[axis]);
}

std::array<Planar, 2> ConstraintWriter::crossing_directions(Index a, Index b) {
  const SymbolicEntity first = writer_.symbols().of(a);
  const SymbolicEntity second = writer_.symbols().of(b);
  if (first.entity->kind == EntityKind::line && second.entity->kind == EntityKind::line)
    return {first.direction(), second.direction()};
  return incidences_.directions(a, b, incidences_.shared_point(a, b), false);
}

void ConstraintWriter::perpendicular() {
  const bool is_round = constraint().signature[1] == 'c' || constraint().signature[1] == 'a';
  if (is_round && constraint().signature[0] == 'l')
    return writer_.height_is(on_[0], on_[1].point(), 0);
  if (is_round)
    return writer_.root_is(squared_length(on_[0].point() - on_[1].point()),
                           sqrt(square(on_[0].radius) + square(on_[1].radius)));
  const auto [a, b] = crossing_directions(constraint().on[0], constraint().on[1]);
  writer_.perpendicular(a, b);
}

void ConstraintWriter::symmetric() {
  if (constraint().signature == "ppp")
    return midpoint(on_[2].points[0], on_[0].points[0], on_[1].points[0]);
  writer_.height_is(on_[2], 0.5 * (on_[0].point() + on_[1].point()), 0);
  writer_.component_is(on_[2].direction(), on_[1].point() - on_[0].point(), 0);
}

void ConstraintWriter::tangent() {
  const std::size_t first = on_.size() - 2;
  const Index a = constraint().on[first];
  const Index b = constraint().on[first + 1];
  const std::optional<Index> point =
      first == 1 ? constraint().on[0] : incidences_.shared_point(a, b);
  const std::string kinds = constraint().signature.substr(first);
  if (!point && kinds == "ll") {
    for (std::size_t k = 0; k < 2; ++k) writer_.height_is(on_[0], on_[1].point(k), 0);
    return;
  }
  if (!point && kinds.find_first_of("es") == std::string::npos) return gap(0);
  const auto [along_a, along_b] = incidences_.directions(a, b, point, true);
  writer_.parallel(along_a, along_b);
  if (constraint().stated.side == ConstraintSide::as_drawn) {
    // A joint that is drawn smooth must not turn into a cusp, nor the reverse. The drawing counts
    // as either within 60 degrees.
    constexpr double kClearCosine = 0.5;
    const Expression cosine = dot(along_a, along_b) / (length(along_a) * length(along_b));
    const double drawn = point ? writer_.drawn(cosine) : 0;
    if (std::abs(drawn) > kClearCosine)
      writer_.sense_is(along_a, along_b, writer_.chirality(drawn));
    return;
  }
  // A circle runs anticlockwise. So at the contact its tangent agrees with a line that has the
  // circle on its left, and opposes that of a circle which touches from outside.
  writer_.sense_is(along_a, along_b, (kinds[0] == 'l' ? 1 : -1) * writer_.chirality(0));
}

void ConstraintWriter::equal() {
  if (constraint().signature == "llll") {
    const auto [a, b, c, d] =
        std::array{on_[0].direction(), on_[1].direction(), on_[2].direction(), on_[3].direction()};
    return writer_.angle_is(
        a, b,
        {dot(c, d),
         writer_.chirality(writer_.drawn(cross(a, b)) * writer_.drawn(cross(c, d))) * cross(c, d)});
  }
  if (constraint().signature == "ee")
    writer_.zero(length(on_[0].direction()) - length(on_[1].direction()));
  if (constraint().signature != "ll")
    return writer_.zero(writer_.symbols().sizes(constraint())[0] -
                        writer_.symbols().sizes(constraint())[1]);
  writer_.roots_agree(squared_distance(on_[0].points[0], on_[0].points[1]),
                      squared_distance(on_[1].points[0], on_[1].points[1]));
}

// The plane goes through three points that are far from lying on a line.
void ConstraintWriter::coplanar() {
  const auto spread = [&](const SymbolicEntity& p) {
    return length(p.entity->at - on_[0].entity->at);
  };
  std::iter_swap(on_.begin() + 1, std::ranges::max_element(on_.begin() + 1, on_.end(), {}, spread));
  const auto area = [&](const SymbolicEntity& p) {
    return length(cross(p.entity->at - on_[0].entity->at, on_[1].entity->at - on_[0].entity->at));
  };
  std::iter_swap(on_.begin() + 2, std::ranges::max_element(on_.begin() + 2, on_.end(), {}, area));
  const auto offset = [&](std::size_t i) {
    const Coordinates& p = on_[i].points[0];
    const Coordinates& origin = on_[0].points[0];
    return solver::Vector3<Expression>{p[0] - origin[0], p[1] - origin[1], p[2] - origin[2]};
  };
  const solver::Vector3<Expression> normal = cross(offset(1), offset(2));
  const Expression size = sqrt(square(normal.x) + square(normal.y) + square(normal.z));
  for (std::size_t i = 3; i < on_.size(); ++i) writer_.zero_quotient(dot(normal, offset(i)), size);
}

void ConstraintWriter::focus() {
  writer_.height_is(on_[1], on_[0].point(), 0);
  writer_.roots_agree(squared_length(on_[0].point() - on_[1].point()) + square(on_[1].radius),
                      squared_length(on_[1].direction()));
}

void ConstraintWriter::refraction() {
  const auto [in, boundary] = crossing_directions(constraint().on[0], constraint().on[2]);
  const Planar out = on_[1].direction();
  writer_.zero_quotient(dot(in, boundary) / length(in) - value() * dot(out, boundary) / length(out),
                        length(boundary));
}

void ConstraintWriter::distance() {
  if (constraint().signature != "l" && constraint().signature != "pp") return gap(value());
  const auto [a, b] = ends_of(on_);
  constraint().value == 0 ? writer_.same(a, b) : writer_.root_is(squared_distance(a, b), value());
}

// States the distance between a line or a circle and another operand. A point counts as a circle of
// radius zero.
void ConstraintWriter::gap(const Expression& value) {
  const bool has_chirality =
      !is_always_zero() || (constraint().signature[0] != 'p' && constraint().signature != "ll");
  if (const std::size_t k = constraint().signature.find('l'); k != std::string::npos) {
    const SymbolicEntity& line = on_[k];
    const SymbolicEntity& other = on_[1 - k];
    const bool are_lines = constraint().signature == "ll";
    const Planar p = are_lines ? 0.5 * (other.point(0) + other.point(1)) : other.point();
    const Expression height =
        has_chirality ? writer_.chirality(writer_.drawn(line.height_of(p))) * (other.radius + value)
                      : 0;
    if (!are_lines || line_angles_.is_angle_determined(constraint().on[0], constraint().on[1]))
      return writer_.height_is(line, p, height);
    for (std::size_t end = 0; end < 2; ++end) writer_.height_is(line, other.point(end), height);
    return;
  }
  const Expression squared = squared_length(on_[0].point() - on_[1].point());
  const double apart = std::sqrt(std::max(0.0, writer_.drawn(squared)));
  const double first = on_[0].entity->radius;
  const double second = on_[1].entity->radius;
  const Expression outside = has_chirality ? writer_.chirality(apart - std::max(first, second)) : 1;
  if (constraint().signature[0] == 'p')
    return writer_.root_is(squared, on_[1].radius + outside * value);
  // The centres are r1 + r2 + value apart if the circles lie outside each other, and |r1 - r2| -
  // value if one lies inside.
  const Expression larger = writer_.chirality(first >= second ? 1 : -1, 1, false);
  writer_.root_is(squared, (1 + outside) / 2 * (on_[0].radius + on_[1].radius) +
                               (1 - outside) / 2 * larger * (on_[0].radius - on_[1].radius) +
                               outside * value);
}

// The value with the sign of `signed_extent`, as a chirality.
Expression ConstraintWriter::signed_value(const Expression& signed_extent) {
  return is_always_zero() ? 0 : writer_.chirality(writer_.drawn(signed_extent)) * value();
}

void ConstraintWriter::angle() {
  const Expression degrees = writer_.edited(constraint().value);
  if (constraint().signature == "a") return writer_.sweep_is(on_[0], degrees);
  if (on_.size() == 1) writer_.restrict_symmetry(Symmetry::translations);
  const auto [a, b] =
      on_.size() == 2 ? crossing_directions(constraint().on[0], constraint().on[1]) : arms_of(on_);
  // A straight angle has no sense. The drawing shows that of the angle before the edit.
  const double old = writer_.old_value().value_or(0);
  const double shown = std::fmod(old, 180) != 0 ? old : constraint().value;
  const bool has_chirality = on_.size() > 1 && std::fmod(shown, 180) != 0;
  writer_.angle_is(a, b, degrees,
                   has_chirality
                       ? writer_.chirality(writer_.drawn(cross(a, b)) * std::remainder(shown, 360))
                       : 1);
}

}  // namespace rootbox::adapters
