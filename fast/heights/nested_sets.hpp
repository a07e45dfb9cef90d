// Sets of nodes of which any two are disjoint, or one lies within the other.
#pragma once

#include <vector>

#include "base/graph.hpp"

namespace negweights {

// Set 0 is everything and stays. A set has a higher number than the one around it.
struct NestedSets {
  Table<uint32_t> innermost;     // by node
  std::vector<uint32_t> around;  // by set
  std::vector<uint32_t> turns;   // the sets, in the order of a pass

  uint32_t add_within(uint32_t outer) {
    turns.push_back(static_cast<uint32_t>(around.size()));
    around.push_back(outer);
    return turns.back();
  }
};

}  // namespace negweights
