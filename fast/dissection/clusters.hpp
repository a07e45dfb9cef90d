// A forest of clusters of arcs, which grows into one tree by joins and counts their cost.
#pragma once

#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include "base/heartbeat.hpp"
#include "base/streams.hpp"
#include "state/layout.hpp"

namespace negweights {

using Cluster = uint32_t;

// A leaf holds all arcs between two nodes, and those are its border. The border of a join is the
// nodes that it shares with other clusters. Leaves are numbered first, and joins as they are made.
class Clusters {
 public:
  static constexpr size_t kWidestJoin = 1 << 13;  // its matrix would take gigabytes

  Clusters(const Layout& layout, double limit, Heartbeat& heartbeat)
      : leaf_of_slot(layout.num_slots()),
        holders_(layout.num_nodes()),
        mark_(layout.num_nodes(), kNone),
        limit_(limit),
        heartbeat_(&heartbeat) {
    above_.reserve(layout.num_slots()), first_.reserve(size_t{layout.num_slots()} + 1);
    borders_.reserve(4 * size_t{layout.num_slots()});
    std::vector<Cluster> leaf_to(layout.num_nodes());
    for (Node node = 0; node < layout.num_nodes(); ++node) {
      const Cluster first = size();
      for_each_arc_at(layout, node, [&](Node other, Direction direction, Slot slot) {
        if (other < node) return;
        if (leaf_to[other] <= first) {
          add_leaf(node, other);
          leaf_to[other] = size();
        }
        leaf_of_slot[layout.to_out_slot(direction, slot)] = leaf_to[other] - 1;
      });
    }
    num_leaves_ = size();
  }

  Cluster size() const { return static_cast<Cluster>(above_.size()); }
  Cluster num_leaves() const { return num_leaves_; }
  Node num_nodes() const { return static_cast<Node>(holders_.size()); }
  Node num_inner_nodes() const { return num_inner_nodes_; }  // that a join has left off its border
  bool is_leaf(Cluster cluster) const { return cluster < num_leaves_; }
  std::array<Cluster, 2> children(Cluster join) const { return children_[join - num_leaves_]; }
  std::span<const Node> border(Cluster cluster) const {
    return {borders_.data() + first_[cluster], borders_.data() + first_[cluster + 1]};
  }

  // How many roots of the forest have the node on their border.
  uint32_t holders(Node node) const { return holders_[node]; }

  Cluster root_of(Cluster cluster) {
    while (above_[cluster] != cluster) cluster = above_[cluster] = above_[above_[cluster]];
    return cluster;
  }

  std::vector<Cluster> roots() const {
    std::vector<Cluster> found;
    for (Cluster cluster = 0; cluster < size(); ++cluster) {
      if (above_[cluster] == cluster) found.push_back(cluster);
    }
    return found;
  }

  // The vector operations of one sweep over the joins so far.
  double work() const { return work_; }
  bool affords(double more_work) const { return work_ + more_work <= limit_; }

  Cluster join(Cluster a, Cluster b) {
    const Cluster joined = size();
    const size_t begin = borders_.size(), size_a = border(a).size(), size_b = border(b).size();
    borders_.resize(begin + size_a + size_b);
    Node *const nodes = borders_.data() + begin, *end = nodes;
    for (const Node node : border(a)) mark_[*end++ = node] = joined;
    for (const Node node : border(b)) {
      const bool shared = mark_[node] == joined;
      holders_[node] -= shared;
      *end = node;
      end += !shared;
    }
    const auto width = static_cast<size_t>(end - nodes);
    const auto kept = static_cast<size_t>(
        std::remove_if(nodes, end, [&](Node node) { return holders_[node] == 1; }) - nodes);
    borders_.resize(begin + kept);
    num_inner_nodes_ += static_cast<Node>(width - kept);
    first_.push_back(borders_.size());
    above_.push_back(above_[a] = above_[b] = joined);
    children_.push_back({a, b});
    for (const size_t side : {size_a, size_b, kept}) work_ += work_of_reduction(width, side);
    if (width > kWidestJoin) limit_ = -1;
    heartbeat_->tick(8 * width);
    return joined;
  }

  std::vector<Cluster> leaf_of_slot;

 private:
  static double work_of_reduction(size_t width, size_t kept) {
    constexpr double kOverhead = 40;
    const auto all = static_cast<double>(width), rest = static_cast<double>(kept);
    return kOverhead + 2 * all * all + (all * all * all - rest * rest * rest) / 3;
  }

  // The arcs from a leaf's first node are resampled first, and so take the slack. If that were
  // always the earlier node, the first sweeps would tilt the heights of the whole graph.
  void add_leaf(Node u, Node v) {
    if (splitmix64(0, size()) & 1) std::swap(u, v);
    for (const Node node : {u, v}) borders_.push_back(node), ++holders_[node];
    first_.push_back(borders_.size());
    above_.push_back(size());
  }

  std::vector<Node> borders_;
  std::vector<size_t> first_{0};  // by cluster, in borders_
  std::vector<Cluster> above_;    // any ancestor; for a root, itself
  std::vector<std::array<Cluster, 2>> children_;
  std::vector<uint32_t> holders_;
  std::vector<Cluster> mark_;
  Cluster num_leaves_ = 0;
  Node num_inner_nodes_ = 0;
  double work_ = 0, limit_;
  Heartbeat* heartbeat_;
};

}  // namespace negweights
