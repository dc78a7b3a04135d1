#include "clash/penetration.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <set>

#include "section/face_pairs.hpp"
#include "solid/inside.hpp"

namespace rootbox::adapters {
namespace {

// More starts for the search of a witness seldom find a deeper one.
constexpr std::ptrdiff_t kMostPenetrations = 12;

// Of a walk. They grow so fast that only an endless face has room for all.
constexpr int kMostSteps = 128;

class PenetrationFinder {
 public:
  PenetrationFinder(const SolidPair& solids, const PenetrationSearch& search,
                    solver::Budget& budget)
      : solids_(solids),
        search_(search),
        budget_(budget),
        sections_(section_faces(
            *solids[0], *solids[1], search.tolerance,
            [](std::size_t count, const auto& work) {
              for (std::size_t i = 0; i < count; ++i) work(i);
            },
            budget)) {
    // An internal face bounds nothing.
    std::erase_if(sections_, [](const FaceSection& section) {
      return section.faces[0].element().solids.empty() || section.faces[1].element().solids.empty();
    });
    for (FaceSection& section : sections_) {
      if (section.overlap) overlaps_.push_back(&section);
    }
  }

  Penetrations run() && {
    for (FaceSection& section : sections_) examine(section);
    for (std::size_t i = 0; i < 2; ++i) {
      for (std::size_t shell = 0; shell < solids_[i]->shell_count(); ++shell) {
        if (!cut_shells_[i].contains(shell)) probe_shell(i, shell);
      }
    }
    result_.is_complete = result_.is_complete && !budget_.poll();
    std::ranges::stable_sort(result_.all, std::greater(), &Penetration::depth);
    return std::move(result_);
  }

 private:
  void examine(FaceSection& section) {
    result_.is_complete = result_.is_complete && section.pending.empty();
    for (const Segment& segment : section.segments) {
      if (segment.status == Segment::Status::collapsed) continue;
      if (!search_.wants_all &&
          std::ssize(result_.all) - std::ranges::count_if(result_.all, &Penetration::is_shallow) >=
              kMostPenetrations) {
        result_.is_complete = false;
        return;
      }
      if (!result_.contact) result_.contact = segment.branch->point(segment.range.middle());
      for (std::size_t i = 0; i < 2; ++i) {
        cut_shells_[i].insert(section.faces[i].element().solids[0].shell);
        probe_beside(section, segment, i);
      }
    }
    for (const Node& node : section.nodes) {
      if (!result_.contact && section.feet_of(node.point, node.tolerance))
        result_.contact = node.point;
    }
  }

  // The unit normal out of the face's solid.
  Vec3 outward_at(const SectionFace& face, const Foot& foot) {
    const std::optional<bool> is_outward = points_out(face.model(), face.element().solids[0]);
    result_.is_complete = result_.is_complete && is_outward.has_value();
    return (is_outward.value_or(true) != face.element().is_flipped() ? 1 : -1) /
           length(foot.normal) * foot.normal;
  }

  // Whether a point of a face of solid i lies in a region that the face shares with the other
  // solid. If both have the same side out there, that is a penetration.
  bool is_shared(std::size_t i, std::size_t face, const Vec3& point) {
    return std::ranges::any_of(overlaps_, [&](FaceSection* section) {
      if (section->faces[i].index() != face) return false;
      const std::optional<std::array<Foot, 2>> feet = section->feet_of(point, section->tolerance);
      if (feet && dot(outward_at(section->faces[0], (*feet)[0]),
                      outward_at(section->faces[1], (*feet)[1])) > 0)
        result_.all.push_back({point});
      return feet.has_value();
    });
  }

  void probe_beside(FaceSection& section, const Segment& segment, std::size_t i) {
    const Branch& branch = *segment.branch;
    const double t = segment.range.middle();
    const double first = search_.first_step * std::max(section.tolerance, branch.deviation());
    const std::optional<Foot> start =
        section.faces[i].foot(branch.point(t), 8 * std::max(section.tolerance, branch.deviation()));
    constexpr double kShare = 1e-4;
    const Vec3 across =
        start ? cross(start->normal,
                      branch.point(t + kShare * segment.range.width()) - branch.point(t))
              : Vec3();
    if (!start || !(length(across) > 0)) {
      result_.is_complete = false;
      return;
    }
    const Vec3 way = across / length(across);
    const std::bitset<2> sides = section.faces[i].sides_held(*start, way, first);
    for (std::size_t k = 0; k < 2; ++k) {
      if (sides[k]) walk(section, i, *start, k == 0 ? way : -way, first);
    }
  }

  // A face may reach past its neighbour by the tolerance of their edge.
  [[nodiscard]] Penetration penetration_at(std::size_t i, std::size_t face, const Vec3& point,
                                           const Depth& depth) const {
    const Model& model = *solids_[i];
    double tolerance = depth.tolerance;
    for (const std::size_t part : border_within(model, face, widened(box_of(point), depth.value)))
      tolerance = std::max(tolerance, model.element(part).tolerance);
    return {point, depth.value / tolerance, depth.value};
  }

  enum class Step : std::uint8_t { last, undecided, behind };

  // Where a point of face i, at this distance from a curve, lies beside the other face.
  Step step_to(FaceSection& section, std::size_t i, const Vec3& point, double distance,
               bool has_entered) {
    SectionFace& own = section.faces[i];
    SectionFace& other = section.faces[1 - i];
    if (const std::size_t known = result_.all.size(); is_shared(i, own.index(), point)) {
      // A spline may leave the other face at a crease, and so slowly that it still seems shared.
      const bool may_leave = result_.all.size() == known && section.overlap &&
                             (own.primitive() == nullptr || other.primitive() == nullptr);
      return may_leave ? Step::undecided : Step::last;
    }
    const std::optional<Foot> foot = has_entered ? std::nullopt : other.foot(point, 2 * distance);
    const double height = foot ? dot(point - foot->point, outward_at(other, *foot)) : 0;
    if (!foot || height < -section.tolerance) return Step::behind;
    const bool is_in_contact = height <= section.tolerance &&
                               length(point - foot->point) <= distance / 2 && other.holds(*foot, 0);
    return is_in_contact ? Step::undecided : Step::last;
  }

  // Walks over face i away from a curve, until the side of the other solid is clear. If the way
  // lies in front of the other face but enters its solid, it lies behind a neighbour of that face,
  // and the walk from their common edge finds it.
  void walk(FaceSection& section, std::size_t i, const Foot& start, const Vec3& way, double first) {
    SectionFace& own = section.faces[i];
    const double size = length(widths(solids_[i]->bounds(own.index())));
    Penetration deepest;
    for (int count = 0; count < kMostSteps; ++count) {
      const double step = first * std::pow(search_.growth, count);
      const std::optional<Foot> here =
          step < size ? own.foot(start.point + step * way, step) : std::nullopt;
      if (!here || length(here->point - start.point) < step / 2 || !own.holds(*here, 0)) break;
      const Step kind = step_to(section, i, here->point, step, deepest.depth > 0);
      if (kind == Step::last) break;
      if (kind == Step::undecided) continue;
      const std::optional<Depth> depth =
          depth_in(*solids_[1 - i], here->point, search_.tolerance, budget_);
      result_.is_complete = result_.is_complete && depth.has_value();
      if (!depth || depth->value < -depth->tolerance ||
          (deepest.depth > 0 && depth->value < 2 * deepest.depth))
        break;
      if (depth->value <= depth->tolerance) continue;
      deepest = penetration_at(i, own.index(), here->point, *depth);
      ++count;  // The rest of the walk only seeks a good start for the ascent.
    }
    if (deepest.depth > 0) result_.all.push_back(deepest);
  }

  // A shell that no curve cuts touches the other solid at points, or not at all, or lies on it.
  void probe_shell(std::size_t i, std::size_t shell) {
    const Model& other = *solids_[1 - i];
    bool is_decided = false;
    for (const std::size_t face : solids_[i]->shell(shell).faces) {
      if (!meets(solids_[i]->bounds(face), other.bounds())) return;
      const std::optional<Vec3> point = point_on_face(*solids_[i], face);
      if (!point) continue;
      if (!meets(box_of(*point), other.bounds())) return;
      if (is_shared(i, face, *point)) {
        if (!result_.contact) result_.contact = point;
        return;
      }
      const std::optional<Depth> depth = depth_in(other, *point, search_.tolerance, budget_);
      if (depth && depth->value > depth->tolerance)
        result_.all.push_back(penetration_at(i, face, *point, *depth));
      is_decided = depth && std::abs(depth->value) > depth->tolerance;
      if (is_decided) break;
    }
    result_.is_complete = result_.is_complete && is_decided;
  }

  const SolidPair& solids_;
  PenetrationSearch search_;
  solver::Budget& budget_;
  std::vector<FaceSection> sections_;
  std::vector<FaceSection*> overlaps_;
  std::array<std::set<std::size_t>, 2> cut_shells_;
  Penetrations result_;
};

}  // namespace

Penetrations find_penetrations(const SolidPair& solids, const PenetrationSearch& search,
                               solver::Budget& budget) {
  return PenetrationFinder(solids, search, budget).run();
}

std::optional<Vec3> point_on_face(const Model& model, std::size_t face) {
  constexpr int kTries = 16;
  const ParametricGeometry& geometry = model.element(face).geometry;
  for (int k = 1; k <= kTries; ++k) {
    const auto at = [&](std::size_t j, double step) {
      return std::lerp(geometry.ranges()[j].low, geometry.ranges()[j].high, std::fmod(k * step, 1));
    };
    const Ranges place{at(0, std::numbers::phi), at(1, std::numbers::sqrt2)};
    if (model.locate(face, place[0], place[1]) != solver::Side::inside) continue;
    const solver::Primitive* primitive = model.primitive(face);
    return primitive != nullptr ? primitive->point(solver::middle(place))
                                : geometry.pieces(place).front().patch.point(0, 0);
  }
  for (const std::size_t part : model.element(face).border) {
    const ParametricGeometry& edge = model.element(part).geometry;
    if (edge.dimension() == Dimension::curve) return edge.point(edge.ranges()[0].middle());
  }
  return std::nullopt;
}

}  // namespace rootbox::adapters
