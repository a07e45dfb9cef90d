// What a tree round works on between its lift and its emit: heights, times and a spanning tree.
#pragma once

#include <vector>

#include "state/potential.hpp"

namespace negweights {

// With `down` = kIn all arcs count as reversed, so that heights are distances to the source.
template <class Word>
struct TreeState {
  static constexpr Slot kSource = kNone;

  // Side by side, so that one load fetches all that a move asks of a neighbour.
  struct Place {
    Word height;
    Slot parent;  // the tree arc into the node, in the rows of `down`; or kSource
    double time;  // the sum of the tie-breakers on its tree path
  };

  const Layout& layout;
  Direction down = kOut;
  // Virtual weights are uniform in 0..ceiling. With -1 only the roots have a virtual arc.
  int64_t ceiling = -1;
  Table<Place> places;

  explicit TreeState(const Layout& arcs) : layout(arcs), places(arcs.num_nodes()) {}

  Direction up() const { return opposite(down); }
  bool is_pinned() const { return ceiling >= 0; }
  int64_t height(Node node) const { return signed_value(places[node].height); }

  Node parent_node(Node node) const {
    const Slot slot = places[node].parent;
    if (slot == kSource) return kNone;
    return down == kOut ? layout.twin[slot].tail
                        : layout.rows[kOut].neighbour[layout.out_slot[slot]];
  }
};

}  // namespace negweights
