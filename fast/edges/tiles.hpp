// The order of a sweep over the arcs. The graph is cut into compact tiles of nodes, so that the
// searches of a tile share their cache lines. The tiles come in random order: in a fixed one the
// early arcs would take all slack, and build a ramp that makes searches dear.
#pragma once

#include <algorithm>
#include <vector>

#include "base/streams.hpp"
#include "state/layout.hpp"

namespace negweights {

class Tiles {
 public:
  // Each tile grows breadth first among the nodes that are left.
  explicit Tiles(const Layout& layout) : rows_(layout.rows[kOut]) {
    const size_t size = std::clamp<Node>(layout.num_nodes() / kLeastTiles, 1, kLargestTile);
    std::vector<bool> taken(layout.num_nodes());
    const auto take = [&](Node node) {
      if (taken[node] || nodes_.size() == first_.back() + size) return;
      taken[node] = true;
      nodes_.push_back(node);
    };
    nodes_.reserve(layout.num_nodes());
    for (Node seed = 0; seed < layout.num_nodes(); ++seed) {
      if (taken[seed]) continue;
      take(seed);
      for (size_t i = first_.back(); i < nodes_.size(); ++i) {
        for (Slot slot = rows_.first[nodes_[i]]; slot < rows_.first[nodes_[i] + 1]; ++slot) {
          take(rows_.neighbour[slot]);
        }
      }
      first_.push_back(static_cast<Node>(nodes_.size()));
    }
  }

  // Calls visit(out-slot) for each arc. Any order is as likely as its reverse.
  void for_each_arc(Stream& stream, auto&& visit) const {
    std::vector<uint32_t> order(first_.size() - 1);
    for (uint32_t i = 0; i < order.size(); ++i) {
      order[i] = i;
      std::swap(order[i], order[stream.below(i + 1)]);
    }
    for (const uint32_t tile : order) {
      const bool backwards = stream.below(2);
      const auto along = [&](uint32_t begin, uint32_t end, auto&& step) {
        for (uint32_t i = 0; i < end - begin; ++i) step(backwards ? end - 1 - i : begin + i);
      };
      along(first_[tile], first_[tile + 1],
            [&](uint32_t i) { along(rows_.first[nodes_[i]], rows_.first[nodes_[i] + 1], visit); });
    }
  }

 private:
  static constexpr Node kLeastTiles = 128, kLargestTile = 1024;

  const Rows& rows_;
  std::vector<Node> nodes_, first_{0};  // tile by tile, and where each begins
};

}  // namespace negweights
