// The height sampler's steps one at a time, so that tests can hold each against the reference.
// Nodes and arcs are numbered as in the input, which must be strongly connected and loop-free.
#include "bindings/common.hpp"
#include "heights/districts.hpp"
#include "heights/heights.hpp"
#include "state/starts.hpp"

namespace negweights::bindings {
namespace {

using Numbers = std::vector<int64_t>;
using Shifts = std::array<int64_t, kLanes>;
// By node: heights, times, and the arc from the parent, or -1 for the source.
using Lifted = std::tuple<Numbers, std::vector<double>, Numbers>;

template <class Word>
class HeightSteps {
 public:
  HeightSteps(const Layout& layout, int64_t ceiling, bool backwards, uint64_t seed)
      : layout_(layout),
        state_(layout),
        tree_(layout),
        spacing_(layout, heartbeat_),
        stream_(Streams(seed)[0]) {
    tree_.ceiling = ceiling;
    tree_.down = backwards ? kIn : kOut;
    inner_.resize(layout.num_nodes());
    for (Node node = 0; node < layout.num_nodes(); ++node)
      inner_.at(layout.input_node[node]) = node;
    arc_in_.resize(layout.num_slots());
    for (Arc arc = 0; arc < layout.num_slots(); ++arc) arc_in_[slot_of(arc)] = arc;
  }

  // `source` is the root alone, or else the virtual weights. Virtual arcs' tie-breakers come last.
  Lifted lift(const Numbers& weights, const Numbers& potential, const Numbers& source,
              const std::vector<double>& breakers) {
    apply_start(state_, GivenStart{weights, potential}, stream_);
    const Word* by_slot = state_.weights_along(tree_.down, state_.weights[kIn]);
    std::vector<Word> heights(inner_.size());
    std::vector<Node> tops;
    if (tree_.is_pinned()) {
      for (size_t i = 0; i < inner_.size(); ++i)
        heights[inner_[i]] = static_cast<Word>(source.at(i));
      Lift<Word>(layout_).from_all(state_, heights, heartbeat_);
      for (size_t i = 0; i < inner_.size(); ++i) {
        if (signed_value(heights[inner_[i]]) == source[i]) tops.push_back(inner_[i]);
      }
    } else {
      tops = {inner_.at(source.at(0))};
      Lift<Word>(layout_).from_roots(state_, tree_.down, by_slot, tops, heights,
                                     spacing_.typical_slack(), heartbeat_);
    }
    const size_t m = arc_in_.size();
    const auto breaker = [&](size_t i) {
      return breakers.at(i < m ? arc_in_[i] : m + layout_.input_node[i - m]);
    };
    TreeLift<Word>(tree_).run(by_slot, heights, tops, breaker, heartbeat_);
    return store();
  }

  Lifted move_nodes(const Lifted& from) {
    load(from);
    NodeMoves<Word>(tree_, spacing_)
        .sweep(SweepOrder(layout_.num_nodes(), stream_), stream_, heartbeat_);
    return store();
  }

  // Two passes. The subtrees are given by their tops, each after those around it.
  Lifted move_subtrees(const Lifted& from, const std::vector<Node>& tops) {
    load(from);
    const NestedSets sets = subtrees(tops);
    SetMoves<Word>(tree_).run(sets, cuts_of(sets), 2, stream_, heartbeat_);
    return store();
  }

  std::vector<Node> choose_subtrees(const Lifted& from) {
    load(from);
    NestedSets chosen;
    SubtreeChoice(layout_).choose(tree_, chosen, stream_);
    std::vector<Node> tops(chosen.turns.size());
    for (Node node = 0; node < inner_.size(); ++node) {
      const uint32_t set = chosen.innermost[node];
      if (set == 0 || set == chosen.innermost[tree_.parent_node(node)]) continue;
      tops[set - 1] = layout_.input_node[node];
    }
    return tops;
  }

  // The weights of a window, and the leeway.
  auto weigh_node(const Lifted& from, Node node, const Shifts& shifts) {
    load(from);
    NodeMoves<Word> moves(tree_, spacing_);
    return with_fastest_form(layout_, [&](auto instructions, auto values) {
      const auto [below, above] = moves.leeway(inner_.at(node), values);
      return std::tuple(moves.weigh(inner_[node], {shifts, 0}, instructions, values).weights(),
                        below, above);
    });
  }

  // Of the last of these subtrees.
  auto weigh_subtree(const Lifted& from, const std::vector<Node>& tops, const Shifts& shifts) {
    load(from);
    SetMoves<Word> moves(tree_);
    const Cuts cuts = cuts_of(subtrees(tops));
    moves.load(cuts);
    return with_fastest_form(layout_, [&](auto instructions, auto values) {
      const auto last = static_cast<uint32_t>(tops.size());
      const Leeway room = moves.leeway(cuts.of(last));
      return std::tuple(moves.weigh(cuts, last, room, {shifts, 0}, instructions, values).weights(),
                        room.below, room.above);
    });
  }

  Numbers emit_weights(const Lifted& from) {
    load(from);
    std::vector<uint8_t> on_tree;
    emit_tree(tree_, state_, on_tree, Streams(stream_.next())[0]);
    Numbers weights(layout_.num_slots());
    state_.export_weights(weights);
    return weights;
  }

 private:
  Slot slot_of(Arc arc) const {
    const Slot slot = layout_.moving_slots.at(arc);
    return tree_.down == kOut ? slot : layout_.across(kOut, slot);
  }

  NestedSets subtrees(const std::vector<Node>& tops) const {
    NestedSets result{{}, {0}, {}};
    std::vector<uint32_t> set_below(inner_.size());
    const auto innermost = [&](Node node) {
      while (node != kNone && set_below[node] == 0) node = tree_.parent_node(node);
      return node == kNone ? 0 : set_below[node];
    };
    for (const Node top : tops)
      set_below[inner_[top]] = result.add_within(innermost(inner_.at(top)));
    for (Node node = 0; node < inner_.size(); ++node) result.innermost.push_back(innermost(node));
    return result;
  }

  Cuts cuts_of(const NestedSets& sets) {
    Cuts cuts;
    cuts.list(layout_, sets, heartbeat_);
    return cuts;
  }

  void load(const Lifted& from) {
    const auto& [heights, times, parents] = from;
    for (size_t i = 0; i < inner_.size(); ++i) {
      const Slot parent = parents.at(i) < 0 ? tree_.kSource : slot_of(static_cast<Arc>(parents[i]));
      tree_.places[inner_[i]] = {static_cast<Word>(heights.at(i)), parent, times.at(i)};
    }
  }

  Lifted store() const {
    Lifted lifted;
    for (const Node node : inner_) {
      const auto [height, parent, time] = tree_.places[node];
      std::get<0>(lifted).push_back(signed_value(height));
      std::get<1>(lifted).push_back(time);
      std::get<2>(lifted).push_back(parent == tree_.kSource ? -1 : int64_t{arc_in_[parent]});
    }
    return lifted;
  }

  Heartbeat heartbeat_{[](uint64_t) {}};
  const Layout& layout_;
  State<Word> state_;
  TreeState<Word> tree_;
  Spacing spacing_;
  Stream stream_;
  std::vector<Node> inner_;  // by input node
  std::vector<Arc> arc_in_;  // by slot in the rows of `down`
};

template <class Word>
void bind_steps(py::module_& module, const char* name) {
  using Self = HeightSteps<Word>;
  py::class_<Self>(module, name)
      .def(py::init<const Layout&, int64_t, bool, uint64_t>(), py::keep_alive<1, 2>())
      .def("lift", &Self::lift)
      .def("move_nodes", &Self::move_nodes)
      .def("move_subtrees", &Self::move_subtrees)
      .def("choose_subtrees", &Self::choose_subtrees)
      .def("weigh_node", &Self::weigh_node)
      .def("weigh_subtree", &Self::weigh_subtree)
      .def("emit", &Self::emit_weights);
}

}  // namespace

void bind_height_steps(py::module_ module) {
  bind_steps<uint32_t>(module, "NarrowHeightSteps");
  bind_steps<uint64_t>(module, "WideHeightSteps");
  module.def("tie_breaker", &tie_breaker);
  // In the layout's numbers: each node's innermost district, and each district's outer one, and the
  // turns.
  module.def("districts", [](const Layout& layout) {
    Heartbeat heartbeat{[](uint64_t) {}};
    const NestedSets found = find_districts(layout, heartbeat);
    const std::vector<uint32_t> innermost(found.innermost.begin(), found.innermost.end());
    return std::tuple(innermost, found.around, found.turns);
  });
}

}  // namespace negweights::bindings
