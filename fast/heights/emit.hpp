// From heights and a tight set back to weights: a tight arc gets its rise, any other more.
#pragma once

#include <array>

#include "base/simd.hpp"
#include "heights/height_state.hpp"

namespace negweights {

// For an interval of fewer than 2^31 values, turns each rise in `weights` into a uniform weight
// above it. This is Lemire's method on 32-bit words, in loops that the compiler vectorises.
inline void raise_in_interval(std::span<uint32_t> weights, const uint8_t* tight, Interval domain,
                              Stream& stream) {
  constexpr size_t kBlock = 256;
  const auto low = static_cast<int32_t>(domain.low), high = static_cast<int32_t>(domain.high);
  std::array<uint32_t, kBlock> random, counts;
  for (size_t begin = 0; begin < weights.size(); begin += kBlock) {
    const size_t size = std::min(kBlock, weights.size() - begin);
    for (size_t i = 0; i < size; i += 2) {
      const uint64_t word = stream.next();
      random[i] = static_cast<uint32_t>(word);
      random[i + 1] = static_cast<uint32_t>(word >> 32);
    }
    uint32_t* block = weights.data() + begin;
    uint32_t doubtful = 0;
    for (size_t i = 0; i < size; ++i) {
      const int32_t is_tight = tight[begin + i];
      const int32_t least = std::max(static_cast<int32_t>(block[i]) + 1 - is_tight, low);
      counts[i] = static_cast<uint32_t>(((high - least) & (is_tight - 1)) + 1);
      block[i] = least + static_cast<uint32_t>(uint64_t{random[i]} * counts[i] >> 32);
      doubtful |= random[i] * counts[i] < counts[i];
    }
    for (size_t i = 0; doubtful && i < size; ++i) {
      const bool biased = random[i] * counts[i] < -counts[i] % counts[i];
      if (biased) block[i] = high - static_cast<uint32_t>(stream.below(counts[i]));
    }
  }
}

// Writes out-slots only. The heights become the potential.
template <class Word>
void emit(const HeightState<Word>& lifted, State<Word>& state, Stream stream) {
  const Layout& layout = state.layout;
  const Rows& out = layout.rows[kOut];
  const uint8_t* tight = lifted.tight[kOut].data();
  const auto weights = std::span(state.weights[kOut]).first(layout.num_slots());
  std::ranges::copy(lifted.heights, state.potential.begin());
  for (Slot slot = 0; slot < weights.size(); ++slot) {
    weights[slot] = lifted.heights[out.neighbour[slot]] - lifted.heights[layout.twin[slot].tail];
  }

  const Domain& domain = layout.domain;
  if constexpr (sizeof(Word) == 4) {
    if (!domain.has_gaps()) {
      return with_best_instructions(
          [&](auto) { raise_in_interval(weights, tight, {domain.min(), domain.max()}, stream); });
    }
  }
  for (Slot slot = 0; slot < weights.size(); ++slot) {
    if (tight[slot]) continue;
    weights[slot] =
        static_cast<Word>(domain.draw_at_least(signed_value(weights[slot]) + 1, stream));
  }
}

}  // namespace negweights
