// Exact samples of a plain cycle: draw all weights until their sum is not negative.
//
// If the domain's mean is negative, that takes exponentially long. Then each weight w is drawn in
// proportion to exp(tilt * w), which centres the sum s on 0, and the result is kept with the chance
// exp(-tilt * s), which undoes the tilt. Any tilt is exact; a good one needs O(sqrt n) attempts.
#pragma once

#include <algorithm>
#include <bit>
#include <utility>

#include "base/domain.hpp"
#include "exact/block_sampler.hpp"

namespace negweights {

// True with the chance exp(-exponent / 2^64), by integer draws alone. For x <= 1, a run of
// successes with the chances x, x/2, x/3, ... has even length with the chance exp(-x).
inline bool survives(__uint128_t exponent, Stream& stream) {
  while (exponent > 0) {
    const auto part = static_cast<uint64_t>(std::min<__uint128_t>(exponent, ~uint64_t{0}));
    uint64_t run = 0;
    while (stream.next() < part && (run == 0 || stream.below(run + 1) == 0)) ++run;
    if (run % 2 == 1) return false;
    exponent -= part;
  }
  return true;
}

class CycleSampler : public BlockSampler {
 public:
  CycleSampler(Arc length, const Domain& domain)
      : length_(length),
        domain_(domain),
        least_(least_weight(domain.min(), domain.max(), length)) {}

  // Looks for the tilt at which trial draws have mean 0. False if the effort is exhausted.
  bool find_tilt(Stream& stream, Effort& effort) {
    const auto drifts_down = [&] {
      __int128_t sum = 0;
      for (uint64_t i = 0; i < 4 * uint64_t{length_} + 100 && !effort.exhausted(length_); ++i) {
        sum += draw_weight(stream, effort);
      }
      return sum < 0;
    };
    uint64_t low = 0, high = (uint64_t{1} << 62) / static_cast<uint64_t>(domain_.max() - least_);
    for (tilt_ = high; high < uint64_t{1} << 63 && drifts_down(); tilt_ = high) {
      low = std::exchange(high, 2 * high);
    }
    for (int step = 0; step < 4 + static_cast<int>(std::bit_width(length_)) / 2; ++step) {
      tilt_ = low + (high - low) / 2;
      (drifts_down() ? low : high) = tilt_;
    }
    return !effort.exhausted(length_);
  }

  bool draw(Stream& stream, Workspace& space, Effort& effort) const override {
    space.weights.resize(length_);
    do {
      __int128_t sum = 0;
      for (int64_t& weight : space.weights) sum += weight = draw_weight(stream, effort);
      // In parts, so that the product with the tilt cannot overflow.
      while (sum > 0 && tilt_ != 0) {
        const __int128_t part = std::min<__int128_t>(sum, Domain::kMaxMagnitude);
        sum = survives(static_cast<__uint128_t>(part) * tilt_, stream) ? sum - part : -1;
      }
      if (sum >= 0) return true;
    } while (!effort.exhausted(length_));
    return false;
  }

 private:
  int64_t draw_weight(Stream& stream, Effort& effort) const {
    while (true) {
      effort.spend(tilt_ == 0 ? 3 : 20);
      const int64_t weight = domain_.draw_at_least(least_, stream);
      if (survives(static_cast<__uint128_t>(domain_.max() - weight) * tilt_, stream)) return weight;
    }
  }

  Arc length_;
  const Domain& domain_;
  int64_t least_;
  uint64_t tilt_ = 0;  // times 2^64
};

}  // namespace negweights
