#include "clash/clashes.hpp"

#include <algorithm>
#include <cmath>
#include <mutex>
#include <tuple>

#include "clash/broad_phase.hpp"
#include "clash/verdict.hpp"
#include "geometry/read/failure.hpp"
#include "interval/floating_point_scope.hpp"
#include "query/parallel.hpp"
#include "rootbox/error.hpp"
#include "section/section_face.hpp"

namespace rootbox::adapters {
namespace {

void validate(double gap, const ClashOptions& options) {
  solver::validate(options);
  if (!(gap >= 0 && std::isfinite(gap)))
    throw Error("the gap must be a finite number, and not negative");
  if (!(options.allow >= 0 && std::isfinite(options.allow)))
    throw Error("the allowed depth must be a finite number, and not negative");
  if (!(options.pair_time_limit > 0)) throw Error("the time limit of a pair must be positive");
}

// Checks the arrangements on all threads. The first pass gives each a short time, so that under a
// time limit the hard ones cannot starve the others.
class NarrowPhase {
 public:
  NarrowPhase(std::span<const Arrangement> arrangements, const ClashQuery& query,
              const ClashOptions& options, solver::Budget& budget)
      : arrangements_(arrangements),
        query_(query),
        options_(options),
        budget_(budget),
        is_done_(arrangements.size()) {}

  std::vector<std::optional<Verdict>> run() && {
    constexpr double kFirstSeconds = 0.25;
    for (const Arrangement& arrangement : arrangements_) {
      const Vec3 point = middle(arrangement.fixed->bounds());
      verdicts_.emplace_back(Verdict{Relation::unknown, {point, point}});
    }
    if (options_.time_limit && kFirstSeconds < options_.pair_time_limit) run_pass(kFirstSeconds);
    run_pass(options_.pair_time_limit);
    budget_.count(boxes_);
    return std::move(verdicts_);
  }

 private:
  void run_pass(double seconds) {
    for_each_index(arrangements_.size(), options_.threads, [&](std::size_t i) {
      solver::Budget whole = budget_;
      if (is_done_[i] != 0 || whole.poll()) return;
      Options own;
      own.time_limit = seconds;
      own.cancelled = [&] { return whole.poll(); };
      solver::Budget budget(own);
      const std::optional<Verdict> verdict = check(arrangements_[i], budget);
      if (!verdict || verdict->relation != Relation::unknown ||
          verdicts_[i].value_or(Verdict()).relation == Relation::unknown)
        verdicts_[i] = verdict;
      const std::scoped_lock lock(mutex_);
      boxes_ += budget.boxes();
      if (budget.is_stopped() && seconds < options_.pair_time_limit) return;
      is_done_[i] = 1;
      if (options_.on_pair) options_.on_pair(++done_, arrangements_.size());
    });
  }

  // An open solid has no inside, so only the boxes can clear it.
  std::optional<Verdict> check(const Arrangement& arrangement, solver::Budget& budget) const {
    const Model moved(std::span(&arrangement.moved, 1));
    if (!meets(widened(moved.bounds(), query_.gap + 2 * query_.tolerance),
               arrangement.fixed->bounds()))
      return std::nullopt;
    if (!arrangement.has_open_solid)
      return verdict_of({arrangement.fixed.get(), &moved}, query_, budget);
    return Verdict{Relation::unknown, {middle(moved.bounds()), middle(moved.bounds())}};
  }

  std::span<const Arrangement> arrangements_;
  const ClashQuery& query_;
  const ClashOptions& options_;
  solver::Budget& budget_;
  std::vector<std::optional<Verdict>> verdicts_;
  std::vector<std::uint8_t> is_done_;
  std::mutex mutex_;
  std::size_t done_ = 0;
  std::uint64_t boxes_ = 0;
};

Box3 common_part(const Box3& a, const Box3& b) {
  return {intersection(a.x, b.x), intersection(a.y, b.y), intersection(a.z, b.z)};
}

// The overlap lies in the box round its boundary, which lies on the faces of each solid within the
// other's box.
Box3 bounds_of_overlap(const PlacedSolid& a, const PlacedSolid& b, const Vec3& point) {
  const Box3 both = common_part(a.bounds, b.bounds);
  Box3 box = box_of(point);
  if (!is_bounded(both)) return box;
  for (const PlacedSolid* solid : {&a, &b}) {
    const Model model(std::span(&solid->instance, 1));
    model.find_elements(BoxVolume{solver::CentredBox::around(both)}, [&](std::size_t element) {
      if (meets(model.bounds(element), both))
        box = hull(box, common_part(model.bounds(element), both));
    });
  }
  return box;
}

Clash clash_of(const PlacedSolid& fixed, const PlacedSolid& moved, const Verdict& verdict) {
  const auto placed = [&](const Vec3& p) {
    return gp_Pnt(p.x, p.y, p.z).Transformed(fixed.instance.location.Transformation());
  };
  const gp_Pnt point = placed(0.5 * (verdict.points[0] + verdict.points[1]));
  Clash clash{fixed.part, moved.part,    verdict.relation,          verdict.distance,
              point,      verdict.depth, placed(verdict.points[0]), placed(verdict.points[1]),
              point,      point};
  if (verdict.relation == Relation::interfering || verdict.relation == Relation::unknown) {
    const Box3 box = bounds_of_overlap(fixed, moved, {point.X(), point.Y(), point.Z()});
    clash.low = {box.x.low, box.y.low, box.z.low};
    clash.high = {box.x.high, box.y.high, box.z.high};
  }
  return clash;
}

Clashes check_all(std::span<const Assembly* const> operands, const ClashQuery& query,
                  const ClashOptions& options) {
  solver::Budget budget(options);
  const std::vector<PlacedSolid> solids = read_solids(operands, options.threads);
  BroadPhase broad = find_candidates(solids, query.gap + 2 * query.tolerance, query.tolerance);
  const std::vector<std::optional<Verdict>> verdicts =
      NarrowPhase(broad.arrangements, query, options, budget).run();
  std::erase_if(broad.pairs,
                [&](const CandidatePair& pair) { return !verdicts[pair.arrangement]; });
  std::ranges::sort(broad.pairs, {}, [&](const CandidatePair& pair) {
    const Verdict& verdict = verdicts[pair.arrangement].value();
    return std::tuple(verdict.relation, -verdict.depth, verdict.distance,
                      std::ranges::min(pair.solids), std::ranges::max(pair.solids));
  });
  Clashes result;

  for (const auto& [pair, arrangement] : broad.pairs) {
    Clash& clash = result.pairs.emplace_back(
        clash_of(solids[pair[0]], solids[pair[1]], verdicts[arrangement].value()));
    if (pair[0] > pair[1]) {
      std::swap(clash.a, clash.b);
      std::swap(clash.on_a, clash.on_b);
    }
    result.complete = result.complete && clash.relation != Relation::unknown;
  }
  for (const PlacedSolid& solid : solids) {
    if (solid.is_open) result.open.push_back(solid.part);
    if (solid.is_loose()) continue;
    ++result.solids;
    result.complete = result.complete && !solid.is_open;
  }
  result.stats = budget.stats();
  return result;
}

}  // namespace

Clashes clashes(const Assembly& a, const Assembly* b, double gap, const ClashOptions& options) {
  const solver::FloatingPointScope scope;
  validate(gap, options);
  const std::array operands{&a, b};
  try {
    return check_all(std::span(operands).first(b != nullptr ? 2 : 1),
                     {options.tolerance.value_or(kDefaultTolerance), gap, options.allow}, options);
  } catch (const Standard_Failure& failure) {
    throw Error("OCCT cannot read the geometry: " + message_of(failure));
  }
}

}  // namespace rootbox::adapters
