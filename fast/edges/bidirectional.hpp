// The paper's bidirectional search: forwards from the arc's head and backwards from its tail.
#pragma once

#include <array>
#include <limits>
#include <memory>
#include <vector>

#include "base/heartbeat.hpp"
#include "edges/bucket_queue.hpp"
#include "edges/proposal.hpp"
#include "state/potential.hpp"
#include "state/row_scan.hpp"

namespace negweights {

// See Dijkstra for the two calls.
template <class Word>
class Bidirectional {
 public:
  static constexpr bool kTriesReverseArc = true;

  explicit Bidirectional(State<Word>& state)
      : state_(state),
        labels_(2 * size_t{state.layout.num_nodes()}),
        sides_{Side(state, kOut, labels_), Side(state, kIn, labels_)} {}

  // To be called whenever something other than `repair` has changed the potential.
  void adopt_potential() {
    for (Node node = 0; node < state_.potential.size(); ++node) copy_potential(node);
  }

  uint64_t run(Node tail, Node head, Proposal& proposal, Heartbeat& heartbeat) {
    const auto search = [&](auto instructions) {
      auto radius = static_cast<Word>(proposal.deficit());
      forget_labels(radius);
      begin(kOut, head, radius);
      begin(kIn, tail, radius);
      Side *side, *far;
      do {
        const bool inwards = sides_[kIn].work < sides_[kOut].work;
        side = inwards ? &sides_[kIn] : &sides_[kOut];
        far = inwards ? &sides_[kOut] : &sides_[kIn];
        radius = scan(*side, *far, radius, proposal, instructions);
        if (radius == 0) break;
        advance(*side, instructions);
      } while (side->reach + far->reach < radius);
      last_ = side == &sides_[kIn];
      heartbeat.add(sides_[kOut].work + sides_[kIn].work);
      return uint64_t{sides_[kOut].num_scanned} + sides_[kIn].num_scanned;
    };
    if (state_.layout.num_slots() / 4 >= state_.layout.num_nodes()) {
      return with_best_instructions(search);
    }
    return with_best_instructions([&](auto best) { return search(for_short_rows(best)); });
  }

  void repair(Word deficit) {
    if (deficit == 0) return;
    // The side that scanned last pruned by the other side's reach, so that is the other's share.
    std::array<Word, 2> shares;
    shares[last_ ^ 1] = std::min(deficit, sides_[last_ ^ 1].reach);
    shares[last_] = deficit - shares[last_ ^ 1];
    for (const Direction direction : {kOut, kIn}) {
      const Side& side = sides_[direction];
      const Word share = shares[direction];
      for (const Node node : std::span(side.scanned.get(), side.num_scanned)) {
        const Word shift = share - std::min<Word>(share, distance(side, node));
        state_.potential[node] += direction == kOut ? -shift : shift;
        copy_potential(node);
      }
    }
  }

 private:
  // Above any radius, and still safe to add to one.
  static constexpr Word kExhausted = std::numeric_limits<Word>::max() / 2;

  struct Side {
    Side(const State<Word>& state, Direction direction, Table<Label<Word>>& of_both)
        : labels(of_both.data() + direction),
          first(state.layout.rows[direction].first.data()),
          neighbour(state.layout.rows[direction].neighbour.data()),
          weight(state.weights[direction].data()),
          scanned(new Node[state.layout.num_nodes()]),
          queue(size_t{state.layout.num_slots()} + 1) {}

    Label<Word>& label(Node of) const { return labels[2 * size_t{of}]; }

    Label<Word>* labels;
    const Slot* first;
    const Node* neighbour;
    const Word* weight;
    std::unique_ptr<Node[]> scanned;
    uint32_t num_scanned = 0;
    Node node = 0;      // to be scanned next
    Word reach = 0;     // its distance; all nearer nodes are scanned
    uint64_t work = 0;  // arcs scanned, that node's included
    BucketQueue<Word> queue;
  };

  Word distance(const Side& side, Node node) const { return side.label(node).distance - zero_; }

  // Under the negated potential, a backward scan is the same loop as a forward one.
  void copy_potential(Node node) {
    sides_[kOut].label(node).potential = state_.potential[node];
    sides_[kIn].label(node).potential = -state_.potential[node];
  }

  // Lowering zero_ puts all distances beyond the radius at once. Renewing one node's each time
  // keeps them within n radii of zero_, which is too close to wrap around.
  void forget_labels(Word radius) {
    renewed_ = renewed_ + 1 == state_.potential.size() ? 0 : renewed_ + 1;
    sides_[kOut].label(renewed_).distance = sides_[kIn].label(renewed_).distance = zero_;
    zero_ -= radius;
  }

  void begin(Direction direction, Node node, Word radius) {
    Side& side = sides_[direction];
    side.queue.reset(radius);
    side.label(node).distance = zero_;
    side.node = node;
    side.reach = 0;
    side.num_scanned = 0;
    side.work = side.first[node + 1] - side.first[node];
  }

  void advance(Side& side, auto instructions) {
    while (const auto* entry = side.queue.pop()) {
      if (entry->key != distance(side, entry->node)) continue;
      side.node = entry->node;
      side.reach = entry->key;
      side.work += side.first[side.node + 1] - side.first[side.node];
      prefetch_row(side.neighbour, side.weight, side.first[side.node], instructions);
      return;
    }
    side.reach = kExhausted;
  }

  // A node within the other side's reach of the radius can be left out: a short path through it
  // would have reached this side's node from the other end already.
  Word scan(Side& side, const Side& far, Word radius, Proposal& proposal, auto instructions) {
    side.scanned[side.num_scanned++] = side.node;
    Label<Word>* own = side.labels;
    const Label<Word>* other = far.labels;
    const Word base = side.reach + side.label(side.node).potential, zero = zero_;
    const RowScan<Word, 2> row{side.neighbour, side.weight, own, base, zero, radius - far.reach};
    const auto improve = [&](size_t next, Word length) {
      if (const Word through = length + (other[2 * next].distance - zero); through < radius)
          [[unlikely]] {
        proposal.refute(signed_value(through));
        radius = static_cast<Word>(proposal.deficit());
        if (radius == 0) return false;
      }
      own[2 * next].distance = zero + length;
      __builtin_prefetch(side.first + next);
      side.queue.push(length, static_cast<Node>(next));
      return true;
    };
    row.for_each_improving(side.first[side.node], side.first[side.node + 1], instructions, improve);
    return radius;
  }

  State<Word>& state_;
  Table<Label<Word>> labels_;  // by node and direction
  std::array<Side, 2> sides_;
  Word zero_ = 0;
  Node renewed_ = 0;
  uint32_t last_ = kOut;
};

}  // namespace negweights
