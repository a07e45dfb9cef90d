// The arcs that a chain has to move, arranged for searching. Immutable, so chains can share it.
#pragma once

#include <array>
#include <stdexcept>
#include <string>
#include <vector>

#include "base/components.hpp"
#include "base/domain.hpp"
#include "base/graph.hpp"
#include "base/table.hpp"
#include "state/law.hpp"

namespace negweights {

enum Direction : uint32_t { kOut = 0, kIn = 1 };
constexpr Direction opposite(Direction direction) { return Direction{direction ^ 1}; }

// A place in the rows of one direction. Each arc has one out-slot and one in-slot.
using Slot = uint32_t;

// Rows end in this many spare slots, so that vector code may read past the last one.
inline constexpr Slot kRowPadding = 16;

// Compressed sparse rows: node x has the slots first[x] up to first[x + 1].
struct Rows {
  Table<Slot> first;
  Table<Node> neighbour;

  uint32_t degree(Node node) const { return first[node + 1] - first[node]; }
};

// A chain moves the arcs inside strong components, loops apart, and only if the domain has a
// negative value. Any other arc is `direct`: its weight is independent of all others.
// Nodes are renumbered breadth first, which keeps a search within few cache lines.
struct Layout {
  enum class Kind : uint8_t { kMoving, kFree, kLoop };
  struct Twin {
    Node tail;
    Slot in_slot;
  };

  Domain domain;
  double odds;
  std::array<Rows, 2> rows;
  Table<Twin> twin;      // by out-slot
  Table<Slot> out_slot;  // by in-slot
  // By out-slot: the out-slot of an arc the other way, or kNone. Empty if few arcs have one.
  Table<Slot> reverse;
  std::vector<Kind> kinds;            // by input arc
  Table<Slot> moving_slots;           // the out-slots, in input order
  std::vector<Node> input_node;       // by node
  std::vector<Node> component_first;  // each component's first node, then num_nodes()
  uint32_t depth = 0;                 // the most hops from such a first node to another
  // Only if each arc has its own bounds:
  std::array<std::vector<Interval>, 2> bounds;  // by direction and slot
  std::vector<Interval> direct_bounds;          // in input order
  std::vector<int64_t> base_potential;          // feasible for the upper bounds

  // `connected` spares the search for strong components, where the caller has made it.
  Layout(const Graph& graph, const Law& law, bool connected = false)
      : domain(law.domain), odds(law.odds) {
    fill_out_rows(graph, classify_arcs(graph, connected));
    fill_in_rows();
    find_reverse_arcs();
    if (!law.lows.empty()) copy_bounds(law);
    if (num_slots() > 0 && !paths_fit(Domain::kMaxMagnitude)) {
      throw std::invalid_argument(
          "the domain is too wide for this graph: (nodes + 4) times the largest weight in size "
          "must stay within 2^61, and there are " +
          std::to_string(num_nodes()) + " nodes on cycles");
    }
  }

  // Whether the arcs flow one way, so that the way back to a node leads far through the graph.
  bool flows() const {
    if (!reverse.empty()) return false;
    std::vector<uint32_t> hops(num_nodes(), kNone);
    for (Slot slot = 0; slot < num_slots(); ++slot) {
      uint32_t &tail = hops[twin[slot].tail], &head = hops[rows[kOut].neighbour[slot]];
      if (tail == kNone) tail = 0;
      head = std::min(head, tail + 1);
      if (tail >= head + depth / 4) return true;
    }
    return false;
  }

  size_t num_input_arcs() const { return kinds.size(); }
  Slot reverse_of(Slot slot) const { return reverse.empty() ? kNone : reverse[slot]; }
  Node num_nodes() const { return static_cast<Node>(input_node.size()); }
  Slot num_slots() const { return static_cast<Slot>(twin.size()); }

  uint32_t degree(Node node) const { return rows[kOut].degree(node) + rows[kIn].degree(node); }
  bool has_bounds() const { return !bounds[kOut].empty(); }

  // The same arc's slot in the rows of the opposite direction.
  Slot across(Direction direction, Slot slot) const {
    return direction == kOut ? twin[slot].in_slot : out_slot[slot];
  }

  Slot to_out_slot(Direction direction, Slot slot) const {
    return direction == kOut ? slot : out_slot[slot];
  }

  Values shared_values() const {
    return {{domain.min(), domain.max()}, odds, domain.has_gaps() ? &domain : nullptr};
  }
  Values values(Direction direction, Slot slot) const {
    return has_bounds() ? Values{bounds[direction][slot], odds} : shared_values();
  }

  bool counts_are_doubles() const { return domain.max() - domain.min() < int64_t{1} << 48; }
  bool is_uniform_interval() const {
    return !has_bounds() && odds == 1 && !domain.has_gaps() && counts_are_doubles();
  }

  // Whether any simple path, and a few arcs more, weighs at most `limit` in size.
  bool paths_fit(int64_t limit) const {
    return std::max(-domain.min(), domain.max()) <= limit / (int64_t{num_nodes()} + 4);
  }

 private:
  // Returns each arc's number among the moving ones, or kNone.
  Table<Arc> classify_arcs(const Graph& graph, bool connected) {
    const auto component = connected ? std::vector<uint32_t>() : strong_components(graph).of_node;
    kinds.assign(graph.num_arcs(), Kind::kFree);
    Table<Arc> numbers(graph.num_arcs(), kNone);
    Arc num_moving = 0;
    for (Arc arc = 0; arc < graph.num_arcs(); ++arc) {
      const Node tail = graph.tails[arc], head = graph.heads[arc];
      if (domain.min() >= 0 || (!connected && component[tail] != component[head])) continue;
      if (domain.max() < 0) {
        throw std::invalid_argument(
            "no weighting is consistent: the graph has a cycle, and every value of the domain is "
            "negative; raise its maximum to 0 or more");
      }
      kinds[arc] = tail == head ? Kind::kLoop : Kind::kMoving;
      if (tail != head) numbers[arc] = num_moving++;
    }
    moving_slots.resize(num_moving);
    return numbers;
  }

  void fill_out_rows(const Graph& graph, const Table<Arc>& numbers) {
    const Groups leaving(graph.num_nodes, graph.tails);
    const auto moves = [&](Arc arc) { return numbers[arc] != kNone; };
    Table<Node> renumbered(graph.num_nodes, kNone);
    const auto number = [&](Node node) {
      if (renumbered[node] == kNone) {
        renumbered[node] = num_nodes();
        input_node.push_back(node);
      }
      return renumbered[node];
    };

    Rows& out = rows[kOut];
    out.first.push_back(0);
    out.neighbour.resize(moving_slots.size() + kRowPadding);
    twin.resize(moving_slots.size());
    Slot slot = 0;
    for (Node root = 0; root < graph.num_nodes; ++root) {
      if (renumbered[root] != kNone || std::ranges::none_of(leaving[root], moves)) continue;
      component_first.push_back(num_nodes());
      for (Node tail = number(root), hops = 0, layer_end = tail + 1; tail < num_nodes(); ++tail) {
        if (tail == layer_end) depth = std::max(depth, ++hops), layer_end = num_nodes();
        // The queue shows what is needed soon, and each of these loads tells the next one's place.
        if (tail + 16 < num_nodes()) {
          __builtin_prefetch(&leaving.first[input_node[tail + 16]]);
          __builtin_prefetch(leaving[input_node[tail + 12]].data());
          for (const Arc arc : leaving[input_node[tail + 8]]) {
            __builtin_prefetch(&graph.heads[arc]);
            __builtin_prefetch(&numbers[arc]);
          }
          for (const Arc arc : leaving[input_node[tail + 3]]) {
            __builtin_prefetch(&renumbered[graph.heads[arc]]);
          }
        }
        for (const Arc arc : leaving[input_node[tail]]) {
          if (!moves(arc)) continue;
          out.neighbour[slot] = number(graph.heads[arc]);
          twin[slot].tail = tail;
          moving_slots[numbers[arc]] = slot++;
        }
        out.first.push_back(slot);
      }
    }
    component_first.push_back(num_nodes());
  }

  void fill_in_rows() {
    Groups entering(num_nodes(), std::span(rows[kOut].neighbour).first(num_slots()));
    Rows& in = rows[kIn];
    in.first = std::move(entering.first);
    in.neighbour.resize(size_t{num_slots()} + kRowPadding);
    for (Slot slot = 0; slot < num_slots(); ++slot) {
      __builtin_prefetch(&twin[entering.members[std::min(slot + 16, num_slots() - 1)]]);
      Twin& arc = twin[entering.members[slot]];
      arc.in_slot = slot;
      in.neighbour[slot] = arc.tail;
    }
    out_slot = std::move(entering.members);
  }

  void find_reverse_arcs() {
    const Rows &out = rows[kOut], &in = rows[kIn];
    Table<Slot> arc_from(num_nodes(), kNone), found;
    const auto share_found = [&](Node stride) {
      found.clear();
      for (size_t node = 0; node < num_nodes(); node += stride) {
        const Slot begin = in.first[node], end = in.first[node + 1];
        for (Slot slot = begin; slot < end; ++slot) arc_from[in.neighbour[slot]] = out_slot[slot];
        for (Slot slot = out.first[node]; slot < out.first[node + 1]; ++slot) {
          found.push_back(arc_from[out.neighbour[slot]]);
        }
        for (Slot slot = begin; slot < end; ++slot) arc_from[in.neighbour[slot]] = kNone;
      }
      return 1 - static_cast<double>(std::ranges::count(found, kNone)) /
                     static_cast<double>(found.size());
    };
    // On a large graph, some of the nodes tell that it is not worth looking at all.
    if (num_slots() == 0 || (num_nodes() > 1 << 16 && share_found(61) < 0.01)) return;
    found.reserve(num_slots());
    if (share_found(1) > 0.25) reverse = std::move(found);
  }

  void copy_bounds(const Law& law) {
    for (auto& by_slot : bounds) by_slot.resize(num_slots());
    auto slot = moving_slots.begin();
    for (size_t arc = 0; arc < kinds.size(); ++arc) {
      const Interval range{law.lows[arc], law.highs[arc]};
      if (kinds[arc] != Kind::kMoving) {
        direct_bounds.push_back(range);
        continue;
      }
      bounds[kOut][*slot] = bounds[kIn][twin[*slot].in_slot] = range;
      ++slot;
    }
    for (const Node node : input_node) base_potential.push_back(law.potential[node]);
  }
};

// Calls visit(neighbour, direction, slot) for each arc at a node.
inline void for_each_arc_at(const Layout& layout, Node node, auto&& visit) {
  for (const Direction direction : {kOut, kIn}) {
    const Rows& rows = layout.rows[direction];
    for (Slot slot = rows.first[node]; slot < rows.first[node + 1]; ++slot) {
      visit(rows.neighbour[slot], direction, slot);
    }
  }
}

// Calls work(values), where values(direction, slot) are an arc's, in the fastest type that fits.
auto with_simplest_values(const Layout& layout, auto&& work) {
  constexpr int64_t kLongestTable = 1 << 14;
  const Values shared = layout.shared_values();
  const auto [low, high] = shared.range;
  if (layout.is_uniform_interval())
    return work([=](Direction, Slot) { return Uniform{shared.range}; });
  if (!shared.gapped || high - low > std::min<int64_t>(kLongestTable, 16 * layout.num_slots())) {
    return work([&](Direction direction, Slot slot) { return layout.values(direction, slot); });
  }
  std::vector<Tabled::Masses> table;
  for (int64_t x = low - 1; x <= high + 1; ++x)
    table.push_back({shared.mass_at(x), shared.mass_above(x)});
  return work([all = Tabled{shared.range, table.data()}](Direction, Slot) { return all; });
}

}  // namespace negweights
