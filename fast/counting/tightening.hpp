// What the upper bounds imply: no arc can weigh less than minus a path back to its tail.
#pragma once

#include <algorithm>
#include <functional>
#include <utility>
#include <vector>

#include "counting/arc_masses.hpp"
#include "paths/bellman_ford.hpp"

namespace negweights {

// For the weighting that has every arc at this end of its range.
inline Certificate<__int128_t> check_ends(const Graph& graph, const ArcMasses& masses,
                                          int64_t ArcMasses::Range::* end, Heartbeat& heartbeat) {
  std::vector<__int128_t> weights(graph.num_arcs());
  for (Arc arc = 0; arc < graph.num_arcs(); ++arc) weights[arc] = masses.range(arc).*end;
  return bellman_ford<__int128_t>(graph, weights, 0, heartbeat);
}

// Raises lower bounds without losing a consistent weighting: as far as can be on cycles and small
// blocks, and by short searches on others. Requires ranges by arc, with consistent upper bounds.
inline ArcMasses tightened(const Graph& block, const ArcMasses& masses, Heartbeat& heartbeat) {
  using Wide = __int128_t;
  constexpr size_t kArcsInASearch = 256;
  std::vector<ArcMasses::Range> ranges = masses.ranges;
  const auto potential = check_ends(block, masses, &ArcMasses::Range::high, heartbeat).potential;
  const auto slack = [&](Arc arc) {
    return ranges[arc].high + potential[block.tails[arc]] - potential[block.heads[arc]];
  };
  Wide total = 0;
  for (Arc arc = 0; arc < block.num_arcs(); ++arc) total += slack(arc);

  const Groups out(block.num_nodes, block.tails), in(block.num_nodes, block.heads);
  std::vector<Wide> distance(block.num_nodes, total);
  std::vector<Node> reached;
  std::vector<std::pair<Wide, Node>> queue;
  const auto reach = [&](Node node, Wide through) {
    if (through >= distance[node]) return;
    distance[node] = through;
    reached.push_back(node);
    queue.emplace_back(through, node);
    std::ranges::push_heap(queue, std::greater{});
  };
  for (Node source = 0; source < block.num_nodes; ++source) {
    if (block.num_arcs() > block.num_nodes) reach(source, 0);
    size_t room = kArcsInASearch + out[source].size();
    while (!queue.empty()) {
      std::ranges::pop_heap(queue, std::greater{});
      const auto [so_far, node] = queue.back();
      queue.pop_back();
      if (so_far > distance[node] || out[node].size() > room) continue;
      room -= out[node].size();
      for (const Arc arc : out[node]) reach(block.heads[arc], so_far + slack(arc));
    }
    for (const Arc arc : in[source]) {
      const Wide around = std::min(total, slack(arc) + distance[block.tails[arc]]);
      ranges[arc].low =
          static_cast<int64_t>(std::max<Wide>(ranges[arc].low, ranges[arc].high - around));
    }
    for (const Node node : reached) distance[node] = total;
    heartbeat.tick(1 + 20 * reached.size());
    reached.clear();
  }
  return {std::move(ranges), masses.odds};
}

}  // namespace negweights
