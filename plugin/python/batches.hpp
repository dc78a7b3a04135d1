// Answers arrays of points and rays into tables of plain numbers, which NumPy views without a copy.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "report/report.hpp"

namespace rootbox::python {

/// A Location. This and the rows below have the layouts that rootbox/_batches.py states.
struct Place {
  std::array<double, 3> point;
  double u;
  double v;
  std::int32_t support_type;  ///< 0 for none, then vertex, edge and face.
  std::int32_t support_number;
};

struct FootRow {
  Place foot;
  double distance;
  std::array<double, 3> normal;
  std::int64_t is_complete;
};

enum class RowKind : std::uint8_t { crossing, touch, overlap_from, overlap_to };

struct HitRow {
  Place place;
  double distance;
  std::int32_t kind;     ///< A RowKind.
  std::int32_t passage;  ///< A Passage.
};

struct RayRow {
  std::int32_t count;  ///< Of its rows among the hits.
  std::int32_t is_complete;
};

/// Writes the places on one operand. Unlike a Locator, once it is made it needs no lock.
class Placer {
 public:
  explicit Placer(const plugin::Operand& operand);
  Place operator()(const Location& at) const;

 private:
  std::array<const adapters::ShapeIndex*, 3> numbers_{};
};

/// Three numbers for each point. Rows that a limit leaves out are not written, here and below.
void project_rows(std::span<const double> points, const Geometry& geometry, const Placer& placer,
                  const Options& options, std::span<FootRow> feet);

/// Six numbers for each ray. Adds the hits of each in turn, nearest first, and returns the boxes.
std::uint64_t shoot_rows(std::span<const double> rays, const Geometry& geometry,
                         const Placer& placer, const Options& options, std::span<RayRow> rows,
                         std::vector<HitRow>& hits);

}  // namespace rootbox::python
