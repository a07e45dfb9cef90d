// The paper's chains: pick an arc, propose a weight, search for a negative cycle, repair.
#pragma once

#include <array>
#include <optional>

#include "base/heartbeat.hpp"
#include "edges/proposal.hpp"
#include "edges/tiles.hpp"
#include "state/potential.hpp"

namespace negweights {

struct Counters {
  uint64_t steps = 0, accepted = 0, resamples = 0, scanned = 0;
};

struct TracedStep {
  int64_t proposal, least, weight;
};

template <class Word, class Search>
class EdgeChain {
 public:
  EdgeChain(State<Word>& state, Counters& counters)
      : state_(state), counters_(counters), search_(state) {}

  // To be called after a start or a height round, and before any step.
  void adopt_state() { search_.adopt_state(); }

  void run(Rule rule, uint64_t steps, const Streams& streams, uint64_t& clock,
           Heartbeat& heartbeat) {
    for_each_step(steps, streams, clock, heartbeat,
                  [&](Slot slot, Stream& stream) { update(rule, slot, stream, heartbeat); });
  }

  // Each step takes the stream numbered `clock`, so a run may be cut and resumed anywhere.
  void for_each_step(uint64_t steps, const Streams& streams, uint64_t& clock, Heartbeat& heartbeat,
                     auto&& step) {
    while (steps > 0) {
      const auto batch = std::span(upcoming_).first(std::min<uint64_t>(steps, upcoming_.size()));
      prepare(batch, streams, clock);
      for (Upcoming& next : batch) {
        step(next.slot, next.stream);
        ++clock, ++heartbeat.done, --steps;
        heartbeat.tick(kWorkOfStep);
      }
    }
  }

  // Resamples every arc once. Unlike random picks it misses no arc, and it too is reversible.
  void sweep(Stream stream, Heartbeat& heartbeat) {
    if (!tiles_) tiles_.emplace(state_.layout);
    tiles_->for_each_arc(stream, [&](Slot slot) {
      update(Rule::kResample, slot, stream, heartbeat);
      heartbeat.tick(kWorkOfStep);
    });
  }

  // Gives the arc the weight choose(least), where least = max(floor, -dist(head, tail)).
  void update_from_least(Slot slot, int64_t floor, Heartbeat& heartbeat, auto&& choose) {
    const int64_t gradient = gradient_of(slot);
    Stream unused;
    Proposal lightest(Rule::kMinCycle, Values{{floor, floor}}, gradient, unused);
    const bool searched = search(slot, lightest, heartbeat);
    const int64_t weight = choose(lightest.weight());
    if (searched) search_.repair(static_cast<Word>(std::max<int64_t>(gradient - weight, 0)));
    set_weight(slot, weight);
  }

  // Gives the same weight as `update`. Only `reject` has a proposal apart from that weight.
  TracedStep traced_update(Rule rule, Slot slot, Stream& stream, Heartbeat& heartbeat) {
    const Values values = state_.layout.values(kOut, slot);
    TracedStep step{};
    update_from_least(slot, values.range.low, heartbeat, [&](int64_t least) {
      Proposal proposal(rule, values, 0, stream);
      if (proposal.weight() < least) proposal.refute(-least);
      const bool accepted = proposal.conclude();
      count(proposal, accepted);
      const int64_t old = signed_value(state_.weights[kOut][slot]);
      step = {proposal.weight(), least, accepted ? proposal.weight() : old};
      return step.weight;
    });
    return step;
  }

 private:
  static constexpr uint64_t kWorkOfStep = 8;

  struct Upcoming {
    Stream stream;
    Slot slot;
  };

  // The arcs of the coming steps do not depend on the state, so their cache misses can overlap.
  void prepare(std::span<Upcoming> batch, const Streams& streams, uint64_t clock) const {
    const Layout& layout = state_.layout;
    for (Upcoming& next : batch) {
      next.stream = streams[clock++];
      next.slot = static_cast<Slot>(next.stream.below(layout.num_slots()));
      __builtin_prefetch(&layout.moving_slots[next.slot]);
    }
    for (Upcoming& next : batch) {
      next.slot = layout.moving_slots[next.slot];
      __builtin_prefetch(&layout.twin[next.slot]);
      if (!layout.reverse.empty()) __builtin_prefetch(&layout.reverse[next.slot]);
      __builtin_prefetch(&layout.rows[kOut].neighbour[next.slot]);
      __builtin_prefetch(&state_.weights[kOut][next.slot]);
    }
    for (const Upcoming& next : batch) {
      const auto [tail, in_slot] = layout.twin[next.slot];
      const Slot reverse = layout.reverse_of(next.slot);
      const Node head = layout.rows[kOut].neighbour[next.slot];
      if (reverse != kNone) __builtin_prefetch(&state_.weights[kOut][reverse]);
      __builtin_prefetch(&state_.potential[tail]);
      __builtin_prefetch(&state_.potential[head]);
      if constexpr (requires { search_.prefetch(tail); })
        search_.prefetch(tail), search_.prefetch(head);
      __builtin_prefetch(&state_.weights[kIn][in_slot]);
      const Slot forward = layout.rows[kOut].first[head], backward = layout.rows[kIn].first[tail];
      __builtin_prefetch(&layout.rows[kOut].neighbour[forward]);
      __builtin_prefetch(&state_.weights[kOut][forward]);
      __builtin_prefetch(&layout.rows[kIn].neighbour[backward]);
      __builtin_prefetch(&state_.weights[kIn][backward]);
    }
  }

  [[gnu::always_inline]] void update(Rule rule, Slot slot, Stream& stream, Heartbeat& heartbeat) {
    Proposal proposal(rule, state_.layout.values(kOut, slot), gradient_of(slot), stream);
    const bool searched = search(slot, proposal, heartbeat);
    const bool accepted = proposal.conclude();
    if (searched) search_.repair(static_cast<Word>(proposal.deficit()));
    if (accepted) set_weight(slot, proposal.weight());
    count(proposal, accepted);
  }

  void count(const Proposal& proposal, bool accepted) {
    ++counters_.steps;
    counters_.accepted += accepted;
    counters_.resamples += proposal.resamples();
  }

  // Refutes the proposal until it is acceptable. True if that took a search, which awaits repair.
  [[gnu::always_inline]] bool search(Slot slot, Proposal& proposal, Heartbeat& heartbeat) {
    const Layout& layout = state_.layout;
    const Node tail = layout.twin[slot].tail, head = layout.rows[kOut].neighbour[slot];
    if (const Slot reverse = layout.reverse_of(slot);
        Search::kTriesReverseArc && reverse != kNone) {
      proposal.offer_first(signed_value(state_.weights[kOut][reverse]) +
                           state_.gradient(tail, head));
    }
    if (proposal.deficit() == 0) return false;
    counters_.scanned += search_.run(tail, head, proposal, heartbeat);
    return true;
  }

  int64_t gradient_of(Slot slot) const {
    return state_.gradient(state_.layout.twin[slot].tail, state_.layout.rows[kOut].neighbour[slot]);
  }

  void set_weight(Slot slot, int64_t weight) {
    state_.set_weight(slot, weight);
    search_.adopt_weight(slot);
  }

  State<Word>& state_;
  Counters& counters_;
  Search search_;
  std::array<Upcoming, 64> upcoming_;
  std::optional<Tiles> tiles_;
};

}  // namespace negweights
