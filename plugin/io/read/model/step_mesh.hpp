// Tells whether a tessellated item of a STEP file only repeats an exact body, as many AP242 files
// do for viewers. Leaving out such a mesh loses no geometry.
#pragma once

#include <set>

#include "io/read/model/step_records.hpp"

namespace rootbox::plugin {

bool is_mesh(const StepRecord& item);

/// True if the mesh, or each of its faces, names the exact geometry that it approximates. Also true
/// if most vertices of one of the exact `bodies` are nodes of the mesh, since meshers keep them.
bool repeats_exact_body(const StepRecords& records, StepId mesh, const std::set<StepId>& bodies);

}  // namespace rootbox::plugin
