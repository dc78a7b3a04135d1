// Gives each part of a tree of components its instance path, such as "gearbox/cover/bolt#2".
// rootbox/xcaf.hpp and the readers of files share this. It is not for direct use.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "rootbox/clash.hpp"

namespace rootbox::detail {

/// One use of a part or of a sub-assembly.
struct Component {
  TopoDS_Shape shape;  ///< Where it is placed in the whole.
  std::string instance_name;
  std::string product_name;
  std::vector<Component> components;  ///< Empty for a part.
};

/// Whether an exporter made the name of an instance up: a number, "NAUO12", or a label of XCAF.
inline bool is_made_up(std::string_view name) {
  constexpr std::string_view kLabel = "=>";
  const std::string_view stem = name.substr(0, name.find_last_not_of(" 0123456789") + 1);
  return stem.empty() || stem == "NAUO" || stem == "Next assembly relationship" ||
         stem.substr(0, kLabel.size()) == kLabel;
}

/// The instance's name, or else the product's. Empty if OCCT's writer had none to give.
inline std::string own_name(const Component& component) {
  constexpr std::string_view kNameless = "Open CASCADE STEP translator";
  if (!is_made_up(component.instance_name)) return component.instance_name;
  return component.product_name.compare(0, kNameless.size(), kNameless) == 0
             ? ""
             : component.product_name;
}

/// Names that repeat are numbered: bolt#1, bolt#2.
inline std::vector<std::string> distinct_names(const std::vector<Component>& siblings) {
  std::vector<std::string> names;
  std::map<std::string, std::size_t> counts;
  for (const Component& component : siblings) {
    names.push_back(own_name(component));
    ++counts[names.back()];
  }
  std::map<std::string, std::size_t> numbers;
  for (std::string& name : names) {
    if (name.empty() || counts.at(name) == 1) continue;
    const std::string stem = name;
    while (counts.find(name) != counts.end()) name = stem + '#' + std::to_string(++numbers[stem]);
  }
  return names;
}

/// Adds the leaves below `path`. A component without a name adds nothing to the path.
inline void add_parts(const std::vector<Component>& siblings, const std::string& path,
                      std::vector<Part>& parts) {
  const std::vector<std::string> names = distinct_names(siblings);
  for (std::size_t i = 0; i < siblings.size(); ++i) {
    const std::string own = path + (path.empty() || names[i].empty() ? "" : "/") + names[i];
    if (siblings[i].components.empty()) parts.push_back({siblings[i].shape, own});
    add_parts(siblings[i].components, own, parts);
  }
}

}  // namespace rootbox::detail
