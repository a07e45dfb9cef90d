// Groups of nodes that arcs of little play tie together. They depend on the bounds and the tree
// alone, so any would be valid. The reference's tied_groups.py explains each step.
#pragma once

#include <numeric>
#include <vector>

#include "heights/nested_sets.hpp"
#include "heights/plays.hpp"
#include "heights/tree_state.hpp"

namespace negweights {

template <class Word>
NestedSets tied_groups(const TreeState<Word>& tree, const std::vector<uint8_t>& cycle_plays) {
  const Layout& layout = tree.layout;
  std::vector<uint32_t> levels(cycle_plays.size());
  std::vector<bool> is_set(layout.num_nodes());
  for (Slot slot = 0; slot < levels.size(); ++slot) levels[slot] = (cycle_plays[slot] + 1) / 2;
  for (Node node = 0; node < layout.num_nodes(); ++node) {
    if (tree.places[node].parent == tree.kSource) continue;
    const Slot slot = layout.to_out_slot(tree.down, tree.places[node].parent);
    const uint32_t play = range_play(layout.bounds[kOut][slot]);
    if (play + 1 >= cycle_plays[slot]) continue;
    levels[slot] = (play + 1) / 2;
    is_set[node] = play > 0;
  }

  // Kruskal's joins, numbered after the nodes. `leader` is a shortcut along `above`.
  std::vector<uint32_t> leader(layout.num_nodes()), made_at(leader.size(), kNone);
  std::iota(leader.begin(), leader.end(), 0);
  std::vector<uint32_t> above = leader;
  const auto find = [&](uint32_t group) {
    while (leader[group] != group) group = leader[group] = leader[leader[group]];
    return group;
  };
  const Groups by_level(kMostBits, levels);
  for (const Slot slot : by_level.members) {
    const uint32_t one = find(layout.twin[slot].tail);
    const uint32_t other = find(layout.rows[kOut].neighbour[slot]);
    if (one == other) continue;
    const auto join = static_cast<uint32_t>(leader.size());
    for (const uint32_t part : {one, other}) {
      leader[part] = above[part] = join;
      is_set[part] = levels[slot] > 0 && (is_set[part] || made_at[part] < levels[slot]);
    }
    leader.push_back(join), above.push_back(join), made_at.push_back(levels[slot]);
    is_set.push_back(false);
  }

  NestedSets groups{Table<uint32_t>(above.size()), {0}, {}};
  for (size_t group = above.size(); group-- > 0;) {
    const uint32_t around = groups.innermost[above[group]];
    groups.innermost[group] = is_set[group] ? groups.add_within(around) : around;
  }
  groups.innermost.resize(layout.num_nodes());
  return groups;
}

}  // namespace negweights
