// All consistent weightings in lexicographic order, like an odometer.
//
// The arcs that have no value yet rest at their upper bounds. An arc may then take exactly the
// values from minus the distance back to its tail upwards, and each of them leads to a weighting.
// So there are no dead ends: a step costs at most one search for each arc that it resets.
//
// A strict enumeration leaves out zero cycles too. It searches on the lengths nodes * weight - 1,
// under which a simple cycle is negative exactly if its weight is not positive.
#pragma once

#include <algorithm>
#include <functional>
#include <vector>

#include "base/graph.hpp"
#include "base/heartbeat.hpp"
#include "counting/arc_masses.hpp"
#include "counting/blocks.hpp"
#include "paths/bellman_ford.hpp"

namespace negweights {

class Enumeration {
 public:
  Enumeration(const Graph& graph, ArcMasses masses, bool strict, Heartbeat& heartbeat)
      : masses_(std::move(masses)),
        scale_(strict ? graph.num_nodes : 1),
        cut_(strict),
        tails_(graph.tails.begin(), graph.tails.end()),
        heads_(graph.heads.begin(), graph.heads.end()),
        out_(graph.num_nodes, graph.tails),
        block_(Blocks(graph).of_arc),
        weights_(graph.num_arcs()),
        distance_(graph.num_nodes, kUnreached) {
    std::vector<Wide> lengths;
    for (Arc arc = 0; arc < graph.num_arcs(); ++arc) {
      weights_[arc] = high(arc);
      lengths.push_back(length(weights_[arc]));
    }
    auto certificate = bellman_ford<Wide>(graph, lengths, 0, heartbeat);
    potential_ = std::move(certificate.potential);
    finished_ = !certificate.cycle.empty();
  }

  const std::vector<int64_t>& weights() const { return weights_; }

  // Moves to the next weighting, or to the first. False if there is none.
  bool advance(Heartbeat& heartbeat) {
    if (finished_) return false;
    heartbeat.tick(1);
    if (started_) {
      while (settled_ > 0 && weights_[settled_ - 1] == high(settled_ - 1)) --settled_;
      finished_ = settled_ == 0;
      if (finished_) return false;
      weights_[settled_ - 1] = least_from(length(weights_[settled_ - 1] + 1));
    }
    started_ = true;
    for (; settled_ < weights_.size(); ++settled_) lower(settled_, heartbeat);
    return true;
  }

  // Skips the weightings that differ from this one only by a greater weight on the last arc.
  void skip_last_arc() { weights_.back() = high(settled_ - 1); }

 private:
  using Wide = __int128_t;
  static constexpr Wide kUnreached = Wide{1} << 120;

  int64_t high(Arc arc) const { return masses_.range(arc).high; }
  Wide length(int64_t weight) const { return scale_ * weight - cut_; }
  // The least value whose length is at least the bound.
  int64_t least_from(Wide least) const {
    const auto bound =
        static_cast<int64_t>((least + cut_) / scale_ + ((least + cut_) % scale_ > 0));
    return masses_.domain.value(masses_.domain.count_below(bound));
  }

  // Gives `arc` its least possible value, by Dijkstra's search from its head on reduced weights.
  void lower(Arc arc, Heartbeat& heartbeat) {
    const Node source = heads_[arc], target = tails_[arc];
    int64_t weight = masses_.range(arc).low;
    if (block_[arc] == kNone) {
      weights_[arc] = source == target && length(weight) < 0 ? least_from(0) : weight;
      return;
    }
    const Wide rise = potential_[source] - potential_[target];
    queue_.clear();
    reach(source, 0);
    while (!queue_.empty() && queue_.front().first < rise - length(weight)) {
      std::ranges::pop_heap(queue_, std::greater{});
      const auto [distance, node] = queue_.back();
      queue_.pop_back();
      if (distance > distance_[node]) continue;
      if (node == target) {
        weight = least_from(rise - distance);
        break;
      }
      heartbeat.tick(4 * out_[node].size());
      for (const Arc next : out_[node]) {
        if (block_[next] == kNone) continue;
        const Wide through =
            distance + length(weights_[next]) + potential_[node] - potential_[heads_[next]];
        if (through < std::min(distance_[heads_[next]], rise - length(weight)))
          reach(heads_[next], through);
      }
    }
    for (const Node node : reached_) {
      potential_[node] -= std::max<Wide>(rise - length(weight) - distance_[node], 0);
      distance_[node] = kUnreached;
    }
    reached_.clear();
    weights_[arc] = weight;
  }

  void reach(Node node, Wide distance) {
    if (distance_[node] == kUnreached) reached_.push_back(node);
    distance_[node] = distance;
    queue_.emplace_back(distance, node);
    std::ranges::push_heap(queue_, std::greater{});
  }

  ArcMasses masses_;
  Wide scale_, cut_;
  std::vector<Node> tails_, heads_;
  Groups out_;
  Table<uint32_t> block_;
  std::vector<int64_t> weights_;
  std::vector<Wide> potential_, distance_;
  std::vector<Node> reached_;
  std::vector<std::pair<Wide, Node>> queue_;
  Arc settled_ = 0;
  bool started_ = false, finished_ = false;
};

}  // namespace negweights
