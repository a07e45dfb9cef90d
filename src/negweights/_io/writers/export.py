"""What is to be written, as a format can hold it, and what that loses."""

from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from enum import Flag, auto
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from negweights._attributes import Record, as_read, columns_beside, names_in
from negweights._base.plurals import plural
from negweights._graph import Graph, assemble
from negweights._graph.reshaping import parallel_ends
from negweights._io.cells import TOP_ROWS, Column
from negweights._io.interpreting.roles import choose_roles
from negweights._io.messages import Place, listed, quote, warn
from negweights._io.names import as_seen
from negweights._io.notes import storable
from negweights._io.spelling import parts_of, spelled_rows
from negweights._io.table import Choices, Ends, Table
from negweights._labels import are_integers, integers_at

Columns: TypeAlias = dict[Hashable, list[Any]]

_SINGLE_VALUES = (str, int, float, np.number, np.bool_, type(None))


class Keeps(Flag):
    """What a format has a place for, beside the arcs in their order and their weights."""

    NOTHING = 0
    NODES = auto()  # also those without arcs
    LABELS = auto()  # text, numbers and tuples
    CELLS = auto()  # labels that are all integers or all text
    SOURCE = auto()
    FLOW = auto()  # the supplies and bounds of `p min`
    ARC_ATTRIBUTES = auto()
    OTHER_ATTRIBUTES = auto()  # of the nodes and the graph
    ANY_VALUES = auto()  # also attributes that are no single values


class Export:
    """`graph` has the labels that will be written, and the columns have names that do not clash."""

    def __init__(self, graph: Graph, format: str, keeps: Keeps, comments: Sequence[str]) -> None:
        self.format, self.keeps, self.comments = format, keeps, comments
        attributes = graph._attributes
        self._lost = list(attributes.skipped)
        if graph.source is not None and Keeps.SOURCE not in keeps:
            self._lost.append(f"the source {graph.labels[graph.source]!r}, which DIMACS keeps")
        self.graph = self._with_written_labels(graph)
        self.weights = [] if graph.weights is None else [graph.weights]  # one column, or none
        if any(type(key) is not int for key in attributes.arc_keys if key is not None):
            self._lost.append("the keys of the edges")
        taken: list[Hashable] = [] if graph.weights is None else ["weight"]
        if Keeps.CELLS in keeps and Keeps.ANY_VALUES not in keeps:  # a text header is read loosely
            taken = [name for name in names_in(attributes.arcs) if as_read(name) in ("weight", "")]
        self.of_graph = self._columns("graph", [attributes.graph], Keeps.OTHER_ATTRIBUTES)
        self.of_nodes = self._columns("node", attributes.nodes, Keeps.OTHER_ATTRIBUTES)
        self.of_arcs = self._columns("arc", attributes.arcs, Keeps.ARC_ATTRIBUTES, taken)

    @cached_property
    def has_parallels(self) -> bool:
        return parallel_ends(self.graph.tails, self.graph.heads) is not None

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

    def warn_of_losses(self) -> None:
        graph, format, lost = self.graph, self.format, self._lost
        if Keeps.NODES not in self.keeps and (isolated := count_isolated(graph)):
            warn(
                f"{format.upper()} has no place for nodes without arcs, and leaves out "
                f"{isolated:,} of {graph.num_nodes:,}; the other formats keep them"
            )
        if lost:
            has_attributes = format != "graphml" and " attribute" in lost[-1]
            advice = "; GraphML keeps attributes" if has_attributes else ""
            warn(f"the {format} file leaves out {'; '.join(lost)}{advice}")
        if format == "mtx" and self.has_parallels:
            warn("the graph has parallel arcs, which SciPy adds up if it converts the mtx file")
        if graph.weights is None and graph.num_arcs and (seeming := self._seeming_weights()):
            warn(f"the graph has no weights, but the {format} file will be read with {seeming}")

    def _seeming_weights(self) -> str:
        if not self.keeps & (Keeps.LABELS | Keeps.CELLS):
            return "weights of 1"
        top = {name: values[:TOP_ROWS] for name, values in self.of_arcs.items()}
        columns = [["" if x is None else x for x in values] for values in top.values()]
        ends = Ends(self.graph.tails, self.graph.heads)
        table = Table.of_columns(Place(), list(top), list(columns), ends=ends, delimiter=",")
        at = choose_roles(table, Choices()).weight
        return "" if at is None else f"{quote(str(table.names[at]))} as its weights"

    def _with_written_labels(self, graph: Graph) -> Graph:
        labels = graph.labels
        if not self.keeps & (Keeps.LABELS | Keeps.CELLS):
            if labels not in (range(len(labels)), range(1, len(labels) + 1)):
                self._lost.append("the labels")
            return graph
        if are_integers(labels):
            return graph
        written: list[Any] = list(map(storable, labels))
        spellings = written
        is_whole = all(type(label) is int for label in labels) and self.format != "parquet"
        if Keeps.CELLS in self.keeps and not is_whole:
            spellings = written = list(map(str, labels))
            spellings = written if self.format == "parquet" else list(map(as_seen, written))
        if len(set(spellings)) < len(spellings):
            twice = Counter(spellings).most_common(1)[0][0]
            raise ValueError(f"two labels would both be written as {twice!r}; rename one")
        for old in [old for old, new in zip(labels, written, strict=True) if old != new][:1]:
            self._lost.append(f"the types of labels such as {old!r}, which become text")
        return assemble(graph.tails, graph.heads, written, graph.weights, graph._attributes)

    def _columns(
        self, owner: str, records: Sequence[Record], need: Keeps, taken: Sequence[Hashable] = ()
    ) -> Columns:
        attributes, names, columns = self.graph._attributes, names_in(records), {}
        kept: list[Hashable] = [attributes.weight_name] if owner == "arc" else []  # are replaced
        if Keeps.FLOW in self.keeps and attributes.is_flow:
            kept += ["supply", "low", "capacity"]
        if need in self.keeps:
            beside = columns_beside(records, taken, in_table=Keeps.CELLS in self.keeps)
            for name, (free, values) in zip(names, beside.items(), strict=True):
                are_single = all(isinstance(value, _SINGLE_VALUES) for value in values)
                if (isinstance(name, str) and are_single) or Keeps.ANY_VALUES in self.keeps:
                    columns[free] = values
                    kept.append(name)
        if lost := [name for name in names if name not in kept]:
            self._lost.append(f"the {owner} {plural(len(lost), 'attribute')} {listed(lost)}")
        return columns


def count_isolated(graph: Graph) -> int:
    if graph.num_nodes > 2 * graph.num_arcs:  # a header may claim far more nodes than memory holds
        return graph.num_nodes - len(np.union1d(graph.tails, graph.heads))
    used = np.zeros(graph.num_nodes, dtype=bool)
    used[graph.tails] = used[graph.heads] = True
    return graph.num_nodes - int(np.count_nonzero(used))
