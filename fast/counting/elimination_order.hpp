// The order in which the nodes of a block are eliminated, and what that will cost.
#pragma once

#include <algorithm>
#include <map>
#include <set>
#include <vector>

#include "base/streams.hpp"
#include "counting/cell_patterns.hpp"
#include "counting/skeleton.hpp"

namespace negweights {

class EliminationOrder {
 public:
  struct Step {
    Node node;
    std::vector<Node> scope;  // its neighbours by then; heights are measured from the first
  };

  std::vector<Step> steps;  // for all nodes but two, among which are the marked arc's ends
  Cost cost;

  // Tries orders for as long as that is cheap beside the best so far.
  static EliminationOrder best(const Skeleton& skeleton) {
    EliminationOrder best(skeleton, 0);
    for (uint32_t attempt = 1; attempt < 24 && attempt * skeleton.bundles.size() < 20000;
         ++attempt) {
      if (best.cost.work < 5e4 * attempt * skeleton.num_nodes) break;
      EliminationOrder other(skeleton, attempt);
      if (other.cost.work < best.cost.work) best = std::move(other);
    }
    return best;
  }

  // The most that `to` can be above `from`, for two nodes that meet in a step.
  int64_t rise(Node from, Node to) const { return rise_[from].at(to); }
  int64_t span(Node u, Node v) const { return rise(u, v) + rise(v, u) + 1; }

 private:
  // Attempt 1 keeps the nodes' own order, which suits grids. The others take the node that joins
  // the fewest new pairs, and differ in how they break ties.
  EliminationOrder(const Skeleton& skeleton, uint32_t attempt)
      : rise_(skeleton.num_nodes), near_(skeleton.num_nodes) {
    const int64_t far = skeleton.reach - !skeleton.question.strict;
    const auto join = [&](Node from, Node to, int64_t bound) {
      rise_[to].emplace(from, far);
      int64_t& known = rise_[from].emplace(to, far).first->second;
      known = std::min(known, bound);
      near_[from].insert(to);
      near_[to].insert(from);
    };
    for (const auto& [tail, head, kind] : skeleton.bundles)
      join(tail, head, skeleton.greatest(kind));

    using Key = std::tuple<size_t, uint64_t, Node>;
    std::vector<Key> keys(skeleton.num_nodes);
    std::set<Key> queue;
    const auto enqueue = [&](Node node) {
      if (node == skeleton.marked_tail || node == skeleton.marked_head) return;
      keys[node] = {attempt == 1 ? 0 : new_pairs(node), attempt < 2 ? 0 : splitmix64(attempt, node),
                    node};
      queue.insert(keys[node]);
    };
    for (Node node = 0; node < skeleton.num_nodes; ++node) enqueue(node);
    while (steps.size() + 2 < skeleton.num_nodes) {
      const Node node = std::get<2>(queue.extract(queue.begin()).value());
      if (near_[node].size() >= CellPatterns::kMaxSize) return;
      steps.push_back({node, {near_[node].begin(), near_[node].end()}});
      const std::vector<Node>& scope = steps.back().scope;
      for (const Node u : scope) {
        near_[u].erase(node);
        for (const Node v : scope) {
          if (u != v) join(u, v, rise(u, node) + rise(node, v));
        }
      }
      for (const Node other : scope) {
        if (queue.erase(keys[other])) enqueue(other);
      }
    }
    tighten_bounds();
    choose_origins();
    estimate(skeleton);
  }

  size_t new_pairs(Node node) const {
    if (near_[node].size() >= CellPatterns::kMaxSize) return kNone;
    size_t pairs = 0;
    for (const Node u : near_[node]) {
      for (const Node v : near_[node]) pairs += u < v && !near_[u].contains(v);
    }
    return pairs * CellPatterns::kMaxSize + near_[node].size();
  }

  // Going back through the steps turns each bound into a shortest distance.
  void tighten_bounds() {
    for (auto step = steps.rbegin(); step != steps.rend(); ++step) {
      for (const Node u : step->scope) {
        int64_t &up = rise_[step->node][u], &down = rise_[u][step->node];
        for (const Node via : step->scope) {
          if (via == u) continue;
          up = std::min(up, rise(step->node, via) + rise(via, u));
          down = std::min(down, rise(u, via) + rise(via, step->node));
        }
      }
    }
  }

  double box_around(Node origin, const std::vector<Node>& nodes) const {
    double size = 1;
    for (const Node node : nodes)
      size *= node == origin ? 1 : static_cast<double>(span(origin, node));
    return size;
  }

  void choose_origins() {
    for (Step& step : steps) {
      const auto box = [&](Node origin) { return box_around(origin, step.scope); };
      std::swap(step.scope[0], *std::ranges::min_element(step.scope, {}, box));
    }
  }

  // A bound on the whole parts of the heights: the least product of spans over a spanning tree.
  double whole_parts(std::vector<Node> nodes) const {
    double product = 1;
    for (size_t joined = 1; joined < nodes.size(); ++joined) {
      std::pair<int64_t, size_t> nearest{Domain::kMaxMagnitude * 3, joined};
      for (size_t i = 0; i < joined; ++i) {
        for (size_t j = joined; j < nodes.size(); ++j) {
          nearest = std::min(nearest, {span(nodes[i], nodes[j]), j});
        }
      }
      std::swap(nodes[joined], nodes[nearest.second]);
      product *= static_cast<double>(nearest.first) - 0.7;  // only ties reach both ends
    }
    return product;
  }

  void estimate(const Skeleton& skeleton) {
    const auto [table_words, table_work] = skeleton.tail_counts_cost();
    cost = {table_work, 0, 0};
    double live = table_words;
    for (const auto& bundle : skeleton.bundles) {
      const auto entries = 2 * static_cast<double>(span(bundle.tail, bundle.head));
      cost.work += 500 + 4 * entries;
      live += entries;
    }
    cost.words = live;
    std::vector<size_t> turn(skeleton.num_nodes, steps.size());
    for (size_t i = 0; i < steps.size(); ++i) turn[steps[i].node] = i;
    std::vector<double> freed(steps.size() + 1, 0);
    for (size_t i = 0; i < steps.size(); ++i) {
      std::vector<Node> bag = steps[i].scope;
      const double output =
          box_around(bag[0], bag) * static_cast<double>(CellPatterns::kCount[bag.size()]);
      const auto next = [&](Node node) { return turn[node]; };
      freed[next(std::ranges::min(bag, {}, next))] += output;
      cost.words = std::max(cost.words, live + output);
      live += output - freed[i];
      const double rows = whole_parts(bag);
      bag.push_back(steps[i].node);
      const auto patterns = static_cast<double>(CellPatterns::kCount[bag.size()]);
      cost.work += 2000 + output + patterns * (100 + 15 * rows + 4 * whole_parts(bag));
    }
  }

  std::vector<std::map<Node, int64_t>> rise_;
  std::vector<std::set<Node>> near_;
};

}  // namespace negweights
