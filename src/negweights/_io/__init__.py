"""Graphs from and to files and the objects of other libraries. docs/architecture.md has the way."""

from negweights._io.column_names import named_ends
from negweights._io.interpreting import Reading
from negweights._io.messages import listed, quote, warn
from negweights._io.numerals import MAX_DIGITS, exact_text, parse_number
from negweights._io.opening import open_chunks
from negweights._io.output import Outputs, check_place
from negweights._io.reading import GraphLike, as_graph, from_matrix, read, read_object, read_samples
from negweights._io.sources.libraries import is_a
from negweights._io.sources.text import Text
from negweights._io.weighting import as_weighted
from negweights._io.writing import write

__all__ = [
    "MAX_DIGITS",
    "GraphLike",
    "Outputs",
    "Reading",
    "Text",
    "as_graph",
    "as_weighted",
    "check_place",
    "exact_text",
    "from_matrix",
    "is_a",
    "listed",
    "named_ends",
    "open_chunks",
    "parse_number",
    "quote",
    "read",
    "read_object",
    "read_samples",
    "warn",
    "write",
]
