// Exact samples of a block by rejection in stages.
//
// Nodes are merged into ever larger clusters. To sample a cluster, sample its two halves and each
// bundle of arcs between them, and begin that cluster again if they close a negative cycle. Every
// consistent weighting of the whole is consistent on each part, so the law is right. Most
// negative cycles are short, and cost only a small cluster its weights.
#pragma once

#include <algorithm>
#include <numeric>
#include <tuple>
#include <utility>
#include <vector>

#include "base/graph.hpp"
#include "exact/block_sampler.hpp"

namespace negweights {

class NestedRejection : public BlockSampler {
 public:
  // Builds the clusters in rounds, each of which pairs off those that are most closely joined.
  // It must not be used if that leaves the effort exhausted.
  NestedRejection(const Graph& block, const ArcMasses& masses, Effort& effort)
      : masses_(masses), num_nodes_(block.num_nodes) {
    const auto ends = [&](Arc arc) {
      const Node tail = block.tails[arc], head = block.heads[arc];
      return std::tuple(std::min(tail, head), std::max(tail, head), tail, arc);
    };
    std::vector<Arc> arcs(block.num_arcs());
    std::iota(arcs.begin(), arcs.end(), 0);
    std::ranges::sort(arcs, {}, ends);
    std::vector<Join> joins;
    for (uint32_t i = 0; i < arcs.size(); ++i) {
      const auto [u, v, tail, arc] = ends(arcs[i]);
      if (joins.empty() || joins.back().u != u || joins.back().v != v)
        joins.push_back({u, v, i, i});
      ++joins.back().end;
    }
    std::vector<Cluster> clusters(num_nodes_);
    while (!joins.empty()) {
      effort.spend(100 * joins.size());
      if (effort.exhausted(block.num_arcs())) return;
      merge_round(clusters, joins);
    }
    lay_out(block, arcs, clusters);
  }

  bool draw(Stream& stream, Workspace& space, Effort& effort) const override {
    space.weights.resize(links_.size());
    space.potential.assign(num_nodes_, 0);
    space.flags.assign(num_nodes_, false);
    std::vector<double>& kept = space.kept_work;  // on the present weights before each bundle
    kept.assign(bundles_.size() + 1, 0);
    for (size_t next = 0; next < bundles_.size();) {
      const Bundle& bundle = bundles_[next++];
      double before = effort.work();
      for (; !draw_bundle(bundle, stream, space, effort); before = effort.work()) {
        effort.discard(effort.work() - before);
        if (effort.exhausted(bundle.end)) return false;
      }
      uint32_t link = bundle.begin;
      while (link < bundle.end && insert(link, space, effort)) ++link;
      kept[next] = kept[next - 1] + (effort.work() - before);
      if (link == bundle.end) continue;
      effort.discard(kept[next] - kept[bundle.restart]);
      if (effort.exhausted(bundle.end)) return false;
      std::fill_n(&space.potential[bundle.first_node], bundle.num_nodes, 0);
      next = bundle.restart;
    }
    return true;
  }

 private:
  struct Join {  // all arcs between two nodes, which now lie in the clusters u and v
    uint32_t u, v, begin, end;
  };
  struct Cluster {
    uint32_t size = 1, left = kNone, right = kNone, num_joins = 0;
    std::vector<Join> between;
  };
  struct Link {
    Node tail, head;
    Arc arc;
  };
  struct Bundle {
    uint32_t begin, end;  // its links
    int64_t least;
    uint32_t restart, first_node, num_nodes;  // of the cluster that it completes
  };

  static void merge_round(std::vector<Cluster>& clusters, std::vector<Join>& joins) {
    std::ranges::sort(joins, {}, [](const Join& j) { return std::tuple(j.u, j.v, j.begin); });
    std::vector<std::tuple<double, uint32_t, uint32_t>> pairs;  // closeness, and a run of joins
    for (uint32_t begin = 0, end = 0; begin < joins.size(); begin = end) {
      const Join& first = joins[begin];
      while (end < joins.size() && joins[end].u == first.u && joins[end].v == first.v) ++end;
      const double size = clusters[first.u].size + clusters[first.v].size;
      pairs.emplace_back(-static_cast<double>(end - begin) / size, begin, end);
    }
    std::ranges::sort(pairs);
    std::vector<uint32_t> now(clusters.size());
    std::iota(now.begin(), now.end(), 0);
    for (const auto& [closeness, begin, end] : pairs) {
      const uint32_t u = joins[begin].u, v = joins[begin].v;
      if (now[u] != u || now[v] != v) continue;
      now[u] = now[v] = static_cast<uint32_t>(clusters.size());
      clusters.push_back({clusters[u].size + clusters[v].size,
                          u,
                          v,
                          clusters[u].num_joins + clusters[v].num_joins + end - begin,
                          {joins.begin() + begin, joins.begin() + end}});
    }
    for (Join& join : joins) std::tie(join.u, join.v) = std::minmax(now[join.u], now[join.v]);
    std::erase_if(joins, [](const Join& join) { return join.u == join.v; });
  }

  // Renumbers nodes and arcs so that each cluster is a range of both, after those of its halves.
  void lay_out(const Graph& block, const std::vector<Arc>& arcs,
               const std::vector<Cluster>& clusters) {
    std::vector<uint32_t> first_node(clusters.size(), 0), first_join(clusters.size(), 0);
    bundles_.resize(clusters.back().num_joins);
    for (size_t c = clusters.size(); c-- > num_nodes_;) {
      const auto& [size, left, right, num_joins, between] = clusters[c];
      first_node[left] = first_node[c];
      first_join[left] = first_join[c];
      first_node[right] = first_node[c] + clusters[left].size;
      first_join[right] = first_join[c] + clusters[left].num_joins;
      size_t next = first_join[right] + clusters[right].num_joins;
      for (const Join& join : between) {
        const bool two_way = block.tails[arcs[join.begin]] != block.tails[arcs[join.end - 1]];
        const int64_t least = least_weight(masses_.whole, two_way ? 2 : num_nodes_);
        bundles_[next++] = {join.begin, join.end, least, first_join[c], first_node[c], size};
      }
    }
    std::vector<Node> tails;
    for (Bundle& bundle : bundles_) {
      const auto begin = static_cast<uint32_t>(links_.size());
      for (const Arc arc : std::span(arcs).subspan(bundle.begin, bundle.end - bundle.begin)) {
        links_.push_back({first_node[block.tails[arc]], first_node[block.heads[arc]], arc});
        tails.push_back(links_.back().tail);
      }
      bundle.begin = begin;
      bundle.end = static_cast<uint32_t>(links_.size());
    }
    out_ = Groups(num_nodes_, tails);
  }

  bool draw_bundle(const Bundle& bundle, Stream& stream, Workspace& space, Effort& effort) const {
    int64_t lightest[2] = {2 * Domain::kMaxMagnitude, 2 * Domain::kMaxMagnitude};
    for (uint32_t link = bundle.begin; link < bundle.end; ++link) {
      const Arc arc = links_[link].arc;
      const int64_t weight = space.weights[arc] =
          masses_.draw(masses_.range(arc).at_least(bundle.least), stream);
      int64_t& its_way = lightest[links_[link].tail < links_[link].head];
      its_way = std::min(its_way, weight);
    }
    effort.spend(10 * (bundle.end - bundle.begin));
    return lightest[0] + lightest[1] >= 0;
  }

  // Repairs the potential for one more link, over the earlier ones. False at a negative cycle.
  bool insert(uint32_t added, Workspace& space, Effort& effort) const {
    const auto lowers_head = [&](const Link& link) {
      const __int128_t through = space.potential[link.tail] + space.weights[link.arc];
      if (through >= space.potential[link.head]) return false;
      space.potential[link.head] = through;
      return true;
    };
    if (!lowers_head(links_[added])) return true;
    bool consistent = true;
    for (space.queue.assign(1, links_[added].head); !space.queue.empty();
         space.queue.swap(space.next_queue)) {
      space.next_queue.clear();
      for (const Node node : space.queue) {
        space.flags[node] = false;
        if (!consistent) continue;
        effort.spend(15 + 2 * out_[node].size());
        for (const uint32_t link : out_[node]) {
          if (link >= added) break;
          if (!lowers_head(links_[link])) continue;
          const Node head = links_[link].head;
          if (head == links_[added].tail) consistent = false;
          if (!std::exchange(space.flags[head], true)) space.next_queue.push_back(head);
        }
      }
    }
    return consistent;
  }

  const ArcMasses& masses_;
  Node num_nodes_;
  std::vector<Link> links_;
  std::vector<Bundle> bundles_;
  Groups out_{0, {}};
};

}  // namespace negweights
