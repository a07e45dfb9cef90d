// Exact samples on a wide domain, from a sampler that needs a narrow one.
//
// Rounding weights up to multiples of a unit keeps a weighting consistent. So sample the rounded
// weights, spread each evenly over what rounds to it, and keep the result if it is consistent and
// within the domain. With k units up to the maximum, about exp(-arcs / k) of the attempts succeed.
#pragma once

#include <algorithm>
#include <vector>

#include "base/domain.hpp"
#include "exact/block_sampler.hpp"
#include "paths/bellman_ford.hpp"

namespace negweights {

// The values that a block can use, in units and rounded up.
inline Domain rounded(const Graph& block, const Domain& domain, int64_t unit) {
  const auto up = [&](int64_t x) { return x / unit + (x % unit > 0); };
  const int64_t least = least_weight(domain.min(), domain.max(), block.num_nodes);
  std::vector<Domain::Interval> cells;
  for (const auto& [low, high] : domain.intervals()) {
    if (high < least) continue;
    const int64_t first = up(std::max(low, least));
    if (cells.empty() || first > cells.back().second + 1) cells.emplace_back(first, first);
    cells.back().second = up(high);
  }
  return Domain(std::move(cells));
}

template <class Inner>
class RoundedSampler : public BlockSampler {
 public:
  RoundedSampler(const Graph& block, const Domain& domain, int64_t unit, Heartbeat& heartbeat)
      : block_(block),
        domain_(domain),
        coarse_(rounded(block, domain, unit)),
        unit_(unit),
        inner_(block, coarse_, heartbeat) {}

  bool draw(Stream& stream, Workspace& space, Effort& effort) const override {
    while (inner_.draw(stream, space, effort)) {
      if (unit_ == 1 || refine(stream, space, effort)) return true;
      if (effort.exhausted(block_.num_arcs())) break;
    }
    return false;
  }

 private:
  bool refine(Stream& stream, Workspace& space, Effort& effort) const {
    effort.spend(300 + 15 * space.weights.size());
    for (int64_t& weight : space.weights) {
      weight = weight * unit_ - static_cast<int64_t>(stream.below(static_cast<uint64_t>(unit_)));
      if (!domain_.contains(weight)) return false;
    }
    space.potential.assign(space.weights.begin(), space.weights.end());
    return bellman_ford<__int128_t>(block_, space.potential, 0, effort.heartbeat()).cycle.empty();
  }

  Graph block_;
  const Domain& domain_;
  Domain coarse_;
  int64_t unit_;
  Inner inner_;
};

}  // namespace negweights
