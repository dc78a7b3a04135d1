#include "io/read/model/iges.hpp"

#include <IGESBasic_Group.hxx>
#include <IGESBasic_SubfigureDef.hxx>
#include <IGESControl_Reader.hxx>
#include <IGESData_BasicEditor.hxx>
#include <IGESData_IGESEntity.hxx>
#include <IGESData_IGESModel.hxx>
#include <IGESData_TransfEntity.hxx>
#include <Interface_Check.hxx>
#include <Interface_EntityIterator.hxx>
#include <Interface_Graph.hxx>
#include <TCollection_HAsciiString.hxx>
#include <TransferBRep.hxx>
#include <Transfer_TransientProcess.hxx>
#include <XSControl_TransferReader.hxx>
#include <XSControl_WorkSession.hxx>
#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "io/read/files.hpp"
#include "io/read/model/exchange.hpp"
#include "io/read/model/iges_directory.hpp"
#include "io/read/model/part_names.hpp"
#include "rootbox/error.hpp"

namespace rootbox::plugin {
namespace {

using Entity = Handle(IGESData_IGESEntity);
using Cause = std::optional<std::string>;

// The numbers of entity types and their forms are those of IGES 5.3.
constexpr int kCopiousData = 106;
constexpr int kTransformation = 124;
constexpr int kShell = 514;
constexpr int kSubfigure = 308;
constexpr int kAssociativity = 402;
constexpr int kInstance = 408;

bool is_group(const Entity& entity) {
  const int form = entity->FormNumber();
  return entity->TypeNumber() == kAssociativity &&
         (form == 1 || form == 7 || form == 14 || form == 15);
}

bool is_container(const Entity& entity) {
  return is_group(entity) || entity->TypeNumber() == kSubfigure ||
         entity->TypeNumber() == kInstance;
}

// Curves, surfaces, solids, finite elements, and what gathers or repeats them.
bool is_geometry(const Entity& entity) {
  constexpr std::array kOthers{123, 124, 125, 132,
                               134, 138, 146, 148};  // Directions, flashes, results.
  constexpr std::array kStructures{308, 408, 412, 414, 416, 430};
  constexpr int kSingleParent = 9;  // A plane with holes.
  const int type = entity->TypeNumber();
  const int form = entity->FormNumber();
  if (type == kCopiousData && form >= 20 && form <= 40) return false;  // Centre lines and hatching.
  if (type == kAssociativity) return is_group(entity) || form == kSingleParent;
  return (type >= 100 && type < 200 && std::ranges::count(kOthers, type) == 0) ||
         (type >= 502 && type <= kShell) || std::ranges::count(kStructures, type) > 0;
}

bool is_annotation(const Entity& entity) { return entity->UseFlag() == 1; }

bool is_empty(const Entity& entity) {
  if (const auto group = Handle(IGESBasic_Group)::DownCast(entity); !group.IsNull())
    return group->NbEntities() == 0;
  const auto subfigure = Handle(IGESBasic_SubfigureDef)::DownCast(entity);
  return !subfigure.IsNull() && subfigure->NbEntities() == 0;
}

// The cause, if it is of a type that OCCT does not transfer.
Cause unsupported(int type) {
  if ((type >= 150 && type <= 184) || type == 430) return "constructive solid geometry is not read";
  if (type == 412 || type == 414) return "arrays of subfigures are not read";
  if (type == 416) return "its shape is in another file";
  if (type == 136) return "finite elements are not read";
  return std::nullopt;
}

// OCCT only warns when it drops a placement or a part of a boundary.
constexpr auto kHarmfulWarnings = std::to_array<std::string_view>(
    {"not applied", "Software error", "null or negative", "plane is not trimmed", "Only first face",
     "Improper type", "Incorrect edge number"});

// The start of OCCT's message about the length of the global section.
constexpr auto kFieldCount = std::to_array<std::string_view>({"Global Section : Incorrect number"});

// One reading of the file, which leaves out the entities whose numbers are keys of `losses`, and
// adds those that it cannot read. A loss is an independent entity, or a member of a group or a
// subfigure.
class Transfer {
 public:
  Transfer(const std::string& path, std::string_view text, std::map<int, std::string>& losses)
      : losses_(losses) {
    if (reader_.ReadFile(path.c_str()) != IFSelect_RetDone)
      throw Error("it is damaged: OCCT cannot parse it");
    model_ = reader_.IGESModel();
    // A global section with too few or too many fields does no harm if the unit is in its place.
    const IGESData_GlobalSection& global = model_->GlobalSection();
    const bool has_unit =
        !global.UnitName().IsNull() &&
        IGESData_BasicEditor::UnitNameFlag(global.UnitName()->ToCString()) == global.UnitFlag();
    if (const Cause cause =
            first_failure(model_->GlobalCheck(), std::span(kFieldCount).first(has_unit ? 1 : 0)))
      throw Error(*cause);
    directory_ = directory_of(text, global.Separator(), global.EndMark());
    if (static_cast<std::size_t>(model_->NbEntities()) >= directory_.size())
      throw Error("its directory section is damaged");
  }

  ShapeFile run() {
    // OCCT can be told to pass over blanked entities, so exactly the lost ones are blanked.
    std::vector<Entity> roots;
    for (int i = 1; i <= model_->NbEntities(); ++i) {
      const Entity entity = model_->Entity(i);
      entity->InitStatus(losses_.contains(i) ? 1 : 0, entity->SubordinateStatus(),
                         entity->UseFlag(), entity->HierarchyStatus());
      if (is_root(entity)) roots.push_back(entity);
    }
    std::set<int> done;
    std::vector<int> path;
    for (int i = 1; i <= model_->NbEntities(); ++i) refuse_cycles(model_->Entity(i), path, done);
    reader_.SetReadVisible(true);
    reader_.NbRootsForTransfer();  // This passes the setting on.
    for (const Entity& root : roots) {
      if (!losses_.contains(model_->Number(root))) reader_.TransferEntity(root);
    }
    for (const Entity& root : roots) check(root);
    const TopoDS_Shape shape = reader_.OneShape();
    return {shape, true, {}, iges_parts(reader_, shape)};
  }

 private:
  // OCCT's own roots lack the entities that a view or another association lists.
  bool is_root(const Entity& entity) {
    if (!is_geometry(entity)) return false;
    Interface_EntityIterator users = reader_.WS()->Graph().Sharings(entity);
    for (users.Start(); users.More(); users.Next()) {
      const Entity user = Entity::DownCast(users.Value());
      const bool only_lists_it = user->TypeNumber() == kAssociativity && !is_geometry(user);
      if (!only_lists_it || is_annotation(entity)) return false;
    }
    return true;
  }

  std::vector<Entity> parts_of(const Entity& entity) {
    std::vector<Entity> parts;
    Interface_EntityIterator shared = reader_.WS()->Graph().Shareds(entity);
    for (shared.Start(); shared.More(); shared.Next()) {
      const Entity part = Entity::DownCast(shared.Value());
      if (is_geometry(part) || part->TypeNumber() == kTransformation) parts.push_back(part);
    }
    return parts;
  }

  // OCCT follows the same links by recursion, and a cycle would overflow its stack.
  void refuse_cycles(const Entity& entity, std::vector<int>& path, std::set<int>& done) {
    constexpr std::size_t kDeepest = 200;  // Real assemblies have a few dozen levels at most.
    const int number = model_->Number(entity);
    if (done.contains(number)) return;
    if (std::ranges::count(path, number) > 0) throw Error(label_of(entity) + " contains itself");
    if (path.size() == kDeepest)
      throw Error(label_of(entity) + ": entities may nest only 200 deep");
    path.push_back(number);
    for (const Entity& part : parts_of(entity)) refuse_cycles(part, path, done);
    path.pop_back();
    done.insert(number);
  }

  [[nodiscard]] const DirectoryEntry& entry_of(const Entity& entity) const {
    return directory_[static_cast<std::size_t>(model_->Number(entity))];
  }

  [[nodiscard]] std::string label_of(const Entity& entity) const {
    return "line " + std::to_string(entry_of(entity).line) + ": entity D" +
           std::to_string(2 * model_->Number(entity) - 1) + " of type " +
           std::to_string(entity->TypeNumber());
  }

  [[nodiscard]] Handle(Transfer_TransientProcess) process() const {
    return reader_.WS()->TransferReader()->TransientProcess();
  }

  [[nodiscard]] Cause own_defect(const Entity& entity) const {
    if (Cause cause = unsupported(entity->TypeNumber())) return cause;
    if (entry_of(entity).has_transformation && entity->Transf().IsNull())
      return "its transformation matrix is missing";
    if (entry_of(entity).has_text && entity->TypeNumber() != kSubfigure)
      return "a parameter is not a number";
    if (Cause cause = first_failure(model_->Check(model_->Number(entity), true), {})) return cause;
    if (process().IsNull()) return std::nullopt;
    const Handle(Interface_Check) check = process()->Check(entity);
    if (is_empty(entity)) return std::nullopt;
    const Cause cause = first_failure(check, {});
    return cause ? cause : first_warning(check, kHarmfulWarnings);
  }

  // The members of a group or a subfigure are checked by themselves.
  Cause defect(const Entity& entity) {
    if (sound_.contains(model_->Number(entity))) return std::nullopt;
    for (const Entity& part : parts_of(entity)) {
      if (is_container(entity) && entity->TypeNumber() != kInstance &&
          part->TypeNumber() != kTransformation)
        continue;
      Cause cause = defect(part);
      if (!cause && entity->TypeNumber() == kShell && is_geometry(part))
        cause = lack_of_shape(part);
      if (cause) return cause->starts_with("line ") ? cause : label_of(part) + ": " + *cause;
    }
    Cause cause = own_defect(entity);
    if (!cause) sound_.insert(model_->Number(entity));
    return cause;
  }

  [[nodiscard]] Cause lack_of_shape(const Entity& entity) const {
    if (!process().IsNull() && !TransferBRep::ShapeResult(process(), entity).IsNull())
      return std::nullopt;
    return "OCCT makes no shape of it";
  }

  void check(const Entity& entity) {
    const int number = model_->Number(entity);
    if (losses_.contains(number) || !checked_.insert(number).second) return;
    Cause cause = defect(entity);
    const auto has_shape = [&](const Entity& part) { return !lack_of_shape(part); };
    if (!cause && (!is_container(entity) || std::ranges::any_of(parts_of(entity), has_shape)))
      cause = lack_of_shape(entity);
    if (cause && !is_annotation(entity))
      losses_[number] = label_of(entity) + " cannot be read: " + *cause;
    if (cause || !is_container(entity)) return;
    for (const Entity& part : parts_of(entity)) {
      if (is_geometry(part)) check(part);
    }
  }

  std::vector<DirectoryEntry> directory_;
  std::map<int, std::string>& losses_;
  IGESControl_Reader reader_;
  Handle(IGESData_IGESModel) model_;
  std::set<int> sound_;
  std::set<int> checked_;
};

}  // namespace

ShapeFile read_iges(std::string_view text, Unreadable unreadable) {
  const TemporaryFile copy(std::string(text) + '\n');  // This reader takes no stream.
  std::map<int, std::string> losses;
  for (;;) {
    const std::size_t known = losses.size();
    ShapeFile file = Transfer(copy.path(), text, losses).run();
    for (const auto& [number, message] : losses) file.skipped.push_back(message);
    if (unreadable == Unreadable::refuse) refuse_unreadable(file.skipped);
    if (losses.size() == known) return file;
  }
}

}  // namespace rootbox::plugin
