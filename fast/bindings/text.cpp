// The inner loops of reading and writing graph files.

#include "bindings/common.hpp"
#include "text/decimal_text.hpp"
#include "text/number_lines.hpp"
#include "text/word_lines.hpp"

namespace negweights::bindings {
namespace {

py::tuple scan_numbers(std::string_view text, char tag, char delimiter, size_t width) {
  NumberLines lines;
  const size_t length = lines.scan(text, {tag, delimiter, width});
  return py::make_tuple(length, to_array(std::move(lines.bits)), to_array(std::move(lines.kinds)),
                        lines.others);
}

py::tuple scan_words(std::string_view text, char delimiter, size_t width) {
  WordLines lines;
  const size_t count = lines.scan(text, delimiter, width);
  return py::make_tuple(count, to_array(std::move(lines.codes)), lines.words);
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
  module.def("scan_numbers", &scan_numbers, "text"_a, "tag"_a, "delimiter"_a, "width"_a);
  module.def("scan_words", &scan_words, "text"_a, "delimiter"_a, "width"_a);
  module.def("print_rows", &print_rows, "prefix"_a, "delimiter"_a, "columns"_a);
}

}  // namespace negweights::bindings
