// A random stream for each lane, and the draw of an arc's new weight in all of them.
#pragma once

#include <array>

#include "dissection/pack.hpp"
#include "state/law.hpp"

namespace negweights {

template <size_t kLanes>
class LaneStreams {
 public:
  void set(size_t lane, const Stream& stream) {
    for (size_t i = 0; i < 4; ++i) words_[i][lane] = stream.state()[i];
  }

  // `back` is the lightest path from the arc's head to its tail.
  template <class Entry>
  void draw(const Values& values, const Entry& back, Entry& weight) {
    if (values.odds == 1 && !values.gapped && draw_at_once(values.range, back, weight)) return;
    for (size_t lane = 0; lane < kLanes; ++lane) {
      Stream stream({words_[0][lane], words_[1][lane], words_[2][lane], words_[3][lane]});
      auto& drawn = weight.lanes()[lane];
      drawn = static_cast<std::remove_reference_t<decltype(drawn)>>(
          values.draw_at_least(-back.lanes()[lane], stream));
      set(lane, stream);
    }
  }

 private:
  bool draw_at_once(Interval, const auto&, auto&) { return false; }

#ifdef NEGWEIGHTS_AVX2
  // Stream::below in all lanes. False, with the streams as they were, if one might have to reject.
  [[NEGWEIGHTS_AVX2]] bool draw_at_once(Interval range, const Pack<int32_t, kLanes, Avx2>& back,
                                        Pack<int32_t, kLanes, Avx2>& weight)
    requires(kLanes >= 4)
  {
    typedef int32_t Ints __attribute__((vector_size(16), may_alias, aligned(8)));
    typedef uint64_t Words __attribute__((vector_size(32), may_alias));
    constexpr size_t kFours = kLanes / 4;
    const auto low = static_cast<int32_t>(range.low), high = static_cast<int32_t>(range.high);
    const auto state = [&](size_t i) { return reinterpret_cast<Words*>(words_[i].data()); };
    const __m256i upper_halves_first = _mm256_setr_epi32(1, 3, 5, 7, 0, 2, 4, 6);
    for (size_t four = 0; four < kFours; ++four) {
      const Ints bound = -reinterpret_cast<const Ints*>(back.lanes())[four];
      const Ints least = bound > low ? bound : low;
      const __m256i count = _mm256_cvtepu32_epi64(__m128i(high + 1 - least));
      const Words sum = state(0)[four] + state(3)[four];
      const Words random = (sum << 23 | sum >> 41) + state(0)[four];
      // The upper 64 of the product's 96 bits: the rank, and what shows a need to reject.
      const auto product = __m256i(Words(_mm256_mul_epu32(__m256i(random >> 32), count)) +
                                   (Words(_mm256_mul_epu32(__m256i(random), count)) >> 32));
      if (_mm256_movemask_epi8(_mm256_cmpeq_epi32(product, __m256i{})) & 0x0f0f0f0f) [[unlikely]]
        return false;
      const __m256i ranks = _mm256_permutevar8x32_epi32(product, upper_halves_first);
      reinterpret_cast<Ints*>(weight.lanes())[four] = least + Ints(_mm256_castsi256_si128(ranks));
    }
    for (size_t four = 0; four < kFours; ++four) {
      const Words s0 = state(0)[four], s1 = state(1)[four];
      const Words s2 = state(2)[four] ^ s0, s3 = state(3)[four] ^ s1;
      state(0)[four] = s0 ^ s3;
      state(1)[four] = s1 ^ s2;
      state(2)[four] = s2 ^ s1 << 17;
      state(3)[four] = s3 << 45 | s3 >> 19;
    }
    return true;
  }
#endif

  alignas(32) std::array<std::array<uint64_t, kLanes>, 4> words_{};  // of xoshiro256++
};

}  // namespace negweights
