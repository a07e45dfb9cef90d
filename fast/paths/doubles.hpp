// Finite doubles as exact integers, in units of the lowest bit that any of them has.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>

namespace negweights {

// A double is odd * 2^exponent. Zero gets an exponent above all others.
struct Binary {
  int64_t odd = 0;
  int exponent = 1024;

  explicit Binary(double x) {
    if (x == 0) return;
    const auto bits = std::bit_cast<uint64_t>(x);
    const auto biased = static_cast<int>(bits >> 52 & 0x7ff);
    const uint64_t mantissa = (bits << 12 >> 12) | uint64_t{biased > 0} << 52;
    const int zeros = std::countr_zero(mantissa);
    odd = static_cast<int64_t>(mantissa >> zeros) * (x < 0 ? -1 : 1);
    exponent = std::max(biased, 1) - 1075 + zeros;
  }

  // Over 2^lowest: two's complement, least significant limb first. The limbs must suffice.
  void write(int lowest, std::span<uint64_t> limbs) const {
    const auto shift = static_cast<size_t>(exponent - lowest);
    __int128_t rest = __int128_t{odd} << shift % 64;
    for (size_t i = 0; i < limbs.size(); ++i) {
      limbs[i] = i < shift / 64 ? 0 : static_cast<uint64_t>(rest);
      if (i >= shift / 64) rest >>= 64;
    }
  }
};

}  // namespace negweights
