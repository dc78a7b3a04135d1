#include "section/tangency.hpp"

#include <algorithm>
#include <span>

#include "simd/kernels.hpp"

namespace rootbox::solver {
namespace {

// Below this ratio of its principal curvatures, the gap may have a valley.
constexpr double kValleyRatio = 1e-2;
// A valley is a curve if it is this many times longer than wide.
constexpr double kLeastElongation = 32;

// The half width of the band round a valley in which the gap may be within the tolerance.
double width_of(const GapModel& model, double tolerance) { return model.spread(0, 2 * tolerance); }

// Whether a point lies beside the chord of an arc of a valley, which turns by a tenth of a radian
// at most.
bool is_beside(const Vec3& point, const Vec3& from, const Vec3& to, double width,
               double overshoot) {
  constexpr double kSag = 0.03;
  const Vec3 chord = to - from;
  const double share = dot(point - from, chord) / dot(chord, chord);
  return 0 <= share && share <= 1 + overshoot &&
         length(point - from - share * chord) <= width + kSag * length(chord);
}

// Follows a valley one way by prediction and correction.
class ValleyTracer {
 public:
  // The valley may lie `leeway` beyond the patches' boundaries.
  ValleyTracer(const PatchPair& patches, const Tangencies& known, double tolerance, double leeway)
      : patches_(patches), known_(known), tolerance_(tolerance), leeway_(leeway) {}

  [[nodiscard]] bool is_on_valley(const GapModel& model) const {
    return std::abs(model.gap) <= tolerance_ && std::abs(model.step(0)) <= leeway_ &&
           model.overhang <= tolerance_;
  }

  // Appends points from the last of `path` on. False if it ends because the gap opens.
  bool follow(std::vector<GapModel>& path, Vec3 direction) const {
    constexpr double kLeastCosine = 0.995;
    constexpr std::size_t kMostPoints = 1000;
    const double longest = std::min(patches_[0]->size(), patches_[1]->size()) / 8;
    bool has_opened = false;
    bool has_failed = false;
    for (double step = longest; step > tolerance_ / 4 && path.size() < kMostPoints;) {
      const SectionPoint& last = path.back().place;
      const GapModel next = descend_to_valley(patches_, {last.at, last.point + step * direction});
      const Vec3 chord = next.place.point - last.point;
      if (is_on_valley(next) && dot(chord, direction) > kLeastCosine * length(chord) &&
          length(chord) > step / 64 && !known_.covers(last.point + 0.99 * chord)) {
        if (closes(path, next)) return true;
        direction = std::copysign(1.0, dot(next.frame[1], direction)) * next.frame[1];
        // Steps that only home in on the end replace each other.
        const bool is_short =
            has_failed && path.size() > 1 &&
            8 * length(chord) < length(last.point - path[path.size() - 2].place.point);
        if (is_short) path.pop_back();
        path.push_back(next);
        step = std::min(longest, has_failed ? step : 2 * step);
        has_failed = false;
      } else {
        has_opened = std::abs(next.gap) > tolerance_;
        has_failed = true;
        step /= 2;
      }
    }
    return !has_opened;
  }

 private:
  static bool closes(std::vector<GapModel>& path, const GapModel& next) {
    constexpr std::size_t kLeastPoints = 8;  // A full turn takes more.
    if (path.size() < kLeastPoints ||
        !is_beside(path[0].place.point, path.back().place.point, next.place.point, 0, 0))
      return false;
    path.push_back(GapModel(path[0]));
    return true;
  }

  const PatchPair& patches_;
  const Tangencies& known_;
  double tolerance_;
  double leeway_;
};

double length_of(std::span<const GapModel> path) {
  double sum = 0;
  for (std::size_t i = 1; i < path.size(); ++i)
    sum += length(path[i].place.point - path[i - 1].place.point);
  return sum;
}

}  // namespace

bool Tangencies::swallow(const CellPair& cells) const {
  return std::ranges::any_of(points_, [&](const SingularPoint& ball) {
    return std::ranges::any_of(cells, [&](const PatchCell* cell) {
      return std::ranges::all_of(cell->points(), [&](const Vec3& point) {
        return length(point - ball.centre) <= ball.radius;
      });
    });
  });
}

// The chords only tell which arc to look at. The valley itself is found again beside the point.
bool Tangencies::covers(const Vec3& point) const {
  for (std::size_t i = 0; i < arcs_.size(); ++i) {
    const SectionArc& arc = arcs_[i];
    const auto& [from, to] = arc.ends;
    // Outside a bend, a point may be beside neither of two chords.
    constexpr double kOvershoot = 0.1;
    const bool goes_on = i + 1 < arcs_.size() && arcs_[i + 1].ends[0].point == to.point;
    if (!is_beside(point, from.point, to.point, arc.slacks[0], goes_on ? kOvershoot : 0)) continue;
    const Vec3 chord = to.point - from.point;
    const SectionPoint guess =
        lerp(from, to, std::min(1.0, dot(point - from.point, chord) / dot(chord, chord)));
    const Vec3 ahead = guess.point + dot(point - guess.point, chord) / dot(chord, chord) * chord;
    if (length(descend_to_valley(arc.patches, {guess.at, ahead}, chord).place.point - point) <=
        arc.slacks[0])
      return true;
  }
  return false;
}

bool Tangencies::covers(const SectionArc& arc) const {
  if (!covers(arc.ends[0].point) || !covers(arc.ends[1].point)) return false;
  const std::optional<SectionPoint> middle =
      correct_along(arc.patches, lerp(arc.ends[0], arc.ends[1], 0.5), arc.monotone.value().axis);
  return !middle || covers(middle->point);
}

// A ball that is far wider than the valley hides nothing if the gap is convex across all of it.
void Tangencies::add_elongated(const PatchPair& patches, const GapModel& model,
                               SingularPoint point) {
  std::array<std::optional<PatchCell>, 2> cells;
  for (std::size_t i = 0; i < 2; ++i) {
    Square square{model.place.at[i][0], model.place.at[i][1]};
    for (std::size_t k = 0; k < 4; ++k) {
      const Vec3 corner = point.centre +
                          (k % 2 == 0 ? point.radius : -point.radius) * model.frame[0] +
                          (k < 2 ? point.radius : -point.radius) * model.frame[1];
      const Parameters at = nearby_foot(*patches[i], corner, model.place.at[i]);
      square = {hull(square[0], at[0]), hull(square[1], at[1])};
    }
    cells[i].emplace(*patches[i], square);
  }
  if (!is_gap_convex({&*cells[0], &*cells[1]}, model.frame))
    undecided_.push_back(widened(box_of(point.centre), point.radius));
  add(point);
}

void Tangencies::add(SingularPoint point) {
  for (auto other = points_.begin(); other != points_.end();) {
    const double apart = length(other->centre - point.centre);
    if (apart > other->radius + point.radius) {
      ++other;
      continue;
    }
    const bool is_better = point.uncertainty < other->uncertainty;
    const SingularPoint& best = is_better ? point : *other;
    const SingularPoint& rest = is_better ? *other : point;
    point = {best.centre, std::max(best.radius, apart + rest.radius), best.uncertainty};
    points_.erase(other);
    other = points_.begin();
  }
  points_.push_back(point);
}

bool Tangencies::examine(const CellPair& cells) {
  const PatchPair patches{&cells[0]->whole(), &cells[1]->whole()};
  const PatchCell& smaller = *cells[cells[1]->diameter() < cells[0]->diameter() ? 1 : 0];
  const Vec3 centre = point_at(smaller.whole(), middle(smaller.square()));
  const GapModel model = descend_to_valley(
      patches, {{middle(cells[0]->square()), middle(cells[1]->square())}, centre});
  const double width = width_of(model, tolerance_);
  constexpr double kWidest = 0.02;  // As a share of the patches. A flatter gap tells nothing.
  if (!(width < kWidest * std::min(patches[0]->size(), patches[1]->size())) ||
      !(length(model.place.point - centre) <= smaller.diameter() + width))
    return false;
  if (std::abs(model.curvatures[1]) > kValleyRatio * std::abs(model.curvatures[0])) {
    add_isolated(patches, model);
    return swallow(cells);
  }
  if (!(std::abs(model.gap) <= tolerance_ && std::abs(model.step(0)) <= width &&
        model.overhang <= width))
    return false;
  const auto is_known = [&](const SingularPoint& ball) {
    return length(ball.centre - model.place.point) <= ball.radius;
  };
  if (!covers(model.place.point) && std::ranges::none_of(points_, is_known)) trace(patches, model);
  const auto is_near = [&](const Vec3& tip) { return length(tip - centre) < smaller.diameter(); };
  return swallow(cells) || (covers(model.place.point) && std::ranges::none_of(tips_, is_near) &&
                            is_gap_convex(cells, model.frame));
}

// The stationary point may lie just beyond the patches, where the model still tells its place.
void Tangencies::add_isolated(const PatchPair& patches, GapModel model) {
  constexpr int kSteps = 6;
  const auto step_of = [](const GapModel& at) {
    return at.step(0) * at.frame[0] + at.step(1) * at.frame[1];
  };
  for (int count = 0; count < kSteps && length(step_of(model)) > tolerance_ / 64; ++count) {
    if (!(length(step_of(model)) < patches[0]->size())) return;
    model = gap_model(patches, {model.place.at, model.place.point + step_of(model)});
  }
  const Vec3 step = step_of(model);
  const double gap =
      model.gap + (model.slopes[0] * model.step(0) + model.slopes[1] * model.step(1)) / 2;
  const double radius = model.spread(1, 4 * tolerance_);
  if (std::abs(gap) <= tolerance_ && length(step) + model.overhang <= radius &&
      std::abs(model.curvatures[1]) > kValleyRatio * std::abs(model.curvatures[0]) / 2)
    add({model.place.point + step, radius,
         model.spread(1, std::abs(gap)) + (length(step) + model.overhang) / 8});
}

// A valley that crosses a boundary must end exactly there. One that runs along a boundary may stray
// beyond it, so it is traced again with more leeway.
void Tangencies::trace(const PatchPair& patches, const GapModel& start) {
  const double width = width_of(start, tolerance_);
  std::vector<GapModel> path;
  std::array<bool, 2> is_sharp{};
  for (const double leeway : {tolerance_, width}) {
    const ValleyTracer tracer(patches, *this, tolerance_, leeway);
    path.assign(1, start);
    if (!tracer.is_on_valley(start)) continue;
    is_sharp[0] = tracer.follow(path, -start.frame[1]);
    std::ranges::reverse(path);
    const bool is_closed = path.size() > 1 && path[0].place.point == start.place.point;
    is_sharp[1] = is_closed || tracer.follow(path, start.frame[1]);
    if (length_of(path) > kLeastElongation * width) break;
  }
  const double size = length_of(path);
  const Vec3 middle = 0.5 * (path.front().place.point + path.back().place.point);
  // A contact of higher order, or of very unequal curvatures, is long but still a point.
  constexpr double kLongestPoint = 0.1;
  const bool is_point = !is_sharp[0] && !is_sharp[1] &&
                        size < kLongestPoint * std::min(patches[0]->size(), patches[1]->size());
  if (is_point || size <= kLeastElongation * width) {
    const GapModel model = gap_model(patches, {start.place.at, middle});
    if (size > 0) add_elongated(patches, model, {model.place.point, size + 2 * width, size / 2});
    return;
  }
  for (std::size_t i = 1; i < path.size(); ++i) {
    const double slack = 2 * width_of(path[i], tolerance_);
    arcs_.push_back({patches, {path[i - 1].place, path[i].place}, {slack, slack}, std::nullopt});
  }
  for (std::size_t end = 0; end < 2; ++end) {
    if (is_sharp[end]) continue;
    const GapModel& tip = end == 0 ? path.front() : path.back();
    tips_.push_back(tip.place.point);
    add_elongated(patches, tip, {tip.place.point, kLeastElongation * width, width});
  }
}

}  // namespace rootbox::solver
