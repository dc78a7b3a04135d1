// Reads files inside a host's process, whose state must stay as it was.
#pragma once

#include <string>

#include "io/read/model/selection.hpp"

namespace rootbox::python {

/// `read_selection`, one thread at a time. It restores OCCT's units, which a host that links the
/// same OCCT shares with us, and turns a crash of OCCT's readers on a damaged file into an Error.
plugin::Selection read_as_guest(const std::string& text, const plugin::Unit& unit,
                                plugin::Unreadable unreadable);

}  // namespace rootbox::python
