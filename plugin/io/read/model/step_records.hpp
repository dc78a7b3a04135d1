// An index of the entity instances of a STEP file (ISO 10303-21): their lines, types and
// references. OCCT's model has no lines, and forgets the references that it cannot resolve or
// understand.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace rootbox::plugin {

/// The 12 of #12.
using StepId = std::int64_t;
using StepIds = std::vector<StepId>;

struct StepRecord {
  StepId id = 0;
  std::size_t line = 0;   ///< 0 if the file has no such record.
  std::size_t begin = 0;  ///< Its place in the text.
  std::size_t end = 0;
  bool is_repeated = false;  ///< Another record has its id.
  /// In upper case, with a blank before and after each. A complex instance has several.
  std::string types;
  StepIds references;  ///< Those that are attributes by themselves.
  StepIds members;     ///< Those in lists.

  [[nodiscard]] bool is(std::string_view type) const;
  /// Whether `part` is in the name of one of its types.
  [[nodiscard]] bool mentions(std::string_view part) const {
    return types.find(part) != std::string::npos;
  }
  /// 0 if it has no such reference.
  [[nodiscard]] StepId reference(std::size_t index) const {
    return index < references.size() ? references[index] : 0;
  }
  /// Such as "line 40: #12 CSG_SOLID".
  [[nodiscard]] std::string label() const;
};

class StepRecords {
 public:
  /// `text` must outlive this.
  explicit StepRecords(std::string_view text);

  /// A record without a line or a type if the file has none with this id.
  const StepRecord& operator[](StepId id) const;
  [[nodiscard]] const std::map<StepId, StepRecord>& all() const { return records_; }

  /// The numbers in the lists of a record, in their order.
  [[nodiscard]] std::vector<double> listed_numbers(StepId id) const;

 private:
  std::string_view text_;
  std::map<StepId, StepRecord> records_;
  StepRecord missing_;
};

/// These blank out a part of the text, so that all else keeps its place and its line.
void erase_record(std::string& text, const StepRecord& record);
void erase_member(std::string& text, const StepRecord& record, StepId member);

}  // namespace rootbox::plugin
