#include "cli/output.hpp"

#include <iostream>

#include "cli/files.hpp"
#include "cli/shape_file.hpp"
#include "report/numbers.hpp"

namespace rootbox::plugin {

OutputFile::OutputFile(const std::optional<std::string>& path,
                       const std::vector<std::string>& extensions) {
  if (!path) return;
  path_ = *path;
  extension_ = lower_case(path_.extension().string());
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
