// The state of a chain: consistent weights, and a feasible potential that proves it.
#pragma once

#include <array>
#include <concepts>
#include <functional>
#include <type_traits>
#include <vector>

#include "state/layout.hpp"

namespace negweights {

// Repairs make potentials drift without bound, so all arithmetic wraps around in an unsigned Word.
// Only differences within a component are ever read. A path bounds them, so they come out exact.
template <std::unsigned_integral Word>
constexpr int64_t signed_value(Word word) {
  return static_cast<std::make_signed_t<Word>>(word);
}

template <std::unsigned_integral Word>
struct State {
  const Layout& layout;
  std::array<Table<Word>, 2> weights;  // by direction and slot
  Table<Word> potential;
  std::vector<int64_t> direct_weights;  // in input order

  explicit State(const Layout& arcs)
      : layout(arcs),
        potential(arcs.num_nodes()),
        direct_weights(arcs.num_input_arcs() - arcs.num_slots()) {
    weights[kOut].resize(size_t{arcs.num_slots()} + kRowPadding);
  }

  // The least weight that an arc from tail to head may have under the present potential.
  int64_t gradient(Node tail, Node head) const {
    return signed_value<Word>(potential[head] - potential[tail]);
  }

  void set_weight(Slot out_slot, int64_t weight) {
    weights[kOut][out_slot] = static_cast<Word>(weight);
    weights[kIn][layout.twin[out_slot].in_slot] = static_cast<Word>(weight);
  }

  // Starts and height rounds write out-slots alone, so in-slots are gathered anew, into `room`.
  const Word* weights_along(Direction direction, Table<Word>& room) const {
    if (direction == kOut) return weights[kOut].data();
    room.resize(weights[kOut].size());
    for (Slot slot = 0; slot < layout.num_slots(); ++slot) {
      room[slot] = weights[kOut][layout.out_slot[slot]];
    }
    return room.data();
  }

  // Edge steps need this call first.
  void copy_weights_to_in_slots() { weights_along(kIn, weights[kIn]); }

  // Input arc i goes to row[column(i)].
  template <class Column = std::identity>
  void export_weights(std::span<int64_t> row, Column column = {}) const {
    auto direct = direct_weights.begin();
    auto slot = layout.moving_slots.begin();
    for (size_t arc = 0; arc < layout.num_input_arcs(); ++arc) {
      const bool moving = layout.kinds[arc] == Layout::Kind::kMoving;
      row[column(arc)] = moving ? signed_value(weights[kOut][*slot++]) : *direct++;
    }
  }
};

}  // namespace negweights
