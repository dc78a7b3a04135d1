#include "algebra/elimination.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "algebra/elimination.cpp"
#include <hwy/foreach_target.h>  // Before highway.h.
//
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace rootbox::solver::HWY_NAMESPACE {

void substitute(std::span<double> lines, std::size_t column, std::span<const double> form) {
  namespace hn = hwy::HWY_NAMESPACE;
  const hn::CappedTag<double, kEliminationLanes> tag;
  for (std::size_t start = 0; start < lines.size(); start += form.size()) {
    double* line = lines.data() + start;
    const double factor = line[column];
    if (factor == 0) continue;
    for (std::size_t k = 0; k < form.size(); k += hn::Lanes(tag)) {
      hn::StoreU(hn::Add(hn::LoadU(tag, line + k),
                         hn::Mul(hn::Set(tag, factor), hn::LoadU(tag, form.data() + k))),
                 tag, line + k);
    }
    line[column] = factor * form[column];
  }
}

}  // namespace rootbox::solver::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rootbox::solver {

HWY_EXPORT(substitute);

void substitute(std::span<double> lines, std::size_t column, std::span<const double> form) {
  HWY_DYNAMIC_DISPATCH(substitute)(lines, column, form);
}

}  // namespace rootbox::solver
#endif
