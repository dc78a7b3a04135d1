#include "query/parallel.hpp"

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <atomic>

#include "interval/floating_point_scope.hpp"

namespace rootbox::adapters {

void for_each_index(std::size_t count, int threads, const std::function<void(std::size_t)>& work) {
  using Block = tbb::blocked_range<std::size_t>;
  const auto run = [&](const Block& block) {
    const solver::FloatingPointScope scope;
    for (std::size_t i = block.begin(); i != block.end(); ++i) work(i);
  };
  if (threads == 1 || count < 2) return run({0, count});
  tbb::task_arena(std::min(threads, tbb::info::default_concurrency())).execute([&] {
    tbb::parallel_for(Block(0, count), run);
  });
}

void for_each_until_stopped(std::size_t count, const Options& options,
                            const std::function<void(std::size_t, solver::Budget&)>& work) {
  const solver::Budget start(options);
  std::atomic<bool> is_stopped = false;
  for_each_index(count, options.threads, [&](std::size_t i) {
    if (is_stopped) return;
    solver::Budget budget = start;
    if (budget.poll()) {
      is_stopped = true;
    } else {
      work(i, budget);
    }
  });
}

}  // namespace rootbox::adapters
