// Existence by Miranda's theorem (1940), preconditioned as by Moore and Kioustelidis (1980): G has
// a root in a box if each G_i has opposite signs on the two faces across axis i. The theorem says
// nothing of uniqueness, which comes from a contraction test or from normal cones.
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
    if (!choose_box(system, x, box) || !has_opposite_signs(system, x, box)) return std::nullopt;
    extend(region, box);
    return is_unique(system, region) ? std::optional(box) : std::nullopt;
  }

 protected:
  /// Whether G has at most one root in the region.
  virtual bool is_unique(Preconditioner& system, const Box& region) = 0;

  /// Whether |I - G'| has a spectral radius below 1 on the box, which also shows Y regular.
  bool is_contraction(Preconditioner& system, const Box& box) {
    Point radius;
    if (!system.deviation(box, deviation_)) return false;
    const Krawczyk<Preconditioner::Rows, Point> test(deviation_);
    Point sizes;
    for (const Interval side : box) sizes.push_back(side.width());
    return test.is_promising() && test.radius(sizes, radius);
  }

 private:
  // Chooses a small box round x on whose faces G should have the right signs. On success,
  // `deviation_` bounds |I - G'| on that box.
  bool choose_box(Preconditioner& system, const Point& x, Box& box) {
    // Each radius must outweigh the residual, the rounding of x, and the coupling to the other
    // unknowns. Larger factors make the signs surer and the root's box wider.
    constexpr double kInflation = 8;
    constexpr double kCouplingInflation = 16;
    constexpr double kLeastRadius = 1e-200;  // For an exact root at zero.
    constexpr std::size_t kWorkPerEntry = 10;
    if (!system.residual(x, box)) return false;
    Point radii;
    for (std::size_t i = 0; i < x.size(); ++i) {
      radii.push_back(kInflation * (box[i].magnitude() + 2 * kRoundoff * std::abs(x[i])) +
                      kLeastRadius);
      box[i] = widened(x[i], radii[i]);
    }
    if (!system.deviation(box, deviation_)) return false;
    for (std::size_t i = 0; i < x.size(); ++i) {
      interruption_point(kWorkPerEntry * x.size());
      for (std::size_t j = 0; j < x.size(); ++j)
        box[i] = widened(box[i], kCouplingInflation * deviation_[i][j] * radii[j]);
    }
    return is_bounded(box) && is_contraction(system, box);
  }

  // By the mean value theorem, G_i on a face differs from its value at the face's centre by at most
  // `coupling`. `deviation_` must bound |I - G'| on the box.
  bool has_opposite_signs(Preconditioner& system, const Point& x, const Box& box) {
    Interval value;
    for (std::size_t i = 0; i < x.size(); ++i) {
      double coupling = 0;
      for (std::size_t j = 0; j < x.size(); ++j)
        coupling += j == i ? 0 : deviation_[i][j] * (box[j] - x[j]).magnitude();
      Point centre = x;
      centre[i] = box[i].low;
      if (!system.residual(centre, i, value) || !(value.high < -padded(coupling))) return false;
      centre[i] = box[i].high;
      if (!system.residual(centre, i, value) || !(value.low > padded(coupling))) return false;
    }
    return true;
  }
};

class MirandaWithContraction final : public Miranda {
  bool is_unique(Preconditioner& system, const Box& region) override {
    return is_contraction(system, region);
  }
};

class MirandaWithCones final : public Miranda {
 public:
  bool is_promising(Preconditioner& system, const Box& box) override {
    return is_unique(system, box);
  }

 private:
  // Builds the normal cones by the chain rule: each step's gradient is the sum of its arguments'
  // gradients, each times a partial derivative.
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
