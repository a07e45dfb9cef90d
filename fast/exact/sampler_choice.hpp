// Picks the exact sampler for each shape of block.
//
// Costs come from trial runs on a fixed seed, whose draws are thrown away. The choice is thus a
// function of the graph and the law, and cannot bias a sample.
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
  bool everything;      // else only what is cheap is wanted, and max_work limits nothing but waste
  double work_per_arc;  // for one sample
  double trial_work;    // for trial runs and small tables, over all shapes
  double max_work;      // for those, other set-up and one sample
};

class SamplerChoice {
 public:
  SamplerChoice(const SamplingLimits& limits, Heartbeat& heartbeat)
      : limits_(limits), trial_work_(limits.trial_work), heartbeat_(heartbeat) {}

  double setup_work = 0;   // counted so far
  double sample_work = 0;  // expected for the shapes so far
  // The least that all would have needed, if the last shape got no sampler.
  double wanted_work = kUnlimited;

  // Null if no sampler keeps within the limits. It points to the shape and the masses.
  std::unique_ptr<BlockSampler> choose(const Shape& shape, const ArcMasses& masses) {
    masses_ = &masses;
    best_.reset();
    best_work_ = limits_.work_per_arc * (shape.is_cycle() ? kChainsOnACycle : 1);
    num_arcs_ = shape.num_arcs;
    all_arcs_ = static_cast<double>(shape.copies.size());
    wanted_work = full_table_work_ = kUnlimited;
    // With bounds, each of very many small blocks has its own shape.
    trial_work_ += masses.is_shared() ? 0 : 10 * kCheapPerArc * num_arcs_;
    if (shape.is_cycle()) {
      consider_cycle();
    } else {
      consider_rejection(shape.graph());
    }
    if (!is_settled() && masses.is_plain()) consider_small_table(shape.graph());
    if (!best_ && limits_.everything) consider_counting(shape.graph());
    if (best_) sample_work += best_work_ * all_arcs_;
    return std::move(best_);
  }

 private:
  static constexpr double kCheapPerArc = 300, kSmallTable = 2e7;
  // Measured: where a cycle is costly here, chains too take this many times their usual work.
  static constexpr double kChainsOnACycle = 4;

  bool is_settled() const { return best_ && best_work_ <= kCheapPerArc; }

  // What the limit leaves beside a sample of all shapes, this one's best sampler included.
  double left() const {
    if (!limits_.everything) return kUnlimited;
    return limits_.max_work - setup_work - sample_work - (best_ ? best_work_ * all_arcs_ : 0);
  }

  // Half of what is left, so that one hopeless sampler does not starve the next.
  double allowance() const { return std::min(trial_work_, left()) / 2; }

  void charge(double work) {
    setup_work += work;
    trial_work_ = std::max(trial_work_ - work, 0.0);
  }

  bool can_afford(double work) {
    wanted_work = std::min(wanted_work, setup_work + sample_work + work);
    return work <= left();
  }

  void offer(std::unique_ptr<BlockSampler> sampler, double work_per_arc) {
    if (work_per_arc > best_work_ || (!best_ && !can_afford(work_per_arc * all_arcs_))) return;
    best_work_ = work_per_arc;
    best_ = std::move(sampler);
  }

  void try_out(std::unique_ptr<BlockSampler> sampler, double limit, double work_per_arc) {
    Effort effort(heartbeat_, limit, std::min(best_work_, work_per_arc));
    effort.grant(2 * std::min<Arc>(num_arcs_, 50));  // room for bad luck
    const double thorough = limits_.everything ? 2e7 : 2e6;
    double samples = 0;
    while (sampler->draw(stream_, space_, effort)) {
      effort.grant(num_arcs_);
      if (++samples >= (effort.work() < thorough ? 8 : 2) || effort.work() > limit / 2) break;
    }
    charge(effort.work());
    // A run that was cut short by work_per_arc may owe its samples to luck.
    if (samples == 0 || effort.work() > work_per_arc * samples * num_arcs_) return;
    offer(std::move(sampler), effort.work() / (samples * num_arcs_));
  }

  void consider_cycle() {
    auto plain = std::make_unique<CycleSampler>(num_arcs_, *masses_);
    if (plain->is_easy()) return offer(std::move(plain), masses_->is_plain() ? 6 : 16);
    try_out(std::move(plain), allowance(), 2 * kCheapPerArc);
    // Measured: tilting costs about this much for each arc at best.
    const double hoped = 40 * std::sqrt(num_arcs_);
    if (is_settled() || hoped > best_work_) return;
    if (!best_ && hoped * all_arcs_ > 2 * left() && !can_afford(hoped * all_arcs_)) return;
    // On a long cycle, this set-up is beyond the allowance, but no more than a chain would take.
    const double setup = std::min(1e4 * num_arcs_, left() / 2);
    Effort effort(heartbeat_, std::max(allowance(), setup), 1e5 + 50 * best_work_);
    auto tilted = std::make_unique<CycleSampler>(num_arcs_, *masses_);
    const bool found = tilted->find_tilt(stream_, effort);
    const double work = found ? tilted->measure(stream_, effort) : kUnlimited;
    charge(effort.work());
    if (work < kUnlimited) offer(std::move(tilted), work / num_arcs_);
  }

  void consider_rejection(const Graph& block) {
    if (allowance() < 250.0 * num_arcs_) return;
    Effort effort(heartbeat_, allowance(), limits_.work_per_arc);
    auto sampler = std::make_unique<NestedRejection>(block, *masses_, effort);
    charge(effort.work());
    if (!effort.exhausted(num_arcs_)) try_out(std::move(sampler), allowance(), kUnlimited);
  }

  // Estimates take work too. False if too little is left for one.
  bool may_estimate(double work) {
    if (work > allowance() / 2) return false;
    charge(work);
    return true;
  }

  // For so many steps up to a shared domain's maximum, or across the widest range.
  int64_t unit_for(int64_t steps) const {
    int64_t scale = masses_->is_shared() ? masses_->whole.high : 1;
    for (const auto& range : masses_->ranges) scale = std::max(scale, range.high - range.low);
    return (scale + steps - 1) / steps;
  }

  double table_cost(const Graph& block, int64_t unit) {
    const double n = block.num_nodes;
    const auto intervals = static_cast<double>(masses_->domain.intervals().size());
    if (n > HeightVectors::kMaxNodes ||
        !may_estimate(n * n * (n + 500) + 100 * (num_arcs_ + intervals))) {
      return kUnlimited;
    }
    return HeightTable::cost(block, rounded(block, *masses_, unit));
  }

  std::unique_ptr<BlockSampler> build_table(const Graph& block, int64_t unit, double estimate) {
    const uint64_t before = heartbeat_.done;
    auto table = std::make_unique<RoundedSampler<HeightTable>>(block, *masses_, unit, heartbeat_);
    charge(std::max(estimate, static_cast<double>(heartbeat_.done - before)));
    return table;
  }

  // Tries the finest table that is cheap to build.
  void consider_small_table(const Graph& block) {
    const double worth = std::max(kSmallTable, best_ ? 100 * best_work_ * num_arcs_ : kUnlimited);
    const auto tries = [&](int64_t unit, double work) {
      if (work > std::min(worth, allowance())) return false;
      auto table = build_table(block, unit, work);
      try_out(std::move(table), allowance(), kUnlimited);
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
    const double copies = all_arcs_ / num_arcs_;
    const auto cost = [&](int64_t unit) {
      if (!may_estimate(ArcByArc::planning_work(block))) return kUnlimited;
      return copies * ArcByArc::cost(block, rounded(block, *masses_, unit), left() / copies);
    };
    int64_t unit = unit_for(num_arcs_), best_unit = 1;
    double attempt = cost(unit), by_arcs = unit == 1 ? attempt : cost(1);
    const auto prefers_table = [&](double other) {
      return full_table_work_ < 100 * other && can_afford(full_table_work_);
    };
    // A finer unit costs more for an attempt, and needs fewer. Two are about the fewest.
    while (unit > 1 && 2 * attempt < by_arcs && !prefers_table(2 * attempt)) {
      if (2 * attempt > left() && !can_afford(2 * attempt)) break;
      Effort effort(heartbeat_);
      const double work = attempt * most_attempts(block, *masses_, unit, effort);
      charge(effort.work());
      if (work < by_arcs) std::tie(by_arcs, best_unit) = std::pair(work, unit);
      unit /= 2;
      attempt = cost(unit);
      if (2 * attempt / num_arcs_ > allowance()) break;
    }
    if (prefers_table(by_arcs)) {
      auto table = build_table(block, 1, full_table_work_);
      try_out(std::move(table), left() / 2, kUnlimited);
    }
    if (best_ || !can_afford(by_arcs)) return;
    offer(std::make_unique<RoundedSampler<ArcByArc>>(block, *masses_, best_unit, heartbeat_),
          by_arcs / all_arcs_);
  }

  SamplingLimits limits_;
  double trial_work_;  // what is left of it
  Heartbeat& heartbeat_;
  Stream stream_ = Streams(0)[0];
  Workspace space_;
  const ArcMasses* masses_ = nullptr;
  Arc num_arcs_ = 0;
  double all_arcs_ = 0;  // in all copies of the shape
  std::unique_ptr<BlockSampler> best_;
  double best_work_ = 0;  // for each arc
  double full_table_work_ = kUnlimited;
};

}  // namespace negweights
