// The weights of eight evenly spaced heights for one node, as products over its arcs.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>

#include "base/streams.hpp"

namespace negweights {

class Window {
 public:
  static constexpr int kSize = 8;
  using Lanes = std::array<double, kSize>;

  // Every factor is zero, or from 1 to 2^factor_bits.
  explicit Window(uint32_t factor_bits) : capacity_(kMaxExponent / factor_bits), room_(capacity_) {
    products.fill(1);
  }

  // How many factors, up to `wanted`, the caller may now multiply into each of `products`.
  uint32_t make_room(uint32_t wanted) {
    if (room_ == 0) split_off_exponents();
    const uint32_t granted = std::min(wanted, room_);
    room_ -= granted;
    return granted;
  }

  // The weights in proportion, as finite doubles.
  Lanes weights() {
    if (!split_) return products;
    split_off_exponents();
    int64_t highest = 0;
    for (int i = 0; i < kSize; ++i)
      highest = std::max(highest, products[i] > 0 ? exponents_[i] : 0);
    Lanes scaled;
    for (int i = 0; i < kSize; ++i) {
      const int64_t biased = std::clamp<int64_t>(exponents_[i] - highest + kBias, 0, kBias);
      scaled[i] = products[i] * std::bit_cast<double>(biased << 52);
    }
    return scaled;
  }

  // Lays the weights end to end, takes a uniform point in the lane `from`, and returns the lane of
  // its mirror image. That is reversible, and crosses the window where a fresh draw would diffuse.
  int reflect(int from, Stream& stream) {
    Lanes sums = weights();
    const double own = sums[from];
    for (int i = 1; i < kSize; ++i) sums[i] += sums[i - 1];
    const double total = sums.back(), below_total = total * (1 - 0x1p-53);
    const double image = std::min(total - sums[from] + stream.unit() * own, below_total);
    int lane = 0;
    for (const double sum : sums) lane += sum <= image;
    return lane;
  }

  Lanes products;

 private:
  static constexpr int64_t kBias = 1023;
  static constexpr uint32_t kMaxExponent = 1016;  // leaves room for the sum of all lanes

  void split_off_exponents() {
    for (int i = 0; i < kSize; ++i) {
      const int64_t bits = std::bit_cast<int64_t>(products[i]);
      const int64_t exponent = std::max((bits >> 52) - kBias, int64_t{0});
      products[i] = std::bit_cast<double>(bits - (exponent << 52));
      exponents_[i] += exponent;
    }
    room_ = capacity_;
    split_ = true;
  }

  std::array<int64_t, kSize> exponents_{};
  uint32_t capacity_, room_;
  bool split_ = false;
};

}  // namespace negweights
