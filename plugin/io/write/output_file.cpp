#include "io/write/output_file.hpp"

#include <utility>

#include "format/text.hpp"
#include "io/write/draft.hpp"
#include "io/write/shape_bytes.hpp"
#include "rootbox/error.hpp"

namespace rootbox::plugin {

OutputFile::OutputFile(std::filesystem::path path, const std::vector<std::string>& extensions)
    : path_(std::move(path)) {
  extension_ = solver::lower_case(path_.extension().string());
  std::string all;
  for (const std::string& known : extensions) {
    if (is(known)) {
      const Draft probe(path_);  // Throws now, before the query, if the folder is not writable.
      return;
    }
    all += (all.empty() ? "" : " or ") + known;
  }
  throw Error("cannot write " + path_.string() + ": the name must end in " + all);
}

void OutputFile::write(const std::string& bytes) const {
  Draft draft(path_);
  draft.write(bytes);
  draft.publish();
}

void OutputFile::write(const TopoDS_Shape& shape, const std::optional<Unit>& unit) const {
  write(is(".brep") ? as_brep(shape) : as_step(shape, unit.value_or(Unit())));
}

}  // namespace rootbox::plugin
