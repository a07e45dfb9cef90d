// Random streams, domains, strong components, the consistency check and shortest paths.
#include <cstring>
#include <optional>

#include "base/components.hpp"
#include "base/domain.hpp"
#include "bindings/common.hpp"
#include "paths/bellman_ford.hpp"
#include "paths/doubles.hpp"
#include "paths/long_integer.hpp"

namespace negweights::bindings {
namespace {

template <class Number>
void* bytes_of(Number& number) {
  return &number;
}
void* bytes_of(LongInteger<std::vector<uint64_t>>& number) { return number.limbs.data(); }

template <class Number>
Number greatest_like(Number number, size_t width) {
  std::vector<uint64_t> limbs(width, ~uint64_t{0});
  limbs.back() >>= 1;
  std::memcpy(bytes_of(number), limbs.data(), 8 * width);
  return number;
}

// Numbers cross the border as rows of 64-bit limbs: two's complement, least significant first.
template <class Number>
py::tuple search_as(const Number& zero, const Graph& graph, const Array<uint64_t>& limbs,
                    std::optional<Node> source) {
  const auto width = static_cast<size_t>(limbs.shape(1));
  const uint64_t* rows = limbs.data();
  std::vector<uint64_t> distances;
  Certificate<Number> found = without_gil(py::none(), [&](Heartbeat& heartbeat) {
    std::vector<Number> weights(graph.num_arcs(), zero);
    for (size_t i = 0; i < weights.size(); ++i) {
      std::memcpy(bytes_of(weights[i]), rows + i * width, 8 * width);
    }
    const auto from = [&](Node root) {
      std::vector<Number> start(graph.num_nodes, greatest_like(zero, width));
      start[root] = zero;
      return shortest_paths<Number>(graph, weights, {root}, std::move(start), heartbeat);
    };
    auto certificate =
        source ? from(*source) : bellman_ford<Number>(graph, weights, zero, heartbeat);
    distances.resize(certificate.potential.size() * width);
    for (size_t i = 0; i < certificate.potential.size(); ++i) {
      std::memcpy(&distances[i * width], bytes_of(certificate.potential[i]), 8 * width);
    }
    return certificate;
  });
  return py::make_tuple(to_array(std::move(distances)), to_array(std::move(found.parent_arc)),
                        to_array(std::move(found.cycle)), found.scans);
}

py::tuple search(Node num_nodes, const Array<int32_t>& tails, const Array<int32_t>& heads,
                 const Array<uint64_t>& limbs, std::optional<Node> source) {
  const Graph graph = to_graph(num_nodes, tails, heads);
  if (limbs.ndim() != 2 || limbs.shape(0) != tails.size() || limbs.shape(1) == 0) {
    throw std::invalid_argument("there must be one row of limbs for each arc");
  }
  if (source && *source >= num_nodes) throw std::invalid_argument("the source must be a node");
  const auto width = static_cast<size_t>(limbs.shape(1));
  if (width == 1) return search_as(int64_t{0}, graph, limbs, source);
  if (width == 2) return search_as(__int128_t{0}, graph, limbs, source);
  if (width == 3) return search_as(LongInteger<std::array<uint64_t, 3>>{}, graph, limbs, source);
  return search_as(LongInteger<std::vector<uint64_t>>{std::vector<uint64_t>(width)}, graph, limbs,
                   source);
}

int lowest_bit(const Array<double>& doubles) {
  int lowest = Binary(0).exponent;
  for (const double x : view(doubles)) lowest = std::min(lowest, Binary(x).exponent);
  return lowest == Binary(0).exponent ? 0 : lowest;
}

Array<uint64_t> limbs_of(const Array<double>& doubles, int lowest, size_t width) {
  Array<uint64_t> limbs({view(doubles).size(), width});
  uint64_t* row = limbs.mutable_data();
  for (const double x : view(doubles)) {
    Binary(x).write(lowest, {row, width});
    row += width;
  }
  return limbs;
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
  module.def("lowest_bit", &lowest_bit);
  module.def("limbs_of", &limbs_of);
  module.def("shortest_paths", &search, "num_nodes"_a, "tails"_a, "heads"_a, "limbs"_a, "source"_a);
}

}  // namespace negweights::bindings
