// What the binding files share: NumPy arrays in and out, and work without the GIL.
#pragma once

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <algorithm>
#include <chrono>
#include <memory>
#include <optional>
#include <span>
#include <stdexcept>
#include <thread>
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

// Makes a call to Python's C interface, which throws nothing of its own. But as it exits, Python
// before 3.14 ends a daemon thread by unwinding its stack, and that would abort the process in a
// destructor. Such a thread sleeps here until the process has ended.
template <class Call>
auto or_sleep_at_exit(Call&& call) {
  try {
    return call();
  } catch (...) {
    for (;;) std::this_thread::sleep_for(std::chrono::hours(1));
  }
}

// As py::gil_scoped_release, but safe on a daemon thread.
class GilReleased {
 public:
  GilReleased() : state_(PyEval_SaveThread()) {}
  GilReleased(const GilReleased&) = delete;
  ~GilReleased() {
    or_sleep_at_exit([this] { PyEval_RestoreThread(state_); });
  }

 private:
  PyThreadState* state_;
};

// Runs work(heartbeat) with the GIL released. Ctrl-C stops it, and so does an exception from
// `progress`, which is None or a callable that takes heartbeat.done.
template <class Work>
auto without_gil(const py::object& progress, Work&& work) {
  std::optional<GilReleased> released(std::in_place);
  Heartbeat heartbeat([&](unsigned long long done) {
    released.reset();
    if (PyErr_CheckSignals() != 0) throw py::error_already_set();
    if (!progress.is_none()) {
      const auto report = [&] { return PyObject_CallFunction(progress.ptr(), "K", done); };
      if (!py::reinterpret_steal<py::object>(or_sleep_at_exit(report))) {
        throw py::error_already_set();
      }
    }
    released.emplace();
  });
  return work(heartbeat);
}

}  // namespace negweights::bindings
