// A start that is far from flat at every scale: heights that rise away from a random node.
#pragma once

#include "heights/lift.hpp"
#include "state/starts.hpp"

namespace negweights {

struct ConeStart {
  Direction direction;
  // Beyond this many hops the slope drops to a quarter. A long steep slope makes searches dear.
  uint32_t steep_hops;
};

// The distances under the upper bounds are feasible for them, and so is any function of those that
// rises no faster.
template <class Word>
void apply_start(State<Word>& state, ConeStart start, Lift<Word>& lift, Stream stream) {
  const Layout& layout = state.layout;
  apply_start(state, MaxStart{}, stream);
  Table<Word> in_slots;
  const Word* weights = state.weights_along(start.direction, in_slots);
  const std::vector<Node> roots = random_roots(layout, stream);
  std::vector<Word> distances(layout.num_nodes());
  Heartbeat unheard([](uint64_t) {});
  lift.from_roots(state, start.direction, weights, roots, distances, unheard);

  const int64_t sign = start.direction == kOut ? 1 : -1;
  const int64_t hop = layout.domain.max() - (layout.has_bounds() ? layout.domain.min() : 0);
  const int64_t knee = hop * std::min(start.steep_hops, layout.num_nodes());
  for (size_t i = 0; i < roots.size(); ++i) {
    const Word at_root = state.potential[roots[i]];
    for (Node node = layout.component_first[i]; node < layout.component_first[i + 1]; ++node) {
      const int64_t reduced = signed_value(distances[node]) -
                              sign * signed_value<Word>(state.potential[node] - at_root);
      const int64_t height = reduced <= knee ? reduced : knee + (reduced - knee) / 4;
      state.potential[node] += static_cast<Word>(sign * height);
    }
  }
  draw_to_fit_potential(state, stream);
}

}  // namespace negweights
