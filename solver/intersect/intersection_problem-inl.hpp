// F = a(t) - b(u, v) as a problem for the search, with N = 1, 2 or 3 unknowns.
#if defined(ROOTBOX_INTERSECT_INTERSECTION_PROBLEM_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ROOTBOX_INTERSECT_INTERSECTION_PROBLEM_INL
#undef ROOTBOX_INTERSECT_INTERSECTION_PROBLEM_INL
#else
#define ROOTBOX_INTERSECT_INTERSECTION_PROBLEM_INL
#endif

#include <array>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "certify/krawczyk.hpp"
#include "certify/newton.hpp"
#include "intersect/directions.hpp"
#include "intersect/linear_model.hpp"
#include "intersect/subdivision.hpp"
#include "simd/subpatch-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace rootbox::solver::HWY_NAMESPACE {

/// On each cell, F is seen in a frame in which lane k < N is nearly gain[k] s[k] plus a constant.
/// The hyperplane bounds of the lanes shrink the cell, and their slopes give the certificate.
/// Comparisons are written so that a NaN would keep a cell, never drop it.
template <std::size_t N>
class IntersectionProblem {
 public:
  IntersectionProblem(const Patch& a, const Patch& b, double tolerance, PauseLimits limit,
                      std::vector<PatchHit>& found)
      : patch_a_(a),
        patch_b_(b),
        a_(a),
        b_(b),
        offset_(a.origin() - b.origin()),
        offset_noise_(16 * kRoundoff * length(offset_)),
        noise_(padded(a_.noise() + b_.noise() + offset_noise_)),
        tolerance_(tolerance),
        band_(kToleranceBand * tolerance + 8 * noise_),
        slack_(padded(band_ + noise_)),
        limit_(limit),
        found_(found) {}

  bool contract(Cell& cell) {
    ++boxes_;
    searched_ = cell;
    a_.cut(cell.data());
    b_.cut(cell.data() + 1);
    const Quad offset(Pole::of(offset_, 0));
    const Lanes least = (offset + a_.extent().low - b_.extent().high).lanes();
    const Lanes most = (offset + a_.extent().high - b_.extent().low).lanes();
    for (std::size_t k = 0; k < 3; ++k) {
      if (least[k] > slack_ || most[k] < -slack_) return false;
    }
    choose_frame();
    return clip(cell);
  }

  bool certify(const Cell& cell) {
    proof_.reset();
    for (std::size_t k = 0; k < N; ++k) {
      if (!(gains_[k] > noise_)) return false;
    }
    proof_.emplace(deviation());
    if (!proof_->is_promising()) return false;

    std::array<Interval, N> region;
    Point x{};
    for (std::size_t j = 0; j < N; ++j) {
      const double margin = 0.5 * kInflation * searched_[j].width();
      region[j] = {searched_[j].low - margin, searched_[j].high + margin};
      x[j] = cell[j].middle();
    }
    Sample last;
    const auto step = [&](const Point& at, Point& change) HWY_ATTR {
      last = sample(at);
      change = last.step;
      return last.converged ? NewtonState::converged : NewtonState::moving;
    };
    return polish(x, region, step) && account_for_root(x, last, region, cell);
  }

  bool settle(const Cell& cell) {
    const bool final = std::ranges::none_of(cell, can_split);
    if (!is_flat() && !final) return false;

    const LinearModel model = linear_model();
    const Approach approach = closest_approach(model);
    Cell part;
    std::fill_n(part.begin(), N, Interval(0, 1));
    if (!confine(model, approach.offset, band_, part)) return true;
    Cell core = part;
    const bool is_near_miss = !confine(model, approach.offset, tolerance_, core);
    if (!is_near_miss && length(approach.offset) > 1.15 * tolerance_ + 4 * noise_ && !final)
      return false;
    record_contact(approach, part, is_near_miss);
    // A halo only holds contacts together. One this long has none to hold, and is costly to search.
    constexpr std::size_t kMostNearMisses = 1024;
    if (is_near_miss && ++near_misses_ == kMostNearMisses) {
      band_ = tolerance_;
      slack_ = padded(tolerance_ + noise_);
    }
    return true;
  }

  // Splitting a straight side gains nothing, so a line is never split: against a surface it leaves
  // two unknowns. Of sides that bend alike, as on a twisted patch, the longer one goes first.
  [[nodiscard]] std::optional<Cell> split(Cell& cell) const {
    double before = 0;
    double after = 0;
    std::pair<bool, double> best_score(false, -1);
    std::size_t best = 0;
    for (std::size_t j = 0; j < N; ++j) {
      const double kept = cell[j].width() / searched_[j].width();
      const double bend = bends_[j] * kept * kept;
      const double extent = length(chords_[j]) * kept + bend;
      before += bends_[j];
      after += bend;
      // A very long straight side bends by its rounding errors alone.
      const std::pair score(bend > noise_ / 4, (bend + kRoundoff * extent) * extent);
      if (can_split(cell[j]) && score > best_score) {
        best_score = score;
        best = j;
      }
    }
    if (after < 0.4 * before) return std::nullopt;
    Cell lower = cell;
    lower[best].high = cell[best].low = cell[best].middle();
    return lower;
  }

  [[nodiscard]] bool gives_up() const {
    return limit_.contacts == 0 || boxes_ >= limit_.boxes || found_.size() > 16384;
  }

 private:
  using Point = std::array<double, N>;
  using Matrix = std::array<Point, N>;

  struct Sample {
    Columns tangents;
    Lanes residual{};  // F in the frame,
    double error = 0;  // and its error.
    Point step{};
    bool converged = false;
  };

  // In tolerances: the reach of a root at an angle of about seven degrees.
  static constexpr double kLongReach = 8;

  static bool can_split(Interval side) { return side.width() > 0x1p-44; }

  // Measures the bends, and tells whether a linear model stands for F on the cell.
  bool is_flat() {
    bends_[0] = a_.bend(0);
    for (std::size_t j = 1; j < N; ++j) bends_[j] = b_.bend(j - 1);
    return bends_[0] + bends_[1] + bends_[2] <= std::max(tolerance_ / 8, noise_);
  }

  // The interval that holds the positions `part` of a side of a cell.
  static Interval parameters(Interval side, Interval part) {
    constexpr double kMargin = 4 * kRoundoff;  // Three roundings of numbers up to 1.
    return {std::max(side.low, side.low + part.low * side.width() - kMargin),
            std::min(side.high, side.low + part.high * side.width() + kMargin)};
  }

  void choose_frame() {
    chords_[0] = a_.chord(0);
    for (std::size_t j = 1; j < N; ++j) chords_[j] = -b_.chord(j - 1);
    frame_ = Frame::along(separating_directions<N>(chords_));
    for (std::size_t j = 0; j < N; ++j) gains_[j] = std::max(frame_(chords_[j]).lanes()[j], 0.0);
    slopes_a_[0] = Quad(gains_[0]) * Quad::unit(0);
    for (std::size_t j = 1; j < N; ++j) slopes_b_[j - 1] = Quad(-gains_[j]) * Quad::unit(j);
  }

  // Lane k is gain[k] s[k] + remainder, and at a solution it is within the halo of zero.
  bool clip(Cell& cell) {
    const QuadRange a = a_.remainder(frame_, slopes_a_);
    const QuadRange b = b_.remainder(frame_, slopes_b_);
    const Quad offset = frame_(offset_);
    const Lanes least = (b.low - a.high - offset - Quad(slack_)).lanes();
    const Lanes most = (b.high - a.low - offset + Quad(slack_)).lanes();
    for (std::size_t k = 0; k < least.size(); ++k) {
      if (least[k] > gains_[k] || most[k] < 0) return false;
    }
    for (std::size_t k = 0; k < N; ++k) {
      cell[k] = parameters(searched_[k], {least[k] > 0 ? least[k] / gains_[k] : 0,
                                          most[k] < gains_[k] ? most[k] / gains_[k] : 1});
    }
    return true;
  }

  // Krawczyk's E for the map s -> lane k / gain[k].
  Matrix deviation() {
    std::array<Lanes, N> columns{};
    columns[0] = a_.slope_deviations(slopes_a_)[0].lanes();
    if constexpr (N > 1) {
      const auto of_b = b_.slope_deviations(slopes_b_);
      for (std::size_t j = 1; j < N; ++j) columns[j] = of_b[j - 1].lanes();
    }
    Matrix result{};
    for (std::size_t k = 0; k < N; ++k) {
      const double inverse = padded(1 / gains_[k]);
      for (std::size_t j = 0; j < N; ++j) result[k][j] = columns[j][k] * inverse;
    }
    return result;
  }

  [[nodiscard]] Sample sample(const Point& x) const {
    const Jet a = evaluate<1>(patch_a_, x.data());
    const Jet b = evaluate<N - 1>(patch_b_, x.data() + 1);
    Sample result;
    result.tangents = {a.slopes[0], -b.slopes[0], -b.slopes[1]};
    result.residual = frame_(offset_ + a.point - b.point).lanes();
    result.error =
        a.error + b.error + offset_noise_ + 16 * kRoundoff * (patch_a_.size() + patch_b_.size());
    Columns seen;
    result.converged = true;
    for (std::size_t j = 0; j < N; ++j) {
      seen[j] = frame_(result.tangents[j]).xyz();
      result.converged = result.converged && std::abs(result.residual[j]) <= result.error;
    }
    result.step = solve_small<N>(seen, Pole{result.residual}.weighted());
    return result;
  }

  // Sets `around` to hold every point of the inflated cell at which the first N lanes are within
  // `allowance` of zero.
  bool confine_around(const Point& x, const Sample& at, double allowance, Cell& around) const {
    Point residual{};
    Point radius{};
    for (std::size_t k = 0; k < N; ++k) {
      residual[k] = padded((std::abs(at.residual[k]) + at.error + allowance) / gains_[k]);
    }
    if (!proof_ || !proof_->radius(residual, radius)) return false;
    for (std::size_t j = 0; j < N; ++j) {
      around[j] = widened(x[j], padded(radius[j] * searched_[j].width()));
    }
    return true;
  }

  bool account_for_root(const Point& x, const Sample& at, const std::array<Interval, N>& region,
                        const Cell& cell) {
    PatchHit root;
    if (!confine_around(x, at, 0, root.enclosure)) return false;
    if (!confine_around(x, at, band_, root.reach)) return false;
    bool belongs = true;
    for (std::size_t j = 0; j < N; ++j) {
      root.reach[j] = intersection(root.reach[j], cell[j]);
      if (root.reach[j].is_empty()) return true;
      belongs =
          belongs && region[j].contains(root.enclosure[j]) && cell[j].meets(root.enclosure[j]);
    }
    // Otherwise the cell may hold a near miss, which is for `settle` to measure.
    const double rounding = 4 * at.error + 16 * kRoundoff * length(patch_a_.origin());
    for (std::size_t k = N; k < 3; ++k) {
      belongs = belongs && std::abs(at.residual[k]) <= std::min(rounding, tolerance_ + noise_);
    }
    if (!belongs) return false;

    for (std::size_t j = 0; j < N; ++j) {
      const Interval inside = intersection(root.enclosure[j], {0, 1});
      root.at[j] = std::clamp(x[j] - at.step[j], inside.low, inside.high);
    }
    root.proved = true;
    root.sense = sense_of<N>(at.tangents);
    if (!sharpen_reach(at.tangents, root)) {
      if (!is_flat()) return false;
      cut_reach(linear_model(), searched_, root);
    }
    record_root(root);
    return true;
  }

  // The proved reach can be many times too wide, which would merge the two sides of a thin wall.
  // Where it is a speck of the cell, F is as good as linear there and the tangents give its size.
  // False: the reach may be much too wide, and only a flat cell tells it.
  bool sharpen_reach(const Columns& tangents, PatchHit& root) const {
    const std::array<Vec3, 4> rows = separating_directions<N>(tangents);
    Cell reach;
    bool is_tiny = true;
    bool is_tight = true;
    bool is_long = false;
    bool leaves_patch = false;
    for (std::size_t j = 0; j < N; ++j) {
      const double radius = slack_ * length(rows[j]) / std::abs(dot(rows[j], tangents[j]));
      is_tiny = is_tiny && radius < kInflation * searched_[j].width();
      is_tight = is_tight && root.reach[j].width() <= 4 * radius;
      is_long = is_long || radius * length(tangents[j]) > kLongReach * slack_;
      leaves_patch = leaves_patch || radius > std::min(root.at[j], 1 - root.at[j]);
      reach[j] = {std::max(root.at[j] - radius, 0.0), std::min(root.at[j] + radius, 1.0)};
    }
    // The tangents know nothing of the patches' ends, past which the operands are not in contact.
    const bool must_be_cut = is_long && leaves_patch;
    if (!is_tiny) return is_tight && !must_be_cut;
    root.reach = reach;
    if (must_be_cut) cut_reach(tangent_model(tangents, root), reach, root);
    return true;
  }

  // F on a root's reach, if that is a speck.
  [[nodiscard]] LinearModel tangent_model(const Columns& tangents, const PatchHit& root) const {
    LinearModel model{{}, {}, N, noise_};
    for (std::size_t j = 0; j < N; ++j) {
      model.corner = model.corner + (root.reach[j].low - root.at[j]) * tangents[j];
      model.chords[j] = root.reach[j].width() * tangents[j];
    }
    return model;
  }

  [[nodiscard]] LinearModel linear_model() const {
    const double bend = bends_[0] + bends_[1] + bends_[2];
    return {offset_ + a_.corner() - b_.corner(), chords_, N, padded(bend + noise_)};
  }

  // Keeps the part of a root's reach in which the model, which stands for F on `cell`, is in
  // contact.
  void cut_reach(const LinearModel& model, const Cell& cell, PatchHit& root) const {
    Cell part;
    std::fill_n(part.begin(), N, Interval(0, 1));
    const bool has_contact = confine(model, {}, band_, part);
    for (std::size_t j = 0; j < N; ++j) {
      const Interval kept = has_contact ? parameters(cell[j], part[j]) : Interval::empty();
      root.reach[j] = hull(intersection(root.reach[j], kept), root.at[j]);
    }
  }

  // A root on a split plane is proved from both sides.
  void record_root(const PatchHit& root) {
    for (PatchHit& known : found_) {
      if (known.proved && std::ranges::equal(known.enclosure, root.enclosure, &Interval::meets)) {
        for (std::size_t j = 0; j < N; ++j) known.reach[j] = hull(known.reach[j], root.reach[j]);
        return;
      }
    }
    found_.push_back(root);
  }

  void record_contact(const Approach& approach, const Cell& part, bool is_near_miss) {
    PatchHit contact;
    contact.is_near_miss = is_near_miss;
    Point x{};
    for (std::size_t j = 0; j < N; ++j) {
      const Interval side = searched_[j];
      x[j] = std::min(side.low + approach.at[j] * side.width(), side.high);
      contact.at[j] = x[j];
      contact.reach[j] = hull(parameters(searched_[j], part[j]), x[j]);
    }
    contact.enclosure = contact.reach;
    contact.gap = length(offset_ + evaluate<1>(patch_a_, x.data()).point -
                         evaluate<N - 1>(patch_b_, x.data() + 1).point);
    x.fill(1);
    Point radius{};
    if (proof_ && proof_->radius(x, radius)) contact.sense = sense_of<N>(chords_);
    if (contact.sense == Vec3{} && !is_near_miss) --limit_.contacts;
    found_.push_back(contact);
  }

  const Patch& patch_a_;
  const Patch& patch_b_;
  Subpatch<1> a_;
  Subpatch<N - 1> b_;
  Vec3 offset_;  // F = offset + a - b, with both leaves relative to their origins.
  double offset_noise_;
  double noise_;  // The error of a point of F's nets, in any frame.
  double tolerance_;
  double band_;
  double slack_;
  PauseLimits limit_;
  std::vector<PatchHit>& found_;
  std::size_t boxes_ = 0;
  std::size_t near_misses_ = 0;

  // The cell as it was before `contract`, and what is known on it.
  Cell searched_;
  Columns chords_;
  Frame frame_{};
  Lanes gains_{};
  std::array<Quad, 1> slopes_a_{};
  std::array<Quad, N - 1> slopes_b_{};
  std::optional<Krawczyk<Matrix, Point>> proof_;
  std::array<double, 3> bends_{};
};

}  // namespace rootbox::solver::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
