// One node's height and its parent, given all else: the height with the parent summed out, and
// then the parent. The time rises along the tree, so no choice of a parent can close a cycle.
#pragma once

#include <vector>

#include "base/heartbeat.hpp"
#include "heights/spacing.hpp"
#include "heights/sweep_order.hpp"
#include "heights/tie_breakers.hpp"
#include "heights/tree_state.hpp"
#include "heights/window.hpp"

namespace negweights {

template <class Word>
class NodeMoves {
 public:
  NodeMoves(TreeState<Word>& tree, const Spacing& spacing)
      : tree_(tree),
        layout_(tree.layout),
        spacing_(spacing),
        capacity_(factors_that_fit(layout_, kChanceBits)) {
    uint32_t widest = 0;
    for (Node node = 0; node < layout_.num_nodes(); ++node) {
      widest = std::max(widest, layout_.degree(node));
    }
    candidates_.resize(size_t{widest} + 1);
  }

  void sweep(const SweepOrder& order, Stream& stream, Heartbeat& heartbeat) {
    with_fastest_form(layout_, [&](auto instructions, auto values) {
      order.for_each([&](Node node, Node soon) {
        for (const Rows& rows : layout_.rows) prefetch_neighbours(tree_.places, rows, soon);
        if (!tree_.is_pinned() && tree_.places[node].parent == tree_.kSource) return;
        heartbeat.tick(layout_.degree(node));
        const Placement placement = place_for(node, values, stream);
        tree_.places[node].height +=
            static_cast<Word>(weigh(node, placement, instructions, values).reflect(stream));
        draw_parent(node, values, stream);
      });
    });
  }

  // With whichever parent lets it go lowest.
  Leeway leeway(Node node, auto values) const {
    const auto* places = tree_.places.data();
    int64_t lowest = tree_.is_pinned() ? 0 : INT64_MAX;
    int64_t highest = tree_.is_pinned() ? tree_.ceiling : INT64_MAX;
    const Rows &parents = layout_.rows[tree_.up()], &children = layout_.rows[tree_.down];
    for (Slot slot = parents.first[node]; slot < parents.first[node + 1]; ++slot) {
      const int64_t level = signed_value(places[parents.neighbour[slot]].height);
      const auto [low, high] = values(tree_.up(), slot).range;
      lowest = std::min(lowest, level + low), highest = std::min(highest, level + high);
    }
    for (Slot slot = children.first[node]; slot < children.first[node + 1]; ++slot) {
      const auto& child = places[children.neighbour[slot]];
      const int64_t level = signed_value(child.height);
      const auto [low, high] = values(tree_.down, slot).range;
      lowest = std::max(lowest, level - high);
      highest = std::min(highest, child.parent == slot ? level - low : INT64_MAX);
    }
    return {tree_.height(node) - lowest, highest - tree_.height(node)};
  }

  // Also lists the node's candidates for a parent.
  template <class Instructions>
  Window<Instructions> weigh(Node node, const Placement& placement, Instructions, auto values) {
    Window<Instructions> window(placement, capacity_, layout_.counts_are_doubles());
    const auto* places = tree_.places.data();
    const int64_t height = tree_.height(node);
    using Vector = Lanes<Instructions>;
    const Vector time = places[node].time;
    const Direction down = tree_.down, up = tree_.up();

    // `product` has no tree arc among the arcs so far, and `companion` has one.
    Candidate* candidate = candidates_.data();
    const auto offer = [&](const auto& own, Slot slot, int64_t level, const Vector& lag,
                           auto& product, auto& companion) {
      const Vector chance = chance_beyond(lag);
      const auto off_tree = window.mass_beyond(own, height - level, 1, chance);
      const auto on_tree = window.mass_at(own, height - level, 1, density_at(lag, chance));
      companion = companion * off_tree + product * on_tree;
      product = product * off_tree;
      *candidate = {level, chance.first(), slot};
      candidate += lag.first() > 0;
    };
    if (tree_.is_pinned()) {
      offer(virtual_arc(values), tree_.kSource, 0, time, window.product, window.companion);
    }
    const Rows& parents = layout_.rows[up];
    window.for_each_factor(parents.first[node], parents.first[node + 1],
                           [&](Slot slot, auto& product, auto& companion) {
                             const auto& other = places[parents.neighbour[slot]];
                             offer(values(up, slot), slot, signed_value(other.height),
                                   time - other.time, product, companion);
                           });
    num_candidates_ = static_cast<size_t>(candidate - candidates_.data());
    window.take_companion();

    const Rows& children = layout_.rows[down];
    window.for_each_factor(
        children.first[node], children.first[node + 1], [&](Slot slot, auto& product, auto&) {
          const auto& other = places[children.neighbour[slot]];
          const int64_t rise = signed_value(other.height) - height;
          if (other.parent == slot) [[unlikely]] {
            product = product * window.mass_at(values(down, slot), rise, -1, 1);
          } else {
            const Vector chance = chance_beyond(other.time - time);
            product = product * window.mass_beyond(values(down, slot), rise, -1, chance);
          }
        });
    return window;
  }

 private:
  struct Candidate {
    int64_t level;
    double chance;  // and later the sum of the terms up to here
    Slot slot;      // in the rows of `up`
  };

  // Only `Values` is exact on a range beyond that of doubles.
  auto virtual_arc(auto values) const {
    constexpr bool kMayBeWide = std::same_as<decltype(values(kOut, 0)), Values>;
    return std::conditional_t<kMayBeWide, Values, Uniform>{{0, tree_.ceiling}};
  }

  // Across gaps, the shifts count the values of an arc to a child. Half of a leaf's count those of
  // an entering arc.
  Placement place_for(Node node, auto values, Stream& stream) {
    if (std::same_as<decltype(values(kOut, 0)), Uniform> || !layout_.domain.has_gaps()) {
      return place(spacing_.widest(node), [&] { return leeway(node, values); }, stream);
    }
    const Rows &parents = layout_.rows[tree_.up()], &children = layout_.rows[tree_.down];
    const int64_t height = tree_.height(node);
    anchors_.clear();
    for (Slot slot = children.first[node]; slot < children.first[node + 1]; ++slot) {
      const auto& child = tree_.places[children.neighbour[slot]];
      if (child.parent == slot) anchors_.push_back({signed_value(child.height) - height, -1});
    }
    if (anchors_.empty() && stream.below(2)) {
      for (Slot slot = parents.first[node]; slot < parents.first[node + 1]; ++slot) {
        anchors_.push_back({height - tree_.height(parents.neighbour[slot]), 1});
      }
    }
    return place_on_values(layout_.domain, anchors_, leeway(node, values), stream);
  }

  void draw_parent(Node node, auto values, Stream& stream) {
    const auto candidates = std::span(candidates_).first(num_candidates_);
    const int64_t height = tree_.height(node);
    double sum = 0;
    for (auto& [level, chance, slot] : candidates) {
      const auto term = [&](const auto& own) {
        const double at = own.mass_at(height - level);
        return at * density_at<Scalar>(1, chance).first() /
               (own.mass_above(height - level) + at * chance);
      };
      sum += slot == tree_.kSource ? term(virtual_arc(values)) : term(values(tree_.up(), slot));
      chance = sum;
    }
    const double point = std::min(stream.unit() * sum, sum * (1 - 0x1p-53));
    size_t chosen = 0;
    for (const Candidate& candidate : candidates) chosen += candidate.chance <= point;
    const Slot slot = candidates[chosen].slot;
    tree_.places[node].parent = slot == tree_.kSource ? slot : layout_.across(tree_.up(), slot);
  }

  TreeState<Word>& tree_;
  const Layout& layout_;
  const Spacing& spacing_;
  const uint32_t capacity_;
  std::vector<Candidate> candidates_;
  size_t num_candidates_ = 0;
  std::vector<Anchor> anchors_;
};

}  // namespace negweights
