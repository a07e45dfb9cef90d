// What the binding files share: NumPy arrays in and out, and work without the GIL.
#pragma once

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <algorithm>
#include <memory>
#include <span>
#include <stdexcept>
#include <vector>

#include "base/graph.hpp"
#include "base/heartbeat.hpp"

namespace negweights::bindings {

namespace py = pybind11;
using namespace py::literals;

template <class T>
using Array = py::array_t<T, py::array::c_style>;

template <class T>
std::span<const T> view(const Array<T>& array) {
  return {array.data(), static_cast<size_t>(array.size())};
}

// Hands the vector's memory to NumPy without a copy.
template <class T>
Array<T> to_array(std::vector<T> values) {
  auto owned = std::make_unique<std::vector<T>>(std::move(values));
  py::capsule owner(owned.get(), [](void* p) { delete static_cast<std::vector<T>*>(p); });
  const std::vector<T>& kept = *owned.release();
  return Array<T>(static_cast<py::ssize_t>(kept.size()), kept.data(), owner);
}

inline Graph to_graph(Node num_nodes, const Array<int32_t>& tails, const Array<int32_t>& heads) {
  const auto nodes = [&](const Array<int32_t>& array) {
    const std::span ids(reinterpret_cast<const Node*>(array.data()), view(array).size());
    if (array.size() != tails.size() || (!ids.empty() && std::ranges::max(ids) >= num_nodes)) {
      throw std::invalid_argument("tails and heads must be equally many ids below num_nodes");
    }
    return ids;
  };
  return {num_nodes, nodes(tails), nodes(heads)};
}

// Runs work(heartbeat) with the GIL released. Ctrl-C stops it, and so does an exception from
// `progress`, which is None or a callable that takes heartbeat.done.
template <class Work>
auto without_gil(const py::object& progress, Work&& work) {
  Heartbeat heartbeat([&progress](uint64_t done) {
    const py::gil_scoped_acquire acquire;
    if (PyErr_CheckSignals() != 0) throw py::error_already_set();
    if (!progress.is_none()) progress(done);
  });
  const py::gil_scoped_release release;
  return work(heartbeat);
}

}  // namespace negweights::bindings
