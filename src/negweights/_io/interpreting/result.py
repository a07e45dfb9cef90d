"""A graph, with what reading it chose and doubted."""

import copy
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from negweights._graph import Graph
from negweights._graph.reshaping import largest_component_and_arcs
from negweights._io.cells import as_list
from negweights._io.interpreting.numbers import read_bounds
from negweights._io.interpreting.roles import find_column, no_such_column
from negweights._io.messages import NoWeights, warn
from negweights._io.table import Table


@dataclass(frozen=True)
class Reading:
    graph: Graph
    format: str = ""  # of the file, if it was one
    weight_doubt: str = ""  # a warning for whoever uses the weights
    weight_fault: Exception | None = None  # why there are none, for whoever needs them
    samples: NDArray[Any] | None = None  # all the weightings in an archive
    table: Table | None = None  # if it has further columns
    rows: NDArray[np.intp] | None = None  # the row of each arc, if that is not its own number
    comments: list[str] = field(default_factory=list)

    def settled(self, *, needs_weights: bool = True) -> Graph:
        """The graph, for a caller to whom it matters if its weights are unusable or in doubt."""
        fault = self.weight_fault
        if fault is not None and (needs_weights or not isinstance(fault, NoWeights)):
            raise copy.copy(fault)
        if self.weight_doubt:
            warn(self.weight_doubt)
        return self.graph

    def largest_component(self) -> "Reading":
        graph, arcs = largest_component_and_arcs(self.graph)
        rows = None if self.table is None else arcs if self.rows is None else self.rows[arcs]
        return replace(self, graph=graph, rows=rows)

    def numbers(self, name: str) -> list[Any]:
        """A number for each arc from this column. One that is written as a real is no int."""
        graph, table, rows = self.graph, self.table, self.rows
        at = None if table is None else find_column(table.names, name)
        is_weight = name.casefold() in ("weight", graph._attributes.weight_name.casefold())
        is_weight &= at is None or name.casefold() == "weight"
        if is_weight and (weights := self.settled().weights) is not None:
            return list(weights.tolist())
        if not graph.num_arcs:
            return []
        if table is None or at is None:
            known = no_such_column(table.names if table else (), name)
            raise ValueError(f"{known}, and a table names its columns in a header")
        cells = as_list(table.filled(at, None))
        return read_bounds(table, at, range(len(cells)) if rows is None else rows.tolist(), cells)
