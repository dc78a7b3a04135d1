// What OCCT made of each record of a STEP file: whether it read it correctly, and gave it a shape.
#pragma once

#include <STEPControl_Reader.hxx>
#include <optional>
#include <string>
#include <unordered_map>
#include <unordered_set>

#include "io/read/model/step_records.hpp"

namespace rootbox::plugin {

class StepEntities {
 public:
  /// `reader` has read the text of `records`. Both must outlive this.
  StepEntities(const StepRecords& records, STEPControl_Reader& reader);

  /// Makes the shapes of all products.
  void transfer();
  [[nodiscard]] bool is_transferred() const { return is_transferred_; }
  [[nodiscard]] bool has_shape(StepId id) const;

  /// A sentence on what is wrong with this record, if that may change geometry. A name or another
  /// attribute that has no bearing on geometry may be wrong.
  [[nodiscard]] std::optional<std::string> own_defect(StepId id) const;
  /// A sentence on what is wrong with the record, or with any that it refers to, directly or not.
  std::optional<std::string> defect(StepId id);

 private:
  void resolve_oriented_faces();
  [[nodiscard]] Handle(Standard_Transient) entity(StepId id) const;

  const StepRecords& records_;
  STEPControl_Reader& reader_;
  std::unordered_map<StepId, Handle(Standard_Transient)> entities_;
  std::unordered_map<StepId, Handle(Standard_Transient)> substitutes_;  // Of oriented faces.
  std::unordered_set<StepId> sound_;  // Those for which `defect` found none.
  bool is_transferred_ = false;
};

}  // namespace rootbox::plugin
