#include "spatial/bounding_hierarchy.hpp"

#include <algorithm>
#include <array>

namespace rootbox::solver {
namespace {

// A test rounds fewer than eight times, each time by u times a coordinate or an extent.
constexpr double kTestRounding = 16 * kRoundoff;

// Weighs a box's size against its position when choosing how to divide. A larger weight parts large
// boxes from small ones sooner.
constexpr double kSizeWeight = 0.7;

}  // namespace

CentredBox CentredBox::around(const Box3& box) {
  const Vec3 low{box.x.low, box.y.low, box.z.low};
  const Vec3 high{box.x.high, box.y.high, box.z.high};
  return {0.5 * (low + high), 0.5 * (high - low) + kTestRounding * magnitude(box)};
}

FatLine::FatLine(const Patch& curve, double margin)
    : box_(CentredBox::around(widened(curve.bounds(), margin))) {
  const std::span<const Pole> poles = curve.poles();
  const Vec3 start = poles.front().point();
  const Vec3 chord = poles.back().point() - start;
  half_chord_ = 0.5 * chord;
  middle_ = curve.origin() + (start + half_chord_);
  // The curve lies in the hull of its poles, and each pole is near some point of the chord's line.
  // Any point of the line is sound. One within a chord's length of the chord keeps the rounding
  // small.
  constexpr double kFirst = -1;
  constexpr double kLast = 2;
  const double squared = dot(chord, chord);
  for (std::size_t i = 1; i + 1 < poles.size(); ++i) {
    const Vec3 from_start = poles[i].point() - start;
    const double along =
        squared > 0 ? std::clamp(dot(from_start, chord) / squared, kFirst, kLast) : 0;
    thickness_ = max(thickness_, abs(from_start - along * chord));
  }
  const double extra = padded(margin + curve.point_error() +
                              4 * kTestRounding * (curve.size() + length(curve.origin())));
  thickness_ = thickness_ + Vec3{extra, extra, extra};
}

FatLine FatLine::moved(const Isometry& by) const {
  FatLine result = *this;
  result.box_ = box_.moved(by);
  // The line counts for up to three half chords from its middle.
  const double error =
      by.error_within(length(middle_) + 3 * length(half_chord_) + length(thickness_));
  result.middle_ = by.point(middle_);
  result.half_chord_ = by.vector(half_chord_);
  result.thickness_ = by.extent(thickness_) + Vec3{error, error, error};
  return result;
}

struct BoundingHierarchy::Entry {
  std::array<float, 4> place;  // Twice the centre, relative to the first box's, and the size.
  std::uint32_t item;
};

BoundingHierarchy::BoundingHierarchy(std::span<const Box3> boxes) {
  if (boxes.empty()) return;
  std::vector<Entry> entries;
  entries.reserve(boxes.size());
  const auto twice_centre = [](const Box3& box) {
    return Vec3{box.x.low + box.x.high, box.y.low + box.y.high, box.z.low + box.z.high};
  };
  const auto narrowed = [](double x) {
    constexpr double kLargestFloat = 1e37;
    return static_cast<float>(std::clamp(x, -kLargestFloat, kLargestFloat));
  };
  for (const Box3& box : boxes) {
    const Vec3 centre = twice_centre(box) - twice_centre(boxes[0]);
    entries.push_back({{narrowed(centre.x), narrowed(centre.y), narrowed(centre.z),
                        narrowed(kSizeWeight * (box.x.width() + box.y.width() + box.z.width()))},
                       static_cast<std::uint32_t>(entries.size())});
  }
  nodes_.reserve(2 * boxes.size() - 1);
  build(entries, boxes);
}

// Partitions the entries at the middle of their widest range of position or size, which gives
// tighter boxes than the median does. Returns how many entries come first. At least a quarter go
// each way, so the depth is logarithmic.
std::size_t BoundingHierarchy::divide(std::span<Entry> entries) {
  std::array<float, 4> low = entries[0].place;
  std::array<float, 4> high = low;
  for (const Entry& entry : entries) {
    for (std::size_t j = 0; j < low.size(); ++j) {
      low[j] = entry.place[j] < low[j] ? entry.place[j] : low[j];
      high[j] = entry.place[j] > high[j] ? entry.place[j] : high[j];
    }
  }
  low[3] = 0;
  std::size_t axis = 0;
  for (std::size_t j = 1; j < low.size(); ++j) {
    if (high[j] - low[j] > high[axis] - low[axis]) axis = j;
  }
  const auto key = [axis](const Entry& entry) { return entry.place[axis]; };
  // Lomuto's partition, which needs no branch that would be hard to predict.
  const float middle = (low[axis] + high[axis]) / 2;
  std::size_t lower = 0;
  for (Entry& entry : entries) {
    const bool is_lower = key(entry) < middle;
    std::swap(entry, entries[lower]);
    lower += is_lower ? 1 : 0;
  }
  const std::size_t least = (entries.size() + 3) / 4;
  const std::size_t count = std::clamp(lower, least, entries.size() - least);
  if (count != lower)
    std::ranges::nth_element(entries, entries.begin() + static_cast<std::ptrdiff_t>(count), {},
                             key);
  return count;
}

Box3 BoundingHierarchy::build(std::span<Entry> entries, std::span<const Box3> boxes) {
  const std::size_t index = nodes_.size();
  nodes_.emplace_back();
  Box3 bounds = boxes[entries[0].item];
  if (entries.size() > 1) {
    // So few boxes are mostly the pieces of one curve, which are in a good order already.
    constexpr std::size_t kFew = 12;
    const std::size_t count =
        entries.size() == 2 || boxes.size() <= kFew ? entries.size() / 2 : divide(entries);
    bounds = build(entries.first(count), boxes);
    bounds = hull(bounds, build(entries.subspan(count), boxes));
  }
  nodes_[index] = {CentredBox::around(bounds), static_cast<std::uint32_t>(nodes_.size() - index),
                   entries[0].item};
  return bounds;
}

}  // namespace rootbox::solver
