#include "io/read/model/step_assembly.hpp"

#include <algorithm>
#include <array>

#include "rootbox/error.hpp"

namespace rootbox::plugin {
namespace {

bool is_product(const StepRecord& record) {
  return record.is("PRODUCT_DEFINITION") ||
         record.is("PRODUCT_DEFINITION_WITH_ASSOCIATED_DOCUMENTS");
}

bool is_structure(const StepRecord& record) {
  constexpr std::array kParts{"REPRESENTATION ", "RELATIONSHIP", "PRODUCT", "PROPERTY", "DOCUMENT"};
  return std::ranges::any_of(kParts, [&](const char* part) { return record.mentions(part); });
}

}  // namespace

bool is_geometry(const StepRecord& item) {
  constexpr std::array kParts{
      "PLACEMENT",    "TRANSFORMATION", "ANNOTATION",  "DRAUGHTING", "CAMERA",
      "TEXT_LITERAL", "COMPOSITE_TEXT", "STYLED_ITEM", "MEASURE",    "TESSELLATED_GEOMETRIC_SET"};
  constexpr std::array kTypes{"PLANE", "DIRECTION", "VECTOR"};
  const bool is_property = item.mentions("_REPRESENTATION_ITEM") &&
                           !item.is("GEOMETRIC_REPRESENTATION_ITEM") &&
                           !item.is("TOPOLOGICAL_REPRESENTATION_ITEM");
  return !is_property &&
         std::ranges::none_of(kParts, [&](const char* part) { return item.mentions(part); }) &&
         std::ranges::none_of(kTypes, [&](const char* type) { return item.is(type); });
}

bool is_same_space_relationship(const StepRecord& record) {
  return (record.is("SHAPE_REPRESENTATION_RELATIONSHIP") ||
          record.is("REPRESENTATION_RELATIONSHIP")) &&
         !record.mentions("WITH_TRANSFORMATION");
}

StepAssembly::StepAssembly(const StepRecords& records) : records_(records) {
  for (const auto& [id, record] : records.all()) {
    if (!is_structure(record)) continue;
    for (const StepId used : record.references) users_[used].push_back(id);
    for (const StepId used : record.members) users_[used].push_back(id);
  }
  for (const auto& [id, record] : records.all()) {
    if (is_product(record)) {
      Product& product = products_[id];
      for (const StepId representation : own_representations(id))
        add_representation(product, representation);
    } else if (record.is("NEXT_ASSEMBLY_USAGE_OCCURRENCE")) {
      products_[record.reference(0)].occurrences.push_back(id);
      products_[record.reference(1)].is_component = true;
    }
  }
  std::set<StepId> done;
  StepIds path;
  for (const auto& [id, product] : products_) visit(id, path, done);
}

const StepIds& StepAssembly::users_of(StepId id) const {
  const auto found = users_.find(id);
  return found == users_.end() ? none_ : found->second;
}

StepIds StepAssembly::users_of(StepId id, std::string_view type) const {
  StepIds users = users_of(id);
  std::erase_if(users, [&](StepId user) { return !records_[user].is(type); });
  return users;
}

StepIds StepAssembly::own_representations(StepId product) const {
  StepIds representations;
  for (const StepId shape : users_of(product, "PRODUCT_DEFINITION_SHAPE")) {
    for (const StepId link : users_of(shape, "SHAPE_DEFINITION_REPRESENTATION"))
      representations.push_back(records_[link].reference(1));
  }
  return representations;
}

// The representations that are mapped into one, or the representations and components of a product.
StepIds StepAssembly::contents_of(StepId id) const {
  StepIds contents;
  if (const auto product = products_.find(id); product != products_.end()) {
    contents.assign(product->second.representations.begin(), product->second.representations.end());
    for (const StepId occurrence : product->second.occurrences)
      contents.push_back(records_[occurrence].reference(1));
  }
  for (const StepId item : records_[id].members) {
    if (records_[item].is("MAPPED_ITEM"))
      contents.push_back(records_[records_[item].reference(0)].reference(1));
  }
  std::erase_if(contents, [&](StepId content) { return records_[content].line == 0; });
  return contents;
}

void StepAssembly::add_representation(Product& product, StepId first) const {
  for (StepIds stack{first}; !stack.empty();) {
    const StepId id = stack.back();
    stack.pop_back();
    if (!records_[id].mentions("SHAPE_REPRESENTATION ") ||
        !product.representations.insert(id).second)
      continue;
    for (const StepId mapped : contents_of(id)) stack.push_back(mapped);
    for (const StepId user : users_of(id)) {
      // A relationship that places a component joins two products.
      const StepRecord& link = records_[user];
      if (is_same_space_relationship(link) &&
          users_of(user, "CONTEXT_DEPENDENT_SHAPE_REPRESENTATION").empty())
        stack.insert(stack.end(), link.references.begin(), link.references.end());
    }
  }
}

// OCCT follows the same links by recursion, and a cycle would overflow its stack.
void StepAssembly::visit(StepId id, StepIds& path, std::set<StepId>& done) {
  constexpr std::size_t kDeepest = 200;  // Real assemblies have a few dozen levels at most.
  if (done.contains(id)) return;
  if (std::ranges::count(path, id) > 0) throw Error(records_[id].label() + " contains itself");
  if (path.size() == kDeepest)
    throw Error(records_[id].label() + ": assemblies may nest only 200 deep");
  path.push_back(id);
  const auto is_shape = [&](StepId item) {
    return is_geometry(records_[item]) && !records_[item].is("CARTESIAN_POINT");
  };
  if (!products_.contains(id) && std::ranges::any_of(records_[id].members, is_shape))
    with_geometry_.insert(id);
  for (const StepId content : contents_of(id)) {
    visit(content, path, done);
    if (has_geometry(content)) with_geometry_.insert(id);
  }
  path.pop_back();
  done.insert(id);
}

StepIds StepAssembly::placements_of(StepId occurrence) const {
  StepIds placements;
  for (const StepId shape : users_of(occurrence, "PRODUCT_DEFINITION_SHAPE")) {
    for (const StepId link : users_of(shape, "CONTEXT_DEPENDENT_SHAPE_REPRESENTATION"))
      placements.push_back(link);
  }
  return placements;
}

bool StepAssembly::is_mapped(StepId occurrence) const {
  const StepId child = records_[occurrence].reference(1);
  const Product& parent = products_.at(records_[occurrence].reference(0));
  const std::set<StepId>& wanted = products_.at(child).representations;
  const StepIds own = own_representations(child);
  std::ptrdiff_t copies = 0;
  for (const StepId representation : parent.representations) {
    if (wanted.contains(representation)) continue;
    copies += std::ranges::count_if(contents_of(representation),
                                    [&](StepId id) { return wanted.contains(id); });
  }
  // A relationship with no transformation gives one copy, in the parent's own space.
  if (copies == 0 && !own.empty() && parent.representations.contains(own[0])) copies = 1;
  return copies >= std::ranges::count_if(parent.occurrences, [&](StepId other) {
           return other <= occurrence && records_[other].reference(1) == child &&
                  placements_of(other).empty();
         });
}

// The link is in the product itself in AP203. In AP214 and AP242 it is a document reference, or a
// property of the file that is represented by the product's shape.
StepId StepAssembly::external_file_of(StepId product) const {
  const Product& found = products_.at(product);
  if (has_geometry(product) || !found.occurrences.empty()) return 0;
  if (found.representations.empty() && !found.is_component) return 0;
  StepIds candidates = records_[product].members;
  for (const StepId link : users_of(product, "APPLIED_DOCUMENT_REFERENCE"))
    candidates.push_back(records_[link].reference(0));
  for (const StepId representation : found.representations) {
    for (const StepId link : users_of(representation, "PROPERTY_DEFINITION_REPRESENTATION"))
      candidates.push_back(records_[records_[link].reference(0)].reference(0));
  }
  const auto file = std::ranges::find_if(
      candidates, [&](StepId id) { return records_[id].mentions(" DOCUMENT"); });
  return file == candidates.end() ? 0 : *file;
}

}  // namespace rootbox::plugin
