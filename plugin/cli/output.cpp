#include "cli/output.hpp"

#include <algorithm>
#include <iostream>

#include "format/text.hpp"
#include "io/read/files.hpp"
#include "io/read/shape_file.hpp"

namespace rootbox::plugin {

namespace {

bool is_input(const std::filesystem::path& path, const Arguments& arguments) {
  std::vector<std::string> inputs = arguments.mirrors;
  inputs.insert(inputs.end(), {arguments.a, arguments.b, arguments.table.value_or("")});
  return std::ranges::any_of(inputs, [&](const std::string& name) {
    const std::string whole = name.substr(0, name.rfind(':', name.rfind(':') - 1));
    std::error_code ignored;
    return std::filesystem::equivalent(path, name, ignored) ||
           std::filesystem::equivalent(path, whole, ignored);
  });
}

}  // namespace

OutputFile::OutputFile(const Arguments& arguments, const std::vector<std::string>& extensions) {
  const std::optional<std::string>& path = arguments.output;
  if (!path) return;
  path_ = *path;
  if (is_input(path_, arguments)) throw Error("cannot write " + *path + ": it is an input");
  extension_ = solver::lower_case(path_.extension().string());
  std::string all;
  for (const std::string& known : extensions) {
    if (is(known)) {
      const Draft trial(path_);  // It throws now if the folder cannot be written.
      return;
    }
    all += (all.empty() ? "" : " or ") + known;
  }
  throw Error("cannot write " + *path + ": the name must end in " + all);
}

void OutputFile::write(const std::string& bytes) const {
  Draft draft(path_);
  draft.write(bytes);
  draft.publish();
}

void OutputFile::write(const TopoDS_Shape& shape, const std::optional<Unit>& unit) const {
  write(is(".brep") ? as_brep(shape) : as_step(shape, unit.value_or(Unit())));
}

void print(const std::string& text) {
  if (!(std::cout << text).flush()) throw Error("cannot write to the standard output");
}

int finish(const Arguments& arguments, const OutputFile& output, const Document& report,
           std::string (*table)(const Document&)) {
  if (output.is(".json")) output.write(report.dump() + '\n');
  print(arguments.json ? report.dump() + '\n' : table(report));
  return report.value("complete", true) ? kComplete : kStopped;
}

}  // namespace rootbox::plugin
