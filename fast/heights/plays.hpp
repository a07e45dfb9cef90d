// Under bounds, about how far each arc's rise can change, in bits. The reference's plays.py
// explains each step.
#pragma once

#include <algorithm>
#include <bit>
#include <vector>

#include "base/components.hpp"
#include "base/heartbeat.hpp"
#include "state/layout.hpp"

namespace negweights {

inline constexpr uint32_t kMostBits = 64;

inline uint32_t bits_of(int64_t size) {
  return static_cast<uint32_t>(std::bit_width(static_cast<uint64_t>(size)));
}

// The play that its own bounds leave a tree arc. Only a pinned arc has none.
inline uint32_t range_play(Interval range) { return bits_of((range.high - range.low + 1) / 2); }

// By out-slot: the least that the greatest slack on a cycle through the arc can be.
inline std::vector<uint8_t> cycle_plays(const Layout& layout, Heartbeat& heartbeat) {
  std::vector<uint32_t> slacks(layout.bounds[kOut].size());
  for (Slot slot = 0; slot < slacks.size(); ++slot) {
    slacks[slot] =
        bits_of(layout.bounds[kOut][slot].high + layout.base_potential[layout.twin[slot].tail] -
                layout.base_potential[layout.rows[kOut].neighbour[slot]]);
  }
  const Groups by_slack(kMostBits, slacks);
  std::vector<uint8_t> plays(slacks.size(), kMostBits);
  std::vector<Node> tails, heads;
  for (uint8_t bits = 0; bits < kMostBits; ++bits) {
    if (by_slack[bits].empty()) continue;
    for (const Slot slot : by_slack[bits]) {
      tails.push_back(layout.twin[slot].tail), heads.push_back(layout.rows[kOut].neighbour[slot]);
    }
    const auto component = strong_components({layout.num_nodes(), tails, heads}).of_node;
    for (size_t i = 0; i < tails.size(); ++i) {
      uint8_t& play = plays[by_slack.members[i]];
      if (component[tails[i]] == component[heads[i]]) play = std::min(play, bits);
    }
    heartbeat.tick(layout.num_nodes() + tails.size());
  }
  return plays;
}

}  // namespace negweights
