// Lets a long computation report progress and be stopped. It never changes a result.
#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <utility>

namespace negweights {

class Heartbeat {
 public:
  // `listener` hears `done` about 20 times a second, and stops the computation by throwing.
  explicit Heartbeat(std::function<void(uint64_t done)> listener)
      : listener_(std::move(listener)) {}

  // A unit of work is a few nanoseconds: about one arc looked at.
  void add(uint64_t work) { work_ += work; }

  // Adds work at a point where it is safe to stop.
  void tick(uint64_t work) {
    add(work);
    if (work_ >= kWorkBetweenLooks) [[unlikely]]
      look_at_clock();
  }

  uint64_t done = 0;  // progress, in whatever the computation counts

 private:
  using Clock = std::chrono::steady_clock;
  static constexpr uint64_t kWorkBetweenLooks = 1 << 16;

  [[gnu::noinline]] void look_at_clock() {
    work_ = 0;
    if (Clock::now() - last_ < std::chrono::milliseconds(50)) return;
    listener_(done);
    last_ = Clock::now();
  }

  std::function<void(uint64_t)> listener_;
  Clock::time_point last_ = Clock::now();
  uint64_t work_ = 0;
};

}  // namespace negweights
