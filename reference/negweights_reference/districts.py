"""Districts: fixed sets of nodes that hold many arcs and hang by few, at every scale.

Nodes merge into groups, and those into larger ones, as in a multigrid solver. A group's volume is
the number of arc ends at its nodes.
"""

from collections import Counter
from math import ceil
from typing import NamedTuple

from negweights_reference.paper.graph import Graph

# What a level may cost, in sweeps over all arc ends. A shallow graph has only short slopes.
DEPTH_PER_SWEEP, MOST_SWEEPS = 64, 1.5
ARCS_PER_SHIFT = 16  # what a shift costs beside its cut
GROUPS_SAMPLED, DEEP = 1024, 48


class Group(NamedTuple):
    nodes: list[int]
    volume: int
    links: list[tuple[int, int]]  # another group of its level, and a number of arcs either way


def districts(graph: Graph) -> list[list[int]]:
    """Each comes before those within it. The graph has no loops."""
    return [nodes for nodes, _ in _with_turns(graph)]


def district_turns(graph: Graph) -> list[list[int]]:
    """The districts in the order of their shifts. Each one's turns are spread evenly.

    A shift leaves a step at the border, which smaller districts must smooth before the next.
    """
    found = _with_turns(graph)
    timed = [((k + 0.5) / turns, i) for i, (_, turns) in enumerate(found) for k in range(turns)]
    return [found[i][0] for _, i in sorted(timed)]


def _with_turns(graph: Graph) -> list[tuple[list[int], int]]:
    links: list[list[tuple[int, int]]] = [[] for _ in range(graph.num_nodes)]
    for tail, head in graph.arcs:
        links[tail].append((head, 1))
        links[head].append((tail, 1))
    level = [Group([node], len(own), own) for node, own in enumerate(links)]
    found: list[tuple[list[int], int]] = []
    depth = _depth(graph)
    while level := _level_above(level, depth):
        found = [(group.nodes, _turns(group, graph, depth)) for group in level] + found
    return [(nodes, turns) for nodes, turns in found if turns]


def _turns(group: Group, graph: Graph, depth: int) -> int:
    """A long cut allows only short shifts, so a district gets as many as its volume pays for.

    Every level then costs about the same. To shift nearly all nodes is to shift the few others, so
    the smaller side counts.
    """
    cut = sum(arcs for _, arcs in group.links)
    volume = min(group.volume, 2 * len(graph.arcs) - group.volume)
    budget = volume * min(depth / DEPTH_PER_SWEEP, MOST_SWEEPS)
    if cut == 0 or (volume < 4 * cut and budget < cut):
        return 0
    return max(ceil(budget / (cut + ARCS_PER_SHIFT)), 1 if volume < 4 * cut else 4)


def _depth(graph: Graph) -> int:
    """The most hops from the first node of a strong component to another."""
    heads: list[list[int]] = [[] for _ in range(graph.num_nodes)]
    for tail, head in graph.arcs:
        heads[tail].append(head)
    hops: dict[int, int] = {}
    for first in range(graph.num_nodes):
        layer, depth = {first} - hops.keys(), 0
        while layer:
            hops |= dict.fromkeys(layer, depth)
            layer, depth = {v for u in layer for v in heads[u] if v not in hops}, depth + 1
    return max(hops.values())


def _leaders(level: list[Group]) -> list[int]:
    """A group that nobody has joined joins a neighbour: by many arcs, and to a small volume."""
    leaders, joined = list(range(len(level))), [0] * len(level)
    for own, group in reversed(list(enumerate(level))):
        if joined[own] or not group.links:
            continue
        pulls = {
            other: arcs**2 / (group.volume + level[other].volume + joined[other])
            for other, arcs in _summed(group.links, leaders).items()
        }
        leaders[own] = max(sorted(pulls), key=pulls.__getitem__)
        joined[leaders[own]] += group.volume
    return leaders


def _level_above(level: list[Group], depth: int) -> list[Group]:
    """Empty if merging leaves most links, as on a random graph, which has no districts to find.

    A deep graph has some even so, such as a long path that hangs on a random graph.
    """
    numbers: dict[int, int] = {}
    group_of = [numbers.setdefault(leader, len(numbers)) for leader in _leaders(level)]
    members: list[list[Group]] = [[] for _ in numbers]
    for number, group in zip(group_of, level, strict=True):
        members[number].append(group)

    merged = []
    for number, own in enumerate(members):
        links = _summed([link for group in own for link in group.links], group_of)
        del links[number]
        nodes = [node for group in own for node in group.nodes]
        merged.append(Group(nodes, sum(group.volume for group in own), list(links.items())))

    sample = range(0, len(merged), 1 + len(merged) // GROUPS_SAMPLED)
    before = sum(len(group.links) for number in sample for group in members[number])
    after = sum(len(merged[number].links) for number in sample)
    return merged if len(merged) < len(level) and (depth >= DEEP or 8 * after < 7 * before) else []


def _summed(links: list[tuple[int, int]], keys: list[int]) -> Counter[int]:
    sums: Counter[int] = Counter()
    for other, arcs in links:
        sums[keys[other]] += arcs
    return sums
