// The cut of each of some nested sets: the arcs across its border.
#pragma once

#include <numeric>
#include <span>
#include <vector>

#include "base/heartbeat.hpp"
#include "heights/nested_sets.hpp"
#include "state/layout.hpp"

namespace negweights {

class Cuts {
 public:
  using End = uint32_t;  // twice an arc's place in `slots`, plus 1 if its tail is in the set

  std::vector<Slot> slots;  // the out-slots of the arcs that are in any cut

  std::span<const End> of(uint32_t set) const {
    return std::span(ends_).subspan(first_[set], first_[set + 1] - first_[set]);
  }

  void list(const Layout& layout, const NestedSets& sets, Heartbeat& heartbeat) {
    const Rows& rows = layout.rows[kOut];
    const uint32_t* innermost = sets.innermost.data();
    slots.clear();
    if (sets.turns.empty()) return;
    first_.assign(sets.around.size() + 1, 0);
    for (Node node = 0; node < layout.num_nodes(); ++node) {
      heartbeat.tick(rows.degree(node));
      for (Slot slot = rows.first[node]; slot < rows.first[node + 1]; ++slot) {
        __builtin_prefetch(&innermost[rows.neighbour[size_t{slot} + kRowPadding]]);
        const uint32_t of_tail = innermost[node], of_head = innermost[rows.neighbour[slot]];
        if (of_tail == of_head) continue;
        slots.push_back(slot);
        for_each_cut(sets, of_tail, of_head, [&](uint32_t set, bool) { ++first_[set]; });
      }
    }
    std::partial_sum(first_.begin(), first_.end(), first_.begin());
    ends_.resize(first_.back());
    for (auto index = static_cast<End>(slots.size()); index-- > 0;) {
      const Slot slot = slots[index];
      for_each_cut(sets, innermost[layout.twin[slot].tail], innermost[rows.neighbour[slot]],
                   [&](uint32_t set, bool at_tail) { ends_[--first_[set]] = 2 * index + at_tail; });
    }
  }

 private:
  // Calls visit(set, whether it holds the tail) for each set around one end alone.
  static void for_each_cut(const NestedSets& sets, uint32_t of_tail, uint32_t of_head,
                           auto&& visit) {
    do {
      const bool at_tail = of_tail > of_head;
      const uint32_t inner = std::max(of_head, of_tail), outer = sets.around[inner];
      visit(inner, at_tail);
      of_tail = at_tail ? outer : of_tail;
      of_head = at_tail ? of_head : outer;
    } while (of_tail != of_head);
  }

  std::vector<size_t> first_;
  std::vector<End> ends_;
};

}  // namespace negweights
