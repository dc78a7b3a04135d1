#include "io/read/model/iges_directory.hpp"

#include <algorithm>
#include <string>
#include <utility>

#include "format/from_chars.hpp"
#include "report/numbers.hpp"

namespace rootbox::plugin {
namespace {

// A line has fields of eight columns, and column 73 names its section.
constexpr std::size_t kFieldWidth = 8;
constexpr std::size_t kSectionColumn = 72;
constexpr std::size_t kTransformationField = 6;  // In the first of an entry's two lines.
constexpr std::size_t kOwnerField = 8;  // After the parameters: the first line of their entry.

int field_of(std::string_view line, std::size_t index) {
  return parse_number<int>(line.substr(index * kFieldWidth, kFieldWidth)).value_or(0);
}

// An exponent may be written with D, and the largest double is often rounded up beyond the range.
bool is_number_or_default(std::string field) {
  std::erase_if(field, [](char c) { return c == ' ' || c == '+'; });
  std::ranges::replace_if(field, [](char c) { return c == 'D' || c == 'd'; }, 'E');
  double value = 0;
  const char* const end = field.data() + field.size();
  return field.find_first_of("nN") == std::string::npos &&  // Neither NaN nor inf.
         solver::from_chars(field.data(), end, value).ptr == end;
}

}  // namespace

std::vector<DirectoryEntry> directory_of(std::string_view text, char separator, char end_mark) {
  std::vector<DirectoryEntry> entries(1);
  bool is_first_line = false;
  std::size_t ended = 0;  // The entity whose end mark came last. A comment may follow it.
  std::string field;
  for (std::size_t number = 1; !text.empty(); ++number) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    const char section = line.size() > kSectionColumn ? line[kSectionColumn] : ' ';
    if (section == 'D') {
      is_first_line = !is_first_line;
      if (is_first_line) entries.push_back({number, field_of(line, kTransformationField) != 0});
    }
    if (section != 'P') continue;
    const std::size_t owner = (static_cast<std::size_t>(field_of(line, kOwnerField)) + 1) / 2;
    for (const char c : line.substr(0, kOwnerField * kFieldWidth)) {
      if (owner == ended || owner >= entries.size()) break;
      if (c != separator && c != end_mark) {
        field += c;
      } else if (!is_number_or_default(std::exchange(field, {}))) {
        entries[owner].has_text = true;
      }
      if (c == end_mark) ended = owner;
    }
  }
  return entries;
}

}  // namespace rootbox::plugin
