// Groups of nodes for pilots to watch. Along a tour of the breadth-first tree, a part of the graph
// that k arcs enter is at most k stretches, so stretches of all lengths see it. The tour of the
// reversed graph does the same for a part that few arcs leave.
#pragma once

#include <algorithm>
#include <vector>

#include "state/layout.hpp"

namespace negweights {

struct Regions {
  std::vector<Node> position;  // by node, in the tour

  explicit Regions(const Layout& layout, Direction direction = kOut)
      : position(layout.num_nodes()) {
    const Rows& rows = layout.rows[direction];
    std::vector<Node> order, parent(layout.num_nodes(), kNone);
    for (size_t i = 0; i + 1 < layout.component_first.size(); ++i) {
      const Node root = layout.component_first[i], end = layout.component_first[i + 1];
      order.push_back(parent[root] = root);
      for (size_t done = root; order.size() < end; ++done) {
        const Node node = order[done];
        for (Slot slot = rows.first[node]; slot < rows.first[node + 1]; ++slot) {
          const Node next = rows.neighbour[slot];
          if (parent[next] == kNone) parent[next] = node, order.push_back(next);
        }
      }
    }
    std::vector<Node> size(layout.num_nodes(), 1);
    for (size_t i = order.size(); i-- > 0;) {
      const Node node = order[i];
      if (parent[node] != node) size[parent[node]] += size[node];
    }
    std::vector<Node> next_free(layout.num_nodes());
    for (const Node node : order) {
      const Node above = parent[node];
      position[node] = above == node ? node : next_free[above];
      if (above != node) next_free[above] += size[node];
      next_free[node] = position[node] + 1;
    }
  }
};

}  // namespace negweights
