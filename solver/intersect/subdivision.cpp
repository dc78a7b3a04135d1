// Compiles the intersection problem once for each instruction set, and picks one at run time.
#include "intersect/subdivision.hpp"

#include "search/branch_and_prune.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "intersect/subdivision.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "intersect/intersection_problem-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace rootbox::solver::HWY_NAMESPACE {
namespace {

// Flattening compiles the shared search, certificate and Newton loop for this instruction set too.
template <std::size_t N>
HWY_FLATTEN void run(const Patch& a, const Patch& b, double tolerance, PauseLimits limit,
                     Budget& budget, std::vector<PatchHit>& found, std::vector<Cell>& cells) {
  IntersectionProblem<N> problem(a, b, tolerance, limit, found);
  search(problem, cells, budget);
}

void find_hits(const Patch& a, const Patch& b, double tolerance, PauseLimits limit, Budget& budget,
               std::vector<PatchHit>& found, std::vector<Cell>& cells) {
  if (b.degrees()[1] > 0) {
    run<3>(a, b, tolerance, limit, budget, found, cells);
  } else if (b.degrees()[0] > 0) {
    run<2>(a, b, tolerance, limit, budget, found, cells);
  } else {
    run<1>(a, b, tolerance, limit, budget, found, cells);
  }
}

const char* target_name() { return hwy::TargetName(HWY_TARGET); }

}  // namespace
}  // namespace rootbox::solver::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rootbox::solver {

HWY_EXPORT(find_hits);
HWY_EXPORT(target_name);

void search_cells(const Patch& a, const Patch& b, double tolerance, PauseLimits limit,
                  Budget& budget, std::vector<PatchHit>& found, std::vector<Cell>& cells) {
  HWY_DYNAMIC_DISPATCH(find_hits)(a, b, tolerance, limit, budget, found, cells);
}

const char* instruction_set() { return HWY_DYNAMIC_DISPATCH(target_name)(); }

}  // namespace rootbox::solver
#endif
