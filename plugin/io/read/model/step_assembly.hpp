// The product structure of a STEP file: which representations give each product its shape, and
// which products are components of others (ISO 10303-41, -43 and -44).
#pragma once

#include <map>
#include <set>

#include "io/read/model/step_records.hpp"

namespace rootbox::plugin {

class StepAssembly {
 public:
  struct Product {
    /// The product's own representations, and those that are related to them or mapped into them.
    std::set<StepId> representations;
    StepIds occurrences;  ///< The NEXT_ASSEMBLY_USAGE_OCCURRENCE of each of its components.
    bool is_component = false;
  };

  /// Throws Error if a product or a representation contains itself, or they nest too deep.
  explicit StepAssembly(const StepRecords& records);

  /// By the id of their PRODUCT_DEFINITION.
  [[nodiscard]] const std::map<StepId, Product>& products() const { return products_; }

  /// The records that refer to this one. Geometry is not among them.
  [[nodiscard]] const StepIds& users_of(StepId id) const;
  /// The CONTEXT_DEPENDENT_SHAPE_REPRESENTATIONs that place an occurrence.
  [[nodiscard]] StepIds placements_of(StepId occurrence) const;
  /// Whether the parent's own representations hold a copy of the component for this occurrence.
  [[nodiscard]] bool is_mapped(StepId occurrence) const;
  /// Whether the product or one of its components has more than placements.
  [[nodiscard]] bool has_geometry(StepId product) const { return with_geometry_.contains(product); }
  /// The document that holds the shape of a product without geometry, or 0.
  [[nodiscard]] StepId external_file_of(StepId product) const;

 private:
  [[nodiscard]] StepIds users_of(StepId id, std::string_view type) const;
  [[nodiscard]] StepIds own_representations(StepId product) const;
  [[nodiscard]] StepIds contents_of(StepId id) const;
  void add_representation(Product& product, StepId first) const;
  void visit(StepId id, StepIds& path, std::set<StepId>& done);

  const StepRecords& records_;
  std::map<StepId, StepIds> users_;
  std::map<StepId, Product> products_;
  std::set<StepId> with_geometry_;
  StepIds none_;
};

/// Whether an item of a shape representation is part of the shape, and no placement, annotation,
/// property or datum plane.
bool is_geometry(const StepRecord& item);
/// Whether the record says that two representations are in the same space.
bool is_same_space_relationship(const StepRecord& record);

}  // namespace rootbox::plugin
