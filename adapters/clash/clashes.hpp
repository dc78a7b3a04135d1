// The interference check of one assembly, or of two.
#pragma once

#include "rootbox/clash.hpp"

namespace rootbox::adapters {

/// `b` is null for the pairs within `a`. Throws Error if an operand has no solid, or a number is
/// invalid.
Clashes clashes(const Assembly& a, const Assembly* b, double gap, const ClashOptions& options);

}  // namespace rootbox::adapters
