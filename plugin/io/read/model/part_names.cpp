#include "io/read/model/part_names.hpp"

#include <IGESBasic_Group.hxx>
#include <IGESBasic_Name.hxx>
#include <IGESBasic_SingularSubfigure.hxx>
#include <IGESBasic_SubfigureDef.hxx>
#include <IGESSolid_ManifoldSolid.hxx>
#include <IGESSolid_Shell.hxx>
#include <StepBasic_Product.hxx>
#include <StepBasic_ProductDefinition.hxx>
#include <StepBasic_ProductDefinitionFormation.hxx>
#include <StepRepr_NextAssemblyUsageOccurrence.hxx>
#include <TCollection_HAsciiString.hxx>
#include <TopoDS_Iterator.hxx>
#include <TransferBRep.hxx>
#include <Transfer_TransientProcess.hxx>
#include <XSControl_TransferReader.hxx>
#include <XSControl_WorkSession.hxx>
#include <algorithm>
#include <map>

#include "io/read/utf8.hpp"
#include "rootbox/product_structure.hpp"
#include "topology/shape_index.hpp"

namespace rootbox::plugin {
namespace {

using detail::Component;
using Text = Handle(TCollection_HAsciiString);

// The first that is not blank, without the blanks round it.
std::string first_of(std::initializer_list<Text> texts) {
  for (const Text& text : texts) {
    std::string name = text.IsNull() ? "" : as_utf8(text->ToCString());
    name.erase(0, name.find_first_not_of(' '));
    if (!name.empty()) return name.erase(name.find_last_not_of(' ') + 1);
  }
  return {};
}

// The instances in one assembly, by their placed shapes. Two that are placed alike have one shape.
struct Instances {
  adapters::ShapeIndex shapes;
  std::vector<std::vector<Component>> names;
};

// Finds the named shapes in the tree of a compound.
class Names {
 public:
  void add_product(const TopoDS_Shape& shape, const std::string& name) {
    if (!name.empty()) products_.try_emplace(shape.TShape().get(), name);
  }

  // A null `assembly` stands for any.
  void add_instance(const TopoDS_Shape& assembly, const Component& instance) {
    Instances& instances = instances_[assembly.TShape().get()];
    const int number = instances.shapes.Add(instance.shape);
    instances.names.resize(static_cast<std::size_t>(instances.shapes.Extent()));
    instances.names[static_cast<std::size_t>(number - 1)].push_back(instance);
  }

  [[nodiscard]] std::vector<Part> parts_of(const TopoDS_Shape& whole) const {
    std::vector<Part> parts;
    Uses uses;
    if (!whole.IsNull()) detail::add_parts({component_of({}, whole, whole, uses)}, {}, parts);
    return parts;
  }

 private:
  // How often each list of names has served in the present assembly.
  using Uses = std::map<const std::vector<Component>*, std::size_t>;

  Component names_of(const TopoDS_Shape& assembly, const TopoDS_Shape& member, Uses& uses) const {
    for (const TopoDS_Shape& key : {assembly, TopoDS_Shape()}) {
      const auto found = instances_.find(key.TShape().get());
      const int number = found == instances_.end() ? 0 : found->second.shapes.FindIndex(member);
      if (number == 0) continue;
      const std::vector<Component>& names =
          found->second.names[static_cast<std::size_t>(number - 1)];
      return names[uses[&names]++ % names.size()];
    }
    const auto product = products_.find(member.TShape().get());
    return {{}, {}, product == products_.end() ? "" : product->second, {}};
  }

  // `member` is the shape as `assembly` holds it, and `placed` as the whole does.
  Component component_of(const TopoDS_Shape& assembly, const TopoDS_Shape& member,
                         const TopoDS_Shape& placed, Uses& uses) const {
    Component result = names_of(assembly, member, uses);
    result.shape = placed;
    if (placed.ShapeType() != TopAbs_COMPOUND) return result;
    Uses inner;
    TopoDS_Iterator as_held(placed, false, false);
    for (TopoDS_Iterator child(placed); child.More(); child.Next(), as_held.Next())
      result.components.push_back(component_of(placed, as_held.Value(), child.Value(), inner));
    if (std::ranges::all_of(result.components, [](const Component& c) {
          return c.instance_name.empty() && c.product_name.empty() && c.components.empty();
        }))
      result.components = {};
    return result;
  }

  std::map<const TopoDS_TShape*, std::string> products_;
  std::map<const TopoDS_TShape*, Instances> instances_;
};

// Null if the entity has none.
TopoDS_Shape shape_of(const XSControl_Reader& reader, const Handle(Standard_Transient) & entity) {
  const Handle(Transfer_TransientProcess) process =
      reader.WS()->TransferReader()->TransientProcess();
  if (process.IsNull() || entity.IsNull()) return {};
  return TransferBRep::ShapeResult(process, entity);
}

// Calls `visit(entity, shape)` for each entity of this class that has a shape.
template <class Entity, class Visit>
void for_each_shape(const XSControl_Reader& reader, Visit visit) {
  const Handle(Interface_InterfaceModel) model = reader.Model();
  for (int i = 1; i <= model->NbEntities(); ++i) {
    const auto entity = opencascade::handle<Entity>::DownCast(model->Value(i));
    if (entity.IsNull()) continue;
    if (const TopoDS_Shape shape = shape_of(reader, entity); !shape.IsNull()) visit(*entity, shape);
  }
}

std::string product_name(const StepBasic_ProductDefinition* definition) {
  if (definition == nullptr || definition->Formation().IsNull()) return {};
  const Handle(StepBasic_Product) product = definition->Formation()->OfProduct();
  return product.IsNull() ? "" : first_of({product->Name(), product->Id()});
}

}  // namespace

std::vector<Part> step_parts(const XSControl_Reader& reader, const TopoDS_Shape& whole) {
  Names names;
  for_each_shape<StepBasic_ProductDefinition>(
      reader, [&](const auto& definition, const TopoDS_Shape& shape) {
        names.add_product(shape, product_name(&definition));
      });
  for_each_shape<StepRepr_NextAssemblyUsageOccurrence>(
      reader, [&](const auto& use, const TopoDS_Shape& shape) {
        // XCAF prefers the description too.
        names.add_instance(shape_of(reader, use.RelatingProductDefinition()),
                           {shape,
                            first_of({use.Description(), use.Name(), use.Id()}),
                            product_name(use.RelatedProductDefinition().get()),
                            {}});
      });
  return names.parts_of(whole);
}

// Curves and surfaces have labels as well, but those are no names of parts.
std::vector<Part> iges_parts(const XSControl_Reader& reader, const TopoDS_Shape& whole) {
  Names names;
  const auto add_product = [&](const IGESData_IGESEntity& entity, const TopoDS_Shape& shape) {
    names.add_product(shape, first_of({entity.NameValue()}));
  };
  for_each_shape<IGESSolid_ManifoldSolid>(reader, add_product);
  for_each_shape<IGESSolid_Shell>(reader, add_product);
  for_each_shape<IGESBasic_Group>(reader, add_product);
  for_each_shape<IGESBasic_SingularSubfigure>(reader, [&](const auto& use,
                                                          const TopoDS_Shape& shape) {
    const Handle(IGESBasic_SubfigureDef) definition = use.Subfigure();
    if (definition.IsNull()) return;
    // The short label of an instance mostly names its entity type.
    const bool has_name = use.NbTypedProperties(STANDARD_TYPE(IGESBasic_Name)) > 0;
    names.add_instance(
        {},
        {shape, has_name ? first_of({use.NameValue()}) : "", first_of({definition->Name()}), {}});
  });
  return names.parts_of(whole);
}

}  // namespace rootbox::plugin
