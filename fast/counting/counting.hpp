// Counting a block as a sum over its vectors of heights, modulo primes. For dense blocks.
//
// This is the reference's recurrence, unrolled: a term is a signed sum over the ways to cut the
// nodes into a sequence of layers, the first of which holds the top nodes. An arc into a later
// layer must be slack, and any other may be tight. Charging each arc to its head makes a layer's
// factor a product over its nodes, so a pair (earlier nodes, next layer) costs one multiplication.
// Twins of equal height form a group, of which only the number in each layer matters.
//
// For a strict count the tight arcs must form no cycle. Then only an arc into a later layer may be
// tight, every node below the top needs such an arc, and no layer is special.
#pragma once

#include <algorithm>
#include <vector>

#include "base/heartbeat.hpp"
#include "counting/height_vectors.hpp"
#include "counting/modulus.hpp"
#include "counting/skeleton.hpp"

namespace negweights {

class HeightSum {
 public:
  explicit HeightSum(const Skeleton& skeleton) : skeleton_(skeleton), vectors_(skeleton) {}

  const HeightVectors& vectors() const { return vectors_; }

  // From random probes with a fixed seed.
  Cost estimate() {
    constexpr int kProbes = 200;
    Stream stream = Streams(0)[0];
    std::vector<int64_t> heights;
    const auto [words, work] = skeleton_.tail_counts_cost();
    Cost cost{work, words, 1};
    for (int probe = 0; probe < kProbes; ++probe) {
      const double share = vectors_.probe(heights, stream) / kProbes;
      if (share == 0) continue;
      const bool contributes = form_groups(heights);
      cost.work += share * (contributes ? term_work() : grouping_work());
      if (contributes) cost.terms += share;
      if (contributes) cost.words = std::max(cost.words, words + 3 * num_states());
    }
    return cost;
  }

  // Calls add(heights, slot, term) for the terms of the answer, each with all its twins' versions.
  template <class Add>
  void for_each_term(const Modulus& modulus, Heartbeat& heartbeat, Add add) {
    mod_ = modulus;
    tables_ = skeleton_.tail_counts(mod_, heartbeat);
    const Residue exchanges = prepare_factorials();
    const auto place = [&](Node node) {
      return static_cast<size_t>(std::ranges::find(vectors_.nodes, node) - vectors_.nodes.begin());
    };
    const size_t tail = place(skeleton_.marked_tail), head = place(skeleton_.marked_head);
    heartbeat_ = &heartbeat;
    vectors_.for_each([&](const std::vector<int64_t>& heights) {
      const bool contributes = form_groups(heights);
      const auto work = static_cast<uint64_t>(contributes ? term_work() : grouping_work());
      heartbeat.tick(work);
      heartbeat.done += work;
      if (!contributes) return;
      if (skeleton_.question.marked == kNone) return add(heights, 0, mod_.times(exchanges, term()));
      // The term is linear in the marked arc's two counts, so each is set to 1 in turn.
      for (const bool slack : {false, true}) {
        marked_slack_ = slack;
        const size_t slot = skeleton_.slot(heights[head] - heights[tail] + slack);
        add(heights, slot, mod_.times(exchanges, term()));
      }
    });
  }

  std::vector<Residue> count(const Modulus& modulus, Heartbeat& heartbeat) {
    std::vector<Residue> answer(skeleton_.answer_size(), 0);
    for_each_term(modulus, heartbeat, [&](const auto&, size_t slot, Residue value) {
      answer[slot] = modulus.plus(answer[slot], value);
    });
    return answer;
  }

 private:
  struct Group {
    Node place;
    uint32_t size;
    int64_t height;
  };

  uint32_t kind(const Group& from, const Group& to) const {
    if (from.place != to.place) return vectors_.kind(from.place, to.place);
    return from.size > 1 ? vectors_.kind(from.place, from.place + 1) : kNone;
  }

  // Orders the groups as tight arcs might reach them from the top. False if some cannot be reached.
  bool form_groups(const std::vector<int64_t>& heights) {
    groups_.clear();
    for (Node place = 0; place < heights.size(); ++place) {
      if (vectors_.first_twin[place] != place && heights[place] == heights[place - 1]) {
        ++groups_.back().size;
      } else {
        groups_.push_back({place, 1, heights[place]});
      }
    }
    top_ = std::ranges::max(heights);
    size_t reached = 0;
    const auto reach_if = [&](auto condition) {
      for (size_t i = reached; i < groups_.size(); ++i) {
        if (condition(groups_[i])) std::swap(groups_[i], groups_[reached++]);
      }
    };
    reach_if([&](const Group& group) { return group.height == top_; });
    fixed_ = skeleton_.question.strict ? 0 : reached;
    for (size_t from = 0; from < reached; ++from) {
      reach_if([&](const Group& to) {
        const uint32_t bundle = kind(groups_[from], to);
        return bundle != kNone && skeleton_.may_weigh(bundle, to.height - groups_[from].height);
      });
    }
    return reached == groups_.size();
  }

  double num_states() const {
    double states = 1;
    for (size_t g = fixed_; g < groups_.size(); ++g) states *= groups_[g].size + 1;
    return states;
  }

  double grouping_work() const { return 20 + 10.0 * skeleton_.num_nodes; }

  double term_work() const {
    double pairs = 1;
    for (size_t g = fixed_; g < groups_.size(); ++g) {
      pairs *= (groups_[g].size + 1.0) * (groups_[g].size + 2.0) / 2;
    }
    const auto groups = static_cast<double>(groups_.size());
    const double one = 2 * pairs + 6 * groups * num_states() + 15 * groups * skeleton_.num_nodes;
    return grouping_work() + (skeleton_.question.marked == kNone ? one : 2 * one);
  }

  // Returns the number of ways to permute twins. A term divides by those that change nothing.
  Residue prepare_factorials() {
    const Node n = skeleton_.num_nodes;
    Residue factorial = mod_.one(), exchanges = mod_.one();
    for (Node place = 0; place < n; ++place) {
      factorial = mod_.times(factorial, mod_.of(place + 1));
      exchanges = mod_.times(exchanges, mod_.of(place - vectors_.first_twin[place] + 1));
    }
    over_factorial_.assign(n + 1, mod_.reciprocal(factorial));
    for (Node k = n; k > 0; --k)
      over_factorial_[k - 1] = mod_.times(over_factorial_[k], mod_.of(k));
    return exchanges;
  }

  // The weightings of the bundle from one node to another: all that fit, and the slack ones.
  std::pair<Residue, Residue> choices(const Group& from, const Group& to) const {
    const uint32_t bundle = kind(from, to);
    if (bundle == kNone) return {mod_.one(), mod_.one()};
    const Residue fitting = tables_[bundle].at_least(to.height - from.height);
    const Residue slack = tables_[bundle].at_least(to.height - from.height + 1);
    if (!skeleton_.kinds[bundle].marked) return {fitting, slack};
    return {marked_slack_ ? 0 : fitting, marked_slack_ ? slack : 0};
  }

  // Where the factors for the arcs out of group g begin, when `taken` of its nodes came earlier.
  Residue* factors(size_t g, uint32_t taken) {
    return &factors_[(first_row_[g] + taken) * groups_.size()];
  }

  void prepare_factors() {
    const size_t count = groups_.size();
    factors_.resize(2 * size_t{skeleton_.num_nodes} * count);
    first_row_.resize(count);
    size_t row = 0;
    for (size_t g = 0; g < count; row += groups_[g++].size + 1) {
      first_row_[g] = row;
      for (size_t to = 0; to < count; ++to) {
        auto [later, earlier] = choices(groups_[g], groups_[to]);
        if (skeleton_.question.strict) std::swap(later, earlier);
        const uint32_t tails = groups_[g].size - (g == to);
        Residue* column = factors(g, 0) + to;
        column[0] = tails == 0 ? mod_.one() : later;
        if (tails == 1) column[count] = earlier;
        if (tails <= 1) continue;
        column[0] = mod_.one();
        for (size_t t = 1; t <= tails; ++t)
          column[t * count] = mod_.times(column[(t - 1) * count], earlier);
        Residue power = later;
        for (size_t t = tails; t-- > 0; power = mod_.times(power, later)) {
          column[t * count] = mod_.times(column[t * count], power);
        }
      }
    }
  }

  Residue term() {
    const size_t count = groups_.size();
    prepare_factors();
    // A state says how many nodes of each group are in the layers so far.
    strides_.assign(count + 1, 1);
    for (size_t g = fixed_; g < count; ++g) strides_[g + 1] = strides_[g] * (groups_[g].size + 1);
    sums_.assign(strides_[count], 0);
    layer_values_.resize(sums_.size());
    layer_states_.resize(sums_.size());
    taken_.assign(count, 0);
    products_.assign((count + 1) * count, mod_.one());

    // What a node's arcs give when no node came earlier.
    alone_.assign(count, mod_.one());
    for (size_t g = 0; g < count; ++g) multiply(alone_.data(), alone_.data(), factors(g, 0));
    Residue first_layer = mod_.one();
    for (size_t g = 0; g < fixed_; ++g) {
      const uint32_t size = groups_[g].size;
      first_layer =
          mod_.times(first_layer, mod_.times(mod_.power(alone_[g], size), over_factorial_[size]));
      multiply(&products_[count * count], &products_[count * count], factors(g, size));
    }
    sums_[0] = first_layer;
    if (!skeleton_.question.strict) add_layers(0, first_layer, alone_.data());
    visit_states(count, 0);
    return sums_.back();
  }

  void multiply(Residue* result, const Residue* x, const Residue* y) const {
    const Modulus mod = mod_;
    for (size_t g = 0; g < groups_.size(); ++g) result[g] = mod.times(x[g], y[g]);
  }

  // Goes through the states in ascending order. Row g of products_ covers the groups from g on.
  void visit_states(size_t undecided, size_t state) {
    Residue* product = &products_[undecided * groups_.size()];
    if (undecided > fixed_) {
      const size_t g = undecided - 1;
      for (taken_[g] = 0; taken_[g] <= groups_[g].size; ++taken_[g], state += strides_[g]) {
        multiply(product - groups_.size(), product, factors(g, taken_[g]));
        visit_states(g, state);
      }
      return;
    }
    if (sums_[state] == 0) return;
    for (size_t g = 0; skeleton_.question.strict && g < groups_.size(); ++g) {
      product[g] = mod_.minus(groups_[g].height == top_ ? 0 : alone_[g], product[g]);
    }
    add_layers(state, mod_.minus(0, sums_[state]), product);
  }

  // Adds `value` times the factor of each possible next layer to the state that it leads to.
  void add_layers(size_t state, Residue value, const Residue* factor_of_node) {
    const Modulus mod = mod_;
    Residue *const values = layer_values_.data(), *const sums = sums_.data();
    size_t* const states = layer_states_.data();
    values[0] = value;
    states[0] = state;
    size_t size = 1;
    for (size_t g = fixed_; g < groups_.size(); ++g) {
      const size_t without = size;
      Residue power = factor_of_node[g], factor = power;
      for (uint32_t more = 1; power != 0 && more <= groups_[g].size - taken_[g]; ++more) {
        if (more > 1) {
          power = mod.times(power, factor_of_node[g]);
          factor = mod.times(power, over_factorial_[more]);
        }
        const size_t step = more * strides_[g];
        for (size_t i = 0; i < without; ++i, ++size) {
          const Residue next = values[size] = mod.times(values[i], factor);
          const size_t target = states[size] = states[i] + step;
          sums[target] = mod.plus(sums[target], next);
        }
      }
    }
    heartbeat_->tick(size);
  }

  const Skeleton& skeleton_;
  HeightVectors vectors_;
  Modulus mod_{3};
  Heartbeat* heartbeat_ = nullptr;
  std::vector<TailCounts> tables_;
  std::vector<Group> groups_;
  size_t fixed_ = 0;  // this many groups come first, and lie wholly in the first layer
  int64_t top_ = 0;
  bool marked_slack_ = false;
  std::vector<uint32_t> taken_;
  std::vector<size_t> first_row_, strides_, layer_states_;
  std::vector<Residue> over_factorial_, factors_, alone_, products_, sums_, layer_values_;
};

}  // namespace negweights
