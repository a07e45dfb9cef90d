// Resampling random arcs, on a graph that consists of few long links. A link is a path whose inner
// nodes have no other arcs. Only its sum matters to a cycle, so a search takes it as one arc.
//
// On a mostly negative domain the cycles have little slack, and an arc can fall only by what
// another has just risen. Moves among neighbours pass that on by diffusion, in length^2 rounds.
// With arcs in random order, it goes anywhere at once.
#pragma once

#include <vector>

#include "edges/dijkstra.hpp"

namespace negweights {

// The links of a layout, as a layout of their own. None of them is a loop.
class Links {
 public:
  explicit Links(const Layout& arcs) : of_slot(arcs.num_slots()), layout(find(arcs)) {
    for (Slot& link : of_slot) link = layout.moving_slots[link];
  }

  std::vector<Slot> of_slot;             // the link's out-slot, by the arc's
  std::vector<std::vector<Slot>> paths;  // each link's arcs, in order
  Layout layout;                         // its input nodes are the nodes of `arcs`

 private:
  Layout find(const Layout& arcs) {
    const Rows& out = arcs.rows[kOut];
    std::vector<uint8_t> is_first(arcs.num_nodes() + 1, false);
    for (const Node node : arcs.component_first) is_first[node] = true;
    const auto is_end = [&](Node node) { return is_first[node] || arcs.degree(node) > 2; };
    std::vector<Node> tails, heads;
    const auto add = [&](std::span<const Slot> path) {
      for (const Slot slot : path) of_slot[slot] = static_cast<Slot>(paths.size());
      paths.emplace_back(path.begin(), path.end());
      tails.push_back(arcs.twin[path.front()].tail);
      heads.push_back(out.neighbour[path.back()]);
    };
    for (Slot first = 0; first < arcs.num_slots(); ++first) {
      if (!is_end(arcs.twin[first].tail)) continue;
      std::vector<Slot> path{first};
      while (!is_end(out.neighbour[path.back()]))
        path.push_back(out.first[out.neighbour[path.back()]]);
      const bool is_loop = out.neighbour[path.back()] == arcs.twin[first].tail;
      if (is_loop) add(std::span(path).first(1));
      add(std::span(path).subspan(is_loop));
    }
    // A layout moves arcs only if they can be negative. Searches ask no more of its domain.
    return Layout({arcs.num_nodes(), tails, heads}, Law{Domain({{-1, 0}})}, true);
  }
};

template <class Word>
class LinkSteps {
 public:
  explicit LinkSteps(State<Word>& state)
      : state_(state), links_(state.layout), sums_(links_.layout), search_(sums_) {}

  // As many steps as there are arcs. They are their own reversal. Returns the nodes scanned.
  uint64_t run(Stream stream, Heartbeat& heartbeat) {
    gather();
    const Layout &arcs = state_.layout, &links = links_.layout;
    uint64_t scanned = 0;
    for (Slot step = 0; step < arcs.num_slots(); ++step) {
      const Slot slot = arcs.moving_slots[stream.below(arcs.num_slots())];
      const Slot link = links_.of_slot[slot];
      const Node tail = links.twin[link].tail, head = links.rows[kOut].neighbour[link];
      Word &weight = state_.weights[kOut][slot], &sum = sums_.weights[kOut][link];
      sum -= weight;
      const int64_t gradient = sums_.gradient(tail, head) - signed_value(sum);
      Proposal proposal(Rule::kResample, arcs.values(kOut, slot), gradient, stream);
      if (proposal.deficit() > 0) {
        scanned += search_.run(tail, head, proposal, heartbeat);
        search_.repair(static_cast<Word>(proposal.deficit()));
      }
      weight = static_cast<Word>(proposal.weight());
      sum += weight;
    }
    scatter();
    heartbeat.tick(8 * arcs.num_slots());  // only now may the state be seen
    return scanned;
  }

 private:
  void gather() {
    std::ranges::fill(sums_.weights[kOut], 0);
    for (Slot slot = 0; slot < state_.layout.num_slots(); ++slot) {
      sums_.weights[kOut][links_.of_slot[slot]] += state_.weights[kOut][slot];
    }
    for (Node end = 0; end < links_.layout.num_nodes(); ++end) {
      sums_.potential[end] = state_.potential[links_.layout.input_node[end]];
    }
  }

  // Makes every arc tight but the last of each link.
  void scatter() {
    for (const std::vector<Slot>& path : links_.paths) {
      Word level = sums_.potential[links_.layout.twin[links_.of_slot[path[0]]].tail];
      for (const Slot slot : path) {
        state_.potential[state_.layout.twin[slot].tail] = level;
        level += state_.weights[kOut][slot];
      }
    }
  }

  State<Word>& state_;
  Links links_;
  State<Word> sums_;
  Dijkstra<Word> search_;
};

}  // namespace negweights
