"""Graphs from and to files and the objects of other libraries. docs/architecture.md has the way."""

from negweights._io.arcs import Reading
from negweights._io.columns import named_ends
from negweights._io.files import PathLike, name_of, read_text, split_name
from negweights._io.formats import FORMATS, FORMS, SETTINGS, WRITTEN
from negweights._io.number_tables import read_table
from negweights._io.numerals import parse_number
from negweights._io.output import Outputs, check_place, is_stream
from negweights._io.reading import (
    GraphLike,
    as_graph,
    as_weighted,
    from_matrix,
    read,
    read_file,
    read_object,
)
from negweights._io.source import is_a, quote, warn
from negweights._io.spelling import exact_text
from negweights._io.writing import choose_format, write
from negweights._labels import show_label

__all__ = [
    "FORMATS",
    "FORMS",
    "SETTINGS",
    "WRITTEN",
    "GraphLike",
    "Outputs",
    "PathLike",
    "Reading",
    "as_graph",
    "as_weighted",
    "check_place",
    "choose_format",
    "exact_text",
    "from_matrix",
    "is_a",
    "is_stream",
    "name_of",
    "named_ends",
    "parse_number",
    "quote",
    "read",
    "read_file",
    "read_object",
    "read_table",
    "read_text",
    "show_label",
    "split_name",
    "warn",
    "write",
]
