// The inner loop of dense elimination, in the widest vectors that the processor has. Its result
// does not depend on their width.
#pragma once

#include <cstddef>
#include <span>

namespace rootbox::solver {

/// The least length from `count` on that `substitute` takes.
inline std::size_t padded_length(std::size_t count) { return (count + 7) / 8 * 8; }

/// `lines` are linear forms, one after another, each as long as `form`. In each, the variable
/// `column` is replaced by `form`.
void substitute(std::span<double> lines, std::size_t column, std::span<const double> form);

}  // namespace rootbox::solver
