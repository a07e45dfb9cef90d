// Arithmetic modulo a prime below 2^62, in Montgomery's form.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <vector>

namespace negweights {

// A residue times 2^64, reduced. Zero stands for zero.
using Residue = uint64_t;

class Modulus {
 public:
  explicit Modulus(uint64_t prime) : prime_(prime), inverse_(prime), one_(-prime % prime) {
    for (int step = 0; step < 5; ++step) inverse_ *= 2 - prime * inverse_;  // Newton's iteration
    shift_ = static_cast<uint64_t>(__uint128_t{one_} * one_ % prime);
  }

  Residue one() const { return one_; }
  Residue of(uint64_t number) const { return times(number, shift_); }
  Residue of_wide(__uint128_t number) const {
    return plus(of(static_cast<uint64_t>(number)), of(of(static_cast<uint64_t>(number >> 64))));
  }
  uint64_t value(Residue x) const { return times(x, 1); }

  Residue plus(Residue x, Residue y) const { return wrap(x + y - prime_); }
  Residue minus(Residue x, Residue y) const { return wrap(x - y); }

  Residue times(Residue x, Residue y) const {
    const __uint128_t product = __uint128_t{x} * y;
    const __uint128_t multiple = __uint128_t{static_cast<uint64_t>(product) * inverse_} * prime_;
    return wrap(static_cast<uint64_t>(product >> 64) - static_cast<uint64_t>(multiple >> 64));
  }

  Residue power(Residue x, uint64_t exponent) const {
    Residue result = one_;
    for (; exponent > 0; exponent >>= 1, x = times(x, x)) {
      if (exponent & 1) result = times(result, x);
    }
    return result;
  }

  Residue reciprocal(Residue x) const { return power(x, prime_ - 2); }

 private:
  Residue wrap(uint64_t x) const { return x + (prime_ & -(x >> 63)); }

  uint64_t prime_, inverse_, one_, shift_;
};

// Miller and Rabin's test for an odd number above 37. These bases decide it below 2^64.
inline bool is_prime(uint64_t number) {
  constexpr std::array<uint64_t, 12> kBases{2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37};
  const Modulus mod(number);
  const int twos = std::countr_zero(number - 1);
  const Residue minus_one = mod.minus(0, mod.one());
  return std::ranges::all_of(kBases, [&](uint64_t base) {
    Residue x = mod.power(mod.of(base), (number - 1) >> twos);
    if (x == mod.one()) return true;
    for (int i = 1; i < twos && x != minus_one; ++i) x = mod.times(x, x);
    return x == minus_one;
  });
}

inline constexpr unsigned kBitsPerPrime = 61;

// The greatest primes below 2^62, descending.
inline std::vector<uint64_t> primes(size_t count) {
  std::vector<uint64_t> found;
  for (uint64_t number = (uint64_t{1} << 62) - 1; found.size() < count; number -= 2) {
    if (is_prime(number)) found.push_back(number);
  }
  return found;
}

}  // namespace negweights
