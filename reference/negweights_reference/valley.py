"""The valley: a start whose heights lie below the truth, as those of the flat start lie above it.

Heights fall by the least weight along each arc for as long as the cycles allow. So a one-way region
is as deep as it can be, and a two-way region as steep. The graph is strongly connected, and arc `i`
takes weights from `lows[i]` to `highs[i]`.
"""

import math
from collections.abc import Container, Sequence
from heapq import heapify, heappop, heappush

from negweights_reference.paper.graph import Graph

BITS_A_SCALE = 3
GENTLENESS = 4


def scale_of(low: int, high: int) -> int:
    """The ranges of one scale differ in width by less than a factor of 8."""
    return (high - low).bit_length() // BITS_A_SCALE


def valley(
    graph: Graph,
    lows: Sequence[int],
    highs: Sequence[int],
    feasible: Sequence[int],
    root: int,
    gentle: Container[int] = (),
) -> list[int]:
    """Heights that are feasible for the highs, as `feasible` is. An arc then gets its least value
    at or above its rise. The `gentle` arcs use only a part of their room to rise.

    A wide arc would use up all the room of a narrow region behind it. So each scale digs its own
    valley, the narrowest first, and the later ones shift a narrow region only as a whole.
    """
    heights, scales = list(feasible), list(map(scale_of, lows, highs))
    for scale in sorted(set(scales)):
        falls, rooms = {}, []
        for arc, ((tail, head), own) in enumerate(zip(graph.arcs, scales, strict=True)):
            rise = heights[head] - heights[tail]
            room = highs[arc] - rise if own >= scale else 0
            rooms.append(-(-room // GENTLENESS) if arc in gentle else room)
            if own <= scale:
                falls[arc] = lows[arc] - rise if own == scale else 0
        changes = dig(graph, falls, rooms, root)
        heights = [height + change for height, change in zip(heights, changes, strict=True)]
    return heights


def dig(graph: Graph, falls: dict[int, int], rooms: Sequence[int], root: int) -> list[int]:
    """Heights that change by `falls` along those arcs where they can, and never by over `rooms`."""
    floor = raised(graph, rooms, {root: 0})
    lowered = sunk(graph, falls, root, [0] * graph.num_nodes, floor)
    heights = raised(graph, rooms, dict(enumerate(lowered)))

    # A region that many arcs leave cannot sink. It rises instead, as far as the other nodes allow.
    # That is the same digging, with the arcs reversed and the heights upside down.
    backwards, mirrored = graph.reverse(), [-height for height in heights]
    ceiling = [-depth for depth in raised(backwards, rooms, {root: 0})]
    staying = {node: own for node, own in enumerate(mirrored) if ceiling[node] <= -2 * floor[node]}
    mirrored = sunk(backwards, falls, root, mirrored, raised(backwards, rooms, staying))
    return raised(graph, rooms, {node: -own for node, own in enumerate(mirrored)})


def sunk(
    graph: Graph, falls: dict[int, int], root: int, heights: Sequence[int], floor: Sequence[int]
) -> list[int]:
    """The nodes sink towards the floor, on the way out from the root and back again.

    The way back follows the regions that many arcs enter.
    """
    falling, lowered = Graph(graph.num_nodes, [graph.arcs[arc] for arc in falls]), list(heights)
    entering: list[list[tuple[int, int]]] = [[] for _ in heights]
    for (tail, head), fall in zip(falling.arcs, falls.values(), strict=True):
        entering[head].append((tail, fall))
    for node in breadth_first(falling, root) + breadth_first(falling.reverse(), root)[::-1]:
        for tail, fall in entering[node]:
            lowered[node] = max(floor[node], min(lowered[node], lowered[tail] + fall))
    return lowered


def raised(graph: Graph, rooms: Sequence[int], least: dict[int, int]) -> list[int]:
    """The lowest heights, at or above `least`, with no rise above its room: Dijkstra, backwards."""
    entering: list[list[tuple[int, int]]] = [[] for _ in range(graph.num_nodes)]
    for (tail, head), room in zip(graph.arcs, rooms, strict=True):
        entering[head].append((tail, room))
    heights, queue = dict(least), [(-height, node) for node, height in least.items()]
    heapify(queue)
    while queue:
        depth, node = heappop(queue)
        for tail, room in entering[node] if heights[node] == -depth else []:
            if heights[node] - room > heights.get(tail, -math.inf):
                heights[tail] = heights[node] - room
                heappush(queue, (-heights[tail], tail))
    return [heights[node] for node in range(graph.num_nodes)]


def breadth_first(graph: Graph, root: int) -> list[int]:
    """All nodes, from the root first, and then from each node that is left."""
    successors: list[list[int]] = [[] for _ in range(graph.num_nodes)]
    for tail, head in graph.arcs:
        successors[tail].append(head)
    order: dict[int, None] = {}
    for first in [root, *range(graph.num_nodes)]:
        queue = [] if first in order else [first]
        order.setdefault(first)
        for node in queue:
            fresh = dict.fromkeys(head for head in successors[node] if head not in order)
            order.update(fresh)
            queue += fresh
    return list(order)
