// Shifts of whole sets of nodes. One changes the rises of its cut alone.
#pragma once

#include <limits>
#include <vector>

#include "heights/cuts.hpp"
#include "heights/tie_breakers.hpp"
#include "heights/tree_state.hpp"
#include "heights/window.hpp"

namespace negweights {

template <class Word>
class SetMoves {
 public:
  explicit SetMoves(TreeState<Word>& tree)
      : tree_(tree), layout_(tree.layout), capacity_(factors_that_fit(layout_, kChanceBits)) {}

  // Each pass takes the turns the same way, forwards or backwards by a coin, so that the whole is
  // reversible.
  void run(const NestedSets& sets, const Cuts& cuts, int passes, Stream& stream,
           Heartbeat& heartbeat) {
    if (sets.turns.empty()) return;
    load(cuts);
    std::vector<Word> shifts(sets.around.size(), 0);
    const bool inwards = stream.below(2);
    with_fastest_form(layout_, [&](auto instructions, auto values) {
      for (int pass = 0; pass < passes; ++pass) {
        for (size_t i = 0; i < sets.turns.size(); ++i) {
          const uint32_t set = sets.turns[inwards ? sets.turns.size() - 1 - i : i];
          heartbeat.tick(cuts.of(set).size());
          shifts[set] += move(cuts, set, instructions, values, stream);
        }
      }
    });
    for (size_t set = 1; set < shifts.size(); ++set) shifts[set] += shifts[sets.around[set]];
    for (Node node = 0; node < layout_.num_nodes(); ++node) {
      tree_.places[node].height += shifts[sets.innermost[node]];
    }
  }

  void load(const Cuts& cuts) {
    rooms_.resize(2 * cuts.slots.size()), chances_.resize(cuts.slots.size());
    for (size_t i = 0; i < cuts.slots.size(); ++i) {
      const Slot slot = cuts.slots[i];
      Node from = layout_.twin[slot].tail, to = layout_.rows[kOut].neighbour[slot];
      if (tree_.down == kIn) std::swap(from, to);
      const auto &tail = tree_.places[from], &head = tree_.places[to];
      const bool on_tree = head.parent == (tree_.down == kOut ? slot : layout_.across(kOut, slot));
      const Interval range = layout_.values(kOut, slot).range;
      const Word rise = head.height - tail.height, gap = static_cast<Word>(range.high) - rise;
      rooms_[2 * i + tree_.down] = gap;
      rooms_[2 * i + tree_.up()] = on_tree ? rise - static_cast<Word>(range.low) : ~gap;
      chances_[i] = on_tree ? kOnTree : chance_beyond(head.time - tail.time);
    }
  }

  // The cut has a tree arc, which bounds the shift both ways.
  Leeway leeway(std::span<const Cuts::End> cut) const {
    Word below = std::numeric_limits<Word>::max(), above = below;
    for (const Cuts::End end : cut) {
      above = std::min(above, rooms_[end]), below = std::min(below, rooms_[end ^ 1]);
    }
    return {signed_value(below), signed_value(above)};
  }

  template <class Instructions>
  Window<Instructions> weigh(const Cuts& cuts, uint32_t set, Leeway room,
                             const Placement& placement, Instructions, auto values) const {
    Window<Instructions> window(placement, capacity_, layout_.counts_are_doubles());
    constexpr bool kIsUniform = std::same_as<decltype(values(kOut, 0)), Uniform>;
    if (kIsUniform) window.product = window.mass_at(Uniform{{-room.below, room.above}}, 0, 1, 1);
    const auto cut = cuts.of(set);
    window.for_each_factor(
        0, static_cast<uint32_t>(cut.size()), [&](uint32_t i, auto& product, auto&) {
          const uint32_t arc = cut[i] / 2;
          const auto own = values(kOut, cuts.slots[arc]);
          const auto [rise, sign] = anchor_at(cut[i], own.range);
          if (kIsUniform || chances_[arc] != kOnTree) {
            product = product * window.mass_beyond(own, rise, sign, chances_[arc]);
          } else {
            product = product * window.mass_at(own, rise, sign, 1);
          }
        });
    return window;
  }

 private:
  // As the chance of a tie, it gives a uniform arc the same mass at all rises. Within the leeway
  // that is right for a tree arc, and it spares a branch that no CPU could predict.
  static constexpr double kOnTree = 0x1p60;

  Anchor anchor_at(Cuts::End end, Interval range) const {
    const int sign = -static_cast<int>((end ^ tree_.down) % 2) | 1;
    return {range.high - signed_value(rooms_[end / 2 * 2 + tree_.down]), sign};
  }

  Placement place_for(std::span<const Cuts::End> cut, Leeway room, Stream& stream) {
    if (!layout_.domain.has_gaps()) return place_within(room, stream);
    anchors_.clear();
    for (const Cuts::End end : cut) {
      if (chances_[end / 2] == kOnTree)
        anchors_.push_back(anchor_at(end, layout_.shared_values().range));
    }
    return place_on_values(layout_.domain, anchors_, room, stream);
  }

  Word move(const Cuts& cuts, uint32_t set, auto instructions, auto values, Stream& stream) {
    const Leeway room = leeway(cuts.of(set));
    if (room.below + room.above == 0) return 0;
    const Placement placement = place_for(cuts.of(set), room, stream);
    const auto shift =
        static_cast<Word>(weigh(cuts, set, room, placement, instructions, values).reflect(stream));
    if (shift == 0) return 0;
    for (const Cuts::End end : cuts.of(set)) rooms_[end] -= shift, rooms_[end ^ 1] += shift;
    return shift;
  }

  TreeState<Word>& tree_;
  const Layout& layout_;
  const uint32_t capacity_;
  // By end: how far its node may go up. Off the tree nothing holds a rise from falling, and that
  // end has the complement of the other's room, which is huge and stays so.
  std::vector<Word> rooms_;
  std::vector<double> chances_;  // of a tie, by arc
  std::vector<Anchor> anchors_;
};

}  // namespace negweights
