// Makes the text of users' files valid UTF-8, as JSON and HTML need it.
#pragma once

#include <string>
#include <string_view>

namespace rootbox::plugin {

/// `text`, in which each byte that is not part of a UTF-8 character is taken for Latin-1.
std::string as_utf8(std::string_view text);

}  // namespace rootbox::plugin
