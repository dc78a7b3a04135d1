// What the command line and Draw do with a sketch: solve it, edit it, and report.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "report/report.hpp"

namespace rootbox::plugin {

struct SketchJob {
  SketchOptions options;
  /// NAME=VALUE, of a parameter or a dimension.
  std::vector<std::string> settings{};
  /// POINT=X,Y[,Z].
  std::vector<std::string> drags{};
  /// XLOW,XHIGH,YLOW,YHIGH[,ZLOW,ZHIGH].
  std::optional<std::string> region{};
};

/// Solves the sketch as it is, then makes each edit from there, and stops at one that fails. The
/// result covers the whole sketch. Throws Error.
SketchResult run_job(const SketchJob& job, Sketch& sketch);

/// The sketch's faces, and the wires that bound no face.
TopoDS_Shape compound_of(const SketchShapes& shapes);

}  // namespace rootbox::plugin
