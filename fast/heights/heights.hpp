// The height sampler: lift to heights and a spanning tree, move nodes and sets, emit.
// See docs/heights.md.
#pragma once

#include "heights/districts.hpp"
#include "heights/emit.hpp"
#include "heights/lift.hpp"
#include "heights/node_moves.hpp"
#include "heights/set_moves.hpp"
#include "heights/subtree_choice.hpp"
#include "heights/tied_groups.hpp"
#include "heights/tree_lift.hpp"

namespace negweights {

// The heights become the state's potential. `on_tree` is room for a flag an arc.
template <class Word>
void emit_tree(const TreeState<Word>& tree, State<Word>& state, std::vector<uint8_t>& on_tree,
               Stream stream) {
  const Layout& layout = tree.layout;
  const bool forward = tree.down == kOut;
  on_tree.assign(layout.num_slots(), false);
  for (Node node = 0; node < layout.num_nodes(); ++node) {
    const auto [height, parent, time] = tree.places[node];
    state.potential[node] = forward ? height : static_cast<Word>(-height);
    if (parent != tree.kSource) on_tree[layout.to_out_slot(tree.down, parent)] = true;
  }
  const auto tie_chance = [&](Slot slot) {
    const double lag = tree.places[layout.rows[kOut].neighbour[slot]].time -
                       tree.places[layout.twin[slot].tail].time;
    return chance_beyond(forward ? lag : -lag);
  };
  emit(state, on_tree.data(), tie_chance, stream);
}

// In both kinds of round, the state changes only at the end. No round leaves a trace in the buffers
// that a later one would read.
template <class Word>
class Heights {
 public:
  Heights(const Layout& layout, const Spacing& spacing, Lift<Word>& lift)
      : layout_(layout),
        lift_(lift),
        spacing_(spacing),
        heights_(layout_.num_nodes()),
        tree_(layout_),
        tree_lift_(tree_),
        nodes_(tree_, spacing_),
        choice_(layout_),
        shifts_(tree_) {}

  // The source has an arc to each node, which holds it in place. It is its own time reversal.
  void pinned_round(State<Word>& state, int sweeps, Stream stream, Heartbeat& heartbeat) {
    tree_.down = kOut;
    tree_.ceiling = spacing_.ceiling();
    virtual_weights_.resize(heights_.size());
    for (Word& weight : virtual_weights_)
      weight = static_cast<Word>(stream.below(tree_.ceiling + 1));
    std::ranges::copy(virtual_weights_, heights_.begin());
    lift_.from_all(state, heights_, heartbeat);
    tops_.clear();
    for (Node node = 0; node < heights_.size(); ++node) {
      if (heights_[node] == virtual_weights_[node]) tops_.push_back(node);
    }
    find_tree(state.weights[kOut].data(), stream, heartbeat);
    const SweepOrder order(layout_.num_nodes(), stream);
    for (int i = 0; i < sweeps; ++i) nodes_.sweep(order, stream, heartbeat);
    emit_tree(tree_, state, on_tree_, stream);
  }

  // The source is a random node, so whole regions are free to shift. Each of the four steps is
  // reversible, so their opposite order is the round's time reversal.
  void rooted_round(State<Word>& state, const Districts& districts, int passes, Stream stream,
                    bool reverse, Heartbeat& heartbeat) {
    lift_from_roots(state, stream, heartbeat);
    if (reverse) {
      move_sets(districts.sets, districts.cuts, passes, stream, heartbeat);
      move_tied_groups(stream, heartbeat);
      move_subtrees(stream, heartbeat);
    }
    nodes_.sweep(SweepOrder(layout_.num_nodes(), stream), stream, heartbeat);
    if (!reverse) {
      move_subtrees(stream, heartbeat);
      move_tied_groups(stream, heartbeat);
      move_sets(districts.sets, districts.cuts, passes, stream, heartbeat);
    }
    emit_tree(tree_, state, on_tree_, stream);
  }

 private:
  static constexpr int kSubtreePasses = 2, kGroupPasses = 4;

  void lift_from_roots(const State<Word>& state, Stream& stream, Heartbeat& heartbeat) {
    tree_.down = stream.below(2) ? kIn : kOut;
    tree_.ceiling = -1;
    Table<Word> in_slots;  // not kept, since the moves need the room
    const Word* weights = state.weights_along(tree_.down, in_slots);
    tops_ = random_roots(layout_, stream);
    lift_.from_roots(state, tree_.down, weights, tops_, heights_, spacing_.typical_slack(),
                     heartbeat);
    find_tree(weights, stream, heartbeat);
  }

  void move_subtrees(Stream& stream, Heartbeat& heartbeat) {
    choice_.choose(tree_, subtrees_, stream);
    cuts_.list(layout_, subtrees_, heartbeat);
    shifts_.run(subtrees_, cuts_, kSubtreePasses, stream, heartbeat);
  }

  void move_tied_groups(Stream& stream, Heartbeat& heartbeat) {
    if (!layout_.has_bounds()) return;
    const NestedSets groups = tied_groups(tree_, spacing_.plays);
    cuts_.list(layout_, groups, heartbeat);
    move_sets(groups, cuts_, kGroupPasses, stream, heartbeat);
  }

  // A set may hold the root. Only heights that are measured from it are sure to fit a word.
  void move_sets(const NestedSets& sets, const Cuts& cuts, int passes, Stream& stream,
                 Heartbeat& heartbeat) {
    shifts_.run(sets, cuts, passes, stream, heartbeat);
    for (size_t i = 0; i < tops_.size(); ++i) {
      const Word origin = tree_.places[tops_[i]].height;
      if (origin == 0) continue;
      for (Node node = layout_.component_first[i]; node < layout_.component_first[i + 1]; ++node) {
        tree_.places[node].height -= origin;
      }
    }
  }

  void find_tree(const Word* weights, Stream& stream, Heartbeat& heartbeat) {
    const auto breaker = [key = stream.next()](size_t arc) {
      return tie_breaker(splitmix64(key, arc));
    };
    tree_lift_.run(weights, heights_, tops_, breaker, heartbeat);
  }

  const Layout& layout_;
  Lift<Word>& lift_;
  const Spacing& spacing_;
  Table<Word> heights_;
  std::vector<Word> virtual_weights_;
  std::vector<Node> tops_;
  std::vector<uint8_t> on_tree_;
  TreeState<Word> tree_;
  TreeLift<Word> tree_lift_;
  NodeMoves<Word> nodes_;
  SubtreeChoice choice_;
  NestedSets subtrees_;
  Cuts cuts_;
  SetMoves<Word> shifts_;
};

}  // namespace negweights
