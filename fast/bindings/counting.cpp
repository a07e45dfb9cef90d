// Blocks, enumeration and counting.
#include "counting/counting.hpp"

#include <optional>

#include "bindings/common.hpp"
#include "counting/elimination.hpp"
#include "counting/enumeration.hpp"
#include "counting/shapes.hpp"

namespace negweights::bindings {

void bind_exact_sampling(py::module_ module);

namespace {

using Ids = Array<int32_t>;

py::list shapes(Node num_nodes, const Ids& tails, const Ids& heads) {
  const Graph graph = to_graph(num_nodes, tails, heads);
  py::list result;
  for (Shape& shape : without_gil(py::none(), [&](Heartbeat&) {
         return shapes_of(graph, Blocks(graph), [](Blocks::Size) { return true; });
       })) {
    result.append(py::make_tuple(shape.num_nodes, to_array(std::move(shape.ends)),
                                 to_array(std::move(shape.copies))));
  }
  return result;
}

// At most `limit` further weightings, and how many they are.
py::tuple take(Enumeration& enumeration, size_t limit, bool skip_last_arc) {
  std::vector<int64_t> rows;
  const size_t taken = without_gil(py::none(), [&](Heartbeat& heartbeat) {
    size_t count = 0;
    for (; count < limit && enumeration.advance(heartbeat); ++count) {
      rows.insert(rows.end(), enumeration.weights().begin(), enumeration.weights().end());
      if (skip_last_arc) enumeration.skip_last_arc();
    }
    return count;
  });
  return py::make_tuple(taken, to_array(std::move(rows)));
}

// None if the heights could be too far apart for the core.
std::optional<Skeleton> skeleton(Node num_nodes, const Ids& tails, const Ids& heads,
                                 const Domain& domain, bool strict, std::optional<Arc> marked) {
  const Graph block = to_graph(num_nodes, tails, heads);
  if (!Skeleton::can_hold(block, domain)) return std::nullopt;
  return Skeleton(block, domain, {strict, marked.value_or(kNone)});
}

template <class Method>
void bind_method(py::module_ module, const char* name) {
  py::class_<Method>(module, name)
      .def(py::init<const Skeleton&>(), py::keep_alive<1, 2>(),
           py::call_guard<py::gil_scoped_release>())
      .def("estimate",
           [](Method& method) {
             const Cost cost = method.estimate();
             return std::pair(cost.work, cost.words);
           })
      .def(
          "count",
          [](Method& method, const std::vector<uint64_t>& moduli, const py::object& progress) {
            return without_gil(progress, [&](Heartbeat& heartbeat) {
              std::vector<std::vector<uint64_t>> answers;
              for (const uint64_t prime : moduli) {
                const Modulus mod(prime);
                for (Residue& x : answers.emplace_back(method.count(mod, heartbeat)))
                  x = mod.value(x);
              }
              return answers;
            });
          },
          "primes"_a, "progress"_a);
}

}  // namespace

void bind_counting(py::module_ module) {
  module.def("shapes", &shapes, "num_nodes"_a, "tails"_a, "heads"_a);
  module.def("primes", &primes, "count"_a);
  module.def("with_memory", &with_memory, "work"_a, "words"_a);
  module.attr("BITS_PER_PRIME") = kBitsPerPrime;
  module.attr("MAX_HEIGHT_NODES") = HeightVectors::kMaxNodes;
  py::class_<Enumeration>(module, "Enumeration")
      .def(py::init([](Node num_nodes, const Ids& tails, const Ids& heads, const Domain& domain) {
        return Enumeration(to_graph(num_nodes, tails, heads), domain);
      }))
      .def("take", &take, "limit"_a, "skip_last_arc"_a);
  py::class_<Skeleton>(module, "Skeleton").def_readonly("num_nodes", &Skeleton::num_nodes);
  module.def("skeleton", &skeleton);
  bind_method<HeightSum>(module, "HeightSum");
  bind_method<Elimination>(module, "Elimination");
  bind_exact_sampling(module);
}

}  // namespace negweights::bindings
