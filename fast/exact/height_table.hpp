// Exact samples of a block from the terms of its count: draw the heights in proportion to their
// term, then the weights given the heights.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "counting/counting.hpp"
#include "exact/block_sampler.hpp"
#include "exact/weighted_choice.hpp"

namespace negweights {

class HeightTable : public BlockSampler {
 public:
  // The work of building the table. With pins or odds, finding tight arcs could take too long.
  static double cost(const Graph& block, const ArcMasses& masses) {
    if (!masses.is_plain() || !Skeleton::can_hold(block, masses)) return kUnlimited;
    const Cost each = HeightSum(Skeleton(block, masses, {.keep_chains = true})).estimate();
    const auto width = static_cast<double>(primes_needed(block, masses));
    const double words = each.words + 3 * each.terms * (width + block.num_nodes);
    return with_memory(width * (each.work + each.terms * width + 2e4), words);
  }

  HeightTable(const Graph& block, const ArcMasses& masses, Heartbeat& heartbeat)
      : block_(block),
        domain_(masses.domain),
        in_(block.num_nodes, block.heads),
        out_(block.num_nodes, block.tails) {
    const Skeleton skeleton(block, masses, {.keep_chains = true});
    HeightSum sum(skeleton);
    nodes_ = sum.vectors().nodes;
    first_twin_ = sum.vectors().first_twin;
    const std::vector<uint64_t> moduli = primes(primes_needed(block, masses));
    std::vector<Residue> residues;
    for (size_t column = 0; column < moduli.size(); ++column) {
      size_t row = 0;
      const auto keep = [&](const std::vector<int64_t>& heights, size_t, Residue term) {
        if (column == 0) {
          const int64_t top = std::ranges::max(heights);
          for (const int64_t height : heights) heights_.push_back(height - top);
          residues.resize(residues.size() + moduli.size());
        }
        residues[row++ * moduli.size() + column] = term;
      };
      sum.for_each_term(Modulus(moduli[column]), heartbeat, keep);
    }
    choice_ = WeightedChoice(moduli, std::move(residues), heartbeat);
  }

  bool draw(Stream& stream, Workspace& space, Effort& effort) const override {
    space.weights.resize(block_.num_arcs());
    draw_heights(stream, space);
    effort.spend(100 + 5 * block_.num_nodes);
    // The heights stay: drawing them again would favour those that succeed easily. So these
    // attempts depend on the result, and are no waste.
    while (!draw_weights(stream, space, effort) || !tight_arcs_reach_all(space)) {
      if (effort.exhausted(block_.num_arcs())) return false;
    }
    return true;
  }

 private:
  void draw_heights(Stream& stream, Workspace& space) const {
    const int64_t* row = &heights_[choice_.draw(stream, space.digits) * nodes_.size()];
    space.heights.resize(nodes_.size());
    for (Node place = 0; place < nodes_.size(); ++place) {
      const Node twins = place - first_twin_[place];
      space.heights[nodes_[place]] = row[place];
      if (twins == 0) continue;
      std::swap(space.heights[nodes_[place]],
                space.heights[nodes_[place - stream.below(twins + 1)]]);
    }
  }

  int64_t rise(Arc arc, const Workspace& space) const {
    return space.heights[block_.heads[arc]] - space.heights[block_.tails[arc]];
  }

  // Uniform among the weightings that fit the heights and give each lower node a tight arc.
  bool draw_weights(Stream& stream, Workspace& space, Effort& effort) const {
    for (Node node = 0; node < block_.num_nodes; ++node) {
      bool supported = space.heights[node] == 0;
      do {
        for (const Arc arc : in_[node]) {
          space.weights[arc] = domain_.draw_at_least(rise(arc, space), stream);
          supported |= space.weights[arc] == rise(arc, space);
        }
        effort.spend(10 + 5 * in_[node].size());
        if (!supported && effort.exhausted(block_.num_arcs())) return false;
      } while (!supported);
    }
    return true;
  }

  bool tight_arcs_reach_all(Workspace& space) const {
    space.queue.clear();
    space.flags.assign(block_.num_nodes, false);
    const auto reach = [&](Node node) {
      if (!std::exchange(space.flags[node], true)) space.queue.push_back(node);
    };
    for (Node node = 0; node < block_.num_nodes; ++node) {
      if (space.heights[node] == 0) reach(node);
    }
    for (size_t i = 0; i < space.queue.size() && space.queue.size() < block_.num_nodes; ++i) {
      for (const Arc arc : out_[space.queue[i]]) {
        if (space.weights[arc] == rise(arc, space)) reach(block_.heads[arc]);
      }
    }
    return space.queue.size() == block_.num_nodes;
  }

  Graph block_;
  const Domain& domain_;
  Groups in_, out_;
  std::vector<Node> nodes_, first_twin_;
  std::vector<int64_t> heights_;  // a row for each term, by place
  WeightedChoice choice_;
};

}  // namespace negweights
