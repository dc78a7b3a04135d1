// Unpacks a file that is compressed with gzip or zip, as a .stpZ is.
#pragma once

#include <string>
#include <string_view>

namespace rootbox::plugin {

/// Tells from the first four bytes of a file.
bool is_compressed(std::string_view start);

/// The one file in a gzip or zip archive. Throws Error if the archive is damaged, holds several
/// files, or unpacks to more than kLargestFile.
std::string unpacked(std::string_view archive);

}  // namespace rootbox::plugin
