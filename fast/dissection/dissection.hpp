// Two, four or eight chains that resample every arc in the order of a tree's leaves, with no
// search.
#pragma once

#include <algorithm>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

#include "dissection/lane_streams.hpp"
#include "dissection/pack.hpp"
#include "dissection/reduction.hpp"
#include "dissection/tree.hpp"
#include "state/potential.hpp"

namespace negweights {

// A lane's weights depend on its start and its seed alone. Word is that of the layout's chains.
// After a heartbeat has stopped a sweep, each lane is still consistent.
template <class Word, size_t kLanes>
class LaneChains {
 public:
  using Int = std::make_signed_t<Word>;
  static constexpr uint64_t kStream = uint64_t{3} << 62;  // out of the way of a chain's streams

  // Each lane starts with the greatest weights and the seed 0.
  explicit LaneChains(const Dissection& dissection)
      : tree(dissection),
        weights_(tree.slots.size()),
        heights_(tree.layout.num_nodes()),
        columns_(tree.column_vectors),
        stack_(tree.stack_vectors) {
    for (size_t i = 0; i < weights_.size(); ++i) {
      weights_[i].fill(static_cast<Int>(tree.layout.values(kOut, tree.slots[i]).range.high));
    }
    for (size_t lane = 0; lane < kLanes; ++lane) seed(lane, 0);
  }

  // The lane's sweeps draw from one stream, however they are cut into runs.
  void seed(size_t lane, uint64_t seed) { streams_.set(lane, Streams(seed)[kStream]); }

  // State i goes into lane i.
  void load(std::span<State<Word>* const> states) {
    for (size_t i = 0; i < weights_.size(); ++i) {
      for (size_t lane = 0; lane < states.size(); ++lane) {
        weights_[i][lane] = static_cast<Int>(states[lane]->weights[kOut][tree.slots[i]]);
      }
    }
    progress_ = Progress::kNothing;
  }

  // Writes the out-slots, and as the potential the weight of the lightest path to each node.
  void store(std::span<State<Word>* const> states, Heartbeat& heartbeat) {
    if (progress_ == Progress::kNothing) walk(false, true, heartbeat);
    if (std::exchange(progress_, Progress::kHeights) == Progress::kMatrices) {
      with_best_instructions([&]<class Tag>(Tag) { Walk<Tag>{*this, heartbeat}.finish_heights(); });
    }
    for (size_t lane = 0; lane < states.size(); ++lane) {
      std::ranges::transform(heights_, states[lane]->potential.begin(),
                             [&](const auto& all) { return static_cast<Word>(all[lane]); });
      Word* const weights = states[lane]->weights[kOut].data();
      for (size_t i = 0; i < weights_.size(); ++i) {
        weights[tree.slots[i]] = static_cast<Word>(weights_[i][lane]);
      }
    }
  }

  // With `reverse`, the time reversal of those sweeps: it takes the arcs backwards.
  void sweep(uint64_t count, bool reverse, Heartbeat& heartbeat) {
    if (count > 0 && (progress_ == Progress::kNothing || reverse != reverse_)) {
      reverse_ = reverse;
      walk(false, false, heartbeat);
    }
    for (; count > 0; --count, ++heartbeat.done) walk(true, count == 1, heartbeat);
  }

  const Dissection& tree;

 private:
  enum class Progress { kNothing, kMatrices, kHeights };  // what agrees with the weights

  // Only the last walk before a store needs to prepare the heights.
  void walk(bool resample, bool is_last, Heartbeat& heartbeat) {
    progress_ = Progress::kNothing;
    stored_.resize(tree.stored_vectors[!reverse_]);
    if (is_last) std::ranges::fill(heights_, ByLane<Int, kLanes>{});
    with_best_instructions(
        [&]<class Tag>(Tag) { Walk<Tag>{*this, heartbeat}.run(resample, is_last); });
    progress_ = Progress::kMatrices;
  }

  // One pass over the tree. Each cluster has a matrix on the stack. It first holds the paths
  // outside each child in turn, and at last those inside the cluster.
  template <class Instructions>
  struct Walk {
    using Entry = Pack<Int, kLanes, Instructions>;
    using Join = Dissection::Join;
    using Paths = Matrix<Entry>;
    static constexpr uint32_t kLeaf = Dissection::kLeaf;
    static constexpr size_t kOutside = Dissection::kOutside;

    struct Frame {
      const Join* join;
      Paths outside, own, first_inside;
    };

    LaneChains& chains;
    Heartbeat& heartbeat;
    const Dissection& tree = chains.tree;
    Entry* const weights = Entry::at(chains.weights_.data());
    Entry* const heights = Entry::at(chains.heights_.data());
    const size_t first = chains.reverse_, second = 1 - first;

    void run(bool resample, bool is_last) {
      std::vector<Frame> frames(tree.depth + 1);  // the first is below the root
      Frame* frame = frames.data();
      Entry* top = Entry::at(chains.stack_.data());
      std::fill_n(top, 4, Entry(kNoPath<Int>));  // for a tree of one leaf
      Paths outside{top, 2};
      for (uint32_t cluster = tree.root;;) {
        while (cluster < kLeaf) {
          const Join& join = tree.joins[cluster];
          ++frame;
          frame->join = &join, frame->outside = outside, frame->first_inside.entries = nullptr;
          frame->own = outside = {top, join.width};
          top += size_t{join.width} * join.width;
          if (resample) reduce_for_child(*frame, first, waiting(join, top));
          cluster = join.child[first];
        }
        if (resample) resample_leaf(cluster - kLeaf, outside);
        Paths inside = leaf_paths(cluster - kLeaf, top);
        for (; frame->first_inside.entries; --frame) {
          leave(*frame, inside);
          if (is_last) pass_heights_on(*frame);
          inside = frame->own;
        }
        if (frame == frames.data()) break;
        frame->first_inside = inside;
        if (resample) reduce_for_child(*frame, second, inside);
        top = inside[inside.stride];
        outside = frame->own, cluster = frame->join->child[second];
      }
    }

    // Paths that end at an eliminated node come from the nodes that outlast it, which are done.
    void finish_heights() {
      if (tree.root >= kLeaf) {
        for (size_t i = 0; i < tree.slots.size(); ++i) {
          heights[tree.layout.rows[kOut].neighbour[tree.slots[i]]].lower_to(weights[i]);
        }
      }
      for (size_t i = tree.joins.size(); i-- > 0;) {
        const Join& join = tree.joins[i];
        const Node* nodes = tree.join_nodes.data() + join.nodes;
        const Entry* column = Entry::at(chains.columns_.data()) + join.columns;
        for (size_t k = join.border[kOutside]; k < join.width; column += k++) {
          Entry height = heights[nodes[k]];
          for (size_t j = 0; j < k; ++j) height.lower_to_sum(heights[nodes[j]], column[j]);
          heights[nodes[k]] = height;
        }
      }
    }

    Paths stored(const Join& join) const {
      return {Entry::at(chains.stored_.data()) + join.stored[second], join.border[second]};
    }

    // The paths inside the child that is swept second, as the last pass left them.
    Paths waiting(const Join& join, Entry* room) const {
      const uint32_t child = join.child[second];
      return child < kLeaf ? stored(join) : leaf_paths(child - kLeaf, room);
    }

    // From the paths of the sides after `side` to those between the nodes of its border.
    void reduce(const Frame& frame, size_t side, const Paths& next, const Paths& last) {
      const auto& sizes = frame.join->border;
      const size_t total = size_t{sizes[0]} + sizes[1] + sizes[2];
      const size_t before = side == 0 ? 0 : side == 1 ? total - sizes[0] : total + sizes[2];
      const std::span places(tree.places.data() + frame.join->places + before, total - sizes[side]);
      const size_t split = sizes[side == 2 ? 0 : side + 1];
      negweights::reduce(frame.own, {next, places.first(split)}, {last, places.subspan(split)},
                         sizes[side], heartbeat);
    }

    void reduce_for_child(const Frame& frame, size_t child, const Paths& sibling) {
      reduce(frame, child, child ? frame.outside : sibling, child ? sibling : frame.outside);
    }

    void leave(const Frame& frame, const Paths& second_inside) {
      const Join& join = *frame.join;
      if (join.child[second] < kLeaf) {
        const Paths kept = stored(join);
        with_size<2, 4>(kept.stride, [&](auto size) {
          for (size_t i = 1; i < size; ++i) {
            for (size_t j = 0; j < i; ++j) {
              kept[i][j] = second_inside[i][j], kept[j][i] = second_inside[j][i];
            }
          }
        });
      }
      reduce(frame, kOutside, first ? second_inside : frame.first_inside,
             first ? frame.first_inside : second_inside);
    }

    // An eliminated node passes its height on, and keeps its column for `finish_heights`.
    void pass_heights_on(const Frame& frame) {
      const Join& join = *frame.join;
      const Node* nodes = tree.join_nodes.data() + join.nodes;
      const size_t kept = join.border[kOutside];
      for (size_t k = join.width; k-- > kept;) {
        Entry* column =
            Entry::at(chains.columns_.data()) + join.columns + (k - kept) * (k + kept - 1) / 2;
        const Entry height = heights[nodes[k]];
        for (size_t j = 0; j < k; ++j) {
          heights[nodes[j]].lower_to_sum(height, frame.own[k][j]);
          column[j] = frame.own[j][k];
        }
      }
    }

    Entry lightest(size_t run) const {
      const size_t begin = tree.runs[run], end = tree.runs[run + 1];
      if (begin + 1 == end) return weights[begin];
      Entry least(kNoPath<Int>);
      for (size_t i = begin; i < end; ++i) least.lower_to(weights[i]);
      return least;
    }

    Paths leaf_paths(size_t leaf, Entry* room) const {
      room[1] = lightest(2 * leaf), room[2] = lightest(2 * leaf + 1);
      return {room, 2};
    }

    void resample_leaf(size_t leaf, const Paths& outside) {
      for (const size_t from : {first, second}) {
        const size_t run = 2 * leaf + from, begin = tree.runs[run], end = tree.runs[run + 1];
        Entry back = lightest(run ^ 1);
        back.lower_to(outside[1 - from][from]);
        for (size_t i = begin; i < end; ++i) {
          const size_t arc = first ? begin + end - 1 - i : i;
          chains.streams_.draw(tree.layout.values(kOut, tree.slots[arc]), back, weights[arc]);
        }
        heartbeat.tick(64 * (end - begin));
      }
    }
  };

  Table<ByLane<Int, kLanes>> weights_, heights_, columns_, stack_, stored_;
  LaneStreams<kLanes> streams_;
  Progress progress_ = Progress::kNothing;
  bool reverse_ = false;  // the direction that the stored matrices serve
};

}  // namespace negweights
