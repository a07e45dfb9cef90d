// A move among eight shifts, whose weights are products over the arcs that they stretch.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <utility>

#include "heights/placement.hpp"
#include "state/layout.hpp"

namespace negweights {

// How many factors can be multiplied within the range of a double. Each is a mass, or a sum of
// them, times at least 2^-chance_bits.
inline uint32_t factors_that_fit(const Layout& layout, uint32_t chance_bits) {
  const auto bits = [](auto x) { return static_cast<uint32_t>(std::bit_width(uint64_t(x))); };
  const uint32_t count_bits = bits(layout.domain.max() - layout.domain.min() + 1);
  const uint32_t odds_bits = bits(std::max(layout.odds, 1 / layout.odds));
  // What is kept back covers one more factor, and the sums over lanes and parents.
  return 800 / (std::max(count_bits, chance_bits) + odds_bits);
}

// Calls work(instructions, values) with the best of each.
auto with_fastest_form(const Layout& layout, auto&& work) {
  return with_simplest_values(layout, [&](auto values) {
    return with_best_instructions([&](auto instructions) { return work(instructions, values); });
  });
}

template <class Instructions>
class Window {
 public:
  using Vector = Lanes<Instructions>;
  using Doubles = std::array<double, kLanes>;

  Window(const Placement& placement, uint32_t capacity, bool counts_are_doubles)
      : placement_(placement),
        shifts_{as_doubles(placement), Vector(0) - as_doubles(placement)},
        capacity_(capacity),
        room_(capacity),
        counts_are_doubles_(counts_are_doubles) {}

  // An arc's mass at its rise, which each lane changes by `sign` times its shift; times `factor`.
  Vector mass_at(const Uniform& values, int64_t rise, int sign, const Vector& factor) const {
    const Vector gap = gap_to(values.range.high - rise, sign);
    const auto width = static_cast<double>(values.range.high - values.range.low);
    return common_bits(mask_of_equal(lesser(greater(gap, 0), width), gap), factor);
  }

  // Its mass above the rise, and `tie` times that at the rise. Requires 0 < tie <= 1.
  Vector mass_beyond(const Uniform& values, int64_t rise, int sign, const Vector& tie) const {
    const auto size = static_cast<double>(values.range.high - values.range.low + 1);
    return lesser(greater(gap_to(values.range.high - rise, sign) + tie, 0), size);
  }

  Vector mass_at(const Values& values, int64_t rise, int sign, const Vector& factor) const {
    return factor * mass(
                        values, rise, sign,
                        [&](Uniform part) { return mass_at(part, rise, sign, 1); },
                        [&](int64_t own) { return values.mass_at(own); });
  }

  Vector mass_beyond(const Values& values, int64_t rise, int sign, const Vector& tie) const {
    return mass(
        values, rise, sign, [&](Uniform part) { return mass_beyond(part, rise, sign, tie); },
        [&](int64_t own) { return values.mass_above(own) + tie.first() * values.mass_at(own); });
  }

  Vector mass_at(const Tabled& values, int64_t rise, int sign, const Vector& factor) const {
    return factor * by_lane(rise, sign, [&](int64_t own) { return values.mass_at(own); });
  }

  Vector mass_beyond(const Tabled& values, int64_t rise, int sign, const Vector& tie) const {
    return by_lane(rise, sign, [&](int64_t own) { return values.mass_above(own); }) +
           mass_at(values, rise, sign, tie);
  }

  // Calls multiply(i, product, companion) for i from begin up to end. Each call may put in one
  // factor. It gets copies, which can stay in registers.
  void for_each_factor(uint32_t begin, uint32_t end, auto&& multiply) {
    while (begin < end) {
      if (room_ == 0) split_off_exponents();
      const uint32_t stop = begin + std::min(end - begin, room_);
      room_ -= stop - begin;
      Vector first = product, second = companion;
      for (; begin < stop; ++begin) multiply(begin, first, second);
      product = first, companion = second;
    }
  }

  void take_companion() {
    product = std::exchange(companion, 0);
    room_ -= std::min(room_, 2u);  // it is the product times a chance, over a mass
  }

  // The weights in proportion, as finite doubles.
  Doubles weights() {
    // Without the additions, GCC would keep the product in memory all along.
    if (!split_) return std::bit_cast<Doubles>(product + 0);
    split_off_exponents();
    Doubles scaled = std::bit_cast<Doubles>(product + 0);
    const auto exponents = std::bit_cast<std::array<int64_t, kLanes>>(exponents_);
    int64_t highest = 0;
    for (int i = 0; i < kLanes; ++i) highest = std::max(highest, scaled[i] > 0 ? exponents[i] : 0);
    for (int i = 0; i < kLanes; ++i) {
      const int64_t biased = std::clamp<int64_t>(exponents[i] - highest + kBias, 0, kBias);
      scaled[i] *= std::bit_cast<double>(biased << 52);
    }
    return scaled;
  }

  // Lays the weights end to end, takes a uniform point in the present lane, and returns the shift
  // to the lane of its mirror image. That crosses the window where a fresh draw would diffuse.
  int64_t reflect(Stream& stream) {
    Doubles sums = weights();
    const int from = placement_.from;
    const double own = sums[from];
    for (int i = 1; i < kLanes; ++i) sums[i] += sums[i - 1];
    const double total = sums.back(), below_total = total * (1 - 0x1p-53);
    const double image = std::min(total - sums[from] + stream.unit() * own, below_total);
    int lane = 0;
    for (const double sum : sums) lane += sum <= image;
    return placement_.shifts[lane];
  }

  Vector product = 1;
  Vector companion = 0;  // a second figure on the scale of `product`

 private:
  static constexpr int64_t kBias = 1023;

  static Vector as_doubles(const Placement& placement) {
    return Vector::of([&](int lane) { return static_cast<double>(placement.shifts[lane]); });
  }

  Vector gap_to(int64_t gap, int sign) const {
    return Vector(static_cast<double>(gap)) - shifts_[sign < 0];
  }

  Vector by_lane(int64_t rise, int sign, auto of_rise) const {
    return Vector::of([&](int lane) { return of_rise(rise + sign * placement_.shifts[lane]); });
  }

  // A sum over the intervals of equal masses; or else, lane by lane.
  Vector mass(const Values& values, int64_t rise, int sign, auto of_part, auto of_rise) const {
    constexpr size_t kFewIntervals = 8;
    if (!counts_are_doubles_ ||
        (values.gapped && values.gapped->intervals().size() > kFewIntervals)) {
      Doubles masses;
#pragma GCC unroll 1
      for (int i = 0; i < kLanes; ++i) masses[i] = of_rise(rise + sign * placement_.shifts[i]);
      return std::bit_cast<Vector>(masses);
    }
    const auto of_interval = [&](int64_t low, int64_t high) {
      if (values.odds == 1 || low >= 0) return of_part({{low, high}});
      if (high < 0) return of_part({{low, high}}) * values.odds;
      return of_part({{low, -1}}) * values.odds + of_part({{0, high}});
    };
    if (!values.gapped) [[likely]]
      return of_interval(values.range.low, values.range.high);
    Vector sum = 0;
    for (const auto& [low, high] : values.gapped->intervals()) sum = sum + of_interval(low, high);
    return sum;
  }

  // Each lane has its own exponent: over 10^4 arcs they drift further apart than a double reaches.
  void split_off_exponents() {
    const Vector power = common_bits(product, kExponentBits);
    const Vector reciprocal = bits_minus(Vector(std::bit_cast<double>(2 * kBias << 52)), power);
    exponents_ = bits_plus_exponent(exponents_, product);
    product = product * reciprocal;
    companion = companion * reciprocal;
    room_ = capacity_;
    split_ = true;
  }

  const Placement& placement_;
  const Vector shifts_[2];  // and their negatives
  Vector exponents_ = 0;    // as integers
  uint32_t capacity_, room_;
  const bool counts_are_doubles_;
  bool split_ = false;
};

}  // namespace negweights
