// Sketch files. What is read must be written so that it reads back the same.
#include "rootbox/sketch.hpp"

#include <cstdlib>

#include "fuzz/target.hpp"

void read_input(const std::string& bytes) {
  const std::string written = rootbox::Sketch::parse(bytes).json();
  try {
    if (rootbox::Sketch::parse(written).json() != written) std::abort();
  } catch (const rootbox::Error&) {
    std::abort();
  }
}
