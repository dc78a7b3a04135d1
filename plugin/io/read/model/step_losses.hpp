// Compares what a STEP file holds with what OCCT reads and transfers, which drops without a failure
// whatever it does not know.
#pragma once

#include <string>
#include <vector>

#include "io/read/model/step_entities.hpp"

namespace rootbox::plugin {

/// A body, face, curve or component that is missing from the shape, or would be wrong in it.
struct StepLoss {
  StepId id = 0;
  std::string message;
  /// To leave it out, erase it from the lists of this record, if there is one,
  StepId holder = 0;
  /// and erase these records.
  StepIds links = {};
};

/// Before the transfer it finds what is damaged, and after it also what got no shape. Throws Error
/// if a component would be misplaced and cannot be left out.
std::vector<StepLoss> find_losses(const StepRecords& records, StepEntities& entities);

}  // namespace rootbox::plugin
