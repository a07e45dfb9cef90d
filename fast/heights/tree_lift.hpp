// From heights to the tree: a second search, along the tight arcs, on their tie-breakers.
#pragma once

#include <cmath>
#include <limits>
#include <memory>
#include <span>

#include "base/heartbeat.hpp"
#include "heights/frontier.hpp"
#include "heights/tie_breakers.hpp"
#include "heights/tree_state.hpp"

namespace negweights {

template <class Word>
class TreeLift {
 public:
  explicit TreeLift(TreeState<Word>& tree)
      : tree_(tree),
        first_(size_t{tree.layout.num_nodes()} + 1),
        tight_(new Tight[size_t{tree.layout.num_slots()} + 1]),
        changed_(tree.layout.num_nodes()),
        frontier_(tree.layout.num_nodes()) {}

  // The virtual arcs to `tops` are tight. A slot's tie-breaker is breaker(slot), and that of the
  // virtual arc to a node is breaker(number of slots + node). Weights are by slot too.
  void run(const Word* weights, std::span<const Word> heights, std::span<const Node> tops,
           auto breaker, Heartbeat& heartbeat) {
    const Layout& layout = tree_.layout;
    find_tight_arcs(weights, heights);
    for (Node node = 0; node < layout.num_nodes(); ++node) {
      tree_.places[node] = {heights[node], tree_.kSource, std::numeric_limits<double>::infinity()};
    }
    // The more tight arcs compete, the closer the times lie.
    const auto crowding = static_cast<int>(std::bit_width(first_.back() / layout.num_nodes()));
    const double keys_a_time = static_cast<double>(uint64_t{1} << crowding) / 2;
    frontier_.reset(0);
    const auto reach = [&](Node node, Slot slot, double time) {
      auto& place = tree_.places[node];
      if (time >= place.time) return;
      place.parent = slot, place.time = time;
      changed_[node] = true;
      if (first_[node] != first_[node + 1]) {
        frontier_.push(static_cast<uint32_t>(std::min(time * keys_a_time, 0x1p31)), node);
      }
    };
    for (const Node top : tops) {
      reach(top, tree_.kSource, tree_.is_pinned() ? breaker(size_t{layout.num_slots()} + top) : 0);
    }
    frontier_.drain([&](const auto& bucket, size_t i) {
      if (i + 16 < bucket.size()) __builtin_prefetch(&first_[bucket[i + 16].node]);
      if (i + 8 < bucket.size()) {
        __builtin_prefetch(&tight_[first_[bucket[i + 8].node]]);
        __builtin_prefetch(&tree_.places[bucket[i + 8].node]);
      }
      if (i + 4 < bucket.size()) {
        const Node soon = bucket[i + 4].node;
        for (const uint32_t k : {first_[soon], first_[soon + 1] - 1}) {
          __builtin_prefetch(&tree_.places[tight_[k].head]);
          __builtin_prefetch(&first_[tight_[k].head]);
        }
      }
      const Node node = bucket[i].node;
      if (!std::exchange(changed_[node], false)) return;
      heartbeat.tick(first_[node + 1] - first_[node]);
      // Rounding must not stop the time from rising along the tree.
      const double time = tree_.places[node].time, later = time * (1 + 0x1p-52);
      for (uint32_t k = first_[node]; k < first_[node + 1]; ++k) {
        const auto [slot, head] = tight_[k];
        reach(head, slot, std::max(time + breaker(slot), later));
      }
    });
  }

 private:
  struct Tight {
    Slot slot;
    Node head;
  };

  void find_tight_arcs(const Word* weights, std::span<const Word> heights) {
    const Rows& rows = tree_.layout.rows[tree_.down];
    const Node* heads = rows.neighbour.data();
    Tight* const tight = tight_.get();
    uint32_t count = 0;
    for (Node node = 0; node < heights.size(); ++node) {
      const Word height = heights[node];
      for (Slot slot = rows.first[node], end = rows.first[node + 1]; slot < end; ++slot) {
        __builtin_prefetch(&heights[heads[size_t{slot} + kRowPadding]]);
        tight[count] = {slot, heads[slot]};
        count += static_cast<Word>(height + weights[slot]) == heights[heads[slot]];
      }
      first_[node + 1] = count;
    }
  }

  TreeState<Word>& tree_;
  Table<uint32_t> first_;           // each node's range in tight_
  std::unique_ptr<Tight[]> tight_;  // pages that no round reaches are never touched
  std::vector<uint8_t> changed_;
  Frontier<uint32_t> frontier_;
};

}  // namespace negweights
