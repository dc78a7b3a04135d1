// The exception that rootbox throws.
#pragma once

#include <stdexcept>

#include "rootbox/export.hpp"

namespace rootbox {

/// Bad or unsupported input; the message names the cause. A numerical outcome is never an Error.
class ROOTBOX_EXPORT Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace rootbox
