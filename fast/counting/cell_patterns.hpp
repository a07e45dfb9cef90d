// The ways in which the fractional parts of k heights can lie around a circle, ties included.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <span>
#include <vector>

namespace negweights {

class CellPatterns {
 public:
  static constexpr size_t kMaxSize = 8;
  static constexpr std::array<size_t, kMaxSize + 1> kCount{1, 1, 2, 6, 26, 150, 1082, 9366, 94586};

  // Equal fractional parts have equal ranks, and the first height has rank 0.
  struct Pattern {
    std::array<uint8_t, kMaxSize> rank{};
    uint8_t num_ranks = 1;
    // The patterns of one more height that extend this one begin here. Number 2r of them puts the
    // new height at rank r, and number 2r + 1 between that rank and the next.
    uint32_t first_child = 0;
  };

  explicit CellPatterns(size_t max_size) : of_size_(max_size + 1) {
    of_size_[1].emplace_back();
    for (size_t size = 1; size < max_size; ++size) {
      for (Pattern& parent : of_size_[size]) {
        parent.first_child = static_cast<uint32_t>(of_size_[size + 1].size());
        for (uint8_t rank = 0; rank < parent.num_ranks; ++rank) {
          Pattern child = parent;
          child.rank[size] = rank;
          of_size_[size + 1].push_back(child);
          for (size_t i = 0; i < size; ++i) {
            if (child.rank[i] > rank) ++child.rank[i];
          }
          ++child.rank[size];
          ++child.num_ranks;
          of_size_[size + 1].push_back(child);
        }
      }
    }
  }

  const std::vector<Pattern>& of_size(size_t size) const { return of_size_[size]; }

  // The number of the pattern that some of the heights make, as seen from the first of them.
  size_t index_of_part(const Pattern& whole, std::span<const size_t> members) const {
    size_t index = 0;
    unsigned seen = 1;
    for (size_t size = 1; size < members.size(); ++size) {
      const unsigned bit = 1u << ((whole.rank[members[size]] - whole.rank[members[0]]) & 7);
      const int choice = 2 * std::popcount(seen & (bit - 1)) - ((seen & bit) == 0);
      index = of_size_[size][index].first_child + static_cast<size_t>(choice);
      seen |= bit;
    }
    return index;
  }

 private:
  std::vector<std::vector<Pattern>> of_size_;
};

}  // namespace negweights
