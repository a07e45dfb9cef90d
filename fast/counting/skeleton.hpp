// A block as the counting methods see it: each chain of arcs in series is one link, and all links
// from one node to another are one bundle. A bundle weighs as much as its lightest link.
#pragma once

#include <algorithm>
#include <bit>
#include <map>
#include <span>
#include <vector>

#include "base/domain.hpp"
#include "base/graph.hpp"
#include "base/heartbeat.hpp"
#include "counting/cost.hpp"
#include "counting/modulus.hpp"

namespace negweights {

// What to count. The block is not a plain cycle unless an arc is marked or chains are kept.
struct Question {
  bool strict = false;  // count the weightings whose cycles are all positive
  // Leave this arc without a weight. The answer is then a list whose sum up to x - floor() is the
  // count with weight x on the arc, for each x in the domain.
  Arc marked = kNone;
  bool keep_chains = false;
};

// For each x, the number of a bundle's weightings in which it weighs at least x.
struct TailCounts {
  int64_t first;
  std::vector<Residue> counts;  // constant before the first entry, and after the last

  Residue at_least(int64_t x) const {
    return counts[static_cast<size_t>(std::clamp<int64_t>(x - first, 0, std::ssize(counts) - 1))];
  }
};

// So many primes have a product above any count on the block.
inline size_t primes_needed(const Graph& block, const Domain& domain) {
  // A domain's size to the fourth power wastes less in rounding up to whole bits.
  const auto size = static_cast<uint64_t>(domain.size());
  const uint64_t quarter_bits =
      size < 1 << 16 ? std::bit_width(size * size * size * size) : 4 * std::bit_width(size);
  return quarter_bits * block.num_arcs() / (4 * kBitsPerPrime) + 1;
}

class Skeleton {
 public:
  struct Link {
    uint32_t length = 0;  // its arcs that have no weight yet
    int64_t offset = 0;   // what the others weigh

    auto operator<=>(const Link&) const = default;
  };
  // Bundles of one kind have the same tail counts.
  struct Kind {
    std::map<Link, uint32_t> links;  // how many there are of each
    bool marked = false;

    uint32_t longest() const { return links.empty() ? 1 : links.rbegin()->first.length; }
    // Spelt out, since libc++ 16 has no <=> for a map.
    bool operator==(const Kind&) const = default;
    bool operator<(const Kind& other) const {
      return links != other.links ? links < other.links : marked < other.marked;
    }
  };
  struct Bundle {
    Node tail, head;
    uint32_t kind;
  };

  Domain domain;
  Question question;
  Node num_nodes = 0, marked_tail = kNone, marked_head = kNone;
  std::vector<Bundle> bundles;
  std::vector<Kind> kinds;
  // No path weighs `reach` or more below zero. So heights differ by less, and a greater weight
  // acts just as `reach` does: `ceiling` stands for all weights from there up.
  int64_t reach, ceiling;

  static bool can_hold(const Graph& block, const Domain& values) {
    return -values.min() <= (int64_t{1} << 40) / block.num_nodes;
  }

  // Requires can_hold and values.max() > 0. The first arcs may have `fixed` weights, which some
  // consistent weighting must share; only Elimination takes those.
  Skeleton(const Graph& block, Domain values, Question asked, std::span<const int64_t> fixed = {})
      : domain(std::move(values)),
        question(asked),
        reach(std::max<int64_t>(-domain.min(), 0) * (block.num_nodes - 1) + 1),
        ceiling(std::min(domain.max(), reach)) {
    const Groups out(block.num_nodes, block.tails), in(block.num_nodes, block.heads);
    std::vector<Node> id(block.num_nodes, kNone);
    for (Node node = 0; node < block.num_nodes; ++node) {
      const bool in_chain = out[node].size() == 1 && in[node].size() == 1 &&
                            out[node][0] != asked.marked && in[node][0] != asked.marked;
      if (!in_chain || asked.keep_chains) id[node] = num_nodes++;
    }
    std::map<std::pair<Node, Node>, Kind> found;
    for (Arc arc = 0; arc < block.num_arcs(); ++arc) {
      if (id[block.tails[arc]] == kNone) continue;
      Link link;
      Node head = kNone;
      for (Arc next = arc; head == kNone || id[head] == kNone; next = out[head][0]) {
        if (next < fixed.size()) link.offset += std::min(fixed[next], ceiling);
        link.length += next >= fixed.size();
        head = block.heads[next];
      }
      Kind& kind = found[{id[block.tails[arc]], id[head]}];
      if (arc == asked.marked) {
        kind.marked = true;
        marked_tail = id[block.tails[arc]];
        marked_head = id[head];
      } else {
        ++kind.links[link];
      }
    }
    std::map<Kind, uint32_t> numbers;
    for (const auto& [ends, kind] : found) {
      const auto [entry, is_new] = numbers.emplace(kind, kinds.size());
      if (is_new) kinds.push_back(kind);
      bundles.push_back({ends.first, ends.second, entry->second});
    }
  }

  int64_t floor() const { return std::min(domain.min(), ceiling); }
  int64_t greatest(uint32_t kind) const { return lightest_link(kind, ceiling); }

  // False only if no bundle of this kind weighs exactly x.
  bool may_weigh(uint32_t kind, int64_t x) const {
    const uint32_t longest = kinds[kind].longest();
    return longest == 1 ? domain.contains(x) : x >= longest * floor();
  }

  size_t answer_size() const { return question.marked == kNone ? 1 : slot(ceiling) + 2; }

  // The entry of the answer for weightings in which the marked arc needs at least x.
  size_t slot(int64_t x) const {
    return question.marked == kNone ? 0 : static_cast<size_t>(std::max<int64_t>(x - floor(), 0));
  }

  // The words that tail_counts fills, and the work that it takes.
  std::pair<double, double> tail_counts_cost() const {
    const auto width = static_cast<double>(ceiling - floor() + 2);
    double words = 0, longest = 1;
    for (const Kind& kind : kinds) {
      words += width * (kind.longest() + 1.0) * static_cast<double>(kind.links.size() + 2);
      longest = std::max<double>(longest, kind.longest());
    }
    const auto intervals = static_cast<double>(domain.intervals().size());
    return {words, 2 * words + width * longest * longest * (intervals + 3)};
  }

  // One table for each kind.
  std::vector<TailCounts> tail_counts(const Modulus& mod, Heartbeat& heartbeat) const {
    std::vector<TailCounts> tables;
    std::map<Link, std::vector<std::pair<size_t, uint32_t>>> users;
    for (uint32_t kind = 0; kind < kinds.size(); ++kind) {
      const int64_t first = lightest_link(kind, floor());
      const auto size = static_cast<size_t>(greatest(kind) - first + 2);
      tables.push_back({first, std::vector(size, mod.one())});
      for (const auto& [link, count] : kinds[kind].links) users[link].emplace_back(kind, count);
    }
    TailCounts chain{0, {mod.one(), 0}};
    uint32_t built = 0;
    for (const auto& [link, wanting] : users) {
      for (; built < link.length; ++built) chain = one_arc_longer(chain, mod, heartbeat);
      for (const auto& [kind, count] : wanting) {
        int64_t x = tables[kind].first - link.offset;
        for (Residue& entry : tables[kind].counts) {
          entry = mod.times(entry, mod.power(chain.at_least(x++), count));
        }
        heartbeat.tick(tables[kind].counts.size());
      }
    }
    return tables;
  }

 private:
  // What a bundle weighs if all its open arcs have this weight.
  int64_t lightest_link(uint32_t kind, int64_t weight) const {
    int64_t lightest = kinds[kind].marked ? weight : reach;
    for (const auto& [link, count] : kinds[kind].links) {
      lightest = std::min(lightest, link.length * weight + link.offset);
    }
    return lightest;
  }

  // A convolution, by running sums: it costs the same for a wide interval as for one value.
  TailCounts one_arc_longer(const TailCounts& chain, const Modulus& mod,
                            Heartbeat& heartbeat) const {
    const int64_t width = ceiling - floor(), size = std::ssize(chain.counts) + width;
    std::vector<Residue> sums(static_cast<size_t>(size + width + 1), 0);
    for (size_t i = 1; i < sums.size(); ++i) {
      sums[i] =
          mod.plus(sums[i - 1], chain.at_least(chain.first - width + static_cast<int64_t>(i - 1)));
    }
    TailCounts longer{chain.first + floor(), std::vector<Residue>(static_cast<size_t>(size))};
    const Residue at_ceiling = mod.of(static_cast<uint64_t>(domain.count_at_least(ceiling)));
    for (size_t i = 0; i < longer.counts.size(); ++i) {
      longer.counts[i] = mod.times(at_ceiling, mod.minus(sums[i + 1], sums[i]));
    }
    for (const auto& [low, high] : domain.intervals()) {
      if (low >= ceiling) break;
      const Residue* upper = &sums[static_cast<size_t>(ceiling - low + 1)];
      const Residue* lower = &sums[static_cast<size_t>(ceiling - std::min(high, ceiling - 1))];
      for (Residue& count : longer.counts) count = mod.plus(count, mod.minus(*upper++, *lower++));
      heartbeat.tick(longer.counts.size());
      heartbeat.done += longer.counts.size();
    }
    return longer;
  }
};

}  // namespace negweights
