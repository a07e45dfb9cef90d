"""Graphs from and to files and the objects of other libraries. docs/architecture.md has the way."""

from negweights._io.column_names import named_ends
from negweights._io.interpreting import Reading
from negweights._io.messages import listed, quote, warn
from negweights._io.number_tables import NumberTable, read_bytes, read_table, read_text
from negweights._io.numerals import MAX_DIGITS, exact_text, parse_number
from negweights._io.opening import PathLike, name_of, open_chunks, split_name
from negweights._io.output import Outputs, answer_path, check_place, is_stream, sample_paths
from negweights._io.reading import (
    GraphLike,
    as_graph,
    from_matrix,
    read,
    read_file,
    read_object,
    read_samples,
)
from negweights._io.registry import FORMATS, FORMS, SETTINGS, WRITTEN, Format
from negweights._io.sources.libraries import is_a
from negweights._io.sources.text import Text
from negweights._io.weighting import as_weighted
from negweights._io.writers.export import count_isolated
from negweights._io.writing import (
    check_writable,
    choose_format,
    text_of,
    write,
    write_each,
    write_samples,
)
from negweights._labels import show_label

__all__ = [
    "FORMATS",
    "FORMS",
    "MAX_DIGITS",
    "SETTINGS",
    "WRITTEN",
    "Format",
    "GraphLike",
    "NumberTable",
    "Outputs",
    "PathLike",
    "Reading",
    "Text",
    "answer_path",
    "as_graph",
    "as_weighted",
    "check_place",
    "check_writable",
    "choose_format",
    "count_isolated",
    "exact_text",
    "from_matrix",
    "is_a",
    "is_stream",
    "listed",
    "name_of",
    "named_ends",
    "open_chunks",
    "parse_number",
    "quote",
    "read",
    "read_bytes",
    "read_file",
    "read_object",
    "read_samples",
    "read_table",
    "read_text",
    "sample_paths",
    "show_label",
    "split_name",
    "text_of",
    "warn",
    "write",
    "write_each",
    "write_samples",
]
