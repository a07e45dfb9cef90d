// The inner loops of reading and writing graph files.

#include "bindings/common.hpp"
#include "text/arc_lines.hpp"
#include "text/decimal_text.hpp"

namespace negweights::bindings {
namespace {

py::object scan_arcs(const py::bytes& block, size_t offset, const LineLayout& layout) {
  ArcLines lines;
  const size_t length = lines.scan(std::string_view(block).substr(offset), layout);
  if (length == 0) return py::none();
  return py::make_tuple(length, to_array(std::move(lines.tails)), to_array(std::move(lines.heads)),
                        to_array(std::move(lines.weight_bits)),
                        to_array(std::move(lines.weight_kinds)), lines.other_weights,
                        lines.saw_point);
}

struct Column {
  const int64_t* integers = nullptr;
  const double* doubles = nullptr;
};

Column to_column(const py::array& array) {
  if (py::isinstance<Array<int64_t>>(array)) {
    return {.integers = static_cast<const int64_t*>(array.data())};
  }
  if (py::isinstance<Array<double>>(array)) {
    const std::span values(static_cast<const double*>(array.data()),
                           static_cast<size_t>(array.size()));
    if (std::ranges::all_of(values, [](double x) { return std::isfinite(x); })) {
      return {.doubles = values.data()};
    }
  }
  throw std::invalid_argument("a column must be contiguous int64, or finite float64");
}

py::bytes print_rows(const std::string& prefix, char delimiter,
                     const std::vector<py::array>& arrays) {
  const auto rows = static_cast<size_t>(arrays.at(0).size());
  std::vector<Column> columns;
  for (const py::array& array : arrays) {
    if (array.size() != arrays[0].size()) throw std::invalid_argument("columns differ in length");
    columns.push_back(to_column(array));
  }
  const size_t longest_row = prefix.size() + columns.size() * (kLongestNumber + 1);
  std::string text(24 * rows + longest_row, '\0');
  size_t used = 0;
  for (size_t row = 0; row < rows; ++row) {
    if (text.size() - used < longest_row) text.resize(2 * text.size());
    char* out = text.data() + used;
    for (const char c : prefix) *out++ = c;
    for (const Column& column : columns) {
      out = column.doubles ? print(out, column.doubles[row]) : print(out, column.integers[row]);
      *out++ = delimiter;
    }
    out[-1] = '\n';
    used = static_cast<size_t>(out - text.data());
  }
  return {text.data(), used};
}

}  // namespace

void bind_text(py::module_ module) {
  py::class_<LineLayout>(module, "LineLayout")
      .def(py::init<char, char, int, int, int, int, int, int64_t, int64_t>(), "tag"_a,
           "delimiter"_a, "tail"_a, "head"_a, "weight"_a, "min_fields"_a, "max_fields"_a,
           "min_id"_a, "max_id"_a);
  module.def("scan_arcs", &scan_arcs, "block"_a, "offset"_a, "layout"_a);
  module.def("print_rows", &print_rows, "prefix"_a, "delimiter"_a, "columns"_a);
}

}  // namespace negweights::bindings
