// Reads lines that hold equally many cells of any text, and gives each distinct cell a number.
// It stops at the first line that is empty or a comment, or has another width or an inner quote.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <functional>
#include <string_view>
#include <vector>

namespace negweights {

class WordLines {
 public:
  std::vector<int32_t> codes;           // row by row
  std::vector<std::string_view> words;  // by their codes; they point into the text

  // Returns the number of lines read. The delimiter ' ' stands for any run of spaces and tabs.
  size_t scan(std::string_view text, char delimiter, size_t width) {
    const char* const end = text.data() + (text.rfind('\n') + 1);
    size_t lines = 0;
    for (const char* at = text.data(); at != end && words.size() < kMostWords; ++at, ++lines) {
      if (!split(at, delimiter) || cells_.size() != width) break;
      for (const std::string_view cell : cells_) waiting_.push_back(prepare(cell));
      if (waiting_.size() >= kBatch) number_waiting();
    }
    number_waiting();
    return lines;
  }

 private:
  static constexpr size_t kMostWords = size_t{1} << 30;
  static constexpr size_t kBatch = 32;  // cells whose slots are fetched from memory together

  // A word's first bytes are in its slot, so that finding a short one reads nothing else.
  struct Slot {
    std::array<char, 11> start{};
    uint8_t size = 0;  // at most 255
    int32_t code = -1;
  };
  struct Cell {
    std::string_view word;
    size_t hash;
  };
  std::vector<Slot> slots_ = std::vector<Slot>(1024);  // open addressing
  std::vector<std::string_view> cells_;
  std::vector<Cell> waiting_;

  // The line ends with '\n', which stops every loop. On success `at` is left there.
  bool split(const char*& at, char delimiter) {
    const auto is_blank = [&](char c) { return c == ' ' || (c == '\t' && delimiter != '\t'); };
    const auto ends_cell = [&](char c) {
      return c == '\n' || (delimiter == ' ' ? is_blank(c) : c == delimiter);
    };
    cells_.clear();
    size_t letters = 0;
    for (;; ++at) {
      while (is_blank(*at)) ++at;
      if (*at == '\n' && delimiter == ' ') break;
      const bool is_marked = *at == '#' || *at == '%' || *at == '/';
      if (is_marked && (letters == 0 || delimiter == ' ')) return false;
      const bool is_quoted = *at == '"';
      const char* const first = at += is_quoted;
      while (*at != '"' && (is_quoted ? *at != '\n' : !ends_cell(*at))) ++at;
      const char* last = at;
      if ((*at == '"') != is_quoted || !ends_cell(*(at += is_quoted))) return false;
      while (!is_quoted && last != first && is_blank(last[-1])) --last;
      letters += cells_.emplace_back(first, last).size();
      if (*at == '\n') break;
    }
    return letters != 0;
  }

  Cell prepare(std::string_view word) const {
    const size_t hash = std::hash<std::string_view>{}(word);
    __builtin_prefetch(&slots_[hash & (slots_.size() - 1)]);
    return {word, hash};
  }

  void number_waiting() {
    for (const Cell cell : waiting_) {
      codes.push_back(find(cell, words.size()));
      if (codes.back() < std::ssize(words)) continue;
      words.push_back(cell.word);
      if (2 * words.size() < slots_.size()) continue;
      slots_.assign(4 * slots_.size(), {});
      for (size_t code = 0; code < words.size(); ++code) find(prepare(words[code]), code);
    }
    waiting_.clear();
  }

  // The word's code. A new word gets `new_code`.
  int32_t find(const Cell cell, size_t new_code) {
    Slot own{.size = static_cast<uint8_t>(std::min<size_t>(cell.word.size(), 255)),
             .code = static_cast<int32_t>(new_code)};
    const bool is_short = cell.word.copy(own.start.data(), own.start.size()) == cell.word.size();
    for (size_t at = cell.hash;; ++at) {
      Slot& slot = slots_[at & (slots_.size() - 1)];
      if (slot.code < 0) return (slot = own).code;
      if (slot.size != own.size || slot.start != own.start) continue;
      if (is_short || words[static_cast<size_t>(slot.code)] == cell.word) return slot.code;
    }
  }
};

}  // namespace negweights
