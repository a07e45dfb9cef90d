// Blocks grouped by shape, so that what is worked out for one serves all its copies.
#pragma once

#include <string_view>
#include <unordered_map>
#include <vector>

#include "base/graph.hpp"
#include "counting/blocks.hpp"

namespace negweights {

// A block with its arcs in their order, and its nodes numbered in order of appearance.
struct Shape {
  Node num_nodes;
  Arc num_arcs;
  std::vector<Node> ends;   // all tails, then all heads
  std::vector<Arc> copies;  // the graph's arcs, num_arcs for each block of this shape

  Graph graph() const {
    return {num_nodes, std::span(ends).first(num_arcs), std::span(ends).last(num_arcs)};
  }
  bool is_cycle() const { return num_nodes == num_arcs; }
};

// The shapes of the blocks whose size is `wanted`, in a fixed order.
template <class Wanted>
std::vector<Shape> shapes_of(const Graph& graph, const Blocks& blocks, Wanted wanted) {
  std::vector<uint32_t> next(blocks.sizes.size(), kNone);
  uint32_t total = 0;
  for (size_t block = 0; block < next.size(); ++block) {
    if (!wanted(blocks.sizes[block])) continue;
    next[block] = total;
    total += blocks.sizes[block].arcs;
  }
  if (total == 0) return {};
  std::vector<Arc> sorted(total);
  for (Arc arc = 0; arc < graph.num_arcs(); ++arc) {
    const uint32_t block = blocks.of_arc[arc];
    if (block != kNone && next[block] != kNone) sorted[next[block]++] = arc;
  }

  const auto bytes = [](const std::vector<Node>& ends) {
    return std::string_view(reinterpret_cast<const char*>(ends.data()), ends.size() * sizeof(Node));
  };
  std::vector<Shape> shapes;
  std::unordered_map<std::string_view, size_t> known;  // views of the shapes' own `ends`
  std::vector<Node> local(graph.num_nodes, kNone), ends;
  size_t shape = 0;
  for (size_t block = 0; block < next.size(); ++block) {
    if (next[block] == kNone) continue;
    const auto [num_nodes, num_arcs] = blocks.sizes[block];
    const auto arcs = std::span(sorted).subspan(next[block] - num_arcs, num_arcs);
    Node seen = 0;
    const auto number = [&](Node node) {
      return local[node] == kNone ? local[node] = seen++ : local[node];
    };
    ends.resize(2 * arcs.size());
    for (size_t i = 0; i < arcs.size(); ++i) {
      ends[i] = number(graph.tails[arcs[i]]);
      ends[num_arcs + i] = number(graph.heads[arcs[i]]);
    }
    for (const Arc arc : arcs) local[graph.tails[arc]] = kNone;  // each of its nodes is a tail
    if (shapes.empty() || shapes[shape].ends != ends) {
      auto found = known.find(bytes(ends));
      if (found == known.end()) {
        shapes.push_back({num_nodes, num_arcs, std::move(ends), {}});
        found = known.emplace(bytes(shapes.back().ends), shapes.size() - 1).first;
      }
      shape = found->second;
    }
    std::vector<Arc>& copies = shapes[shape].copies;
    copies.insert(copies.end(), arcs.begin(), arcs.end());
  }
  return shapes;
}

}  // namespace negweights
