// A matcher for the errors that rootbox throws.
#pragma once

#include <gmock/gmock.h>

#include <string>

#include "rootbox/error.hpp"

namespace rootbox::testing {

/// Matches a function that throws an Error whose message holds `text`.
inline auto fails_with(const std::string& text) {
  return ::testing::ThrowsMessage<Error>(::testing::HasSubstr(text));
}

}  // namespace rootbox::testing
