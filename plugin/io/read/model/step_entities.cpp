#include "io/read/model/step_entities.hpp"

#include <Interface_Check.hxx>
#include <StepData_StepModel.hxx>
#include <StepShape_AdvancedFace.hxx>
#include <StepShape_ConnectedFaceSet.hxx>
#include <StepShape_FaceBound.hxx>
#include <StepShape_OrientedFace.hxx>
#include <TopoDS_Shape.hxx>
#include <TransferBRep.hxx>
#include <Transfer_TransientProcess.hxx>
#include <XSControl_TransferReader.hxx>
#include <XSControl_WorkSession.hxx>
#include <array>

#include "io/read/model/exchange.hpp"

namespace rootbox::plugin {
namespace {

// OCCT's messages name the attribute that it could not read. These change no geometry. Creo writes
// the dimensions of a converted unit as *.
constexpr auto kHarmlessAttributes = std::to_array<std::string_view>(
    {"name)", "(description)", "(id)", "(dimensions)", "(context_identifier)", "(context_type)",
     "(uncertainty", "(reference_designator)", "self_intersect", "curve_form", "surface_form",
     "knot_spec", "master_representation", "transition", "associated_geometry", "not Derived"});

// OCCT calls it a failure when it drops an edge of no length.
constexpr auto kHarmlessFailures =
    std::to_array<std::string_view>({"null arc length", "NULL EDGE"});

// It only warns when it drops a part of a boundary or a placement.
constexpr auto kHarmfulWarnings = std::to_array<std::string_view>(
    {"Oriented_Edge is not translated", "does not contain EDGE_CURVE", "PolyLoop not mapped",
     "Boundary not translated", "location ignored", "from BrepWithVoids not mapped"});

bool bears_on_geometry(const StepRecord& record) {
  return !record.is("UNCERTAINTY_MEASURE_WITH_UNIT") && !record.is("SOLID_ANGLE_UNIT") &&
         !record.is("DIMENSIONAL_EXPONENTS");
}

// The curves in the parameters of the surfaces are only hints: OCCT computes those that are wrong.
StepIds needed_by(const StepRecord& record) {
  StepIds ids = record.references;
  const bool has_hints =
      record.is("SURFACE_CURVE") || record.is("SEAM_CURVE") || record.is("INTERSECTION_CURVE");
  if (!has_hints) ids.insert(ids.end(), record.members.begin(), record.members.end());
  return ids;
}

// Null unless the oriented face stands for a whole face with a surface.
Handle(StepShape_AdvancedFace) plain_face(const StepShape_OrientedFace& oriented) {
  const auto face = Handle(StepShape_FaceSurface)::DownCast(oriented.FaceElement());
  if (face.IsNull() || face->Bounds().IsNull()) return {};
  const bool keeps_sense = oriented.Orientation();
  using Bounds = decltype(face->Bounds());  // Its name differs between versions of OCCT.
  const Bounds bounds = new Bounds::element_type(1, face->NbBounds());
  for (int i = 1; i <= face->NbBounds(); ++i) {
    const Handle(StepShape_FaceBound) bound = face->BoundsValue(i);
    if (bound.IsNull()) return {};
    bounds->SetValue(i, new StepShape_FaceBound);
    bounds->Value(i)->Init(bound->Name(), bound->Bound(), bound->Orientation() == keeps_sense);
  }
  Handle(StepShape_AdvancedFace) copy = new StepShape_AdvancedFace;
  copy->Init(face->Name(), bounds, face->FaceGeometry(), face->SameSense() == keeps_sense);
  return copy;
}

}  // namespace

StepEntities::StepEntities(const StepRecords& records, STEPControl_Reader& reader)
    : records_(records), reader_(reader) {
  const Handle(StepData_StepModel) model = reader.StepModel();
  for (int i = 1; i <= model->NbEntities(); ++i)
    entities_[model->IdentLabel(model->Value(i))] = model->Value(i);
}

// OCCT leaves an ORIENTED_FACE out of its shell, so each is replaced with the face that it means.
void StepEntities::resolve_oriented_faces() {
  const Handle(StepData_StepModel) model = reader_.StepModel();
  for (int i = 1; i <= model->NbEntities(); ++i) {
    const auto shell = Handle(StepShape_ConnectedFaceSet)::DownCast(model->Value(i));
    if (shell.IsNull() || records_[model->IdentLabel(shell)].members.empty() ||
        shell->CfsFaces().IsNull())
      continue;
    for (int k = 1; k <= shell->CfsFaces()->Length(); ++k) {
      const auto oriented = Handle(StepShape_OrientedFace)::DownCast(shell->CfsFacesValue(k));
      if (oriented.IsNull()) continue;
      if (const auto face = plain_face(*oriented); !face.IsNull()) {
        shell->CfsFaces()->SetValue(k, face);
        substitutes_[model->IdentLabel(oriented)] = face;
      }
    }
  }
}

void StepEntities::transfer() {
  resolve_oriented_faces();
  reader_.TransferRoots();
  is_transferred_ = true;
  sound_.clear();
}

Handle(Standard_Transient) StepEntities::entity(StepId id) const {
  const auto found = entities_.find(id);
  return found == entities_.end() ? Handle(Standard_Transient)() : found->second;
}

bool StepEntities::has_shape(StepId id) const {
  const auto substitute = substitutes_.find(id);
  const Handle(Standard_Transient) source =
      substitute == substitutes_.end() ? entity(id) : substitute->second;
  return !source.IsNull() &&
         !TransferBRep::ShapeResult(reader_.WS()->TransferReader()->TransientProcess(), source)
              .IsNull();
}

std::optional<std::string> StepEntities::own_defect(StepId id) const {
  const StepRecord& record = records_[id];
  if (record.line == 0) return "the file has no #" + std::to_string(id);
  if (record.is_repeated) return record.label() + " shares its number with another entity";
  const Handle(Standard_Transient) source = entity(id);
  if (source.IsNull()) return record.label() + " has a syntax error";
  const Handle(Interface_InterfaceModel) model = reader_.Model();
  const int number = model->Number(source);
  if (model->IsUnknownEntity(number)) return record.label() + " is of a type that is not read";
  std::optional<std::string> cause = first_failure(model->Check(number, true), kHarmlessAttributes);
  if (!cause && is_transferred_) {
    const Handle(Interface_Check) check =
        reader_.WS()->TransferReader()->TransientProcess()->Check(source);
    cause = first_failure(check, kHarmlessFailures);
    if (!cause) cause = first_warning(check, kHarmfulWarnings);
  }
  if (!cause) return std::nullopt;
  return record.label() + " is damaged (" + *cause + ")";
}

// A depth-first search with its own stack, since a chain of references may be of any length. The
// deepest defect is the cause of the others, so a record is judged after what it refers to.
std::optional<std::string> StepEntities::defect(StepId id) {
  std::unordered_set<StepId> open;
  for (StepIds stack{id}; !stack.empty();) {
    const StepId top = stack.back();
    const StepRecord& record = records_[top];
    if (sound_.contains(top) || !bears_on_geometry(record)) {
      stack.pop_back();
    } else if (open.insert(top).second) {
      for (const StepId next : needed_by(record)) {
        if (records_[next].line == 0)
          return record.label() + " refers to #" + std::to_string(next) + ", which is missing";
        if (open.contains(next)) return record.label() + " refers to itself";
        stack.push_back(next);
      }
    } else {
      if (auto cause = own_defect(top)) return cause;
      open.erase(top);
      sound_.insert(top);
    }
  }
  return std::nullopt;
}

}  // namespace rootbox::plugin
