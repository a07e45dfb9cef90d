// The values that each arc may take, and their masses: a negative value has `odds`, any other 1.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

#include "base/domain.hpp"
#include "base/streams.hpp"

namespace negweights {

// What the moves ask of one arc. `Uniform` below answers the same, faster.
struct Values {
  Interval range;
  double odds = 1;
  const Domain* gapped = nullptr;  // the values, if they do not fill the range

  int64_t count_at_least(int64_t bound) const {
    return gapped ? gapped->count_at_least(bound) : range.count_at_least(bound);
  }

  double mass_at(int64_t x) const {
    return (gapped ? gapped->contains(x) : range.contains(x)) ? (x < 0 ? odds : 1) : 0;
  }

  double mass_above(int64_t x) const {
    const int64_t all = count_at_least(x + 1);
    if (odds == 1) return static_cast<double>(all);
    const int64_t others = std::min(all, count_at_least(0));
    return static_cast<double>(others) + odds * static_cast<double>(all - others);
  }

  // This and the next require bound <= range.high.
  int64_t least_at_least(int64_t bound) const {
    return gapped ? gapped->value(gapped->size() - count_at_least(bound))
                  : std::max(range.low, bound);
  }

  int64_t draw_at_least(int64_t bound, Stream& stream) const {
    const int64_t all = count_at_least(bound);
    int64_t skipped = 0, count = all;
    if (odds != 1) [[unlikely]] {
      const int64_t others = std::min(all, count_at_least(0)), negative = all - others;
      const double mass = odds * static_cast<double>(negative);
      if (negative > 0 && others > 0) {
        const bool below_zero = stream.unit() * (mass + static_cast<double>(others)) < mass;
        skipped = below_zero ? 0 : negative;
        count = below_zero ? negative : others;
      }
    }
    const int64_t from_top =
        all - skipped - static_cast<int64_t>(stream.below(static_cast<uint64_t>(count)));
    return gapped ? gapped->value(gapped->size() - from_top) : range.high + 1 - from_top;
  }

  int64_t draw(Stream& stream) const {
    if (gapped || odds != 1) [[unlikely]]
      return draw_at_least(range.low, stream);
    return range.low + static_cast<int64_t>(stream.below(range.high - range.low + 1));
  }
};

// Equal masses on an interval whose counts are exact as doubles: it fits in registers.
struct Uniform {
  Interval range;

  double mass_at(int64_t x) const { return range.contains(x); }
  double mass_above(int64_t x) const { return static_cast<double>(range.count_above(x)); }
};

// Any masses on a short range, by value from one below the range to one above it.
struct Tabled {
  struct Masses {
    double at, above;
  };
  Interval range;
  const Masses* table;

  const Masses& of(int64_t x) const {
    return table[std::clamp(x, range.low - 1, range.high + 1) - (range.low - 1)];
  }
  double mass_at(int64_t x) const { return of(x).at; }
  double mass_above(int64_t x) const { return of(x).above; }
};

// A view, as it is given: the caller keeps the arrays alive.
struct Law {
  Domain domain;  // of all arcs; with bounds, the interval that holds them all
  double odds = 1;
  // Each arc's bounds, and a potential that is feasible for the upper ones. Or all empty.
  std::span<const int64_t> lows = {}, highs = {}, potential = {};
};

}  // namespace negweights
