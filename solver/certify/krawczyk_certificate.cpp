// Krawczyk's test (certify/krawczyk.hpp) as a Certificate, with Rump's epsilon-inflation: a region
// that fails to hold the root's enclosure is enlarged and tried again.
#include "certify/certificate.hpp"
#include "certify/krawczyk.hpp"

namespace rootbox::solver {
namespace {

using Test = Krawczyk<Preconditioner::Rows, Point>;

class KrawczykCertificate final : public Certificate {
 public:
  std::optional<Box> prove(Preconditioner& system, const Point& x, Box& region) override {
    // A region that contraction has left as thin as the rounding errors must grow to hold the root.
    constexpr int kMostInflations = 3;
    // In widths of the enclosure: room for the next enclosure, which grows with the region.
    constexpr double kInflation = 4;
    Box enclosure;
    if (!system.residual(x, enclosure)) return std::nullopt;
    Point residual;
    for (const Interval value : enclosure) residual.push_back(value.magnitude());
    Point radius;
    for (int inflation = 0; inflation < kMostInflations; ++inflation) {
      if (!system.deviation(region, deviation_)) break;
      const Test test(deviation_);
      if (!test.is_promising() || !test.radius(residual, radius)) break;
      for (std::size_t i = 0; i < x.size(); ++i) enclosure[i] = widened(x[i], radius[i]);
      if (contains(region, enclosure)) return enclosure;
      for (std::size_t i = 0; i < x.size(); ++i) {
        region[i] = hull(region[i], widened(enclosure[i], kInflation * enclosure[i].width()));
      }
    }
    return std::nullopt;
  }
};

}  // namespace

bool Certificate::is_promising(Preconditioner& system, const Box& box) {
  return system.invert_jacobian(box) && system.deviation(box, deviation_) &&
         Test(deviation_).is_promising();
}

std::unique_ptr<Certificate> krawczyk_certificate() {
  return std::make_unique<KrawczykCertificate>();
}

}  // namespace rootbox::solver
