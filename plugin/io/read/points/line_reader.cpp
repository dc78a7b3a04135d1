#include "io/read/points/line_reader.hpp"

#include <array>
#include <string_view>
#include <utility>

#include "rootbox/error.hpp"

namespace rootbox::plugin {

LineReader::LineReader(const std::filesystem::path& path) : file_(path, std::ios::binary) {
  std::array<char, 3> start{1, 1, 1};
  file_.read(start.data(), start.size());
  const std::string_view mark(start.data(), start.size());
  const bool has_wide_mark = mark.starts_with("\xFF\xFE") || mark.starts_with("\xFE\xFF");
  if (has_wide_mark || start[0] == 0 || start[1] == 0)
    low_byte_ = start[0] == 0 || start[0] == '\xFE' ? 1 : 0;
  file_.clear();
  file_.seekg(mark == "\xEF\xBB\xBF" ? 3 : 2 * static_cast<int>(has_wide_mark));
}

void LineReader::fail(const std::string& cause) const {
  throw Error(
      (offset_ ? "byte " + std::to_string(*offset_) : "line " + std::to_string(line_number_)) +
      ": " + cause);
}

// Numbers are ASCII, but for a minus, so any other character of UTF-16 may as well be a question
// mark.
int LineReader::next_character() {
  const int first = file_.rdbuf()->sbumpc();
  if (!low_byte_ || first == EOF) return first;
  const std::array unit{first, file_.rdbuf()->sbumpc()};
  if (unit[1 - *low_byte_] == 0x22 && unit[*low_byte_] == 0x12) return '-';
  return unit[1 - *low_byte_] == 0 && unit[*low_byte_] < 0x80 ? unit[*low_byte_] : '?';
}

bool LineReader::read_line() {
  constexpr std::size_t kLongestLine = 1U << 20U;  // A polygon of 50,000 corners fits.
  line_.clear();
  ++line_number_;
  for (int c = next_character(); c != EOF; c = next_character()) {
    const bool is_second_half = std::exchange(follows_return_, c == '\r') && c == '\n';
    has_crlf_ = has_crlf_ || is_second_half;
    if (is_second_half || c == '\x1A') continue;
    if (c == '\n' || c == '\r') return true;
    if (c == 0 || line_.size() > kLongestLine) fail("this is not a table of numbers");
    line_ += static_cast<char>(c);
  }
  return !line_.empty();
}

void LineReader::begin_binary() {
  if (line_number_ == 0) file_.seekg(0);
  if (follows_return_ && has_crlf_ && file_.rdbuf()->sgetc() == '\n') file_.rdbuf()->sbumpc();
  offset_ = file_.tellg();
}

bool LineReader::read_bytes(std::span<char> bytes) {
  const std::streamsize count = file_.rdbuf()->sgetn(bytes.data(), std::ssize(bytes));
  *offset_ += count;
  return count == std::ssize(bytes);
}

}  // namespace rootbox::plugin
