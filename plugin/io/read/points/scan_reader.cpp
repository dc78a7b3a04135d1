#include "io/read/points/scan_reader.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <tuple>

#include "format/text.hpp"
#include "report/numbers.hpp"

namespace rootbox::plugin {
namespace {

std::string quoted_word(const std::string& word) {
  constexpr std::size_t kMostShown = 40;
  return "'" + word.substr(0, kMostShown) + "'";
}

}  // namespace

Fields words_of(std::string_view line) {
  // Old Windows programs print NaN as 1.#QNAN, so a comment must start a word.
  constexpr std::string_view kBlanks = " \t";
  Fields words;
  for (std::size_t start = line.find_first_not_of(kBlanks);
       start != std::string_view::npos && line[start] != '#';) {
    const std::size_t end = line.find_first_of(kBlanks, start);
    words.push_back(solver::lower_case(std::string(line.substr(start, end - start))));
    start = line.find_first_not_of(kBlanks, end);
  }
  return words;
}

bool ScanReader::read_words() {
  do {
    if (!file_.read_line()) return false;
    words_ = words_of(file_.line());
  } while (words_.empty());
  return true;
}

void ScanReader::require_words(std::size_t least) {
  if (!read_words()) fail_cut_short();
  std::ignore = word_at(least - 1);
}

const std::string& ScanReader::word_at(std::size_t index) const {
  if (index >= words_.size()) {
    fail("this line of the " + format_ + " file needs " + std::to_string(index + 1) +
         " fields, and has " + std::to_string(words_.size()));
  }
  return words_[index];
}

double ScanReader::number_at(std::size_t index) const {
  const std::optional<double> value = number_in(word_at(index));
  if (!value) fail(quoted_word(words_[index]) + " is not a number");
  return *value;
}

std::uint64_t ScanReader::count_at(std::size_t index) const {
  const auto value = parse_number<std::uint64_t>(word_at(index));
  if (!value)
    fail("the " + format_ + " file needs a count here, and has " + quoted_word(words_[index]));
  return *value;
}

RowReader::Row ScanReader::point_at(std::size_t index) const {
  return finite({number_at(index), number_at(index + 1), number_at(index + 2)});
}

double ScanReader::read_binary(const Scalar& scalar) {
  std::array<char, sizeof(double)> buffer{};
  const std::span bytes(buffer.data(), scalar.size);
  if (!file_.read_bytes(bytes)) fail_cut_short();
  if (!scalar.is_big_endian) std::ranges::reverse(bytes);
  const bool is_negative =
      scalar.kind == Scalar::Kind::signed_integer && static_cast<signed char>(bytes[0]) < 0;
  std::uint64_t bits = is_negative ? ~std::uint64_t{0} : 0;
  for (const char byte : bytes) bits = bits << 8U | static_cast<unsigned char>(byte);
  if (is_negative) return static_cast<double>(std::bit_cast<std::int64_t>(bits));
  if (scalar.kind != Scalar::Kind::floating) return static_cast<double>(bits);
  if (scalar.size == sizeof(double)) return std::bit_cast<double>(bits);
  return std::bit_cast<float>(static_cast<std::uint32_t>(bits));
}

RowReader::Row ScanReader::finite(const Row& row) const {
  if (!std::ranges::all_of(row, [](double x) { return std::isfinite(x); }))
    fail("a coordinate is not a finite number");
  return row;
}

bool ScanReader::is_empty_return(const Row& row) {
  return std::isnan(row[0]) && std::isnan(row[1]) && std::isnan(row[2]);
}

void ScanReader::require_end(bool is_binary) {
  bool goes_on = !is_binary && read_words();
  for (char byte = 0; is_binary && !goes_on && file_.read_bytes({&byte, 1});)
    goes_on = byte != 0 && byte != '\n' && byte != '\r' && byte != ' ';
  if (goes_on) fail("the " + format_ + " file holds more than its header says");
}

void ScanReader::fail_cut_short() const { fail("the " + format_ + " file is cut short"); }

}  // namespace rootbox::plugin
