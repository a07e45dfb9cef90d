// The height sampler's steps one at a time, so that tests can hold each against the reference.
// Nodes and arcs are numbered as in the input, which must be strongly connected and loop-free.
#include "bindings/common.hpp"
#include "heights/heights.hpp"
#include "state/starts.hpp"

namespace negweights::bindings {
namespace {

template <class Word>
class HeightSteps {
 public:
  using Numbers = std::vector<int64_t>;
  // Heights by node; then tight flags by arc, followed by those of the nodes' virtual arcs.
  using Lifted = std::pair<Numbers, std::vector<bool>>;

  HeightSteps(const Layout& layout, int64_t ceiling, uint64_t seed)
      : layout_(layout), state_(layout), lifted_(layout, ceiling), stream_(Streams(seed)[0]) {}

  Lifted lift(const Numbers& weights, const Numbers& potential, const Numbers& virtual_weights) {
    apply_start(state_, GivenStart{weights, potential}, stream_);
    Lift<Word>(state_).run(by_inner_node(virtual_weights), lifted_, heartbeat_);
    return store();
  }

  Lifted redraw_tight_set(const Lifted& from, uint64_t cap) {
    load(from);
    TightSet<Word>(lifted_).redraw(cap, stream_, heartbeat_);
    return store();
  }

  Lifted move_heights(const Lifted& from, bool reverse) {
    load(from);
    HeightMoves<Word>(lifted_).sweep(reverse, stream_, heartbeat_);
    return store();
  }

  Window::Lanes weigh(const Lifted& from, Node node, int64_t lowest, int64_t spacing) {
    load(from);
    const auto inner = std::ranges::find(layout_.input_node, node) - layout_.input_node.begin();
    return HeightMoves<Word>(lifted_).weigh(static_cast<Node>(inner), lowest, spacing).weights();
  }

  Numbers emit_weights(const Lifted& from) {
    load(from);
    emit(lifted_, state_, Streams(stream_.next())[0]);
    Numbers weights(layout_.num_slots());
    state_.export_weights(weights);
    return weights;
  }

 private:
  std::vector<Word> by_inner_node(const Numbers& by_input_node) const {
    std::vector<Word> words;
    for (const Node node : layout_.input_node) {
      words.push_back(static_cast<Word>(by_input_node.at(node)));
    }
    return words;
  }

  void load(const Lifted& from) {
    const auto& [heights, tight] = from;
    std::ranges::copy(by_inner_node(heights), lifted_.heights.begin());
    for (Arc arc = 0; arc < layout_.num_slots(); ++arc) {
      const Slot slot = layout_.moving_slots[arc];
      lifted_.tight[kOut][slot] = lifted_.tight[kIn][layout_.twin[slot].in_slot] = tight.at(arc);
    }
    for (Node node = 0; node < layout_.num_nodes(); ++node) {
      lifted_.rooted[node] = tight.at(layout_.num_slots() + layout_.input_node[node]);
    }
  }

  Lifted store() const {
    Numbers heights(layout_.num_nodes());
    std::vector<bool> tight(layout_.num_slots() + layout_.num_nodes());
    for (Arc arc = 0; arc < layout_.num_slots(); ++arc) {
      tight[arc] = lifted_.tight[kOut][layout_.moving_slots[arc]];
    }
    for (Node node = 0; node < layout_.num_nodes(); ++node) {
      heights[layout_.input_node[node]] = lifted_.height(node);
      tight[layout_.num_slots() + layout_.input_node[node]] = lifted_.rooted[node];
    }
    return {heights, tight};
  }

  const Layout& layout_;
  State<Word> state_;
  HeightState<Word> lifted_;
  Stream stream_;
  Heartbeat heartbeat_{[](uint64_t) {}};
};

template <class Word>
void bind_steps(py::module_& module, const char* name) {
  using Self = HeightSteps<Word>;
  py::class_<Self>(module, name)
      .def(py::init<const Layout&, int64_t, uint64_t>(), py::keep_alive<1, 2>())
      .def("lift", &Self::lift)
      .def("redraw_tight_set", &Self::redraw_tight_set)
      .def("move_heights", &Self::move_heights)
      .def("weigh", &Self::weigh)
      .def("emit", &Self::emit_weights);
}

}  // namespace

void bind_height_steps(py::module_ module) {
  bind_steps<uint32_t>(module, "NarrowHeightSteps");
  bind_steps<uint64_t>(module, "WideHeightSteps");
}

}  // namespace negweights::bindings
