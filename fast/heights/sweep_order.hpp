// An order of the nodes that favours none: around the ring from a random node, either way.
#pragma once

#include "base/streams.hpp"
#include "state/layout.hpp"

namespace negweights {

// Each order is as likely as its reverse, so sweeps of reversible moves are reversible.
class SweepOrder {
 public:
  SweepOrder(Node num_nodes, Stream& stream)
      : size_(num_nodes),
        first_(static_cast<Node>(stream.below(num_nodes))),
        step_(stream.below(2) ? 1 : num_nodes - 1) {}

  // Calls visit(node, soon), where the turn of `soon` is two later.
  void for_each(auto&& visit) const {
    Node node = first_, soon = after(after(first_));
    for (Node i = 0; i < size_; ++i, node = after(node), soon = after(soon)) visit(node, soon);
  }

 private:
  Node after(Node node) const { return node + step_ - (node + step_ >= size_ ? size_ : 0); }

  Node size_, first_, step_;
};

// Unless inlined, GCC drops a call that only prefetches.
template <class T>
[[gnu::always_inline]] inline void prefetch_neighbours(const Table<T>& by_node, const Rows& rows,
                                                       Node node) {
  constexpr size_t kBytesThatStayCached = 1 << 19;
  if (by_node.size() * sizeof(T) <= kBytesThatStayCached || node >= by_node.size()) return;
  for (Slot slot = rows.first[node]; slot < rows.first[node + 1]; ++slot) {
    __builtin_prefetch(&by_node[rows.neighbour[slot]]);
  }
}

}  // namespace negweights
