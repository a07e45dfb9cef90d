// Exact samples on a wide domain, from a sampler that needs a narrow one.
//
// Rounding weights up to multiples of a unit keeps a weighting consistent. So sample the rounded
// weights, spread each evenly over what rounds to it, and keep the result if it is consistent and
// within the domain. On an interval with k units up to its maximum, about exp(-arcs / k) of the
// attempts succeed. Gaps and narrow ranges can make that far fewer.
#pragma once

#include <algorithm>
#include <vector>

#include "counting/tightening.hpp"
#include "exact/arc_by_arc.hpp"
#include "exact/block_sampler.hpp"

namespace negweights {

inline int64_t units_above(int64_t x, int64_t unit) { return x / unit + (x % unit > 0); }
inline int64_t units_below(int64_t x, int64_t unit) { return -units_above(-x, unit); }

// Among so many values a rounded weight is spread.
inline int64_t spread(const ArcMasses::Range& range, int64_t unit) {
  return std::min(unit, range.high - range.low + 1);
}

// The values that a block can use, in units and rounded up. Each has the greatest mass of those
// that round to it.
inline ArcMasses rounded(const Graph& block, const ArcMasses& masses, int64_t unit) {
  const auto up = [&](int64_t x) { return units_above(x, unit); };
  const auto first_other = [&](const ArcMasses::Range& range) -> int64_t {
    const bool favoured = masses.odds.negative > masses.odds.other;
    return unit > 1 && range.low < 0 && (favoured || range.high < 0);
  };
  if (!masses.is_shared()) {
    std::vector<ArcMasses::Range> ranges = masses.ranges;
    for (auto& range : ranges) range = {up(range.low), up(range.high), first_other(range)};
    return {std::move(ranges), masses.odds};
  }
  const int64_t least = least_weight(masses.whole, block.num_nodes);
  std::vector<Domain::Interval> cells;
  for (const auto& [low, high] : masses.domain.intervals()) {
    if (high < least) continue;
    const int64_t first = up(std::max(low, least));
    if (cells.empty() || first > cells.back().second + 1) cells.emplace_back(first, first);
    cells.back().second = up(high);
  }
  ArcMasses coarse(Domain(std::move(cells)), masses.odds);
  coarse.whole.first_other = first_other(masses.whole);
  return coarse;
}

// A bound on the expected attempts, from two counts. Rounding up counts too many weightings. Too
// few are counted by the whole units inside the ranges that are consistent when rounded down.
inline double most_attempts(const Graph& block, const ArcMasses& masses, int64_t unit,
                            Effort& effort) {
  if (unit == 1) return 1;
  const auto inside = [&](int64_t low, int64_t high) {
    return Domain::Interval{units_above(low, unit), units_below(high + 1, unit) - 1};
  };
  double attempts = 1;
  std::vector<Domain::Interval> cells;
  std::vector<ArcMasses::Range> ranges;
  for (const ArcMasses::Range& range : masses.ranges) {
    auto [first, last] = inside(range.low, range.high);
    if (first > last) {  // then its lower bound stands for all of it
      first = last = units_below(range.low, unit);
      attempts *= static_cast<double>(spread(range, unit)) *
                  static_cast<double>(masses.mass(range, first)) /
                  static_cast<double>(masses.total(range));
    }
    ranges.push_back({first, last});
  }
  if (masses.is_shared()) {
    const int64_t least = least_weight(masses.whole, block.num_nodes);
    for (const auto& [low, high] : masses.domain.intervals()) {
      const Domain::Interval cell = inside(std::max(low, least), high);
      if (cell.first <= cell.second) cells.push_back(cell);
    }
    if (cells.empty()) return kUnlimited;
  }
  const ArcMasses inner = masses.is_shared() ? ArcMasses(Domain(std::move(cells)), masses.odds)
                                             : ArcMasses(std::move(ranges), masses.odds);
  if (!Skeleton::can_hold(block, inner) ||
      !check_ends(block, inner, &ArcMasses::Range::high, effort.heartbeat()).cycle.empty()) {
    return kUnlimited;
  }
  return std::max(1.0,
                  attempts * ArcByArc::ratio(block, rounded(block, masses, unit), inner, effort));
}

template <class Inner>
class RoundedSampler : public BlockSampler {
 public:
  RoundedSampler(const Graph& block, const ArcMasses& masses, int64_t unit, Heartbeat& heartbeat)
      : block_(block),
        masses_(masses),
        coarse_(rounded(block, masses, unit)),
        unit_(unit),
        inner_(block, coarse_, heartbeat) {}

  bool draw(Stream& stream, Workspace& space, Effort& effort) const override {
    for (double before = effort.work(); inner_.draw(stream, space, effort);
         before = effort.work()) {
      if (unit_ == 1 || refine(stream, space, effort)) return true;
      effort.discard(effort.work() - before);
      if (effort.exhausted(block_.num_arcs())) break;
    }
    return false;
  }

 private:
  bool refine(Stream& stream, Workspace& space, Effort& effort) const {
    effort.spend(300 + 15 * space.weights.size());
    for (Arc arc = 0; arc < block_.num_arcs(); ++arc) {
      const ArcMasses::Range& range = masses_.range(arc);
      const int64_t cell = space.weights[arc];
      const auto down = stream.below(static_cast<uint64_t>(spread(range, unit_)));
      const int64_t weight = std::min(cell * unit_, range.high) - static_cast<int64_t>(down);
      if (weight <= (cell - 1) * unit_ || !masses_.contains(range, weight)) return false;
      const uint64_t due = masses_.mass(range, weight),
                     had = coarse_.mass(coarse_.range(arc), cell);
      if (due != had && stream.below(had) >= due) return false;
      space.weights[arc] = weight;
    }
    space.potential.assign(space.weights.begin(), space.weights.end());
    return bellman_ford<__int128_t>(block_, space.potential, 0, effort.heartbeat()).cycle.empty();
  }

  Graph block_;
  const ArcMasses& masses_;
  ArcMasses coarse_;
  int64_t unit_;
  Inner inner_;
};

}  // namespace negweights
