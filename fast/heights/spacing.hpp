// The scale on which the heights of single nodes move. Any that ignores the state is valid.
#pragma once

#include <cmath>
#include <vector>

#include "heights/plays.hpp"

namespace negweights {

class Spacing {
 public:
  Spacing(const Layout& layout, Heartbeat& heartbeat)
      : plays(cycle_plays(layout, heartbeat)),
        layout_(layout),
        shrink_(1 / std::sqrt(std::max(layout.odds, 1.0))),
        typical_slack_(static_cast<double>(layout.domain.max())) {
    for (Node node = 0; node < layout.num_nodes() && layout.has_bounds(); ++node) {
      slacks_.push_back(slack_under_bounds(node));
    }
    std::vector<double> sorted = slacks_;
    std::ranges::sort(sorted);
    if (!sorted.empty()) typical_slack_ = sorted[sorted.size() / 2];
  }

  int64_t typical_slack() const { return static_cast<int64_t>(std::min(typical_slack_, 0x1p59)); }

  // The largest virtual weight: about the range that heights need, given their neighbours.
  int64_t ceiling() const {
    const double nodes = layout_.num_nodes(), degree = layout_.num_slots() / nodes;
    const int64_t largest = std::max(layout_.domain.max(), -layout_.domain.min());
    return std::clamp<int64_t>(static_cast<int64_t>(typical_slack_ * 10 / std::max(degree, 10.0)),
                               1, largest);
  }

  // A height that hangs by k arcs can move about 1 / sqrt(k) of its cycles' slack.
  double widest(Node node) const {
    const double slack = slacks_.empty() ? typical_slack_ : slacks_[node];
    return 2.2 * (shrink_ * slack) / std::sqrt(layout_.degree(node) + 2.0);
  }

  const std::vector<uint8_t> plays;  // of the cycles, by out-slot; empty without bounds

 private:
  // The play that the node's arcs would each have, if they held it as stiffly but all alike.
  double slack_under_bounds(Node node) const {
    double sum = 0, greatest = 0;
    for_each_arc_at(layout_, node, [&](Node, Direction direction, Slot slot) {
      const double stiffness = std::ldexp(1.0, -2 * plays[layout_.to_out_slot(direction, slot)]);
      sum += stiffness, greatest = std::max(greatest, stiffness);
    });
    return 0.75 * std::sqrt((layout_.degree(node) + 2.0) / (sum + 2 * greatest));
  }

  const Layout& layout_;
  const double shrink_;  // favoured negative values leave cycles less slack
  double typical_slack_;
  std::vector<double> slacks_;  // by node, under bounds
};

}  // namespace negweights
