// The volumes of overlaps, by OCCT's boolean. Nothing about them is proved.
#pragma once

#include "report/report.hpp"

namespace rootbox::plugin {

/// Adds the key `unproved_volume` to each pair of `report`. It is null unless the pair interferes,
/// and also if the boolean fails or a limit of `options` stops it.
void add_volumes(const Clashes& result, const ClashOptions& options, Document& report);

}  // namespace rootbox::plugin
