// The curve of a segment in the parameter plane of a face, with the segment's own parameter.
#pragma once

#include <Geom2d_Curve.hxx>
#include <span>

#include "section/face_section.hpp"

namespace rootbox::adapters {

struct Pcurve {
  Handle(Geom2d_Curve) curve;  ///< Null if some point of the segment has no foot on the face.
  /// How far its image is from the segment, by samples.
  double error = 0;
};

/// `pieces` are the segment's, unless it is a conic. The fit aims at an error of `tolerance`.
Pcurve pcurve_of(const Segment& segment, std::span<const Piece> pieces, SectionFace& face,
                 double tolerance);

}  // namespace rootbox::adapters
