// Traces of edge chains: making ours, and replaying anyone's.
#include "bindings/common.hpp"
#include "chains/chain.hpp"
#include "edges/replay.hpp"

namespace negweights::bindings {
namespace {

// By input arc; kNone for an arc that does not move.
std::vector<Slot> slots_of_arcs(const Layout& layout) {
  std::vector<Slot> slots;
  auto moving = layout.moving_slots.begin();
  for (const auto kind : layout.kinds)
    slots.push_back(kind == Layout::Kind::kMoving ? *moving++ : kNone);
  return slots;
}

// Each step's arc, proposal, least weight and weight, one after another.
template <class Word>
Array<int64_t> trace_steps(Chain<Word>& chain, Rule rule, uint32_t count) {
  return to_array(without_gil(py::none(), [&](Heartbeat& heartbeat) {
    const std::vector<Slot> slots = slots_of_arcs(chain.state.layout);
    std::vector<Arc> arcs(chain.state.layout.num_slots());
    for (Arc arc = 0; arc < slots.size(); ++arc) {
      if (slots[arc] != kNone) arcs[slots[arc]] = arc;
    }
    std::vector<int64_t> rows;
    rows.reserve(4 * size_t{count});
    chain.trace(rule, count, heartbeat, [&](Slot slot, TracedStep step) {
      rows.insert(rows.end(), {arcs[slot], step.proposal, step.least, step.weight});
    });
    return rows;
  }));
}

// Each step's least weight and path arcs. It ends with the first step whose weight is too low.
Array<int64_t> replay_steps(Node num_nodes, const Array<int32_t>& tails,
                            const Array<int32_t>& heads, const Domain& hull,
                            const Array<int64_t>& start, const Array<int64_t>& potential,
                            const Array<int64_t>& lows, const Array<int64_t>& arcs,
                            const Array<int64_t>& weights, py::object progress) {
  const Graph graph = to_graph(num_nodes, tails, heads);
  if (start.size() != tails.size() || lows.size() != tails.size() ||
      potential.size() != num_nodes || arcs.size() != weights.size() ||
      std::ranges::any_of(view(arcs), [&](uint64_t arc) { return arc >= graph.num_arcs(); })) {
    throw std::invalid_argument("the start or the steps do not fit the graph");
  }
  return to_array(without_gil(progress, [&](Heartbeat& heartbeat) {
    const Layout layout(graph, Law{hull});
    const std::vector<Slot> slots = slots_of_arcs(layout);
    Replay<uint64_t> replay(layout, {view(start), view(potential)});
    std::vector<int64_t> rows;
    for (const int64_t arc : view(arcs)) {
      const int64_t low = view(lows)[arc], weight = view(weights)[heartbeat.done++];
      Limit limit{layout.kinds[arc] == Layout::Kind::kLoop ? std::max<int64_t>(low, 0) : low, 0};
      if (slots[arc] != kNone) limit = replay.step(slots[arc], low, weight, heartbeat);
      rows.insert(rows.end(), {limit.least, limit.path_arcs});
      if (weight < limit.least) break;
      heartbeat.tick(1);
    }
    return rows;
  }));
}

}  // namespace

void bind_steps(py::module_ module) {
  module.def("trace", &trace_steps<uint32_t>).def("trace", &trace_steps<uint64_t>);
  module.def("replay", &replay_steps);
}

}  // namespace negweights::bindings
