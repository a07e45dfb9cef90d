"""Every format, and how a file's format is told. All commands take their lists from here."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial

from negweights._io import frames, gml, graphml, node_link, npz, pajek
from negweights._io.arcs import Arcs
from negweights._io.columns import is_plain_header
from negweights._io.descriptions import Description, Question
from negweights._io.dimacs import read_dimacs, write_dimacs
from negweights._io.edge_lists import read_edge_list, write_csv, write_edge_list
from negweights._io.export import Export
from negweights._io.files import File
from negweights._io.matrix_market import read_matrix_market, write_matrix_market
from negweights._io.small_formats import METIS_HEADER, read_metis, read_sif, read_tntp
from negweights._io.workbook import open_sheet, write_workbook


@dataclass(frozen=True)
class Format:
    """`keeps` has words for what it holds beside arcs and weights, if it can be written."""

    name: str
    suffixes: str = ""
    read: Callable[[File], Arcs] = read_edge_list
    write: Callable[[Export], Iterable[bytes]] | None = None
    keeps: str = ""
    first_node: int | None = None  # if the format numbers the nodes
    form: Description | None = None  # if a solver can be given it


def _for_solvers(name: str, text: str, first: int = 1, suffixes: str = "") -> Format:
    form = Description.parse(text, first)

    def write(export: Export) -> Iterator[bytes]:
        return form.pieces([Question(export.graph, export.graph.source or 0)])

    read = read_dimacs if text.startswith("p") else partial(read_edge_list, first_node=first)
    keeps = "nodes numbers source" if "s" in form else "nodes numbers"
    return Format(name, suffixes, read, write, keeps, first, form)


_TABLE = "arc-attributes"
_EVERYTHING = f"nodes {_TABLE} node-attributes graph-attributes"
_DIMACS, _SP = ".gr .dimacs .col .clq .min .max", Description.parse("p sp n m; a u v w")
_EDGE_LISTS = ".edges .edgelist .el .txt .konect .snap"
_ALL = (
    Format("dimacs", _DIMACS, read_dimacs, write_dimacs, "nodes source", 1, _SP),
    Format("edgelist", _EDGE_LISTS, read_edge_list, write_edge_list, "nodes"),
    Format("csv", ".csv", read_edge_list, write_csv, _TABLE),
    Format("tsv", ".tsv", partial(read_edge_list, delimiter="\t"), write_csv, _TABLE),
    Format("xlsx", ".xlsx", lambda x: read_edge_list(x, open_sheet(x)), write_workbook, _TABLE),
    Format("parquet", ".parquet", frames.read_parquet, frames.write_parquet, _TABLE),
    Format("npz", ".npz", npz.read_npz, None, "nodes"),
    Format("mtx", ".mtx .mm", read_matrix_market, write_matrix_market, "nodes", 1),
    Format("graphml", ".graphml", graphml.read_graphml, graphml.write_graphml, _EVERYTHING),
    Format("gml", ".gml", gml.read_gml),
    Format("json", ".json", node_link.read_json),
    Format("pajek", ".net .paj .pajek", pajek.read_pajek),
    Format("metis", ".graph .metis", read_metis),
    Format("sif", ".sif", read_sif),
    Format("tntp", ".tntp", read_tntp),
    Format("matrix"),
    Format("judge"),
    _for_solvers("cassis", "n; u v w", 0, ".cassis"),
    _for_solvers("splib", "p sp n m; 'n' s; a u v w"),
    _for_solvers("nm", "n m; u v w"),
    _for_solvers("nms", "n m s; u v w"),
    _for_solvers("nm-s", "n m; u v w; s"),
)
FORMATS = {each.name: each for each in _ALL}
OF_SUFFIX = {suffix: each for each in _ALL for suffix in each.suffixes.split()}
WRITTEN = [each.name for each in _ALL if each.keeps]
FORMS = {each.name: each.form for each in _ALL if each.form}
WITHOUT_COLUMNS = ("dimacs", "splib", "npz", "mtx", "pajek", "metis", "sif")

_TABLES = ("csv", "tsv", "edgelist", "xlsx", "judge", "nm", "nms", "nm-s", "cassis")
_SETTINGS = {  # the values, and the formats that have the setting
    "header": ("yes|no", _TABLES[:4]),
    "decimal": ("point|comma", (*_TABLES, "matrix", "dimacs")),
    "directed": ("yes|column", (*_TABLES[:4], "parquet", "json", "mtx")),
    "zero": ("arc|none", ("matrix", "xlsx", "parquet")),
    "ends": ("ids|places", ("json",)),
    "repeats": ("arcs|sum", ("mtx",)),
    "sheet": ("NAME", ("xlsx",)),
}
SETTINGS = ", ".join(f"{formats[0]}:{key}={values}" for key, (values, formats) in _SETTINGS.items())

# Each is matched at the start of the file. A key that is no format's name says what else it is.
_BY_BYTES = {
    "xlsx": rb"PK\x03\x04.{0,50}(\[Content_Types\]|_rels/|docProps/|xl/)",
    "an OpenDocument file; save it as .xlsx or CSV": rb"PK.{28}mimetypeapplication/vnd.oasis",
    "npz": rb"PK\x03\x04",
    "parquet": rb"PAR1\x15",
    "an archive; unpack the graph from it": rb"\x28\xb5\x2f\xfd|.{257}ustar|7z\xbc\xaf|Rar!\x1a",
    "an old Excel workbook; save it as .xlsx or CSV": rb"\xd0\xcf\x11\xe0",
    "a NumPy array or a pickle; load it in Python and pass it": rb"\x93NUMPY|\x80[\x02-\x05]",
    "MATLAB, HDF5, Feather or SQLite; export CSV": rb"MATLAB \d|\x89HDF|ARROW1|FEA1|SQLite format",
    "a document or picture, not a graph file": rb"%PDF-|\x89PNG|\xff\xd8\xff",
    "a Git LFS pointer; run git lfs pull to get the file": rb".{0,3}version https://git-lfs",
}
# Each is matched at the first line that is no comment. _ANY passes over titles.
_ANY, _SIZES, _AFTER_P = r"(?i)(.*\n)*?", r"[ \t]+\d+[ \t]+\d+", r"(([aendv]|\d+)\s+\d|[txs]\s|$)"
_BY_TEXT = {
    "graphml": r"(?i)<(\?xml|!--|!doctype|(\w+:)?graphml|gexf|html|osm|gxl)",
    "JSON Lines": r'\{\s*".*\}\n\{\s*"',
    "json": r'\[\s*[\[{]|\{\s*"',
    "tntp": r"(.*\n){0,2}<[A-Z]+ [A-Z ]+>",
    "pajek": rf"{_ANY}\*vertices\b",
    "dimacs": rf"{_ANY}p\s+(aux\s+sp\s|[^\s,;]+{_SIZES}.*\n{_AFTER_P})|p{_SIZES}\n[aent]\s",
    "gml": r"(?is)(.*?\s)?graph\s*\[\s*([\]#]|[^\W\d]\w*[\s\[\"]|$)",
    "Graphviz DOT": r"(?s:/\*.*?\*/\s*)?(strict\s+)?(di)?graph\b[^\n,;\[]*\s*\{",
    "Mermaid": r"(graph|flowchart)\s+(TD|TB|BT|LR|RL)\b",
    "graph6 or sparse6": r">>(di)?(graph|sparse)6<<",
    "TSPLIB": r"NAME\s*:.*\n(.*\n){0,6}DIMENSION\s*:",
    "UCINET DL": r"(?i)dl[\s,]+n\s*=",
    "SteinLib STP": r"(?i)33D32945|section (comment|graph)\n",
    "LEDA, GDF or Tulip": r"LEDA\.GRAPH|nodedef>|\(tlp\b",
    "Netdraw VNA or LEMON LGF": r"(?i)\*(node|tie) data|@(nodes|arcs|edges)\n",
    "a simple temporal network (STN)": r"C?STNU?\n",
}
_OTHER_SUFFIXES = r"\.(adjlist|tgf|lgl|(plain)?stnu?|[gsd]6|dot|gv|hb|rb|rua|rsa|ya?ml)"


def format_named(name: str) -> Format:
    """By its name or any of its suffixes."""
    plain = re.sub(r"[-_. ]", "", name.lower()).replace("matrixmarket", "mtx")
    if found := FORMATS.get(name.lower()) or FORMATS.get(plain) or OF_SUFFIX.get(f".{plain}"):
        return found
    raise ValueError(f"unknown format {name!r}; choose from {', '.join(sorted(FORMATS))}")


def parse_format(text: str) -> tuple[str, dict[str, str]]:
    """A format with its settings, as in `matrix:zero=arc`."""
    name, _, rest = text.partition(":")
    name, settings = format_named(name).name, {}
    for setting in filter(None, re.split(r",+(?=\w+=|$)", rest)):  # a sheet may hold commas
        key, _, value = setting.partition("=")
        key, value = key.lower(), value if key == "sheet" else value.lower()
        values, formats = _SETTINGS.get(key, ("", ()))
        if name not in formats or (key != "sheet" and value not in values.split("|")):
            raise ValueError(f"{name} has no setting {setting!r}; there are {SETTINGS}")
        settings[key] = value
    return name, settings


def binary_format(file: File) -> str:
    """For a file that is no text, its content counts for more than the caller's word."""
    matches = (name for name, magic in _BY_BYTES.items() if re.match(magic, file.start, re.DOTALL))
    if (found := next(matches, "")) not in ("", *FORMATS):
        raise ValueError(f"this is {found}")
    is_workbook = file.format == "xlsx" or file.name.lower().endswith(".xlsx")
    return "xlsx" if found == "npz" and is_workbook else found


def text_format(file: File, suffix: str) -> str:
    """By its content where that is unmistakable, and else by its name. Nothing means a table."""
    top, named = file.top or [""], OF_SUFFIX.get(suffix.lower(), FORMATS["csv"]).name
    start, text = file.go_to(0).text.read(5000), "\n".join([*top, ""])
    if text[0] not in "<{[" and any(is_plain_header(top[0].split(mark)) for mark in ",;\t"):
        return ""  # below a header, the cells may hold another format's keywords
    if re.search(r"(?im)^\s*%+\s*MatrixMarket\b", start):
        return "mtx"
    if re.search(r"(?im)^(#\s*Nodes:\s*\d+\s+Edges:|%\s*(a?sym|bip) \w+\s*$)", start):
        return ""
    found = next((name for name, pattern in _BY_TEXT.items() if re.match(pattern, text)), "")
    if found in FORMATS:
        return found
    if re.match(r"#.*\n# GMT \w{3} \w{3} .*\n#", start) and any(len(x.split()) != 2 for x in top):
        found = "an adjacency list of networkx"
    if found or re.fullmatch(_OTHER_SUFFIXES, suffix.lower()):
        cause = f"this looks like {found or f'a {suffix} file'}, which negweights does not read"
        raise ValueError(f"{cause}; save it as GraphML, GML or CSV, or name its true --format")
    if re.fullmatch(r"(?i)p[\s,]+\d+[\s,]+\d+[\s,]*", top[0]):
        return ""
    is_misnamed = named in ("npz", "parquet") or (named == "dimacs" and top[-1][:1].isdecimal())
    if named not in _TABLES[:4] and not is_misnamed:
        return named
    if top[1:] and all(re.match(r"(?i)[ae]\s+\d+\s+\d", line) for line in top[1:]):
        return "dimacs"  # whose problem line is broken or lost
    return "metis" if top[1:] and METIS_HEADER.fullmatch(top[0]) and _is_metis(file) else ""


def _is_metis(file: File) -> bool:
    """Whether it is sound as METIS, with each edge listed from both ends."""
    try:
        arcs = read_metis(file)
    except ValueError:
        return False
    if not arcs.has_reverses or (arcs.tails == arcs.heads).any():
        return False
    if len({len(line.split()) for line in file.top}) == 1:
        raise ValueError("this is valid both as METIS and as an edge list; choose with --format")
    return True
