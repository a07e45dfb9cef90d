// How widely to lay a window. Any choice that ignores the state is valid; these mix well.
#pragma once

#include <cmath>
#include <numeric>
#include <vector>

#include "heights/plays.hpp"
#include "heights/window.hpp"

namespace negweights {

// The play that some arcs would each have, if they held a shift as stiffly but all alike.
class Reach {
 public:
  void add(uint32_t play) {
    const double stiffness = std::bit_cast<double>(uint64_t{1023 - 2 * play} << 52);  // 4^-play
    sum_ += stiffness, greatest_ = std::max(greatest_, stiffness), ++arcs_;
  }
  double value() const { return 0.75 * std::sqrt((arcs_ + 2) / (sum_ + 2 * greatest_)); }

 private:
  double sum_ = 0, greatest_ = 0, arcs_ = 0;
};

class Spacing {
 public:
  Spacing(const Layout& layout, Heartbeat& heartbeat)
      : plays(cycle_plays(layout, heartbeat)), layout_(layout) {
    const Domain& domain = layout.domain;
    for (const auto& [low, high] : domain.intervals()) {
      stride_ = std::gcd(stride_, low < high ? 1 : low - domain.min());
    }
    // Favoured negative values leave cycles less slack.
    shrink_ = 1 / std::sqrt(std::max(layout.odds, 1.0));
    for (Node node = 0; node < layout.num_nodes() && layout.has_bounds(); ++node) {
      Reach reach;
      for_each_arc_at(layout, node, [&](Node, Direction direction, Slot slot) {
        reach.add(plays[layout.to_out_slot(direction, slot)]);
      });
      slacks_.push_back(reach.value());
    }
    std::vector<double> sorted = slacks_;
    std::ranges::sort(sorted);
    typical_slack_ = sorted.empty() ? static_cast<double>(domain.max()) : sorted[sorted.size() / 2];
  }

  int64_t typical_slack() const { return static_cast<int64_t>(std::min(typical_slack_, kWidest)); }

  // The largest virtual weight: about the range that heights need, given their neighbours.
  int64_t ceiling() const {
    const double nodes = layout_.num_nodes(), degree = layout_.num_slots() / nodes;
    const int64_t largest = std::max(layout_.domain.max(), -layout_.domain.min());
    return std::clamp<int64_t>(static_cast<int64_t>(typical_slack_ * 10 / std::max(degree, 10.0)),
                               1, largest);
  }

  // About how far the cycles through a node are from being negative.
  double slack(Node node) const {
    return shrink_ * (slacks_.empty() ? static_cast<double>(layout_.domain.max()) : slacks_[node]);
  }

  // A set's shift reaches as far as the slack of short cycles, or on long ones as far as the
  // ranges. for_each_arc(visit) calls visit(out-slot, whether it is on the tree) for its cut.
  std::array<double, 2> reaches(auto&& for_each_arc) const {
    const Domain& domain = layout_.domain;
    if (slacks_.empty()) return {slack(0), static_cast<double>(domain.max() - domain.min()) / 2};
    Reach near, far;
    for_each_arc([&](Slot slot, bool on_tree) {
      const uint32_t cycle = plays[slot], range = range_play(layout_.bounds[kOut][slot]);
      near.add(on_tree ? std::min(cycle, range) : cycle);
      far.add(on_tree ? range : std::max(cycle, range));
    });
    return {shrink_ * near.value(), far.value()};
  }

  // For a shift that stretches so many arcs, each of which would allow about `reach`. So many
  // windows in eight are up to 256 times finer: a tree arc may be pressed against the end of its
  // range.
  Placement place(double reach, uint32_t arcs, uint32_t fine_eighths, Stream& stream) const {
    const uint64_t bits = stream.next();
    const auto from = static_cast<int>(bits % kLanes);
    // Now and then nothing moves, which the proof of irreducibility needs.
    if ((bits >> 8 & 0xff) == 0) return {0, from};
    const auto share = static_cast<double>(std::max(bits >> 43, bits >> 22 & 0x1fffff)) * 0x1p-21;
    double widest = 2.2 * reach / std::sqrt(static_cast<double>(arcs + 2));
    const bool fine = (bits >> 16 & 7) < fine_eighths;
    widest /= static_cast<double>(1 << fine * (1 + (bits >> 19 & 7)));
    const auto spacing = 1 + static_cast<int64_t>(share * std::min(widest, kWidest));
    const Domain& domain = layout_.domain;
    const uint64_t dice = bits >> 3 & 7;
    if (!domain.has_gaps() || domain.max() - domain.min() < kLanes / 2 || dice < 3) {
      return {spacing, from};
    }
    // A tight arc has to land on a value again.
    if (dice < 7) return {(spacing + stride_ - 1) / stride_ * stride_, from};
    const int64_t one = domain.draw(stream), another = domain.draw(stream);
    return {std::max<int64_t>(std::abs(one - another), 1), from};
  }

  const std::vector<uint8_t> plays;  // of the cycles, by out-slot; empty without bounds

 private:
  static constexpr double kWidest = 0x1p59;

  const Layout& layout_;
  int64_t stride_ = 0;  // divides all differences of values
  double shrink_, typical_slack_;
  std::vector<double> slacks_;  // by node, under bounds
};

}  // namespace negweights
