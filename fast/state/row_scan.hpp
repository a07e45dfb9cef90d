// The inner loop of Dijkstra's algorithm: which of a node's arcs improve a label?
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <concepts>
#include <cstring>

#include "base/simd.hpp"
#include "state/layout.hpp"

namespace negweights {

// Side by side, so that one load fetches all that a scan asks of a neighbour.
template <class Word>
struct Label {
  Word potential, distance;
};

// Like Avx2, for rows as short as those of a road network, which would leave a vector half empty.
struct Avx2InFours {};
inline Avx2InFours for_short_rows(Avx2) { return {}; }
inline Scalar for_short_rows(Scalar) { return {}; }

// Node x has the label labels[kStride * x], which stands for the distance `distance - zero`.
// The arc in a slot offers its neighbour the length `base + weight - potential`.
template <class Word, size_t kStride>
struct RowScan {
  const Node* neighbour;
  const Word* weight;
  const Label<Word>* labels;
  Word base, zero, limit;

  // Calls improve(neighbour, length), until it returns false, for each length that is below the
  // limit and the neighbour's distance.
  void for_each_improving(Slot begin, Slot end, auto instructions, auto&& improve) const {
    constexpr uint32_t kMaxArcs = std::same_as<decltype(instructions), Avx2InFours> ? 4 : 64;
    std::array<Word, kMaxArcs> lengths;
    for (Slot first = begin; first < end; first += kMaxArcs) {
      uint64_t mask =
          improving(first, std::min(end - first, kMaxArcs), lengths.data(), instructions);
      for (; mask != 0; mask &= mask - 1) {
        const int i = std::countr_zero(mask);
        const Node next = neighbour[first + i];
        if (lengths[i] >= label(next).distance - zero) [[unlikely]]
          continue;  // a parallel arc won
        if (!improve(next, lengths[i])) return;
      }
    }
  }

 private:
  const Label<Word>& label(Node node) const { return labels[kStride * node]; }

  // Writes the lengths of `count` arcs, and sets a bit for each that improves. There is no branch
  // on the data: it would be a coin toss.
  uint64_t improving(Slot first, uint32_t count, Word* lengths, Scalar) const {
    uint64_t mask = 0;
    for (uint32_t i = 0; i < count; ++i) {
      const auto [potential, distance] = label(neighbour[first + i]);
      lengths[i] = base + weight[first + i] - potential;
      mask |= uint64_t{lengths[i] < std::min<Word>(limit, distance - zero)} << i;
    }
    return mask;
  }

#ifdef NEGWEIGHTS_AVX2
  // All lengths and distances are below half the word's range, so a sign bit compares them.
  [[NEGWEIGHTS_AVX2]] uint64_t improving(Slot first, uint32_t count, Word* lengths, Avx2) const {
    typedef Word Vector __attribute__((vector_size(32)));
    uint64_t mask = 0;
    for (uint32_t i = 0; i < count; i += sizeof(Vector) / sizeof(Word)) {
      Vector weights;
      std::memcpy(&weights, weight + first + i, sizeof weights);
      __m256i potentials, distances;
      gather(neighbour + first + i, potentials, distances);
      const Vector length = base + weights - Vector(potentials);
      std::memcpy(lengths + i, &length, sizeof length);
      const Vector below = (length - limit) & (length - (Vector(distances) - zero));
      const int bits = sizeof(Word) == 4 ? _mm256_movemask_ps(__m256(below))
                                         : _mm256_movemask_pd(__m256d(below));
      mask |= static_cast<uint64_t>(bits) << i;
    }
    return _bzhi_u64(mask, count);
  }

  [[NEGWEIGHTS_AVX2]] uint64_t improving(Slot first, uint32_t count, Word* lengths,
                                         Avx2InFours) const {
    if constexpr (sizeof(Word) == 8) {
      return improving(first, count, lengths, Avx2{});
    } else {
      typedef Word Vector __attribute__((vector_size(16)));
      Vector weights;
      std::memcpy(&weights, weight + first, sizeof weights);
      const Node* nodes = neighbour + first;
      const auto at = [&](int i) { return std::bit_cast<int64_t>(label(nodes[i])); };
      const auto a = __m128(_mm_set_epi64x(at(1), at(0))), b = __m128(_mm_set_epi64x(at(3), at(2)));
      const Vector length = base + weights - Vector(_mm_shuffle_ps(a, b, 0b10'00'10'00));
      std::memcpy(lengths, &length, sizeof length);
      const Vector distances = Vector(_mm_shuffle_ps(a, b, 0b11'01'11'01)) - zero;
      return _bzhi_u64(_mm_movemask_ps(__m128((length - limit) & (length - distances))), count);
    }
  }

  // By single loads, which measure faster than the gather instruction.
  [[NEGWEIGHTS_AVX2]] void gather(const Node* nodes, __m256i& potentials,
                                  __m256i& distances) const {
    if constexpr (sizeof(Word) == 4) {
      const auto at = [&](int i) { return std::bit_cast<int64_t>(label(nodes[i])); };
      const auto a = __m256(_mm256_setr_epi64x(at(0), at(1), at(4), at(5)));
      const auto b = __m256(_mm256_setr_epi64x(at(2), at(3), at(6), at(7)));
      potentials = __m256i(_mm256_shuffle_ps(a, b, 0b10'00'10'00));
      distances = __m256i(_mm256_shuffle_ps(a, b, 0b11'01'11'01));
    } else {
      const auto at = [&](int i) { return reinterpret_cast<const __m128i*>(&label(nodes[i])); };
      const __m256i a = _mm256_loadu2_m128i(at(2), at(0)), b = _mm256_loadu2_m128i(at(3), at(1));
      potentials = _mm256_unpacklo_epi64(a, b);
      distances = _mm256_unpackhi_epi64(a, b);
    }
  }
#endif
};

template <class Word, class Instructions = Scalar>
void prefetch_row(const Node* neighbour, const Word* weight, Slot first, Instructions = {}) {
  for (const Slot slot : {first, first + kRowPadding - 1}) {
    __builtin_prefetch(neighbour + slot);
    __builtin_prefetch(weight + slot);
    if (std::same_as<Instructions, Avx2InFours>) break;
  }
}

}  // namespace negweights
