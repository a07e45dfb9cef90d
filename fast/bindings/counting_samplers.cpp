// Exact sampling.
#include <string>
#include <typeinfo>

#include "bindings/common.hpp"
#include "exact/exact_sampling.hpp"

namespace negweights::bindings {
namespace {

using Ids = Array<int32_t>;

std::unique_ptr<ExactSampler> plan(Node num_nodes, const Ids& tails, const Ids& heads,
                                   const ArcMasses& masses, bool everything, double work_per_arc,
                                   double trial_work, double max_work, const py::object& progress) {
  const Graph graph = to_graph(num_nodes, tails, heads);
  const SamplingLimits limits{everything, work_per_arc, trial_work, max_work};
  return without_gil(progress, [&](Heartbeat& heartbeat) {
    return std::make_unique<ExactSampler>(graph, masses, limits, heartbeat);
  });
}

// The rows, and the work that they took; None for that if one was given up.
py::tuple draw(const ExactSampler& sampler, uint64_t seed, size_t size,
               const py::object& progress) {
  Array<int64_t> rows({size, sampler.arcs.size()});
  int64_t* first = rows.mutable_data();
  const std::optional<double> work = without_gil(
      progress, [&](Heartbeat& heartbeat) { return sampler.draw(seed, size, first, heartbeat); });
  return py::make_tuple(rows, work);
}

// Lets the tests see which samplers a plan chose.
std::vector<std::string> kinds(const ExactSampler& exact) {
  std::vector<std::string> names;
  for (const auto& sampler : exact.samplers()) {
    if (const BlockSampler* chosen = sampler.get()) names.emplace_back(typeid(*chosen).name());
  }
  return names;
}

// Lets the tests reach each sampler, whichever a plan would have chosen. Draws that waste more
// than max_waste are left out.
Array<int64_t> draw_block(const std::string& method, int64_t unit, Node num_nodes, const Ids& tails,
                          const Ids& heads, const ArcMasses& masses, uint64_t seed, size_t size,
                          double max_waste) {
  const Graph block = to_graph(num_nodes, tails, heads);
  return to_array(without_gil(py::none(), [&](Heartbeat& heartbeat) {
    Effort effort(heartbeat);
    Stream stream = Streams(seed)[0];
    std::unique_ptr<BlockSampler> sampler;
    if (method == "table") {
      sampler = std::make_unique<RoundedSampler<HeightTable>>(block, masses, unit, heartbeat);
    } else if (method == "arcs") {
      sampler = std::make_unique<RoundedSampler<ArcByArc>>(block, masses, unit, heartbeat);
    } else if (method == "nested") {
      sampler = std::make_unique<NestedRejection>(block, masses, effort);
    } else {
      auto cycle = std::make_unique<CycleSampler>(block.num_arcs(), masses);
      if (method == "tilted") cycle->find_tilt(stream, effort);
      sampler = std::move(cycle);
    }
    Workspace space;
    std::vector<int64_t> rows;
    for (size_t k = 0; k < size; ++k) {
      Effort own(heartbeat);
      own.max_waste = max_waste;
      if (!sampler->draw(stream, space, own)) continue;
      rows.insert(rows.end(), space.weights.begin(), space.weights.end());
    }
    return rows;
  }));
}

}  // namespace

void bind_exact_sampling(py::module_ module) {
  py::class_<ExactSampler::Obstacle>(module, "Obstacle")
      .def_readonly("num_nodes", &ExactSampler::Obstacle::num_nodes)
      .def_readonly("num_arcs", &ExactSampler::Obstacle::num_arcs)
      .def_readonly("work", &ExactSampler::Obstacle::work);
  py::class_<ExactSampler>(module, "ExactSampler")
      .def(py::init(&plan), "num_nodes"_a, "tails"_a, "heads"_a, "masses"_a, "everything"_a,
           "work_per_arc"_a, "trial_work"_a, "max_work"_a, "progress"_a)
      .def("arcs", [](const ExactSampler& sampler) { return to_array(sampler.arcs); })
      .def("take_left_blocks",
           [](ExactSampler& sampler) { return to_array(std::move(sampler.left_blocks)); })
      .def("kinds", &kinds)
      .def_readonly("obstacle", &ExactSampler::obstacle)
      .def_readonly("setup_work", &ExactSampler::setup_work)
      .def_readonly("sample_work", &ExactSampler::sample_work)
      .def_readwrite("max_waste", &ExactSampler::max_waste)
      .def("draw", &draw, "seed"_a, "size"_a, "progress"_a);
  module.def("draw_block", &draw_block);
}

}  // namespace negweights::bindings
