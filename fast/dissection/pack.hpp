// One integer for each lane, and the two operations of shortest paths on them.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <concepts>
#include <cstddef>

#include "base/simd.hpp"

namespace negweights {

template <class Int, size_t kLanes>
struct alignas(8) ByLane : std::array<Int, kLanes> {};

// The same bytes, as the vector registers of an instruction set.
template <class Int, size_t kLanes, class Instructions>
struct [[gnu::may_alias]] Pack {
  using Number = Int;
  using Tag = Instructions;
  static constexpr size_t kRegister = std::same_as<Instructions, Avx2> ? 32 : 16;
  static constexpr size_t kBytes = std::min(kRegister, kLanes * sizeof(Int));
  static constexpr size_t kParts = kLanes * sizeof(Int) / kBytes;
  typedef Int Part __attribute__((vector_size(kBytes), may_alias, aligned(8)));

  // As many neighbouring packs as fill a register.
  static constexpr size_t kSpan = kRegister / kBytes;
  using Span = Pack<Int, kSpan * kLanes, Instructions>;

  Part parts[kParts];

  Pack() = default;
  explicit Pack(Int value) {
    ByLane<Int, kLanes> all;
    all.fill(value);
    *this = *at(&all);
  }
  // Part by part, or the compiler would copy in halves.
  Pack(const Pack& other) { *this = other; }
  Pack& operator=(const Pack& other) {
    for (size_t i = 0; i < kParts; ++i) parts[i] = other.parts[i];
    return *this;
  }

  static Pack* at(ByLane<Int, kLanes>* numbers) { return reinterpret_cast<Pack*>(numbers); }
  Int* lanes() { return reinterpret_cast<Int*>(this); }
  const Int* lanes() const { return reinterpret_cast<const Int*>(this); }

  void lower_to(const Pack& other) {
    for (size_t i = 0; i < kParts; ++i) {
      const Part own = parts[i], offer = other.parts[i];
      parts[i] = offer < own ? offer : own;
    }
  }

  void lower_to_sum(const Pack& a, const Pack& b) {
    for (size_t i = 0; i < kParts; ++i) {
      const Part own = parts[i], offer = a.parts[i] + b.parts[i];
      parts[i] = offer < own ? offer : own;
    }
  }
};

#ifdef NEGWEIGHTS_AVX2
[[NEGWEIGHTS_AVX2]] inline void broadcast(const void* half, void* whole) {
  _mm256_storeu_si256(
      static_cast<__m256i*>(whole),
      _mm256_broadcastsi128_si256(_mm_loadu_si128(static_cast<const __m128i*>(half))));
}
#endif

// Fills `span` with copies of `pack`.
template <class Entry, class Span>
void spread(const Entry& pack, Span& span) {
  typedef int64_t Words __attribute__((vector_size(Span::kBytes), may_alias, aligned(8)));
  if constexpr (Entry::kSpan == 1) {
    span = pack;
  } else if constexpr (Entry::kBytes == 8) {
    *reinterpret_cast<Words*>(&span) = Words{} + std::bit_cast<int64_t>(pack.parts[0]);
  } else {
    broadcast(&pack, &span);
  }
}

}  // namespace negweights
