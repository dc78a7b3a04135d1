// The subcommand `sketch`: reads a sketch, solves and edits it, and writes the result.
#include "cli/commands.hpp"
#include "cli/operand.hpp"
#include "cli/output.hpp"
#include "cli/table.hpp"
#include "io/write/sketch_picture.hpp"
#include "report/literal.hpp"

namespace rootbox::plugin {

int run_sketch(const Arguments& arguments) {
  Arguments in_place = arguments;  // The solved sketch may replace its own file.
  in_place.a.clear();
  const OutputFile output = output_of(in_place, {".json", ".brep", ".step", ".stp", ".svg"});
  const std::filesystem::path path = arguments.a;
  Sketch sketch = Sketch::read(path, [&](const std::string& source) {
    const std::optional<Operand> literal = read_literal(source);
    return (literal ? *literal : read_operand((path.parent_path() / source).string(), arguments))
        .geometry;
  });
  SketchJob job = arguments.sketch;
  static_cast<Options&>(job.options) = arguments.options;
  const SketchResult result = run_job(job, sketch);
  const bool is_solved = result.status == SketchStatus::solved;
  if (output.is(".svg")) output.write(picture_of(sketch, result));
  if (output.is(".json") && is_solved) output.write(sketch.json());
  if (output.holds_shapes() && is_solved)
    output.write(compound_of(sketch.shapes()), arguments.unit);
  Document document = report(result);
  document["unit"] = report(arguments.unit);
  const int status = finish(arguments, {}, document, sketch_table);
  return result.status == SketchStatus::conflict ? kConflict : status;
}

}  // namespace rootbox::plugin
