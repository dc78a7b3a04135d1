#include "io/read/model/step.hpp"

#include <Interface_Static.hxx>
#include <STEPControl_Reader.hxx>
#include <set>
#include <sstream>

#include "io/read/model/exchange.hpp"
#include "io/read/model/part_names.hpp"
#include "io/read/model/step_losses.hpp"
#include "io/read/utf8.hpp"
#include "rootbox/error.hpp"

namespace rootbox::plugin {

// What is lost is erased from the text, which is then read again. So no half-read face or misplaced
// component stays in the shape, and OCCT never transfers a damaged entity, on which it may crash.
ShapeFile read_step(std::string text, Unreadable unreadable) {
  Interface_Static::SetIVal("read.step.tessellated", 0);  // OCCT 7.7 makes faces without a surface.
  text = as_utf8(text);                                   // OCCT would garble a name in Latin-1.
  ShapeFile file{{}, true};
  std::set<StepId> listed;
  for (;;) {
    STEPControl_Reader reader;
    std::istringstream stream(text);
    if (reader.ReadStream("", stream) != IFSelect_RetDone)
      throw Error("it is damaged: OCCT cannot parse it");
    reader.SetSystemLengthUnit(unit_in_millimetres());
    const StepRecords records(text);
    StepEntities entities(records, reader);
    const auto erase_losses = [&] {
      const std::vector<StepLoss> losses = find_losses(records, entities);
      if (losses.empty()) return false;
      const std::string before = text;
      for (const StepLoss& loss : losses) {
        if (listed.insert(loss.id).second) file.skipped.push_back(loss.message);
        if (loss.holder != 0) erase_member(text, records[loss.holder], loss.id);
        for (const StepId link : loss.links) erase_record(text, records[link]);
      }
      if (unreadable == Unreadable::refuse) refuse_unreadable(file.skipped);
      return text != before;
    };
    if (erase_losses()) continue;
    entities.transfer();
    if (erase_losses()) continue;
    file.shape = reader.OneShape();
    file.parts = step_parts(reader, file.shape);
    return file;
  }
}

}  // namespace rootbox::plugin
