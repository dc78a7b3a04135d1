// Times a batch of queries with Google Benchmark, and reports the cost of each.
#pragma once

#include <benchmark/benchmark.h>

#include <cstddef>
#include <cstdint>

namespace rootbox::testing {

/// Times `batch()`, which answers `queries` queries and returns the number of answers.
template <class Batch>
void run_batch(benchmark::State& state, std::size_t queries, Batch batch) {
  using benchmark::Counter;
  for ([[maybe_unused]] auto iteration : state)
    state.counters["hits"] = static_cast<double>(batch());
  state.counters["queries"] = static_cast<double>(queries);
  state.counters["per_query"] =
      Counter(static_cast<double>(queries), Counter::kIsIterationInvariantRate | Counter::kInvert);
}

/// The same where `batch(boxes)` also adds up the boxes that it examines.
template <class Batch>
void run_searches(benchmark::State& state, std::size_t queries, Batch batch) {
  std::uint64_t boxes = 0;
  run_batch(state, queries, [&] { return batch(boxes = 0); });
  state.counters["boxes"] = static_cast<double>(boxes);
}

}  // namespace rootbox::testing
