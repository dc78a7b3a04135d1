#pragma once

#include <benchmark/benchmark.h>

#include <cstddef>

namespace rootbox::testing {

/// Times `batch()`, which answers `queries` queries and returns the number of hits.
template <class Batch>
void run_batch(benchmark::State& state, std::size_t queries, Batch batch) {
  using benchmark::Counter;
  for ([[maybe_unused]] auto iteration : state)
    state.counters["hits"] = static_cast<double>(batch());
  state.counters["per_query"] =
      Counter(static_cast<double>(queries), Counter::kIsIterationInvariantRate | Counter::kInvert);
}

}  // namespace rootbox::testing
