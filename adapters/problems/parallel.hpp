#pragma once

#include <cstddef>
#include <functional>

namespace rootbox::adapters {

/// Calls `work(i)` for each i below `count`, on up to `threads` threads, each with the arithmetic
/// that the proofs assume.
void for_each_index(std::size_t count, int threads, const std::function<void(std::size_t)>& work);

}  // namespace rootbox::adapters
