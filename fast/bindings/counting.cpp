// Blocks, enumeration and counting.
#include "counting/counting.hpp"

#include <optional>

#include "bindings/common.hpp"
#include "counting/elimination.hpp"
#include "counting/enumeration.hpp"
#include "counting/shapes.hpp"
#include "counting/tightening.hpp"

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

ArcMasses shared_masses(const Domain& domain, uint64_t negative, uint64_t other,
                        int64_t first_other) {
  ArcMasses masses(domain, {negative, other});
  masses.whole.first_other = first_other;
  return masses;
}

ArcMasses masses_by_arc(const Array<int64_t>& lows, const Array<int64_t>& highs, uint64_t negative,
                        uint64_t other) {
  if (lows.size() != highs.size()) throw std::invalid_argument("an arc needs both its bounds");
  if (lows.size() == 0) return shared_masses(Domain({{0, 0}}), negative, other, 0);
  std::vector<ArcMasses::Range> ranges;
  for (size_t arc = 0; arc < view(lows).size(); ++arc) {
    ranges.push_back({view(lows)[arc], view(highs)[arc]});
  }
  return {std::move(ranges), {negative, other}};
}

std::vector<int64_t> tightened_lows(Node num_nodes, const Ids& tails, const Ids& heads,
                                    const ArcMasses& masses) {
  const Graph block = to_graph(num_nodes, tails, heads);
  return without_gil(py::none(), [&](Heartbeat& heartbeat) {
    const ArcMasses result = tightened(block, masses, heartbeat);
    std::vector<int64_t> lows;
    for (const ArcMasses::Range& range : result.ranges) lows.push_back(range.low);
    return lows;
  });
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
                                 const ArcMasses& masses, bool strict, std::optional<Arc> marked) {
  const Graph block = to_graph(num_nodes, tails, heads);
  if (!Skeleton::can_hold(block, masses)) return std::nullopt;
  return Skeleton(block, masses, {strict, marked.value_or(kNone)});
}

template <class Method>
void bind_method(py::module_ module, const char* name) {
  py::class_<Method>(module, name)
      .def(py::init<const Skeleton&>(), py::keep_alive<1, 2>(), py::call_guard<GilReleased>())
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
  py::class_<ArcMasses>(module, "ArcMasses")
      .def_static("shared", &shared_masses, "domain"_a, "negative"_a, "other"_a,
                  "first_other"_a = 0)
      .def_static("by_arc", &masses_by_arc);
  module.def("tightened_lows", &tightened_lows);
  py::class_<Enumeration>(module, "Enumeration")
      .def(py::init([](Node num_nodes, const Ids& tails, const Ids& heads, const ArcMasses& masses,
                       bool strict) {
        const Graph graph = to_graph(num_nodes, tails, heads);
        return without_gil(py::none(), [&](Heartbeat& heartbeat) {
          return Enumeration(graph, masses, strict, heartbeat);
        });
      }))
      .def("take", &take, "limit"_a, "skip_last_arc"_a);
  py::class_<Skeleton>(module, "Skeleton").def_readonly("num_nodes", &Skeleton::num_nodes);
  module.def("skeleton", &skeleton);
  bind_method<HeightSum>(module, "HeightSum");
  bind_method<Elimination>(module, "Elimination");
  bind_exact_sampling(module);
}

}  // namespace negweights::bindings
