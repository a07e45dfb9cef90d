// A chain: one state, and all the moves that keep the uniform law.
#pragma once

#include <optional>
#include <utility>
#include <variant>

#include "chains/statistics.hpp"
#include "edges/bellman_ford_search.hpp"
#include "edges/bidirectional.hpp"
#include "edges/dijkstra.hpp"
#include "edges/edge_chain.hpp"
#include "heights/heights.hpp"
#include "state/starts.hpp"

namespace negweights {

enum class Search { kBellmanFord, kDijkstra, kBidirectional };

// What one round does, in this order.
struct Round {
  bool heights = false;
  bool sweep = false;
  Rule rule = Rule::kResample;
  uint64_t steps = 0;
};

// Word is uint32_t if layout.paths_fit(kNarrowLimit), and uint64_t otherwise.
inline constexpr int64_t kNarrowLimit = int64_t{1} << 29;

template <class Word>
class Chain {
 public:
  Chain(const Layout& layout, Search search, const HeightSettings& settings)
      : state(layout), search_(search), settings_(settings) {
    rest();
  }
  Chain(const Chain&) = delete;  // the moves point into the state

  void restart(const Start& start, uint64_t seed) {
    streams_ = Streams(seed);
    clock = 0;
    counters = {};
    redrawn = 0;
    std::visit([&](const auto& kind) { apply_start(state, kind, streams_[kStartStream]); }, start);
    edges_current_ = false;
  }

  void draw_direct_arcs(uint64_t seed) { draw_direct_weights(state, Streams(seed)[kDirectStream]); }

  // With `reverse`, the time reversal of those rounds. Random steps are their own reversal.
  void run(const Round& round, uint64_t count, bool reverse, Heartbeat& heartbeat) {
    if (state.layout.num_slots() == 0) return;
    for (uint64_t i = 0; i < count; ++i) {
      if (round.heights && !reverse) move_heights(reverse, heartbeat);
      if (round.sweep || round.steps > 0) move_edges(round, reverse, heartbeat);
      if (round.heights && reverse) move_heights(reverse, heartbeat);
      heartbeat.done += round.steps == 0;
    }
  }

  Statistics statistics(Heartbeat& heartbeat) { return measure(state, lift(), heartbeat); }

  // Frees the buffers of height rounds and statistics, until they are needed again.
  void rest() {
    heights_.reset();
    lift_.reset();
    if (state.layout.num_slots() >= kLargeGraph) return_freed_pages();
  }

  State<Word> state;
  Counters counters;
  uint64_t redrawn = 0;  // tight sets drawn within the popping cap
  uint64_t clock = 0;    // the number of the next stream

 private:
  static constexpr Slot kLargeGraph = 1 << 19;  // where a round takes far longer than tidying up

  template <template <class> class Searcher>
  using EdgeChainBy = EdgeChain<Word, Searcher<Word>>;

  Lift<Word>& lift() {
    if (!lift_) lift_.emplace(state);
    return *lift_;
  }

  void move_heights(bool reverse, Heartbeat& heartbeat) {
    edges_current_ = false;
    if (!heights_) heights_.emplace(state, lift(), settings_);
    redrawn += heights_->round(streams_[clock], reverse, heartbeat);
    ++clock;
  }

  void move_edges(const Round& round, bool reverse, Heartbeat& heartbeat) {
    const bool stale = !std::exchange(edges_current_, true);
    if (stale) state.copy_weights_to_in_slots();
    const auto move = [&](auto& edges) {
      if (!edges) edges.emplace(state, counters);
      if (stale) edges->adopt_state();
      if (round.sweep) edges->sweep(streams_[clock++], reverse, heartbeat);
      edges->run(round.rule, round.steps, streams_, clock, heartbeat);
    };
    if (search_ == Search::kBellmanFord) move(by_bellman_ford_);
    if (search_ == Search::kDijkstra) move(by_dijkstra_);
    if (search_ == Search::kBidirectional) move(by_bidirectional_);
  }

  const Search search_;
  const HeightSettings settings_;
  Streams streams_{0};
  bool edges_current_ = false;  // are the copies that edge steps keep up to date?
  // Each kind of move gets its buffers when it is first used.
  std::optional<EdgeChainBy<BellmanFordSearch>> by_bellman_ford_;
  std::optional<EdgeChainBy<Dijkstra>> by_dijkstra_;
  std::optional<EdgeChainBy<Bidirectional>> by_bidirectional_;
  std::optional<Lift<Word>> lift_;
  std::optional<Heights<Word>> heights_;
};

}  // namespace negweights
