// A directed multigraph as given, and its arcs grouped by node.
#pragma once

#include <cstdint>
#include <limits>
#include <numeric>
#include <span>
#include <vector>

#include "base/table.hpp"

namespace negweights {

using Node = uint32_t;
using Arc = uint32_t;
inline constexpr uint32_t kNone = std::numeric_limits<uint32_t>::max();

// A view: the caller keeps the arrays alive.
struct Graph {
  Node num_nodes;
  std::span<const Node> tails, heads;

  Arc num_arcs() const { return static_cast<Arc>(tails.size()); }
};

// The indices i with keys[i] == k are members[first[k]] up to members[first[k + 1]], ascending.
struct Groups {
  Table<uint32_t> first, members;

  Groups(uint32_t num_keys, std::span<const uint32_t> keys)
      : first(size_t{num_keys} + 1), members(keys.size()) {
    for (const uint32_t key : keys) ++first[key];
    std::partial_sum(first.begin(), first.end(), first.begin());
    for (auto i = static_cast<uint32_t>(keys.size()); i-- > 0;) {
      if (i >= 32) {
        __builtin_prefetch(&first[keys[i - 32]]);
        __builtin_prefetch(&members[first[keys[i - 16]] - 1]);
      }
      members[--first[keys[i]]] = i;
    }
  }

  std::span<const uint32_t> operator[](uint32_t key) const {
    return std::span(members).subspan(first[key], first[key + 1] - first[key]);
  }
};

}  // namespace negweights
