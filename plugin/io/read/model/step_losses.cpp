#include "io/read/model/step_losses.hpp"

#include <algorithm>
#include <set>

#include "io/read/model/step_assembly.hpp"
#include "io/read/model/step_mesh.hpp"
#include "rootbox/error.hpp"

namespace rootbox::plugin {
namespace {

using Cause = std::optional<std::string>;

constexpr const char* kNoShape = "OCCT makes no shape of it";

bool is_solid(const StepRecord& record) {
  return record.is("MANIFOLD_SOLID_BREP") || record.is("BREP_WITH_VOIDS") ||
         record.is("FACETED_BREP") || record.mentions("_SOLID ") || record.is("SOLID_REPLICA");
}

bool is_surface_model(const StepRecord& record) {
  return record.mentions("_BASED_SURFACE_MODEL") || record.is("TESSELLATED_SHELL");
}

bool is_set(const StepRecord& record) {
  return record.is("GEOMETRIC_SET") || record.is("GEOMETRIC_CURVE_SET");
}

class Audit {
 public:
  Audit(const StepRecords& records, StepEntities& entities)
      : records_(records), entities_(entities), assembly_(records) {}

  std::vector<StepLoss> run() {
    for (const auto& [id, product] : assembly_.products()) check_product(id, product);
    for (const auto& [id, record] : records_.all()) {
      if (record.is("CONTEXT_DEPENDENT_SHAPE_REPRESENTATION")) check_placed_component(record);
      if (record.is("SHAPE_DEFINITION_REPRESENTATION")) check_definition(record);
    }
    if (entities_.is_transferred()) check_stray_bodies();
    return std::move(losses_);
  }

 private:
  void lose(StepId id, const std::string& cause, StepId holder = 0, StepIds links = {}) {
    const std::string label = records_[records_[id].line == 0 ? holder : id].label();
    losses_.push_back({id,
                       cause.starts_with(label + ' ') ? cause : label + " cannot be read: " + cause,
                       holder, std::move(links)});
  }

  [[nodiscard]] Cause lack_of_shape(StepId id) const {
    return entities_.is_transferred() && !entities_.has_shape(id) ? Cause(kNoShape) : std::nullopt;
  }

  // Checks the representation's units. Without them, its lengths would be read in the wrong unit.
  Cause context_defect(const StepRecord& representation) {
    if (representation.references.empty()) return representation.label() + " has no context";
    return entities_.defect(representation.references.back());
  }

  void check_product(StepId id, const StepAssembly::Product& product) {
    std::set<StepId> bodies;
    for (const StepId representation : product.representations) {
      for (const StepId item : records_[representation].members) {
        if (is_geometry(records_[item]) && !is_mesh(records_[item])) bodies.insert(item);
      }
    }
    for (const StepId representation : product.representations) {
      if (checked_.insert(representation).second)
        check_representation(records_[representation], bodies);
    }
    for (const StepId occurrence : product.occurrences) {
      if (const Cause cause = occurrence_defect(records_[occurrence]))
        lose(occurrence, *cause, 0, assembly_.placements_of(occurrence));
    }
    if (const StepId file = assembly_.external_file_of(id))
      lose(file, "its shape is in another file");
  }

  void check_representation(const StepRecord& representation, const std::set<StepId>& bodies) {
    const Cause context = context_defect(representation);
    for (const StepId id : representation.members) {
      const StepRecord& item = records_[id];
      checked_.insert(id);
      // By themselves, points and endless lines are datums.
      if (!is_geometry(item) || item.is("CARTESIAN_POINT") || item.is("LINE")) continue;
      Cause cause;
      if (!is_mesh(item)) {
        cause = context ? context : item_defect(id);
      } else if (!entities_.is_transferred() && !repeats_exact_body(records_, id, bodies)) {
        cause = "it is a mesh, and the file has no exact shape for it";
      }
      if (cause) lose(id, *cause, representation.id);
    }
    for (const StepId user : assembly_.users_of(representation.id)) {
      if (!is_same_space_relationship(records_[user])) continue;
      for (const StepId other : records_[user].references) {
        if (records_[other].line == 0) lose(other, *entities_.own_defect(other), user, {user});
      }
    }
  }

  // A face of a shell or an element of a set is a loss by itself, so that the others can be kept.
  Cause item_defect(StepId id) {
    const StepRecord& item = records_[id];
    if (item.is("MAPPED_ITEM")) return mapping_defect(item);
    if (item.mentions("CSG") || item.mentions("BOOLEAN_RESULT"))
      return "constructive solid geometry is not read";
    const std::size_t before = losses_.size();
    if (is_set(item)) {
      check_members(item);
    } else if (item.mentions("BREP") || is_surface_model(item)) {
      if (Cause cause = lack_of_shape(id)) return entities_.defect(id).value_or(*cause);
      for (const StepIds* shells : {&item.references, &item.members}) {
        for (const StepId shell : *shells) check_shell(records_[shell]);
      }
    }
    if (losses_.size() > before) return std::nullopt;
    if (is_set(item)) return item.members.empty() ? std::nullopt : lack_of_shape(id);
    const Cause cause = entities_.defect(id);
    return cause ? cause : lack_of_shape(id);
  }

  void check_shell(const StepRecord& shell) {
    check_members(shell.mentions("ORIENTED_") ? records_[shell.reference(0)] : shell);
  }

  void check_members(const StepRecord& holder) {
    for (const StepId member : holder.members) {
      checked_.insert(member);
      if (!is_geometry(records_[member])) continue;
      Cause cause = entities_.defect(member);
      if (!cause) cause = lack_of_shape(member);
      if (cause) lose(member, *cause, holder.id);
    }
  }

  // The mapped representation is checked by itself.
  Cause mapping_defect(const StepRecord& item) {
    const StepRecord& map = records_[item.reference(0)];
    for (const StepId id : {item.id, item.reference(0)}) {
      if (Cause cause = entities_.own_defect(id)) return cause;
    }
    for (const StepId placement : {item.reference(1), map.reference(0)}) {
      if (Cause cause = entities_.defect(placement)) return cause;
    }
    return assembly_.has_geometry(map.reference(1)) ? lack_of_shape(item.id) : std::nullopt;
  }

  Cause occurrence_defect(const StepRecord& occurrence) {
    if (Cause cause = entities_.own_defect(occurrence.id)) {
      throw Error(*cause);  // OCCT may take the component for a product that stands by itself.
    }
    if (!assembly_.has_geometry(occurrence.reference(1))) return std::nullopt;
    const StepIds placements = assembly_.placements_of(occurrence.id);
    if (placements.empty())
      return assembly_.is_mapped(occurrence.id) ? std::nullopt
                                                : Cause("the component has no placement");
    for (const StepId placement : placements) {
      if (Cause cause = placement_defect(records_[placement])) return cause;
    }
    return lack_of_shape(occurrence.id);
  }

  // OCCT leaves a component where it was drawn if it cannot use the placement.
  Cause placement_defect(const StepRecord& placement) {
    const StepRecord& relationship = records_[placement.reference(0)];
    for (const StepId id : {placement.id, placement.reference(0)}) {
      if (Cause cause = entities_.own_defect(id)) return cause;
    }
    for (const std::size_t side : {0U, 1U}) {
      if (Cause cause = context_defect(records_[relationship.reference(side)])) return cause;
    }
    if (is_same_space_relationship(relationship)) return std::nullopt;
    if (Cause cause = entities_.defect(relationship.reference(2))) return cause;
    const StepRecord& transformation = records_[relationship.reference(2)];
    const auto is_frame = [&](StepId id) { return records_[id].is("AXIS2_PLACEMENT_3D"); };
    if (transformation.is("CARTESIAN_TRANSFORMATION_OPERATOR_3D") ||
        (transformation.is("ITEM_DEFINED_TRANSFORMATION") &&
         std::ranges::all_of(transformation.references, is_frame))) {
      return std::nullopt;
    }
    return transformation.label() + " is no placement in space";
  }

  // Without its occurrence, a component is read as a product that stands where it was drawn.
  void check_placed_component(const StepRecord& placement) const {
    const StepRecord& shape = records_[placement.reference(1)];
    const StepRecord& occurrence = records_[shape.reference(0)];
    if (shape.line == 0 || occurrence.is("NEXT_ASSEMBLY_USAGE_OCCURRENCE") ||
        occurrence.is("SPECIFIED_HIGHER_USAGE_OCCURRENCE"))
      return;
    if (is_same_space_relationship(records_[placement.reference(0)])) return;
    throw Error(placement.label() + " places a component that belongs to no assembly");
  }

  void check_definition(const StepRecord& link) {
    if (!records_[link.reference(0)].is("PRODUCT_DEFINITION_SHAPE") ||
        records_[link.reference(1)].line != 0)
      return;
    lose(link.id, "its representation is missing", 0, {link.id});
  }

  // Bodies that no product reaches. Surfaces and solids that only help to construct or annotate a
  // product are not part of it.
  void check_stray_bodies() {
    std::set<StepId> bodies;
    std::set<StepId> operands;
    for (const auto& [id, record] : records_.all()) {
      if (!is_mesh(record) && (is_solid(record) || is_surface_model(record)) &&
          entities_.has_shape(id))
        bodies.insert(id);
      if (record.is("BOOLEAN_RESULT") || record.is("SOLID_REPLICA"))
        operands.insert(record.references.begin(), record.references.end());
    }
    for (const auto& [id, record] : records_.all()) {
      if (!(is_solid(record) || is_surface_model(record)) || checked_.contains(id) ||
          bodies.contains(id) || operands.contains(id) || is_auxiliary(record) ||
          (is_mesh(record) && repeats_exact_body(records_, id, bodies))) {
        continue;
      }
      lose(id, "it belongs to no product");
    }
  }

  [[nodiscard]] bool is_auxiliary(const StepRecord& body) const {
    const auto describes_aspect = [&](StepId link) {
      const StepRecord& owner = records_[records_[records_[link].reference(0)].reference(0)];
      return records_[link].mentions("DEFINITION_REPRESENTATION") && owner.line != 0 &&
             !assembly_.products().contains(owner.id);
    };
    return std::ranges::any_of(assembly_.users_of(body.id), [&](StepId user) {
      return records_[user].is("CONSTRUCTIVE_GEOMETRY_REPRESENTATION") ||
             (!is_solid(body) && std::ranges::any_of(assembly_.users_of(user), describes_aspect));
    });
  }

  const StepRecords& records_;
  StepEntities& entities_;
  StepAssembly assembly_;
  std::set<StepId> checked_;
  std::vector<StepLoss> losses_;
};

}  // namespace

std::vector<StepLoss> find_losses(const StepRecords& records, StepEntities& entities) {
  return Audit(records, entities).run();
}

}  // namespace rootbox::plugin
