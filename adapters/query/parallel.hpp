// Parallel loops over the parts of a query, or over a batch of queries.
#pragma once

#include <cstddef>
#include <functional>

#include "limits/budget.hpp"

namespace rootbox::adapters {

/// Calls `work(i)` for each i below `count`, on up to `threads` threads, each with the arithmetic
/// that the proofs assume.
void for_each_index(std::size_t count, int threads, const std::function<void(std::size_t)>& work);

/// `for_each_index` for a batch of queries under one time limit, each with its own budget. Once the
/// limit is reached, or the batch is cancelled, the remaining queries are skipped.
void for_each_until_stopped(std::size_t count, const Options& options,
                            const std::function<void(std::size_t, solver::Budget&)>& work);

}  // namespace rootbox::adapters
