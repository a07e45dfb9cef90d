// Eight doubles side by side. Each operation is one of IEEE 754 in each lane, so the results do
// not depend on the instructions.
#pragma once

#include <array>
#include <bit>
#include <cstdint>

#include "base/simd.hpp"

namespace negweights {

inline constexpr int kLanes = 8;
inline constexpr double kExponentBits = std::bit_cast<double>(uint64_t{0x7ff} << 52);

// Defines the operations on `parts`, an array of the vector type Doubles.
#define NEGWEIGHTS_LANEWISE(target, name, expression)            \
  [[target]] friend Lanes name(const Lanes& x, const Lanes& y) { \
    Lanes result;                                                \
    for (size_t i = 0; i < std::size(result.parts); ++i) {       \
      const Doubles a = x.parts[i], b = y.parts[i];              \
      result.parts[i] = expression;                              \
    }                                                            \
    return result;                                               \
  }
#define NEGWEIGHTS_COMMON_OPERATIONS(target)                                        \
  [[target]] double first() const { return parts[0][0]; }                           \
  NEGWEIGHTS_LANEWISE(target, operator+, a + b)                                     \
  NEGWEIGHTS_LANEWISE(target, operator-, a - b)                                     \
  NEGWEIGHTS_LANEWISE(target, operator*, (a * b))                                   \
  NEGWEIGHTS_LANEWISE(target, mask_of_equal, Doubles(a == b))                       \
  NEGWEIGHTS_LANEWISE(target, mask_of_less, Doubles(a < b))                         \
  NEGWEIGHTS_LANEWISE(target, bits_minus_64_times, Doubles(Bits(a) - 64 * Bits(b))) \
  NEGWEIGHTS_LANEWISE(target, common_bits, Doubles(Bits(a) & Bits(b)))              \
  NEGWEIGHTS_LANEWISE(target, bits_minus, Doubles(Bits(a) - Bits(b)))               \
  NEGWEIGHTS_LANEWISE(target, bits_plus_exponent, Doubles(Bits(a) + (Bits(b) >> 52)))

// In pairs, which every x86-64 and arm64 has.
template <class Instructions>
struct Lanes {
  typedef double Doubles __attribute__((vector_size(16)));
  typedef uint64_t Bits __attribute__((vector_size(16)));
  Doubles parts[4];

  Lanes() = default;
  Lanes(double x) : parts{{x, x}, {x, x}, {x, x}, {x, x}} {}

  static Lanes of(auto x) {
    return std::bit_cast<Lanes>(std::array{x(0), x(1), x(2), x(3), x(4), x(5), x(6), x(7)});
  }

  NEGWEIGHTS_COMMON_OPERATIONS()
  NEGWEIGHTS_LANEWISE(, lesser, a < b ? a : b)
  NEGWEIGHTS_LANEWISE(, greater, a > b ? a : b)
};

#ifdef NEGWEIGHTS_AVX2
template <>
struct Lanes<Avx2> {
  typedef double Doubles __attribute__((vector_size(32)));
  typedef uint64_t Bits __attribute__((vector_size(32)));
  Doubles parts[2];

  Lanes() = default;
  [[NEGWEIGHTS_AVX2]] Lanes(double x) : parts{_mm256_set1_pd(x), _mm256_set1_pd(x)} {}

  [[NEGWEIGHTS_AVX2]] static Lanes of(auto x) {
    Lanes all;
    all.parts[0] = Doubles{x(0), x(1), x(2), x(3)}, all.parts[1] = Doubles{x(4), x(5), x(6), x(7)};
    return all;
  }

  NEGWEIGHTS_COMMON_OPERATIONS(NEGWEIGHTS_AVX2)
  NEGWEIGHTS_LANEWISE(NEGWEIGHTS_AVX2, lesser, _mm256_min_pd(a, b))
  NEGWEIGHTS_LANEWISE(NEGWEIGHTS_AVX2, greater, _mm256_max_pd(a, b))
};
#endif

#undef NEGWEIGHTS_COMMON_OPERATIONS
#undef NEGWEIGHTS_LANEWISE

}  // namespace negweights
