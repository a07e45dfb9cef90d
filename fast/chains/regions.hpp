// Groups of nodes for pilots to watch. Along a tour of the breadth-first tree, a part of the graph
// that hangs by k arcs is at most k stretches, so stretches of all lengths see it.
#pragma once

#include <algorithm>
#include <vector>

#include "state/layout.hpp"

namespace negweights {

struct Regions {
  std::vector<Node> position;  // by node, in the tour
  uint32_t depth = 0;          // of the tree

  explicit Regions(const Layout& layout) : position(layout.num_nodes()) {
    const Rows& in = layout.rows[kIn];
    // Nodes are numbered breadth first, and in-rows ascend. A root has no earlier neighbour.
    const auto parent = [&](Node node) { return std::min(node, in.neighbour[in.first[node]]); };
    std::vector<Node> size(layout.num_nodes(), 1), level(layout.num_nodes(), 0);
    for (Node node = layout.num_nodes(); node-- > 0;) {
      if (parent(node) != node) size[parent(node)] += size[node];
    }
    std::vector<Node> next_free(layout.num_nodes());
    for (Node node = 0; node < layout.num_nodes(); ++node) {
      const Node above = parent(node);
      position[node] = above == node ? node : next_free[above];
      if (above != node) next_free[above] += size[node], level[node] = level[above] + 1;
      next_free[node] = position[node] + 1;
      depth = std::max(depth, level[node]);
    }
  }
};

}  // namespace negweights
