// Counting a block by eliminating its nodes one at a time, modulo primes. For sparse blocks.
//
// The real heights that a weighting allows, up to a shift, form a polytope that is empty exactly
// if there is a negative cycle. A *cell* fixes the whole parts of the heights and the circular
// order of their fractional parts. The polytope is a union of cells, and by Euler's formula the
// sum of (-1)^dimension over them is 1. So the count is the signed sum, over all cells, of the
// product over the arcs of the number of weights that the cell allows. Each factor depends on two
// nodes alone, and so the sum can be taken one node at a time, with a table over its neighbours.
// For a strict count the polytope is open, and its cells sum to (-1)^(nodes - 1).
#pragma once

#include <algorithm>
#include <array>
#include <map>
#include <vector>

#include "base/heartbeat.hpp"
#include "counting/cell_patterns.hpp"
#include "counting/elimination_order.hpp"
#include "counting/modulus.hpp"
#include "counting/skeleton.hpp"

namespace negweights {

class Elimination {
 public:
  explicit Elimination(const Skeleton& skeleton)
      : skeleton_(skeleton), order_(EliminationOrder::best(skeleton)) {}

  Cost estimate() const { return order_.cost; }

  // Requires a finite estimate.
  std::vector<Residue> count(const Modulus& mod, Heartbeat& heartbeat) const {
    const std::vector<EliminationOrder::Step>& steps = order_.steps;
    std::vector<size_t> turn(skeleton_.num_nodes, steps.size());
    size_t widest = 2;
    for (size_t i = 0; i < steps.size(); ++i) {
      turn[steps[i].node] = i;
      widest = std::max(widest, steps[i].scope.size() + 1);
    }
    const CellPatterns patterns(widest);
    std::vector<std::vector<Table>> waiting(steps.size() + 1);
    const auto hand_on = [&](Table table) {
      const auto turn_of = [&](Node node) { return turn[node]; };
      waiting[turn_of(std::ranges::min(table.scope, {}, turn_of))].push_back(std::move(table));
    };
    for (auto& [ends, table] : pair_tables(mod, heartbeat)) hand_on(std::move(table));
    for (size_t i = 0; i < steps.size(); ++i) {
      Table output = empty_table(steps[i].scope, 0);
      NodeSum(*this, mod, heartbeat, steps[i], waiting[i], output).run(patterns);
      waiting[i].clear();
      hand_on(std::move(output));
    }
    return sum_last_pair(waiting.back(), mod);
  }

 private:
  // A value for each cell of the scope: by pattern, then by whole parts above the first node.
  struct Table {
    std::vector<Node> scope;
    std::vector<int64_t> strides;  // of each node's whole part; they sum to 0
    int64_t centre, pattern_stride;
    std::vector<Residue> values;
  };

  Table empty_table(const std::vector<Node>& scope, Residue value) const {
    Table table{scope, std::vector<int64_t>(scope.size(), 0), 0, 1, {}};
    for (size_t i = scope.size(); i-- > 1;) {
      table.strides[i] = table.pattern_stride;
      table.strides[0] -= table.pattern_stride;
      table.centre += table.pattern_stride * order_.rise(scope[i], scope[0]);
      table.pattern_stride *= order_.span(scope[0], scope[i]);
    }
    table.values.assign(
        static_cast<size_t>(table.pattern_stride) * CellPatterns::kCount[scope.size()], value);
    return table;
  }

  // What an arc must weigh beyond the difference of the whole parts, given the ranks of its ends.
  int64_t extra(int tail_rank, int head_rank) const {
    return head_rank + skeleton_.question.strict > tail_rank;
  }

  // Calls visit(entry, pattern, the least weight of an arc from `tail` to the other node).
  template <class Visit>
  void for_each_cell(const Table& pair, Node tail, Visit visit) const {
    size_t entry = 0;
    for (const int rank : {0, 1}) {
      for (int64_t whole = -pair.centre; whole < pair.pattern_stride - pair.centre; ++whole) {
        visit(entry++, rank,
              tail == pair.scope[0] ? whole + extra(0, rank) : extra(rank, 0) - whole);
      }
    }
  }

  std::map<std::pair<Node, Node>, Table> pair_tables(const Modulus& mod,
                                                     Heartbeat& heartbeat) const {
    const std::vector<TailCounts> tails = skeleton_.tail_counts(mod, heartbeat);
    std::map<std::pair<Node, Node>, Table> tables;
    for (const Skeleton::Bundle& bundle : skeleton_.bundles) {
      const std::pair<Node, Node> ends = std::minmax(bundle.tail, bundle.head);
      if (!tables.contains(ends)) tables[ends] = empty_table({ends.first, ends.second}, mod.one());
      Table& table = tables[ends];
      const int64_t rise = order_.rise(bundle.tail, bundle.head);
      for_each_cell(table, bundle.tail, [&](size_t entry, int, int64_t least) {
        const Residue choices = least > rise ? 0 : tails[bundle.kind].at_least(least);
        table.values[entry] = mod.times(table.values[entry], choices);
      });
      heartbeat.tick(table.values.size());
    }
    return tables;
  }

  std::vector<Residue> sum_last_pair(std::vector<Table>& tables, const Modulus& mod) const {
    Table& last = tables.front();
    for (size_t i = 0; i < 2; ++i) {
      const int64_t rise = order_.rise(last.scope[i], last.scope[1 - i]);
      for_each_cell(last, last.scope[i], [&](size_t entry, int, int64_t least) {
        if (least > rise) last.values[entry] = 0;
      });
    }
    std::vector<Residue> answer(skeleton_.answer_size(), 0);
    const bool flip = skeleton_.question.strict && skeleton_.num_nodes % 2 == 0;
    for_each_cell(last, skeleton_.marked_tail, [&](size_t entry, int dimension, int64_t least) {
      Residue product = mod.one();
      for (const Table& table : tables) product = mod.times(product, table.values[entry]);
      if (product == 0) return;
      Residue& sum = answer[skeleton_.slot(least)];
      sum = dimension != flip ? mod.minus(sum, product) : mod.plus(sum, product);
    });
    return answer;
  }

  // One step. For a fixed pattern, each table's index is linear in the whole parts.
  class NodeSum {
   public:
    NodeSum(const Elimination& owner, const Modulus& mod, Heartbeat& heartbeat,
            const EliminationOrder::Step& step, const std::vector<Table>& inputs, Table& output)
        : owner_(owner), mod_(mod), heartbeat_(heartbeat), bag_(step.scope), output_(output) {
      bag_.push_back(step.node);
      for (const Table& table : inputs) tables_.push_back(&table);
      tables_.push_back(&output);
      strides_.assign(bag_.size() * tables_.size(), 0);
      indices_.resize(strides_.size());
      members_.resize(tables_.size());
      for (size_t t = 0; t < tables_.size(); ++t) {
        values_.push_back(tables_[t]->values.data());
        for (size_t i = 0; i < tables_[t]->scope.size(); ++i) {
          const auto member =
              static_cast<size_t>(std::ranges::find(bag_, tables_[t]->scope[i]) - bag_.begin());
          members_[t].push_back(member);
          strides_[member * tables_.size() + t] = tables_[t]->strides[i];
        }
      }
    }

    void run(const CellPatterns& patterns) {
      const size_t size = bag_.size();
      Bounds rise{};
      for (size_t i = 0; i < size; ++i) {
        for (size_t j = 0; j < size; ++j)
          rise[i][j] = i == j ? 0 : owner_.order_.rise(bag_[i], bag_[j]);
      }
      for (const CellPatterns::Pattern& pattern : patterns.of_size(size)) {
        const auto& rank = pattern.rank;
        for (size_t i = 0; i < size; ++i) {
          for (size_t j = 0; j < size; ++j)
            room_[i][j] = rise[i][j] - owner_.extra(rank[i], rank[j]);
        }
        for (size_t t = 0; t < tables_.size(); ++t) {
          const Table& table = *tables_[t];
          const auto part = static_cast<int64_t>(patterns.index_of_part(pattern, members_[t]));
          indices_[t] = part * table.pattern_stride + table.centre;
          for (size_t i = 1; i < members_[t].size(); ++i) {
            if (rank[members_[t][i]] < rank[members_[t][0]]) indices_[t] -= table.strides[i];
          }
        }
        adds_dimension_ = std::count(rank.begin(), &rank[size - 1], rank[size - 1]) == 0;
        choose_whole_part(1);
      }
    }

   private:
    using Bounds = std::array<std::array<int64_t, CellPatterns::kMaxSize>, CellPatterns::kMaxSize>;

    std::pair<int64_t, int64_t> range(size_t member) const {
      int64_t low = -room_[member][0], high = room_[0][member];
      for (size_t i = 1; i < member; ++i) {
        low = std::max(low, whole_[i] - room_[member][i]);
        high = std::min(high, whole_[i] + room_[i][member]);
      }
      return {low, high};
    }

    void choose_whole_part(size_t member) {
      const size_t count = tables_.size();
      const auto [low, high] = range(member);
      for (int64_t whole = low; whole <= high; ++whole) {
        whole_[member] = whole;
        for (size_t i = member * count; i < (member + 1) * count; ++i) {
          indices_[i] = indices_[i - count] + whole * strides_[i];
        }
        if (member + 2 < bag_.size()) {
          choose_whole_part(member + 1);
        } else {
          sum_over_node(&indices_[member * count], &strides_[(member + 1) * count]);
        }
      }
    }

    void sum_over_node(const int64_t* indices, const int64_t* strides) {
      const Modulus mod = mod_;
      const size_t inputs = tables_.size() - 1;
      const auto [low, high] = range(bag_.size() - 1);
      Residue sum = 0;
      for (int64_t whole = low; whole <= high; ++whole) {
        Residue product = values_[0][indices[0] + whole * strides[0]];
        for (size_t t = 1; t < inputs; ++t) {
          product = mod.times(product, values_[t][indices[t] + whole * strides[t]]);
        }
        sum = mod.plus(sum, product);
      }
      Residue& entry = output_.values[static_cast<size_t>(indices[inputs])];
      entry = adds_dimension_ ? mod.minus(entry, sum) : mod.plus(entry, sum);
      const auto work = static_cast<uint64_t>(15 + 4 * std::max<int64_t>(high - low + 1, 0));
      heartbeat_.done += work;
      heartbeat_.tick(work);
    }

    const Elimination& owner_;
    Modulus mod_;
    Heartbeat& heartbeat_;
    std::vector<Node> bag_;  // the scope, then the node
    Table& output_;
    std::vector<const Table*> tables_;  // the inputs, then the output
    std::vector<const Residue*> values_;
    std::vector<std::vector<size_t>> members_;  // where each table's nodes are in the bag
    std::vector<int64_t> strides_, indices_;    // a row for each member, a column for each table
    Bounds room_{};
    std::array<int64_t, CellPatterns::kMaxSize> whole_{};
    bool adds_dimension_ = false;
  };

  const Skeleton& skeleton_;
  EliminationOrder order_;
};

}  // namespace negweights
