#include "distance/stationary/stationary_point_problem.hpp"

#include <algorithm>
#include <utility>

#include "distance/stationary/common_normal.hpp"
#include "distance/stationary/singular_point.hpp"
#include "interval/elementary.hpp"

namespace rootbox::solver {
namespace {

// Limits the memory that a family takes, since each of its cells is recorded.
constexpr std::size_t kMostStationaryPoints = 300'000;

// As shares of a patch's size: the cell in which two places count as one, and the cap round a pole
// in which a family is taken to have one sheet. The parameters are singular there, so nothing
// can prove the single sheet.
constexpr double kResolution = 1e-6;
constexpr double kPolarCap = 0.05;

// However small a cell, a slide this long in the parameters tells a family from a multiple root.
constexpr double kLeastSlide = 0.05;

}  // namespace

StationaryPointProblem::StationaryPointProblem(Objective objective, Chain& chain,
                                               std::span<const OrientedPatch* const> patches,
                                               double tolerance, std::size_t cell_limit,
                                               StationaryPoints& found)
    : objective_(objective),
      chain_(chain),
      patches_(patches),
      tolerance_(tolerance),
      found_(found),
      cells_left_(cell_limit) {}

bool StationaryPointProblem::gives_up() const {
  return cells_left_ == 0 || found_.all.size() > kMostStationaryPoints;
}

bool StationaryPointProblem::contract(ChainCell& cell) {
  --cells_left_;
  model_.reset();
  chain_.cut(cell.squares);
  if (objective_ == Objective::traps && !may_trap(chain_, patches_, tolerance_)) return false;
  if (chain_.kind() == Chain::Kind::pair && is_oblique_at_repeated_pole(chain_)) return false;
  const bool is_smooth = chain_.enclose(bounds_);
  for (std::size_t i = 0; is_smooth && i < chain_.axes().size(); ++i) {
    if (!bounds_.gradient[i].contains(0)) return false;
  }
  for (std::size_t i = 0; i < chain_.size(); ++i) {
    const Side side =
        cell.is_inside[i] ? Side::inside : chain_.trimmed_patch(i).locate(cell.squares[i]);
    if (side == Side::outside) return false;
    cell.is_inside[i] = side == Side::inside;
  }
  chain_.evaluate_middle(sample_);
  if (!is_smooth) return true;
  model_.emplace(chain_, sample_, bounds_);
  if (!model_->may_vanish() || !model_->contract(cell.squares)) return false;
  // The test of the normals pays only next to a contact: within this many sizes of the cells.
  constexpr double kNearContact = 4;
  const bool needs_normal_test = objective_ == Objective::extrema &&
                                 sample_.length < kNearContact * length(widths(chain_.leg(0)));
  return !needs_normal_test || may_have_common_normal(chain_, patches_, sample_);
}

// Whether the contraction has shrunk every side so much that contracting again beats splitting. The
// chain still holds the cell as it was before.
bool StationaryPointProblem::has_shrunk(const ChainCell& cell) const {
  constexpr double kMostKept = 0.7;  // Higher, more contractions; lower, more splits.
  return !chain_.axes().empty() && std::ranges::all_of(chain_.axes(), [&](Axis a) {
    return cell.squares[a.node][a.side].width() < kMostKept * chain_.range(a).width();
  });
}

bool StationaryPointProblem::is_answer(const Sample& sample) const {
  // The margin keeps a zero on the patch's boundary that rounding has moved outside.
  constexpr Interval kSquare(-1e-9, 1 + 1e-9);
  for (std::size_t i = 0; i < chain_.size(); ++i) {
    if (!kSquare.contains(sample.at[i][0]) || !kSquare.contains(sample.at[i][1]) ||
        !chain_.trimmed_patch(i).holds(sample.at[i]))
      return false;
  }
  return (objective_ == Objective::extrema || is_trap(chain_, sample, tolerance_)) &&
         !is_spurious_zero(chain_, sample);
}

bool StationaryPointProblem::certify(const ChainCell& /*cell*/) {
  if (!model_ || !model_->has_one_sheet(0) || !find_zero(chain_, sample_, 0)) return false;
  const std::optional<SmallVector<double>> radii = model_->distance_to_zero(sample_);
  if (!radii) return false;
  if (!is_answer(sample_)) return true;
  StationaryPoint stationary = stationary_point_of_cells(StationaryPoint::Kind::isolated);
  for (ChainPoint& node : stationary.nodes) node.extent = widened(box_of(node.point), tolerance_);
  for (std::size_t i = 0; i < chain_.axes().size(); ++i) {
    const auto [node, side] = chain_.axes()[i];
    Box3& extent = stationary.nodes[node].extent;
    extent = extent + Interval(-(*radii)[i], (*radii)[i]) * chain_.bounds(node).boxes().first[side];
  }
  stationary.curvature = curvature(0);
  found_.all.push_back(std::move(stationary));
  return true;
}

// Whether there are two other zeros, with the same length, along an eigenvector.
bool StationaryPointProblem::slides_along(const ScaledHessian& hessian, std::size_t k) const {
  // The probes' steps, in sizes of the slide. They are unequal, so that a symmetry does not pass
  // for a family.
  constexpr double kBack = -0.5;
  constexpr double kOn = 0.4;
  constexpr double kFarBack = -1;
  constexpr double kFarOn = 0.8;
  // A probe that keeps less than this share of its step has fallen back to the sample.
  constexpr double kLeastKept = 0.25;
  // Two lengths on one family differ by no more than this many times the noise.
  constexpr double kSameLength = 16;
  const std::span<const Axis> axes = chain_.axes();
  const auto motion = [&](std::size_t i) {
    return hessian.eigensystem.vectors[k][i] * hessian.scales[i];
  };
  double size = kInfinity;
  double room = 2;
  double fastest = 0;
  for (std::size_t i = 0; i < axes.size(); ++i) {
    const double width = chain_.range(axes[i]).width();
    size = std::min(size, width / std::abs(motion(i)));
    room = std::max(room, 2 * kLeastSlide / width);
    fastest = std::max(fastest, std::abs(motion(i)));
  }
  if (fastest == 0) return false;
  size = std::max(size, kLeastSlide / fastest);
  const auto is_zero_at = [&](double step) {
    Sample probe = sample_;
    for (std::size_t i = 0; i < axes.size(); ++i)
      probe.at[axes[i].node][axes[i].side] += step * size * motion(i);
    chain_.evaluate(probe);
    if (!find_zero(chain_, probe, room) ||
        std::abs(probe.length - sample_.length) > kSameLength * chain_.noise())
      return false;
    double moved = 0;
    for (std::size_t i = 0; i < chain_.size(); ++i)
      moved += length(probe.jets[i].point - sample_.jets[i].point);
    return moved >= std::abs(step) * size * kLeastKept;
  };
  // Where a family ends, as in a corner, both zeros lie on one side.
  const bool goes_back = is_zero_at(kBack);
  const bool goes_on = is_zero_at(kOn);
  return goes_back == goes_on ? goes_on : is_zero_at(goes_on ? kFarOn : kFarBack);
}

// Records the cell and returns true if its zeros form a family. They must lie on one sheet. The
// patches are analytic, so if three points far apart on the sheet are zeros with one length, the
// whole sheet is taken to consist of zeros.
bool StationaryPointProblem::record_family(Survey::Shape shape) {
  // In widths of the cell: a family that only grazes the cell is found just outside.
  constexpr double kRoom = 0.1;
  if (!model_ || !find_zero(chain_, sample_, kRoom)) return false;
  const ScaledHessian hessian(chain_, sample_);
  const std::size_t dimension = hessian.level_count();
  if (dimension == 0 || !(shape == Survey::Shape::polar_cap || model_->has_one_sheet(dimension)))
    return false;
  for (std::size_t k = 0; k < hessian.eigensystem.size; ++k) {
    if (hessian.is_level(k) && !slides_along(hessian, k)) return false;
  }
  StationaryPoint stationary = stationary_point_of_cells(StationaryPoint::Kind::family);
  stationary.is_witnessed = is_answer(sample_);
  const auto is_same_family = [&](const StationaryPoint& other) {
    return other.is_family() && other.is_witnessed &&
           is_same_length(other.length, stationary.length, tolerance_);
  };
  if (!stationary.is_witnessed &&
      std::none_of(found_.all.rbegin(), found_.all.rend(), is_same_family))
    return false;
  found_.all.push_back(std::move(stationary));
  return true;
}

bool StationaryPointProblem::settle(const ChainCell& cell) {
  if (has_shrunk(cell)) return false;
  const Survey survey = measure_sides();
  if (survey.shape != Survey::Shape::bent && record_family(survey.shape)) return true;
  if (survey.is_tiny) record_unresolved();
  return survey.is_tiny;
}

// Also fills `shapes_`, in which a side that is not worth splitting gets the length 0.
StationaryPointProblem::Survey StationaryPointProblem::measure_sides() {
  // A trap's cells must get far smaller than its shortest leg, to fix that leg's direction.
  constexpr double kCellsPerLeg = 1024;
  double shortest = kInfinity;
  for (std::size_t i = 0; i < chain_.size() && objective_ == Objective::traps; ++i) {
    shortest = std::min(shortest, sqrt(squared_length(chain_.leg(i))).low);
  }
  bool is_flat = true;
  bool is_tiny = true;
  bool is_cap = true;
  bool touches_pole = false;
  for (std::size_t i = 0; i < chain_.axes().size(); ++i) {
    const Axis axis = chain_.axes()[i];
    JetBounds& bounds = chain_.bounds(axis.node);
    shapes_[i] = shape_along(bounds, axis.side);
    const double least = std::max(
        std::min(kResolution * bounds.patch().size(), shortest / kCellsPerLeg), 4 * chain_.noise());
    is_flat = is_flat && shapes_[i].bend <= kFlat;
    is_cap = is_cap && shapes_[i].length <= kPolarCap * bounds.patch().size();
    touches_pole = touches_pole || bounds.touches_pole(axis.side);
    if (shapes_[i].length <= least || !can_halve(chain_.range(axis))) shapes_[i].length = 0;
    is_tiny = is_tiny && shapes_[i].length == 0;
  }
  if (!is_flat) return {Survey::Shape::bent, is_tiny};
  return {touches_pole && is_cap ? Survey::Shape::polar_cap : Survey::Shape::flat, is_tiny};
}

void StationaryPointProblem::record_unresolved() {
  // Round a multiple root, rounding decides which tiny cells are left, so there are gaps between
  // them. Each cell reaches this many of its widths farther, to bridge the gaps.
  constexpr double kReachInWidths = 16;
  // A multiple root is located only roughly, so a smaller eigenvalue has no reliable sign.
  constexpr double kLeastEigenvalue = 1e-3;
  chain_.evaluate_middle(sample_);
  const bool is_zero = find_zero(chain_, sample_, kReachInWidths);
  if (!is_zero) chain_.evaluate_middle(sample_);
  StationaryPoint stationary = stationary_point_of_cells(StationaryPoint::Kind::unresolved);
  for (ChainPoint& node : stationary.nodes)
    node.extent = widened(node.extent, kReachInWidths * length(widths(node.extent)));
  stationary.is_witnessed = is_zero && is_answer(sample_);
  stationary.curvature = curvature(kLeastEigenvalue);
  found_.all.push_back(std::move(stationary));
}

StationaryPoint StationaryPointProblem::stationary_point_of_cells(
    StationaryPoint::Kind kind) const {
  StationaryPoint stationary{kind, {}, sample_.length};
  for (std::size_t i = 0; i < chain_.size(); ++i) {
    stationary.nodes.push_back(
        {0, sample_.at[i], chain_.point(sample_, i), widened(chain_.extent(i), tolerance_)});
  }
  return stationary;
}

// Eigenvalues up to `least` count as zero. At a pole the parameters are singular, so the Hessian is
// taken next to the pole.
Curvature StationaryPointProblem::curvature(double least) const {
  // How far from the pole, in the parameter, and the least eigenvalue that this shift cannot
  // explain.
  constexpr double kBeside = 1e-4;
  constexpr double kLeastBesidePole = 10 * kBeside;
  if (objective_ == Objective::traps) return Curvature::degenerate;
  Sample sample = sample_;
  for (const auto [node, side] : chain_.axes()) {
    const std::array<Vec3, 2>& tangents = sample_.jets[node].first;
    if (!(length(tangents[1 - side]) < kBeside * length(tangents[side]) &&
          chain_.range({node, 1 - side}).width() > 0))
      continue;
    sample.at[node][side] = std::clamp(sample.at[node][side], kBeside, 1 - kBeside);
    least = kLeastBesidePole;
  }
  chain_.evaluate(sample);
  straighten(chain_, sample);
  const Eigensystem eigensystem = ScaledHessian(chain_, sample).eigensystem;
  const std::span<const double> values(eigensystem.values.data(), eigensystem.size);
  if (std::ranges::any_of(values, [&](double value) { return std::abs(value) <= least; }))
    return Curvature::degenerate;
  if (values.empty() || values.front() > 0) return Curvature::minimum;
  return values.back() < 0 ? Curvature::maximum : Curvature::saddle;
}

std::optional<ChainCell> StationaryPointProblem::split(ChainCell& cell) {
  if (has_shrunk(cell)) return std::nullopt;
  std::size_t best = 0;
  const auto score = [&](std::size_t i) {
    const Axis a = chain_.axes()[i];
    const double kept = cell.squares[a.node][a.side].width() / chain_.range(a).width();
    const bool is_bent = shapes_[i].length > 0 && shapes_[i].bend * kept > kFlat;
    return std::pair(is_bent, shapes_[i].length * kept);
  };
  for (std::size_t i = 1; i < chain_.axes().size(); ++i) {
    if (score(i) > score(best)) best = i;
  }
  const auto [node, side] = chain_.axes()[best];
  const Interval range = cell.squares[node][side];
  if (!can_halve(range)) return std::nullopt;
  // The inner half comes first, since a family may be endless work where it meets a corner.
  ChainCell inner = cell;
  const double half = range.middle();
  const bool is_low_inner = half > 0.5;
  (is_low_inner ? inner : cell).squares[node][side].high = half;
  (is_low_inner ? cell : inner).squares[node][side].low = half;
  return inner;
}

}  // namespace rootbox::solver
