#include "cli/output.hpp"

#include <algorithm>
#include <iostream>

#include "cli/operand.hpp"

namespace rootbox::plugin {

namespace {

bool is_input(const std::filesystem::path& path, const Arguments& arguments) {
  std::vector<std::string> inputs = arguments.mirrors;
  inputs.insert(inputs.end(), {arguments.a, arguments.b, arguments.table.value_or("")});
  return std::ranges::any_of(inputs, [&](const std::string& name) {
    std::error_code ignored;
    return std::filesystem::equivalent(path, file_of(name), ignored);
  });
}

}  // namespace

OutputFile output_of(const Arguments& arguments, const std::vector<std::string>& extensions) {
  const std::optional<std::string>& path = arguments.output;
  if (!path) return {};
  if (is_input(*path, arguments)) throw Error("cannot write " + *path + ": it is an input");
  return {*path, extensions};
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
