// How each of the paper's chains chooses an arc's new weight while a search finds paths back.
#pragma once

#include "base/streams.hpp"
#include "state/law.hpp"

namespace negweights {

enum class Rule { kReject, kResample, kMinCycle, kLazyMinCycle };

// Lengths are reduced weights of paths from the arc's head to its tail. The weight `gradient - d`
// is acceptable exactly if no such path is shorter than d, its deficit.
class Proposal {
 public:
  Proposal(Rule rule, const Values& values, int64_t gradient, Stream& stream)
      : rule_(rule),
        values_(values),
        stream_(stream),
        gradient_(gradient),
        weight_(rule == Rule::kMinCycle ? values.range.low : values.draw(stream)) {}

  // The search looks for paths shorter than this. Zero ends it.
  int64_t deficit() const { return std::max<int64_t>(gradient_ - weight_, 0) * !rejected_; }

  // Takes a path shorter than the deficit. Skipping every candidate that it rules out uses the
  // stream just as if the shortest path had been known all along.
  void refute(int64_t length) {
    const int64_t least = gradient_ - length;
    if (rule_ == Rule::kReject) {
      rejected_ = true;
      return;
    }
    ++resamples_;
    if (rule_ != Rule::kResample) weight_ = least;
    while (weight_ < least) weight_ = values_.draw_at_least(weight_ + 1, stream_);
  }

  // Takes any path, before all others. For `reject` it spares a branch that is a coin toss.
  void offer_first(int64_t length) {
    if (rule_ == Rule::kReject) {
      rejected_ = length < gradient_ - weight_;
    } else if (length < deficit()) {
      refute(length);
    }
  }

  // Called once, when no shorter path is left. False if the arc keeps its weight.
  bool conclude() {
    const bool is_least = rule_ == Rule::kMinCycle || (rule_ == Rule::kLazyMinCycle && resamples_);
    if (is_least) weight_ = values_.draw_at_least(weight_, stream_);
    return !rejected_;
  }

  int64_t weight() const { return weight_; }
  uint32_t resamples() const { return resamples_; }

 private:
  Rule rule_;
  Values values_;
  Stream& stream_;
  int64_t gradient_, weight_;
  uint32_t resamples_ = 0;
  bool rejected_ = false;
};

}  // namespace negweights
