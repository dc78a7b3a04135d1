// The queries `extrema` and `ray_traps`: the stationary points of the distance of two models, and
// the closed paths of a ray between mirrors.
#pragma once

#include <optional>
#include <span>

#include "rootbox/extrema.hpp"
#include "topology/model.hpp"

namespace rootbox::adapters {

Extrema extrema(const Model& a, const Model& b, const Options& options,
                std::optional<Method> method = {});
RayTraps ray_traps(std::span<const Model* const> mirrors, const Options& options,
                   std::optional<Method> method = {});

}  // namespace rootbox::adapters
