// The methods by the names that the tables give them.
#pragma once

#include <array>
#include <utility>

#include "rootbox/options.hpp"

namespace rootbox::testing {

inline constexpr std::array kNamedMethods{
    std::pair{"auto", Method::automatic},
    std::pair{"bernstein-lp", Method::bernstein_lp},
    std::pair{"hyperplane", Method::hyperplane},
    std::pair{"naive-lp", Method::naive_lp},
    std::pair{"projected-polyhedron", Method::projected_polyhedron},
    std::pair{"box-consistency", Method::box_consistency},
    std::pair{"cones", Method::cones},
    std::pair{"interval", Method::interval}};

}  // namespace rootbox::testing
