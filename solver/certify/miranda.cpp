// Existence by Miranda's theorem: G has a root in a box if each G_i has opposite signs on the two
// faces across axis i. It says nothing of uniqueness, for which there are two tests here.
#include "certify/certificate.hpp"
#include "certify/krawczyk.hpp"
#include "certify/normal_cone.hpp"
#include "limits/interruption.hpp"

namespace rootbox::solver {
namespace {

class Miranda : public Certificate {
 public:
  std::optional<Box> prove(Preconditioner& system, const Point& x, Box& region) final {
    Box box;
    if (!choose_box(system, x, box) || !has_opposite_faces(system, x, box)) return std::nullopt;
    extend(region, box);
    return is_unique(system, region) ? std::optional(box) : std::nullopt;
  }

 protected:
  /// Whether G has at most one root in the region.
  virtual bool is_unique(Preconditioner& system, const Box& region) = 0;

  /// Whether |I - G'| has a spectral radius below 1 on the box, which also shows Y regular.
  bool contracts(Preconditioner& system, const Box& box) {
    Point radius;
    if (!system.deviation(box, deviation_)) return false;
    const Krawczyk<Preconditioner::Rows, Point> test(deviation_);
    Point sizes;
    for (const Interval side : box) sizes.push_back(side.width());
    return test.is_promising() && test.radius(sizes, radius);
  }

 private:
  // A little wider than the residual and than the pull of the other unknowns.
  bool choose_box(Preconditioner& system, const Point& x, Box& box) {
    if (!system.residual(x, box)) return false;
    Point radii;
    for (std::size_t i = 0; i < x.size(); ++i) {
      radii.push_back(8 * (box[i].magnitude() + 2 * kRoundoff * std::abs(x[i])) + 1e-200);
      box[i] = widened(x[i], radii[i]);
    }
    if (!system.deviation(box, deviation_)) return false;
    for (std::size_t i = 0; i < x.size(); ++i) {
      interruption_point(10 * x.size());
      for (std::size_t j = 0; j < x.size(); ++j)
        box[i] = widened(box[i], 16 * deviation_[i][j] * radii[j]);
    }
    return is_bounded(box) && contracts(system, box);
  }

  // On a face, G_i is within the other sides' pull of its value at the face's centre.
  bool has_opposite_faces(Preconditioner& system, const Point& x, const Box& box) {
    Interval value;
    for (std::size_t i = 0; i < x.size(); ++i) {
      double pull = 0;
      for (std::size_t j = 0; j < x.size(); ++j)
        pull += j == i ? 0 : deviation_[i][j] * (box[j] - x[j]).magnitude();
      Point centre = x;
      centre[i] = box[i].low;
      if (!system.residual(centre, i, value) || !(value.high < -padded(pull))) return false;
      centre[i] = box[i].high;
      if (!system.residual(centre, i, value) || !(value.low > padded(pull))) return false;
    }
    return true;
  }
};

class MirandaWithContraction final : public Miranda {
  bool is_unique(Preconditioner& system, const Box& region) override {
    return contracts(system, region);
  }
};

class MirandaWithCones final : public Miranda {
 public:
  bool is_promising(Preconditioner& system, const Box& box) override {
    return is_unique(system, box);
  }

 private:
  // Each step's gradient is the sum of its arguments', each times a slope.
  bool is_unique(Preconditioner& system, const Box& region) override {
    const Tape& tape = system.tape();
    const std::size_t n = region.size();
    Evaluator evaluator(tape);
    if (tape.rows.size() != n || !evaluator.evaluate(region) || !evaluator.is_smooth())
      return false;
    const std::span<const Interval> slopes = evaluator.slopes();
    std::vector<NormalCone> cones;
    for (const Tape::Step& step : tape.steps) {
      NormalCone cone = cones.size() < n ? NormalCone::along(cones.size(), n) : NormalCone(n);
      for (Index k = step.first; k < step.last; ++k)
        cone = cone + cones[tape.arguments[k].step].scaled(slopes[k]);
      cones.push_back(std::move(cone));
    }
    std::vector<NormalCone> of_rows;
    for (const Tape::Row& row : tape.rows) of_rows.push_back(cones[row.step]);
    return have_one_root_at_most(of_rows);
  }
};

}  // namespace

std::unique_ptr<Certificate> miranda_certificate() {
  return std::make_unique<MirandaWithContraction>();
}
std::unique_ptr<Certificate> cone_certificate() { return std::make_unique<MirandaWithCones>(); }

}  // namespace rootbox::solver
