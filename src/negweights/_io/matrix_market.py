"""Matrix Market. The entry in row i and column j is an arc from i to j."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace
from decimal import MAX_PREC, Context, Decimal

import numpy as np

from negweights._graph.reshaping import lacks_reverse, parallel_ends
from negweights._io.arcs import Arcs, arcs_between, exact_weights
from negweights._io.export import Export
from negweights._io.files import File, Rows
from negweights._io.matrices import without_zeros
from negweights._io.numerals import check_count, parse_count
from negweights._io.source import quote

_BANNER = re.compile(
    r"matrixmarket\s+matrix\s+(coordinate|array)\s+(real|double|(?:unsigned-)?integer|pattern)\s+"
    r"(general|symmetric|skew-symmetric|hermitian)\b"
)


def read_matrix_market(file: File) -> Arcs:
    def rows() -> Rows:
        for line in map(str.strip, file):
            if line.startswith(("%", "#")):
                file.comments.append(line.lstrip("%#").strip())
            elif line:
                yield re.sub(r"(?<=[\d.])[dD](?=[+-]?\d)", "e", line).split()  # Fortran's exponent

    sizes, header_line = next(rows(), []), file.line
    stated = next((x.lower() for x in file.comments if x.lower().startswith("matrixmarket")), "")
    if not (banner := _BANNER.match(stated or "matrixmarket matrix coordinate real general")):
        usual = "matrix coordinate real general"
        raise file.error(f"a graph has a banner such as {usual!r}, not {stated[13:90]!r}", 1)
    storage, field, symmetry = banner.groups()
    if len(sizes) != (3 if storage == "coordinate" else 2) or sizes[0] != sizes[1]:
        cause = f"expected the sizes of a square matrix, but found {quote(' '.join(sizes))}"
        raise file.error(f"{cause}; --format edgelist reads plain arcs")
    size = parse_count(file, sizes[0], "nodes")
    if storage == "array":
        cells, gap = [word for row in rows() for word in row], int(symmetry == "skew-symmetric")
        count = size * size if symmetry == "general" else math.comb(size + 1 - gap, 2)
        check_count(file, len(cells), count, header_line, "value")
        heads, tails = np.triu_indices(size, -size if symmetry == "general" else gap)  # by columns
        arcs = arcs_between(file, range(1, size + 1), [tails + 1, heads + 1, cells], ())
        arcs = without_zeros(file, arcs, "none") if cells else arcs
    else:
        columns, lines = file.columns(rows)
        check_count(file, len(lines), parse_count(file, sizes[2], "entries"), header_line, "entry")
        if lines and len(columns) not in ([2 + (field != "pattern")] if stated else [2, 3]):
            raise file.error(f"this entry does not fit a {field} matrix", lines[0])
        arcs = arcs_between(file, range(1, size + 1), columns, lines)
        _refuse_unclear(file, arcs, has_banner=bool(stated), is_general=symmetry == "general")
    arcs.two_way, arcs.is_skew = symmetry != "general", symmetry == "skew-symmetric"
    return _added_up(arcs, file) if file.settings.get("repeats") == "sum" else arcs


def _refuse_unclear(file: File, arcs: Arcs, *, has_banner: bool, is_general: bool) -> None:
    has_upper, has_lower = (arcs.tails < arcs.heads).any(), (arcs.tails > arcs.heads).any()
    if not is_general and has_upper and not lacks_reverse(arcs)[arcs.tails != arcs.heads].all():
        raise file.error("a symmetric file lists one triangle; call this one general", 1)
    if arcs.weights is None:
        return
    is_said = has_banner or file.undirected or "directed" in file.settings
    if has_upper != has_lower and not is_said:
        cause = "there is no banner and only one triangle, so the entries may be arcs or edges"
        raise file.error(f"{cause}; say --format mtx:directed=yes or --undirected", 0)
    is_ours = any(comment.lower().startswith("negweights ") for comment in file.comments)
    if not is_ours and "repeats" not in file.settings and (pair := parallel_ends(arcs)):
        cause = f"the repeated entry {pair[0] + 1} {pair[1] + 1} may be parallel arcs, or their sum"
        raise file.error(f"{cause}; say --format mtx:repeats=arcs or mtx:repeats=sum", 0)


def _added_up(arcs: Arcs, file: File) -> Arcs:
    sums, context = dict[tuple[int, int], Decimal](), Context(prec=MAX_PREC)
    weights = np.ones(len(arcs.tails), int) if arcs.weights is None else exact_weights(arcs, file)
    for tail, head, weight in zip(arcs.tails, arcs.heads, weights.tolist(), strict=True):
        sums[tail, head] = context.add(sums.get((tail, head), 0), context.create_decimal(weight))
    tails, heads = np.array(list(sums), np.int32).reshape(-1, 2).T
    return replace(arcs, tails=tails, heads=heads, weights=list(map(str, sums.values())), lines=())


def write_matrix_market(export: Export) -> Iterator[bytes]:
    graph, weights = export.graph, export.graph.weights
    field = "pattern" if weights is None else "integer" if weights.dtype == np.int64 else "real"
    yield f"%%MatrixMarket matrix coordinate {field} general\n".encode()
    yield export.numbered_comments("%", ["negweights parallel arcs"] * export.has_parallels)
    yield f"{graph.num_nodes} {graph.num_nodes} {graph.num_arcs}\n".encode()
    yield from export.rows(range(1, graph.num_nodes + 1), export.weights)
