// What every section must satisfy, judged with OCCT's own evaluators, and operands for its tests.
#pragma once

#include <gtest/gtest.h>

#include <Geom_Surface.hxx>
#include <TopoDS_Face.hxx>
#include <string>
#include <vector>

#include "rootbox/rootbox.hpp"

namespace rootbox::testing {

/// Endless ranges are cut to -4 to 4.
TopoDS_Face face_on(const Handle(Geom_Surface) & surface);
/// A square round the plane's origin.
TopoDS_Face face_on(const gp_Pln& plane, double half_side);
Geometry endless(const gp_Pln& plane);

struct Solid {
  std::string name;
  TopoDS_Shape shape;
};
/// Valid solids less than 20 across, with seams, poles, an apex, fillets and free-form faces.
std::vector<Solid> made_solids();
/// Valid solids of Debian's occt-misc.
std::vector<Solid> real_solids();

/// One case of a property test, which failures name. If it fails and ROOTBOX_TEST_SAVE names a
/// folder, its operands are saved there for Draw.
class Trial {
 public:
  Trial(const std::string& name, TopoDS_Shape a, TopoDS_Shape b);
  Trial(const Trial&) = delete;
  Trial& operator=(const Trial&) = delete;
  ~Trial();

  /// With a time limit that only a search that never ends can reach.
  static Section run(const Geometry& a, const Geometry& b);
  [[nodiscard]] Section run() const { return run(Geometry(a_), Geometry(b_)); }

 private:
  std::string name_;
  TopoDS_Shape a_;
  TopoDS_Shape b_;
  ::testing::ScopedTrace trace_;
  int failures_before_;
};

std::string summary_of(const Section& section);
TopoDS_Shape edges_of(const Section& section);
double length_of(const Section& section);
/// From the point to the nearest curve or isolated point; infinite if there is none.
double distance_to(const Section& section, const gp_Pnt& point);

/// The edges are valid and lie on their faces with no more tolerance than those have, and the
/// contours are their connected sets.
::testing::AssertionResult is_well_formed(const Section& section);
/// It is complete and well formed.
::testing::AssertionResult is_sound(const Section& section);
/// It is sound, and no contour has a free end.
::testing::AssertionResult is_closed(const Section& section);

}  // namespace rootbox::testing
