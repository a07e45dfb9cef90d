// The paper's bidirectional search: forwards from the arc's head and backwards from its tail.
#pragma once

#include <array>
#include <limits>
#include <memory>
#include <vector>

#include "base/heartbeat.hpp"
#include "edges/bucket_queue.hpp"
#include "edges/hub_paths.hpp"
#include "edges/packed_rows.hpp"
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
        sides_{Side(state, kOut, labels_), Side(state, kIn, labels_)},
        period_(kTreesPerPeriod * uint64_t{HubPaths<Word>::size(state.layout)}) {}

  // To be called whenever something other than a step has changed the state.
  void adopt_state() {
    for (Node node = 0; node < state_.potential.size(); ++node) copy_potential(node);
    if (packed_) packed_->adopt_weights();
    hub_.reset();
  }

  void adopt_weight(Slot out_slot) {
    const Layout& layout = state_.layout;
    if (packed_) packed_->adopt_weight(out_slot);
    if (hub_) hub_->forget_arc(layout.twin[out_slot].tail, layout.rows[kOut].neighbour[out_slot]);
  }

  void prefetch(Node node) const { __builtin_prefetch(&sides_[kOut].label(node)); }

  uint64_t run(Node tail, Node head, Proposal& proposal, Heartbeat& heartbeat) {
    const auto singly = [&](auto instructions) {
      const auto radius = static_cast<Word>(proposal.deficit());
      forget_labels(radius);
      begin(kOut, head, radius);
      begin(kIn, tail, radius);
      return grow<false>(proposal, instructions);
    };
    const bool unfinished =
        state_.layout.num_slots() / 4 >= state_.layout.num_nodes()
            ? with_best_instructions(singly)
            : with_best_instructions([&](auto best) { return singly(for_short_rows(best)); });
    if (unfinished) with_best_instructions([&](auto best) { grow<true>(proposal, best); });
    heartbeat.add(sides_[kOut].work + sides_[kIn].work);
    const uint64_t scanned = uint64_t{sides_[kOut].num_scanned} + sides_[kIn].num_scanned;
    surplus_ = std::max(surplus_ + scanned, kLargeSearch) - kLargeSearch;
    if (surplus_ > state_.layout.num_nodes()) [[unlikely]]
      pack_rows();
    ++recent_.searches;
    if ((recent_.scanned += scanned) > period_) [[unlikely]]
      review_hub();
    return scanned;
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
  using Packed = PackedRows<Word>;
  static constexpr uint32_t kScannedSingly = 8;  // by a side, before it turns to the packed rows
  static constexpr uint64_t kLargeSearch = 32;   // nodes
  // The hub's trees are grown anew whenever searches have scanned as much as five of them.
  static constexpr uint64_t kTreesPerPeriod = 5, kPeriodsPerTrial = 32;
  // Above any radius, and still safe to add to one.
  static constexpr Word kExhausted = std::numeric_limits<Word>::max() / 2;

  struct Effort {
    uint64_t searches = 0, scanned = 0;
  };

  struct Side {
    Side(const State<Word>& state, Direction along, Table<Label<Word>>& of_both)
        : direction(along),
          labels(of_both.data() + direction),
          first(state.layout.rows[direction].first.data()),
          neighbour(state.layout.rows[direction].neighbour.data()),
          weight(state.weights[direction].data()),
          scanned(new Node[state.layout.num_nodes()]),
          queue(size_t{state.layout.num_slots()} + 1) {}

    Label<Word>& label(Node of) const { return labels[2 * size_t{of}]; }
    uint32_t degree(Node of) const { return first[of + 1] - first[of]; }

    Direction direction;
    Label<Word>* labels;
    const Slot* first;
    const Node* neighbour;
    const Word* weight;
    std::unique_ptr<Node[]> scanned;
    uint32_t num_scanned = 0;
    Node node = 0;      // to be scanned next
    Word reach = 0;     // its distance; all nearer nodes are scanned
    uint64_t work = 0;  // arcs scanned, that node's included
    Word to_hub = 0;    // the shortest way found through the hub's tree
    uint32_t num_more = 0;
    BucketQueue<Word> queue;
    std::array<Node, Packed::kMostRows - 1> more;  // to be scanned with `node`, and as far away
  };

  // Keeping the copy slows each step a little, so it is made only once searches have been large.
  [[gnu::noinline]] void pack_rows() {
    surplus_ = 0;
    if (!packed_ && Packed::suit(state_.layout)) packed_ = std::make_unique<Packed>(state_);
  }

  // A trial begins with a period without the hub, which then stays while it halves the scans.
  [[gnu::noinline]] void review_hub() {
    const Effort last = std::exchange(recent_, {});
    if (!HubPaths<Word>::suit(state_.layout)) return;
    Effort& sum = hub_ ? with_hub_ : without_hub_;
    sum = {sum.searches + last.searches, sum.scanned + last.scanned};
    const bool pays =
        hub_ && 2 * sum.scanned * without_hub_.searches < without_hub_.scanned * sum.searches;
    const uint64_t phase = periods_++ % kPeriodsPerTrial;
    if (phase + 1 == kPeriodsPerTrial) with_hub_ = without_hub_ = {};
    if (phase + 1 == kPeriodsPerTrial || (phase > 0 && !pays)) return hub_.reset();
    if (!hub_) hub_ = std::make_unique<HubPaths<Word>>(state_);
    hub_->grow_from(sides_[last_].node);
  }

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
    side.to_hub = kExhausted;
    side.num_scanned = side.num_more = 0;
    side.work = side.degree(node);
  }

  // The sides take turns, which is easy to predict, unless one has done twice the other's work.
  // True if the rest is left to the packed rows.
  template <bool kPacked>
  bool grow(Proposal& proposal, auto instructions) {
    auto radius = static_cast<Word>(proposal.deficit());
    const uint32_t most_scanned = packed_ && !kPacked ? kScannedSingly : kNone;
    const auto turn = [&](Side& side, const Side& far) {
      last_ = side.direction;
      const Row<Word> row = kPacked ? visit_all(side) : visit(side, side.node);
      radius = scan(side, far, row, radius, proposal, instructions);
      if (const Word through = side.to_hub + far.to_hub; through < radius) {
        proposal.refute(signed_value(through));
        radius = static_cast<Word>(proposal.deficit());
      }
      if (radius == 0 || !advance(side)) return false;
      if (kPacked) take_more(side);
      if (!kPacked) prefetch_row(side.neighbour, side.weight, side.first[side.node], instructions);
      return side.reach + far.reach < radius;
    };
    Side &out = sides_[kOut], &in = sides_[kIn];
    while (out.num_scanned <= most_scanned) {
      if (out.work <= 2 * in.work && !turn(out, in)) return false;
      if (in.work <= 2 * out.work && !turn(in, out)) return false;
    }
    return true;
  }

  // False if no node is left.
  bool advance(Side& side) {
    while (const auto* entry = side.queue.pop()) {
      if (entry->key != distance(side, entry->node)) continue;
      side.node = entry->node;
      side.reach = entry->key;
      side.work += side.degree(side.node);
      return true;
    }
    side.reach = kExhausted;
    return false;
  }

  // Takes further nodes of the same distance. Their rows arrive while the other side scans.
  void take_more(Side& side) {
    if (side.degree(side.node) > Packed::kLongestRow) return;
    packed_->prefetch(side.direction, side.first[side.node]);
    while (side.num_more < side.more.size()) {
      const Node node = side.queue.next_with_key(side.reach);
      if (node == kNone || side.degree(node) > Packed::kLongestRow) break;
      side.queue.pop();
      const bool current = distance(side, node) == side.reach;
      side.more[side.num_more] = node;
      side.num_more += current;
      side.work += current * side.degree(node);
      packed_->prefetch(side.direction, current * side.first[node]);
    }
  }

  Row<Word> visit(Side& side, Node node) {
    side.scanned[side.num_scanned++] = node;
    return {side.neighbour + side.first[node], side.weight + side.first[node], side.degree(node),
            side.reach + side.label(node).potential};
  }

  Row<Word> visit_all(Side& side) {
    if (side.degree(side.node) > Packed::kLongestRow) return visit(side, side.node);
    const auto unpack = [&](Node node) {
      const Row<Word> row = visit(side, node);
      packed_->unpack(side.direction, side.first[node], row.size, row.base);
    };
    unpack(side.node);
    while (side.num_more > 0) unpack(side.more[--side.num_more]);
    return packed_->take_unpacked();
  }

  // A node within the other side's reach of the radius can be left out: a short path through it
  // would have reached this side's node from the other end already.
  Word scan(Side& side, const Side& far, const Row<Word>& row, Word radius, Proposal& proposal,
            auto instructions) {
    Label<Word>* own = side.labels;
    const Label<Word>* other = far.labels;
    const Word zero = zero_;
    const RowScan<Word, 2> arcs{row.neighbour, row.weight, own, row.base, zero, radius - far.reach};
    const auto improve = [&](size_t next, Word length) {
      if (const Word through = length + (other[2 * next].distance - zero); through < radius)
          [[unlikely]] {
        proposal.refute(signed_value(through));
        radius = static_cast<Word>(proposal.deficit());
        if (radius == 0) return false;
      }
      own[2 * next].distance = zero + length;
      if (!std::same_as<decltype(instructions), Avx2InFours> && hub_) {
        const Word rest =
            hub_->length(side.direction, static_cast<Node>(next), own[2 * next].potential);
        side.to_hub = std::min<Word>(side.to_hub, length + rest);
      }
      __builtin_prefetch(side.first + next);
      side.queue.push(length, static_cast<Node>(next));
      return true;
    };
    arcs.for_each_improving(0, row.size, instructions, improve);
    return radius;
  }

  State<Word>& state_;
  Table<Label<Word>> labels_;  // by node and direction
  std::array<Side, 2> sides_;
  std::unique_ptr<Packed> packed_;
  std::unique_ptr<HubPaths<Word>> hub_;
  const uint64_t period_;
  uint64_t periods_ = 0;
  Effort recent_, with_hub_, without_hub_;  // in this period, and in this trial
  uint64_t surplus_ = 0;  // the nodes that recent searches scanned beyond kLargeSearch each
  Word zero_ = 0;
  Node renewed_ = 0;
  uint32_t last_ = kOut;
};

}  // namespace negweights
