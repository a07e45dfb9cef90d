// Which subtrees to shift. The choice sees only the tree, which the shifts leave as it is, so any
// rule is valid. This one finds bottlenecks at every scale, at a bounded cost.
#pragma once

#include <array>
#include <bit>
#include <vector>

#include "base/streams.hpp"
#include "heights/nested_sets.hpp"
#include "heights/tree_state.hpp"

namespace negweights {

class SubtreeChoice {
 public:
  // Each arc adds eight random signs to its tail and takes them from its head. In the sum over a
  // set of nodes, only the arcs of its cut are left, and the mean square estimates their number.
  explicit SubtreeChoice(const Layout& layout) : layout_(layout), own_(layout.num_nodes()) {
    std::array<Sketch, 256> signs;
    for (size_t bits = 0; bits < signs.size(); ++bits) {
      for (int i = 0; i < 8; ++i) signs[bits][i] = bits >> i & 1 ? 1 : 0xffff;
    }
    for (Slot slot = 0; slot < layout.num_slots(); ++slot) {
      const Sketch own = signs[splitmix64(0, slot) % signs.size()];
      own_[layout.twin[slot].tail] += own;
      own_[layout.rows[kOut].neighbour[slot]] -= own;
    }
  }

  template <class Word>
  void choose(const TreeState<Word>& tree, NestedSets& chosen, Stream& stream) const {
    Table<Sum> sums(layout_.num_nodes());
    for (Node node = 0; node < sums.size(); ++node) {
      sums[node] = {own_[node], layout_.degree(node), 0, tree.parent_node(node), 0};
    }
    const std::vector<Node> order = add_up(sums);
    // Each size of cut has a budget, for equal chances or for chances by the volume a cut arc.
    std::array<double, 33> cuts{}, volumes{};
    for (const Sum& sum : sums) {
      const auto group = std::bit_width(sum.cut);
      cuts[group] += sum.cut, volumes[group] += sum.cut > 0 ? sum.volume : 0;
    }
    // On a large graph the bottlenecks are a small share of all subtrees.
    const double arcs = layout_.num_slots();
    const double budget = kLeastBudget + std::min(arcs / 8, 2048 + arcs / 64);
    // A subtree that is mostly border adds little to the moves of nodes. But a small graph can
    // afford them all, and along narrow arcs even a ragged subtree carries much.
    const double least_share = layout_.has_bounds() ? 0.5 : 8192 / arcs;
    chosen.innermost.resize(sums.size());
    chosen.around.assign(1, 0), chosen.turns.clear();
    for (size_t i = order.size(); i-- > 0;) {
      if (i >= 16) __builtin_prefetch(&sums[order[i - 16]]);
      const Node node = order[i];
      const Sum& sum = sums[node];
      const uint32_t around = sum.parent == kNone ? 0 : chosen.innermost[sum.parent];
      chosen.innermost[node] = around;
      if (sum.cut == 0) continue;
      const auto group = std::bit_width(sum.cut);
      const double gain = static_cast<double>(sum.volume) / sum.cut;
      const double chance = budget * std::max(1 / cuts[group], gain / volumes[group]);
      const double share = least_share + gain * gain / 64;
      if (stream.unit() >= std::min(chance, 1.0) * std::min(share, 1.0)) continue;
      chosen.innermost[node] = chosen.add_within(around);
    }
  }

 private:
  static constexpr double kLeastBudget = 64;
  typedef uint16_t Sketch __attribute__((vector_size(16)));

  struct Sum {
    Sketch sketch;
    uint32_t volume, cut;  // in arc ends; estimated, and 0 for a root
    Node parent;
    uint32_t children_left;
  };

  // From the leaves up, which is the order that is returned.
  static std::vector<Node> add_up(Table<Sum>& sums) {
    for (const Sum& sum : sums) {
      if (sum.parent != kNone) ++sums[sum.parent].children_left;
    }
    std::vector<Node> order(sums.size() + 1);
    size_t ready = 0;
    for (Node node = 0; node < sums.size(); ++node) {
      order[ready] = node;
      ready += sums[node].children_left == 0;
    }
    for (size_t i = 0; i < ready; ++i) {
      if (i + 16 < ready) {
        __builtin_prefetch(&sums[order[i + 16]]);
        const Node soon = sums[order[i + 8]].parent;
        if (soon != kNone) __builtin_prefetch(&sums[soon]);
      }
      Sum& sum = sums[order[i]];
      if (sum.parent == kNone) continue;
      int64_t squares = 0;
      for (int k = 0; k < 8; ++k) {
        const int64_t signs = static_cast<int16_t>(sum.sketch[k]);
        squares += signs * signs;
      }
      sum.cut = static_cast<uint32_t>(std::clamp<int64_t>(squares / 8, 2, sum.volume));
      Sum& parent = sums[sum.parent];
      parent.sketch += sum.sketch, parent.volume += sum.volume;
      order[ready] = sum.parent;
      ready += --parent.children_left == 0;
    }
    order.pop_back();
    return order;
  }

  const Layout& layout_;
  Table<Sketch> own_;
};

}  // namespace negweights
