// What `classify` returns.
#pragma once

#include <cstdint>

#include "rootbox/options.hpp"

namespace rootbox {

enum class State : std::uint8_t {
  inside,
  outside,
  on,  ///< Within the tolerance of a solid's boundary.
  unknown,
};

struct Classification {
  /// False if the state is unknown: a limit stopped the query, or no ray from the point gave a
  /// count of crossings that could be trusted.
  bool complete = true;
  State state = State::unknown;
  Stats stats;
};

}  // namespace rootbox
