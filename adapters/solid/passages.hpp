// Whether a curve enters or leaves a solid at each of its hits.
#pragma once

#include "intersection/curve_result.hpp"

namespace rootbox::adapters {

/// Sets the passage of each hit and overlap on a solid. Where the curve leaves one solid and enters
/// another through a face that they share, the passage is `none`.
void mark_passages(const CurveQuery& query, CurveResult& answer, solver::Budget& budget);

}  // namespace rootbox::adapters
