// The vectors of heights that a block allows, up to a shift and to the exchange of twin nodes.
#pragma once

#include <algorithm>
#include <vector>

#include "base/graph.hpp"
#include "base/streams.hpp"
#include "counting/skeleton.hpp"

namespace negweights {

// Nodes are twins if swapping them leaves the block as it is. Here they get new numbers, *places*,
// at which twins stand together. Place 0 has height 0, and heights descend among twins.
class HeightVectors {
 public:
  static constexpr Node kMaxNodes = 400;

  std::vector<Node> nodes;       // at each place
  std::vector<Node> first_twin;  // of each place

  // Requires at most kMaxNodes nodes. O(n^3).
  explicit HeightVectors(const Skeleton& skeleton)
      : n_(skeleton.num_nodes),
        kind_(n_, std::vector(n_, kNone)),
        rise_(n_, std::vector(n_, skeleton.reach - 1)) {
    for (const auto& [tail, head, kind] : skeleton.bundles) {
      kind_[tail][head] = kind;
      rise_[tail][head] = std::min(rise_[tail][head], skeleton.greatest(kind));
    }
    for (Node via = 0; via < n_; ++via) {
      for (auto& row : rise_) {
        for (Node to = 0; to < n_; ++to) row[to] = std::min(row[to], row[via] + rise_[via][to]);
      }
    }
    std::vector<uint8_t> placed(n_, false);
    for (Node node = 0; node < n_; ++node) {
      if (placed[node]) continue;
      const auto first = static_cast<Node>(nodes.size());
      for (Node other = node; other < n_; ++other) {
        if (placed[other] || !are_twins(node, other)) continue;
        placed[other] = true;
        nodes.push_back(other);
        first_twin.push_back(first);
      }
    }
  }

  // The kind of the bundle from one place to another, or kNone.
  uint32_t kind(Node from, Node to) const { return kind_[nodes[from]][nodes[to]]; }

  template <class Visit>
  void for_each(Visit visit) const {
    std::vector<int64_t> heights(n_, 0);
    extend(heights, 1, visit);
  }

  // Knuth's estimator: picks a vector, and returns the reciprocal of its chance (0 at a dead end).
  double probe(std::vector<int64_t>& heights, Stream& stream) const {
    heights.assign(n_, 0);
    double stands_for = 1;
    for (Node place = 1; place < n_; ++place) {
      const auto [low, high] = range(heights, place);
      if (high < low) return 0;
      // Among r twins to come, the next is the greatest. Drawing it as in a uniform multiset
      // keeps the variance low: it takes each value with the chance r / (r + values below).
      double twins = 1;
      for (Node next = place + 1; next < n_ && first_twin[next] == first_twin[place]; ++next)
        ++twins;
      int64_t height = high;
      if (twins == 1 || high - low > 1000) {
        height -= static_cast<int64_t>(stream.below(static_cast<uint64_t>(high - low + 1)));
        stands_for *= static_cast<double>(high - low + 1);
      } else {
        for (bool taken = false; !taken; height -= !taken) {
          const double chance = twins / (twins + static_cast<double>(height - low));
          taken = stream.unit() < chance;
          stands_for /= taken ? chance : 1 - chance;
        }
      }
      heights[place] = height;
    }
    return stands_for;
  }

 private:
  bool are_twins(Node u, Node v) const {
    for (Node x = 0; x < n_; ++x) {
      if (x == u || x == v) continue;
      if (kind_[u][x] != kind_[v][x] || kind_[x][u] != kind_[x][v]) return false;
    }
    return kind_[u][v] == kind_[v][u];
  }

  std::pair<int64_t, int64_t> range(const std::vector<int64_t>& heights, Node place) const {
    int64_t low = -Domain::kMaxMagnitude, high = Domain::kMaxMagnitude;
    for (Node earlier = 0; earlier < place; ++earlier) {
      low = std::max(low, heights[earlier] - rise_[nodes[place]][nodes[earlier]]);
      high = std::min(high, heights[earlier] + rise_[nodes[earlier]][nodes[place]]);
    }
    if (first_twin[place] != place) high = std::min(high, heights[place - 1]);
    return {low, high};
  }

  template <class Visit>
  void extend(std::vector<int64_t>& heights, Node place, Visit& visit) const {
    if (place == n_) return visit(heights);
    const auto [low, high] = range(heights, place);
    for (heights[place] = low; heights[place] <= high; ++heights[place]) {
      extend(heights, place + 1, visit);
    }
  }

  Node n_;
  std::vector<std::vector<uint32_t>> kind_;
  std::vector<std::vector<int64_t>> rise_;  // the most that the second node can be above the first
};

}  // namespace negweights
