// The finite set of integers that weights are taken from.
#pragma once

#include <algorithm>
#include <cstdint>
#include <stdexcept>
#include <utility>
#include <vector>

#include "base/streams.hpp"

namespace negweights {

// A value's rank is the number of smaller values. Look-ups cost O(log intervals) at worst.
class Domain {
 public:
  using Interval = std::pair<int64_t, int64_t>;
  static constexpr int64_t kMaxMagnitude = int64_t{1} << 61;

  // The intervals are inclusive, ascending and disjoint.
  explicit Domain(std::vector<Interval> intervals) : intervals_(std::move(intervals)) {
    if (intervals_.empty()) throw std::invalid_argument("the domain is empty");
    int64_t previous = -kMaxMagnitude - 1;
    for (const auto& [low, high] : intervals_) {
      if (low <= previous || high < low || high > kMaxMagnitude) {
        throw std::invalid_argument("intervals must ascend, be disjoint and lie within +-2^61");
      }
      first_rank_.push_back(size_);
      size_ += high - low + 1;
      previous = high;
    }
    min_ = intervals_.front().first;
    max_ = previous;
    has_gaps_ = size_ != max_ - min_ + 1;
    if (has_gaps_) fill_buckets();
  }

  const std::vector<Interval>& intervals() const { return intervals_; }
  int64_t min() const { return min_; }
  int64_t max() const { return max_; }
  int64_t size() const { return size_; }
  bool has_gaps() const { return has_gaps_; }

  int64_t value(int64_t rank) const {
    if (!has_gaps_) [[likely]]
      return min_ + rank;
    if (size_ == std::ssize(intervals_)) return intervals_[rank].first;
    const auto i =
        static_cast<size_t>(std::ranges::upper_bound(first_rank_, rank) - first_rank_.begin() - 1);
    return intervals_[i].first + (rank - first_rank_[i]);
  }

  int64_t count_below(int64_t bound) const {
    if (!has_gaps_) [[likely]]
      return std::clamp(bound, min_, max_ + 1) - min_;
    const auto offset = std::clamp(bound, min_, max_ + 1) - min_;
    if (const int64_t rank = buckets_[offset >> shift_]; rank >= 0) [[likely]]
      return rank;
    if (bound > max_) return size_;
    const auto i = static_cast<size_t>(
        std::ranges::lower_bound(intervals_, bound, {}, &Interval::second) - intervals_.begin());
    return first_rank_[i] + std::max(bound, intervals_[i].first) - intervals_[i].first;
  }

  int64_t count_at_least(int64_t bound) const { return size_ - count_below(bound); }
  int64_t count_above(int64_t bound) const { return count_at_least(bound + 1); }
  bool contains(int64_t x) const { return count_at_least(x) != count_above(x); }

  int64_t draw(Stream& stream) const { return draw_from_rank(0, stream); }

  // Requires bound <= max().
  int64_t draw_at_least(int64_t bound, Stream& stream) const {
    return draw_from_rank(count_below(bound), stream);
  }

 private:
  // A bucket of 2^shift bounds holds their count below, or -1 if they differ in it.
  void fill_buckets() {
    constexpr int64_t kBucketsPerInterval = 128, kMostBuckets = 1 << 16;
    const int64_t most = std::min(kBucketsPerInterval * std::ssize(intervals_), kMostBuckets);
    while ((max_ - min_) >> shift_ > most) ++shift_;
    buckets_.assign(((max_ + 1 - min_) >> shift_) + 1, -1);
    for (int64_t i = 0; i < std::ssize(buckets_); ++i) {
      const int64_t first = min_ + (i << shift_), rank = count_below(first);
      if (rank == count_below(first + ((int64_t{1} << shift_) - 1))) buckets_[i] = rank;
    }
  }

  int64_t draw_from_rank(int64_t first, Stream& stream) const {
    return value(first + static_cast<int64_t>(stream.below(static_cast<uint64_t>(size_ - first))));
  }

  std::vector<Interval> intervals_;
  std::vector<int64_t> first_rank_, buckets_;
  int64_t min_ = 0, max_ = 0, size_ = 0, shift_ = 0;
  bool has_gaps_ = false;
};

// A domain without gaps, for hot loops: it fits in registers and has no branches.
struct Interval {
  int64_t low, high;

  int64_t count_above(int64_t bound) const {
    return std::clamp<int64_t>(high - bound, 0, high - low + 1);
  }
  int64_t count_at_least(int64_t bound) const { return count_above(bound - 1); }
  bool contains(int64_t x) const { return (low <= x) & (x <= high); }
};

}  // namespace negweights
