// A second length for each arc, which makes shortest paths unique. Its density is 1/2 on (0, 1],
// 1/4 on (1, 2], and so on: like an exponential law, but a double's bits give it without exp or
// log.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

#include "heights/lanes.hpp"

namespace negweights {

// Chances are not let fall below 2 to minus this power, so that products stay in range.
inline constexpr uint32_t kChanceBits = 53;

inline double tie_breaker(uint64_t random_bits) {
  const double chance = static_cast<double>(static_cast<int64_t>(random_bits >> 11 | 1)) * 0x1p-53;
  return static_cast<double>(std::bit_cast<int64_t>(1.0) - std::bit_cast<int64_t>(chance)) *
         0x1p-52;
}

// The chance that a tie-breaker exceeds `lag`, which is rounded to a multiple of 2^-46.
template <class Instructions>
Lanes<Instructions> chance_beyond(const Lanes<Instructions>& lag) {
  // From 64 to 128, a double's bits count those multiples.
  constexpr uint64_t kAtZero = std::bit_cast<uint64_t>(1.0) + 64 * std::bit_cast<uint64_t>(64.0);
  const auto raised = lesser(greater(lag, 0), kChanceBits - 1) + 64;
  return bits_minus_64_times(std::bit_cast<double>(kAtZero), raised);
}

inline double chance_beyond(double lag) { return chance_beyond<Scalar>(lag).first(); }

// The density at `lag`, from the chance beyond it: the next power of two below.
template <class Instructions>
Lanes<Instructions> density_at(const Lanes<Instructions>& lag, const Lanes<Instructions>& chance) {
  const auto just_below = bits_minus(chance, std::bit_cast<double>(uint64_t{1}));
  return common_bits(common_bits(just_below, kExponentBits), mask_of_less(0, lag));
}

}  // namespace negweights
