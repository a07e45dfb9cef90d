#include "bindings/common.hpp"

namespace negweights::bindings {
void bind_basics(py::module_ module);
void bind_counting(py::module_ module);
void bind_dissection(py::module_ module);
void bind_height_steps(py::module_ module);
void bind_pilot(py::module_ module);
void bind_sampling(py::module_ module);
void bind_steps(py::module_ module);
void bind_text(py::module_ module);
void bind_thresholds(py::module_ module);
}  // namespace negweights::bindings

PYBIND11_MODULE(_core, module) {
  using namespace negweights::bindings;
  module.doc() = "The compiled core of negweights. Private: it may change in any release.";
  bind_basics(module);
  bind_counting(module.def_submodule("counting"));
  bind_sampling(module.def_submodule("sampling"));
  bind_height_steps(module.attr("sampling"));
  bind_pilot(module.attr("sampling"));
  bind_dissection(module.def_submodule("dissection"));
  bind_steps(module.def_submodule("steps"));
  bind_text(module.def_submodule("text"));
  bind_thresholds(module.def_submodule("thresholds"));
}
