// Picks the exact sampler for each shape of block.
//
// Costs come from trial runs on a fixed seed, whose draws are thrown away. The choice is thus a
// function of the graph and the domain, and cannot bias a sample.
#pragma once

#include <algorithm>
#include <cmath>
#include <memory>

#include "counting/shapes.hpp"
#include "exact/arc_by_arc.hpp"
#include "exact/cycle_sampler.hpp"
#include "exact/height_table.hpp"
#include "exact/rejection.hpp"
#include "exact/rounded_sampler.hpp"

namespace negweights {

struct SamplingLimits {
  double work_per_arc;  // for one sample
  double trial_work;    // for trial runs and small tables, over all shapes
  double heavy_work;    // for the set-up and one sample of the shapes that pass no trial
};

class SamplerChoice {
 public:
  SamplerChoice(const Domain& domain, const SamplingLimits& limits, Heartbeat& heartbeat)
      : domain_(domain), left_(limits), heartbeat_(heartbeat) {}

  // The least work that the last shape would have needed, if it got no sampler.
  double wanted_work = kUnlimited;

  // Null if no sampler keeps within the limits.
  std::unique_ptr<BlockSampler> choose(const Shape& shape) {
    best_.reset();
    best_work_ = left_.work_per_arc;
    num_arcs_ = shape.num_arcs;
    wanted_work = kUnlimited;
    if (shape.is_cycle()) {
      consider_cycle();
    } else {
      consider_rejection(shape.graph());
    }
    if (!is_settled()) consider_small_table(shape.graph());
    if (!best_ && left_.heavy_work > 0) consider_counting(shape.graph());
    return std::move(best_);
  }

 private:
  static constexpr double kCheapPerArc = 300, kSmallTable = 2e7;
  static constexpr Arc kLongCycle = 1000;  // on a longer one, a trial run costs too much

  bool is_settled() const { return best_ && best_work_ <= kCheapPerArc; }

  // Half of what is left, so that one hopeless sampler does not starve the next.
  Effort trial_effort(double work_per_arc) {
    return Effort(heartbeat_, left_.trial_work / 2, work_per_arc);
  }

  void try_out(std::unique_ptr<BlockSampler> sampler, double work_per_arc) {
    Effort effort = trial_effort(std::min(best_work_, work_per_arc));
    effort.grant(2 * std::min<Arc>(num_arcs_, 50));  // room for bad luck
    double samples = 0;
    while (samples < (effort.work() < 2e6 ? 8 : 2) && sampler->draw(stream_, space_, effort)) {
      ++samples;
      effort.grant(num_arcs_);
    }
    left_.trial_work -= effort.work();
    if (samples == 0 || effort.work() / (samples * num_arcs_) > best_work_) return;
    best_work_ = effort.work() / (samples * num_arcs_);
    best_ = std::move(sampler);
  }

  void consider_cycle() {
    auto plain = std::make_unique<CycleSampler>(num_arcs_, domain_);
    if (!domain_.has_gaps() && (num_arcs_ == 2 || domain_.min() + domain_.max() >= 0)) {
      best_ = std::move(plain);  // at least half of all attempts succeed
      best_work_ = 0;
      return;
    }
    try_out(std::move(plain), 2 * kCheapPerArc);
    // Measured: tilting costs about this much for each arc, on a domain of moderate skew.
    const double expected = 80 * std::sqrt(num_arcs_);
    if (is_settled() || expected > best_work_) return;
    auto tilted = std::make_unique<CycleSampler>(num_arcs_, domain_);
    if (num_arcs_ > kLongCycle && !best_ && afford(expected * num_arcs_)) {
      Effort unlimited(heartbeat_);
      tilted->find_tilt(stream_, unlimited);
      best_ = std::move(tilted);
      best_work_ = 0;
      return;
    }
    Effort effort = trial_effort(kUnlimited);
    const bool found = tilted->find_tilt(stream_, effort);
    left_.trial_work -= effort.work();
    if (found) try_out(std::move(tilted), kUnlimited);
  }

  void consider_rejection(const Graph& block) {
    if (left_.trial_work < 500.0 * num_arcs_) return;
    Effort effort = trial_effort(left_.work_per_arc);
    auto sampler = std::make_unique<NestedRejection>(block, domain_, effort);
    left_.trial_work -= effort.work();
    if (!effort.exhausted(num_arcs_)) try_out(std::move(sampler), kUnlimited);
  }

  bool afford(double work) {
    wanted_work = std::min(wanted_work, work);
    if (work > left_.heavy_work) return false;
    left_.heavy_work -= work;
    return true;
  }

  // Estimates take work too. False if too little is left for one.
  bool may_estimate(double work) {
    if (work > left_.trial_work / 4) return false;
    left_.trial_work -= work;
    return true;
  }

  int64_t unit_for(int64_t steps) const { return (domain_.max() + steps - 1) / steps; }

  double table_cost(const Graph& block, int64_t unit) {
    const double n = block.num_nodes;
    const auto intervals = static_cast<double>(domain_.intervals().size());
    if (n > HeightVectors::kMaxNodes ||
        !may_estimate(n * n * (n + 500) + 100 * (num_arcs_ + intervals))) {
      return kUnlimited;
    }
    return HeightTable::cost(block, rounded(block, domain_, unit));
  }

  template <class Inner>
  std::unique_ptr<BlockSampler> make(const Graph& block, int64_t unit) {
    return std::make_unique<RoundedSampler<Inner>>(block, domain_, unit, heartbeat_);
  }

  // Tries the finest table that is cheap to build.
  void consider_small_table(const Graph& block) {
    const double worth = std::max(kSmallTable, best_ ? 100 * best_work_ * num_arcs_ : kUnlimited);
    const auto tries = [&](int64_t unit, double work) {
      if (work > std::min(worth, left_.trial_work / 2)) return false;
      left_.trial_work -= work;
      try_out(make<HeightTable>(block, unit), kUnlimited);
      return true;
    };
    if (tries(1, full_table_work_ = table_cost(block, 1))) return;
    for (int64_t steps = 4 * int64_t{num_arcs_}; steps > num_arcs_ / 7; steps = steps * 2 / 3) {
      const int64_t unit = unit_for(steps);
      if (unit > 1 && tries(unit, table_cost(block, unit))) return;
    }
  }

  // The last resorts, which cost about as much as a count: once, or for each arc of each sample.
  void consider_counting(const Graph& block) {
    // Rounding must not fill much of the domain's gaps, or few attempts would stay inside it.
    int64_t unit = unit_for(num_arcs_);
    const auto filled =
        static_cast<double>(rounded(block, domain_, unit).size()) * static_cast<double>(unit);
    if (filled > static_cast<double>(rounded(block, domain_, 1).size()) * (1 + 4.0 / num_arcs_))
      unit = 1;
    const double attempts = unit == 1 ? 1 : 4;
    double by_arcs = kUnlimited;
    if (may_estimate(ArcByArc::planning_work(block))) {
      by_arcs = attempts *
                ArcByArc::cost(block, rounded(block, domain_, unit), left_.heavy_work / attempts);
    }
    const bool prefer_table = full_table_work_ < 100 * by_arcs;
    if (prefer_table && afford(full_table_work_)) {
      best_ = make<HeightTable>(block, 1);
    } else if (afford(by_arcs)) {
      best_ = make<ArcByArc>(block, unit);
    }
  }

  const Domain& domain_;
  SamplingLimits left_;
  Heartbeat& heartbeat_;
  Stream stream_ = Streams(0)[0];
  Workspace space_;
  Arc num_arcs_ = 0;
  std::unique_ptr<BlockSampler> best_;
  double best_work_ = 0;  // for each arc
  double full_table_work_ = kUnlimited;
};

}  // namespace negweights
