// The queue of a search through a whole graph. A bucket that spans several keys is worked off in
// order of arrival, so a node whose key drops meanwhile has to join it again.
#pragma once

#include <algorithm>
#include <functional>
#include <vector>

#include "base/graph.hpp"

namespace negweights {

template <class Key>
class Frontier {
 public:
  struct Entry {
    Key key;
    Node node;
  };
  using Bucket = std::vector<Entry>;

  explicit Frontier(Node num_nodes) : buckets_(std::clamp<size_t>(num_nodes, 2, 4096)) {}

  size_t num_buckets() const { return buckets_.size(); }

  // A bucket spans 2^shift keys.
  void reset(uint32_t shift) {
    for (; used_ > 0; --used_) buckets_[used_ - 1].clear();
    beyond_.clear();
    shift_ = shift;
    first_ = 0;
  }

  // The key is not in a bucket that is done.
  void push(Key key, Node node) {
    const size_t bucket = (key >> shift_) - first_;
    if (bucket >= buckets_.size()) [[unlikely]]
      return push_beyond(key, node);
    buckets_[bucket].push_back({key, node});
    used_ = std::max(used_, bucket + 1);
  }

  // Calls visit(bucket, i) for each entry, also those pushed meanwhile. It may look ahead.
  void drain(auto&& visit) {
    do {
      for (size_t index = 0; index < used_; ++index) {
        Bucket& bucket = buckets_[index];
        for (size_t i = 0; i < bucket.size(); ++i) visit(bucket, i);
        // The crowded buckets differ from run to run, so the room of all would add up.
        if (bucket.size() > kEntriesKept) Bucket().swap(bucket);
        bucket.clear();
      }
      used_ = 0;
    } while (advance());
  }

 private:
  static constexpr size_t kEntriesKept = 256;

  [[gnu::noinline]] void push_beyond(Key key, Node node) {
    beyond_.push_back({key, node});
    std::ranges::push_heap(beyond_, std::greater{}, order);
  }

  [[gnu::noinline]] bool advance() {
    if (beyond_.empty()) return false;
    first_ = beyond_.front().key >> shift_;
    while (!beyond_.empty() && (beyond_.front().key >> shift_) - first_ < buckets_.size()) {
      std::ranges::pop_heap(beyond_, std::greater{}, order);
      push(beyond_.back().key, beyond_.back().node);
      beyond_.pop_back();
    }
    return true;
  }

  static std::pair<Key, Node> order(const Entry& entry) { return {entry.key, entry.node}; }

  std::vector<Bucket> buckets_;
  Bucket beyond_;  // a heap
  size_t used_ = 0;
  Key first_ = 0;
  uint32_t shift_ = 0;
};

}  // namespace negweights
