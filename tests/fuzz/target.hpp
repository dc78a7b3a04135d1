// The entry point of a fuzz target. Any input may be refused with an Error, and do nothing worse.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

#include "rootbox/error.hpp"

/// Each target defines this.
void read_input(const std::string& bytes);

// NOLINTNEXTLINE(readability-identifier-naming,misc-definitions-in-headers): libFuzzer's name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    read_input({data, data + size});
  } catch (const rootbox::Error& error) {
    if (*error.what() == '\0') throw;
  }
  return 0;
}
