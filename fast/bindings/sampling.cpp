// The Markov chains. A chain is used by one thread at a time; a layout by any number.
#include "bindings/common.hpp"
#include "chains/chain.hpp"
#include "chains/regions.hpp"

namespace negweights::bindings {
namespace {

// A weight, the name of a start, or the weights and a feasible potential.
using GivenArrays = std::pair<Array<int64_t>, Array<int64_t>>;
using StartArgument = std::variant<int64_t, std::string, GivenArrays>;

Start to_start(const Layout& layout, const StartArgument& start) {
  if (const auto* weight = std::get_if<int64_t>(&start)) return ConstantStart{*weight};
  if (const auto* given = std::get_if<GivenArrays>(&start)) {
    const GivenStart arrays{view(given->first), view(given->second)};
    if (arrays.weights.size() != layout.num_input_arcs() ||
        std::ranges::any_of(layout.input_node,
                            [&](Node x) { return x >= arrays.potential.size(); })) {
      throw std::invalid_argument("the start does not fit the graph");
    }
    return arrays;
  }
  const std::string& name = std::get<std::string>(start);
  if (name == "max") return MaxStart{};
  if (name == "uniform") return UniformStart{};
  if (name == "valley") return ValleyStart{false};
  if (name == "gentle valley") return ValleyStart{true};
  throw std::invalid_argument("there is no start called " + name);
}

// Lows, highs and a potential.
using BoundArrays = std::array<Array<int64_t>, 3>;

Layout make_layout(Node num_nodes, const Array<int32_t>& tails, const Array<int32_t>& heads,
                   const Domain& domain, double odds, const std::optional<BoundArrays>& bounds,
                   bool connected) {
  const Graph graph = to_graph(num_nodes, tails, heads);
  Law law{domain, odds};
  if (bounds) {
    law = {domain, odds, view((*bounds)[0]), view((*bounds)[1]), view((*bounds)[2])};
    if (law.lows.size() != graph.num_arcs() || law.highs.size() != graph.num_arcs() ||
        law.potential.size() != num_nodes) {
      throw std::invalid_argument("the bounds do not fit the graph");
    }
  }
  return without_gil(py::none(), [&](Heartbeat&) { return Layout(graph, law, connected); });
}

std::array<double, 3> to_row(const Statistics& s) {
  return {s.mean_weight, s.negative_fraction, s.height_spread};
}

// Row k gets the sample of seed + k: in the given columns, or else in all.
template <class Word>
void sample_into(Chain<Word>& chain, Array<int64_t> rows,
                 const std::optional<Array<int32_t>>& given_columns, const StartArgument& start,
                 const Round& round, uint64_t count, uint64_t seed, py::object progress) {
  const Start chosen = to_start(chain.state.layout, start);
  const auto size = static_cast<size_t>(rows.shape(0)), width = static_cast<size_t>(rows.shape(1));
  const auto columns = given_columns ? view(*given_columns) : std::span<const int32_t>();
  if ((columns.empty() ? width : columns.size()) != chain.state.layout.num_input_arcs() ||
      std::ranges::any_of(columns, [&](size_t column) { return column >= width; })) {
    throw std::invalid_argument("the columns do not fit the graph");
  }
  int64_t* data = rows.mutable_data();
  without_gil(progress, [&](Heartbeat& heartbeat) {
    for (size_t k = 0; k < size; ++k) {
      chain.restart(chosen, seed + k);
      chain.draw_direct_arcs(seed + k);
      chain.run(round, count, false, heartbeat);
      if (k + 1 == size) chain.rest();  // before the last row's pages are touched
      chain.state.export_weights({data + k * width, width}, [&](size_t arc) -> size_t {
        return columns.empty() ? arc : columns[arc];
      });
      heartbeat.tick(chain.state.layout.num_input_arcs());
    }
  });
}

// The statistics, and the sum of the heights over each stretch of 2^shift nodes of the tour.
template <class Word>
py::tuple observe(Chain<Word>& chain, const Regions& regions, uint32_t shift, py::object progress) {
  const size_t num_nodes = chain.state.layout.num_nodes();
  if (regions.position.size() != num_nodes || num_nodes == 0) {
    throw std::invalid_argument("the regions do not fit the graph");
  }
  std::vector<double> sums(((num_nodes - 1) >> shift) + 1);
  const Statistics found = without_gil(progress, [&](Heartbeat& heartbeat) {
    const Statistics statistics = chain.statistics(heartbeat);
    for (size_t node = 0; node < num_nodes; ++node) {
      sums[regions.position[node] >> shift] +=
          static_cast<double>(signed_value(chain.heights[node]));
    }
    return statistics;
  });
  return py::make_tuple(to_row(found), to_array(std::move(sums)));
}

template <class Word>
void bind_chain(py::module_& module, const char* name) {
  using Self = Chain<Word>;
  py::class_<Self>(module, name)
      .def(py::init<const Layout&, Search>(), py::keep_alive<1, 2>())
      .def_readwrite("clock", &Self::clock)
      .def_property(
          "counters",
          [](const Self& chain) {
            const Counters& c = chain.counters;
            return std::array{c.steps, c.accepted, c.resamples, c.scanned};
          },
          [](Self& chain, std::array<uint64_t, 4> c) { chain.counters = {c[0], c[1], c[2], c[3]}; })
      .def("restart",
           [](Self& chain, const StartArgument& start, uint64_t seed) {
             const Start chosen = to_start(chain.state.layout, start);
             without_gil(py::none(), [&](Heartbeat&) { chain.restart(chosen, seed); });
           })
      .def("draw_direct_arcs", &Self::draw_direct_arcs)
      .def("run",
           [](Self& chain, const Round& round, uint64_t count, bool reverse, py::object progress) {
             without_gil(progress,
                         [&](Heartbeat& beat) { chain.run(round, count, reverse, beat); });
           })
      .def("statistics",
           [](Self& chain) {
             return without_gil(py::none(),
                                [&](Heartbeat& beat) { return to_row(chain.statistics(beat)); });
           })
      .def("observe", &observe<Word>)
      .def("count_negative",
           [](Self& chain, const Round& round, size_t count, py::object progress) {
             return to_array(without_gil(progress, [&](Heartbeat& heartbeat) {
               std::vector<int64_t> counts(count);
               for (int64_t& negative : counts) negative = chain.count_negative(round, heartbeat);
               return counts;
             }));
           })
      .def("rest", &Self::rest)
      .def("share_buffers_with",
           [](Self& chain, const Self& other) {
             if (&other.state.layout != &chain.state.layout) {
               throw std::invalid_argument("the chains have different layouts");
             }
             chain.share_buffers_with(other);
           })
      .def("take_over",
           [](Self& chain, const Self& other, uint64_t seed) {
             if (other.state.layout.moving_slots != chain.state.layout.moving_slots) {
               throw std::invalid_argument("the chains are on different graphs");
             }
             chain.take_over(other, seed);
           })
      .def("weights",
           [](const Self& chain) {
             std::vector<int64_t> weights(chain.state.layout.num_input_arcs());
             chain.state.export_weights(weights);
             return to_array(std::move(weights));
           })
      .def("potential",
           [](const Self& chain) {
             const std::vector<Node>& first = chain.state.layout.component_first;
             std::vector<int64_t> potential;
             for (size_t i = 0; i + 1 < first.size(); ++i) {
               for (Node x = first[i]; x < first[i + 1]; ++x) {
                 potential.push_back(chain.state.gradient(first[i], x));
               }
             }
             return potential;
           })
      .def("sample_into", &sample_into<Word>, py::arg().noconvert(), py::arg(), py::arg(),
           py::arg(), py::arg(), py::arg(), py::arg());
}

}  // namespace

void bind_sampling(py::module_ module) {
  py::enum_<Rule>(module, "Rule")
      .value("REJECT", Rule::kReject)
      .value("RESAMPLE", Rule::kResample)
      .value("MIN_CYCLE", Rule::kMinCycle)
      .value("LAZY_MIN_CYCLE", Rule::kLazyMinCycle);
  py::enum_<Search>(module, "Search")
      .value("BELLMAN_FORD", Search::kBellmanFord)
      .value("DIJKSTRA", Search::kDijkstra)
      .value("BIDIRECTIONAL", Search::kBidirectional);
  py::class_<Round>(module, "Round")
      .def(py::init<bool, bool, Rule, uint64_t, bool, int>(), "heights"_a, "sweep"_a, "rule"_a,
           "steps"_a, "links"_a = false, "passes"_a = 1);
  py::class_<Regions>(module, "Regions")
      .def(py::init<const Layout&>())
      .def("tour", [](const Regions& regions, const Layout& layout) {
        std::vector<Node> nodes(layout.num_nodes());
        for (Node x = 0; x < nodes.size(); ++x)
          nodes.at(regions.position.at(x)) = layout.input_node[x];
        return to_array(std::move(nodes));
      });

  py::class_<Layout>(module, "Layout")
      .def(py::init(&make_layout))
      .def("with_odds",
           [](Layout layout, double odds) {
             layout.odds = odds;
             return layout;
           })
      .def_readonly("depth", &Layout::depth)
      .def_property_readonly("flows", &Layout::flows)
      .def_readonly("input_node", &Layout::input_node)
      .def_property_readonly("num_nodes", &Layout::num_nodes)
      .def_property_readonly("num_moving_arcs", &Layout::num_slots)
      .def_property_readonly("is_narrow",
                             [](const Layout& l) { return l.paths_fit(kNarrowLimit); });
  bind_chain<uint32_t>(module, "NarrowChain");
  bind_chain<uint64_t>(module, "WideChain");

  module.def("set_avx2", [](bool wanted) { return use_avx2 = wanted && cpu_has_avx2(); });
}

}  // namespace negweights::bindings
