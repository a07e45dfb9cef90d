// Prints a digest of each of many seeded results of the core. No platform may change any of them.
#include <bit>
#include <cinttypes>
#include <cstdio>
#include <string>
#include <vector>

#include "chains/chain.hpp"
#include "dissection/dissection.hpp"
#include "exact/exact_sampling.hpp"

using namespace negweights;

namespace {

Heartbeat heartbeat([](uint64_t) {});

struct Arcs {
  std::string name;
  Node num_nodes;
  std::vector<Node> tails, heads;

  Graph graph() const { return {num_nodes, tails, heads}; }
};

Arcs cycle_with_chords(Node num_nodes, Arc chords) {
  Arcs arcs{"cycle " + std::to_string(num_nodes) + "+" + std::to_string(chords), num_nodes, {}, {}};
  Stream stream = Streams(1)[0];
  const auto below = [&](Node bound) { return static_cast<Node>(stream.below(bound)); };
  for (Arc arc = 0; arc < num_nodes + chords; ++arc) {
    const Node tail = arc < num_nodes ? arc : below(num_nodes);
    arcs.tails.push_back(tail);
    arcs.heads.push_back((tail + 1 + (arc < num_nodes ? 0 : below(num_nodes - 1))) % num_nodes);
  }
  return arcs;
}

template <class Numbers>
void print(const std::string& name, const Numbers& numbers) {
  uint64_t digest = 0;
  for (const auto number : numbers) digest = splitmix64(digest, std::bit_cast<uint64_t>(number));
  std::printf("%016" PRIx64 " %s\n", digest, name.c_str());
}

std::string name_of(const Arcs& arcs, const Domain& domain) {
  std::string name = " on " + arcs.name + " in";
  for (const auto& [low, high] : domain.intervals()) {
    name += " " + std::to_string(low) + ".." + std::to_string(high);
  }
  return name;
}

template <class Word, size_t kLanes>
void sweep_from_a_valley(const Layout& layout, const std::string& where) {
  const std::optional<Dissection> tree = Dissection::of(layout, 3000, heartbeat);
  if (!tree) return;
  Chain<Word> chain(layout, Search::kBidirectional);
  chain.restart(ValleyStart{false}, 7);
  const std::array states{&chain.state};
  LaneChains<Word, kLanes> lanes(*tree);
  lanes.load(states);
  for (const bool reverse : {false, true}) lanes.sweep(2, reverse, heartbeat);
  lanes.store(states, heartbeat);
  std::vector<int64_t> weights(layout.num_input_arcs());
  chain.state.export_weights(weights);
  print("sweeps in " + std::to_string(kLanes) + " lanes" + where, weights);
}

template <class Word>
void run_chains(const Layout& layout, const std::string& where) {
  const auto run = [&](const std::string& name, Search search, const Round& round, uint64_t count) {
    Chain<Word> chain(layout, search);
    chain.restart(UniformStart{}, 7);
    chain.run(round, count, false, heartbeat);
    chain.run(round, count, true, heartbeat);
    std::vector<int64_t> weights(layout.num_input_arcs());
    chain.state.export_weights(weights);
    print(name + where, weights);
    const Statistics seen = chain.statistics(heartbeat);
    print("statistics of " + name + where,
          std::array{seen.mean_weight, seen.negative_fraction, seen.height_spread});
  };
  run("reject", Search::kBellmanFord, {.rule = Rule::kReject, .steps = 2000}, 1);
  run("resample", Search::kBidirectional, {.rule = Rule::kResample, .steps = 5000}, 1);
  run("min-cycle", Search::kDijkstra, {.rule = Rule::kMinCycle, .steps = 2000}, 1);
  run("heights", Search::kBidirectional, {.heights = true}, 6);
  run("deep heights", Search::kBidirectional, {.heights = true, .passes = 2}, 4);
  run("heights+sweeps", Search::kBidirectional, {.heights = true, .sweep = true}, 4);
  sweep_from_a_valley<Word, 2>(layout, where);
  sweep_from_a_valley<Word, 4>(layout, where);
  sweep_from_a_valley<Word, 8>(layout, where);
}

void sample_exactly(const Arcs& arcs, const ArcMasses& masses, const std::string& where) {
  const ExactSampler sampler(arcs.graph(), masses, {true, kUnlimited, 2e7, 1e9}, heartbeat);
  print("exact plan" + where, std::array{sampler.setup_work, sampler.sample_work});
  if (sampler.obstacle) return;
  std::vector<int64_t> rows(3 * sampler.arcs.size());
  sampler.draw(7, 3, rows.data(), heartbeat);
  print("exact samples" + where, rows);
}

template <class Method>
void count(const Skeleton& skeleton, const std::string& name) {
  Method method(skeleton);
  print("estimate for " + name, std::array{method.estimate().work});
  print(name, method.count(Modulus(primes(1)[0]), heartbeat));
}

}  // namespace

int main() {
  const std::vector<Domain> domains{Domain({{-1, 1}}), Domain({{-100, 100}}), Domain({{-40, 9}}),
                                    Domain({{-5, -2}, {1, 1}, {4, 6}}),
                                    Domain({{-(int64_t{1} << 33), int64_t{1} << 32}})};
  for (const Domain& domain : domains) {
    for (const Arcs& arcs :
         {cycle_with_chords(300, 2700), cycle_with_chords(400, 20), cycle_with_chords(40, 3000)}) {
      for (const double odds : {1.0, 2.5}) {
        const Layout layout(arcs.graph(), {domain, odds});
        const auto run =
            layout.paths_fit(kNarrowLimit) ? run_chains<uint32_t> : run_chains<uint64_t>;
        run(layout, (odds == 1 ? "" : " with odds") + name_of(arcs, domain));
      }
    }
    for (const Arcs& arcs :
         {cycle_with_chords(200, 0), cycle_with_chords(20, 1), cycle_with_chords(4, 30)}) {
      sample_exactly(arcs, {domain, {}}, name_of(arcs, domain));
      sample_exactly(arcs, {domain, {5, 2}}, " with odds" + name_of(arcs, domain));
    }
  }
  const Arcs block = cycle_with_chords(6, 8);
  std::vector<ArcMasses::Range> ranges;
  for (int64_t arc = 0; arc < 14; ++arc) ranges.push_back({arc % 3 - 3, arc % 4});
  const ArcMasses bounded(ranges, {3, 1});
  sample_exactly(block, bounded, " with bounds");
  for (const ArcMasses& masses : {ArcMasses(domains[0], {}), ArcMasses(domains[3], {}), bounded}) {
    const Skeleton skeleton(block.graph(), masses, {.marked = 0});
    count<HeightSum>(skeleton, "sum over heights" + name_of(block, masses.domain));
    count<Elimination>(skeleton, "elimination" + name_of(block, masses.domain));
  }
}
