// A second length for each arc, which makes shortest paths unique. Its density is 1/2 on (0, 1],
// 1/4 on (1, 2], and so on: like an exponential law, but a double's bits give it without exp or
// log.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

#include "base/simd.hpp"

namespace negweights {

// Chances are not let fall below 2 to minus this power, so that products stay in range.
inline constexpr uint32_t kChanceBits = 53;

inline double tie_breaker(uint64_t random_bits) {
  const double chance = static_cast<double>(static_cast<int64_t>(random_bits >> 11 | 1)) * 0x1p-53;
  return static_cast<double>(std::bit_cast<int64_t>(1.0) - std::bit_cast<int64_t>(chance)) *
         0x1p-52;
}

// The chance that a tie-breaker exceeds `lag`.
inline double chance_beyond(double lag) {
  constexpr double kLongest = kChanceBits - 1;
#ifdef __x86_64__
  // GCC would turn the portable form into a branch on a coin toss.
  const __m128d positive = _mm_max_sd(_mm_set1_pd(lag), _mm_setzero_pd());
  const double clamped = _mm_cvtsd_f64(_mm_min_sd(positive, _mm_set1_pd(kLongest)));
#else
  const double clamped = std::clamp(lag, 0.0, kLongest);
#endif
  const auto steps = static_cast<int64_t>(clamped * 0x1p52);
  return std::bit_cast<double>(std::bit_cast<int64_t>(1.0) - steps);
}

// The density at `lag`, from the chance beyond it.
inline double density_at(double lag, double chance) {
  const uint64_t power = (std::bit_cast<uint64_t>(chance) - 1) & uint64_t{0x7ff} << 52;
  return std::bit_cast<double>(power & -static_cast<uint64_t>(lag > 0));
}

}  // namespace negweights
