// One node's tight in-arcs given the heights, and given that it has at least one.
#pragma once

#include <vector>

#include "base/streams.hpp"
#include "heights/height_state.hpp"

namespace negweights {

template <class Word>
class TightArcs {
 public:
  struct Draw {
    uint32_t count;  // of real arcs
    bool rooted;     // is the virtual arc tight?
  };

  explicit TightArcs(const HeightState<Word>& state)
      : state_(state),
        in_(state.layout.rows[kIn]),
        remembers_(state.layout.num_slots() <= kMaxSlotsRemembered) {
    uint32_t widest = 0;
    for (Node node = 0; node < state.layout.num_nodes(); ++node) {
      widest = std::max(widest, in_.degree(node));
    }
    any_tight_.resize(remembers_ ? state.layout.num_slots() + state.layout.num_nodes()
                                 : size_t{widest} + 1);
  }

  // Writes the tight in-slots to `slots`, which has room for all the node's. `again` says that the
  // node has drawn at these heights before.
  Draw draw(Node node, bool again, Slot* slots, Stream& stream) {
    return with_simplest_form(state_.layout.domain, [&](const auto& domain) {
      return draw(node, again, domain, slots, stream);
    });
  }

 private:
  // Beyond this, the chances of all nodes would cost much memory and miss the cache.
  static constexpr Slot kMaxSlotsRemembered = 1 << 18;

  Draw draw(Node node, bool again, const auto& domain, Slot* slots, Stream& stream) {
    const Slot first = in_.first[node];
    const uint32_t degree = in_.degree(node);
    const int64_t height = state_.height(node);
    double* const any_tight = &any_tight_[remembers_ ? first + node : 0];
    // Arc i is tight with probability one in this many, or never. The virtual arc comes last.
    const auto one_in = [&](uint32_t i) -> int64_t {
      if (i == degree) return height < 0 ? 0 : state_.virtual_values_above(height - 1);
      const int64_t rise = height - state_.height(in_.neighbour[first + i]);
      return domain.contains(rise) ? domain.count_at_least(rise) : 0;
    };

    if (!(again && remembers_)) {
      // Sums of positive terms, so probabilities near 2^-32 lose no digits.
      double sum = 0;
      const auto include = [&](uint32_t i) {
        const int64_t count = one_in(i);
        const double chance = count > 0 ? 1 / static_cast<double>(count) : 0;
        any_tight[i] = sum = sum * (1 - chance) + chance;
      };
      for (uint32_t i = 0; i < degree; ++i) include(i);
      include(degree);
    }
    const double any = any_tight[degree];

    Draw drawn{0, false};
    const auto take = [&](uint32_t i) {
      if (i < degree) slots[drawn.count++] = first + i;
      drawn.rooted = i == degree;
    };
    // Each threshold finds the next tight arc by inversion.
    uint32_t i = 0;
    for (double threshold = stream.unit() * any; threshold < any;) {
      while (any_tight[i] <= threshold) ++i;
      take(i);
      const double none = 1 - any_tight[i];
      if (none < 0x1p-8) {
        // Too few digits are left to invert, so the remaining arcs toss their own coins.
        while (++i <= degree) {
          const auto count = static_cast<uint64_t>(one_in(i));
          if (count > 0 && stream.below(count) == 0) take(i);
        }
        break;
      }
      threshold = any_tight[i] + stream.unit() * none;
    }
    return drawn;
  }

  const HeightState<Word>& state_;
  const Rows& in_;
  const bool remembers_;           // does any_tight_ have a row for each node, or one for all?
  std::vector<double> any_tight_;  // the chance that one of a node's first i + 1 arcs is tight
};

}  // namespace negweights
