// The buffers of height rounds and statistics. They are several times the size of a state, so
// chains that take turns share them: there are only as many sets as chains have run at once.
#pragma once

#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "heights/districts.hpp"
#include "heights/heights.hpp"

namespace negweights {

struct Tuning {
  Spacing spacing;
  Districts districts;
};

template <class Word>
class BufferPool {
 public:
  class Buffers {
   public:
    explicit Buffers(const Layout& layout) : lift(layout), layout_(layout) {}

    Heights<Word>& heights(const Spacing& spacing) {
      return heights_ ? *heights_ : heights_.emplace(layout_, spacing, lift);
    }

    Lift<Word> lift;

   private:
    const Layout& layout_;
    std::optional<Heights<Word>> heights_;
  };

  explicit BufferPool(const Layout& layout) : layout_(layout) {}

  // Calls work(buffers). Any thread may.
  void lend(auto&& work) {
    std::unique_ptr<Buffers> buffers = take_idle();
    if (!buffers) buffers = std::make_unique<Buffers>(layout_);
    work(*buffers);
    const std::lock_guard lock(mutex_);
    idle_.push_back(std::move(buffers));
  }

  // Found by the first chain that needs them, while the others wait.
  const Tuning& tuning(Heartbeat& heartbeat) {
    const std::lock_guard lock(tuning_mutex_);
    if (!tuning_) tuning_.emplace(Tuning{{layout_, heartbeat}, {layout_, heartbeat}});
    return *tuning_;
  }

  void free_idle() {
    while (take_idle()) continue;
  }

 private:
  std::unique_ptr<Buffers> take_idle() {
    const std::lock_guard lock(mutex_);
    if (idle_.empty()) return nullptr;
    std::unique_ptr<Buffers> buffers = std::move(idle_.back());
    idle_.pop_back();
    return buffers;
  }

  const Layout& layout_;
  std::mutex mutex_, tuning_mutex_;
  std::optional<Tuning> tuning_;
  std::vector<std::unique_ptr<Buffers>> idle_;
};

}  // namespace negweights
