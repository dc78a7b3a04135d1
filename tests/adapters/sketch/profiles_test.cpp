// Random profiles as people draw them, with each dimension edited. The right answers come from a
// ruler-and-compass construction of each profile, repeated in small steps of the dimension.
#include <functional>
#include <map>

#include "adapters/sketch/sketches.hpp"
#include "support/random.hpp"

namespace rootbox::testing {
namespace {

using Values = std::vector<double>;

// Constructs a profile from its dimensions, and states its constraints.
class Construction {
 public:
  explicit Construction(Values values) : values_(std::move(values)) {}

  [[nodiscard]] double operator[](std::size_t k) const { return values_[k]; }
  [[nodiscard]] std::size_t size() const { return values_.size(); }

  std::string point(const gp_XY& at) {
    points.push_back(at);
    return "P" + std::to_string(points.size() - 1);
  }
  std::string line(const std::string& from, const std::string& to) {
    steps_.emplace_back([=](Sketch& s) { s.add_line(from + to, from, to); });
    return from + to;
  }
  std::string arc(const std::string& centre, const std::string& from, const std::string& to) {
    steps_.emplace_back([=](Sketch& s) { s.add_arc("round" + centre, centre, from, to); });
    return "round" + centre;
  }
  void constrain(Type type, const Ids& on) {
    steps_.emplace_back([=](Sketch& s) { s.add_constraint({type, on}); });
  }
  void dimension(Type type, const Ids& on, std::size_t k) {
    steps_.emplace_back([=, value = values_[k]](Sketch& s) {
      s.add_constraint({type, on, value, "d" + std::to_string(k)});
    });
  }
  // The construction is impossible, or a part has turned round, unless this length is positive.
  void require(double length) { margin = std::min(margin, length); }

  [[nodiscard]] TestSketch sketch() const {
    TestSketch s;
    for (std::size_t i = 0; i < points.size(); ++i)
      s.add_point("P" + std::to_string(i), gp_Pnt2d(points[i]));
    s.constrain(Type::fixed, {"P0"});
    for (const auto& step : steps_) step(s);
    return s;
  }

  std::vector<gp_XY> points;
  double margin = 1e9;

 private:
  Values values_;
  std::vector<std::function<void(Sketch&)>> steps_;
};

gp_XY towards(double degrees) { return {std::cos(degrees * kDegree), std::sin(degrees * kDegree)}; }
gp_XY left_of(const gp_XY& v) { return {-v.Y(), v.X()}; }

// A polyline with a fillet at each corner, turning left and right in turn. Each leg has its length
// from corner to corner, and each corner its turn and its radius.
void filleted_chain(Construction& c) {
  gp_XY corner(0, 0);
  double heading = 0;
  double used = 0;  // Of the leg, by the last fillet.
  std::string corner_id = c.point(corner);
  std::string start = corner_id;
  std::string leg;
  std::string fillet;
  for (std::size_t k = 0; k < c.size(); k += 3) {
    const bool is_last = k + 1 == c.size();
    const double side = k % 2 == 0 ? 1 : -1;
    const double cut = is_last ? 0 : c[k + 2] * std::tan(c[k + 1] * kDegree / 2);
    if (!is_last) c.require(180 - c[k + 1]);
    c.require(c[k] - used - cut);
    corner += c[k] * towards(heading);
    const std::string next_id = c.point(corner);
    const std::string next_leg = c.line(corner_id, next_id);
    c.dimension(Type::distance, {next_leg}, k);
    k == 0 ? c.constrain(Type::horizontal, {next_leg})
           : c.dimension(Type::angle, {leg, next_leg}, k - 2);
    const gp_XY end = corner - cut * towards(heading);
    const std::string end_id = is_last ? next_id : c.point(end);
    const std::string line = c.line(start, end_id);
    if (k > 0) c.constrain(Type::on, {start, next_leg});
    if (k > 0) c.constrain(Type::tangent, {line, fillet});
    if (is_last) break;
    c.constrain(Type::on, {end_id, next_leg});
    const std::string centre = c.point(end + side * c[k + 2] * left_of(towards(heading)));
    heading += side * c[k + 1];
    start = c.point(corner + cut * towards(heading));
    fillet = side > 0 ? c.arc(centre, end_id, start) : c.arc(centre, start, end_id);
    c.constrain(Type::tangent, {line, fillet});
    c.dimension(Type::radius, {fillet}, k + 2);
    used = cut;
    corner_id = next_id;
    leg = next_leg;
  }
}

// Two arcs and their outer tangents: the centres' distance and its angle, and the two radii.
void tapered_slot(Construction& c) {
  const double difference = c[2] - c[3];
  c.require(c[0] - std::abs(difference));
  const double spread = std::acos(std::clamp(difference / c[0], -1.0, 1.0)) / kDegree;
  const gp_XY far = c[0] * towards(c[1]);
  const std::string a = c.point({0, 0});
  const std::string b = c.point(far);
  std::array<std::array<std::string, 2>, 2> ends;
  for (std::size_t k = 0; k < 2; ++k) {
    const gp_XY normal = towards(c[1] + (k == 0 ? spread : -spread));
    ends[k] = {c.point(c[2] * normal), c.point(far + c[3] * normal)};
  }
  const std::array arcs{c.arc(a, ends[0][0], ends[1][0]), c.arc(b, ends[1][1], ends[0][1])};
  for (std::size_t k = 0; k < 2; ++k) {
    const std::string side = c.line(ends[k][0], ends[k][1]);
    for (const std::string& arc : arcs) c.constrain(Type::tangent, {side, arc});
    c.dimension(Type::radius, {arcs[k]}, 2 + k);
  }
  const std::string axis = c.line(a, b);
  c.dimension(Type::distance, {axis}, 0);
  c.dimension(Type::angle, {axis}, 1);
}

// A rack of equal teeth, whose two flanks have their lengths, on a base of equal pitches.
void rack(Construction& c) {
  constexpr int kTeeth = 5;
  c.require(std::min({c[1] + c[2] - c[0], c[0] + c[1] - c[2], c[0] + c[2] - c[1]}));
  const double x = (c[0] * c[0] + c[1] * c[1] - c[2] * c[2]) / (2 * c[0]);
  const double y = std::sqrt(std::max(0.0, c[1] * c[1] - x * x));
  std::string root = c.point({0, 0});
  std::array<std::string, 3> last;
  for (int i = 0; i < kTeeth; ++i) {
    const std::string tip = c.point({i * c[0] + x, y});
    const std::string next = c.point({(i + 1) * c[0], 0});
    const std::array lines{c.line(root, next), c.line(root, tip), c.line(tip, next)};
    c.constrain(Type::horizontal, {lines[0]});
    for (std::size_t k = 0; k < 3; ++k)
      i == 0 ? c.dimension(Type::distance, {lines[k]}, k)
             : c.constrain(Type::equal, {last[k], lines[k]});
    last = lines;
    root = next;
  }
}

using Profile = void (*)(Construction&);

Construction constructed(Profile profile, const Values& values) {
  Construction construction(values);
  profile(construction);
  return construction;
}

struct Counts {
  int followed = 0;
  int limited = 0;
};

void check_edit(Profile profile, const Values& drawn, std::size_t k, double value, Counts& counts) {
  constexpr int kSteps = 200;
  constexpr double kClearMargin =
      0.02;  // An edit that ends nearer to its limit may count as either.
  const std::string id = "d" + std::to_string(k);
  SCOPED_TRACE(id + " from " + std::to_string(drawn[k]) + " to " + std::to_string(value));
  Values values = drawn;
  double reached = drawn[k];
  bool is_followed = true;
  for (int step = 1; step <= kSteps && is_followed; ++step) {
    values[k] = std::lerp(drawn[k], value, static_cast<double>(step) / kSteps);
    is_followed = constructed(profile, values).margin > 0;
    if (is_followed) reached = values[k];
  }
  const Construction end = constructed(profile, values);
  if (is_followed && end.margin < kClearMargin) return;
  TestSketch s = constructed(profile, drawn).sketch();
  const SketchResult result = s.set_value(id, value);
  ASSERT_NE(result.status, SketchStatus::stopped);
  ++(is_followed ? counts.followed : counts.limited);
  EXPECT_EQ(result.status == SketchStatus::solved && !result.jumped, is_followed);
  ASSERT_EQ(result.limit.has_value(), !is_followed);
  if (result.limit) {
    EXPECT_NEAR(result.limit->values.at(id), reached, 1.5 * std::abs(value - drawn[k]) / kSteps);
    return;
  }
  EXPECT_TRUE(result.certified);
  for (std::size_t i = 0; i < end.points.size(); ++i)
    EXPECT_THAT(s["P" + std::to_string(i)], IsAt(end.points[i].X(), end.points[i].Y()));
}

void check_edits(Profile profile, const std::function<Values(Random&)>& draw, std::uint64_t seed) {
  constexpr int kProfiles = 8;
  Random random(seed);
  Counts counts;
  for (int count = 0; count < kProfiles;) {
    const Values drawn = draw(random);
    if (constructed(profile, drawn).margin < 1) continue;
    SCOPED_TRACE(constructed(profile, drawn).sketch().json());
    ++count;
    for (std::size_t k = 0; k < drawn.size(); ++k) {
      for (const double factor : {random.between(0.1, 0.9), 2.0, random.between(1.1, 4)})
        check_edit(profile, drawn, k, factor * drawn[k], counts);
    }
  }
  EXPECT_GT(counts.followed, kProfiles);
  EXPECT_GT(counts.limited, 0);
}

TEST(SketchProfile, AChainOfLinesAndFilletsFollowsItsConstruction) {
  check_edits(
      filleted_chain,
      [](Random& random) {
        Values values{random.between(5, 30)};
        for (int corner = random.whole(1, 3); corner > 0; --corner)
          values.insert(values.end(),
                        {random.between(20, 110), random.between(1, 6), random.between(5, 30)});
        return values;
      },
      64);
}

TEST(SketchProfile, ASlotFollowsItsConstruction) {
  check_edits(
      tapered_slot,
      [](Random& random) {
        return Values{random.between(5, 20), random.between(5, 170), random.between(1, 10),
                      random.between(1, 10)};
      },
      65);
}

TEST(SketchProfile, APatternOfEqualPartsFollowsItsConstruction) {
  check_edits(
      rack,
      [](Random& random) {
        return Values{random.between(3, 10), random.between(3, 10), random.between(3, 10)};
      },
      66);
}

}  // namespace
}  // namespace rootbox::testing
