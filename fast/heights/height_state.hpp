// What the height sampler works on between a lift and an emit: heights and the tight set.
#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "state/potential.hpp"

namespace negweights {

template <class Word>
struct HeightState {
  const Layout& layout;
  const int64_t ceiling;  // virtual weights are uniform in 0..ceiling
  Table<Word> heights;
  std::array<Table<uint8_t>, 2> tight;  // by direction and slot
  std::vector<uint8_t> rooted;          // by node: is its virtual arc tight?

  HeightState(const Layout& arcs, int64_t largest_virtual_weight)
      : layout(arcs),
        ceiling(largest_virtual_weight),
        heights(arcs.num_nodes()),
        rooted(arcs.num_nodes()) {
    for (auto& flags : tight) flags.resize(size_t{arcs.num_slots()} + kRowPadding);
  }

  int64_t height(Node node) const { return signed_value(heights[node]); }

  // Ignores a node that does not exist. Unless inlined, GCC drops a call that only prefetches.
  [[gnu::always_inline]] void prefetch_neighbours(Node node, Direction direction) const {
    constexpr size_t kBytesThatStayCached = 1 << 19;
    if (heights.size() * sizeof(Word) <= kBytesThatStayCached || node >= heights.size()) return;
    const Rows& rows = layout.rows[direction];
    for (Slot slot = rows.first[node]; slot < rows.first[node + 1]; ++slot) {
      __builtin_prefetch(&heights[rows.neighbour[slot]]);
    }
  }

  int64_t virtual_values_above(int64_t level) const {
    return std::clamp<int64_t>(ceiling - level, 0, ceiling + 1);
  }

  void clear_tight_set() {
    for (auto& flags : tight) std::ranges::fill(flags, false);
    std::ranges::fill(rooted, false);
  }
};

}  // namespace negweights
