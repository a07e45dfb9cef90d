// Numbers to decimal text and back, without rounding.
#pragma once

#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <optional>
#include <string_view>

namespace negweights {

// The longest text that print() writes: a sign, "0." and 1074 places.
inline constexpr size_t kLongestNumber = 1080;

inline char* print(char* out, int64_t value) {
  return std::to_chars(out, out + kLongestNumber, value).ptr;
}

// Every digit of a finite double. An odd multiple of 2^-k has exactly k places.
inline char* print(char* out, double value) {
  if (value == 0) return print(out, int64_t{0});
  int exponent = 0;
  const auto mantissa = static_cast<uint64_t>(std::abs(std::frexp(value, &exponent)) * 0x1p53);
  const int places = 53 - exponent - std::countr_zero(mantissa);
  return std::to_chars(out, out + kLongestNumber, value, std::chars_format::fixed,
                       places > 0 ? places : 0)
      .ptr;
}

inline bool is_digit(char c) { return c >= '0' && c <= '9'; }

struct ParsedDecimal {
  enum Kind : uint8_t { kInteger, kDouble, kOther };
  Kind kind;
  int64_t bits;  // the integer, or the bits of the double; kOther leaves the value to the caller
};

// digits * 10^-places is a double if 5^places divides the digits and leaves at most 53 bits.
inline ParsedDecimal classify(bool negative, __uint128_t digits, int places) {
  static constexpr auto kPowersOfFive = [] {
    std::array<__uint128_t, 55> powers{1};
    for (size_t i = 1; i < powers.size(); ++i) powers[i] = 5 * powers[i - 1];
    return powers;
  }();
  if (places < 0 || places >= std::ssize(kPowersOfFive)) return {ParsedDecimal::kOther, 0};
  const __uint128_t power = kPowersOfFive[static_cast<size_t>(places)];
  const __uint128_t quotient = digits / power;
  if (quotient * power != digits || quotient >> 53 != 0) return {ParsedDecimal::kOther, 0};
  const auto magnitude = static_cast<int64_t>(quotient);
  const double value = std::ldexp(static_cast<double>(negative ? -magnitude : magnitude), -places);
  return {ParsedDecimal::kDouble, std::bit_cast<int64_t>(value)};
}

// A number such as -12, +.5 or 1.25e-3, of up to 100 characters and with an exponent below 1000.
inline std::optional<ParsedDecimal> parse_decimal(std::string_view word) {
  if (word.size() > 100) return {};
  const auto take_sign = [&word] {
    const bool minus = word.starts_with('-');
    word.remove_prefix(minus || word.starts_with('+'));
    return minus;
  };
  const bool negative = take_sign();
  __uint128_t digits = 0;
  bool overflow = false;
  const auto take_digits = [&] {
    int count = 0;
    for (; !word.empty() && is_digit(word[0]); word.remove_prefix(1), ++count) {
      overflow |= digits >> 124 != 0;
      digits = 10 * digits + static_cast<unsigned>(word[0] - '0');
    }
    return count;
  };
  const int before_point = take_digits();
  int places = 0;
  if (word.starts_with('.')) {
    word.remove_prefix(1);
    places = take_digits();
  }
  if (before_point + places == 0) return {};
  if (word.starts_with('e') || word.starts_with('E')) {
    word.remove_prefix(1);
    const bool downwards = take_sign();
    if (word.empty() || word.size() > 3) return {};
    int exponent = 0;
    for (; !word.empty() && is_digit(word[0]); word.remove_prefix(1)) {
      exponent = 10 * exponent + (word[0] - '0');
    }
    places += downwards ? exponent : -exponent;
  }
  if (!word.empty()) return {};
  return overflow ? ParsedDecimal{ParsedDecimal::kOther, 0} : classify(negative, digits, places);
}

}  // namespace negweights
