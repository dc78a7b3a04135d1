// Makes the text of users' files valid UTF-8, as JSON and HTML need it.
#pragma once

#include <string>
#include <string_view>

namespace rootbox::plugin {

/// `text`, in which each byte that is not part of a UTF-8 character is taken for Latin-1.
std::string as_utf8(std::string_view text);

/// Replaces the control characters of a UTF-8 text, so that a user's name cannot break its line or
/// steer the terminal.
std::string printable(const std::string& name);

}  // namespace rootbox::plugin
