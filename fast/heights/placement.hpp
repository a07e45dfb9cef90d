// Where a window's eight shifts lie. All its states must lay it with the same chance, which makes
// the move reversible. The reference's placement.py explains each kind.
#pragma once

#include <algorithm>
#include <array>
#include <span>

#include "base/domain.hpp"
#include "heights/lanes.hpp"

namespace negweights {

struct Placement {
  std::array<int64_t, kLanes> shifts;
  int from;  // the lane of the present state
};

// How far a shift can go down and up before a rise passes a bound. No shift moves these two ends.
struct Leeway {
  int64_t below, above;
};

inline Placement evenly(int64_t spacing, int from) {
  Placement placement{{}, from};
  for (int lane = 0; lane < kLanes; ++lane) placement.shifts[lane] = spacing * (lane - from);
  return placement;
}

// Five windows in eight span the leeway(). The others lie at random, with a spacing of up to
// `widest`, and a third of them are up to 256 times finer.
Placement place(double widest, auto&& leeway, Stream& stream) {
  const uint64_t bits = stream.next(), kind = bits >> 16 & 7;
  // Now and then nothing moves, which the proof of irreducibility needs.
  if ((bits >> 8 & 0xff) == 0) return {};
  if (kind >= 3) {
    const auto [below, above] = leeway();
    const int64_t spacing = (below + above) / kLanes + 1;
    return evenly(spacing, static_cast<int>(below / spacing));
  }
  const auto share = static_cast<double>(std::max(bits >> 43, bits >> 22 & 0x1fffff)) * 0x1p-21;
  widest /= static_cast<double>(1 << (kind == 0) * (1 + (bits >> 19 & 7)));
  return evenly(1 + static_cast<int64_t>(share * std::min(widest, 0x1p59)),
                static_cast<int>(bits % kLanes));
}

inline Placement place_within(Leeway leeway, Stream& stream) {
  const auto length = static_cast<double>(leeway.below + leeway.above);
  // Among so few states nearly every window spans them all, and two turns would undo each other.
  if (length < 4 && stream.below(4) == 0) return {};
  return place(length / 4, [&] { return leeway; }, stream);
}

// An arc whose rise a shift changes by `sign` times its size.
struct Anchor {
  int64_t rise;
  int sign;
};

// Across gaps, even shifts would seldom bring a tree arc onto a value. These count the
// values of one of the anchors, if there is any.
inline Placement place_on_values(const Domain& domain, std::span<const Anchor> anchors,
                                 Leeway leeway, Stream& stream) {
  if (anchors.empty()) return place_within(leeway, stream);
  const auto [rise, sign] = anchors[stream.below(anchors.size())];
  if (!domain.contains(rise)) return {};
  if (sign < 0) std::swap(leeway.below, leeway.above);
  const int64_t rank = domain.count_below(rise), first = domain.count_below(rise - leeway.below);
  const int64_t last = domain.count_below(rise + leeway.above + 1) - 1;
  Placement placement = place_within({rank - first, last - rank}, stream);
  for (int64_t& shift : placement.shifts) {
    const bool is_within = first <= rank + shift && rank + shift <= last;
    shift = sign * ((is_within ? domain.value(rank + shift) : domain.max() + 1) - rise);
  }
  return placement;
}

}  // namespace negweights
