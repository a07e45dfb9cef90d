// The tight set given the heights, drawn exactly by cluster popping (Gorodezky and Pak).
#pragma once

#include <span>
#include <vector>

#include "base/heartbeat.hpp"
#include "heights/tight_arcs.hpp"

namespace negweights {

// Arcs are tight independently, conditioned on the source reaching every node. Each node draws its
// tight in-arcs, and a search for strong components (Gabow) follows them backwards. A component
// with no way out is popped: its nodes draw again.
template <class Word>
class TightSet {
 public:
  explicit TightSet(HeightState<Word>& state)
      : state_(state),
        in_(state.layout.rows[kIn]),
        arcs_(state),
        nodes_(state.layout.num_nodes()),
        drawn_(state.layout.num_slots()) {}

  // Keeps the old set, and returns false, if the popped nodes have more than `cap` in-arcs.
  // What is popped is independent of the result, so giving up on it biases nothing.
  bool redraw(uint64_t cap, Stream& stream, Heartbeat& heartbeat) {
    for (Node node = 0; node < nodes_.size(); ++node) {
      state_.prefetch_neighbours(node + 3, kIn);
      draw(node, false, stream, heartbeat);
    }
    uint64_t popped = 0;
    for (Node start = 0; start < nodes_.size(); ++start) {
      if (nodes_[start].place == kFinished) continue;
      open_.clear(), unexplored_.clear(), components_.clear();
      for (Node node = start; !open(node);) {
        node = follow_to_new_node();
        if (node != kNone) continue;
        const uint32_t first = components_.back().first_open;
        node = open_[first];
        popped += draw_again(std::span(open_).subspan(first), stream, heartbeat);
        if (popped > cap) return false;
        open_.resize(first);
        components_.pop_back();
      }
      // Every open node leads to the last one, which the source reaches.
      for (const Node node : open_) nodes_[node].place = kFinished;
    }
    commit();
    return true;
  }

 private:
  static constexpr uint32_t kUnseen = kNone, kFinished = kNone - 1;

  // Most nodes have one tight in-arc, and then the search reads nothing but this.
  struct Drawn {
    uint32_t place;  // the node's index in open_, kUnseen or kFinished
    Node first_tail;
    uint32_t count : 31, rooted : 1;
  };
  struct Component {
    uint32_t first_open, first_unexplored;
  };

  std::span<const Slot> slots_of(Node node) const {
    return {&drawn_[in_.first[node]], nodes_[node].count};
  }

  void draw(Node node, bool again, Stream& stream, Heartbeat& heartbeat) {
    heartbeat.tick(in_.degree(node));
    Slot* slots = &drawn_[in_.first[node]];
    const auto [count, rooted] = arcs_.draw(node, again, slots, stream);
    nodes_[node] = {kUnseen, count > 0 ? in_.neighbour[slots[0]] : kNone, count & 0x7fffffff,
                    rooted};
  }

  uint64_t draw_again(std::span<const Node> cluster, Stream& stream, Heartbeat& heartbeat) {
    uint64_t in_arcs = 0;
    for (const Node node : cluster) in_arcs += in_.degree(node);
    for (size_t i = 0; i < cluster.size(); ++i) {
      if (i + 2 < cluster.size()) state_.prefetch_neighbours(cluster[i + 2], kIn);
      const Node later = cluster[std::min(i + 6, cluster.size() - 1)];
      __builtin_prefetch(&in_.neighbour[in_.first[later]]);
      __builtin_prefetch(&in_.neighbour[in_.first[later + 1]]);
      __builtin_prefetch(&drawn_[in_.first[later]]);
      __builtin_prefetch(&state_.heights[later]);
      __builtin_prefetch(&nodes_[later]);
      draw(cluster[i], true, stream, heartbeat);
    }
    return in_arcs;
  }

  // True if the node's draw links it to the source.
  bool open(Node node) {
    Drawn& own = nodes_[node];
    own.place = static_cast<uint32_t>(open_.size());
    components_.push_back({own.place, static_cast<uint32_t>(unexplored_.size())});
    open_.push_back(node);
    if (own.rooted) return true;
    for (uint32_t i = 0; i < own.count; ++i) {
      const Node tail = i == 0 ? own.first_tail : in_.neighbour[slots_of(node)[i]];
      if (nodes_[tail].place == kFinished) return true;
      unexplored_.push_back(tail);
    }
    return false;
  }

  // Merges components on the way. Returns kNone if the last one has no way out.
  Node follow_to_new_node() {
    while (unexplored_.size() > components_.back().first_unexplored) {
      const Node node = unexplored_.back();
      unexplored_.pop_back();
      if (nodes_[node].place == kUnseen) return node;
      while (components_.back().first_open > nodes_[node].place) components_.pop_back();
    }
    return kNone;
  }

  void commit() {
    state_.clear_tight_set();
    for (Node node = 0; node < nodes_.size(); ++node) {
      state_.rooted[node] = nodes_[node].rooted;
      for (const Slot slot : slots_of(node)) state_.tight[kIn][slot] = true;
    }
    const Layout::Twin* twin = state_.layout.twin.data();
    const uint8_t* by_in_slot = state_.tight[kIn].data();
    uint8_t* by_out_slot = state_.tight[kOut].data();
    for (Slot slot = 0, end = state_.layout.num_slots(); slot < end; ++slot) {
      by_out_slot[slot] = by_in_slot[twin[slot].in_slot];
    }
  }

  HeightState<Word>& state_;
  const Rows& in_;
  TightArcs<Word> arcs_;
  Table<Drawn> nodes_;
  Table<Slot> drawn_;  // each node's tight in-slots, at the start of its row
  std::vector<Node> open_, unexplored_;
  std::vector<Component> components_;
};

}  // namespace negweights
