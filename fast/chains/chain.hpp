// A chain: one state, and all the moves that keep the uniform law.
#pragma once

#include <optional>
#include <utility>
#include <variant>

#include "chains/buffer_pool.hpp"
#include "chains/link_steps.hpp"
#include "chains/statistics.hpp"
#include "chains/valley.hpp"
#include "edges/bellman_ford_search.hpp"
#include "edges/bidirectional.hpp"
#include "edges/dijkstra.hpp"
#include "edges/edge_chain.hpp"
#include "state/starts.hpp"

namespace negweights {

enum class Search { kBellmanFord, kDijkstra, kBidirectional };

using Start = std::variant<MaxStart, ConstantStart, UniformStart, ValleyStart, GivenStart>;

// What one round does. Height rounds are pinned or rooted, and a sweep over the arcs follows every
// other one.
struct Round {
  bool heights = false;
  bool sweep = false;
  Rule rule = Rule::kResample;
  uint64_t steps = 0;
  bool links = false;  // every round ends in link steps
  int passes = 1;  // over the districts. With several, one round in four is pinned, else one in two
};

// Word is uint32_t if layout.paths_fit(kNarrowLimit), and uint64_t otherwise.
inline constexpr int64_t kNarrowLimit = int64_t{1} << 29;

template <class Word>
class Chain {
 public:
  Chain(const Layout& layout, Search search)
      : state(layout), search_(search), pool_(std::make_shared<BufferPool<Word>>(layout)) {
    trim_heap();  // of what making the layout left behind
  }
  Chain(const Chain&) = delete;  // the moves point into the state

  // The other chain has the same layout.
  void share_buffers_with(const Chain& other) { pool_ = other.pool_; }

  void restart(const Start& start, uint64_t seed) {
    streams_ = Streams(seed);
    clock = 0;
    counters = {};
    std::visit([&](const auto& kind) { apply_start(state, kind, streams_[kStartStream]); }, start);
    edges_current_ = potential_is_heights_ = false;
  }

  void draw_direct_arcs(uint64_t seed) { draw_direct_weights(state, Streams(seed)[kDirectStream]); }

  // Goes on from where a chain on the same graph stands, under this one's odds.
  void take_over(const Chain& other, uint64_t seed) {
    state.weights[kOut] = other.state.weights[kOut];
    state.potential = other.state.potential;
    streams_ = Streams(seed);
    clock = 0;
    edges_current_ = potential_is_heights_ = false;
  }

  // With `reverse`, the time reversal of those rounds. Random steps are their own reversal.
  void run(const Round& round, uint64_t count, bool reverse, Heartbeat& heartbeat) {
    if (state.layout.num_slots() == 0) return;
    potential_is_heights_ = false;
    const uint64_t first = clock;
    for (uint64_t i = 0; i < count; ++i) {
      if (!round.heights && !round.sweep && !round.links) {
        with_edges(
            [&](auto& edges) { edges.run(round.rule, round.steps, streams_, clock, heartbeat); });
        continue;
      }
      const uint64_t number = first + (reverse ? count - 1 - i : i);
      const bool sweep = round.sweep && (number % 2 == 0 || !round.heights);
      if (round.links && reverse) step_on_links(heartbeat);
      if (sweep && reverse) sweep_edges(heartbeat);
      if (round.heights) move_heights(number, round.passes, reverse, heartbeat);
      if (sweep && !reverse) sweep_edges(heartbeat);
      if (round.links && !reverse) step_on_links(heartbeat);
      ++clock, ++heartbeat.done;
    }
  }

  // The number of negative arcs after one more round, with the direct arcs drawn anew.
  int64_t count_negative(const Round& round, Heartbeat& heartbeat) {
    run(round, 1, false, heartbeat);
    if (!state.direct_weights.empty())
      draw_direct_weights(state, streams_[kDirectStream - ++redraws_]);
    heartbeat.tick(state.direct_weights.size());
    const auto moving = std::span(state.weights[kOut]).first(state.layout.num_slots());
    return std::ranges::count_if(moving, [](Word weight) { return signed_value(weight) < 0; }) +
           std::ranges::count_if(state.direct_weights, [](int64_t weight) { return weight < 0; });
  }

  Statistics statistics(Heartbeat& heartbeat) {
    if (potential_is_heights_) {
      heights.assign(state.potential.begin(), state.potential.end());
    } else {
      heights.assign(state.layout.num_nodes(), 0);
      pool_->lend([&](auto& buffers) { buffers.lift.from_all(state, heights, heartbeat); });
    }
    return measure(state, heights);
  }

  // A dissection sweep has written the weights, and their heights as the potential.
  void adopt_lane() { edges_current_ = false, potential_is_heights_ = true; }

  // Frees the buffers of height rounds and statistics, until they are needed again.
  void rest() {
    pool_->free_idle();
    heights = {};
    trim_heap();
  }

  // The same steps as `run` makes, each told to `note`.
  void trace(Rule rule, uint64_t steps, Heartbeat& heartbeat, auto&& note) {
    if (state.layout.num_slots() == 0) return;
    potential_is_heights_ = false;
    with_edges([&](auto& edges) {
      edges.for_each_step(steps, streams_, clock, heartbeat, [&](Slot slot, Stream& stream) {
        note(slot, edges.traced_update(rule, slot, stream, heartbeat));
      });
    });
  }

  State<Word> state;
  Counters counters;
  std::vector<Word> heights;  // as of the last statistics
  uint64_t clock = 0;         // the number of the next stream

 private:
  static constexpr Slot kLargeGraph = 1 << 19;  // where a round takes far longer than tidying up
  static constexpr uint64_t kEarlyRounds = 16;
  static constexpr uint64_t kSweepStreams = uint64_t{1} << 63, kLinkStreams = uint64_t{3} << 61;

  template <template <class> class Searcher>
  using EdgeChainBy = EdgeChain<Word, Searcher<Word>>;

  void trim_heap() const {
    if (state.layout.num_slots() >= kLargeGraph) return_freed_pages();
  }

  void move_heights(uint64_t number, int passes, bool reverse, Heartbeat& heartbeat) {
    edges_current_ = false;
    const Tuning& tuning = pool_->tuning(heartbeat);  // before the buffers take room
    pool_->lend([&](auto& buffers) {
      Heights<Word>& sampler = buffers.heights(tuning.spacing);
      if (number % (passes == 1 ? 2 : 4) != 0) {
        return sampler.rooted_round(state, tuning.districts, passes, streams_[clock], reverse,
                                    heartbeat);
      }
      // A graph that needs many rounds needs many sweeps, and gains little from the lifts between.
      // One that is mostly paths is known to need them.
      const bool is_thin = state.layout.num_slots() < size_t{3} * state.layout.num_nodes();
      sampler.pinned_round(state, number < kEarlyRounds && !is_thin ? 1 : 3, streams_[clock],
                           heartbeat);
    });
  }

  void sweep_edges(Heartbeat& heartbeat) {
    with_edges([&](auto& edges) { edges.sweep(streams_[kSweepStreams + clock], heartbeat); });
  }

  void step_on_links(Heartbeat& heartbeat) {
    edges_current_ = false;
    if (!by_links_) by_links_.emplace(state);
    counters.scanned += by_links_->run(streams_[kLinkStreams + clock], heartbeat);
  }

  void with_edges(auto&& work) {
    const bool stale = !std::exchange(edges_current_, true);
    if (stale) state.copy_weights_to_in_slots();
    const auto move = [&](auto& edges) {
      if (!edges) edges.emplace(state, counters);
      if (stale) edges->adopt_state();
      work(*edges);
    };
    if (search_ == Search::kBellmanFord) move(by_bellman_ford_);
    if (search_ == Search::kDijkstra) move(by_dijkstra_);
    if (search_ == Search::kBidirectional) move(by_bidirectional_);
  }

  const Search search_;
  std::shared_ptr<BufferPool<Word>> pool_;
  Streams streams_{0};
  uint64_t redraws_ = 0;
  bool edges_current_ = false;  // are the copies that edge steps keep up to date?
  bool potential_is_heights_ = false;
  // Each kind of move gets its buffers when it is first used.
  std::optional<EdgeChainBy<BellmanFordSearch>> by_bellman_ford_;
  std::optional<EdgeChainBy<Dijkstra>> by_dijkstra_;
  std::optional<EdgeChainBy<Bidirectional>> by_bidirectional_;
  std::optional<LinkSteps<Word>> by_links_;
};

}  // namespace negweights
