// Our own reading of a STEP file: its records, its assembly and its meshes. OCCT's parser is left
// out, since only the command line turns its crashes into errors.
#include <cstdlib>

#include "fuzz/target.hpp"
#include "io/read/model/step_assembly.hpp"
#include "io/read/model/step_mesh.hpp"

void read_input(const std::string& bytes) {
  using namespace rootbox::plugin;
  const StepRecords records(bytes);
  const StepAssembly assembly(records);
  for (const auto& [id, product] : assembly.products()) {
    if (assembly.external_file_of(id) != 0 && assembly.has_geometry(id)) std::abort();
    for (const StepId occurrence : product.occurrences)
      static_cast<void>(assembly.is_mapped(occurrence));
  }
  std::string text = bytes;
  for (const auto& [id, record] : records.all()) {
    if (is_mesh(record)) repeats_exact_body(records, id, {records.all().begin()->first});
    if (!record.members.empty()) erase_member(text, record, record.members.back());
  }
  if (text.size() != bytes.size()) std::abort();
}
