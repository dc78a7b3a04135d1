#include "section/section_face.hpp"

#include <algorithm>
#include <cmath>

#include "geometry/as_primitive.hpp"
#include "intersect/patch_intersector.hpp"
#include "intersection/supports.hpp"
#include "simd/kernels.hpp"

namespace rootbox::adapters {
namespace {

using solver::kFullTurn;
using solver::Parameters;
using solver::Primitive;

// A cone that passes through its apex is no primitive as a whole, but one of its nappes is.
std::unique_ptr<const Primitive> double_cone_of(const ParametricGeometry& geometry) {
  const auto* turned = std::get_if<Revolution>(&geometry.shape());
  if (turned == nullptr || !turned->singular_v || !turned->profile.is_open()) return nullptr;
  for (const double side : {1.0, -1.0}) {
    const Interval nappe = widened(Interval(*turned->singular_v + 2 * side), 1);
    if (std::optional<Primitive> cone = as_primitive({*turned, {geometry.ranges()[0], nappe}}, 0)) {
      cone->ranges = geometry.ranges();
      return std::make_unique<const Primitive>(*cone);
    }
  }
  return nullptr;
}

Foot foot_at(const Piece& piece, const Parameters& at) {
  const solver::SecondJet<Vec3> jet = jet_at(piece.patch, at);
  const auto speed = [&](std::size_t j) {
    return length(jet.first[j]) / piece.spans[j].covered().width();
  };
  return {{piece.spans[0].at(at[0]), piece.spans[1].at(at[1])},
          piece.patch.origin() + jet.point,
          {speed(0), speed(1)},
          cross(jet.first[0], jet.first[1]),
          &piece,
          at};
}

// Where on a piece to start from, to go on from a foot on this piece or on a neighbour.
Parameters start_after(const Piece& piece, const Foot* previous) {
  if (previous == nullptr) return {0.5, 0.5};
  const auto share = [&](std::size_t j) {
    const Interval range = piece.spans[j].covered();
    return std::clamp((previous->at[j] - range.low) / range.width(), 0.0, 1.0);
  };
  return {share(0), share(1)};
}

}  // namespace

std::vector<std::size_t> border_within(const Model& model, std::size_t face, const Box3& box) {
  const Element& element = model.element(face);
  const auto is_near = [&](std::size_t part) { return meets(model.bounds(part), box); };
  std::vector<std::size_t> parts;
  // A plate may have thousands of holes, of which the hierarchy finds the few that matter.
  constexpr std::size_t kLongestScan = 64;
  if (element.border.size() <= kLongestScan || !is_bounded(box)) {
    std::ranges::copy_if(element.border, std::back_inserter(parts), is_near);
    return parts;
  }
  model.find_elements(BoxVolume{solver::CentredBox::around(box)}, [&](std::size_t part) {
    if (element.is_bounded_by(part) && is_near(part)) parts.push_back(part);
  });
  std::ranges::sort(parts);
  return parts;
}

SectionFace::SectionFace(const Model& model, std::size_t element, const Box3& region)
    : model_(&model), index_(element), region_(region) {
  if (model.primitive(element) == nullptr) double_cone_ = double_cone_of(this->element().geometry);
}

const Primitive* SectionFace::exact_primitive() const {
  return double_cone_ ? double_cone_.get() : model_->primitive(index_);
}

const Primitive* SectionFace::primitive() const {
  const Primitive* exact = exact_primitive();
  return exact != nullptr ? exact : model_->recognised_primitive(index_);
}

const std::vector<const Piece*>& SectionFace::pieces() {
  if (pieces_) return *pieces_;
  const ParametricGeometry& geometry = element().geometry;
  const Filter is_near = [&](const Box3& box) { return meets(box, region_); };
  const bool is_kept = !model_->is_endless(index_) && !geometry.is_costly();
  if (!is_kept) own_pieces_ = geometry.pieces_within(Model::padded_box(region_), is_near);
  pieces_.emplace();
  for (const Piece& piece : is_kept ? model_->pieces(index_) : own_pieces_) {
    if (is_near(piece.patch.bounds()) && piece.spans[0].range.width() > 0 &&
        piece.spans[1].range.width() > 0)
      pieces_->push_back(&piece);
  }
  return *pieces_;
}

Foot SectionFace::foot_on_primitive(const Vec3& point, const Foot* previous) const {
  const Primitive& primitive = *exact_primitive();
  const Vec3 local = primitive.local(point);
  const solver::Elevation place = primitive.elevation(local);
  Parameters at = primitive.foot(local);
  if (double_cone_ && place.from_axis > 0 &&
      primitive.major * primitive.cosine + local.z * primitive.sine < 0)
    at = {at[0] + kFullTurn / 2,
          local.z * primitive.cosine - (place.from_axis + primitive.major) * primitive.sine};
  // On the axis, the angle is that of the way there.
  if (previous != nullptr && primitive.is_angle(0) &&
      place.from_axis < 1024 * primitive.error_within(length(point)))
    at[0] = previous->at[0];
  for (std::size_t j = 0; j < 2; ++j) {
    const double near = previous != nullptr ? previous->at[j] : primitive.ranges[j].middle();
    if (primitive.is_angle(j)) at[j] -= kFullTurn * std::round((at[j] - near) / kFullTurn);
  }
  Foot foot{at, primitive.point(at), primitive.speeds(place),
            primitive.orientation() * primitive.normal(at)};
  if (double_cone_) foot.speeds[0] = place.from_axis;
  // The ranges of a face whose seam is no straight line are wider than a turn.
  if (previous == nullptr && primitive.is_angle(0) &&
      std::max(primitive.ranges[0].width(),
               primitive.is_angle(1) ? primitive.ranges[1].width() : 0) > 1.001 * kFullTurn) {
    primitive.for_each_copy({at[0], at[1]}, [&](const solver::Square& copy) {
      if (model_->locate(index_, copy[0], copy[1]) != solver::Side::outside)
        foot.at = solver::middle(copy);
    });
  }
  return foot;
}

std::optional<Foot> SectionFace::foot_on_pieces(const Vec3& point, double reach,
                                                const Foot* previous) {
  const auto is_interior = [](double s) { return s > 0 && s < 1; };
  if (previous != nullptr) {
    const Foot next =
        foot_at(*previous->piece, nearby_foot(previous->piece->patch, point, previous->on_piece));
    const double gap = length(next.point - point);
    if (gap <= reach &&
        (std::ranges::all_of(next.on_piece, is_interior) || gap < kDefaultTolerance / 4))
      return next;
  }
  // A foot on the other side of a seam is the last choice.
  const Ranges& ranges = element().geometry.ranges();
  const auto rank = [&](const Foot& foot) {
    const auto jumps = [&](std::size_t j) {
      return std::abs(foot.at[j] - previous->at[j]) > 0.9 * ranges[j].width();
    };
    return std::pair(previous != nullptr && (jumps(0) || jumps(1)), length(foot.point - point));
  };
  std::optional<Foot> best;
  const auto consider = [&](const Piece& piece, const Parameters& start) {
    const Foot foot = foot_at(piece, nearby_foot(piece.patch, point, start));
    if (length(foot.point - point) > reach) return;
    // In the margin of a closed surface, one point has two feet, of which the face has one.
    const bool is_twin =
        best && previous == nullptr && length(foot.point - best->point) < kDefaultTolerance / 4;
    if (is_twin ? !holds(*best, 0) : !best || rank(foot) < rank(*best)) best = foot;
  };
  std::vector<const Piece*> near;
  std::ranges::copy_if(pieces(), std::back_inserter(near), [&](const Piece* piece) {
    return meets(widened(box_of(point), reach), piece->patch.bounds());
  });
  for (const Piece* piece : near) consider(*piece, start_after(*piece, previous));
  if (best) return best;
  // Newton's method may have missed a foot that the search finds.
  const Options unlimited;
  solver::Budget budget(unlimited);
  solver::PatchIntersector intersector;
  for (const Piece* piece : near) {
    intersector.find(Patch::segment(box_of(point), box_of(point)), piece->patch, reach, budget);
    for (const solver::PatchHit& hit : intersector.hits()) consider(*piece, {hit.at[1], hit.at[2]});
  }
  return best;
}

std::optional<Foot> SectionFace::foot(const Vec3& point, double reach, const Foot* previous) {
  if (exact_primitive() == nullptr) return foot_on_pieces(point, reach, previous);
  const Foot found = foot_on_primitive(point, previous);
  return length(found.point - point) <= reach ? std::optional(found) : std::nullopt;
}

Place SectionFace::place_of(const Foot& foot, double tolerance) const {
  return on_border({*model_, index_, *model_, tolerance}, {index_, foot.at, foot.point});
}

// The trimming may stray past an edge by more than the file admits. So an edge has the face on both
// sides, as a seam does, only if that holds for long steps too.
std::bitset<2> SectionFace::sides_held(const Foot& foot, const Vec3& way, double step) {
  const auto sides_at = [&](double distance) {
    std::bitset<2> sides;
    for (std::size_t k = 0; k < 2; ++k) {
      const std::optional<Foot> beside =
          this->foot(foot.point + (k == 0 ? distance : -distance) * way, distance / 4);
      sides[k] = beside && holds(*beside, 0);
    }
    return sides;
  };
  const std::bitset<2> sides = sides_at(step);
  constexpr double kLongStep = 1e-4;  // As a share of the face.
  const double far = kLongStep * length(widths(model_->bounds(index_)));
  if (!sides.all() || !(step < far && std::isfinite(far))) return sides;
  const std::bitset<2> far_sides = sides_at(far);
  return far_sides.count() == 1 && place_of(foot, step / 4).element != index_ ? far_sides : sides;
}

bool SectionFace::holds(const Foot& foot, double slack) const {
  const Ranges& ranges = element().geometry.ranges();
  const auto side = [&](std::size_t j) {
    const double margin = slack > 0 ? slack / std::max(foot.speeds[j], slack / kFullTurn) : 0;
    return intersection(widened(Interval(foot.at[j]), margin), ranges[j]);
  };
  return !side(0).is_empty() && !side(1).is_empty() &&
         model_->locate(index_, side(0), side(1)) != solver::Side::outside;
}

}  // namespace rootbox::adapters
