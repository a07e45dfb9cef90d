// The height sampler: lift, redraw the tight set and the heights, emit. See docs/heights.md.
#pragma once

#include "heights/emit.hpp"
#include "heights/height_moves.hpp"
#include "heights/lift.hpp"
#include "heights/tight_set.hpp"

namespace negweights {

struct HeightSettings {
  int64_t ceiling;       // the largest virtual weight: at most the domain's largest in size
  uint64_t popping_cap;  // in in-arcs of popped nodes
};

template <class Word>
class Heights {
 public:
  Heights(State<Word>& state, Lift<Word>& lift, const HeightSettings& settings)
      : state_(state),
        lift_(lift),
        popping_cap_(settings.popping_cap),
        virtual_weights_(state.layout.num_nodes()),
        lifted_(state.layout, settings.ceiling),
        tight_set_(lifted_),
        moves_(lifted_) {}

  // Each step is reversible, so their opposite order is the round's time reversal. The state
  // changes only at the end. False if popping hit its cap.
  bool round(Stream stream, bool reverse, Heartbeat& heartbeat) {
    const auto choices = static_cast<uint64_t>(lifted_.ceiling) + 1;
    for (Word& weight : virtual_weights_) weight = static_cast<Word>(stream.below(choices));
    lift_.run(virtual_weights_, lifted_, heartbeat);
    bool redrawn = false;
    if (!reverse) redrawn = tight_set_.redraw(popping_cap_, stream, heartbeat);
    for (int i = 0; i < kHeightSweeps; ++i) moves_.sweep(reverse, stream, heartbeat);
    if (reverse) redrawn = tight_set_.redraw(popping_cap_, stream, heartbeat);
    emit(lifted_, state_, stream);
    return redrawn;
  }

 private:
  static constexpr int kHeightSweeps = 3;  // more cost more than they gain

  State<Word>& state_;
  Lift<Word>& lift_;
  const uint64_t popping_cap_;
  std::vector<Word> virtual_weights_;
  HeightState<Word> lifted_;
  TightSet<Word> tight_set_;
  HeightMoves<Word> moves_;
};

}  // namespace negweights
