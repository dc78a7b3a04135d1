// Turns the places where a segment meets a whole primitive into hits within the primitive's ranges.
#pragma once

#include <vector>

#include "intersect/local_segment.hpp"

namespace rootbox::solver {

/// Each step returns false if it cannot decide.
class SegmentRecorder {
 public:
  SegmentRecorder(const LocalSegment& line, CurveCrossings crossings, std::vector<PatchHit>& hits)
      : line_(line), primitive_(*line.primitive), crossings_(crossings), hits_(hits) {}

  bool add_crossing(const LocalSegment::Sample& root, const Elevation& place, Interval enclosure,
                    Interval reach);
  bool add_contact(double t, Interval reach);
  bool add_overlap(Interval part);
  bool cut_to_angles(Interval& reach, double t, double radius) const;

 private:
  [[nodiscard]] Square feet_round(const Parameters& foot, const Elevation& place,
                                  double radius) const;
  [[nodiscard]] bool is_within_ranges(const Square& box) const;
  [[nodiscard]] Parameters clamped(const Square& box) const;
  [[nodiscard]] bool may_reach_ranges(const Parameters& foot, const Elevation& place,
                                      Interval reach) const;

  const LocalSegment& line_;
  const Primitive& primitive_;
  CurveCrossings crossings_;
  std::vector<PatchHit>& hits_;
};

}  // namespace rootbox::solver
