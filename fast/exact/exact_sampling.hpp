// Exactly uniform weights for a graph's free arcs, and for those blocks that allow it.
#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <stdexcept>
#include <vector>

#include "counting/blocks.hpp"
#include "counting/shapes.hpp"
#include "exact/sampler_choice.hpp"

namespace negweights {

class ExactSampler {
 public:
  struct Obstacle {
    Node num_nodes;
    Arc num_arcs;
    double work;
  };

  std::vector<Arc> arcs;             // those that it samples, ascending
  std::optional<Obstacle> obstacle;  // if `everything` was asked for and cannot be had

  ExactSampler(const Graph& graph, Domain domain, bool everything, const SamplingLimits& limits,
               Heartbeat& heartbeat)
      : domain_(std::move(domain)) {
    if (domain_.min() >= 0) {
      arcs.resize(graph.num_arcs());
      std::iota(arcs.begin(), arcs.end(), 0);
      free_ = arcs;
      return;
    }
    Blocks blocks(graph);
    if (domain_.max() > 0) plan_blocks(graph, blocks, everything, limits, heartbeat);
    if (obstacle) return;

    std::vector<uint8_t> covered(blocks.sizes.size(), false);
    for (size_t i = 0; i < shapes_.size(); ++i) {
      if (!samplers_[i]) shapes_[i] = {};
      for (const Arc arc : shapes_[i].copies) covered[blocks.of_arc[arc]] = true;
    }
    arcs.reserve(graph.num_arcs());
    std::vector<uint32_t>& column = blocks.of_arc;  // overwritten as it is read
    for (Arc arc = 0; arc < graph.num_arcs(); ++arc) {
      const uint32_t block = std::exchange(column[arc], static_cast<uint32_t>(arcs.size()));
      if (block == kNone && graph.tails[arc] != graph.heads[arc]) {
        free_.push_back(column[arc]);
      } else if (block == kNone || domain_.max() <= 0) {
        non_negative_.push_back(column[arc]);
      } else if (!covered[block]) {
        continue;
      }
      arcs.push_back(arc);
    }
    if (domain_.max() < 0 && !non_negative_.empty()) {
      throw std::invalid_argument(
          "no weighting is consistent: the graph has a cycle, and every value of the domain is "
          "negative; raise its maximum to 0 or more");
    }
    for (Shape& shape : shapes_) {
      for (Arc& arc : shape.copies) arc = column[arc];
    }
  }

  // The samplers point into this object.
  ExactSampler(const ExactSampler&) = delete;

  // Fills `size` rows of arcs.size() weights. Row k depends on seed + k alone.
  void draw(uint64_t seed, uint64_t size, int64_t* row, Heartbeat& heartbeat) const {
    constexpr uint64_t kOwnStream = uint64_t{1} << 63;  // the chains use those below
    Workspace space;
    Effort effort(heartbeat);
    for (uint64_t k = 0; k < size; heartbeat.done = ++k, row += arcs.size()) {
      Stream stream = Streams(seed + k)[kOwnStream];
      for (const uint32_t column : free_) row[column] = domain_.draw(stream);
      for (const uint32_t column : non_negative_) row[column] = domain_.draw_at_least(0, stream);
      heartbeat.tick(arcs.size() + 1);
      for (size_t i = 0; i < shapes_.size(); ++i) {
        for (auto column = shapes_[i].copies.begin(); column != shapes_[i].copies.end();) {
          samplers_[i]->draw(stream, space, effort);
          for (const int64_t weight : space.weights) row[*column++] = weight;
        }
      }
    }
  }

 private:
  void plan_blocks(const Graph& graph, const Blocks& blocks, bool everything,
                   const SamplingLimits& limits, Heartbeat& heartbeat) {
    // Larger blocks rarely pass their trial, and would spend the allowance of all others.
    constexpr Arc kMaxArcsIfOptional = 10000;
    shapes_ = shapes_of(graph, blocks, [&](Blocks::Size size) {
      return everything || size.arcs <= kMaxArcsIfOptional || size.arcs == size.nodes;
    });
    std::ranges::stable_sort(shapes_, {}, &Shape::num_arcs);
    SamplerChoice choice(domain_, limits, heartbeat);
    for (const Shape& shape : shapes_) {
      samplers_.push_back(choice.choose(shape));
      if (samplers_.back() || !everything) continue;
      obstacle = {shape.num_nodes, shape.num_arcs, choice.wanted_work};
      shapes_.clear();
      return;
    }
  }

  Domain domain_;
  std::vector<uint32_t> free_, non_negative_;  // columns
  std::vector<Shape> shapes_;                  // their copies hold columns, not arcs
  std::vector<std::unique_ptr<BlockSampler>> samplers_;
};

}  // namespace negweights
