// The dissection sweep: its tree, and the lanes through which up to eight chains pass.
#include "dissection/dissection.hpp"

#include "bindings/common.hpp"
#include "chains/chain.hpp"

namespace negweights::bindings {
namespace {

// The input arcs, in the order of a sweep.
Array<Arc> order_of(const Dissection& tree) {
  const Layout& layout = tree.layout;
  std::vector<Arc> arcs(layout.num_slots()), order;
  auto moving = layout.moving_slots.begin();
  for (Arc arc = 0; arc < layout.num_input_arcs(); ++arc) {
    if (layout.kinds[arc] == Layout::Kind::kMoving) arcs[*moving++] = arc;
  }
  for (const Slot slot : tree.slots) order.push_back(arcs[slot]);
  return to_array(std::move(order));
}

template <class Word, size_t kLanes>
void bind_lanes(py::module_& module, const char* name) {
  using Self = LaneChains<Word, kLanes>;
  using Chains = std::vector<Chain<Word>*>;
  static const auto states_of = [](const Self& lanes, const Chains& chains) {
    std::vector<State<Word>*> states;
    for (Chain<Word>* chain : chains) {
      if (!chain || &chain->state.layout != &lanes.tree.layout || chains.size() > kLanes) {
        throw std::invalid_argument("each lane takes one chain of the tree's layout");
      }
      states.push_back(&chain->state);
    }
    return states;
  };
  py::class_<Self>(module, name)
      .def(py::init<const Dissection&>(), py::keep_alive<1, 2>())
      .def("seed",
           [](Self& lanes, const std::vector<uint64_t>& seeds) {
             if (seeds.size() > kLanes) throw std::invalid_argument("each lane takes one seed");
             for (size_t lane = 0; lane < seeds.size(); ++lane) lanes.seed(lane, seeds[lane]);
           })
      .def("load",
           [](Self& lanes, const Chains& chains) {
             const auto states = states_of(lanes, chains);
             without_gil(py::none(), [&](Heartbeat&) { lanes.load(states); });
           })
      .def("store",
           [](Self& lanes, const Chains& chains) {
             const auto states = states_of(lanes, chains);
             without_gil(py::none(), [&](Heartbeat& beat) { lanes.store(states, beat); });
             for (Chain<Word>* chain : chains) chain->adopt_lane();
           })
      .def("sweep", [](Self& lanes, uint64_t count, bool reverse, py::object progress) {
        without_gil(progress, [&](Heartbeat& beat) { lanes.sweep(count, reverse, beat); });
      });
}

}  // namespace

void bind_dissection(py::module_ module) {
  py::class_<Dissection>(module, "Dissection")
      .def_static(
          "of",
          [](const Layout& layout, double limit) {
            return without_gil(
                py::none(), [&](Heartbeat& beat) { return Dissection::of(layout, limit, beat); });
          },
          py::keep_alive<0, 1>())
      .def_readonly("work", &Dissection::work)
      .def("lane_bytes", &Dissection::lane_bytes)
      .def("order", &order_of);
  bind_lanes<uint32_t, 2>(module, "TwoNarrowLanes");
  bind_lanes<uint32_t, 4>(module, "FourNarrowLanes");
  bind_lanes<uint32_t, 8>(module, "EightNarrowLanes");
  bind_lanes<uint64_t, 2>(module, "TwoWideLanes");
  bind_lanes<uint64_t, 4>(module, "FourWideLanes");
  bind_lanes<uint64_t, 8>(module, "EightWideLanes");
  module.def("longest_row", [](const Layout& layout) {
    uint32_t most = 0;
    for (Node node = 0; node < layout.num_nodes(); ++node) {
      most = std::max({most, layout.rows[kOut].degree(node), layout.rows[kIn].degree(node)});
    }
    return most;
  });
}

}  // namespace negweights::bindings
