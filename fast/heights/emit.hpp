// From heights back to weights: a tree arc gets its rise, and any other more, or now and then a
// tie.
#pragma once

#include <array>
#include <cstring>

#include "base/simd.hpp"
#include "state/potential.hpp"

namespace negweights {

inline constexpr size_t kEmitBlock = 256;

// For an interval of fewer than 2^31 values, draws each weight uniformly from its rise upwards.
// This is Lemire's method on 32-bit words, in loops that the compiler
// vectorises.
inline void raise_in_interval(std::span<uint32_t> weights, const uint32_t* rises,
                              const uint8_t* on_tree, Interval domain, Stream& stream) {
  const auto low = static_cast<int32_t>(domain.low), high = static_cast<int32_t>(domain.high);
  std::array<uint32_t, kEmitBlock> random, counts;
  const size_t size = weights.size();
  for (size_t i = 0; i < size; i += 2) {
    const uint64_t word = stream.next();
    random[i] = static_cast<uint32_t>(word);
    random[i + 1] = static_cast<uint32_t>(word >> 32);
  }
  uint32_t doubtful = 0;
  for (size_t i = 0; i < size; ++i) {
    const int32_t if_off_tree = on_tree[i] - 1;
    const int32_t least = std::max(static_cast<int32_t>(rises[i]), low);
    counts[i] = static_cast<uint32_t>(((high - least) & if_off_tree) + 1);
    weights[i] = least + static_cast<uint32_t>(uint64_t{random[i]} * counts[i] >> 32);
    doubtful |= random[i] * counts[i] < counts[i];
  }
  for (size_t i = 0; doubtful && i < size; ++i) {
    const bool biased = random[i] * counts[i] < -counts[i] % counts[i];
    if (biased) weights[i] = high - static_cast<uint32_t>(stream.below(counts[i]));
  }
}

// The heights are the state's potential, and `on_tree` is by out-slot. Any other arc may equal its
// rise with that value's mass times tie_chance(slot). Writes out-slots only.
template <class Word, class TieChance>
void emit(State<Word>& state, const uint8_t* on_tree, TieChance tie_chance, Stream stream) {
  const Layout& layout = state.layout;
  const Node* heads = layout.rows[kOut].neighbour.data();
  const Word* heights = state.potential.data();
  std::array<Word, kEmitBlock> rises;
  for (Slot first = 0; first < layout.num_slots(); first += kEmitBlock) {
    const auto size = std::min<Slot>(kEmitBlock, layout.num_slots() - first);
    const auto weights = std::span(state.weights[kOut]).subspan(first, size);
    for (Slot i = 0; i < size; ++i) {
      rises[i] = heights[heads[first + i]] - heights[layout.twin[first + i].tail];
    }
    const auto draw = [&](Slot i, int64_t step) {
      const Values values = layout.values(kOut, first + i);
      return static_cast<Word>(values.draw_at_least(signed_value(rises[i]) + step, stream));
    };
    if (sizeof(Word) == 8 || !layout.is_uniform_interval()) {
      for (Slot i = 0; i < size; ++i) weights[i] = on_tree[first + i] ? rises[i] : draw(i, 0);
    } else if constexpr (sizeof(Word) == 4) {
      with_best_instructions([&](auto) {
        const Interval domain{layout.domain.min(), layout.domain.max()};
        raise_in_interval(weights, rises.data(), on_tree + first, domain, stream);
      });
    }
    // Ties were drawn at their full mass. Thin them out.
    std::array<uint8_t, kEmitBlock> tied;
    for (size_t i = 0; i < size; ++i) tied[i] = (weights[i] == rises[i]) > on_tree[first + i];
    for (Slot i = 0; i < size; ++i) {
      const void* next = std::memchr(tied.data() + i, 1, size - i);
      if (next == nullptr) break;
      i = static_cast<Slot>(static_cast<const uint8_t*>(next) - tied.data());
      const Values values = layout.values(kOut, first + i);
      const int64_t rise = signed_value(rises[i]);
      const double above = values.mass_above(rise), at = values.mass_at(rise);
      const double chance = tie_chance(first + i);
      if (above > 0 && stream.unit() * (above + at * chance) >= chance * (above + at)) {
        weights[i] = draw(i, 1);
      }
    }
  }
}

}  // namespace negweights
