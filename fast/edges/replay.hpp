// Follows the steps that some other chain made, and finds what each of them was allowed.
#pragma once

#include "edges/bidirectional.hpp"
#include "edges/edge_chain.hpp"
#include "state/starts.hpp"

namespace negweights {

struct Limit {
  int64_t least;
  uint32_t path_arcs;  // the fewest on a path that sets it; 0 if no path allows as little as `low`
};

template <class Word>
class Replay {
 public:
  Replay(const Layout& layout, GivenStart start)
      : state_(started(layout, start)), edges_(state_, counters_), seen_(layout.num_nodes()) {
    edges_.adopt_state();
  }

  // The arc may weigh `low` or more. After a weight below the least, the replay cannot go on.
  Limit step(Slot slot, int64_t low, int64_t weight, Heartbeat& heartbeat) {
    Limit limit{low, 0};
    bool is_held = false;
    edges_.update_from_least(slot, low - 1, heartbeat, [&](int64_t least) {
      is_held = least >= low;
      return is_held ? limit.least = least : weight;
    });
    if (!is_held) return limit;
    // With the arc at its least weight, the shortest paths back are those of reduced weight zero.
    limit.path_arcs = fewest_tight_arcs(state_.layout.rows[kOut].neighbour[slot],
                                        state_.layout.twin[slot].tail, heartbeat);
    edges_.update_from_least(slot, weight, heartbeat, std::identity{});
    return limit;
  }

 private:
  static State<Word> started(const Layout& layout, GivenStart start) {
    State<Word> state(layout);
    apply_start(state, start, {});
    state.copy_weights_to_in_slots();
    return state;
  }

  // Breadth first from both ends, the smaller level first. There is such a path.
  uint32_t fewest_tight_arcs(Node from, Node to, Heartbeat& heartbeat) {
    mark_ += 2;
    levels_[kOut].assign(1, from), levels_[kIn].assign(1, to);
    seen_[from] = mark_ + kOut, seen_[to] = mark_ + kIn;
    for (uint32_t arcs = 1;; ++arcs) {
      const Direction along = levels_[kIn].size() < levels_[kOut].size() ? kIn : kOut;
      if (levels_[along].empty()) throw std::logic_error("a search lost its shortest path");
      const Rows& rows = state_.layout.rows[along];
      next_level_.clear();
      for (const Node node : levels_[along]) {
        heartbeat.add(rows.degree(node));
        for (Slot slot = rows.first[node]; slot < rows.first[node + 1]; ++slot) {
          const Node next = rows.neighbour[slot];
          const Word rise = state_.potential[next] - state_.potential[node];
          if (state_.weights[along][slot] != (along == kOut ? rise : -rise)) continue;
          if (seen_[next] == mark_ + opposite(along)) return arcs;
          if (seen_[next] < mark_) next_level_.push_back(next);
          seen_[next] = mark_ + along;
        }
      }
      levels_[along].swap(next_level_);
    }
  }

  State<Word> state_;
  Counters counters_;
  EdgeChain<Word, Bidirectional<Word>> edges_;
  std::array<std::vector<Node>, 2> levels_;
  std::vector<Node> next_level_;
  std::vector<uint64_t> seen_;  // mark_ plus the direction that reached the node, or less
  uint64_t mark_ = 0;
};

}  // namespace negweights
