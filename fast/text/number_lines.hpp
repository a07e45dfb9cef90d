// Reads lines that hold equally many plainly written numbers, and stops at the first that does not.
// The caller deals with that line, so comments, quotes and errors need no code here.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "text/decimal_text.hpp"

namespace negweights {

struct LineLayout {
  char tag;        // if not 0, the letter before the numbers
  char delimiter;  // ' ' stands for any run of spaces and tabs
  size_t width;
};

// The numbers of all lines, row by row.
class NumberLines {
 public:
  std::vector<int64_t> bits;
  std::vector<uint8_t> kinds;
  std::string others;  // the text of each number of kind kOther, and a space

  // Returns the number of bytes read, which is a whole number of lines.
  [[gnu::flatten]] size_t scan(std::string_view text, const LineLayout layout) {
    const char* const end = text.data() + (text.rfind('\n') + 1);
    const char* line = text.data();
    size_t count = 0, length = 0;
    for (const char* at = line; at != end && take_line(at, layout); line = ++at) {
      count = bits.size();
      length = others.size();
    }
    bits.resize(count);
    kinds.resize(count);
    others.resize(length);
    return static_cast<size_t>(line - text.data());
  }

 private:
  static bool skip_blanks(const char*& at, char delimiter) {
    const char* const first = at;
    while (*at == ' ' || (*at == '\t' && delimiter != '\t')) ++at;
    return at != first;
  }

  // The line ends with '\n', which stops every loop. On success `at` is left there.
  bool take_line(const char*& at, const LineLayout& layout) {
    const char delimiter = layout.delimiter;
    skip_blanks(at, delimiter);
    if (layout.tag != 0 && (*at++ != layout.tag || !skip_blanks(at, delimiter))) return false;
    for (size_t field = 1; take_number(at, delimiter); ++field) {
      skip_blanks(at, delimiter);
      if (field == layout.width) return *at == '\n';
      if (delimiter != ' ' && *at++ != delimiter) return false;
      skip_blanks(at, delimiter);
    }
    return false;
  }

  // Most numbers are integers, so one pass finds both the end and the value.
  bool take_number(const char*& at, char delimiter) {
    const char* const first = at;
    const bool negative = *at == '-';
    const char* const digits = at += negative;
    uint64_t magnitude = 0;
    for (; is_digit(*at); ++at) magnitude = 10 * magnitude + static_cast<unsigned>(*at - '0');
    const char* const after_digits = at;
    if (at - digits > 1 && *digits == '0') return false;  // 007 may be a name
    while (static_cast<signed char>(*at) > ' ' && *at != delimiter) ++at;
    ParsedDecimal number{ParsedDecimal::kInteger,
                         static_cast<int64_t>(negative ? -magnitude : magnitude)};
    if (at != after_digits || at == digits || at - digits > 18) {
      const auto decimal = parse_decimal({first, at});
      if (!decimal || *first == '+') return false;  // and so may +1
      number = *decimal;
      if (number.kind == ParsedDecimal::kOther) others.append(first, at).push_back(' ');
    }
    bits.push_back(number.bits);
    kinds.push_back(number.kind);
    return true;
  }
};

}  // namespace negweights
