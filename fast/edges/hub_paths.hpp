// Two small trees of paths, to one hub and from it. In a well-connected graph nearly all searching
// goes into refuting proposals, for which any short path will do, and the two sides of a search
// find these trees much sooner than each other. A path is forgotten when one of its arcs changes.
#pragma once

#include <array>
#include <cmath>
#include <limits>
#include <vector>

#include "edges/bucket_queue.hpp"
#include "state/potential.hpp"
#include "state/row_scan.hpp"

namespace negweights {

template <class Word>
class HubPaths {
 public:
  // Rows as short as a road network's make local searches. In larger graphs the trees fall out of
  // the cache, and cost more than they save.
  static bool suit(const Layout& layout) {
    return layout.num_slots() / 4 >= layout.num_nodes() && layout.num_nodes() <= 1 << 15;
  }
  // The nodes that a tree scans. Two sides meet after about sqrt(n) labels.
  static uint32_t size(const Layout& layout) {
    return 8 * static_cast<uint32_t>(std::sqrt(layout.num_nodes()));
  }

  explicit HubPaths(const State<Word>& state)
      : state_(state),
        labels_(state.layout.num_nodes()),
        queue_(size_t{state.layout.num_slots()} + 1) {}

  // The reduced weight of a path from the node to the hub, or half the word's range if there is
  // none. For kIn the path leads the other way, and the node's potential is negated.
  Word length(Direction along, Node node, Word potential) const {
    const Link link = links_[along][node];
    const Word reduced = link.weight + potential - potential_of(along, hub_);
    return (reduced | -Word{link.next == kNone}) & std::numeric_limits<Word>::max() / 2;
  }

  [[gnu::noinline]] void grow_from(Node hub) {
    hub_ = hub;
    for (const Direction along : {kOut, kIn}) {
      with_best_instructions([&](auto best) { grow(along, best); });
    }
  }

  void forget_arc(Node tail, Node head) {
    if (links_[kOut][tail].next == head) cut(kOut, tail);
    if (links_[kIn][head].next == tail) cut(kIn, head);
  }

 private:
  struct Link {
    Word weight = 0;    // of the whole path
    Node next = kNone;  // towards the hub
  };

  Word potential_of(Direction along, Node node) const {
    return along == kOut ? state_.potential[node] : -state_.potential[node];
  }

  // Dijkstra's algorithm from the hub. Paths beyond a quarter of the domain's width seldom help.
  void grow(Direction along, auto instructions) {
    const Layout& layout = state_.layout;
    const Rows& rows = layout.rows[opposite(along)];
    const auto limit = static_cast<Word>((layout.domain.max() - layout.domain.min()) / 4 + 1);
    for (Node node = 0; node < labels_.size(); ++node) {
      labels_[node] = {potential_of(along, hub_) - potential_of(along, node), limit};
    }
    links_[along].assign(labels_.size(), {});
    was_scanned_[along].assign(labels_.size(), false);
    const auto attach = [&](Node node, Word length, Node next) {
      labels_[node].distance = length;
      links_[along][node] = {length + labels_[node].potential, next};
      queue_.push(length, node);
      return true;
    };
    queue_.reset(limit);
    attach(hub_, 0, hub_);
    uint32_t left = size(layout);
    for (const auto* entry = queue_.pop(); entry && left > 0; entry = queue_.pop()) {
      const Node node = entry->node;
      if (entry->key != labels_[node].distance) continue;
      --left;
      was_scanned_[along][node] = true;
      const Word *weights = state_.weights[opposite(along)].data(),
                 base = links_[along][node].weight;
      const RowScan<Word, 1> arcs{rows.neighbour.data(), weights, labels_.data(), base, 0, limit};
      arcs.for_each_improving(rows.first[node], rows.first[node + 1], instructions,
                              [&](Node far, Word length) { return attach(far, length, node); });
    }
  }

  [[gnu::noinline]] void cut(Direction along, Node root) {
    const Rows& rows = state_.layout.rows[opposite(along)];
    links_[along][root] = {};
    for (loose_.assign(1, root); !loose_.empty();) {
      const Node node = loose_.back();
      loose_.pop_back();
      if (!was_scanned_[along][node]) continue;
      for (Slot slot = rows.first[node]; slot < rows.first[node + 1]; ++slot) {
        if (links_[along][rows.neighbour[slot]].next != node) continue;
        links_[along][rows.neighbour[slot]] = {};
        loose_.push_back(rows.neighbour[slot]);
      }
    }
  }

  const State<Word>& state_;
  std::array<Table<Link>, 2> links_;
  std::array<std::vector<bool>, 2> was_scanned_;
  Table<Label<Word>> labels_;
  BucketQueue<Word> queue_;
  std::vector<Node> loose_;
  Node hub_ = 0;
};

}  // namespace negweights
