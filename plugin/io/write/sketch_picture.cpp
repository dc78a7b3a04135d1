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
    solver::Box3 box = solver::kNowhere;
    for (Index i = 0; i < definition_.entities.size(); ++i) {
      std::vector<gp_XY>& outline = outlines_.emplace_back();
      if (definition_.entities[i].kind == EntityKind::surface) continue;
      for (const adapters::Sampled& sample : samples_of(definition_, i)) {
        outline.push_back(flat(sample.point));
        box = hull(box, box_of(sample.point));
      }
    }
    if (!is_bounded(box)) return;
    centre_ = flat(middle(box));
    gap_ = std::max(box.x.width(), box.y.width()) / 20;
  }

  std::string svg() && {
    std::set<Index> troubled;
    for (const ResolvedConstraint& rule : definition_.rules) {
      if (!conflicts_.contains(rule.stated.id)) continue;
      for (const Index entity : definition_.entities_of(rule)) troubled.insert(entity);
    }
    for (Index i = 0; i < definition_.entities.size(); ++i) add_entity(i, troubled.contains(i));
    for (const ResolvedConstraint& rule : definition_.rules) {
      if (!rule.is_removed) add_rule(rule);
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
  void add_entity(Index index, bool is_troubled) {
    const Entity& entity = definition_.entities[index];
    if (outlines_[index].empty()) return;
    const char* resting = entity.is_construction ? kPassive : kFixed;
    const char* own = moving_.contains(entity.id) ? kFree : resting;
    drawing_.add(outlines_[index], {is_troubled ? kConflict : own,
                                    entity.is_construction ? 1.0 : 2.0, entity.is_construction});
  }

  [[nodiscard]] gp_XY anchor_of(Index entity) const {
    const std::vector<gp_XY>& outline = outlines_[entity];
    if (outline.empty()) return centre_;
    if (definition_.entities[entity].kind == EntityKind::circle) return outline[outline.size() / 8];
    return (outline[outline.size() / 2] + outline[(outline.size() - 1) / 2]) / 2;
  }

  [[nodiscard]] std::string label_of(const ResolvedConstraint& rule) const {
    if (!adapters::takes_value(rule.type())) return std::string(adapters::name_of(rule.type()));
    constexpr std::array<std::pair<ConstraintType, const char*>, 7> kPrefixes{
        {{ConstraintType::radius, "R"},
         {ConstraintType::diameter, "Ø"},
         {ConstraintType::min_distance, "≥ "},
         {ConstraintType::max_distance, "≤ "},
         {ConstraintType::ratio, "ratio "},
         {ConstraintType::difference, "difference "},
         {ConstraintType::arc_length, "arc "}}};
    std::ostringstream text;
    if (const auto* prefix = std::ranges::find(kPrefixes, rule.type(),
                                               &std::pair<ConstraintType, const char*>::first);
        prefix != kPrefixes.end())
      text << prefix->second;
    text << (rule.stated.reference ? editor_.measure(rule) : rule.value)
         << (rule.type() == ConstraintType::angle ? "°" : "");
    return rule.stated.reference ? "(" + text.str() + ")" : text.str();
  }

  // A dimension line beside two points, on the side away from the middle. Returns where its text
  // goes.
  gp_XY add_span(const ResolvedConstraint& rule, const char* colour) {
    const std::array ends{outlines_[rule.on[0]].front(), outlines_[rule.on.back()].back()};
    gp_XY normal(ends[0].Y() - ends[1].Y(), ends[1].X() - ends[0].X());
    if (rule.type() == ConstraintType::distance_x || normal.Modulus() == 0) normal = {0, 1};
    if (rule.type() == ConstraintType::distance_y) normal = {1, 0};
    normal *= (normal * (ends[0] + ends[1] - 2 * centre_) < 0 ? -1 : 1) / normal.Modulus();
    const double level = std::max(normal * ends[0], normal * ends[1]) + gap_;
    const auto lifted = [&](const gp_XY& p) { return p + (level - normal * p) * normal; };
    drawing_.add({ends[0], lifted(ends[0]), lifted(ends[1]), ends[1]}, {colour, 0.7});
    return (lifted(ends[0]) + lifted(ends[1])) / 2 + 0.5 * gap_ * normal;
  }

  // A leader from each operand. Returns where its text goes.
  gp_XY add_leaders(const ResolvedConstraint& rule, const char* colour) {
    const adapters::Indices entities = definition_.entities_of(rule);
    gp_XY at;
    for (const Index entity : entities)
      at += anchor_of(entity) / static_cast<double>(entities.size());
    const Entity& first = definition_.entities[entities[0]];
    gp_XY away = first.has_radius() ? at - flat(definition_.point_of(first, 0)) : gp_XY(0.6, 0.8);
    away *= entities.size() == 1 && away.Modulus() > 0 ? gap_ / away.Modulus() : 0;
    for (const Index entity : entities)
      drawing_.add({anchor_of(entity), at + 0.6 * away}, {colour, 0.7, entities.size() > 1});
    return at + 1.1 * away;
  }

  void add_rule(const ResolvedConstraint& rule) {
    const std::string& id = rule.stated.id;
    const bool is_named = conflicts_.contains(id) || redundant_.contains(id);
    if (!is_named && !adapters::takes_value(rule.type())) return;
    const char* plain = rule.stated.reference ? kPassive : kDimension;
    const char* warning = conflicts_.contains(id) ? kConflict : kRedundant;
    const char* colour = is_named ? warning : plain;
    const bool is_span =
        adapters::is_length(rule.type()) && (rule.signature == "l" || rule.signature == "pp");
    drawing_.add_label(is_span ? add_span(rule, colour) : add_leaders(rule, colour),
                       (is_named ? id + ": " : "") + label_of(rule), colour, -5);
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
