// Districts: fixed sets of nodes that hold many arcs and hang by few. They depend on the graph
// alone, so any would be valid. The reference's districts.py explains each step.
#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

#include "base/heartbeat.hpp"
#include "heights/cuts.hpp"
#include "state/layout.hpp"

namespace negweights {

// Sums of arcs by key, for a few keys at a time.
class Tally {
 public:
  explicit Tally(size_t num_keys) : sums_(num_keys) {}

  void add(uint32_t key, uint32_t arcs) {
    if (sums_[key] == 0) keys_.push_back(key);
    sums_[key] += arcs;
  }

  void drain(auto&& visit) {
    for (const uint32_t key : keys_) visit(key, std::exchange(sums_[key], 0));
    keys_.clear();
  }

 private:
  std::vector<uint32_t> sums_, keys_;
};

// The finest level: each node is a group, and each of its arcs a link.
struct SingleNodes {
  const Layout& layout;

  uint32_t size() const { return layout.num_nodes(); }
  double volume(Node node) const { return layout.degree(node); }
  void for_each_link(Node node, auto&& visit) const {
    for_each_arc_at(layout, node, [&](Node other, Direction, Slot) { visit(other, 1u); });
  }
};

// The groups of a coarser level, and the arcs between them.
class Level {
 public:
  // Nothing if there are no links to merge, or if merging leaves most of them on a shallow graph.
  static std::optional<Level> above(const auto& finer, uint32_t depth, Heartbeat& heartbeat) {
    Level level;
    const uint32_t size = level.merge(finer, heartbeat);
    const Groups members(size, level.group_of);
    Tally tally(size);
    const auto gather = [&](uint32_t group) {
      size_t links = 0;
      for (const uint32_t member : members[group]) {
        finer.for_each_link(member, [&](uint32_t other, uint32_t arcs) {
          if (level.group_of[other] != group) tally.add(level.group_of[other], arcs);
          ++links;
        });
      }
      heartbeat.tick(links);
      return links;
    };

    size_t before = 0, after = 0;
    for (size_t group = 0; group < size; group += 1 + size / kGroupsSampled) {
      before += gather(static_cast<uint32_t>(group));
      tally.drain([&](uint32_t, uint32_t) { ++after; });
    }
    if (size == finer.size() || (depth < kDeep && 8 * after >= 7 * before)) return {};

    for (uint32_t group = 0; group < size; ++group) {
      gather(group);
      Group own{0, 0};
      for (const uint32_t member : members[group]) own.volume += finer.volume(member);
      tally.drain([&](uint32_t other, uint32_t arcs) {
        level.links_.push_back({other, arcs});
        own.cut += arcs;
      });
      level.first_.push_back(level.links_.size());
      level.groups_.push_back(own);
    }
    return level;
  }

  uint32_t size() const { return static_cast<uint32_t>(groups_.size()); }
  double volume(uint32_t group) const { return groups_[group].volume; }
  double cut(uint32_t group) const { return groups_[group].cut; }
  void for_each_link(uint32_t group, auto&& visit) const {
    for (size_t i = first_[group]; i < first_[group + 1]; ++i) {
      visit(links_[i].other, links_[i].arcs);
    }
  }

  std::vector<uint32_t> group_of;  // by group of the finer level

 private:
  static constexpr uint32_t kGroupsSampled = 1024, kDeep = 48;

  struct Group {
    double volume, cut;
  };
  struct Link {
    uint32_t other, arcs;
  };

  // Fills group_of, and returns the number of groups.
  uint32_t merge(const auto& finer, Heartbeat& heartbeat) {
    std::vector<uint32_t> leader(finer.size());
    std::iota(leader.begin(), leader.end(), 0);
    std::vector<double> joined(finer.size());  // the volume that has joined each one
    Tally tally(finer.size());
    for (uint32_t own = finer.size(); own-- > 0;) {
      if (joined[own] > 0) continue;
      finer.for_each_link(own, [&](uint32_t other, uint32_t arcs) {
        tally.add(leader[other], arcs);
        heartbeat.tick(1);
      });
      double best = 0;
      tally.drain([&](uint32_t other, double arcs) {
        const double pull = arcs * arcs / (finer.volume(own) + finer.volume(other) + joined[other]);
        if (pull > best || (pull == best && other < leader[own])) best = pull, leader[own] = other;
      });
      joined[leader[own]] += finer.volume(own);
    }
    uint32_t count = 0;
    std::vector<uint32_t> numbers(finer.size(), kNone);
    for (const uint32_t own : leader) {
      if (numbers[own] == kNone) numbers[own] = count++;
      group_of.push_back(numbers[own]);
    }
    return count;
  }

  std::vector<Group> groups_;
  std::vector<size_t> first_{0};
  std::vector<Link> links_;
};

// None for a group that is no district.
inline uint32_t turns_of(double volume, double cut, uint32_t depth) {
  constexpr double kDepthPerSweep = 64, kMostSweeps = 1.5, kArcsPerShift = 16;
  const double budget = volume * std::min(depth / kDepthPerSweep, kMostSweeps);
  if (cut == 0 || (volume < 4 * cut && budget < cut)) return 0;
  const auto turns = static_cast<uint32_t>(std::ceil(budget / (cut + kArcsPerShift)));
  return std::max(turns, volume < 4 * cut ? 1u : 4u);
}

inline NestedSets find_districts(const Layout& layout, Heartbeat& heartbeat) {
  const double all_ends = 2.0 * layout.num_slots();
  std::vector<Level> levels;
  for (auto level = Level::above(SingleNodes{layout}, layout.depth, heartbeat); level;
       level = Level::above(levels.back(), layout.depth, heartbeat)) {
    levels.push_back(std::move(*level));
  }
  NestedSets districts{{}, {0}, {}};
  std::vector<std::pair<double, uint32_t>> timed_turns;
  Table<uint32_t> innermost(levels.empty() ? 0 : levels.back().size());  // by group
  for (; !levels.empty(); levels.pop_back()) {
    const Level& level = levels.back();
    for (uint32_t group = 0; group < level.size(); ++group) {
      const double volume = std::min(level.volume(group), all_ends - level.volume(group));
      const uint32_t turns = turns_of(volume, level.cut(group), layout.depth);
      if (turns > 0) innermost[group] = districts.add_within(innermost[group]);
      for (uint32_t turn = 0; turn < turns; ++turn) {
        timed_turns.emplace_back((turn + 0.5) / turns, innermost[group]);
      }
    }
    Table<uint32_t> finer(level.group_of.size());
    for (size_t i = 0; i < finer.size(); ++i) finer[i] = innermost[level.group_of[i]];
    innermost = std::move(finer);
  }
  std::ranges::sort(timed_turns);
  districts.turns.clear();
  for (const auto& [time, set] : timed_turns) districts.turns.push_back(set);
  if (!districts.turns.empty()) districts.innermost = std::move(innermost);
  return districts;
}

struct Districts {
  NestedSets sets;
  Cuts cuts;

  Districts(const Layout& layout, Heartbeat& heartbeat) : sets(find_districts(layout, heartbeat)) {
    cuts.list(layout, sets, heartbeat);
  }
};

}  // namespace negweights
