#include "io/write/sketch_picture.hpp"

#include <algorithm>
#include <set>
#include <sstream>

#include "api/access.hpp"
#include "io/write/drawing.hpp"
#include "sketch/editor.hpp"
#include "sketch/model/sampling.hpp"

namespace rootbox::plugin {
namespace {

using adapters::ConstraintType;
using adapters::Entity;
using adapters::EntityKind;
using adapters::Index;
using adapters::ResolvedConstraint;

constexpr const char* kFixed = "#212121";
constexpr const char* kFree = "#1565c0";
constexpr const char* kRedundant = "#ef6c00";
constexpr const char* kConflict = "#c62828";
constexpr const char* kDimension = "#2e7d32";
constexpr const char* kPassive = "#8a8a8a";

constexpr double kGapsPerSize = 20;  // A dimension stands off by the sketch's size over this.
constexpr double kThinLine = 0.7;    // In pixels, of dimension lines and leaders.
constexpr double kLabelLift = -5;    // In pixels: centres the text's height on its point.

gp_XY flat(const solver::Vec3& p) { return {p.x, p.y}; }

std::set<std::string> members_of(const std::vector<std::vector<std::string>>& sets) {
  std::set<std::string> all;
  for (const std::vector<std::string>& set : sets) all.insert(set.begin(), set.end());
  return all;
}

class Painter {
 public:
  Painter(const adapters::Editor& editor, const SketchResult& result)
      : editor_(editor),
        definition_(editor.definition()),
        moving_(result.moving.begin(), result.moving.end()),
        redundant_(members_of(result.redundant)),
        conflicts_(members_of(result.conflicts)) {
    solver::Box3 box = solver::kEmptyBox;
    for (Index i = 0; i < definition_.entities.size(); ++i) {
      std::vector<gp_XY>& outline = outlines_.emplace_back();
      if (definition_.entities[i].kind == EntityKind::surface) continue;
      for (const adapters::CurveSample& sample : samples_of(definition_, i)) {
        outline.push_back(flat(sample.point));
        box = hull(box, box_of(sample.point));
      }
    }
    if (!is_bounded(box)) return;
    centre_ = flat(middle(box));
    gap_ = std::max(box.x.width(), box.y.width()) / kGapsPerSize;
  }

  std::string svg() && {
    std::set<Index> in_conflict;
    for (const ResolvedConstraint& constraint : definition_.constraints) {
      if (!conflicts_.contains(constraint.stated.id)) continue;
      for (const Index entity : definition_.entities_of(constraint)) in_conflict.insert(entity);
    }
    for (Index i = 0; i < definition_.entities.size(); ++i) add_entity(i, in_conflict.contains(i));
    for (const ResolvedConstraint& constraint : definition_.constraints) {
      if (!constraint.is_removed) add_constraint(constraint);
    }
    for (const auto& [text, colour] : {std::pair("determined", kFixed),
                                       {"free", kFree},
                                       {"dimension", kDimension},
                                       {"redundant", kRedundant},
                                       {"conflict", kConflict}})
      drawing_.add_legend(text, colour);
    return drawing_.svg();
  }

 private:
  void add_entity(Index index, bool is_in_conflict) {
    const Entity& entity = definition_.entities[index];
    if (outlines_[index].empty()) return;
    const char* resting = entity.is_construction ? kPassive : kFixed;
    const char* own = moving_.contains(entity.id) ? kFree : resting;
    drawing_.add(outlines_[index], {is_in_conflict ? kConflict : own,
                                    entity.is_construction ? 1.0 : 2.0, entity.is_construction});
  }

  // Where a leader meets the entity: at its middle or, on a circle, an eighth of the way round.
  [[nodiscard]] gp_XY anchor_of(Index entity) const {
    const std::vector<gp_XY>& outline = outlines_[entity];
    if (outline.empty()) return centre_;
    if (definition_.entities[entity].kind == EntityKind::circle) return outline[outline.size() / 8];
    return (outline[outline.size() / 2] + outline[(outline.size() - 1) / 2]) / 2;
  }

  [[nodiscard]] std::string label_of(const ResolvedConstraint& constraint) const {
    if (!adapters::takes_value(constraint.type()))
      return std::string(adapters::name_of(constraint.type()));
    constexpr std::array<std::pair<ConstraintType, const char*>, 8> kPrefixes{
        {{ConstraintType::radius, "R"},
         {ConstraintType::diameter, "Ø"},
         {ConstraintType::min_distance, "≥ "},
         {ConstraintType::max_distance, "≤ "},
         {ConstraintType::ratio, "ratio "},
         {ConstraintType::difference, "difference "},
         {ConstraintType::arc_length, "arc "},
         {ConstraintType::knot, "knot "}}};
    std::ostringstream text;
    if (const auto prefix = std::ranges::find(kPrefixes, constraint.type(),
                                              &std::pair<ConstraintType, const char*>::first);
        prefix != kPrefixes.end())
      text << prefix->second;
    text << (constraint.stated.reference ? editor_.measure(constraint) : constraint.value)
         << (constraint.type() == ConstraintType::angle ? "°" : "");
    return constraint.stated.reference ? "(" + text.str() + ")" : text.str();
  }

  // A dimension line beside two points, on the side away from the middle. Returns where its text
  // goes.
  gp_XY add_dimension_line(const ResolvedConstraint& constraint, const char* colour) {
    const std::array ends{outlines_[constraint.on[0]].front(),
                          outlines_[constraint.on.back()].back()};
    gp_XY normal(ends[0].Y() - ends[1].Y(), ends[1].X() - ends[0].X());
    if (constraint.type() == ConstraintType::distance_x || normal.Modulus() == 0) normal = {0, 1};
    if (constraint.type() == ConstraintType::distance_y) normal = {1, 0};
    normal *= (normal * (ends[0] + ends[1] - 2 * centre_) < 0 ? -1 : 1) / normal.Modulus();
    const double level = std::max(normal * ends[0], normal * ends[1]) + gap_;
    const auto lifted = [&](const gp_XY& p) { return p + (level - normal * p) * normal; };
    drawing_.add({ends[0], lifted(ends[0]), lifted(ends[1]), ends[1]}, {colour, kThinLine});
    return (lifted(ends[0]) + lifted(ends[1])) / 2 + 0.5 * gap_ * normal;
  }

  // A leader from each operand. Returns where its text goes.
  gp_XY add_leaders(const ResolvedConstraint& constraint, const char* colour) {
    // In gaps from the entity: the leader ends short of its text.
    constexpr double kLeaderEnd = 0.6;
    constexpr double kTextCentre = 1.1;
    const gp_XY up_and_right(0.6, 0.8);
    const adapters::Indices entities = definition_.entities_of(constraint);
    gp_XY at;
    for (const Index entity : entities)
      at += anchor_of(entity) / static_cast<double>(entities.size());
    const Entity& first = definition_.entities[entities[0]];
    gp_XY away = first.has_radius() ? at - flat(definition_.point_of(first, 0)) : up_and_right;
    away *= entities.size() == 1 && away.Modulus() > 0 ? gap_ / away.Modulus() : 0;
    for (const Index entity : entities)
      drawing_.add({anchor_of(entity), at + kLeaderEnd * away},
                   {colour, kThinLine, entities.size() > 1});
    return at + kTextCentre * away;
  }

  void add_constraint(const ResolvedConstraint& constraint) {
    const std::string& id = constraint.stated.id;
    const bool is_named = conflicts_.contains(id) || redundant_.contains(id);
    if (!is_named && !adapters::takes_value(constraint.type())) return;
    const char* usual = constraint.stated.reference ? kPassive : kDimension;
    const char* warning = conflicts_.contains(id) ? kConflict : kRedundant;
    const char* colour = is_named ? warning : usual;
    const bool has_dimension_line = adapters::is_length(constraint.type()) &&
                                    (constraint.signature == "l" || constraint.signature == "pp");
    drawing_.add_label(has_dimension_line ? add_dimension_line(constraint, colour)
                                          : add_leaders(constraint, colour),
                       (is_named ? id + ": " : "") + label_of(constraint), colour, kLabelLift);
  }

  const adapters::Editor& editor_;
  const adapters::SketchDefinition& definition_;
  std::set<std::string> moving_;
  std::set<std::string> redundant_;
  std::set<std::string> conflicts_;
  std::vector<std::vector<gp_XY>> outlines_;
  gp_XY centre_;
  double gap_ = 0;  // Between the sketch and a dimension.
  Drawing drawing_;
};

}  // namespace

std::string picture_of(const Sketch& sketch, const SketchResult& result) {
  return Painter(SketchAccess::editor(sketch), result).svg();
}

}  // namespace rootbox::plugin
