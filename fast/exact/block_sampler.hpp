// What the exact samplers of one block have in common.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "base/graph.hpp"
#include "base/heartbeat.hpp"
#include "base/streams.hpp"
#include "counting/arc_masses.hpp"
#include "counting/cost.hpp"

namespace negweights {

// Counts work. Only trial runs have limits on all of it: how long a draw takes says something of
// its result, so giving up on slow ones would bias the rest. A real draw is limited in its waste,
// the work on attempts that were rejected, which is independent of the attempt that is kept.
class Effort {
 public:
  explicit Effort(Heartbeat& heartbeat, double limit = kUnlimited,
                  double limit_per_arc = kUnlimited)
      : heartbeat_(heartbeat), limit_(limit), limit_per_arc_(limit_per_arc) {}

  double max_waste = kUnlimited;

  Heartbeat& heartbeat() { return heartbeat_; }
  double work() const { return static_cast<double>(work_); }

  void spend(uint64_t work) {
    work_ += work;
    heartbeat_.tick(work);
  }

  // Declares work that was spent to be waste. It must have had no bearing on the result.
  void discard(double work) { waste_ += work; }

  // Allows for so many more arcs.
  void grant(uint64_t arcs) { furthest_ = std::max(furthest_, granted_ += arcs); }

  // Asked after a failed attempt that got as far as `reached` arcs.
  bool exhausted(uint64_t reached) {
    furthest_ = std::max(furthest_, granted_ + reached);
    return waste_ > max_waste ||
           work() > std::min(limit_, limit_per_arc_ * static_cast<double>(furthest_));
  }

 private:
  Heartbeat& heartbeat_;
  double limit_, limit_per_arc_, waste_ = 0;
  uint64_t work_ = 0, granted_ = 0, furthest_ = 1;
};

// Buffers that one thread reuses from block to block.
struct Workspace {
  std::vector<int64_t> weights;  // the result, in the order of the block's arcs
  std::vector<int64_t> heights;
  std::vector<__int128_t> potential;
  std::vector<uint64_t> digits;
  std::vector<double> kept_work;
  std::vector<Node> queue, next_queue;
  std::vector<uint8_t> flags;
};

class BlockSampler {
 public:
  virtual ~BlockSampler() = default;

  // Leaves a consistent weighting in space.weights, with a chance in proportion to its mass.
  // False if the effort is exhausted.
  virtual bool draw(Stream& stream, Workspace& space, Effort& effort) const = 0;
};

// No arc can weigh less than this if it lies on a cycle of at most `length` arcs.
inline int64_t least_weight(const ArcMasses::Range& whole, uint32_t length) {
  return static_cast<int64_t>(
      std::max<__int128_t>(whole.low, -__int128_t{whole.high} * (length - 1)));
}

}  // namespace negweights
