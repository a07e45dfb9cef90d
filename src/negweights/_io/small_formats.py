"""METIS, Cytoscape's SIF, and TNTP, the format of the transport test networks."""

import re
from itertools import islice

import numpy as np

from negweights._attributes import Attributes
from negweights._base.plurals import counted
from negweights._graph.reshaping import end_keys
from negweights._io.arcs import Arcs, arcs_between
from negweights._io.columns import arcs_of_edges, weigh
from negweights._io.files import File, Rows
from negweights._io.nodes import labels_from_names
from negweights._io.numerals import check_count, parse_count
from negweights._io.source import quote

METIS_HEADER = re.compile(r"\s*(\d+)\s+(\d+)(?:\s+0*([01]{1,3})(?:\s+(\d{1,9}))?)?\s*")
_TNTP_NAMES = ("capacity", "length", "free_flow_time", "b", "power", "speed", "toll", "link_type")


def read_metis(file: File) -> Arcs:
    """Each edge is listed from both ends, unless the header counts the arcs, which are directed."""
    content = (line for line in file.go_to(0) if not line.lstrip().startswith(("%", "#")))
    if not (header := METIS_HEADER.fullmatch(next(filter(str.strip, content), ""))):
        raise file.error("expected the METIS header 'NODES EDGES [FMT]'; name another --format")
    size, edges = (parse_count(file, word, "nodes or edges") for word in header.groups()[:2])
    header_line = file.line
    has_size, has_node_weights, weighted = (digit == "1" for digit in (header[3] or "").zfill(3))
    skipped = has_size + has_node_weights * (int(header[4] or 0) or 1)
    tails, cells, lines, node = list[int](), list[str](), list[int](), 0
    for node, words in enumerate(map(str.split, islice(content, size)), 1):
        count, odd = divmod(len(words) - skipped, 1 + weighted)
        if count < 0 or odd:
            raise file.error("this line lacks a number that the header promises")
        tails += [node] * count
        cells += words[skipped:]
        lines += [file.line] * count
    # An editor may have trimmed the empty lines of the last nodes, but hardly most lines.
    if any(map(str.strip, content)) or size > 2 * node + 1:
        cause = f"the header promises {counted(size, 'node')}, and as many lines, empty or not"
        raise file.error(cause)
    columns = [tails, cells[::2], cells[1::2]] if weighted else [tails, cells]
    arcs = arcs_between(file, range(1, size + 1), columns, lines)
    arcs.attributes = Attributes(skipped=("the sizes and weights of the nodes",) if skipped else ())
    if edges != len(tails) or not edges:
        loops = np.count_nonzero(arcs.tails == arcs.heads)  # tools list each once, as one edge
        if 2 * edges != len(tails) + loops:
            check_count(file, len(tails), 2 * edges, header_line, "neighbour")
        forward, backward = end_keys(arcs.tails, arcs.heads), end_keys(arcs.heads, arcs.tails)
        if not np.array_equal(np.sort(forward), np.sort(backward)):
            raise file.error("an edge is not listed from both of its ends", header_line)
        arcs.has_reverses = True
    return arcs


def read_sif(file: File) -> Arcs:
    """A line is `tail relation head [head ...]`, or a node. With tabs, names may hold blanks."""
    delimiter = "\t" if any("\t" in line for line in file) else None
    edges, ids = [], dict[str, int]()
    for line in file.go_to(0):
        if len(words := [word.strip() for word in line.split(delimiter) if word.strip()]) == 2:
            raise file.error(f"expected 'TAIL RELATION HEAD', but found {quote(line)}")
        nodes = [ids.setdefault(name, len(ids)) for name in words[:1] + words[2:]]
        edges += [(nodes[0], head, {"interaction": words[1]}) for head in nodes[1:]]
    file.weight = "none"
    return arcs_of_edges(file, labels_from_names(list(ids)) or (), edges, False)


def read_tntp(file: File) -> Arcs:
    metadata, headers = dict[str, str](), list[str]()

    def rows() -> Rows:
        for line in map(str.strip, file):
            if item := re.match(r"<([A-Z][A-Z ]+)>(.*)", line):
                metadata[item[1]] = item[2].strip()
            elif line.startswith("~"):
                headers.append(line.strip("~; \t"))
            elif link := line.rstrip("; \t"):  # only tabs show where a cell is empty
                cells = link.split(None if re.search(r"\d +\d", link) else "\t")
                yield list(map(str.strip, cells))

    columns, lines = file.columns(rows)
    sizes = [metadata.pop(f"NUMBER OF {name}", "") for name in ("NODES", "LINKS")]
    if not all(sizes) or len(columns) == 1:
        raise file.error("this is no TNTP network, which is in the file that ends in _net.tntp", 0)
    check_count(file, len(lines), parse_count(file, sizes[1], "links"), 0, "link")
    ids = range(1, parse_count(file, sizes[0], "nodes") + 1)
    arcs = arcs_between(file, ids, columns[:2], lines)
    names = [*_TNTP_NAMES, *(f"field_{at}" for at in range(11, len(columns) + 1))]
    for header in headers:
        cells = filter(str.strip, header.split("\t" if "\t" in header else None))
        own = [re.sub(r"\W+", "_", cell.lower()).strip("_") for cell in cells][2:]
        names = own if len(set(own)) == len(own) == len(columns) - 2 else names
    arcs.columns = dict(zip(names, columns[2:], strict=False))
    metadata.pop("ORIGINAL HEADER", None)
    arcs.attributes = Attributes({key: value for key, value in metadata.items() if value})
    weigh(arcs, file, file.weight or ("length" if "length" in arcs.columns else None))
    return arcs
