// Heights: distances from a source, by one run of Dijkstra on the reduced weights.
#pragma once

#include <limits>
#include <span>
#include <vector>

#include "base/heartbeat.hpp"
#include "heights/frontier.hpp"
#include "state/potential.hpp"
#include "state/row_scan.hpp"

namespace negweights {

template <class Word>
class Lift {
 public:
  explicit Lift(const Layout& layout)
      : labels_(layout.num_nodes()), frontier_(layout.num_nodes()) {}

  // The source has a virtual arc to each node. Their weights turn into the heights.
  void from_all(const State<Word>& state, std::span<Word> heights, Heartbeat& heartbeat) {
    const std::vector<Node>& first = state.layout.component_first;
    for (size_t i = 0; i + 1 < first.size(); ++i) {
      const Node begin = first[i], end = first[i + 1];
      forget(state, kOut, begin, end);
      const auto key_above = [&](Word origin, Node node) -> Word {
        return heights[node] - labels_[node].potential - origin;
      };
      int64_t least = 0, greatest = 0;
      Word origin = key_above(0, begin);
      for (Node node = begin; node < end; ++node) {
        least = std::min(least, signed_value(key_above(origin, node)));
        greatest = std::max(greatest, signed_value(key_above(origin, node)));
      }
      origin += static_cast<Word>(least);
      frontier_.reset(shift_for(greatest - least, frontier_.num_buckets()));
      for (Node node = begin; node < end; ++node) push(node, key_above(origin, node));
      search(state.layout.rows[kOut], state.weights[kOut].data(), heartbeat);
      collect(begin, end, origin, heights);
    }
  }

  // Each component has its own root, at height 0. With the direction kIn all arcs count as
  // reversed. The weights are the state's, along that direction. A typical `slack` sizes the
  // buckets.
  void from_roots(const State<Word>& state, Direction direction, const Word* weights,
                  std::span<const Node> roots, std::span<Word> heights, int64_t slack,
                  Heartbeat& heartbeat) {
    const Layout& layout = state.layout;
    for (size_t i = 0; i < roots.size(); ++i) {
      const Node begin = layout.component_first[i], end = layout.component_first[i + 1];
      forget(state, direction, begin, end);
      frontier_.reset(shift_for(slack, std::min<size_t>(frontier_.num_buckets(), 128)));
      push(roots[i], 0);
      search(layout.rows[direction], weights, heartbeat);
      collect(begin, end, -labels_[roots[i]].potential, heights);
    }
  }

 private:
  static constexpr Word kUnreached = std::numeric_limits<Word>::max() / 2;

  static uint32_t shift_for(int64_t keys, size_t buckets) {
    return static_cast<uint32_t>(std::bit_width(static_cast<uint64_t>(keys) / buckets));
  }

  void forget(const State<Word>& state, Direction direction, Node begin, Node end) {
    for (Node node = begin; node < end; ++node) {
      const Word potential = state.potential[node];
      labels_[node] = {direction == kOut ? potential : static_cast<Word>(-potential), kUnreached};
    }
  }

  bool push(Node node, Word key) {
    labels_[node].distance = key;
    frontier_.push(key, node);
    return true;
  }

  void search(const Rows& rows, const Word* weights, Heartbeat& heartbeat) {
    const Label<Word>* labels = labels_.data();
    RowScan<Word, 1> row{rows.neighbour.data(), weights, labels, 0, 0, kUnreached};
    with_best_instructions([&](auto instructions) {
      frontier_.drain([&](const auto& bucket, size_t i) {
        if (i + 16 < bucket.size()) {
          __builtin_prefetch(&labels[bucket[i + 16].node]);
          __builtin_prefetch(&rows.first[bucket[i + 16].node]);
        }
        if (i + 6 < bucket.size()) {
          // An outdated entry fetches the first row, which is cheaper than a branch.
          const auto soon = bucket[i + 6];
          const bool current = soon.key == labels[soon.node].distance;
          prefetch_row(row.neighbour, row.weight, current * rows.first[soon.node]);
        }
        const auto [key, node] = bucket[i];
        if (key != labels[node].distance) return;
        heartbeat.tick(rows.degree(node));
        row.base = key + labels[node].potential;
        row.for_each_improving(rows.first[node], rows.first[node + 1], instructions,
                               [&](Node next, Word length) { return push(next, length); });
      });
    });
  }

  void collect(Node begin, Node end, Word origin, std::span<Word> heights) const {
    for (Node node = begin; node < end; ++node) {
      heights[node] = labels_[node].distance + origin + labels_[node].potential;
    }
  }

  Table<Label<Word>> labels_;  // distances are in reduced weights, with the least at zero
  Frontier<Word> frontier_;
};

inline std::vector<Node> random_roots(const Layout& layout, Stream& stream) {
  const std::vector<Node>& first = layout.component_first;
  std::vector<Node> roots(first.size() - 1);
  for (size_t i = 0; i < roots.size(); ++i) {
    roots[i] = first[i] + static_cast<Node>(stream.below(first[i + 1] - first[i]));
  }
  return roots;
}

}  // namespace negweights
