#include "io/read/model/part_selection.hpp"

#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <algorithm>
#include <iterator>
#include <set>

#include "format/text.hpp"
#include "io/read/utf8.hpp"
#include "rootbox/error.hpp"
#include "topology/shape_index.hpp"

namespace rootbox::plugin {
namespace {

using Paths = std::vector<std::string>;

// The paths of the parts and of their sub-assemblies, in the file's order.
Paths paths_of(std::span<const Part> parts) {
  Paths paths;
  std::set<std::string> seen{""};
  for (const Part& part : parts) {
    for (std::size_t end = 0; end != std::string::npos;) {
      end = part.name.find('/', end + 1);
      if (seen.insert(part.name.substr(0, end)).second) paths.push_back(part.name.substr(0, end));
    }
  }
  return paths;
}

template <class Test>
Paths those_of(const Paths& paths, Test test) {
  Paths result;
  std::ranges::copy_if(paths, std::back_inserter(result), test);
  return result;
}

std::string listed(const Paths& paths) {
  constexpr std::size_t kMost = 20;  // Fits a terminal.
  std::string text;
  for (std::size_t i = 0; i < std::min(paths.size(), kMost); ++i)
    text += "\n  " + printable(paths[i]);
  if (paths.size() > kMost) text += "\n  and " + std::to_string(paths.size() - kMost) + " more";
  return text;
}

// "a/bolt" for "a/bolt#2".
std::string without_number(const std::string& path) {
  const std::size_t last = path.find_last_not_of("0123456789");
  return last != std::string::npos && path[last] == '#' ? path.substr(0, last) : path;
}

std::string path_called(const Paths& paths, const std::string& name) {
  if (paths.empty()) throw Error("the file has no names of parts; select one as FILE:solid:1");
  if (std::ranges::count(paths, name) > 0) return name;
  const auto ends_with_name = [&](const std::string& path) {
    return ('/' + path).ends_with('/' + name);
  };
  Paths found = those_of(paths, ends_with_name);
  if (found.empty()) {
    found = those_of(paths,
                     [&](const std::string& path) { return ends_with_name(without_number(path)); });
  }
  if (found.size() == 1) return found[0];
  const std::string quoted = "'" + printable(name) + "'";
  if (!found.empty())
    throw Error(std::to_string(found.size()) + " parts are called " + quoted + "; choose one of" +
                listed(found));
  const Paths similar = those_of(paths, [&](const std::string& path) {
    return solver::lower_case(path).find(solver::lower_case(name)) != std::string::npos;
  });
  throw Error("there is no part " + quoted + "; the file has" +
              listed(similar.empty() ? paths : similar));
}

}  // namespace

std::vector<Part> parts_called(std::span<const Part> parts, const std::string& name) {
  const std::string folder = path_called(paths_of(parts), name) + '/';
  std::vector<Part> result;
  std::ranges::copy_if(parts, std::back_inserter(result),
                       [&](const Part& part) { return (part.name + '/').starts_with(folder); });
  return result;
}

std::vector<Part> parts_in(std::span<const Part> parts, const TopoDS_Shape& shape) {
  adapters::ShapeIndex members;
  TopExp::MapShapes(shape, members);
  std::vector<Part> result;
  for (const Part& part : parts) {
    if (members.Contains(part.shape)) {
      result.push_back(part);
      continue;
    }
    for (TopExp_Explorer each(part.shape, shape.ShapeType()); each.More(); each.Next()) {
      if (each.Current().IsSame(shape)) return {{shape, part.name}};
    }
  }
  return result.empty() ? std::vector<Part>{{shape, {}}} : result;
}

}  // namespace rootbox::plugin
