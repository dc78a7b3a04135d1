// The methods that take geometry, as the parameter of a test.
#pragma once

#include <gtest/gtest.h>

#include <array>
#include <string>

#include "rootbox/options.hpp"

namespace rootbox::testing {

inline constexpr std::array kMethods{
    Method::automatic,    Method::hyperplane,      Method::naive_lp, Method::projected_polyhedron,
    Method::bernstein_lp, Method::box_consistency, Method::cones};

inline std::string method_name(const ::testing::TestParamInfo<Method>& info) {
  constexpr std::array kNames{"Auto",        "Hyperplane",     "NaiveLp", "ProjectedPolyhedron",
                              "BernsteinLp", "BoxConsistency", "Cones"};
  return kNames.at(info.index);
}

inline Options with(Method method) {
  Options options;
  options.method = method;
  return options;
}

}  // namespace rootbox::testing
