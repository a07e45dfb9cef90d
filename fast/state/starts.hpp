// Where a chain starts, and the weights of the arcs that need no chain. Writes out-slots only.
#pragma once

#include <algorithm>
#include <span>

#include "base/streams.hpp"
#include "state/potential.hpp"

namespace negweights {

// Steps number their streams from 0 upwards, so these two are out of their way.
inline constexpr uint64_t kStartStream = ~uint64_t{0}, kDirectStream = kStartStream - 1;

struct MaxStart {};
struct ConstantStart {
  int64_t weight;  // non-negative and in the domain
};
struct UniformStart {};  // independent non-negative weights
struct GivenStart {
  std::span<const int64_t> weights, potential;  // by input arc and node; checked by the caller
};

template <class Word>
void draw_direct_weights(State<Word>& state, Stream stream) {
  if (state.direct_weights.empty()) return;
  const Layout& layout = state.layout;
  Values values = layout.shared_values();
  size_t index = 0;
  for (const Layout::Kind kind : layout.kinds) {
    if (kind == Layout::Kind::kMoving) continue;
    if (!layout.direct_bounds.empty()) values.range = layout.direct_bounds[index];
    state.direct_weights[index++] =
        kind == Layout::Kind::kLoop ? values.draw_at_least(0, stream) : values.draw(stream);
  }
}

template <class Word>
void adopt_base_potential(State<Word>& state) {
  std::ranges::fill(state.potential, 0);
  std::ranges::transform(state.layout.base_potential, state.potential.begin(),
                         [](int64_t level) { return static_cast<Word>(level); });
}

template <class Word>
void apply_start(State<Word>& state, MaxStart, Stream) {
  adopt_base_potential(state);
  for (Slot slot = 0; slot < state.layout.num_slots(); ++slot) {
    state.weights[kOut][slot] = static_cast<Word>(state.layout.values(kOut, slot).range.high);
  }
}

template <class Word>
void apply_start(State<Word>& state, ConstantStart start, Stream) {
  std::ranges::fill(state.potential, 0);
  std::ranges::fill(state.weights[kOut], static_cast<Word>(start.weight));
}

template <class Word>
void apply_start(State<Word>& state, UniformStart, Stream stream) {
  const Layout& layout = state.layout;
  adopt_base_potential(state);
  for (const Slot slot : layout.moving_slots) {
    const int64_t least = state.gradient(layout.twin[slot].tail, layout.rows[kOut].neighbour[slot]);
    const int64_t weight = layout.has_bounds()
                               ? layout.values(kOut, slot).draw_at_least(least, stream)
                               : layout.domain.draw_at_least(0, stream);
    state.weights[kOut][slot] = static_cast<Word>(weight);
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
