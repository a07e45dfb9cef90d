// Exact samples for a graph's free arcs, and for those blocks that allow it.
#pragma once

#include <algorithm>
#include <deque>
#include <map>
#include <memory>
#include <optional>
#include <stdexcept>
#include <vector>

#include "counting/blocks.hpp"
#include "counting/shapes.hpp"
#include "counting/tightening.hpp"
#include "exact/sampler_choice.hpp"

namespace negweights {

class ExactSampler {
 public:
  struct Obstacle {
    Node num_nodes;
    Arc num_arcs;
    double work;
  };

  std::vector<Arc> arcs;              // those that it samples, ascending
  std::vector<uint32_t> left_blocks;  // of the other arcs, in their order
  std::optional<Obstacle> obstacle;   // if `everything` was asked for and cannot be had

  double setup_work = 0, sample_work = 0;  // counted, and expected
  double max_waste = kUnlimited;           // in one row

  // Ranges by arc must have consistent upper bounds.
  ExactSampler(const Graph& graph, ArcMasses masses, const SamplingLimits& limits,
               Heartbeat& heartbeat)
      : masses_(std::move(masses)) {
    if (masses_.whole.low >= 0 ||
        (!masses_.is_shared() &&
         check_ends(graph, masses_, &ArcMasses::Range::low, heartbeat).cycle.empty())) {
      arcs.resize(graph.num_arcs());
      std::iota(arcs.begin(), arcs.end(), 0);
      free_ = arcs;
      return;
    }
    Blocks blocks(graph);
    if (masses_.whole.high > 0) plan_blocks(graph, blocks, limits, heartbeat);
    if (obstacle) return;

    std::vector<uint8_t> covered(blocks.sizes.size(), false);
    for (size_t i = 0; i < shapes_.size(); ++i) {
      if (!samplers_[i]) shapes_[i] = {};
      for (const Arc arc : shapes_[i].copies) covered[blocks.of_arc[arc]] = true;
    }
    arcs.reserve(graph.num_arcs());
    left_blocks.reserve(graph.num_arcs());
    Table<uint32_t>& column = blocks.of_arc;  // overwritten as it is read
    for (Arc arc = 0; arc < graph.num_arcs(); ++arc) {
      const uint32_t block = std::exchange(column[arc], static_cast<uint32_t>(arcs.size()));
      if (block == kNone && graph.tails[arc] != graph.heads[arc]) {
        free_.push_back(column[arc]);
      } else if (block == kNone || masses_.whole.high <= 0) {
        non_negative_.push_back(column[arc]);
      } else if (!covered[block]) {
        left_blocks.push_back(block);
        continue;
      }
      arcs.push_back(arc);
    }
    if (masses_.whole.high < 0 && !non_negative_.empty()) {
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

  // By shape; null where a shape is left to the chains.
  const auto& samplers() const { return samplers_; }

  // Fills `size` rows of arcs.size() weights. Row k depends on seed + k alone.
  // Returns the work, or nothing if a row has wasted too much.
  std::optional<double> draw(uint64_t seed, uint64_t size, int64_t* row,
                             Heartbeat& heartbeat) const {
    constexpr uint64_t kOwnStream = uint64_t{1} << 63;  // the chains use those below
    Workspace space;
    double work = 0;
    for (uint64_t k = 0; k < size; heartbeat.done = ++k, row += arcs.size()) {
      Stream stream = Streams(seed + k)[kOwnStream];
      for (const uint32_t column : free_) {
        row[column] = masses_.draw(masses_.range(arcs[column]), stream);
      }
      for (const uint32_t column : non_negative_) {
        row[column] = masses_.draw(masses_.range(arcs[column]).at_least(0), stream);
      }
      heartbeat.tick(arcs.size() + 1);
      Effort effort(heartbeat);
      effort.max_waste = max_waste;
      for (size_t i = 0; i < shapes_.size(); ++i) {
        for (auto column = shapes_[i].copies.begin(); column != shapes_[i].copies.end();) {
          if (!samplers_[i]->draw(stream, space, effort)) return std::nullopt;
          for (const int64_t weight : space.weights) row[*column++] = weight;
        }
      }
      work += effort.work();
    }
    return work;
  }

 private:
  std::vector<ArcMasses::Range> ranges_of(std::span<const Arc> some) const {
    std::vector<ArcMasses::Range> ranges;
    for (const Arc arc : some) ranges.push_back(masses_.range(arc));
    return ranges;
  }

  // Leaves only blocks with equal ranges as copies of one shape.
  void split_shapes() {
    for (const Shape& shape : std::exchange(shapes_, {})) {
      std::map<std::vector<ArcMasses::Range>, size_t> known;
      for (size_t first = 0; first < shape.copies.size(); first += shape.num_arcs) {
        const auto copy = std::span(shape.copies).subspan(first, shape.num_arcs);
        const auto [entry, is_new] = known.try_emplace(ranges_of(copy), shapes_.size());
        if (is_new) shapes_.push_back({shape.num_nodes, shape.num_arcs, shape.ends, {}});
        std::vector<Arc>& copies = shapes_[entry->second].copies;
        copies.insert(copies.end(), copy.begin(), copy.end());
      }
    }
  }

  const ArcMasses& masses_of(const Shape& shape, Heartbeat& heartbeat) {
    if (masses_.is_shared()) return masses_;
    const ArcMasses own(ranges_of(std::span(shape.copies).first(shape.num_arcs)), masses_.odds);
    return masses_of_shapes_.emplace_back(tightened(shape.graph(), own, heartbeat));
  }

  void plan_blocks(const Graph& graph, const Blocks& blocks, SamplingLimits limits,
                   Heartbeat& heartbeat) {
    // Larger blocks rarely pass their trial, and would spend the allowance of all others.
    constexpr Arc kMaxArcsIfOptional = 10000;
    // If the estimate is right, a row wastes so many times as much with a chance of about e^-20.
    constexpr double kBadLuck = 20;
    const auto is_tried = [&](Blocks::Size size) {
      return limits.everything || size.arcs <= kMaxArcsIfOptional || size.arcs == size.nodes;
    };
    shapes_ = shapes_of(graph, blocks, is_tried);
    // Beside such a block the sample cannot be exact, so long trials gain little.
    if (!std::ranges::all_of(blocks.sizes, is_tried)) limits.trial_work /= 8;
    if (!masses_.is_shared()) split_shapes();
    std::ranges::stable_sort(shapes_, {}, &Shape::num_arcs);
    SamplerChoice choice(limits, heartbeat);
    for (const Shape& shape : shapes_) {
      samplers_.push_back(choice.choose(shape, masses_of(shape, heartbeat)));
      if (samplers_.back() || !limits.everything) continue;
      obstacle = {shape.num_nodes, shape.num_arcs, choice.wanted_work};
      shapes_.clear();
      break;
    }
    setup_work = choice.setup_work;
    sample_work = choice.sample_work;
    max_waste = std::max(limits.max_work, kBadLuck * sample_work);
  }

  ArcMasses masses_;
  std::deque<ArcMasses> masses_of_shapes_;     // if they are not shared
  std::vector<uint32_t> free_, non_negative_;  // columns
  std::vector<Shape> shapes_;                  // their copies hold columns, not arcs
  std::vector<std::unique_ptr<BlockSampler>> samplers_;
};

}  // namespace negweights
