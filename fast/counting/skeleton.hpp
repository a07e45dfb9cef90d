// A block as the counting methods see it: each chain of arcs in series is one link, and all links
// from one node to another are one bundle. A bundle weighs as much as its lightest link.
#pragma once

#include <algorithm>
#include <bit>
#include <map>
#include <span>
#include <vector>

#include "base/graph.hpp"
#include "base/heartbeat.hpp"
#include "counting/arc_masses.hpp"
#include "counting/cost.hpp"
#include "counting/modulus.hpp"

namespace negweights {

// What to count. The block is not a plain cycle unless an arc is marked or chains are kept.
struct Question {
  bool strict = false;  // count the weightings whose cycles are all positive
  // Leave this arc without a weight. The answer is then a list whose sum up to x - floor() is the
  // count with weight x on the arc, for each x in its range.
  Arc marked = kNone;
  bool keep_chains = false;
};

// For each x, the mass of a bundle's weightings in which it weighs at least x.
struct TailCounts {
  int64_t first;
  std::vector<Residue> counts;  // constant before the first entry, and after the last

  Residue at_least(int64_t x) const {
    return counts[static_cast<size_t>(std::clamp<int64_t>(x - first, 0, std::ssize(counts) - 1))];
  }
};

// So many primes have a product above any count on the block.
inline size_t primes_needed(const Graph& block, const ArcMasses& masses) {
  uint64_t quarter_bits = 0;
  for (Arc arc = 0; arc < block.num_arcs(); ++arc) {
    // A mass to the fourth power wastes less in rounding up to whole bits.
    const ArcMasses::Mass mass = masses.total(masses.range(arc));
    quarter_bits += mass < 1 << 16 ? ArcMasses::bit_width(mass * mass * mass * mass)
                                   : 4 * ArcMasses::bit_width(mass);
  }
  return quarter_bits / (4 * kBitsPerPrime) + 1;
}

class Skeleton {
 public:
  using Range = ArcMasses::Range;

  // The comparisons are spelt out, since libc++ 16 has no <=> for a vector or a map.
  struct Link {
    std::vector<Range> open;  // of its arcs that have no weight yet, ascending
    int64_t offset = 0;       // what the others weigh

    bool operator==(const Link&) const = default;
    bool operator<(const Link& other) const {
      return open != other.open ? open < other.open : offset < other.offset;
    }
  };
  // Bundles of one kind have the same tail counts.
  struct Kind {
    std::map<Link, uint32_t> links;  // how many there are of each
    bool marked = false;
    int64_t least = 0, greatest = 0;  // that it can weigh
    size_t longest = 1;               // of its links

    bool operator<(const Kind& other) const {
      return links != other.links ? links < other.links : marked < other.marked;
    }
  };
  struct Bundle {
    Node tail, head;
    uint32_t kind;
  };

  ArcMasses masses;
  Question question;
  Node num_nodes = 0, marked_tail = kNone, marked_head = kNone;
  std::vector<Bundle> bundles;
  std::vector<Kind> kinds;
  // No path weighs `reach` or more below zero. So heights differ by less, and a greater weight
  // acts just as `reach` does, which stands for all weights from there up.
  int64_t reach;

  static bool can_hold(const Graph& block, const ArcMasses& values) {
    return -values.domain.min() <= (int64_t{1} << 40) / block.num_nodes;
  }

  // Requires can_hold and a consistent weighting. The first arcs may have `fixed` weights, which
  // some consistent weighting must share; only Elimination takes those.
  Skeleton(const Graph& block, ArcMasses values, Question asked,
           std::span<const int64_t> fixed = {})
      : masses(std::move(values)),
        question(asked),
        reach(std::max<int64_t>(-masses.domain.min(), 0) * (block.num_nodes - 1) + 1) {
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
        if (next < fixed.size()) {
          link.offset += capped(fixed[next]);
        } else {
          link.open.push_back(masses.range(next));
        }
        head = block.heads[next];
      }
      std::ranges::sort(link.open);
      Kind& kind = found[{id[block.tails[arc]], id[head]}];
      if (arc == asked.marked) {
        kind.marked = true;
        marked_tail = id[block.tails[arc]];
        marked_head = id[head];
      } else {
        ++kind.links[std::move(link)];
      }
    }
    std::map<Kind, uint32_t> numbers;
    for (const auto& [ends, kind] : found) {
      const auto [entry, is_new] = numbers.try_emplace(kind, kinds.size());
      if (is_new) kinds.push_back(measured(kind));
      bundles.push_back({ends.first, ends.second, entry->second});
    }
  }

  // Requires a marked arc.
  int64_t floor() const { return capped(masses.range(question.marked).low); }
  int64_t greatest(uint32_t kind) const { return kinds[kind].greatest; }

  // False only if no bundle of this kind weighs exactly x.
  bool may_weigh(uint32_t kind, int64_t x) const {
    return x >= kinds[kind].least && (kinds[kind].longest > 1 || masses.domain.contains(x));
  }

  size_t answer_size() const {
    return question.marked == kNone ? 1 : slot(capped(masses.range(question.marked).high)) + 2;
  }

  // The entry of the answer for weightings in which the marked arc needs at least x.
  size_t slot(int64_t x) const {
    return question.marked == kNone ? 0 : static_cast<size_t>(std::max<int64_t>(x - floor(), 0));
  }

  // The words that tail_counts fills, and the work that it takes.
  std::pair<double, double> tail_counts_cost() const {
    double words = 0, convolving = 0;
    for (const Kind& kind : kinds) {
      double widest = kind.marked ? static_cast<double>(answer_size()) : 0;
      for (const auto& [link, count] : kind.links) {
        double width = 0;
        for (const Range& range : link.open) {
          width += static_cast<double>(capped(range.high) - capped(range.low) + 2);
        }
        widest = std::max(widest, width);
        // On a shared domain, each chain is the beginning of the longest.
        const double own = width * static_cast<double>(link.open.size());
        convolving = masses.is_shared() ? std::max(convolving, own) : convolving + own;
      }
      words += widest * (1 + 1 / static_cast<double>(kind.longest)) *
               static_cast<double>(kind.links.size() + 2);
    }
    const size_t pieces = masses.domain.intervals().size() + !masses.is_even();
    return {words, 2 * words + convolving * static_cast<double>(pieces + 3)};
  }

  // One table for each kind.
  std::vector<TailCounts> tail_counts(const Modulus& mod, Heartbeat& heartbeat) const {
    std::vector<TailCounts> tables;
    std::map<Link, std::vector<std::pair<size_t, uint32_t>>> users;
    for (const Kind& kind : kinds) {
      for (const auto& [link, count] : kind.links) users[link].emplace_back(tables.size(), count);
      const auto size = static_cast<size_t>(kind.greatest - kind.least + 2);
      tables.push_back({kind.least, std::vector(size, mod.one())});
    }
    TailCounts chain;
    std::span<const Range> built;
    for (const auto& [link, wanting] : users) {
      if (std::ranges::mismatch(built, link.open).in1 != built.end()) built = {};
      if (built.empty()) chain = {0, {mod.one(), 0}};
      for (size_t i = built.size(); i < link.open.size(); ++i) {
        chain = one_arc_longer(chain, link.open[i], mod, heartbeat);
      }
      built = link.open;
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
  int64_t capped(int64_t weight) const { return std::min(weight, reach); }

  Kind measured(Kind kind) const {
    kind.least = kind.marked ? floor() : reach;
    kind.greatest = kind.marked ? capped(masses.range(question.marked).high) : reach;
    for (const auto& [link, count] : kind.links) {
      int64_t least = link.offset, greatest = link.offset;
      for (const Range& range : link.open) {
        least += capped(range.low);
        greatest += capped(range.high);
      }
      kind.least = std::min(kind.least, least);
      kind.greatest = std::min(kind.greatest, greatest);
      kind.longest = std::max(kind.longest, link.open.size());
    }
    return kind;
  }

  // A convolution, by running sums: it costs the same for a wide interval as for one value.
  TailCounts one_arc_longer(const TailCounts& chain, const Range& range, const Modulus& mod,
                            Heartbeat& heartbeat) const {
    const int64_t ceiling = capped(range.high), width = ceiling - capped(range.low);
    const int64_t size = std::ssize(chain.counts) + width;
    std::vector<Residue> sums(static_cast<size_t>(size + width + 1), 0);
    for (size_t i = 1; i < sums.size(); ++i) {
      sums[i] =
          mod.plus(sums[i - 1], chain.at_least(chain.first - width + static_cast<int64_t>(i - 1)));
    }
    TailCounts longer{chain.first + capped(range.low),
                      std::vector<Residue>(static_cast<size_t>(size))};
    const Residue at_ceiling = mod.of_wide(masses.total(range.at_least(ceiling)));
    for (size_t i = 0; i < longer.counts.size(); ++i) {
      longer.counts[i] = mod.times(at_ceiling, mod.minus(sums[i + 1], sums[i]));
    }
    const auto add_piece = [&](int64_t low, int64_t high, uint64_t mass) {
      const Residue* upper = &sums[static_cast<size_t>(ceiling - low + 1)];
      const Residue* lower = &sums[static_cast<size_t>(ceiling - high)];
      const Residue factor = mod.of(mass);
      for (Residue& count : longer.counts) {
        const Residue ways = mod.minus(*upper++, *lower++);
        count = mod.plus(count, mass == 1 ? ways : mod.times(ways, factor));
      }
      heartbeat.tick(longer.counts.size());
      heartbeat.done += longer.counts.size();
    };
    masses.for_each_piece({range.low, ceiling - 1, range.first_other}, add_piece);
    return longer;
  }
};

}  // namespace negweights
