// The mass of each value on each arc: 0 outside the arc's range, and else by the value's sign.
// A weighting counts with the product of its masses, so a plain count has all of them 1.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <utility>
#include <vector>

#include "base/domain.hpp"
#include "base/graph.hpp"

namespace negweights {

class ArcMasses {
 public:
  using Mass = __uint128_t;

  // The values of the domain from low to high, which are among them.
  struct Range {
    int64_t low, high;
    int64_t first_other = 0;  // those below count as negative; rounding and reciprocity move it

    auto operator<=>(const Range&) const = default;
    Range at_least(int64_t bound) const { return {std::max(low, bound), high, first_other}; }
  };
  struct Odds {
    uint64_t negative = 1, other = 1;  // each at most 2^62
  };

  Domain domain;
  Odds odds;
  Range whole;
  std::vector<Range> ranges;  // by arc; empty if every arc has the whole domain

  ArcMasses(Domain shared, Odds by_sign)
      : domain(std::move(shared)), odds(by_sign), whole{domain.min(), domain.max()} {}

  // Requires at least one arc.
  ArcMasses(std::vector<Range> by_arc, Odds by_sign)
      : ArcMasses(Domain({{std::ranges::min(by_arc, {}, &Range::low).low,
                           std::ranges::max(by_arc, {}, &Range::high).high}}),
                  by_sign) {
    ranges = std::move(by_arc);
  }

  bool is_shared() const { return ranges.empty(); }
  bool is_even() const { return odds.negative == odds.other; }
  bool is_plain() const { return is_shared() && is_even(); }
  const Range& range(Arc arc) const { return is_shared() ? whole : ranges[arc]; }

  bool contains(const Range& range, int64_t x) const {
    return range.low <= x && x <= range.high && domain.contains(x);
  }

  // Of a value that the range holds.
  uint64_t mass(const Range& range, int64_t x) const {
    return x < range.first_other ? odds.negative : odds.other;
  }

  Mass total(const Range& range) const {
    const auto [first, middle, end] = ranks(range);
    return Mass{odds.negative} * (middle - first) + Mass{odds.other} * (end - middle);
  }

  // Calls visit(low, high, mass) for intervals that make up the range.
  template <class Visit>
  void for_each_piece(const Range& range, Visit visit) const {
    for (const auto& interval : domain.intervals()) {
      const int64_t low = std::max(interval.first, range.low);
      const int64_t high = std::min(interval.second, range.high);
      if (interval.first > range.high) break;
      const int64_t split = is_even() ? low : std::max(low, range.first_other);
      if (low < split && low <= high) visit(low, std::min(high, split - 1), odds.negative);
      if (split <= high) visit(split, high, odds.other);
    }
  }

  // In proportion to mass. Requires a value in the range.
  int64_t draw(const Range& range, Stream& stream) const {
    if (is_plain()) return domain.draw_at_least(range.low, stream);
    auto [first, middle, end] = ranks(range);
    if (!is_even() && first < middle && middle < end) {
      const Mass negative = Mass{odds.negative} * (middle - first);
      (below(negative + Mass{odds.other} * (end - middle), stream) < negative ? end : first) =
          middle;
    }
    return domain.value(static_cast<int64_t>(first + stream.below(end - first)));
  }

  static unsigned bit_width(Mass x) {
    const auto upper = static_cast<uint64_t>(x >> 64);
    return static_cast<unsigned>(upper ? 64 + std::bit_width(upper)
                                       : std::bit_width(static_cast<uint64_t>(x)));
  }

 private:
  struct Ranks {
    uint64_t first, middle, end;  // the negative values come before `middle`
  };

  Ranks ranks(const Range& range) const {
    const auto rank = [&](int64_t x) { return static_cast<uint64_t>(domain.count_below(x)); };
    const uint64_t end = rank(range.high + 1), first = std::min(rank(range.low), end);
    return {first, std::clamp(rank(range.first_other), first, end), end};
  }

  static Mass below(Mass bound, Stream& stream) {
    const unsigned bits = bit_width(bound);
    if (bits <= 64) return stream.below(static_cast<uint64_t>(bound));
    while (true) {
      const Mass upper = stream.next();
      const Mass x = (upper << 64 | stream.next()) >> (128 - bits);
      if (x < bound) return x;
    }
  }
};

}  // namespace negweights
