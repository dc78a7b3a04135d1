// Writes the result of `clashes` as one HTML page that needs no other file and no script.
#pragma once

#include <string>

#include "report/report.hpp"

namespace rootbox::plugin {

/// `report` is the document of `result`, with its unit. `title` is in UTF-8.
std::string clash_page(const std::string& title, const Clashes& result, const Document& report,
                       double gap, const ClashOptions& options);

}  // namespace rootbox::plugin
