"""What is to be written, as a format can hold it, and what that loses."""

import re
from collections import Counter
from collections.abc import Collection, Hashable, Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from negweights._attributes import Record, columns_beside, names_in
from negweights._base.plurals import counted, plural
from negweights._graph import Graph, assemble
from negweights._graph.reshaping import parallel_ends
from negweights._io.arcs import Arcs
from negweights._io.columns import weigh
from negweights._io.nodes import FORMULA, as_seen, guard, label_notes
from negweights._io.numerals import looks_numeric
from negweights._io.source import Column, Source, listed, quote, warn
from negweights._io.spelling import parts_of, spelled_rows
from negweights._labels import are_integers, integers_at

NOT_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_UNFIT = {
    **dict.fromkeys(("csv", "tsv"), re.compile("[\0\r\x0b\x1a\ud800-\udfff]|^\ufeff|\ufeff$")),
    "xlsx": re.compile(f"\r|{NOT_XML.pattern}|(?s:(?<=^.{{32766}})..+)"),
    "parquet": re.compile("[\ud800-\udfff]"),
    "graphml": NOT_XML,
}
_SHEET_ARCS = 2**20 - 1  # one row is the header
_SINGLE = (str, int, float, np.number, np.bool_, type(None))


class Export:
    """`graph` has the labels that will be written, and the columns have names that do not clash.

    Without `force`, a format is refused if it would drop a node, or change a value.
    """

    def __init__(self, graph: Graph, format: str, keeps: Collection[str], force: bool) -> None:
        self.format, self._keeps, self._force, self.comments = format, keeps, force, list[str]()
        attributes, self._left_out = graph._attributes, list(graph._attributes.skipped)
        if format == "xlsx" and graph.num_arcs > _SHEET_ARCS:
            raise ValueError(f"a sheet holds at most {_SHEET_ARCS:,} arcs; use .csv")
        if "nodes" not in keeps and (isolated := count_isolated(graph)):
            nodes = counted(graph.num_nodes, "node")
            self._lose(f"{isolated:,} of {nodes}, for lack of arcs", ".gr")
        if graph.source is not None and "source" not in keeps:
            self._left_out.append(f"the source {graph.labels[graph.source]!r}, which DIMACS keeps")
        if any(type(key) is not int for key in attributes.arc_keys if key is not None):
            self._left_out.append("the keys of the edges")
        is_kept = are_integers(graph.labels) or "numbers" in keeps
        self.graph = graph if is_kept else self._relabelled(graph)
        self.weights = [] if graph.weights is None else [graph.weights]  # one column, or none
        self.of_graph = self._columns("graph", [attributes.graph])
        self.of_nodes = self._columns("node", attributes.nodes)
        self.of_arcs = self._columns("arc", attributes.arcs)

    @cached_property
    def has_parallels(self) -> bool:
        return parallel_ends(self.graph) is not None

    def warn_of_omissions(self) -> None:
        """These are not part of the weighted graph, and stay in the input."""
        if self._left_out:
            warn(f"the {self.format} file leaves out {'; '.join(self._left_out)}")
        if self.format == "mtx" and self.has_parallels:
            warn("the graph has parallel arcs, which SciPy adds up if it converts the mtx file")

    def refuse_false_weights(self) -> None:
        """For a graph without weights. A reader takes those of a file from an attribute."""
        arcs = Arcs(self.graph.tails, self.graph.heads, (), columns=dict(self.of_arcs))
        weigh(arcs, Source(self.format), None)
        if arcs.weights is not None:
            name = arcs.attributes.weight_name
            raise ValueError(
                f"the graph has no weights, but its file would be read with {name!r} as those; "
                f"choose them with weight={name!r} (in read, columns={name!r}), or give force=True "
                'and read the file with columns="none"'
            )

    def rows(
        self, names: Sequence[Hashable], rest: Sequence[Column], tag: str = "", delimiter: str = " "
    ) -> Iterator[bytes]:
        """A line has any `tag`, the names of an arc's ends, and its cells in the columns `rest`."""

        def named(nodes: NDArray[Any]) -> Column:
            if are_integers(names):
                return integers_at(names, nodes)
            return [str(names[node]) for node in nodes.tolist()]

        for part in parts_of(self.graph.num_arcs):
            cells = [named(self.graph.tails[part]), named(self.graph.heads[part])]
            cells += [column[part] for column in rest]
            yield spelled_rows([tag, *cells] if tag else cells, delimiter)

    def numbered_comments(self, mark: str, notes: list[str]) -> bytes:
        """For a format that numbers the nodes from 1, and has any other labels in comments."""
        graph, lines = self.graph, self.comments + notes
        if graph.labels != range(1, graph.num_nodes + 1) and not graph._attributes.anonymous:
            lines += label_notes(graph.labels)
        return "".join(f"{mark} {line}\n" for line in lines).encode()

    def cells(self) -> tuple[list[str], Any, list[list[str]]]:
        """The header, the labels and the further columns, safe to open in a spreadsheet."""

        def cell(value: object) -> str:
            text = "" if value is None else self.fit(str(value))
            if looks_numeric(text):  # beside 1.234,5 a weight of 1.125 would be unclear
                return f"'{text}" if 0 <= text.find(".") < text.find(",") else text
            return f"'{text}" if FORMULA.match(text) and text[1:] else text

        names, labels = ["source", "target", "weight"][: 2 + len(self.weights)], self.graph.labels
        if labels and isinstance(labels[0], str):
            labels = [guard(str(label)) for label in labels]
        columns = [list(map(cell, values)) for values in self.of_arcs.values()]
        return names + list(map(cell, self.of_arcs)), labels, columns

    def fit(self, text: str) -> str:
        return _UNFIT[self.format].sub("\ufffd", re.sub(r"\r\n?", "\n", text))

    def _lose(self, what: str, suffix: str) -> None:
        if not self._force:
            raise ValueError(f"{self.format} would lose {what}; use {suffix}, or say --force")

    def _relabelled(self, graph: Graph) -> Graph:
        labels, written = graph.labels, list(map(_storable, graph.labels))
        in_cells = "nodes" not in self._keeps  # these are all integers, or all text
        if in_cells and (self.format == "parquet" or any(type(x) is not int for x in labels)):
            written = list(map(str, labels))
        if changed := [old for old, new in zip(labels, written, strict=True) if old != new]:
            self._left_out.append(f"the types of labels such as {changed[0]!r}, which become text")
        if in_cells and (unfit := list(filter(_UNFIT[self.format].search, map(str, written)))):
            self._lose(f"some of the label {quote(unfit[0])}, which is too long or odd", ".gr")
            written = [self.fit(str(label)) for label in written]
        is_loose = self.format in ("csv", "tsv", "xlsx")
        counts = Counter(as_seen(str(label)) if is_loose else label for label in written)
        if len(counts) < len(labels):
            twice = counts.most_common(1)[0][0]
            raise ValueError(f"two labels would both be written as {twice!r:.60}; rename one")
        return assemble(graph.tails, graph.heads, written, graph.weights, graph._attributes)

    def _columns(self, owner: str, records: Sequence[Record]) -> dict[Hashable, list[Any]]:
        attributes, names, columns = self.graph._attributes, names_in(records), {}
        kept: list[Hashable] = [attributes.weight_name] if owner == "arc" else []  # are replaced
        if self.format == "dimacs" and attributes.is_flow:
            kept += ["supply", "low", "capacity"]
        if f"{owner}-attributes" in self._keeps:
            taken = ["weight"] if owner == "arc" and self.weights else []
            beside = columns_beside(records, taken, in_table="nodes" not in self._keeps)
            for name, (free, values) in zip(names, beside.items(), strict=True):
                are_single = isinstance(name, str) and all(isinstance(x, _SINGLE) for x in values)
                if are_single or self.format == "parquet":
                    texts = (x.replace("\r", "") for x in (name, *values) if isinstance(x, str))
                    if any(map(_UNFIT[self.format].search, texts)):
                        self._lose(f"some text of {name!r}, which is too long or odd", ".parquet")
                    columns[free] = values
                    kept.append(name)
        if lost := [name for name in names if name not in kept]:
            self._left_out.append(f"the {owner} {plural(len(lost), 'attribute')} {listed(lost)}")
        return columns


def _storable(label: Any) -> Hashable:
    """The label as it comes back from JSON: one of another type becomes its text."""
    if isinstance(label, np.generic):
        label = label.item()
    if isinstance(label, tuple):
        return tuple(map(_storable, label))
    return label if label is None or isinstance(label, str | int | float) else str(label)


def count_isolated(graph: Graph) -> int:
    if graph.num_nodes > 2 * graph.num_arcs:  # a header may claim far more nodes than memory holds
        return graph.num_nodes - len(np.union1d(graph.tails, graph.heads))
    used = np.zeros(graph.num_nodes, dtype=bool)
    used[graph.tails] = used[graph.heads] = True
    return graph.num_nodes - int(np.count_nonzero(used))
