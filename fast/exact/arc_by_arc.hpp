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
  static double cost(const Graph& block, const Domain& domain, double limit) {
    if (!Skeleton::can_hold(block, domain)) return kUnlimited;
    const auto num_primes = static_cast<double>(primes_needed(block, domain));
    double total = 0;
    for (Arc arc = 0; arc < block.num_arcs(); ++arc) {
      const Cost each = Elimination(Skeleton(block, domain, {.marked = arc})).estimate();
      total += with_memory(num_primes * each.work + planning_work(block), each.words);
      const double projected = total * block.num_arcs() / (arc + 1);
      if (projected > limit) return projected;
    }
    return total;
  }

  static double planning_work(const Graph& block) { return 1e4 * block.num_arcs(); }

  ArcByArc(const Graph& block, const Domain& domain, Heartbeat&)
      : block_(block), domain_(domain), primes_(primes(primes_needed(block, domain))) {}

  bool draw(Stream& stream, Workspace& space, Effort& effort) const override {
    Heartbeat& heartbeat = effort.heartbeat();
    // Counting reports work, and sampling reports rows, so it gets a heartbeat of its own.
    Heartbeat counting([&](uint64_t) { heartbeat.tick(uint64_t{1} << 20); });
    space.weights.clear();
    for (Arc arc = 0; arc < block_.num_arcs(); ++arc) {
      const Skeleton skeleton(block_, domain_, {.marked = arc}, space.weights);
      const Elimination elimination(skeleton);
      // First draw the least weight that the other arcs leave possible for this one.
      std::vector<Residue> residues(skeleton.answer_size() * primes_.size());
      for (size_t column = 0; column < primes_.size(); ++column) {
        const Modulus mod(primes_[column]);
        int64_t least = skeleton.floor();
        size_t entry = column;
        for (const Residue others : elimination.count(mod, counting)) {
          residues[entry] =
              mod.times(others, mod.of(static_cast<uint64_t>(domain_.count_at_least(least++))));
          entry += primes_.size();
        }
      }
      const size_t slot =
          WeightedChoice(primes_, std::move(residues), heartbeat).draw(stream, space.digits);
      space.weights.push_back(
          domain_.draw_at_least(skeleton.floor() + static_cast<int64_t>(slot), stream));
      effort.spend(static_cast<uint64_t>(planning_work(block_)) + std::exchange(counting.done, 0));
    }
    return true;
  }

 private:
  Graph block_;
  const Domain& domain_;
  std::vector<uint64_t> primes_;
};

}  // namespace negweights
