// The valley: a start whose heights lie below the truth, as those of the flat start lie above it.
// The reference's valley.py explains each step.
#pragma once

#include <algorithm>
#include <bit>
#include <limits>
#include <set>
#include <vector>

#include "heights/lift.hpp"
#include "state/starts.hpp"

namespace negweights {

struct ValleyStart {
  bool gentle;  // on two-way arcs, since a long steep slope makes searches dear
};

inline int scale_of(Interval range) {
  constexpr int kBitsAScale = 3;
  return static_cast<int>(std::bit_width(static_cast<uint64_t>(range.high - range.low))) /
         kBitsAScale;
}

class Valley {
 public:
  using Heights = std::vector<int64_t>;

  Heights heights;

  // Each component has its own root.
  Valley(const Layout& layout, std::vector<Node> roots, bool gentle)
      : heights(layout.base_potential),
        layout_(layout),
        roots_(std::move(roots)),
        gentle_(gentle && !layout.reverse.empty()),
        frontier_(layout.num_nodes()) {
    heights.resize(layout.num_nodes());
    std::set<int> scales;
    for (const Interval range : layout.bounds[kOut]) scales.insert(scale_of(range));
    if (scales.empty()) scales.insert(scale_of(layout.shared_values().range));
    for (const int scale : scales) {
      scale_ = scale;
      std::ranges::transform(heights, dig(), heights.begin(), std::plus{});
    }
  }

 private:
  static constexpr int64_t kUnset = std::numeric_limits<int64_t>::min(), kGentleness = 4;

  // How the rise of an arc may change at the present scale.
  struct Leeway {
    bool leads;  // does its head follow its tail down?
    int64_t fall, room;
  };

  Leeway leeway(Direction rows, Node node, Slot slot) const {
    Leeway found{true, layout_.domain.min(), layout_.domain.max()};
    if (layout_.has_bounds()) {
      const Interval range = layout_.bounds[rows][slot];
      if (scale_of(range) < scale_) return {true, 0, 0};
      const int64_t step = heights[layout_.rows[rows].neighbour[slot]] - heights[node];
      const int64_t rise = rows == kOut ? step : -step;
      found = {scale_of(range) == scale_, range.low - rise, range.high - rise};
    }
    if (gentle_ && layout_.reverse[layout_.to_out_slot(rows, slot)] != kNone) {
      found.room = (found.room + kGentleness - 1) / kGentleness;
    }
    return found;
  }

  Heights dig() {
    const std::vector<Node> outwards = breadth_first(kOut), inwards = breadth_first(kIn);
    const Heights floor = raised(kIn, only_roots());
    Heights changes(layout_.num_nodes());
    sink(kIn, outwards, inwards, floor, changes);
    changes = negated(raised(kIn, std::move(changes)));

    Heights staying = raised(kOut, only_roots());
    for (Node node = 0; node < staying.size(); ++node) {
      staying[node] = staying[node] >= 2 * floor[node] ? changes[node] : kUnset;
    }
    sink(kOut, inwards, outwards, raised(kOut, std::move(staying)), changes);
    return raised(kIn, negated(std::move(changes)));
  }

  // Here and below, `entering` names the rows of the arcs that count as entering a node.
  void sink(Direction entering, const std::vector<Node>& way_out, const std::vector<Node>& way_back,
            const Heights& floor, Heights& levels) const {
    const Rows& rows = layout_.rows[entering];
    const auto lower = [&](Node node) {
      for (Slot slot = rows.first[node]; slot < rows.first[node + 1]; ++slot) {
        if (levels[node] == floor[node]) return;
        const Leeway arc = leeway(entering, node, slot);
        if (!arc.leads) continue;
        const int64_t wanted = levels[rows.neighbour[slot]] + arc.fall;
        levels[node] = std::max(floor[node], std::min(levels[node], wanted));
      }
    };
    std::ranges::for_each(way_out, lower);
    std::for_each(way_back.rbegin(), way_back.rend(), lower);
  }

  Heights raised(Direction entering, Heights levels) {
    const Rows& rows = layout_.rows[entering];
    const int64_t top = std::ranges::max(levels);
    const auto widest = static_cast<uint64_t>(layout_.domain.max() - layout_.domain.min());
    frontier_.reset(static_cast<uint32_t>(std::bit_width(widest / 256)));
    const auto pull_up = [&](Node node) {
      for (Slot slot = rows.first[node]; slot < rows.first[node + 1]; ++slot) {
        const Node next = rows.neighbour[slot];
        const int64_t least = levels[node] - leeway(entering, node, slot).room;
        if (least <= levels[next]) continue;
        levels[next] = least;
        frontier_.push(top - least, next);
      }
    };
    std::vector<Node> given;
    for (Node node = 0; node < levels.size(); ++node) {
      if (levels[node] != kUnset) given.push_back(node);
    }
    std::ranges::for_each(given, pull_up);
    frontier_.drain([&](const auto& bucket, size_t i) {
      const auto [depth, node] = bucket[i];
      if (static_cast<int64_t>(depth) == top - levels[node]) pull_up(node);
    });
    return levels;
  }

  std::vector<Node> breadth_first(Direction direction) const {
    const Rows& rows = layout_.rows[direction];
    std::vector<Node> order;
    std::vector<bool> seen(layout_.num_nodes());
    const auto add = [&](Node node) {
      if (!seen[node]) seen[node] = true, order.push_back(node);
    };
    size_t done = 0;
    const auto spread_from = [&](Node first) {
      for (add(first); done < order.size() && order.size() < seen.size(); ++done) {
        const Node node = order[done];
        for (Slot slot = rows.first[node]; slot < rows.first[node + 1]; ++slot) {
          if (leeway(direction, node, slot).leads) add(rows.neighbour[slot]);
        }
      }
    };
    std::ranges::for_each(roots_, spread_from);
    for (Node node = 0; node < seen.size(); ++node) spread_from(node);
    return order;
  }

  Heights only_roots() const {
    Heights levels(layout_.num_nodes(), kUnset);
    for (const Node root : roots_) levels[root] = 0;
    return levels;
  }

  static Heights negated(Heights levels) {
    for (int64_t& level : levels) level = -level;
    return levels;
  }

  const Layout& layout_;
  const std::vector<Node> roots_;
  const bool gentle_;
  Frontier<uint64_t> frontier_;
  int scale_ = 0;
};

template <class Word>
void apply_start(State<Word>& state, ValleyStart start, Stream stream) {
  const Layout& layout = state.layout;
  if (layout.num_slots() == 0) return;
  const Valley valley(layout, random_roots(layout, stream), start.gentle);
  std::ranges::transform(valley.heights, state.potential.begin(),
                         [](int64_t height) { return static_cast<Word>(height); });
  for (Slot slot = 0; slot < layout.num_slots(); ++slot) {
    const int64_t rise = state.gradient(layout.twin[slot].tail, layout.rows[kOut].neighbour[slot]);
    state.weights[kOut][slot] = static_cast<Word>(layout.values(kOut, slot).least_at_least(rise));
  }
}

}  // namespace negweights
