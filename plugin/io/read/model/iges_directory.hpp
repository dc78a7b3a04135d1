// What the text of an IGES file says of each entity, and OCCT's model does not keep.
#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

namespace rootbox::plugin {

struct DirectoryEntry {
  std::size_t line = 0;
  bool has_transformation = false;
  /// Whether a parameter is no number. Where it expects one, OCCT takes 0 and says nothing.
  bool has_text = false;
};

/// By the entities' numbers, which start at 1. The global section gives the two delimiters.
std::vector<DirectoryEntry> directory_of(std::string_view text, char separator, char end_mark);

}  // namespace rootbox::plugin
