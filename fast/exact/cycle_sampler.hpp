// Exact samples of a plain cycle: draw all weights until their sum is not negative.
//
// If the sum's mean is negative, that takes exponentially long. Then each mass is multiplied by
// exp(tilt * w), which centres the sum s on 0, and the result is kept with the chance
// exp(-tilt * s), which undoes the tilt. Any tilt is exact; on intervals, a good one needs
// O(sqrt n) attempts.
#pragma once

#include <algorithm>
#include <bit>
#include <utility>
#include <vector>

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
  CycleSampler(Arc length, const ArcMasses& masses)
      : length_(length), masses_(masses), least_(least_weight(masses.whole, length)) {}

  // Whether at least half of all attempts succeed without a tilt, by symmetry.
  bool is_easy() const {
    __int128_t twice_the_mean = 0;
    for (Arc arc = 0; arc < length_; ++arc) twice_the_mean += range(arc).low + range(arc).high;
    return twice_the_mean >= 0 && !masses_.domain.has_gaps() &&
           masses_.odds.negative <= masses_.odds.other;
  }

  // Looks for the tilt at which trial draws have mean 0. False if the effort is exhausted.
  bool find_tilt(Stream& stream, Effort& effort) {
    const auto drifts_down = [&] {
      __int128_t sum = 0;
      for (Arc sweep = 0; sweep < 4 + 100 / length_; ++sweep) {
        for (Arc arc = 0; arc < length_; ++arc) {
          int64_t weight;
          if (!draw_weight(arc, weight, stream, effort) || effort.exhausted(length_)) return false;
          sum += weight;
        }
      }
      return sum < 0;
    };
    int64_t width = 1;
    for (Arc arc = 0; arc < length_; ++arc) {
      width = std::max(width, range(arc).high - range(arc).low);
    }
    __uint128_t low = 0, high = static_cast<uint64_t>((int64_t{1} << 62) / width);
    for (set_tilt(high); 2 * high < kMaxTilt && drifts_down(); set_tilt(high)) {
      low = std::exchange(high, 2 * high);
    }
    for (int step = 0; step < 4 + static_cast<int>(std::bit_width(length_)) / 2; ++step) {
      set_tilt(low + (high - low) / 2);
      (drifts_down() ? low : high) = tilt_;
    }
    return !effort.exhausted(length_);
  }

  // The expected work of a sample, measured at less than the cost of one on a long cycle: each
  // time that one weight is drawn again, the weights are as those of a new attempt.
  double measure(Stream& stream, Effort& effort) const {
    std::vector<int64_t> weights(length_, 0);
    __int128_t sum = 0;
    double sweeps = 0, successes = 0, lucky_sweeps = 0;
    const double before = effort.work();
    for (; lucky_sweeps < 12 && !effort.exhausted(length_); ++sweeps) {
      const double so_far = successes;
      for (Arc arc = 0; arc < length_; ++arc) {
        sum -= weights[arc];
        if (!draw_weight(arc, weights[arc], stream, effort)) return kUnlimited;
        sum += weights[arc];
        successes += sweeps > 0 && is_kept(sum, stream);
      }
      lucky_sweeps += successes > so_far;
    }
    if (lucky_sweeps < 3) return kUnlimited;
    return (effort.work() - before) / sweeps * (sweeps - 1) * length_ / successes;
  }

  bool draw(Stream& stream, Workspace& space, Effort& effort) const override {
    space.weights.resize(length_);
    do {
      __int128_t sum = 0;
      for (Arc arc = 0; arc < length_; ++arc) {
        if (!draw_weight(arc, space.weights[arc], stream, effort)) return false;
        sum += space.weights[arc];
      }
      if (is_kept(sum, stream)) return true;
      effort.discard(static_cast<double>(work_of_a_try() * length_));
    } while (!effort.exhausted(length_));
    return false;
  }

 private:
  using Range = ArcMasses::Range;
  static constexpr __uint128_t kOne = __uint128_t{1} << 64, kMaxTilt = 64 * kOne;

  void set_tilt(__uint128_t tilt) {
    tilt_ = tilt;
    stride_ = tilt == 0 || tilt > kOne ? 1 : kOne / tilt;
  }

  Range range(Arc arc) const { return masses_.range(arc).at_least(least_); }
  uint64_t work_of_a_try() const { return (tilt_ == 0 ? 3 : 20) + 5 * !masses_.is_plain(); }

  // True with the chance exp(-tilt * distance). In parts, so that the product cannot overflow.
  bool passes(__int128_t distance, Stream& stream) const {
    for (; distance > 0; distance -= int64_t{1} << 57) {
      const auto part = static_cast<uint64_t>(std::min<__int128_t>(distance, int64_t{1} << 57));
      if (!survives(part * tilt_, stream)) return false;
    }
    return true;
  }

  bool is_kept(__int128_t sum, Stream& stream) const {
    return sum >= 0 && (tilt_ == 0 || passes(sum, stream));
  }

  // False if the effort is exhausted.
  bool draw_weight(Arc arc, int64_t& weight, Stream& stream, Effort& effort) const {
    const Range own = range(arc);
    effort.spend(work_of_a_try());
    if (tilt_ == 0) {
      weight = masses_.draw(own, stream);
      return true;
    }
    // Propose by one factor and reject by the other, whichever way rejects less.
    const uint64_t heaviest = std::max(masses_.mass(own, own.low), masses_.mass(own, own.high));
    const bool is_steep = 3 * stride_ * heaviest < masses_.total(own);
    while (true) {
      if (is_steep) {
        if (propose_by_tilt(own, static_cast<int64_t>(stride_), weight, stream) &&
            stream.below(heaviest) < masses_.mass(own, weight)) {
          return true;
        }
      } else {
        weight = masses_.draw(own, stream);
        if (passes(own.high - weight, stream)) return true;
      }
      effort.discard(static_cast<double>(work_of_a_try()));
      if (effort.exhausted(length_)) return false;
      effort.spend(work_of_a_try());
    }
  }

  // Goes down from the top by a geometric number of strides, and a part of one.
  bool propose_by_tilt(const Range& own, int64_t stride, int64_t& weight, Stream& stream) const {
    for (weight = own.high; weight >= own.low && passes(stride, stream);) weight -= stride;
    const auto rest = static_cast<int64_t>(stream.below(static_cast<uint64_t>(stride)));
    weight -= rest;
    return masses_.contains(own, weight) && passes(rest, stream);
  }

  Arc length_;
  const ArcMasses& masses_;
  int64_t least_;
  __uint128_t tilt_ = 0;    // times 2^64
  __uint128_t stride_ = 1;  // over which the tilt changes a mass by about e
};

}  // namespace negweights
