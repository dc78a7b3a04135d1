#include "io/read/utf8.hpp"

#include <algorithm>
#include <array>

namespace rootbox::plugin {
namespace {

constexpr unsigned kFirstTrailing = 0x80;
constexpr unsigned kLastTrailing = 0xBF;

// A row of the Unicode Standard's table of well-formed byte sequences.
struct Form {
  unsigned first_lead;
  unsigned last_lead;
  unsigned lowest_second;
  unsigned highest_second;
  std::size_t length;
};
constexpr auto kForms = std::to_array<Form>({{0xC2, 0xDF, 0x80, 0xBF, 2},
                                             {0xE0, 0xE0, 0xA0, 0xBF, 3},
                                             {0xE1, 0xEC, 0x80, 0xBF, 3},
                                             {0xED, 0xED, 0x80, 0x9F, 3},
                                             {0xEE, 0xEF, 0x80, 0xBF, 3},
                                             {0xF0, 0xF0, 0x90, 0xBF, 4},
                                             {0xF1, 0xF3, 0x80, 0xBF, 4},
                                             {0xF4, 0xF4, 0x80, 0x8F, 4}});

bool is_within(char c, unsigned low, unsigned high) {
  const unsigned byte = static_cast<unsigned char>(c);
  return low <= byte && byte <= high;
}

// Of the character that `text` starts with, or 0 if that is none.
std::size_t length_of_first(std::string_view text) {
  if (is_within(text[0], 0, kFirstTrailing - 1)) return 1;
  for (const Form& form : kForms) {
    if (is_within(text[0], form.first_lead, form.last_lead) && text.size() >= form.length &&
        is_within(text[1], form.lowest_second, form.highest_second) &&
        std::ranges::all_of(text.substr(2, form.length - 2),
                            [](char c) { return is_within(c, kFirstTrailing, kLastTrailing); }))
      return form.length;
  }
  return 0;
}

}  // namespace

std::string as_utf8(std::string_view text) {
  std::string result;
  std::size_t copied = 0;
  for (std::size_t at = 0; at < text.size();) {
    const std::size_t length = length_of_first(text.substr(at));
    if (length == 0) {
      const unsigned byte = static_cast<unsigned char>(text[at]);
      result.append(text, copied, at - copied);
      result += {static_cast<char>(0xC0U | byte >> 6U), static_cast<char>(0x80U | (byte & 0x3FU))};
      copied = at + 1;
    }
    at += std::max<std::size_t>(length, 1);
  }
  return result.append(text, copied);
}

std::string printable(const std::string& name) {
  constexpr unsigned char kDelete = 0x7F;
  constexpr unsigned char kAfterC1 = 0xA0;  // The controls U+0080 to U+009F are C2 80 to C2 9F.
  std::string text;
  for (const char c : name) {
    const auto byte = static_cast<unsigned char>(c);
    if (text.ends_with('\xC2') && byte < kAfterC1) {
      text.back() = '?';
    } else {
      text += byte < ' ' || byte == kDelete ? '?' : c;
    }
  }
  return text;
}

}  // namespace rootbox::plugin
