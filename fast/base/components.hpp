// Strong components by Tarjan's method, without recursion. O(n + m).
#pragma once

#include <algorithm>
#include <vector>

#include "base/graph.hpp"

namespace negweights {

// An arc between components leads from the higher number to the lower.
struct Components {
  uint32_t count = 0;
  std::vector<uint32_t> of_node;
};

inline Components strong_components(const Graph& graph) {
  Groups out(graph.num_nodes, graph.tails);
  for (uint32_t& member : out.members) member = graph.heads[member];

  struct Frame {
    Node node;
    uint32_t next, index;
  };
  Components components{0, std::vector<uint32_t>(graph.num_nodes, kNone)};
  std::vector<uint32_t> low(graph.num_nodes, 0);  // 0 before the visit, kNone after the component
  std::vector<Node> open;
  std::vector<Frame> path;
  const auto enter = [&](Node node) {
    open.push_back(node);
    low[node] = static_cast<uint32_t>(open.size());
    path.push_back({node, out.first[node], low[node]});
  };

  for (Node root = 0; root < graph.num_nodes; ++root) {
    if (low[root] == 0) enter(root);
    while (!path.empty()) {
      Frame& frame = path.back();
      if (frame.next < out.first[frame.node + 1]) {
        const Node head = out.members[frame.next];
        if (low[head] == 0) {
          enter(head);
        } else {
          low[frame.node] = std::min(low[frame.node], low[head]);
          ++frame.next;
        }
        continue;
      }
      if (low[frame.node] == frame.index) {
        for (; open.size() >= frame.index; open.pop_back()) {
          components.of_node[open.back()] = components.count;
          low[open.back()] = kNone;
        }
        ++components.count;
      }
      path.pop_back();
    }
  }
  return components;
}

}  // namespace negweights
