// Resampling random arcs, on a graph that consists of few long links. A link is a path whose inner
// nodes have no other arcs. Only its sum matters to a cycle, so a search takes it as one arc.
//
// On a mostly negative domain the cycles have little slack, and an arc can fall only by what
// another has just risen. Moves among neighbours pass that on by diffusion, in length^2 rounds.
// With arcs in random order, it goes anywhere at once.
#pragma once

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "edges/bidirectional.hpp"

namespace negweights {

template <class Word>
class LinkSteps {
 public:
  explicit LinkSteps(State<Word>& state) : state_(state) {
    sums_.copy_weights_to_in_slots();  // the search points into them
    search_.emplace(sums_);
  }

  // As many steps as there are arcs. They are their own reversal. Returns the nodes scanned.
  uint64_t run(Stream stream, Heartbeat& heartbeat) {
    std::ranges::fill(sums_.weights[kOut], 0);
    for (const Slot slot : order_) sums_.weights[kOut][link_of(slot)] += state_.weights[kOut][slot];
    for (Node end = 0; end < links_.num_nodes(); ++end) {
      sums_.potential[end] = state_.potential[links_.input_node[end]];
    }
    sums_.copy_weights_to_in_slots();
    search_->adopt_state();
    uint64_t scanned = 0;
    for (Slot left = arcs_.num_slots(); left > 0; --left) {
      scanned += step(arcs_.moving_slots[stream.below(arcs_.num_slots())], stream, heartbeat);
    }
    // The new potential makes every arc tight but the last of each link.
    Word level = 0;
    for (Slot previous = kNone; const Slot slot : order_) {
      const Slot link = link_of(slot);
      if (std::exchange(previous, link) != link) level = sums_.potential[links_.twin[link].tail];
      state_.potential[arcs_.twin[slot].tail] = level;
      level += state_.weights[kOut][slot];
    }
    heartbeat.tick(8 * order_.size());  // only now may the state be seen
    return scanned;
  }

 private:
  static constexpr int64_t kWide = int64_t{1} << 31;

  Slot link_of(Slot slot) const { return links_.moving_slots[link_number_[slot]]; }

  uint64_t step(Slot slot, Stream& stream, Heartbeat& heartbeat) {
    const Slot link = link_of(slot);
    const Node tail = links_.twin[link].tail, head = links_.rows[kOut].neighbour[link];
    Word& weight = state_.weights[kOut][slot];
    const int64_t others = signed_value<Word>(sums_.weights[kOut][link] - weight);
    const int64_t gradient = sums_.gradient(tail, head) - others;
    Proposal proposal(Rule::kResample, arcs_.values(kOut, slot), gradient, stream);
    const uint64_t scanned = proposal.deficit() ? search_->run(tail, head, proposal, heartbeat) : 0;
    if (scanned > 0) search_->repair(static_cast<Word>(proposal.deficit()));
    sums_.set_weight(link, others + proposal.weight());
    search_->adopt_weight(link);
    weight = static_cast<Word>(proposal.weight());
    return scanned;
  }

  Layout find_links() {
    const auto is_end = [&](Node node) {
      return arcs_.degree(node) > 2 || std::ranges::binary_search(arcs_.component_first, node);
    };
    std::vector<Node> tails, heads;
    for (Slot first = 0; first < arcs_.num_slots(); ++first) {
      if (!is_end(arcs_.twin[first].tail)) continue;
      tails.push_back(arcs_.twin[first].tail);
      for (Slot slot = first; heads.size() < tails.size();) {
        const Node tail = arcs_.twin[slot].tail, head = arcs_.rows[kOut].neighbour[slot];
        if (head == tails.back()) heads.push_back(tail), tails.push_back(tail);  // never a loop
        link_number_[slot] = static_cast<Arc>(heads.size());
        order_.push_back(slot);
        if (is_end(head)) heads.push_back(head);
        slot = arcs_.rows[kOut].first[head];
      }
    }
    // A layout moves arcs only if they can be negative. Searches pack weights only of a narrow
    // domain.
    return Layout({arcs_.num_nodes(), tails, heads}, Law{Domain({{-kWide, 0}})}, true);
  }

  State<Word>& state_;
  const Layout& arcs_ = state_.layout;
  std::vector<Slot> order_;  // the arcs, link by link
  std::vector<Arc> link_number_ = std::vector<Arc>(arcs_.num_slots());
  Layout links_ = find_links();
  State<Word> sums_{links_};
  std::optional<Bidirectional<Word>> search_;
};

}  // namespace negweights
