#include "section/patch_cell.hpp"

#include <algorithm>

#include "distance/bounds/jet_bounds.hpp"
#include "spatial/oriented_box.hpp"

namespace rootbox::solver {
namespace {

Frame frame_along(std::array<Vec3, 2> chords) {
  if (length(chords[1]) > length(chords[0])) std::swap(chords[0], chords[1]);
  constexpr double kLeastLength = 1e-100;
  constexpr double kLeastSine = 1e-6;
  const Vec3 x = length(chords[0]) > kLeastLength ? chords[0] / length(chords[0]) : Vec3{1, 0, 0};
  Vec3 z = cross(x, chords[1]);
  if (!(length(z) > kLeastSine * length(chords[1]) + kLeastLength)) z = perpendicular(x);
  const Vec3 y = cross(z, x) / length(cross(z, x));
  return {x, y, cross(x, y)};
}

Interval range_along(std::span<const Vec3> points, const Vec3& direction) {
  Interval range = Interval::empty();
  for (const Vec3& point : points) range = hull(range, dot(direction, point));
  return range;
}

template <class T>
std::vector<T> side_of(std::span<const T> net, Degrees degrees, std::size_t axis, std::size_t end) {
  const std::array<std::size_t, 2> strides{1, degrees[0] + 1};
  std::vector<T> side(degrees[1 - axis] + 1);
  for (std::size_t i = 0; i < side.size(); ++i)
    side[i] = net[end * degrees[axis] * strides[axis] + i * strides[1 - axis]];
  return side;
}

}  // namespace

SecondJet<Box3> jet_in_frame(const Patch& patch, const Square& cell, const Frame& frame) {
  JetBounds bounds;
  bounds.reset(patch);
  bounds.cut(cell);
  const std::array jets{bounds.along(frame[0]), bounds.along(frame[1]), bounds.along(frame[2])};
  const auto box = [&](auto pick) { return Box3{pick(jets[0]), pick(jets[1]), pick(jets[2])}; };
  SecondJet<Box3> result;
  result.point = box([](const auto& jet) { return jet.point; });
  for (std::size_t j = 0; j < 2; ++j)
    result.first[j] = box([j](const auto& jet) { return jet.first[j]; });
  for (std::size_t k = 0; k < 3; ++k)
    result.second[k] = box([k](const auto& jet) { return jet.second[k]; });
  return result;
}

PatchCell::PatchCell(const Patch& whole, const Square& square)
    : whole_(&whole),
      square_(square),
      part_(whole.part(square)),
      error_(
          padded(part_.point_error() + 16 * kRoundoff * (length(whole.origin()) + whole.size()))) {
  points_.reserve(part_.poles().size());
  for (const Pole& pole : part_.poles()) points_.push_back(part_.origin() + pole.point());
  frame_ = frame_along(half_chords(points_, part_.degrees()));
  extent_ = widened({range_along(points_, frame_[0]), range_along(points_, frame_[1]),
                     range_along(points_, frame_[2])},
                    error_);
  measure();
}

// The differences of the control points estimate the second derivatives. A twist is shared between
// the two axes by their lengths.
void PatchCell::measure() {
  const auto [m, n] = part_.degrees();
  const std::size_t row = m + 1;
  const auto squared = [](const Vec3& v) { return dot(v, v); };
  Parameters steps{};
  Parameters turns{};
  double twist = 0;
  for (std::size_t k = 0; k < points_.size(); ++k) {
    const std::array room{m - k % row, n - k / row};
    for (std::size_t j = 0; j < 2; ++j) {
      const std::size_t stride = j == 0 ? 1 : row;
      if (room[j] == 0) continue;
      const Vec3 step = points_[k + stride] - points_[k];
      steps[j] = std::max(steps[j], squared(step));
      if (room[j] > 1)
        turns[j] =
            std::max(turns[j], squared(points_[k + 2 * stride] - points_[k + stride] - step));
      if (j == 0 && room[1] > 0)
        twist = std::max(twist, squared(points_[k + row + 1] - points_[k + row] - step));
    }
  }
  const Parameters degrees{static_cast<double>(m), static_cast<double>(n)};
  lengths_ = {degrees[0] * std::sqrt(steps[0]), degrees[1] * std::sqrt(steps[1])};
  for (std::size_t j = 0; j < 2; ++j) {
    bends_[j] = degrees[j] * (degrees[j] - 1) * std::sqrt(turns[j]) +
                2 * degrees[0] * degrees[1] * std::sqrt(twist) * lengths_[j] /
                    (lengths_[0] + lengths_[1] + kUnderflow);
  }
}

bool PatchCell::may_meet(std::span<const Vec3> points, double margin) const {
  // The frame's vectors are of unit length up to rounding.
  const double room = padded(margin);
  return std::ranges::all_of(std::array<std::size_t, 3>{2, 1, 0}, [&](std::size_t k) {
    const Interval range = range_along(points, frame_[k]);
    return !(range.low - extent_[k].high > room || extent_[k].low - range.high > room);
  });
}

const PatchCell::Tangents& PatchCell::tangents() {
  if (!tangents_) {
    const std::array<Box3, 2> first = jet_in_frame(*whole_, square_, frame_).first;
    tangents_ = {first, cross(first[0], first[1])};
  }
  return *tangents_;
}

std::array<PatchCell*, 2> PatchCell::halves(std::size_t axis) {
  // Off the middle, where a symmetric section would run exactly along the cut.
  constexpr double kCut = 0.4871;
  auto& low = halves_[2 * axis];
  auto& high = halves_[2 * axis + 1];
  if (!low) {
    std::array parts{square_, square_};
    parts[0][axis].high = parts[1][axis].low =
        std::lerp(square_[axis].low, square_[axis].high, kCut);
    low = std::make_unique<PatchCell>(*whole_, parts[0]);
    high = std::make_unique<PatchCell>(*whole_, parts[1]);
    if (trimming == Side::inside) low->trimming = high->trimming = trimming;
  }
  return {low.get(), high.get()};
}

const Patch& PatchCell::side(std::size_t axis, std::size_t end) {
  auto& curve = sides_[2 * axis + end];
  if (!curve) {
    curve = std::make_unique<const Patch>(side_of(part_.poles(), part_.degrees(), axis, end),
                                          Degrees{part_.degrees()[1 - axis], 0}, part_.origin(),
                                          part_.error());
  }
  return *curve;
}

std::vector<Vec3> PatchCell::side_points(std::size_t axis, std::size_t end) const {
  return side_of(points(), part_.degrees(), axis, end);
}

}  // namespace rootbox::solver
