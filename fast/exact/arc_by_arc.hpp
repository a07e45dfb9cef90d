// Exact samples of a block by counting: each arc in turn is drawn from its exact distribution,
// given the weights of the arcs before it. Slow, but it works wherever elimination does.
#pragma once

#include <utility>
#include <vector>

#include "counting/elimination.hpp"
#include "exact/block_sampler.hpp"
#include "exact/weighted_choice.hpp"

namespace negweights {

class ArcByArc : public BlockSampler {
 public:
  // The work for one sample. Once that seems to be above `limit`, the figure is a rough one.
  static double cost(const Graph& block, const ArcMasses& masses, double limit) {
    if (!Skeleton::can_hold(block, masses)) return kUnlimited;
    const size_t num_primes = primes_needed(block, masses);
    double total = 0;
    for (Arc arc = 0; arc < block.num_arcs(); ++arc) {
      const Skeleton skeleton(block, masses, {.marked = arc});
      const Cost each = Elimination(skeleton).estimate();
      const double entries =
          static_cast<double>(skeleton.answer_size()) * static_cast<double>(num_primes);
      const double work = static_cast<double>(num_primes) * each.work + planning_work(block);
      total += with_memory(work + entries * work_an_entry(num_primes), each.words + entries);
      const double projected = total * block.num_arcs() / (arc + 1);
      if (projected > limit) return projected;
    }
    return total;
  }

  static double planning_work(const Graph& block) { return 1e4 * block.num_arcs(); }

  // The total mass under one law over that under another, for the work of two arcs of a sample.
  static double ratio(const Graph& block, const ArcMasses& above, const ArcMasses& below,
                      Effort& effort) {
    const auto moduli =
        primes(std::max(primes_needed(block, above), primes_needed(block, below)) + 1);
    std::vector<Residue> totals(2 * moduli.size(), 0);
    for (const size_t row : {0, 1}) {
      const Skeleton skeleton(block, row == 0 ? below : above, {.marked = 0});
      const std::vector<Residue> residues = by_least_weight(block, skeleton, moduli, effort);
      for (size_t column = 0; column < moduli.size(); ++column) {
        const Modulus mod(moduli[column]);
        Residue& total = totals[row * moduli.size() + column];
        for (size_t i = column; i < residues.size(); i += moduli.size()) {
          total = mod.plus(total, residues[i]);
        }
      }
    }
    const double share = WeightedChoice(moduli, totals, effort.heartbeat()).first_share();
    return share > 0 ? 1 / share - 1 : kUnlimited;
  }

  ArcByArc(const Graph& block, const ArcMasses& masses, Heartbeat&)
      : block_(block), masses_(masses), primes_(primes(primes_needed(block, masses))) {}

  bool draw(Stream& stream, Workspace& space, Effort& effort) const override {
    space.weights.clear();
    for (Arc arc = 0; arc < block_.num_arcs(); ++arc) {
      const Skeleton skeleton(block_, masses_, {.marked = arc}, space.weights);
      const WeightedChoice choice(primes_, by_least_weight(block_, skeleton, primes_, effort),
                                  effort.heartbeat());
      const auto least = skeleton.floor() + static_cast<int64_t>(choice.draw(stream, space.digits));
      space.weights.push_back(masses_.draw(masses_.range(arc).at_least(least), stream));
    }
    return true;
  }

 private:
  static double work_an_entry(size_t num_primes) { return 20 + static_cast<double>(num_primes); }

  // A row of residues for each least weight that the other arcs may leave for the marked one.
  static std::vector<Residue> by_least_weight(const Graph& block, const Skeleton& skeleton,
                                              const std::vector<uint64_t>& moduli, Effort& effort) {
    // Counting reports work, and sampling reports rows, so it gets a heartbeat of its own.
    Heartbeat counting([&](uint64_t) { effort.heartbeat().tick(uint64_t{1} << 20); });
    const Elimination elimination(skeleton);
    const ArcMasses::Range& range = skeleton.masses.range(skeleton.question.marked);
    std::vector<Residue> residues(skeleton.answer_size() * moduli.size());
    for (size_t column = 0; column < moduli.size(); ++column) {
      const Modulus mod(moduli[column]);
      int64_t least = skeleton.floor();
      size_t entry = column;
      for (const Residue others : elimination.count(mod, counting)) {
        residues[entry] =
            mod.times(others, mod.of_wide(skeleton.masses.total(range.at_least(least++))));
        entry += moduli.size();
      }
    }
    const double choosing = static_cast<double>(residues.size()) * work_an_entry(moduli.size());
    effort.spend(static_cast<uint64_t>(planning_work(block) + choosing) + counting.done);
    return residues;
  }

  Graph block_;
  const ArcMasses& masses_;
  std::vector<uint64_t> primes_;
};

}  // namespace negweights
