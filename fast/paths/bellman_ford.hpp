// Bellman-Ford with Tarjan's subtree disassembly: distances or a negative cycle. O(nm) at worst.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "base/graph.hpp"
#include "base/heartbeat.hpp"

namespace negweights {

template <class Number>
struct Certificate {
  std::vector<Number> potential;  // the distances, if there is no cycle
  std::vector<Arc> parent_arc;    // kNone at a root, and where no root reaches
  std::vector<Arc> cycle;
  uint64_t scans;  // how often the arcs out of a node were looked at
};

// The shortest-path tree below a virtual root, as a circular list in preorder.
class PreorderTree {
 public:
  PreorderTree(Node num_nodes, std::span<const Node> roots)
      : links_(size_t{num_nodes} + 1, {kNone, kNone, kNone}) {
    links_[num_nodes] = {num_nodes, num_nodes, 0};
    for (const Node root : roots) move_below(root, num_nodes);
  }

  bool holds(Node node) const { return links_[node].depth != kNone; }
  void prefetch(Node node) const { __builtin_prefetch(&links_[node]); }

  // Hangs `node` below `parent` and drops its descendants, whose distances are now out of date.
  // False if `parent` is `node` or one of them; the tree is then of no further use.
  bool move_below(Node node, Node parent) {
    if (holds(node)) {
      const Link old = links_[node];
      links_[node].depth = kNone;
      Node after = old.next;
      for (; holds(after) && links_[after].depth > old.depth; after = links_[after].next) {
        links_[after].depth = kNone;
      }
      if (!holds(parent)) return false;
      links_[old.previous].next = after;
      links_[after].previous = old.previous;
    }
    links_[node] = {parent, links_[parent].next, links_[parent].depth + 1};
    links_[links_[parent].next].previous = node;
    links_[parent].next = node;
    return true;
  }

 private:
  struct Link {
    Node previous, next;
    uint32_t depth;
  };
  std::vector<Link> links_;
};

// Starts from the roots in `pass`. `distance` is zero there, and elsewhere above any path's weight.
// Every distance is the length of a simple path, so Number must hold n times the largest weight.
template <class Number>
Certificate<Number> shortest_paths(const Graph& graph, std::span<const Number> weights,
                                   std::vector<Node> pass, std::vector<Number> distance,
                                   Heartbeat& heartbeat) {
  const Node n = graph.num_nodes;
  const Groups out(n, graph.tails);
  std::vector<Arc> parent_arc(n, kNone);
  std::vector<uint8_t> queued(n, false);
  for (const Node root : pass) queued[root] = true;
  std::vector<Node> next_pass;
  PreorderTree tree(n, pass);
  uint64_t scans = 0;

  for (; !pass.empty(); pass.swap(next_pass), next_pass.clear()) {
    for (size_t place = 0; place < pass.size(); ++place) {
      // A large graph's time goes into waiting for memory, and each of these loads needs the last.
      if (place + 12 < pass.size()) {
        __builtin_prefetch(&out.first[pass[place + 12]]);
        tree.prefetch(pass[place + 12]);
        __builtin_prefetch(out[pass[place + 8]].data());
        if (const auto arcs = out[pass[place + 4]]; !arcs.empty()) {
          for (const Arc arc : {arcs.front(), arcs.back()}) {
            __builtin_prefetch(&graph.heads[arc]);
            __builtin_prefetch(&weights[arc]);
          }
        }
      }
      const Node tail = pass[place];
      queued[tail] = false;
      if (!tree.holds(tail)) continue;
      ++scans;
      heartbeat.tick(out[tail].size() + 1);
      for (const Arc arc : out[tail]) {
        const Node head = graph.heads[arc];
        Number candidate = distance[tail] + weights[arc];
        if (!(candidate < distance[head])) continue;
        if (!tree.move_below(head, tail)) {
          std::vector<Arc> cycle{arc};
          for (Node x = tail; x != head; x = graph.tails[parent_arc[x]]) {
            cycle.push_back(parent_arc[x]);
          }
          std::ranges::reverse(cycle);
          return {{}, {}, std::move(cycle), scans};
        }
        distance[head] = std::move(candidate);
        parent_arc[head] = arc;
        if (!queued[head]) next_pass.push_back(head);
        queued[head] = true;
      }
    }
  }
  return {std::move(distance), std::move(parent_arc), {}, scans};
}

// With every node a root, the distances are a feasible potential and no negative cycle is missed.
template <class Number>
Certificate<Number> bellman_ford(const Graph& graph, std::span<const Number> weights,
                                 const Number& zero, Heartbeat& heartbeat) {
  std::vector<Node> roots(graph.num_nodes);
  std::iota(roots.begin(), roots.end(), 0);
  return shortest_paths(graph, weights, std::move(roots),
                        std::vector<Number>(graph.num_nodes, zero), heartbeat);
}

}  // namespace negweights
