"""Graphs from and to files and the objects of other libraries. docs/architecture.md has the way."""

from negweights._io.arcs import Reading
from negweights._io.columns import named_ends
from negweights._io.export import count_isolated
from negweights._io.files import PathLike, name_of, read_bytes, read_text, split_name
from negweights._io.formats import FORMATS, FORMS, SETTINGS, WRITTEN, Format
from negweights._io.number_tables import NumberTable, read_table
from negweights._io.numerals import MAX_DIGITS, parse_number
from negweights._io.output import Outputs, answer_path, check_place, is_stream, sample_paths
from negweights._io.reading import (
    GraphLike,
    as_graph,
    as_weighted,
    from_matrix,
    read,
    read_file,
    read_object,
)
from negweights._io.source import NoWeights, is_a, listed, quote, warn
from negweights._io.spelling import exact_text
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
    "NoWeights",
    "NumberTable",
    "Outputs",
    "PathLike",
    "Reading",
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
    "parse_number",
    "quote",
    "read",
    "read_bytes",
    "read_file",
    "read_object",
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
