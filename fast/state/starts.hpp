// Where a chain starts, and the weights of the arcs that need no chain. Writes out-slots only.
#pragma once

#include <algorithm>
#include <span>
#include <variant>

#include "base/streams.hpp"
#include "state/potential.hpp"

namespace negweights {

// Steps number their streams from 0 upwards, so these two are out of their way.
inline constexpr uint64_t kStartStream = ~uint64_t{0}, kDirectStream = kStartStream - 1;

struct ConstantStart {
  int64_t weight;  // non-negative and in the domain
};
struct UniformStart {};  // independent non-negative weights
struct SteepStart {};    // two random levels, the largest weight apart: for pilots
struct GivenStart {
  std::span<const int64_t> weights, potential;  // by input arc and node; checked by the caller
};
using Start = std::variant<ConstantStart, UniformStart, SteepStart, GivenStart>;

template <class Word>
void draw_direct_weights(State<Word>& state, Stream stream) {
  if (state.direct_weights.empty()) return;
  const Domain& domain = state.layout.domain;
  auto weight = state.direct_weights.begin();
  for (const Layout::Kind kind : state.layout.kinds) {
    if (kind == Layout::Kind::kFree) *weight++ = domain.draw(stream);
    if (kind == Layout::Kind::kLoop) *weight++ = domain.draw_at_least(0, stream);
  }
}

template <class Word>
void apply_start(State<Word>& state, ConstantStart start, Stream) {
  std::ranges::fill(state.potential, 0);
  std::ranges::fill(state.weights[kOut], static_cast<Word>(start.weight));
}

template <class Word>
void apply_start(State<Word>& state, UniformStart, Stream stream) {
  std::ranges::fill(state.potential, 0);
  for (const Slot slot : state.layout.moving_slots) {
    state.weights[kOut][slot] = static_cast<Word>(state.layout.domain.draw_at_least(0, stream));
  }
}

template <class Word>
void apply_start(State<Word>& state, SteepStart, Stream stream) {
  const Layout& layout = state.layout;
  for (Word& height : state.potential)
    height = static_cast<Word>(stream.below(2) * layout.domain.max());
  for (Slot slot = 0; slot < layout.num_slots(); ++slot) {
    const int64_t least = state.gradient(layout.twin[slot].tail, layout.rows[kOut].neighbour[slot]);
    state.weights[kOut][slot] = static_cast<Word>(layout.domain.draw_at_least(least, stream));
  }
}

template <class Word>
void apply_start(State<Word>& state, GivenStart start, Stream) {
  const Layout& layout = state.layout;
  for (Node node = 0; node < layout.num_nodes(); ++node) {
    state.potential[node] = static_cast<Word>(start.potential[layout.input_node[node]]);
  }
  auto direct = state.direct_weights.begin();
  auto slot = layout.moving_slots.begin();
  for (size_t arc = 0; arc < start.weights.size(); ++arc) {
    if (layout.kinds[arc] == Layout::Kind::kMoving) {
      state.weights[kOut][*slot++] = static_cast<Word>(start.weights[arc]);
    } else {
      *direct++ = start.weights[arc];
    }
  }
}

}  // namespace negweights
