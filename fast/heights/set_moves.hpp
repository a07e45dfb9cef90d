// Shifts of whole sets of nodes. One changes the rises of its cut alone: the arcs across its
// border.
#pragma once

#include <vector>

#include "base/heartbeat.hpp"
#include "heights/nested_sets.hpp"
#include "heights/spacing.hpp"
#include "heights/tie_breakers.hpp"
#include "heights/tree_state.hpp"

namespace negweights {

template <class Word>
class SetMoves {
 public:
  SetMoves(TreeState<Word>& tree, const Spacing& spacing)
      : tree_(tree),
        layout_(tree.layout),
        spacing_(spacing),
        capacity_(factors_that_fit(layout_, kChanceBits)) {}

  // Each pass takes the turns the same way, forwards or backwards by a coin, so that the whole is
  // reversible.
  void run(const NestedSets& sets, int passes, Stream& stream, Heartbeat& heartbeat) {
    const auto count = static_cast<uint32_t>(sets.around.size());
    if (count == 1) return;
    list_cuts(sets, heartbeat);
    std::vector<Word> shifts(count, 0);
    std::vector<std::array<double, 2>> reaches(count);
    for (uint32_t set = 1; set < count; ++set) reaches[set] = reaches_of(set);
    const bool inwards = stream.below(2);
    with_fastest_form(layout_, [&](auto instructions, auto values) {
      for (int pass = 0; pass < passes; ++pass) {
        for (size_t i = 0; i < sets.turns.size(); ++i) {
          const uint32_t set = sets.turns[inwards ? sets.turns.size() - 1 - i : i];
          const auto cut = cut_of(set);
          heartbeat.tick(cut.size());
          const double reach = reaches[set][1 - stream.below(2)];
          const Placement placement =
              spacing_.place(reach, static_cast<uint32_t>(cut.size()), 3, stream);
          const auto shift =
              static_cast<Word>(weigh(set, placement, instructions, values).reflect(stream));
          if (shift == 0) continue;
          shifts[set] += shift;
          for (const End end : cut) crossings_[end / 2].rise += shift * sign_of(end);
        }
      }
    });
    for (uint32_t i = 1; i < count; ++i) shifts[i] += shifts[sets.around[i]];
    for (Node node = 0; node < layout_.num_nodes(); ++node) {
      tree_.places[node].height += shifts[sets.innermost[node]];
    }
  }

  // An arc is in the cuts of the sets around one of its ends and not the other.
  void list_cuts(const NestedSets& sets, Heartbeat& heartbeat) {
    const Rows& rows = layout_.rows[tree_.down];
    const uint32_t* innermost = sets.innermost.data();
    crossings_.clear();
    crossings_.reserve(layout_.num_slots());  // pages that no round reaches are never touched
    first_.assign(sets.around.size() + 1, 0);
    for (Node node = 0; node < layout_.num_nodes(); ++node) {
      heartbeat.tick(rows.degree(node));
      const auto& tail = tree_.places[node];
      for (Slot slot = rows.first[node]; slot < rows.first[node + 1]; ++slot) {
        __builtin_prefetch(&innermost[rows.neighbour[size_t{slot} + kRowPadding]]);
        const uint32_t of_tail = innermost[node], of_head = innermost[rows.neighbour[slot]];
        if (of_tail == of_head) continue;
        const auto& head = tree_.places[rows.neighbour[slot]];
        const double chance = head.parent == slot ? kOnTree : chance_beyond(head.time - tail.time);
        crossings_.push_back({static_cast<Word>(head.height - tail.height), slot, chance});
        for_each_cut(sets, of_tail, of_head, [&](uint32_t owner, bool) { ++first_[owner]; });
      }
    }
    std::partial_sum(first_.begin(), first_.end(), first_.begin());
    if (first_.back() > cuts_.capacity()) {
      cuts_ = std::vector<End>();
      cuts_.reserve(2 * first_.back());
    }
    cuts_.resize(first_.back());
    Node node = layout_.num_nodes() - 1;
    for (auto index = static_cast<End>(crossings_.size()); index-- > 0;) {
      const Slot slot = crossings_[index].slot;
      while (slot < rows.first[node]) --node;
      for_each_cut(
          sets, innermost[node], innermost[rows.neighbour[slot]],
          [&](uint32_t owner, bool at_head) { cuts_[--first_[owner]] = 2 * index + at_head; });
    }
  }

  template <class Instructions>
  Window<Instructions> weigh(uint32_t set, Placement placement, Instructions, auto values) const {
    Window<Instructions> window(placement, capacity_, layout_.counts_are_doubles());
    const auto cut = cut_of(set);
    window.for_each_factor(
        0, static_cast<uint32_t>(cut.size()), [&](uint32_t i, auto& product, auto&) {
          const auto [rise, slot, chance] = crossings_[cut[i] / 2];
          const auto own = values(tree_.down, slot);
          const int sign = sign_of(cut[i]);
          if (chance == kOnTree) [[unlikely]] {
            product = product * window.mass_at(own, signed_value(rise), sign, 1);
          } else {
            product = product * window.mass_beyond(own, signed_value(rise), sign, chance);
          }
        });
    return window;
  }

 private:
  static constexpr double kOnTree = -1;
  using End = uint32_t;  // twice the crossing's index, plus 1 if its head is inside

  struct Crossing {
    Word rise;
    Slot slot;
    double chance;  // of a tie
  };

  // Calls visit(set, whether it holds the head) for each set around one end alone.
  static void for_each_cut(const NestedSets& sets, uint32_t of_tail, uint32_t of_head,
                           auto&& visit) {
    do {
      const bool at_head = of_head > of_tail;
      const uint32_t inner = std::max(of_head, of_tail), outer = sets.around[inner];
      visit(inner, at_head);
      of_head = at_head ? outer : of_head;
      of_tail = at_head ? of_tail : outer;
    } while (of_tail != of_head);
  }

  std::array<double, 2> reaches_of(uint32_t set) const {
    return spacing_.reaches([&](auto&& visit) {
      for (const End end : cut_of(set)) {
        const Crossing& arc = crossings_[end / 2];
        visit(layout_.to_out_slot(tree_.down, arc.slot), arc.chance == kOnTree);
      }
    });
  }

  static int sign_of(End end) { return static_cast<int>(end % 2) * 2 - 1; }

  std::span<const End> cut_of(uint32_t set) const {
    return std::span(cuts_).subspan(first_[set], first_[set + 1] - first_[set]);
  }

  TreeState<Word>& tree_;
  const Layout& layout_;
  const Spacing& spacing_;
  const uint32_t capacity_;
  std::vector<Crossing> crossings_;
  std::vector<size_t> first_;
  std::vector<End> cuts_;
};

}  // namespace negweights
