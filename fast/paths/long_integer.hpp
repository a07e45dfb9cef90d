// Integers of any fixed width, with just the operations that Bellman-Ford needs.
#pragma once

#include <algorithm>
#include <cstdint>

namespace negweights {

// Two's complement, least significant limb first. Operands have equally many limbs.
template <class Limbs>
struct LongInteger {
  Limbs limbs;  // an array, or a vector if they are many

  friend LongInteger operator+(LongInteger sum, const LongInteger& other) {
    __uint128_t carry = 0;
    for (size_t i = 0; i < sum.limbs.size(); ++i, carry >>= 64) {
      carry += __uint128_t{sum.limbs[i]} + other.limbs[i];
      sum.limbs[i] = static_cast<uint64_t>(carry);
    }
    return sum;
  }

  friend bool operator<(const LongInteger& a, const LongInteger& b) {
    if (a.is_negative() != b.is_negative()) return a.is_negative();
    return std::lexicographical_compare(a.limbs.rbegin(), a.limbs.rend(), b.limbs.rbegin(),
                                        b.limbs.rend());
  }

  bool is_negative() const { return limbs.back() >> 63; }
};

}  // namespace negweights
