#pragma once

#include <stdexcept>

namespace rootbox {

/// Bad or unsupported input; the message names the cause. A numerical outcome is never an Error.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace rootbox
