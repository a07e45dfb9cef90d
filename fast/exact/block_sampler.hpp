// What the exact samplers of one block have in common.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "base/graph.hpp"
#include "base/heartbeat.hpp"
#include "base/streams.hpp"
#include "counting/cost.hpp"

namespace negweights {

// Counts work. Only trial runs have limits: cutting a real draw short would bias it.
class Effort {
 public:
  explicit Effort(Heartbeat& heartbeat, double limit = kUnlimited,
                  double limit_per_arc = kUnlimited)
      : heartbeat_(heartbeat), limit_(limit), limit_per_arc_(limit_per_arc) {}

  Heartbeat& heartbeat() { return heartbeat_; }
  double work() const { return static_cast<double>(work_); }

  void spend(uint64_t work) {
    work_ += work;
    heartbeat_.tick(work);
  }

  // Allows for so many more arcs.
  void grant(uint64_t arcs) { furthest_ = std::max(furthest_, granted_ += arcs); }

  // Asked after a failed attempt that got as far as `reached` arcs.
  bool exhausted(uint64_t reached) {
    furthest_ = std::max(furthest_, granted_ + reached);
    return work() > std::min(limit_, limit_per_arc_ * static_cast<double>(furthest_));
  }

 private:
  Heartbeat& heartbeat_;
  double limit_, limit_per_arc_;
  uint64_t work_ = 0, granted_ = 0, furthest_ = 1;
};

// Buffers that one thread reuses from block to block.
struct Workspace {
  std::vector<int64_t> weights;  // the result, in the order of the block's arcs
  std::vector<int64_t> heights;
  std::vector<__int128_t> potential;
  std::vector<uint64_t> digits;
  std::vector<Node> queue, next_queue;
  std::vector<uint8_t> flags;
};

class BlockSampler {
 public:
  virtual ~BlockSampler() = default;

  // Leaves a uniform consistent weighting in space.weights. False if the effort is exhausted.
  virtual bool draw(Stream& stream, Workspace& space, Effort& effort) const = 0;
};

// No arc can weigh less than this if it lies on a cycle of at most `length` arcs.
inline int64_t least_weight(int64_t min, int64_t max, uint32_t length) {
  return static_cast<int64_t>(std::max<__int128_t>(min, -__int128_t{max} * (length - 1)));
}

}  // namespace negweights
