#include "simd/kernels.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "simd/foot-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace rootbox::solver::HWY_NAMESPACE {
namespace {

HWY_FLATTEN SecondJet<Vec3> run_jet(const Patch& patch, const Parameters& at) {
  return second_jet(patch, at);
}

HWY_FLATTEN Vec3 run_point(const Patch& patch, const Parameters& at) {
  if (patch.degrees()[1] > 0) return evaluate<2>(patch, at.data()).point;
  return patch.degrees()[0] > 0 ? evaluate<1>(patch, at.data()).point
                                : evaluate<0>(patch, at.data()).point;
}

HWY_FLATTEN Parameters run_foot(const Patch& patch, const Vec3& target, const Parameters& start) {
  return foot_near(patch, target - patch.origin(), whole_square(patch), start).at;
}

HWY_FLATTEN void run_cut(const Pole* net, Degrees degrees, const Square& cell, Pole* part) {
  cut_net(net, {degrees[0], degrees[1]}, 0, cell[0], part);
  if (degrees[1] > 0 && cell[1] != Interval(0, 1))
    cut_net(part, {degrees[0], degrees[1]}, 1, cell[1], part);
}

}  // namespace
}  // namespace rootbox::solver::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rootbox::solver {

HWY_EXPORT(run_jet);
HWY_EXPORT(run_point);
HWY_EXPORT(run_foot);
HWY_EXPORT(run_cut);

Vec3 point_at(const Patch& patch, const Parameters& at) {
  return patch.origin() + HWY_DYNAMIC_DISPATCH(run_point)(patch, at);
}

Parameters nearby_foot(const Patch& patch, const Vec3& target, const Parameters& start) {
  return HWY_DYNAMIC_DISPATCH(run_foot)(patch, target, start);
}

SecondJet<Vec3> jet_at(const Patch& patch, const Parameters& at) {
  return HWY_DYNAMIC_DISPATCH(run_jet)(patch, at);
}

void cut_net_into(std::span<const Pole> net, Degrees degrees, const Square& cell,
                  std::vector<Pole>& part) {
  part.resize(net.size());
  if (!net.empty()) HWY_DYNAMIC_DISPATCH(run_cut)(net.data(), degrees, cell, part.data());
}

}  // namespace rootbox::solver
#endif
