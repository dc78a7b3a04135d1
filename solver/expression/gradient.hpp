#pragma once

#include <map>

#include "expression/graph.hpp"

namespace rootbox::solver {

/// The derivative of `f` with respect to each unknown that it holds, by the unknown's node. They
/// are added to f's graph, and are valid where f is smooth.
std::map<Index, Expression> gradient(const Expression& f);

}  // namespace rootbox::solver
