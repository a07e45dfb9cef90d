// Random streams, domains, strong components and the consistency check.
#include <cstring>

#include "base/components.hpp"
#include "base/domain.hpp"
#include "base/long_integer.hpp"
#include "bindings/common.hpp"
#include "paths/bellman_ford.hpp"

namespace negweights::bindings {
namespace {

template <class Number>
void* bytes_of(Number& number) {
  return &number;
}
void* bytes_of(LongInteger& number) { return number.limbs.data(); }

// Numbers cross the border as rows of 64-bit limbs: two's complement, least significant first.
template <class Number>
py::tuple check_as(const Number& zero, const Graph& graph, const Array<uint64_t>& limbs) {
  const auto width = static_cast<size_t>(limbs.shape(1));
  const uint64_t* rows = limbs.data();
  std::vector<uint64_t> potential;
  std::vector<Arc> cycle = without_gil(py::none(), [&](Heartbeat& heartbeat) {
    std::vector<Number> weights(graph.num_arcs(), zero);
    for (size_t i = 0; i < weights.size(); ++i) {
      std::memcpy(bytes_of(weights[i]), rows + i * width, 8 * width);
    }
    auto certificate = bellman_ford<Number>(graph, weights, zero, heartbeat);
    potential.resize(certificate.potential.size() * width);
    for (size_t i = 0; i < certificate.potential.size(); ++i) {
      std::memcpy(&potential[i * width], bytes_of(certificate.potential[i]), 8 * width);
    }
    return std::move(certificate.cycle);
  });
  return py::make_tuple(to_array(std::move(potential)), to_array(std::move(cycle)));
}

py::tuple check(Node num_nodes, const Array<int32_t>& tails, const Array<int32_t>& heads,
                const Array<uint64_t>& limbs) {
  const Graph graph = to_graph(num_nodes, tails, heads);
  if (limbs.ndim() != 2 || limbs.shape(0) != tails.size() || limbs.shape(1) == 0) {
    throw std::invalid_argument("there must be one row of limbs for each arc");
  }
  const auto width = static_cast<size_t>(limbs.shape(1));
  if (width == 1) return check_as(int64_t{0}, graph, limbs);
  if (width == 2) return check_as(__int128_t{0}, graph, limbs);
  return check_as(LongInteger{std::vector<uint64_t>(width)}, graph, limbs);
}

Array<uint32_t> components(Node num_nodes, const Array<int32_t>& tails,
                           const Array<int32_t>& heads) {
  const Graph graph = to_graph(num_nodes, tails, heads);
  return to_array(
      without_gil(py::none(), [&](Heartbeat&) { return strong_components(graph).of_node; }));
}

}  // namespace

void bind_basics(py::module_ module) {
  py::class_<Stream>(module, "Stream")
      .def(py::init<std::array<uint64_t, 4>>(), "state"_a)
      .def("next", &Stream::next)
      .def("below", &Stream::below, "bound"_a);
  module.def("splitmix64", &splitmix64, "seed"_a, "index"_a);
  py::class_<Domain>(module, "Domain").def(py::init<std::vector<Domain::Interval>>());
  module.def("strong_components", &components, "num_nodes"_a, "tails"_a, "heads"_a);
  module.def("check", &check, "num_nodes"_a, "tails"_a, "heads"_a, "limbs"_a);
}

}  // namespace negweights::bindings
