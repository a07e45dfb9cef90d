// How widely to lay a window. Any choice that ignores the state is valid; these mix well.
#pragma once

#include <cmath>
#include <numeric>
#include <vector>

#include "heights/window.hpp"

namespace negweights {

class Spacing {
 public:
  explicit Spacing(const Layout& layout) : layout_(layout) {
    const Domain& domain = layout.domain;
    for (const auto& [low, high] : domain.intervals()) {
      stride_ = std::gcd(stride_, low < high ? 1 : low - domain.min());
    }
    // Favoured negative values leave cycles less slack.
    shrink_ = 1 / std::sqrt(std::max(layout.odds, 1.0));
    if (layout.has_bounds()) measure_bounds();
  }

  // The largest virtual weight: about the range that heights need, given their neighbours.
  int64_t ceiling() const {
    const double nodes = layout_.num_nodes(), degree = layout_.num_slots() / nodes;
    const double slack = layout_.has_bounds()
                             ? std::accumulate(widths_.begin(), widths_.end(), 0.0) / nodes / 2
                             : static_cast<double>(layout_.domain.max());
    const int64_t largest = std::max(layout_.domain.max(), -layout_.domain.min());
    return std::clamp<int64_t>(static_cast<int64_t>(slack * 10 / std::max(degree, 10.0)), 1,
                               largest);
  }

  // About how far the cycles through a node are from being negative.
  double slack(Node node) const {
    if (layout_.has_bounds()) return shrink_ * widths_[node] / 2;
    return shrink_ * static_cast<double>(layout_.domain.max());
  }
  double width(Node node) const {
    if (layout_.has_bounds()) return widths_[node];
    return static_cast<double>(layout_.domain.max() - layout_.domain.min());
  }

  // For a shift that stretches so many arcs, each of which would allow about `reach`. So many
  // windows in eight are up to 256 times finer: a tree arc may be pressed against the end of its
  // range, and bounds do not tell the slack.
  Placement place(double reach, uint32_t arcs, uint32_t fine_eighths, Stream& stream) const {
    const uint64_t bits = stream.next();
    const auto from = static_cast<int>(bits % kLanes);
    // Now and then nothing moves, which the proof of irreducibility needs.
    if ((bits >> 8 & 0xff) == 0) return {0, from};
    const auto share = static_cast<double>(std::max(bits >> 43, bits >> 22 & 0x1fffff)) * 0x1p-21;
    double widest = 2.2 * reach / std::sqrt(static_cast<double>(arcs + 2));
    const bool fine = (bits >> 16 & 7) < (layout_.has_bounds() ? 4 : fine_eighths);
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

 private:
  static constexpr double kWidest = 0x1p59;

  // The narrow arcs at a node count most. A pinned arc is not stretched while it is tight.
  void measure_bounds() {
    for (Node node = 0; node < layout_.num_nodes(); ++node) {
      double sum = 0, count = 0;
      for (const Direction direction : {kOut, kIn}) {
        const Rows& rows = layout_.rows[direction];
        for (Slot slot = rows.first[node]; slot < rows.first[node + 1]; ++slot) {
          const auto [low, high] = layout_.bounds[direction][slot];
          if (low < high) sum += 1 / static_cast<double>(high - low), ++count;
        }
      }
      widths_.push_back(count > 0 ? count / sum : 0);
    }
  }

  const Layout& layout_;
  int64_t stride_ = 0;  // divides all differences of values
  double shrink_;
  std::vector<double> widths_;
};

}  // namespace negweights
