// What pilots need beside chains: the valley's heights, and the votes of the memory test.
#include "bindings/common.hpp"
#include "chains/chain.hpp"
#include "chains/memory.hpp"

namespace negweights::bindings {
namespace {

template <class Word>
void bind_voting(py::class_<Votes>& votes) {
  const auto check = [](const Layout& layout, const Chain<Word>& chain) {
    if (&chain.state.layout != &layout) {
      throw std::invalid_argument("the chains have different layouts");
    }
  };
  votes.def(py::init([check](const Chain<Word>& flat, const Chain<Word>& valley) {
              check(flat.state.layout, valley);
              const GilReleased released;
              return Votes(flat.state, valley.state);
            }),
            py::keep_alive<1, 2>());
  votes.def("add", [check](Votes& self, const Chain<Word>& flat, const Chain<Word>& valley) {
    check(self.layout(), flat), check(self.layout(), valley);
    const GilReleased released;
    self.add(flat.state.weights[kOut].data(), valley.state.weights[kOut].data());
  });
}

py::array by_tour(std::vector<int64_t> figures) {
  return to_array(std::move(figures)).reshape({2, -1});
}

}  // namespace

void bind_pilot(py::module_ module) {
  py::class_<Votes> votes(module, "Votes");
  bind_voting<uint32_t>(votes);
  bind_voting<uint64_t>(votes);
  votes.def("take_sums", [](Votes& self) { return by_tour(self.take_sums()); })
      .def("take_squares", [](Votes& self) { return by_tour(self.take_squares()); })
      .def("voters", [](const Votes& self) { return by_tour(self.voters()); })
      .def("cells", [](const Votes& self, size_t tour) { return to_array(self.cells.at(tour)); });

  module.def("valley", [](const Layout& layout, Node root, bool gentle) {
    if (layout.component_first.size() != 2 || root >= layout.num_nodes()) {
      throw std::invalid_argument("the root is not a node of a single strong component");
    }
    return Valley(layout, {root}, gentle).heights;
  });
}

}  // namespace negweights::bindings
