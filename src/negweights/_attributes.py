"""What an input held besides arcs, labels and weights, and writing must give back."""

from collections.abc import Callable, Collection, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

Record: TypeAlias = Mapping[Any, Any]
T = TypeVar("T")

_ENDS = ("source", "target")
# The columns by which Gephi and GMNS say of each row whether it is an undirected edge.
_DIRECTIONS = {
    "type": {"directed": False, "undirected": True, "mutual": True},
    "directed": dict.fromkeys(("true", "t", "yes", "y", "1", "1.0"), False)
    | dict.fromkeys(("false", "f", "no", "n", "0", "0.0"), True),
}


@dataclass(frozen=True)
class Attributes:
    """Each sequence is empty, or has one item for each node or arc. None is ever changed.

    Every field needs a plain default, which stands in when an earlier release's pickle lacks it.
    """

    graph: Record = field(default_factory=dict)
    nodes: Sequence[Record] = ()
    arcs: Sequence[Record] = ()
    arc_keys: Sequence[Hashable] = ()  # of a networkx multigraph
    edge_ids: Sequence[Hashable] = ()  # what the input calls the edge that each arc came from
    multigraph: bool = False
    node_indices: Sequence[int] = ()  # of a rustworkx graph, where removed nodes leave gaps
    node_payloads: Sequence[Any] = ()  # of a rustworkx graph
    graph_payload: Any = None
    anonymous: bool = False  # nobody chose the labels, so a file may number the nodes its own way
    source: int | None = None  # the node that shortest paths start from
    is_flow: bool = False  # nodes have a `supply`, and arcs a `low` and a `capacity`
    made_by: str = ""  # the call that generated the graph
    skipped: tuple[str, ...] = ()  # what the input held and nothing here does, in words
    weight_key: Hashable = "weight"  # the attribute under which weights go back to a library
    weight_name: str = ""  # the column or attribute that the input's weights came from

    def of_nodes(self, nodes: NDArray[np.intp]) -> "Attributes":
        kept = np.flatnonzero(nodes == self.source).tolist() if self.source is not None else []
        return replace(
            self,
            nodes=_pick(self.nodes, nodes),
            node_indices=_pick(self.node_indices, nodes),
            node_payloads=_pick(self.node_payloads, nodes),
            source=kept[0] if kept else None,
            skipped=self.skipped if kept or self.source is None else (*self.skipped, "the source"),
        )

    def of_arcs(self, arcs: NDArray[np.intp]) -> "Attributes":
        return replace(
            self,
            arcs=_pick(self.arcs, arcs),
            arc_keys=_pick(self.arc_keys, arcs),
            edge_ids=_pick(self.edge_ids, arcs),
        )


class LazyRecords(Sequence[Record]):
    """Records that are made when one is first looked at. Most callers never look."""

    def __init__(
        self, names: Sequence[Hashable], length: int, make: Callable[[], Sequence[Record]]
    ) -> None:
        self.names, self._length, self._make = names, length, make

    @cached_property
    def _records(self) -> Sequence[Record]:
        return self._make()

    def __len__(self) -> int:
        return self._length

    def __getitem__(self, index: Any) -> Any:
        return self._records[index]

    def __iter__(self) -> Iterator[Record]:
        return iter(self._records)

    def __reduce__(self) -> tuple[Any, ...]:
        return list, (list(self),)


def names_in(records: Sequence[Record]) -> Sequence[Hashable]:
    if isinstance(records, LazyRecords):
        return records.names
    return list(dict.fromkeys(name for record in records for name in record))


def is_two_way(column: Hashable, cell: object) -> bool | None:
    """None unless a table's reader takes this cell of this column for a direction."""
    return _DIRECTIONS.get(as_read(column), {}).get(as_read(cell))


def as_read(cell: object) -> str:
    """A table's reader minds neither letter case nor outer blanks in its keywords."""
    return str(cell).strip().casefold()


def columns_beside(
    records: Sequence[Record], taken: Collection[Hashable], *, in_table: bool
) -> dict[Hashable, list[Any]]:
    """The attributes as columns. A name gets a final _ if a reader would give it another role."""
    columns: dict[Hashable, list[Any]] = {}
    for name in (names := names_in(records)):
        values, free = [record.get(name) for record in records], name
        said = (is_two_way(name, x) is not None for x in values if as_read(name) in _DIRECTIONS)
        if name in taken or (in_table and (as_read(name) in (*_ENDS, "weight", "") or any(said))):
            while free in names or free in columns:
                free = f"{free}_"
        columns[free] = values
    return columns


def _pick(items: Sequence[T], indices: NDArray[np.intp]) -> Any:
    def pick() -> list[Any]:
        return [items[index] for index in indices.tolist()]

    if isinstance(items, LazyRecords):
        return LazyRecords(items.names, len(indices), pick)
    return pick() if items else ()
