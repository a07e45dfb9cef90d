"""Every format, in the order in which a file is tried. All commands take their lists from here."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import partial
from typing import IO, Any

from negweights._io import npz
from negweights._io.descriptions import Description
from negweights._io.sources import (
    dimacs,
    foreign,
    gml,
    graphml,
    matrix_market,
    node_link,
    pajek,
    tntp,
)
from negweights._io.sources.delimited import has_header, is_edge_list, read_delimited
from negweights._io.sources.libraries import read_parquet
from negweights._io.sources.neighbours import read_metis, read_sif, resembles_metis
from negweights._io.sources.text import Text
from negweights._io.sources.workbook import read_workbook
from negweights._io.table import Choices, Source
from negweights._io.writers import lines, tables
from negweights._io.writers.export import Export, Keeps
from negweights._io.writers.graphml import write_graphml


@dataclass(frozen=True)
class Format:
    name: str
    suffixes: str = ""  # parted by blanks
    read: Callable[[Text, Choices], Source] = read_delimited
    read_bytes: Callable[[str, IO[bytes], Choices], Source] | None = None
    magic: bytes | None = None  # a pattern for the first bytes of a file that is no text
    is_unmistakable: Callable[[Text], bool] | None = None
    # If no content is unmistakable, the suffix decides. Where people use that for other formats
    # too, this does, and is told whether the suffix fits.
    resembles: Callable[[Text, bool], bool] | None = None
    trusts_suffix: bool = False
    has_columns: bool = True
    settings: tuple[str, ...] = ()
    write: Callable[[Export], Iterable[bytes]] | None = None
    keeps: Keeps = Keeps.NOTHING
    needs: tuple[str, ...] = ()  # modules of the extra `pandas`
    first_node: int | None = None  # if the format numbers the nodes
    form: Description | None = None  # if a solver can be given it

    @property
    def keeps_labels(self) -> bool:
        return Keeps.LABELS in self.keeps

    @property
    def keeps_nodes(self) -> bool:
        return Keeps.NODES in self.keeps


def _for_solvers(name: str, text: str, suffixes: str = "", first: int = 1, **fields: Any) -> Format:
    form = Description.parse(text, first)
    fields.setdefault("read", partial(read_delimited, first_node=form.first_node))
    keeps = Keeps.NODES | Keeps.SOURCE if "s" in form else Keeps.NODES
    write = partial(lines.write_form, form=form)
    return Format(
        name, suffixes, write=write, keeps=keeps, first_node=form.first_node, form=form, **fields
    )


_NAMED = Keeps.NODES | Keeps.LABELS
_TABLE = Keeps.CELLS | Keeps.ARC_ATTRIBUTES
_CLOSED: dict[str, Any] = {"trusts_suffix": True, "has_columns": False}

FORMATS = {
    format.name: format
    for format in (
        Format(
            "xlsx",
            ".xlsx",
            read_bytes=read_workbook,
            magic=rb"(?s)PK\x03\x04.{0,50}(\[Content_Types\]|_rels/|docProps/|xl/)",
            settings=("header", "zero", "sheet"),
            write=tables.write_workbook,
            keeps=_TABLE,
            needs=("openpyxl",),
        ),
        Format(
            "npz",
            ".npz",
            read_bytes=npz.read_npz,
            magic=rb"PK\x03\x04",
            has_columns=False,
            keeps=_NAMED,
        ),
        Format(
            "parquet",
            ".parquet",
            read_bytes=read_parquet,
            magic=rb"PAR1\x15",
            write=tables.write_parquet,
            keeps=_TABLE | Keeps.ANY_VALUES,
            needs=("pyarrow", "pandas"),
        ),
        Format(
            "graphml",
            ".graphml",
            graphml.read_graphml,
            is_unmistakable=graphml.starts_as_xml,
            trusts_suffix=True,
            write=write_graphml,
            keeps=_NAMED | Keeps.ARC_ATTRIBUTES | Keeps.OTHER_ATTRIBUTES,
        ),
        Format(
            "json",
            ".json",
            node_link.read_json,
            is_unmistakable=node_link.starts_as_json,
            trusts_suffix=True,
        ),
        Format(
            "tntp", ".tntp", tntp.read_tntp, is_unmistakable=tntp.has_metadata, trusts_suffix=True
        ),
        Format(
            "csv",
            ".csv",
            is_unmistakable=has_header,
            settings=("header",),
            write=partial(tables.write_csv, delimiter=","),
            keeps=_TABLE,
        ),
        Format(
            "tsv",
            ".tsv",
            partial(read_delimited, delimiter="\t"),
            settings=("header",),
            write=partial(tables.write_csv, delimiter="\t"),
            keeps=_TABLE,
        ),
        Format(
            "mtx",
            ".mtx .mm",
            matrix_market.read_matrix_market,
            is_unmistakable=matrix_market.has_banner,
            resembles=matrix_market.refuse_without_banner,
            write=lines.write_matrix_market,
            keeps=_NAMED,
            first_node=1,
            **_CLOSED,
        ),
        Format(
            "edgelist",
            ".edges .edgelist .el .txt .konect .snap",
            is_unmistakable=is_edge_list,
            settings=("header",),
            write=lines.write_edge_list,
            keeps=_NAMED,
        ),
        Format(
            "pajek",
            ".net .paj .pajek",
            pajek.read_pajek,
            is_unmistakable=pajek.has_vertices,
            **_CLOSED,
        ),
        Format(
            "dimacs",
            ".gr .dimacs .col .clq .min .max",
            dimacs.read_dimacs,
            is_unmistakable=dimacs.has_problem_line,
            resembles=dimacs.resembles_dimacs,
            has_columns=False,
            write=lines.write_dimacs,
            keeps=_NAMED | Keeps.SOURCE | Keeps.FLOW,
            first_node=1,
            form=Description.parse("p sp n m; a u v w"),
        ),
        Format("gml", ".gml", gml.read_gml, is_unmistakable=gml.has_graph_list, trusts_suffix=True),
        _for_solvers(
            "cassis",
            "n; u v w",
            ".cassis",
            first=0,
            read=read_delimited,
            resembles=lambda _, is_named: is_named,
        ),
        Format("metis", ".graph .metis", read_metis, resembles=resembles_metis, **_CLOSED),
        Format("sif", ".sif", read_sif, **_CLOSED),
        Format("matrix", settings=("zero",)),
        Format("judge"),
        _for_solvers("splib", "p sp n m; 'n' s; a u v w", read=dimacs.read_dimacs),
        _for_solvers("nm", "n m; u v w"),
        _for_solvers("nms", "n m s; u v w"),
        _for_solvers("nm-s", "n m; u v w; s"),
    )
}
OF_SUFFIX = {suffix: each for each in FORMATS.values() for suffix in each.suffixes.split()}
WRITTEN = [name for name, each in FORMATS.items() if each.keeps]
FORMS = {name: each.form for name, each in FORMATS.items() if each.form}
SETTINGS = "csv:header=yes or no, matrix:zero=arc or none, and xlsx:sheet=NAME"
_SETTINGS: dict[str, dict[str, Any]] = {
    "header=yes": {"header": True},
    "header=no": {"header": False},
    "zero=arc": {"zero_is_arc": True},
    "zero=none": {"zero_is_arc": False},
}


def format_named(name: str) -> Format:
    """By its name or any of its suffixes."""
    plain = re.sub(r"[-_. ]", "", name.lower()).replace("matrixmarket", "mtx")
    if found := FORMATS.get(name.lower()) or FORMATS.get(plain) or OF_SUFFIX.get(f".{plain}"):
        return found
    raise ValueError(f"unknown format {name!r}; choose from {', '.join(sorted(FORMATS))}")


def with_format(choices: Choices, text: str) -> Choices:
    """Takes a format with its settings, as in `matrix:zero=arc`."""
    name, _, settings = text.partition(":")
    format = format_named(name)
    for setting in filter(None, re.split(r",+(?=\w+=|$)", settings)):  # a sheet may hold commas
        key, _, value = setting.partition("=")
        change = {"sheet": value} if key == "sheet" else _SETTINGS.get(setting.lower())
        if change is None or key.lower() not in format.settings:
            raise ValueError(f"{name} has no setting {setting!r}; there are {SETTINGS}")
        choices = replace(choices, **change)
    return replace(choices, format=format.name)


def binary_format(first: bytes, named: Format | None) -> Format | None:
    """The format of a file that is no text. Its content counts for more than the caller's word."""
    foreign.refuse_binary(first)
    found = [each for each in FORMATS.values() if each.magic and re.match(each.magic, first)]
    if named and named.magic and (not found or named.name == "xlsx" != found[0].name == "npz"):
        return named
    return found[0] if found else None


def text_format(text: Text, suffix: str) -> Format:
    """By its content where that is unmistakable, and else by its name."""
    named, formats = OF_SUFFIX.get(suffix.lower()), FORMATS.values()
    foreign.refuse_by_content(text)
    for format in formats:
        if format.is_unmistakable and format.is_unmistakable(text):
            return format
    if named and named.trusts_suffix:
        return named
    foreign.refuse_by_suffix(text, suffix)
    alike = (each for each in formats if each.resembles and each.resembles(text, each is named))
    return next(alike, FORMATS["edgelist"])
