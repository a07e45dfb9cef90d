// Heights: distances from a source that has a virtual arc to each node. One run of Dijkstra.
#pragma once

#include <span>
#include <vector>

#include "base/heartbeat.hpp"
#include "heights/height_state.hpp"
#include "state/row_scan.hpp"

namespace negweights {

template <class Word>
class Lift {
 public:
  explicit Lift(const State<Word>& state)
      : state_(state),
        labels_(state.layout.num_nodes()),
        buckets_(std::clamp<size_t>(state.layout.num_nodes(), 2, 4096)) {}

  void run(const std::vector<Word>& virtual_weights, HeightState<Word>& lifted,
           Heartbeat& heartbeat) {
    const Layout& layout = state_.layout;
    std::ranges::copy(virtual_weights, lifted.heights.begin());
    turn_into_heights(lifted.heights, heartbeat);
    lifted.clear_tight_set();
    const Word* height = lifted.heights.data();
    const Word* weight = state_.weights[kOut].data();
    const Node* head = layout.rows[kOut].neighbour.data();
    const Layout::Twin* twin = layout.twin.data();
    for (Node node = 0; node < layout.num_nodes(); ++node) {
      lifted.rooted[node] = height[node] == virtual_weights[node];
    }
    for (Slot slot = 0, end = layout.num_slots(); slot < end; ++slot) {
      if (height[twin[slot].tail] + weight[slot] != height[head[slot]]) continue;
      lifted.tight[kOut][slot] = lifted.tight[kIn][twin[slot].in_slot] = true;
    }
  }

  void turn_into_heights(std::span<Word> virtual_weights, Heartbeat& heartbeat) {
    const std::vector<Node>& first = state_.layout.component_first;
    with_best_instructions([&](auto instructions) {
      for (size_t i = 0; i + 1 < first.size(); ++i) {
        search_component(first[i], first[i + 1], virtual_weights, heartbeat, instructions);
      }
    });
  }

 private:
  static constexpr size_t kEntriesKept = 512;

  struct Entry {
    Word key;
    Node node;
  };

  // A label's distance is in reduced weights, shifted so that the least is zero.
  void search_component(Node begin, Node end, std::span<Word> heights, Heartbeat& heartbeat,
                        auto instructions) {
    const Rows& out = state_.layout.rows[kOut];
    const Word* potential = state_.potential.data();
    Label<Word>* labels = labels_.data();
    const auto key_above = [&](Word origin, Node node) -> Word {
      return heights[node] - potential[node] - origin;
    };
    int64_t least = 0, greatest = 0;
    Word origin = key_above(0, begin);
    for (Node node = begin; node < end; ++node) {
      least = std::min(least, signed_value(key_above(origin, node)));
      greatest = std::max(greatest, signed_value(key_above(origin, node)));
    }
    origin += static_cast<Word>(least);
    const auto limit = static_cast<Word>(greatest - least + 1);
    const auto shift = std::bit_width(static_cast<Word>((limit - 1) / buckets_.size()));
    const auto push = [&](Node node, Word key) {
      labels[node].distance = key;
      buckets_[key >> shift].push_back({key, node});
      return true;
    };
    const auto used = std::span(buckets_).first(((limit - 1) >> shift) + 1);
    for (auto& bucket : used) bucket.clear();
    for (Node node = begin; node < end; ++node) {
      labels[node].potential = potential[node];
      push(node, key_above(origin, node));
    }

    RowScan<Word, 1> row{out.neighbour.data(), state_.weights[kOut].data(), labels, 0, 0, limit};
    for (std::vector<Entry>& bucket : used) {
      for (size_t i = 0; i < bucket.size(); ++i) {
        if (i + 16 < bucket.size()) {
          __builtin_prefetch(&labels[bucket[i + 16].node]);
          __builtin_prefetch(&out.first[bucket[i + 16].node]);
          // An outdated entry fetches the first row, which is cheaper than a branch.
          const Entry soon = bucket[i + 8];
          const bool current = soon.key == labels[soon.node].distance;
          prefetch_row(row.neighbour, row.weight, current * out.first[soon.node]);
        }
        const auto [key, node] = bucket[i];
        if (key != labels[node].distance) continue;
        heartbeat.tick(out.degree(node));
        row.base = key + labels[node].potential;
        row.for_each_improving(out.first[node], out.first[node + 1], instructions, push);
      }
      // The crowded buckets differ from run to run, so the room of all would add up.
      if (bucket.size() > kEntriesKept) std::vector<Entry>().swap(bucket);
    }
    for (Node node = begin; node < end; ++node) {
      heights[node] = labels[node].distance + origin + potential[node];
    }
  }

  const State<Word>& state_;
  Table<Label<Word>> labels_;
  // Arrays, so that rows can be fetched ahead. A bucket that spans several keys is worked off in
  // order of arrival, and a node whose key drops meanwhile just joins it again.
  std::vector<std::vector<Entry>> buckets_;
};

}  // namespace negweights
